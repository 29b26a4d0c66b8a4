"""The midbody case with changes, for the tests of the closed-form checks."""

import copy
import json

import pytest

import fepipe

OPTIONAL = ("rule", "limits", "stem", "hull_girder")
MIDBODY = {
    "ship": {"polar_class": "PC6", "displacement_t": 20_000, "region": "Mi"},
    "material": {"yield_mpa": 355},
    "grillage": {
        "length_m": 9.6,
        "height_m": 6.0,
        "framing": "transverse",
        "ice_belt_m": [0.8, 5.2],
        "scantlings": "net",
        "plating": {"thickness_mm": 18},
        "frames": {"spacing_m": 0.4, "profile": "FB 240x18"},
        "web_frames": {"x_m": [2.4, 4.8, 7.2], "profile": "T 590x14 + 200x20"},
        "stringers": {"z_m": [2.0, 4.0], "profile": "T 432x14 + 200x16"},
    },
}


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{k} = {toml(v)}" for k, v in value.items() if v is not None) + "}"
    return f"[{', '.join(map(toml, value))}]" if isinstance(value, list) else json.dumps(value)


@pytest.fixture
def write(tmp_path):
    """The midbody case, with changes to its tables, to the tables in [grillage], or to its keys."""

    def write(**changes):
        case = copy.deepcopy(MIDBODY)
        for key, change in changes.items():
            home = case if key in (*case, *OPTIONAL) else case["grillage"]
            home[key] = home.get(key, {}) | change if isinstance(change, dict) else change
        path = tmp_path / "case.toml"
        lines = (f"{key} = {toml(table)}" for key, table in case.items())
        path.write_text("\n".join(["format = 1", *lines]), encoding="utf-8")
        return path

    return write


@pytest.fixture
def check(write):
    return lambda **changes: fepipe.check(write(**changes))
