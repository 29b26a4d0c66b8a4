"""The formulas and tables of 1.2.3. Tolerances are the rounding of the four-figure values."""

from itertools import pairwise

import pytest

from fepipe.rules.polar.formulas import peak_pressure
from fepipe.rules.polar.formulas.area_factor import area_factor
from fepipe.rules.polar.formulas.hull import POLAR_CLASSES, REGIONS, takes_bow_patch
from fepipe.rules.polar.formulas.ice_load import (
    BowForm,
    BowNotCovered,
    Station,
    bow_form,
    bow_patch,
    non_bow_patch,
)
from fepipe.rules.standing import Standing

SLOPING = [
    Station(0.0125, 38, 42),
    Station(0.0375, 33, 35),
    Station(0.0625, 27, 28),
    Station(0.0875, 21, 22),
]


def about(expected):
    return pytest.approx(expected, rel=5e-4)


def f_q_p(patch):
    return patch.force_mn, patch.line_load_mn_per_m, patch.average_pressure_mpa


def stations(waterline_angle_deg, frame_angle_deg, x_over_l=0.15):
    return [Station(x_over_l, waterline_angle_deg, frame_angle_deg)] * 4


def test_worked_non_bow_load():
    patch = non_bow_patch("PC6", 20_000)
    assert f_q_p(patch) == about((5.877, 2.202, 2.971))
    assert (patch.width_m, patch.height_m) == about((2.669, 0.7413))


def test_worked_sloping_bow_load():
    patch = bow_patch("PC6", 8610, SLOPING, BowForm.SLOPING)
    assert f_q_p(patch) == about((4.697, 1.908, 3.116))
    assert (patch.width_m, patch.height_m) == pytest.approx((2.461, 0.612), abs=5e-4)


def test_non_bow_force_grows_linearly_beyond_the_class_displacement():
    assert non_bow_patch("PC7", 52_000).force_mn == about(0.36 * 1.80 * (22**0.64 + 3.0))


def test_least_displacements():
    assert (
        non_bow_patch("PC4", 2000) == non_bow_patch("PC4", 10_000) != non_bow_patch("PC4", 10_100)
    )
    small, least, above = (bow_patch("PC4", d, SLOPING, BowForm.SLOPING) for d in (900, 5000, 5100))
    assert small == least != above


@pytest.mark.parametrize(
    ("displacement_t", "alpha", "force_mn"),
    [
        (10_000, 20, 0.097 * 20 / 30**0.5 * 1.80 * 10**0.64),  # the ice crushes
        (10_000, 60, 0.6 * 1.80 * 10**0.64),  # the cap on fa
        (100_000, 60, 1.2 * 4.06 / 0.5),  # the ice breaks in bending, whatever the ship's mass
    ],
)
def test_each_limit_on_the_shape_coefficient(displacement_t, alpha, force_mn):
    patch = bow_patch("PC7", displacement_t, stations(alpha, 30), BowForm.SLOPING)
    assert patch.force_mn == about(force_mn)


def test_force_line_load_and_pressure_may_come_from_different_stations():
    pair = [Station(0.05, 30, 70), Station(0.1, 20, 15)]
    flared, steep = (bow_patch("PC3", 20_000, [each], BowForm.SLOPING) for each in pair)
    both = bow_patch("PC3", 20_000, pair, BowForm.SLOPING)
    assert flared.force_mn < steep.force_mn
    assert flared.average_pressure_mpa > steep.average_pressure_mpa
    assert f_q_p(both) == about((*f_q_p(steep)[:2], flared.average_pressure_mpa))


@pytest.mark.parametrize(("polar_class", "cfcv", "cfqv"), [("PC6", 3.43, 2.82), ("PC7", 2.6, 2.33)])
def test_vertical_sided_bow(polar_class, cfcv, cfqv):
    patch = bow_patch(polar_class, 10_000, stations(24, 0), BowForm.VERTICAL_SIDED)
    force = 0.8 * cfcv * 10**0.47
    assert f_q_p(patch) == about((force, cfqv * force**0.22, 0.65 * force**0.56))
    assert {value.standing for value in patch.values} == {Standing.TEXT}


def test_fine_bulbous_bow_takes_the_floor():
    force = 0.6 * 2.40 * 30**0.64
    floor = (force, force**0.61 * 1.17 / 1.3**0.35, force**0.22 * 1.17**2 * 1.3**0.3)
    assert f_q_p(bow_patch("PC6", 30_000, stations(10, 30), BowForm.BULBOUS)) == about(floor)


def test_blunt_bulbous_bow_is_loaded_as_vertical_sided():
    bulbous = bow_patch("PC6", 10_000, stations(45, 30), BowForm.BULBOUS)
    vertical = bow_patch("PC6", 10_000, stations(45, 0), BowForm.VERTICAL_SIDED)
    assert f_q_p(bulbous) == about(f_q_p(vertical))


