"""Where the shell lies that a case leaves unsaid, and what the ice waterlines overrule."""

from pathlib import Path

import pytest
from first_load import build_side

import fepipe
from fepipe.case import read_case
from fepipe.planning.plans import make_plan
from fepipe.rules.load_cases import load_cases
from fepipe.rules.polar.areas import short_belts
from fepipe.side_model.audit.rule import extent
from fepipe.upgrade.folders import read_folder, stored_case

FIXTURES = Path(__file__).parents[1] / "fixtures"
FAULTS = FIXTURES / "faults"
WATERLINES = {"lower_ice_waterline_m": 3.0, "upper_ice_waterline_m": 4.0}  # a belt of 1.5 to 5.0


@pytest.fixture
def areas(write):
    def areas(**changes):
        side = build_side(read_case(write(**changes)))
        return sorted((zone.region, *(edge / 1000 for edge in zone.edges)) for zone in side.zones)

    return areas


def changed(tmp_path, name, *pairs):
    text = (FAULTS / f"{name}.toml").read_text("utf-8")
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new)
    (tmp_path / "mended.toml").write_text(text, "utf-8")
    return tmp_path / "mended.toml"


@pytest.mark.parametrize(("belt", "lower"), [("Mi", "Ml"), ("Si", "Sl"), ("BIi", "BIl")])
def test_shell_below_the_belt_is_the_lower_area(areas, belt, lower):
    found = areas(ship={"region": belt, "polar_class": "PC5"})
    assert found == [(belt, 0, 9.6, 0.8, 5.2), (lower, 0, 9.6, 0, 0.8)]


def test_a_gap_between_two_areas_goes_to_the_stronger(areas):
    assert areas(zone=[{"region": "Mb", "z_m": [0, 0.3]}]) == [
        ("Mb", 0, 9.6, 0, 0.3),
        ("Mi", 0, 9.6, 0.8, 5.2),
        ("Ml", 0, 9.6, 0.3, 0.8),
    ]
    assert areas(zone=[{"region": "Ml", "z_m": [0.2, 0.5], "x_m": [2, 4]}])[1:] == [
        ("Ml", 0, 9.6, 0, 0.8)
    ]


def test_each_region_of_the_length_has_its_own_lower_area(areas):
    assert areas(zone=[{"region": "Si", "z_m": [0.8, 5.2], "x_m": [0, 4]}]) == [
        ("Mi", 4, 9.6, 0.8, 5.2),
        ("Ml", 4, 9.6, 0, 0.8),
        ("Si", 0, 4, 0.8, 5.2),
        ("Sl", 0, 4, 0, 0.8),
    ]


def test_shell_above_a_lower_area_is_asked_for_or_follows_from_the_waterlines(areas, check):
    lower = {"region": "Ml"}
    unsaid = check(ship=lower, ice_belt_m=[0, 1])
    assert unsaid.verdict == "inconclusive" and "shell above z = 1 m" in unsaid.warnings[0]
    assert check(ship=lower, ice_belt_m=[0, 6]).verdict == "pass"
    assert areas(ship=lower | WATERLINES, ice_belt_m=[0, 1]) == [
        ("Mi", 0, 9.6, 1.5, 5),
        ("Ml", 0, 9.6, 0, 1.5),
    ]
    with pytest.raises(fepipe.InputError, match=r"bow_station: is missing.*z = 1.5 m.*area BIi"):
        areas(ship={"region": "BIl"} | WATERLINES, ice_belt_m=[0, 1])


@pytest.mark.parametrize(("name", "least"), [("PC5", 2.5), ("PC4", 3.0)])
def test_a_belt_that_no_waterlines_could_give_is_widened_both_ways(areas, name, least):
    zone = [{"region": "Ml", "z_m": [0, 2.5]}]
    assert areas(ship={"polar_class": name}, ice_belt_m=[2.5, 3.5], zone=zone) == [
        ("Mi", 0, 9.6, 3.5 - least, 2.5),
        ("Mi", 0, 9.6, 2.5, 3.5),
        ("Mi", 0, 9.6, 3.5, 2.5 + least),
        ("Ml", 0, 9.6, 0, 3.5 - least),
    ]


def test_a_zone_at_the_waterline_is_widened_as_far_as_the_panel_goes(areas):
    zone = [{"region": "Mi", "z_m": [5, 5.5]}]
    assert areas(ship={"region": "Ml"}, ice_belt_m=[0, 5], zone=zone) == [
        ("Mi", 0, 9.6, 3, 5),
        ("Mi", 0, 9.6, 5, 5.5),
        ("Mi", 0, 9.6, 5.5, 6),
        ("Ml", 0, 9.6, 0, 3),
    ]


def test_a_widened_belt_keeps_its_positions_and_loads_a_users_patch(write):
    path = write(ice_belt_m=[2.5, 3.5])
    own = '\npatch = [{name = "low", member = "web_frame", x_m = 4.8, z_m = 1.5}]'
    path.write_text(path.read_text("utf-8") + own, "utf-8")
    plan = make_plan(path)
    patches = {patch.name: patch for patch in plan.positions.patches}
    assert patches["belt-top"].z_m + patches["belt-top"].height_m / 2 == pytest.approx(3.5)
    assert plan.required_mpa(patches["low"]) == plan.load_case.design_load.required_mpa


def test_no_example_has_a_belt_that_is_too_low():
    root = FIXTURES.parents[1]
    for path in (*root.glob("cases/*.toml"), *root.glob("fepipe/case/templates/*.toml")):
        if {"polar_class", "[grillage]"} <= set(path.read_text("utf-8").split()):
            assert not short_belts(read_case(path)), path


