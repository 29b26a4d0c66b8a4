"""The closed-form clauses against worked values and exact mechanics."""

import math
import re

import numpy as np
import pytest
from pytest import approx

from fepipe.rules.polar.formulas import (
    frames,
    hull_girder,
    ice_load,
    plating,
    stability,
    steel_grade,
    stem,
)
from fepipe.rules.section import Section, plastic_modulus, shear_area
from fepipe.rules.working import OutOfRange

FLAT_BAR = Section(240, 18, 0, 0, 0, 18, 0.4)
TEE = Section(300, 12, 100, 16, 0, 18, 0.4)
HEAVY_TEE = Section(500, 16, 200, 20, 0, 14, 0.35)
ANGLE = Section(250, 12, 90, 16, 39, 20, 0.4)
FOUR_DIGITS = 5e-4


def integrated_modulus(section):
    """The plastic modulus of thin layers about the axis that halves their area, in cm3."""
    levels, areas = [], []
    for bottom, height, width in (
        (-section.tpn, section.tpn, 1000 * section.s),
        (0, section.hw, section.twn),
        (section.hw, section.tfn, section.bf),
    ):
        levels.append(bottom + height * (np.arange(20_000) + 0.5) / 20_000)
        areas.append(np.full(20_000, width * height / 20_000))
    levels, areas = np.concatenate(levels), np.concatenate(areas)
    axis = levels[np.searchsorted(np.cumsum(areas), areas.sum() / 2)]
    return areas @ np.abs(levels - axis) / 1000


@pytest.mark.parametrize("section", [HEAVY_TEE, Section(400, 25, 0, 0, 0, 12, 0.3)])
def test_modulus_with_the_axis_in_the_web_is_exact(section):
    assert plastic_modulus(section).value == approx(integrated_modulus(section), rel=1e-6)


@pytest.mark.parametrize("section", [FLAT_BAR, TEE, ANGLE])
def test_modulus_with_the_axis_in_the_plating_leaves_out_only_the_plates_own_bending(section):
    # The rule lets the frame's force act at the plate's middle. Exactly, a layer of depth
    # (Ap - A)/(2 s) is left over on each face, and the two bend about that middle.
    frame, width = section.hw * section.twn + section.bf * section.tfn, 1000 * section.s
    layer = (width * section.tpn - frame) / (2 * width)
    left_out = width * layer * (section.tpn - layer) / 1000
    exact = integrated_modulus(section)
    assert plastic_modulus(section).value + left_out == approx(exact, rel=1e-6)


def test_an_inclined_web_by_hand():
    leaning = Section(250, 12, 90, 16, 39, 20, 0.4, web_angle_deg=60)
    assert shear_area(leaning).value == approx(27.644, rel=FOUR_DIGITS)  # 266 x 12 x 0.866
    # 44.4 + 324.76 + 14.4 x (223.43 - 19.5)/10
    assert plastic_modulus(leaning).value == approx(662.8, rel=FOUR_DIGITS)
    nearly_square = Section(250, 12, 90, 16, 39, 20, 0.4, web_angle_deg=75)
    assert plastic_modulus(nearly_square).value == plastic_modulus(ANGLE).value


def test_plating_by_hand():
    common = {"s": 0.5, "span": 2.0, "p": 3.55, "sy": 355}  # 500 s sqrt(p/sy) = 25
    assert plating.transverse(b=1.0, **common).value == approx(25 / 1.25)
    assert plating.transverse(b=3.0, **common).value == approx(25 / (1 + 0.25 / 1.875))
    assert plating.longitudinal(b=1.0, **common).value == approx(25 / 1.125)
    assert plating.longitudinal(b=0.2, **common).value == approx(25 * 0.8 / 1.125)
    assert plating.oblique("t", "mm", 30, 20, 15).value == approx(19)


@pytest.mark.parametrize(("fixed_ends", "hinges"), [(2, 2), (1, 1.5), (0, 1)])
def test_without_shear_a_frame_needs_the_modulus_of_its_hinge_mechanism(fixed_ends, hinges):
    force_n, span_mm, loaded_mm = 2.0 * 400 * 700, 3000, 700
    free_moment = force_n * (span_mm / 4 - loaded_mm / 8)
    work = frames.transverse_modulus(
        TEE, a=3, b=0.7, p=2, sy=355, required_area=1e-6, fitted_modulus=1e3, fixed_ends=fixed_ends
    )
    assert work.value == approx(free_moment / hinges / 355 / 1000)