def bow(*frame_angles):
    return [Station(0.02 + 0.04 * n, 30, angle) for n, angle in enumerate(frame_angles)]


def test_the_foremost_station_decides_the_bows_form():
    assert bow_form("PC1", bow(10.1, 30, 20, 0), stem_angle_deg=79) is BowForm.SLOPING
    assert bow_form("PC1", bow(40, 30, 20, 0)[::-1]) is BowForm.SLOPING
    assert bow_form("PC7", bow(10, 5, 0, 0), stem_angle_deg=90) is BowForm.VERTICAL_SIDED
    assert bow_form("PC6", bow(10, 30, 20, 15)) is BowForm.VERTICAL_SIDED
    assert bow_form("PC6", bow(10, 30, 20, 15), rules="IACS") is BowForm.MIXED
    assert bow_form("PC6", bow(40, 30, 20, 15), bulbous=True) is BowForm.BULBOUS
    with pytest.raises(BowNotCovered, match="foremost"):
        bow_form("PC5", bow(10, 30, 20, 15))


def test_an_upright_shoulder_takes_the_largest_shape_coefficient():
    force = bow_patch("PC6", 60_000, bow(45, 32, 18, 0), BowForm.SLOPING).force_mn
    assert force == about(0.6 * 2.4 * 60**0.64)


def test_a_bow_that_ur_i2_leaves_open_takes_the_larger_of_both_loads():
    forms = BowForm.MIXED, BowForm.SLOPING, BowForm.VERTICAL_SIDED
    mixed, *both = (f_q_p(bow_patch("PC6", 20_000, bow(5, 30, 20, 15), each)) for each in forms)
    assert mixed == about(tuple(map(max, *both)))
    assert all(mixed != about(each) for each in both)


def test_a_higher_class_never_has_a_lighter_load():
    for displacement_t in (3000, 30_000, 300_000):
        for patches in (
            [non_bow_patch(each, displacement_t) for each in POLAR_CLASSES],
            [bow_patch(each, displacement_t, SLOPING, BowForm.SLOPING) for each in POLAR_CLASSES],
        ):
            for higher, lower in pairwise(patches):
                assert all(a > b for a, b in zip(f_q_p(higher), f_q_p(lower), strict=True))


def test_where_the_bow_patch_applies():
    found = {(c, r) for c in POLAR_CLASSES for r in REGIONS if takes_bow_patch(c, r)}
    assert found == {(c, "B") for c in POLAR_CLASSES} | {("PC6", "BIi"), ("PC7", "BIi")}


@pytest.mark.parametrize(
    ("polar_class", "region", "icebreaker", "azimuth", "factor", "table"),
    [
        ("PC6", "Mi", False, False, 0.45, 1),
        ("PC6", "Mi", False, True, 0.45, 1),
        ("PC6", "Si", False, True, 0.55, 2),
        ("PC6", "Mi", True, False, 0.55, 3),
        ("PC7", "Sb", True, True, 0.30, 3),
        ("PC1", "Si", True, True, 0.95, 3),
        ("PC1", "Sl", True, True, 0.60, 2),
    ],
)
def test_area_factor(polar_class, region, icebreaker, azimuth, factor, table):
    found = area_factor(polar_class, region, icebreaker=icebreaker, azimuth_thrusters=azimuth)
    assert (found.value, found.clause) == (factor, f"table 1.2.3.5-{table}")
    assert found.standing is Standing.TEXT


def test_areas_without_strengthening():
    found = {(c, r) for c in POLAR_CLASSES for r in REGIONS if area_factor(c, r) is None}
    assert found == {(c, "Mb") for c in POLAR_CLASSES[3:]} | {("PC6", "Sb"), ("PC7", "Sb")}


@pytest.mark.parametrize(
    ("spacing_m", "expected"),
    [
        (0.4, (1.4, 1.72, 1.2, 1.4, 1.2, 1.6)),
        (1.0, (1.2, 1.5, 1.0, 1.2, 1.0, 1.0)),
        (1.5, (1.2, 1.5, 1.0, 1.2, 1.0, 1.0)),
    ],
)
def test_peak_pressure_factors(spacing_m, expected):
    factors = (
        peak_pressure.plating(spacing_m, transverse=True),
        peak_pressure.plating(spacing_m, transverse=False),
        peak_pressure.transverse_frame(spacing_m, with_stringers=True),
        peak_pressure.transverse_frame(spacing_m, with_stringers=False),
        peak_pressure.bottom_frame(spacing_m),
        peak_pressure.primary_member(spacing_m, patch_width_m=2.0),
    )
    assert [factor.value for factor in factors] == pytest.approx(expected)