def test_the_waterlines_widen_a_short_belt(areas):
    assert areas(ship=WATERLINES, ice_belt_m=[2, 4]) == [
        ("Mi", 0, 9.6, 1.5, 5),
        ("Ml", 0, 9.6, 0, 1.5),
    ]


def test_thin_steel_under_the_belt_fails_until_it_is_mended(tmp_path):
    result = fepipe.check(FAULTS / "lower-area-ignored.toml")
    plating = result.checks[0]
    assert (result.verdict, plating.region) == ("fail", "Ml")
    assert plating.utilisation == pytest.approx(1.50, abs=0.01)
    pairs = ("thickness_mm = 6", "thickness_mm = 10"), ("FB 70x6", "FB 120x10")
    assert fepipe.check(changed(tmp_path, "lower-area-ignored", *pairs)).verdict == "pass"


@pytest.mark.parametrize("region", ["Ml", "Mb"])
def test_an_area_that_the_waterlines_put_in_the_belt_cannot_pass(tmp_path, region):
    result = fepipe.check(changed(tmp_path, "area-against-waterlines", ('"Ml"', f'"{region}"')))
    assert result.verdict == "inconclusive"
    assert any(f"ship.region puts area {region}" in text for text in result.warnings)


def test_a_zone_may_not_contradict_the_waterlines(check):
    def verdict(top):
        zone = [{"region": "Ml", "z_m": [0, top]}]
        return check(ship=WATERLINES, ice_belt_m=[top, 5.2], zone=zone).verdict

    assert (verdict(1.5), verdict(1.6)) == ("pass", "inconclusive")


def test_a_lower_area_under_the_belt_passes_and_the_audit_says_where_it_is(tmp_path):
    pairs = ("waterline_m = 3.6", "waterline_m = 5.6"), ("waterline_m = 3.0", "waterline_m = 5.1")
    path = changed(tmp_path, "area-against-waterlines", *pairs)
    assert fepipe.check(path).verdict == "pass"
    item = extent(build_side(read_case(path)))
    assert item.ok and "lies outside" in item.text


@pytest.mark.parametrize(
    ("name", "mending"),
    [
        (
            "boundary-deck-in-belt",
            [
                ("height_m = 1.6", "height_m = 3.2"),
                ("bottom_z_m = 2.0", "bottom_z_m = 1.5"),
                ("ice_belt_m = [2.0, 3.6]", ""),
            ],
        ),
        (
            "belt-cut-by-panel",
            [
                ("height_m = 2.4", "height_m = 3.1"),
                ("bottom_z_m = 4.4", "bottom_z_m = 3.7"),
                ("[4.4, 6.7]", "[3.7, 6.7]"),
                ("z_m = [5.6]", "z_m = [4.4, 5.6]"),
            ],
        ),
    ],
)
def test_a_boundary_inside_the_belt_cannot_pass(tmp_path, name, mending):
    for path, is_sound in (
        (FAULTS / f"{name}.toml", False),
        (changed(tmp_path, name, *mending), True),
    ):
        assert fepipe.check(path).verdict == ("pass" if is_sound else "inconclusive")
        item = extent(build_side(read_case(path)))
        assert item.ok == ("includes the ice belt" in item.text) == is_sound


def test_a_belt_beyond_the_panel_is_refused_by_the_panels_key(check):
    with pytest.raises(fepipe.InputError, match=r"bottom_z_m: .* 1.5 to 5 m.* from 2 to 8 m"):
        check(ship=WATERLINES, ice_belt_m=None, coordinates={"bottom_z_m": 2}, stringers=None)


def test_an_earlier_result_keeps_the_areas_that_it_was_solved_with():
    stored = read_folder(FIXTURES / "format-1-sized")
    assert [area.region for area in stored.result.bases[0].layout.areas] == ["Mi"]
    (today,) = load_cases(stored_case(stored.case_text))
    assert today.side.strengthened == (0, 1600)


def test_a_higher_class_is_judged_with_its_own_higher_belt(check):
    stout = {
        "ship": WATERLINES | {"displacement_t": 1000},
        "ice_belt_m": None,
        "plating": {"thickness_mm": 22},
        "frames": {"profile": "FB 280x22"},
    }
    assert check(**stout).highest_class < "PC5"
    # The belt of PC4 ends at 5.5 m, and that of PC5 at 5.0 m.
    assert check(**stout, strake=[{"z_m": [5, 6], "thickness_mm": 6}]).highest_class == "PC5"


def test_a_ships_verdict_names_the_areas_that_no_side_covers():
    """Its sides reach only 0.1 m into their lower areas."""
    result = fepipe.check(Path(__file__).parents[2] / "cases" / "ship" / "ship.toml")
    assert result.reason == (
        "Every side passes. No side covers these hull areas: BIb. These areas are checked only "
        "in a strip of less than the patch's height, which does not cover them: BIl, Ml, Sl."
    )


@pytest.mark.parametrize(("under", "verdict"), [("Ml", "pass"), ("Sb", "inconclusive")])
def test_a_weaker_area_of_another_part_cannot_lie_under_the_belt(check, under, verdict):
    zone = [{"region": under, "z_m": [0, 1.5]}]
    result = check(ice_belt_m=[1.5, 5.2], zone=zone)
    assert result.verdict == verdict
    assert any("another part" in text for text in result.warnings) == (verdict != "pass")
