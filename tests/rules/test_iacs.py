"""Where UR I2 and the Register's chapter differ, and what both take from UR S6.

PC6 and 20,000 t give Pavg = 2.971 MPa on 2.669 x 0.7413 m. The values are worked by hand from that.
"""

import json
import re

import pytest
from pytest import approx

import fepipe
from fepipe.case import read_case
from fepipe.results.json import as_json
from fepipe.rules.polar.formulas.steel_grade import required_grade, submerged_grade

IACS = {"rules": "IACS"}
CLOSE_WEB_FRAMES = {"x_m": [1.2 * n for n in range(1, 8)]}
STEM = {"construction": "solid", "area_cm2": 10, "section_modulus_cm3": 10}
AGREED = {
    "permanent_set_percent": 0.3,
    "out_of_plane_set_mm": 8,
    "plastic_strain_percent": 5,
    "overload_factor": 1.5,
}
DISTRIBUTING = {"action": "add", "kind": "distributing_stringer", "profile": "FB 200x18"}
SPREAD = {"member": [DISTRIBUTING | {"at_m": at} for at in (1.0, 3.0, 5.0)]}


def first(result, check_id):
    return next(check for check in result.checks if check.id == check_id)


@pytest.mark.parametrize(
    ("ship", "more", "mpa"),
    [({}, {}, 1.4716), (IACS, {}, 1.3370), (IACS, {"stringers": None}, 1.4716)],
    ids=["RS", "IACS grillage", "IACS web frames alone"],
)
def test_a_grillage_has_no_peak_pressure_factor_under_iacs(check, ship, more, mpa):
    """PPFs = 2 - 2 x 1.2/2.669 = 1.1007, and AF = 0.45."""
    result = check(ship=ship, web_frames=CLOSE_WEB_FRAMES, **more)
    assert result.loads.required_mpa == approx(mpa, rel=5e-4)


@pytest.mark.parametrize(
    ("ship", "more", "cm2"),
    [
        ({}, {}, 13.548),
        ({}, SPREAD, 11.613),
        ({}, SPREAD | {"stringers": None}, 13.548),
        (IACS, {}, 13.548),
        (IACS, SPREAD, 11.613),
        (IACS, SPREAD | {"stringers": None}, 11.613),
        ({"region": "BIb"}, {}, 7.742),
        (IACS | {"region": "BIb"}, {}, 6.451),
    ],
)
def test_the_peak_pressure_factor_of_a_frame(check, ship, more, cm2):
    """At = 7.238 p. PPFt is 1.2 with the stringers that the rules ask, or else 1.4."""
    area = first(check(ship=ship, **more), "frame.shear_area")
    assert area.required == approx(cm2, rel=5e-4)


@pytest.mark.parametrize(
    ("ship", "factor", "verdict"),
    [
        ({}, 0.55, "pass"),
        (IACS, 0.4, "inconclusive"),
        (IACS | {"stern_area_factor": 0.5}, 0.5, "pass"),
    ],
)
def test_a_podded_stern_needs_the_societys_factor(check, ship, factor, verdict):
    result = check(ship=ship | {"region": "Si", "azimuth_thrusters": True})
    assert (result.loads.area_factor, result.verdict) == (factor, verdict)
    assert any("ship.stern_area_factor" in each for each in result.warnings) == (verdict != "pass")


def test_the_stem_is_left_to_the_society(check):
    assert check(stem=STEM).verdict == "fail"
    result = check(ship=IACS, stem=STEM)
    assert result.verdict == "pass" and "stem_by_society" in {s.code for s in result.not_checked}


def test_only_i2_is_cited(check):
    result = check(ship=IACS, scantlings="as-built", internal_corrosion_mm=1.5)
    assert not re.search(r"\b1\.2\.\d", as_json(result))
    clauses = {value.name: value.clause for value in result.loads.values}
    assert (clauses["hull area factor AF"], first(result, "frame.shear_area").clause) == (
        "table 4",
        "I2.6.2",
    )