def test_without_shear_a_longitudinal_needs_the_modulus_of_a_clamped_beam():
    work = frames.longitudinal_modulus(TEE, a=2.4, b1=0.3, p=2, sy=355, required_area=1e-6)
    assert work.value == approx(2 * 300 * 2400**2 / 16 / 355 / 1000)


def test_shear_areas_carry_half_the_load_at_shear_yield():
    across = frames.transverse_shear_area(a=3, s=0.4, b=0.7, p=2, sy=355).value
    along = frames.longitudinal_shear_area(a=2.4, b1=0.3, p=2, sy=355).value
    shear_yield = 355 / math.sqrt(3)  # the rule rounds 1/sqrt(3) to 0.577
    assert 100 * across * shear_yield == approx(2 * 400 * 700 / 2, rel=1e-3)
    assert 100 * along * shear_yield == approx(2 * 300 * 2400 / 2, rel=1e-3)


@pytest.mark.parametrize(("brackets", "divisor"), [(True, 0.275), (False, 0.275 + 1.44 * 0.1**0.7)])
def test_a_load_near_the_support_governs_a_web_that_is_busy_in_shear(brackets, divisor):
    aw = shear_area(TEE).value
    own = (100 * 16**2 / 4 + 200 * 18**2 / 4) / 1000
    work = frames.transverse_modulus(
        TEE,
        a=4,
        b=0.4,
        p=2,
        sy=400,
        required_area=aw,
        fitted_modulus=10 * own,
        end_brackets=brackets,
    )
    a1b = (1 - 1 / 1.9) / divisor
    assert work.value == approx(760 * a1b)


@pytest.mark.parametrize(
    ("code", "formula"),
    [
        ("patch_too_low", lambda: frames.loaded_height(s=2.0, b=0.6)),
        ("span_too_short", lambda: plating.transverse(s=0.4, span=0.1, b=1, p=2, sy=355)),
        ("flange_outside_formula", lambda: plastic_modulus(Section(100, 8, 300, 40, 0, 8, 0.3))),
        (
            "web_overloaded",
            lambda: frames.longitudinal_modulus(TEE, a=2, b1=0.3, p=2, sy=355, required_area=38),
        ),
    ],
)
def test_input_outside_a_formula_is_named(code, formula):
    with pytest.raises(OutOfRange, match=code):
        formula()


def test_a_stiffened_web_by_hand():
    work = stability.stiffened_web_thickness(hw=1000, h=250, c2=1600, sy=355)
    assert work.value == approx(15.744, rel=FOUR_DIGITS)  # 2.104 x sqrt(355/6.34)


@pytest.mark.parametrize(
    ("ship", "line_load", "shell", "expected"),
    [
        (("PC7", 3000, False), 1.2, (18, 0.6, 0.4, 355, 355), (124.2, 1440, 32.40)),
        (("PC6", 8610, False), 1.908, (22, 0.6, 0.35, 355, 315), (226.8, 2290, 48.04)),
        (("PC3", 20_000, True), 6.0, (38, 0.5, 0.4, 500, 500), (1289, 7200, 57.00)),
    ],
)
def test_worked_stems(ship, line_load, shell, expected):
    keys = ("shell_mm", "bracket_spacing_m", "s", "shell_sy", "stem_sy")
    found = (
        stem.area(ship[0], displacement_t=ship[1], icebreaker=ship[2]),
        stem.section_modulus(bow_line_load_mn_per_m=line_load),
        stem.plate_thickness(**dict(zip(keys, shell, strict=True))),
    )
    assert [work.value for work in found] == approx(expected, rel=FOUR_DIGITS)


@pytest.mark.parametrize(
    ("length", "gamma", "force", "x", "expected"),
    [
        (150, 25, 10, 0.10, (35.64, 0, -2.5)),
        (150, 25, 10, 0.75, (153.2, 5.0, -1.25)),
        (100, 30, 4.872, 0.92, (21.49, 4.872, 0)),
    ],
)
def test_worked_hull_girder_loads(length, gamma, force, x, expected):
    found = (
        hull_girder.bending_moment(
            x_over_l=x, length_m=length, stem_angle_deg=gamma, force_mn=force
        ),
        hull_girder.shear_force(x_over_l=x, force_mn=force, positive=True),
        hull_girder.shear_force(x_over_l=x, force_mn=force, positive=False),
    )
    assert [work.value for work in found] == approx(expected, rel=FOUR_DIGITS)


