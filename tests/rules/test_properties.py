"""Seeded properties of the formulas: which way they move, and where they are continuous."""

from dataclasses import replace
from itertools import pairwise

from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

from fepipe.rules.polar.formulas import (
    frames,
    hull_girder,
    peak_pressure,
    plating,
    steel_grade,
    stem,
)
from fepipe.rules.polar.formulas.area_factor import area_factor
from fepipe.rules.polar.formulas.hull import POLAR_CLASSES
from fepipe.rules.polar.formulas.ice_load import (
    CLASS_FACTORS,
    BowForm,
    Station,
    bow_patch,
    non_bow_patch,
)
from fepipe.rules.section import Section, plastic_modulus

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)
spacings, spans = st.floats(0.25, 1.0), st.floats(1.5, 5.0)
displacements, heights = st.floats(2e3, 3e5), st.floats(0.5, 2.0)
TINY = 1e-9
SY = 355


def plate(s, a, b, p, *, transverse):
    formula = plating.transverse if transverse else plating.longitudinal
    peak = peak_pressure.plating(s, transverse=transverse).value
    return formula(s=s, span=a, b=b, p=p * peak, sy=SY).value


def transverse_frame(s, a, b, p):
    """Shear area and modulus, on a web that shear never exhausts."""
    p *= peak_pressure.transverse_frame(s, with_stringers=False).value
    area = frames.transverse_shear_area(a=a, s=s, b=b, p=p, sy=SY).value
    section = Section(2000, 60, 400, 60, 0, 40, s)
    modulus = frames.transverse_modulus(
        section, a=a, b=b, p=p, sy=SY, required_area=area, fitted_modulus=1e5
    )
    return area, modulus.value


def longitudinal(s, a, b, p):
    b1 = frames.loaded_height(s=s, b=b).value
    area = frames.longitudinal_shear_area(a=a, b1=b1, p=p, sy=SY).value
    section = Section(3000, 150, 400, 60, 0, 40, s)
    return area, frames.longitudinal_modulus(
        section, a=a, b1=b1, p=p, sy=SY, required_area=area
    ).value


def across(s, a, b, p):
    plates = (plate(s, a, b, p, transverse=each) for each in (True, False))
    return (*plates, *transverse_frame(s, a, b, p))


def assert_never_less(rows):
    for lower, higher in pairwise(rows):
        assert all(more >= less * (1 - TINY) for less, more in zip(lower, higher, strict=True))


@seeded
@given(spacings, spans, displacements, st.sampled_from(["B", "BIl", "Mi", "Ml", "Si", "Sl"]))
def test_a_higher_class_never_asks_for_less(s, a, displacement, region):
    stations = [Station(0.0125, 38, 42), Station(0.0875, 21, 22)]
    rows = []
    for polar_class in reversed(POLAR_CLASSES):
        patch = non_bow_patch(polar_class, displacement)
        if region == "B":
            patch = bow_patch(polar_class, displacement, stations, BowForm.SLOPING)
        b, p = patch.height_m, area_factor(polar_class, region).value * patch.average_pressure_mpa
        area = stem.area(polar_class, displacement_t=displacement, icebreaker=False).value
        force = hull_girder.bow_force(
            polar_class,
            displacement_t=displacement,
            waterplane_area_m2=3e3,
            stem_angle_deg=25,
            kf=2,
        )
        rows.append((*across(s, a, b, p), *longitudinal(s, a, b, p), area, force.value))
    assert_never_less(rows)


@seeded
@given(st.floats(3, 50), st.sampled_from(["I", "II", "III"]), st.booleans())
def test_a_higher_class_never_asks_for_a_lower_grade(thickness, material_class, higher):
    grades = (
        steel_grade.required_grade(each, material_class, thickness, higher=higher)
        for each in reversed(POLAR_CLASSES)
    )
    assert_never_less([(steel_grade.toughness(grade),) for grade in grades])


@seeded
@given(spacings, spacings, spans, heights)
def test_a_wider_spacing_never_asks_for_less(first, second, a, b):
    assert_never_less([across(s, a, b, 2.0) for s in sorted((first, second))])


@seeded
@given(spacings, spacings, spans, heights)
def test_wider_longitudinals_need_more_until_the_rules_own_b1_peaks(first, second, a, b):
    # b1 = b (1.075 - 0.3 s/b - 0.25 b/s) is greatest at s/b = sqrt(0.25/0.3).
    peak = b * (0.25 / 0.3) ** 0.5
    assume(min(first, second) < peak)
    assert_never_less([longitudinal(min(s, peak), a, b, 2.0) for s in sorted((first, second))])
    assert longitudinal(1.2 * peak, a, b, 2.0) < longitudinal(peak, a, b, 2.0)


def assert_continuous(formula, at):
    assert formula(at * (1 - TINY)) == approx(formula(at * (1 + TINY)), rel=1e-6, abs=1e-6)


@seeded
@given(spacings, spans, heights)
def test_plating_and_frames_are_continuous_across_their_branches(s, a, b):
    for height in (s, 2 * s, a - s / 4, a):
        assert_continuous(lambda b: (*across(s, a, b, 1.0), *longitudinal(s, a, b, 1.0)), height)
    for spacing in (0.6, 0.7 / 1.2):
        assert_continuous(lambda s: across(s, a, b, 1.0), spacing)
    assert plating.oblique("t", "mm", 20, a, b).value == approx(a)
    assert plating.oblique("t", "mm", 70, a, b).value == approx(b)


@seeded
@given(st.floats(8, 30), st.floats(10, 40), spacings, st.floats(0, 100))
def test_the_modulus_is_continuous_as_the_axis_leaves_the_plating(twn, tpn, s, bf):
    section = Section(0, twn, bf, 12, 0, tpn, s)
    balanced = (1000 * s * tpn - 12 * bf) / twn
    assert_continuous(lambda hw: plastic_modulus(replace(section, hw=hw)).value, balanced)


@seeded
@given(st.floats(0.001, 0.999) | st.sampled_from([0.2, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95]))
def test_girder_loads_are_continuous_along_the_ship(place):
    def loads(x):
        moment = hull_girder.bending_moment(x_over_l=x, length_m=10, stem_angle_deg=25, force_mn=1)
        shears = (
            hull_girder.shear_force(x_over_l=x, force_mn=1, positive=p) for p in (True, False)
        )
        return [work.value for work in (moment, *shears)]

    assert_continuous(loads, place)


def test_the_load_is_continuous_at_each_class_displacement_factor():
    for polar_class, factors in CLASS_FACTORS.items():
        assert_continuous(
            lambda d, each=polar_class: non_bow_patch(each, d).force_mn,
            1e3 * factors.displacement_kt,
        )