@pytest.mark.parametrize(("limits", "verdict"), [({}, "inconclusive"), (AGREED, "pass")])
def test_a_run_needs_the_agreed_limits(write, tmp_path, executor, limits, verdict):
    out = tmp_path / "out"
    result = fepipe.run(write(ship=IACS, limits=limits), out=out, report=False)
    assert result.verdict == verdict
    assert all(f"limits.{key}" in "".join(result.deviations) for key in AGREED.keys() - limits)
    assert json.loads((out / "result.json").read_text())["rules"] == "IACS"
    if limits:
        fepipe.report(out, lang="ru")
        method = (out / "method.html").read_text("utf-8")
        assert "I2.17.6" in method and "1.2.17.5" not in method


@pytest.mark.parametrize(
    ("ship", "more", "grade"),
    [
        ({"polar_class": "PC3"}, {}, "D"),
        ({"polar_class": "PC3", "lower_ice_waterline_m": 6.2}, {}, "D"),
        ({"polar_class": "PC3", "lower_ice_waterline_m": 6.3}, {}, "B"),
        ({"polar_class": "PC3", "lower_ice_waterline_m": 9, "region": "Mb"}, {}, "D"),
        ({}, {"boundaries": {"top": "upper_deck"}}, "E"),
    ],
    ids=["no waterline", "across the line", "submerged", "bottom amidships", "sheer strake"],
)
def test_the_shells_grade_follows_the_waterline_and_its_class(check, ship, more, grade):
    """It is 26 to 28 mm as built, and the panel is 6 m high."""
    if more:
        more["boundaries"] |= {"aft": "bulkhead", "fore": "bulkhead", "bottom": "deck"}
    steel = {"grade": "E", "yield_mpa": 235}
    result = check(ship=ship, material=steel, plating={"thickness_mm": 23}, **more)
    assert first(result, "plating.steel_grade").required_grade == grade


def test_the_submerged_table_can_be_the_stricter():
    assert required_grade("PC6", "II", 45, higher=True) == "DH"
    assert submerged_grade("II", 45, higher=True, is_shell=True) == "EH"
    assert submerged_grade("I", 20, higher=False, is_shell=False) == "A"
    assert required_grade("PC4", "II", 28, higher=False, is_single_strake=True) == "D"


@pytest.mark.parametrize("scantlings", [{}, {"scantlings": "as-built", "internal_corrosion_mm": 1}])
def test_flange_limits_hold_for_welded_profiles_alone(check, scantlings):
    for profile, is_checked in (("L 236x16 + 70x14", True), ("L 250x70x16x14", False)):
        result = check(frames={"profile": profile}, **scantlings)
        assert ("frame.flange_width" in {each.id for each in result.checks}) == is_checked


@pytest.mark.parametrize(("polar_class", "top"), [("PC6", 4.5), ("PC4", 5.0)])
def test_the_ice_belt_follows_from_the_waterlines(write, polar_class, top):
    ship = {"polar_class": polar_class, "lower_ice_waterline_m": 2.5, "upper_ice_waterline_m": 3.5}
    assert read_case(write(ship=ship, ice_belt_m=None)).ice_belt_m == (1.0, top)
    assert not fepipe.check(write(ship=ship)).eased
    (eased,) = fepipe.check(write(ship=ship, ice_belt_m=[1.2, 5.2])).eased
    assert (eased.key, eased.built_in) == ("grillage.ice_belt_m", f"[1, {top:g}]")


@pytest.mark.parametrize(
    ("ship", "more", "words"),
    [
        ({"lower_ice_waterline_m": 3}, {"ice_belt_m": None}, "ice_belt_m: is missing"),
        ({"lower_ice_waterline_m": 4, "upper_ice_waterline_m": 3}, {}, "above the upper one"),
        (
            {"lower_ice_waterline_m": 4, "upper_ice_waterline_m": 8},
            {"ice_belt_m": None},
            "height_m",
        ),
        ({"stern_area_factor": 0.5}, {}, "IACS"),
        ({"stern_area_factor": 0.5, "rules": "RS"}, {}, "IACS"),
    ],
)
def test_contradictions_are_refused_by_name(check, ship, more, words):
    with pytest.raises(fepipe.InputError, match=words):
        check(ship=ship, **more)
