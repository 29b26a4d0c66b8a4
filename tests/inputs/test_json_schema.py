"""The published schemas are current, accept the examples, and flag what the reader refuses."""

import json
import re
import tomllib
from pathlib import Path

import pytest
from jsonschema import Draft7Validator

from fepipe.case import TEMPLATES, template
from fepipe.case.reader import read_whole
from fepipe.cli import main
from fepipe.cli.commands import schema as command
from fepipe.inputs.kinds import KINDS

ROOT = Path(__file__).parents[2]
NAMES = [kind.name for kind in KINDS]


def published(kind):
    return json.loads((ROOT / "schemas" / f"{kind}.schema.json").read_text(encoding="utf-8"))


def faults(text, kind="side"):
    errors = Draft7Validator(published(kind)).iter_errors(tomllib.loads(text))
    return [(".".join(map(str, error.path)), error.validator) for error in errors]


@pytest.mark.parametrize("kind", NAMES)
def test_the_published_file_is_what_the_command_prints(kind, capsys):
    assert list(command.KINDS) == NAMES
    assert main(["schema", kind]) == 0
    cure = f"run: fepipe schema {kind} > schemas/{kind}.schema.json"
    assert json.loads(capsys.readouterr().out) == published(kind), cure
    Draft7Validator.check_schema(published(kind))


@pytest.mark.parametrize("path", sorted((ROOT / "cases").glob("*.toml")), ids=lambda p: p.name)
def test_examples_are_valid(path):
    kind = path.stem if path.stem in NAMES else "side"
    kind = "model" if b"[model]" in path.read_bytes() else kind
    assert faults(path.read_text(encoding="utf-8"), kind) == []
    assert faults(read_whole(path).text, kind) == []


@pytest.mark.parametrize("name", TEMPLATES)
def test_templates_are_valid_with_their_optional_lines(name):
    assert faults(re.sub(r"(?m)^# (\[|\w+ = )", r"\1", template(name))) == []


@pytest.mark.parametrize(
    ("sound", "slip", "expected"),
    [
        ("yield_mpa = 355", "yield_mpa = 355e6", ("material.yield_mpa", "maximum")),
        ("displacement_t = ", "# ", ("ship", "required")),
        ("yield_mpa = 355", "yield_mpa = 355\npoison = 0.3", ("material", "additionalProperties")),
        ('"PC6"', '"PC8"', ("ship.polar_class", "enum")),
        ("[2.1, 4.2, 6.3]", "[]", ("grillage.web_frames.x_m", "minItems")),
        ("[2.1, 4.2, 6.3]", "[true]", ("grillage.web_frames.x_m.0", "type")),
    ],
)
def test_slips_are_flagged(sound, slip, expected):
    assert faults(template().replace(sound, slip)) == [expected]