def test_flexural_failure_of_the_ice_caps_the_ramming_force():
    ship = {"displacement_t": 20_000, "waterplane_area_m2": 2500, "stem_angle_deg": 30, "kf": 25}
    assert hull_girder.bow_force("PC7", **ship).value == approx(4.872)
    # KI = 1: 0.534 x 0.5^0.2 x sqrt(500) x 7.46
    assert hull_girder.bow_force("PC1", **ship).value == approx(77.55, rel=FOUR_DIGITS)


def test_a_blunt_bow_with_straight_waterlines_is_a_wedge():
    blunt = hull_girder.blunt_bow_coefficient(
        breadth_m=20, bow_length_m=25, exponent=1, stem_angle_deg=25
    )
    alpha = math.degrees(math.atan(10 / 25))
    wedge = hull_girder.wedge_bow_coefficient(waterline_angle_deg=alpha, stem_angle_deg=25)
    assert blunt.value == approx(wedge.value)


def test_permissible_girder_stresses():
    assert hull_girder.permissible_stress(sy=235, su=400, icebreaker=False).value == approx(188)
    high = hull_girder.permissible_stress(sy=355, su=490, icebreaker=True, shear=True)
    assert high.value == approx(0.41 * 0.6 * 845 / math.sqrt(3))


@pytest.mark.parametrize(
    ("polar_class", "material_class", "thickness", "higher", "grade"),
    [
        ("PC5", "I", 15, False, "B"),
        ("PC5", "I", 15.5, True, "DH"),
        ("PC6", "I", 35, True, "AH"),
        ("PC4", "II", 26, False, "E"),
        ("PC7", "II", 26, True, "DH"),
        ("PC3", "III", 36, False, "FH"),
        ("PC4", "III", 45, True, "EH"),
        ("PC7", "I", 50.5, True, None),
    ],
)
def test_steel_grades(polar_class, material_class, thickness, higher, grade):
    found = steel_grade.required_grade(polar_class, material_class, thickness, higher=higher)
    assert found == grade


STATIONS = [ice_load.Station(0.0125, 38, 42), ice_load.Station(0.0375, 33, 8)]
LEANING = Section(500, 16, 200, 20, 92, 14, 0.35, 50)
FRAME = {"a": 2.5, "p": 2.0, "sy": 355, "required_area": 30}


@pytest.mark.parametrize(
    "source",
    [
        ice_load.non_bow_patch("PC7", 5000),
        ice_load.non_bow_patch("PC7", 50_000),
        ice_load.bow_patch("PC6", 8610, STATIONS, ice_load.BowForm.MIXED),
        plating.transverse(s=0.4, span=0.7, b=0.74, p=2, sy=355),
        plating.longitudinal(s=0.8, span=2, b=0.74, p=2, sy=355),
        plating.oblique("t", "mm", 33, 20, 15),
        shear_area(LEANING),
        plastic_modulus(LEANING),
        plastic_modulus(Section(250, 12, 90, 16, 39, 20, 0.4, 60)),
        frames.transverse_shear_area(a=3, s=0.4, b=0.7, p=2, sy=355),
        frames.transverse_modulus(TEE, b=0.7, fitted_modulus=1000, **FRAME),
        frames.loaded_height(s=0.4, b=0.7),
        frames.longitudinal_shear_area(a=2.4, b1=0.3, p=2, sy=355),
        frames.longitudinal_modulus(TEE, b1=0.3, **FRAME),
        stability.stiffened_web_thickness(hw=1000, h=250, c2=1600, sy=355),
        stability.web_thickness_for_shell(tpn=20, shell_sy=355),
        hull_girder.blunt_bow_coefficient(
            breadth_m=20, bow_length_m=25, exponent=0.5, stem_angle_deg=25
        ),
        hull_girder.bow_force(
            "PC1", displacement_t=2e4, waterplane_area_m2=2500, stem_angle_deg=30, kf=3
        ),
        hull_girder.bending_moment(x_over_l=0.3, length_m=100, stem_angle_deg=25, force_mn=9),
        hull_girder.shear_force(x_over_l=0.3, force_mn=9, positive=False),
        stem.area("PC4", displacement_t=9000, icebreaker=True),
    ],
)
def test_the_printed_numbers_give_the_printed_result(source):
    functions = {
        name: lambda degrees, name=name: getattr(math, name)(math.radians(degrees))
        for name in ("sin", "cos", "tan")
    }
    for step in source.steps:
        value = eval(re.sub(r"\^", "**", step.numbers), {"sqrt": math.sqrt, **functions})
        assert value == approx(step.value, rel=FOUR_DIGITS), step
