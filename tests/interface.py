"""The names that the program offers, in the form of the lines of released-interface.txt.

That list has the keys of the input files, and the functions, arguments, commands, flags and JSON
keys that a release's manual shows. Add a line only for a name that the manual shows.
"""

import argparse
import contextlib
import inspect
import io
import json
from pathlib import Path

import fepipe
from fepipe.cli import main
from fepipe.cli.arguments import parser

ROOT = Path(__file__).parents[1]
RELEASED = ROOT / "tests" / "fixtures" / "released-interface.txt"
JSON_EXAMPLES = [
    *(("check", name) for name in ("bow", "ice-class", "in-service", "tanker")),
    *((name, name) for name in ("deck", "power", "passport")),
]


def released():
    return set(RELEASED.read_text("utf-8").splitlines())


def functions():
    for name in fepipe.__all__:
        yield f"python {name}"
        if inspect.isfunction(function := getattr(fepipe, name)):
            for place, parameter in enumerate(inspect.signature(function).parameters.values()):
                yield f"python {name}({parameter.replace(annotation=parameter.empty)})"
                if parameter.kind != parameter.KEYWORD_ONLY:
                    yield f"python {name}({parameter.name} at place {place})"


def options():
    (commands,) = (a for a in parser()._actions if isinstance(a, argparse._SubParsersAction))
    for name, command in commands.choices.items():
        for action in command._actions:
            for flag in action.option_strings or [action.metavar or action.dest]:
                yield f"command {name} {flag}"
                yield from (f"command {name} {flag} {choice}" for choice in action.choices or ())


def keys(value, path):
    if isinstance(value, list):
        for item in value:
            yield from keys(item, f"{path}[]")
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from keys(item, f"{path}.{key}")


def input_keys(node, definitions, path):
    if "$ref" in node:
        node = definitions[node["$ref"].rpartition("/")[2]]
    inner = [*node.get("anyOf", ()), *node.get("oneOf", ()), *node.get("allOf", ())]
    for part in [*inner, node.get("items")]:
        if isinstance(part, dict):
            yield from input_keys(part, definitions, path)
    yield from (f"{path} = {choice}" for choice in node.get("enum", ()))
    for key, part in node.get("properties", {}).items():
        yield f"{path}.{key}"
        yield from input_keys(part, definitions, f"{path}.{key}")


def printed_json(*words):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        main(list(map(str, words)))
    return json.loads(printed.getvalue())


def facts(scratch):
    found = {*functions(), *options()}
    for kind in ("side", "ship", "deck", "power", "passport"):
        schema = printed_json("schema", kind)
        definitions = schema.get("definitions") or schema.get("$defs")
        found.update(input_keys(schema, definitions, f"input {kind} "))
    for command, name in JSON_EXAMPLES:
        more = ["--no-report", "--out", scratch] if command == "passport" else []
        output = printed_json(command, ROOT / "cases" / f"{name}.toml", "--json", *more)
        found.update(keys(output, f"json {command} "))
    ship, midbody = ROOT / "cases" / "ship" / "ship.toml", ROOT / "cases" / "midbody.toml"
    found.update(keys(printed_json("check", ship, "--json"), "json check of a ship "))
    compared = printed_json("compare", midbody, ROOT / "cases" / "undersized.toml", "--json")
    found.update(keys(compared, "json compare "))
    return found
