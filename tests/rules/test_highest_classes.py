"""The highest class in each family, against cases that are written out for each class."""

import json

import pytest
from register_side import stiffeners

import fepipe
from fepipe.cli import main

WATERLINES = {"lower_ice_waterline_m": 2.6, "upper_ice_waterline_m": 3.4}
SHIP = {**WATERLINES, "breadth_m": 22, "power_kw": 9000}
NOT_POLAR = {"polar_class": None, "region": None}
AS_BUILT = {"scantlings": "as-built", "internal_corrosion_mm": 1}
TEES = {
    "length_m": 4.8,
    "frames": {"profile": "T 240x14 + 100x14"},
    "stringers": {"profile": "T 600x18 + 200x20"},
    "web_frames": {"x_m": [2.4], "profile": "T 800x20 + 250x22"},
}
STATIONS = [
    {"x_over_l": x, "waterline_angle_deg": 24, "frame_angle_deg": 48}
    for x in (0, 0.025, 0.05, 0.075, 0.1)
]
MIDBODY = {"polar": "Mi", "register": "B", "baltic": "midbody"}


def _merged(side, changes):
    frames = {"x_m": [2.4], **changes.get("web_frames", side["web_frames"])}
    return side | changes | {"web_frames": frames}


@pytest.fixture
def in_class(write):
    """Write a side that has one class alone, with its belt from the waterlines."""

    def in_class(name, region, ship=SHIP, table=(), **changes):
        is_polar = name.startswith("PC")
        ship = ship | ({"polar_class": name, "region": region} if is_polar else NOT_POLAR)
        path = write(ship=ship, **_merged({"ice_belt_m": None, **TEES}, changes))
        if not is_polar:
            keys = {"name": name, "region": region, **dict(table)}
            plain = json.dumps(keys, separators=(", ", " = "))
            path.write_text(f"{path.read_text()}\nice_class = {plain}\n")
        return path

    return in_class


def families(path):
    return {each.family: each for each in fepipe.check(path).highest_classes}


def highest(path, family):
    return families(path)[family].by_formulas.ice_class


def test_every_rule_gives_the_class_that_a_case_of_that_class_would_pass(in_class):
    side = {"plating": {"thickness_mm": 17.5}, **AS_BUILT}
    starts = (("PC7", "Mi"), ("Arc6", "B"), ("IC", "midbody"))
    found = [families(in_class(*start, **side)) for start in starts]
    for family, region in MIDBODY.items():
        (name,) = {each[family].by_formulas.ice_class for each in found}
        assert name and fepipe.check(in_class(name, region, **side)).verdict == "pass"
        held = found[0][family].by_formulas.held_back
        if name != found[0][family].classes[-1]:
            above = fepipe.check(in_class(held.ice_class, region, **side))
            unmet = [(c.id, c.members[0]) for c in above.checks if c.verdict != "pass"]
            assert (held.check, held.member) in unmet
    assert [each["baltic"].is_own for each in found] == [False, False, True]
    assert "region B" in found[0]["register"].notes[0]


def test_what_is_missing_is_named(write, capsys):
    found = families(path := write())
    waterlines = {f"ship.{key}" for key in WATERLINES}
    assert set(found["baltic"].missing) == {*waterlines, "ship.power_kw"}
    assert set(found["register"].missing) == {*waterlines, "ship.breadth_m"}
    assert "ice_class.station" in found["icebreaker"].missing
    assert [name for name, each in found.items() if each.by_formulas] == ["polar"]
    assert main(["check", str(path)]) == 0
    printed = capsys.readouterr().out
    assert "checks are met: PC5" in printed and "IC to IA Super cannot be judged" in printed


def test_a_panel_too_low_for_another_rules_belt_is_not_said_to_be_weak(in_class, capsys):
    ship = SHIP | {"lower_ice_waterline_m": 4.0, "upper_ice_waterline_m": 5.2}
    main(["check", str(in_class("IC", "midbody", ship=ship))])
    said = "no answer for PC7 to PC1. PC7 cannot be judged with the case's grillage.height_m."
    assert said in capsys.readouterr().out


def test_a_side_that_lies_in_two_regions_has_no_region_under_another_rule(write):
    zone = {"region": "Si", "z_m": [0.8, 5.2], "x_m": [0.0, 2.4]}
    assert families(write(ship=SHIP, zone=[zone]))["baltic"].missing == ("ice_class.region",)


