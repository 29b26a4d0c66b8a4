"""Damage the example files at random. Each must end in a result or in a clear refusal.

    python scripts/fuzz_inputs.py --seconds 180

A side goes through the reader, the layout, the closed-form checks and the placing of patches.
Every other kind of file goes as far as it can without a finite-element solve.
"""

import argparse
import copy
import itertools
import json
import math
import random
import re
import shutil
import tempfile
import time
import tomllib
import traceback
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import fepipe
from fepipe.api.schema import ROOTS, schema_text
from fepipe.case.reader import read_whole
from fepipe.deck.loads import design_loads
from fepipe.deck.panel import build_panel
from fepipe.deck.reader import parse_deck_case
from fepipe.inputs.text import read_file
from fepipe.passport.assess import assess_passport
from fepipe.passport.reader import parse_passport
from fepipe.passport.report.chapters import chapters
from fepipe.planning.listed_positions import listed_candidates
from fepipe.planning.plans import make_plan, make_plans
from fepipe.results.json import as_json
from fepipe.sizing.run import Sizer

CASES = Path(__file__).resolve().parent.parent / "cases"
POSITIONS = "name,x_m,z_m,member\naft,2.1,3.25,web_frame\nmiddle,3.6,2,stringer\n"
SIZING = b"""
[sizing]
margin_percent = 10
plates_mm = [10, 12, 14, 16, 18, 20]
keep = ["stringers"]
[sizing.web_frames]
profiles = ["T 500x12 + 120x14", "T 600x14 + 150x16"]
greatest_depth_mm = 700
"""

_ODD_VALUES = (
    *(0, -1, 1, 2, 0.1, 0.5, 20, 90, 1e-9, 1e308, 10**400, math.nan, math.inf, True, False),
    *("", " ", "#3", "РС6", "\0", "\x1b[2J", "../x", "x" * 300, "FB 20x2", "T 4000x2 + 4000x2"),
    *([], [[]], [0, 0], [1], ["a", 1], [{}], {}, {"a": 1}),
)
_ODD_BYTES = (
    *(bytes([byte]) for byte in b"\0\x1a\xff\x98\r\n\t\"'[]{}=,;.#-e09 |\\"),
    *(text.encode() for text in ("\ufeff", "٣", "²", "\u2028", "nan", "1e99", "1979-05-27")),
)

Place = tuple[Any, Any]  # a table or a list, and a key or an index in it


def _side(path: Path) -> None:
    as_json(fepipe.check(path))
    make_plans(path)


def _power(path: Path) -> None:
    as_json(fepipe.shaft_power(path))


def _deck(path: Path) -> None:
    case = parse_deck_case(read_file(path).text, str(path))
    for fitting in case.fitting:
        assert any(design_loads(fitting))
    build_panel(case)


def _passport(path: Path) -> None:
    result = assess_passport(parse_passport(read_file(path).text, str(path)), {}, "", "")
    as_json(result)
    list(chapters(result))


def _offsets(path: Path) -> None:
    make_plans(Path(shutil.copy(CASES / "bow.toml", path.with_name("offsets.toml"))))


def _members(path: Path) -> None:
    _side(Path(shutil.copy(CASES / "tween-deck.toml", path.with_name("members.toml"))))


def _positions(path: Path) -> None:
    listed_candidates(make_plan(CASES / "midbody.toml"), path)


def _ship(path: Path) -> None:
    as_json(fepipe.check(path))


def _side_of_a_ship(path: Path) -> None:
    _ship(path.with_name("ship.toml"))


def _sizing(path: Path) -> None:
    Sizer(make_plans(path), path.with_name("sized"))


