"""An Arc5 midbody, with the sizes of the worked example for the Register's classes."""

import copy

from jumps import as_toml

from fepipe.case.reader import parse_case
from fepipe.rules.load_cases import load_cases

BOW = [(0, 30, 46), (0.025, 28, 44), (0.05, 26, 41), (0.075, 23, 36), (0.1, 20, 30)]
INTERMEDIATE = [(0.125, 17, 24), (0.15, 14, 18), (0.175, 10, 12), (0.2, 6, 6.5)]

SIDE = {
    "format": 1,
    "ship": {"displacement_t": 24000},
    "ice_class": {"name": "Arc5", "region": "B", "compartment": "general_cargo"},
    "material": {"yield_mpa": 355},
    "grillage": {
        "length_m": 7.2,
        "height_m": 6.0,
        "framing": "transverse",
        "ice_belt_m": [0.0, 6.0],
        "scantlings": "as-built",
        "internal_corrosion_mm": 1.3,
        "plating": {"thickness_mm": 17},
        "frames": {"spacing_m": 0.4, "profile": "T 220x12 + 90x14"},
        "web_frames": {"x_m": [2.4, 4.8], "profile": "T 800x18 + 260x20"},
        "stringers": {"z_m": [2.0, 4.0], "profile": "T 500x14 + 140x14"},
    },
}


def stiffeners(stringers="every", web_frames="spacing_m"):
    """The stiffeners that table 3.10.2.4.4 asks for, at every frame or 0.6 m apart."""
    pattern = {"every": 1, "spacing_m": 0.6}
    return [
        {"member": member, "profile": "FB 200x16", key: pattern[key]}
        for member, key in (("stringer", stringers), ("web_frame", web_frames))
        if key
    ]


def stations(rows, **more):
    keys = ("x_over_l", "waterline_angle_deg", "frame_angle_deg")
    return [dict(zip(keys, row, strict=True)) | more for row in rows]


def text(**changes):
    """The case with some keys changed. Two underscores stand for a dot, and None removes a key."""
    case = copy.deepcopy(SIDE)
    for key, value in changes.items():
        *tables, last = key.split("__")
        home = case if tables[0] in case else case["grillage"]
        for name in tables:
            home = home.setdefault(name, {})
        home.pop(last, None) if value is None else home.update({last: value})
    return "\n".join(f"{name} = {as_toml(each)}" for name, each in case.items())


def load_case(**changes):
    return load_cases(parse_case(text(**changes)))[0]


def governing(checks):
    """The worst check of each id."""
    order = ("pass", "inconclusive", "fail")
    ranked = sorted(checks, key=lambda check: (order.index(check.verdict), check.utilisation or 0))
    return {check.id: check for check in ranked}


def checks(**changes):
    return governing(load_case(**changes).scantlings().checks(remedies=False))