@pytest.mark.parametrize(
    ("name", "family", "own"),
    [
        ("PC7", "polar", {"plating": {"thickness_mm": 17, "wear_addition_mm": 1}}),
        ("PC7", "polar", {"rule": {"frame_modulus_factor": 0.5}}),
        ("Arc4", "register", {"table": {"wear_addition_mm": 1}}),
        ("Arc4", "register", {"table": {"wear_rate_mm_per_year": 0.05}}),
        ("Arc4", "register", {"table": {"pressure_mpa": 1.0, "height_m": 0.5}}),
        ("IC", "baltic", {"table": {"wear_addition_mm": 1}}),
    ],
)
def test_an_own_value_proves_nothing_in_any_class(in_class, name, family, own):
    side = {"plating": {"thickness_mm": 15.2 if family == "baltic" else 17}, **AS_BUILT}
    if "rule" in own:
        side = {"frames": {"profile": "FB 200x16"}}
    plain, aided = (families(in_class(name, MIDBODY[family], **side | each)) for each in ({}, own))
    for each in MIDBODY:
        assert aided[each].by_formulas.ice_class == plain[each].by_formulas.ice_class
    assert aided[family].by_formulas.ice_class not in (None, aided[family].classes[-1])


@pytest.mark.parametrize(
    ("name", "family", "limit"),
    [("PC7", "polar", "PC5"), ("Arc4", "register", "Arc4"), ("IB", "baltic", "IB")],
)
def test_a_given_belt_grows_with_the_class(in_class, name, family, limit):
    side = {
        "ship": {"breadth_m": 22, "power_kw": 9000},
        "ice_belt_m": [0.8, 4.6],
        "plating": {"thickness_mm": 28},
        "frames": {"profile": "T 340x22 + 150x22"},
        "stringers": {"profile": "T 760x26 + 250x26"},
        "web_frames": {"profile": "T 1000x28 + 350x32"},
        "web_stiffener": stiffeners() if family == "register" else None,
    }
    assert highest(in_class(name, MIDBODY[family], **side), family) not in (None, limit)
    thin_above = [{"z_m": [4.6, 6.0], "thickness_mm": 6}]
    assert highest(in_class(name, MIDBODY[family], **side, strake=thin_above), family) == limit


def test_a_hull_that_is_conventional_in_its_class_has_to_pass_both_ways_above_it(in_class):
    def bow(name, is_conventional, thickness):
        table = {"station": STATIONS, "conventional_hull": is_conventional}
        heavy = {
            "plating": {"thickness_mm": thickness},
            "frames": {"profile": "T 400x28 + 200x28"},
            "stringers": {"profile": "T 800x34 + 350x36"},
            "web_frames": {"profile": "T 1400x40 + 500x45"},
            "web_stiffener": stiffeners(),
        }
        return in_class(name, "A", table=table, **heavy)

    plates = (fepipe.check(bow("Arc6", each, 30)).checks for each in (True, False))
    needs = {each: checks[0].required for each, checks in zip((True, False), plates, strict=True)}
    easier = min(needs, key=needs.get)
    between, ample = sum(needs.values()) / 2, max(needs.values()) + 0.01
    assert fepipe.check(bow("Arc6", easier, between)).verdict == "pass"
    assert highest(bow("Arc5", True, between), "register") == "Arc5"
    found = families(bow("Arc5", True, ample))
    assert found["register"].by_formulas.ice_class == "Arc6"
    assert found["icebreaker"].by_formulas.ice_class == "Icebreaker6"
    assert found["polar"].missing == ("ship.bow_station",)


def test_a_check_without_a_verdict_meets_no_class_and_is_told_from_a_failure(in_class):
    side = {"framing": "longitudinal", "stringers": None, "plating": {"thickness_mm": 22}}
    side["web_stiffener"] = stiffeners(None, "every")
    result = fepipe.check(in_class("Arc4", "B", **side))
    register = result.highest_classes[1]
    assert (result.verdict, register.by_formulas.ice_class) == ("inconclusive", "Ice1")
    assert register.notes[0] == "Ice1 asks for no strengthening here."
    assert "no check falls short" in register.notes[1]


def test_the_stations_of_region_a1_do_not_stand_for_the_bow(in_class):
    found = families(in_class("Arc4", "A1", table={"station": STATIONS, "conventional_hull": True}))
    assert found["icebreaker"].missing == ("ice_class.station",)