def samples() -> dict[str, tuple[bytes, Callable[[Path], None]]]:
    """Each sound file by its name, with what reads it."""
    readers = {"power.toml": _power, "deck.toml": _deck, "passport.toml": _passport}
    readers |= {"bow-offsets.csv": _offsets, "tween-deck.csv": _members}
    found = {
        path.name: (path.read_bytes(), readers.get(path.name, _side))
        for path in sorted(CASES.iterdir())
        if path.suffix in (".toml", ".csv")
    }
    for path in sorted(CASES.glob("ship/*.toml")):
        found[f"ship/{path.name}"] = (
            path.read_bytes(),
            _ship if path.stem == "ship" else _side_of_a_ship,
        )
    found["sizing.toml"] = found["midbody.toml"][0] + SIZING, _sizing
    return found | {"positions.csv": (POSITIONS.encode(), _positions)}


def _places(node: Any) -> Iterator[Place]:
    if isinstance(node, dict | list):
        for key in node if isinstance(node, dict) else range(len(node)):
            yield node, key
            yield from _places(node[key])


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_toml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return repr(value) if isinstance(value, float) else json.dumps(value, ensure_ascii=False)


class _Inventor:
    """Sets keys from the schema, to reach those that no example has."""

    def __init__(self, schema: dict[str, Any], dice: random.Random) -> None:
        self._definitions, self._dice = schema["definitions"], dice

    def add_key(self, table: dict[str, Any], schema: dict[str, Any]) -> None:
        keys = self._resolved(schema)["properties"]
        key = self._dice.choice([*keys, *["grillage"] * 30 * ("grillage" in keys)])
        old, kind = table.get(key), self._resolved(keys[key])
        if isinstance(old, dict):
            self.add_key(old, kind)
        elif isinstance(old, list) and isinstance(old[0], dict):
            self.add_key(self._dice.choice(old), kind["items"])
        else:
            table[key] = self._value(kind)

    def _resolved(self, schema: dict[str, Any]) -> dict[str, Any]:
        return self._definitions[schema["$ref"].split("/")[-1]] if "$ref" in schema else schema

    def _value(self, schema: dict[str, Any]) -> Any:
        schema, dice = self._resolved(schema), self._dice
        if "anyOf" in schema:
            return self._value(dice.choice(schema["anyOf"]))
        if "enum" in schema:
            return dice.choice(schema["enum"])
        if "properties" in schema:
            needed = schema.get("required", ())
            keys = (k for k in schema["properties"] if k in needed or dice.random() < 0.15)
            return {key: self._value(schema["properties"][key]) for key in keys}
        if "items" in schema:
            values = [self._value(schema["items"]) for _ in range(max(1, schema["minItems"]))]
            return sorted(values) if isinstance(values[0], float) else values
        if "minimum" in schema:
            low, high = schema["minimum"], schema["maximum"]
            between = round(low + (high - low) * dice.random() ** 3, 1)
            return dice.choice((low, high, between, between, between))
        if "number" in schema["type"]:
            return round(dice.uniform(0, 6), 1)
        if schema["type"] == "boolean":
            return dice.random() < 0.5
        return dice.choice(schema.get("examples", ["AH36", "name"]))


