"""Seeded random sides: less steel is never stronger, and neither is another way to draw it."""

import copy
import random

import pytest
from first_load import load_case
from pytest import approx

from fepipe import InputError
from fepipe.case import read_case
from fepipe.rules.framing.spans import lay_out
from fepipe.rules.polar.checks.context import CheckContext
from fepipe.rules.polar.checks.scantlings import PolarScantlings

STRENGTH = ("plating.net_thickness", "frame.shear_area", "frame.plastic_modulus", "frame.support")
SEEDS = range(30)
LENGTH, HEIGHT = 3.0, 4.0


def profile(sizes):
    return (
        "FB {:g}x{:g}".format(*sizes)
        if len(sizes) == 2
        else "T {:g}x{:g} + {:g}x{:g}".format(*sizes)
    )


def draw(seed):
    """Profiles are lists of sizes, so that steel can be taken off them."""
    rng = random.Random(seed)
    is_transverse = rng.random() < 0.7
    along, supports = (HEIGHT, [1.0, 3.0]) if is_transverse else (LENGTH, [1.2])

    def section():
        return [rng.randrange(120, 240, 10), rng.randrange(12, 20), *rng.choice([(), (80, 12)])]

    def place():
        return rng.choice([*supports, round(rng.randrange(2, int(along * 5) - 1) / 5 + 0.1, 1)])

    members = []
    for _ in range(rng.randrange(3)):
        extent = rng.choice([[0, place()], [place(), along]])
        members.append(
            {"action": "change", "kind": "frame", "extent_m": extent, "profile": section()}
        )
    if rng.random() < 0.5:
        cut, spaced = place(), rng.choice([None, [0.5, 1.5]])
        members.append(
            {"action": "remove", "kind": "frame", "extent_m": [cut, along], "at_m": spaced}
        )
        if is_transverse and cut not in supports:
            members.append(
                {
                    "action": "add",
                    "kind": "distributing_stringer",
                    "at_m": cut,
                    "profile": section(),
                }
            )
    side = {
        "ship": {"polar_class": "PC7", "displacement_t": rng.choice([1000, 8000])},
        "length_m": LENGTH,
        "height_m": HEIGHT,
        "framing": "transverse" if is_transverse else "longitudinal",
        "ice_belt_m": [rng.choice([0.6, 1.4]), rng.choice([2.4, 3.0, 3.4])],
        "plating": {"thickness_mm": rng.randrange(12, 20)},
        "frames": {"spacing_m": 0.5, "profile": section()},
        "web_frames": {"x_m": [1.25 if is_transverse else 1.2], "profile": [600, 16, 200, 20]},
        "stringers": {"z_m": supports, "profile": [500, 14, 160, 16]} if is_transverse else None,
        "member": members,
    }
    if rng.random() < 0.4:
        sizes = {"length_mm": 200, "height_mm": 200, "thickness_mm": rng.randrange(5, 16)}
        side["end_bracket"] = [{"member": "frame", **sizes}]
        side["frames"]["span_m"] = rng.choice([None, 1.6])
    if rng.random() < 0.3:
        side["zone"] = [{"region": "Si", "z_m": side["ice_belt_m"], "x_m": [0, 0.9]}]
    return side


def tables(side):
    for value in side.values():
        yield from (
            each
            for each in (value if isinstance(value, list) else [value])
            if isinstance(each, dict)
        )


def with_less_steel(side):
    """Each size in turn, a fifth smaller. Depths of supports stay, since they decide the spans."""
    for number, table in enumerate(tables(side)):
        keys = [(key, None) for key in ("thickness_mm", "height_mm") if key in table]
        keys += [("profile", index) for index in range(len(table.get("profile", ())))]
        for key, index in keys:
            if index == 0 and table[key][0] >= 500:
                continue
            other = copy.deepcopy(side)
            home = list(tables(other))[number]
            home, at = (home, key) if index is None else (home[key], index)
            home[at] = round(0.8 * home[at], 1)
            yield other


def redrawn(side, x, z):
    """With every place mapped by the two functions."""
    side = copy.deepcopy(side)
    along, across = (z, x) if side["framing"] == "transverse" else (x, z)
    side["ice_belt_m"] = [z(each) for each in side["ice_belt_m"]]
    for table in tables(side):
        is_frame = table.get("kind") == "frame"
        for key, to in (
            ("x_m", x),
            ("z_m", z),
            ("extent_m", along),
            ("at_m", across if is_frame else z),
        ):
            if (places := table.get(key)) is not None:
                places = places if isinstance(places, list) else [places]
                table[key] = sorted(round(to(each), 6) for each in places)
    return side


@pytest.fixture
def uses(write):
    """The greatest utilisation under each id. Where no size is enough, it is infinite."""

    def uses(side):
        side = copy.deepcopy(side)
        for table in tables(side):
            if "profile" in table:
                table["profile"] = profile(table["profile"])
        case = read_case(write(**side))
        context = CheckContext(case, load_case(case).side)
        layout = lay_out(context.side)
        found = dict.fromkeys(STRENGTH, 0.0)
        for check in (*PolarScantlings(context, layout).checks(remedies=False),):
            if check.id in STRENGTH:
                found[check.id] = max(found[check.id], check.utilisation or float("inf"))
        return found

    return uses


def test_taking_steel_away_never_lowers_the_worst_utilisation(uses):
    compared = 0
    for seed in SEEDS:
        side = draw(seed)
        try:
            before = max(uses(side).values())
            others = list(with_less_steel(side))
            for other in random.Random(seed).sample(others, 4):
                assert max(uses(other).values()) >= min(before, 1.5) - 1e-9, (seed, side, other)
                compared += 1
        except InputError:
            continue
    assert compared > 2 * len(SEEDS)


def test_a_mirrored_or_shifted_side_gives_the_same_checks(uses):
    compared = 0
    for seed in SEEDS:
        side = draw(seed)
        try:
            found = uses(side)
        except InputError:
            continue
        assert uses(redrawn(side, lambda x: LENGTH - x, lambda z: z)) == approx(found), seed
        shifted = redrawn(side, lambda x: x + 41.3, lambda z: z + 2.7)
        assert uses(shifted | {"coordinates": {"aft_x_m": 41.3, "bottom_z_m": 2.7}}) == approx(
            found
        )
        compared += 1
    assert compared > len(SEEDS) / 2
