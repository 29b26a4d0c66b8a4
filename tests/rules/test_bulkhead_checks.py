"""The closed-form checks of a bulkhead, and of the members that rest on one."""

import math

import pytest
from first_load import load_case
from pytest import approx

from fepipe.case import parse_case
from fepipe.planning.plans import plan_of
from fepipe.sizing.scantlings import find_scantlings

SIDE = """
format = 1
material = {grade = "DH36"}
[grillage]
length_m = 4.8
height_m = 4
framing = "longitudinal"
scantlings = "net"
coordinates = {bottom_z_m = 1.6}
plating = {thickness_mm = 20}
frames = {spacing_m = 0.4, profile = "T 200x12 + 80x12"}
[ship]
displacement_t = 4200
breadth_m = 11
power_kw = 2400
lower_ice_waterline_m = 3.4
upper_ice_waterline_m = 3.6
"""
POLAR = 'polar_class = "PC7"\nregion = "Mi"\n'
BALTIC = '[ice_class]\nname = "IA"\nregion = "midbody"\n'
REGISTER = '[ice_class]\nname = "Arc4"\nregion = "B"\n'
WEB_FRAME = '[grillage.web_frames]\nx_m = [1.6]\nprofile = "T 500x14 + 150x16"\n'
STRIP = 'width_m = 0.25\nends_on = "girder"'
FORCE = 1.8 * 150 * 2400  # in N, by 4.6.1: the least line load, on half of two bays


def loaded(ice_class, mm, keys="width_m = 2", more=""):
    bulkhead = f"[[grillage.bulkhead]]\nx_m = 1.6\nthickness_mm = {mm}\n{keys}\n"
    return load_case(parse_case(SIDE + ice_class + bulkhead + more))


def checks(load, kind="bulkhead"):
    found = load.checks().checks
    return {each.id.partition(".")[2]: each for each in found if each.id.startswith(f"{kind}.")}


def on_a_web_frame(ice_class):
    return load_case(parse_case(SIDE + ice_class + WEB_FRAME))


@pytest.mark.parametrize("ice_class", [POLAR, BALTIC, REGISTER])
def test_it_asks_of_longitudinals_what_a_web_frame_in_its_place_does(ice_class):
    own, other = (
        {name: each.required for name, each in checks(load, "frame").items()}
        for load in (loaded(ice_class, 12), on_a_web_frame(ice_class))
    )
    assert own == other and own["shear_area"] > 0


def test_it_has_to_bear_the_longitudinals():
    """The band is lower than the spacing, so one longitudinal brings half of its two spans."""
    load = loaded(BALTIC, 3)
    bearing = checks(load)["bearing_thickness"]
    assert bearing.required == approx(math.sqrt(FORCE / (805 * math.sqrt(355))))
    assert (bearing.verdict, bearing.statement.code) == ("inconclusive", "bulkhead_as_support")
    assert checks(loaded(BALTIC, bearing.remedy.value))["bearing_thickness"].verdict == "pass"


def test_a_strip_is_judged_as_a_web_frame():
    load = loaded(BALTIC, 9, STRIP)
    found = checks(load)
    assert found["section_modulus"].statement.code == "strip_girder"
    assert found["beam_thickness"].required == approx(FORCE * 4000 / 8 / (355 * 250**2 / 3))
    wide = checks(loaded(BALTIC, 14, STRIP.replace("0.25", "0.7")))
    assert {each.verdict for each in wide.values()} == {"pass"}


def test_one_that_stands_in_for_a_frame_is_at_least_as_thick_as_a_web():
    text = SIDE.replace("longitudinal", "transverse") + BALTIC
    text += "[[grillage.bulkhead]]\nx_m = 1.6\nthickness_mm = 7\nwidth_m = 2"
    assert checks(load_case(parse_case(text)))["web_thickness"].verdict == "fail"


def test_the_register_gives_it_a_thickness_but_no_pass():
    load = loaded(REGISTER, 30)
    found = checks(load)["thickness"]
    assert found.required == approx(1.8 * 1.3 * 1000 * load.patch("BI").pressure_mpa * 0.4 / 355)
    assert found.verdict == "inconclusive"


def test_its_steel_and_its_openings_are_checked_under_a_polar_class():
    hole = '[[grillage.opening]]\nmember = "bulkhead"\nat_m = 3.4\ndiameter_mm = 200\n'
    found = checks(loaded(POLAR, 20, 'width_m = 1\nsteel = "A"', hole))
    assert found["steel_grade"].verdict == found["opening_to_shell"].verdict == "fail"


@pytest.mark.parametrize(
    ("ice_class", "z_m", "level", "verdict"),
    [
        (REGISTER, 3.4, 599, "fail"),
        (REGISTER, 3.4, 600, "pass"),
        (REGISTER, 5.4, 599, None),
        (POLAR, 3.4, 599, None),
    ],
    ids=["near the shell", "clear of it", "above the ice", "1.2.8.2 speaks only of webs"],
)
def test_the_register_keeps_an_opening_in_a_deck_from_the_shell(ice_class, z_m, level, verdict):
    deck = f"[[grillage.deck]]\nz_m = {z_m}\nthickness_mm = 14\nwidth_m = 2\n"
    hole = '[[grillage.opening]]\nmember = "deck"\nat_m = 3\ndiameter_mm = 200\n'
    load = loaded(ice_class, 20, more=f"{deck}{hole}from_shell_mm = {level}")
    found = checks(load, "deck").get("opening_to_shell")
    assert (found and (found.provided, found.verdict)) == (verdict and (level - 100, verdict))


def test_sizing_may_change_its_thickness():
    (own,) = (s for s in find_scantlings([plan_of(loaded(POLAR, 12))]) if s.group == "bulkheads")
    assert (own.keys, own.kept_by) == (["grillage.bulkhead[1].thickness_mm"], None)
    assert own.mass_t(12) == approx(4000 * 2000 * 12 * 7.85e-9)


def test_a_polar_check_doubts_only_a_bulkhead_that_is_too_thin():
    for mm, missed in ((3, ["bulkhead.bearing_thickness"]), (12, [])):
        load = loaded(POLAR, mm)
        assert [each.id for each in load.doubtful_supports()] == missed