class Mutator:
    """Most changes are plausible, since the wild ones never get past the reader."""

    def __init__(self) -> None:
        self._schemas = {kind: json.loads(schema_text(kind)) for kind in ROOTS}
        self._tables = {
            name: tomllib.loads(
                read_whole(CASES / name).text if name == "bow.toml" else content.decode()
            )
            for name, (content, _) in samples().items()
            if name.endswith(".toml")
        }

    def damaged(self, name: str, content: bytes, dice: random.Random) -> bytes:
        if name not in self._tables or dice.random() < 0.15:
            return self._retyped(content, dice)
        data = copy.deepcopy(self._tables[name])
        schema = self._schemas.get(Path(name).stem, self._schemas["side"])
        if dice.random() < 0.5:
            _Inventor(schema, dice).add_key(data, schema)
        else:
            for _ in range(dice.choice((1, 1, 2, 3))):
                self._change(data, dice)
        return "\n".join(f"{key} = {_toml(value)}" for key, value in data.items()).encode()

    def _retyped(self, content: bytes, dice: random.Random) -> bytes:
        for _ in range(dice.randint(1, 3)):
            at = dice.randrange(len(content) + 1)
            new = dice.choice((b"", content[at : at + 40], *_ODD_BYTES))
            content = content[:at] + new + content[at + dice.choice((0, 0, 1, 1, 5, 60)) :]
        return content

    def _change(self, data: dict[str, Any], dice: random.Random) -> None:
        places = list(_places(data))
        home, key = dice.choice(places)
        value, roll = home[key], dice.random()
        if roll < 0.15:
            del home[key]
        elif roll < 0.3:
            home[key] = copy.deepcopy(dice.choice(_ODD_VALUES))
        elif roll < 0.5:
            self._graft(data, dice.choice([*self._tables.values()]), dice)
        elif isinstance(value, bool):
            home[key] = not value
        elif isinstance(value, int | float) and abs(value) < 1e300:
            others = [h[k] for h, k in places if type(h[k]) is type(value)]
            scaled = round(value * dice.choice((0.1, 0.5, 2, 4, dice.uniform(0.3, 3))), 3)
            nudged = value + dice.choice((-1, 1)) * dice.choice((1e-7, 1e-3, 0.02, 0.1, 1))
            home[key] = dice.choice((scaled, scaled, nudged, dice.choice(others)))
        elif isinstance(value, str):
            kin = [h[k] for t in self._tables.values() for h, k in _places(t) if k == key]
            home[key] = copy.deepcopy(dice.choice([value, *kin]))
        elif isinstance(value, list) and value:
            value.append(copy.deepcopy(dice.choice(value)))

    def _graft(self, table: dict[str, Any], donor: dict[str, Any], dice: random.Random) -> None:
        """Take a key from another example, at the same place."""
        key = dice.choice([*donor, *["grillage"] * 8 * ("grillage" in donor)])
        if isinstance(table.get(key), dict) and isinstance(donor[key], dict) and donor[key]:
            self._graft(table[key], donor[key], dice)
        else:
            table[key] = copy.deepcopy(donor[key])


def trials(
    first_seed: int, folder: Path, only: str = ""
) -> Iterator[tuple[int, Path, Exception | None]]:
    """Each seed with its file, and the error that it raised, if any."""
    files, mutator = samples(), Mutator()
    shutil.copytree(CASES, folder, dirs_exist_ok=True)
    for seed in itertools.count(first_seed):
        dice = random.Random(seed)
        name = dice.choice([name for name in files if re.search(only, name)])
        content, read = files[name]
        path = folder / name
        path.write_bytes(mutator.damaged(name, content, dice))
        try:
            read(path)
        except Exception as error:
            yield seed, path, error
        else:
            yield seed, path, None
        path.write_bytes(content)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seconds", type=float, default=180, help="how long to run, in CPU time")
    parser.add_argument("--seed", type=int, default=0, help="the first seed; each trial has one")
    parser.add_argument("--only", default="", help="a pattern of the files' names, such as ship")
    options = parser.parse_args()
    folder = Path(tempfile.mkdtemp(prefix="fepipe-fuzz-"))
    deadline = time.process_time() + options.seconds
    counts: Counter[str] = Counter()
    seen = set()
    for seed, path, error in trials(options.seed, folder, options.only):
        if error is None or isinstance(error, fepipe.InputError):
            counts["results" if error is None else "refusals"] += 1
        else:
            counts["tracebacks"] += 1
            frame = traceback.extract_tb(error.__traceback__)[-1]
            if (kind := (type(error), frame.filename, frame.lineno)) not in seen:
                seen.add(kind)
                kept = shutil.copy(path, folder / f"{seed}-{path.name}")
                print(f"seed {seed}, {kept}:", flush=True)
                traceback.print_exception(error, limit=-3)
        if time.process_time() > deadline:
            break
    print(", ".join(f"{counts[word]} {word}" for word in ("results", "refusals", "tracebacks")))
    if not seen:
        shutil.rmtree(folder)
    return int(bool(seen))


if __name__ == "__main__":
    raise SystemExit(main())
