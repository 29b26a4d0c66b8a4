"""The formulas of the Finnish-Swedish Ice Class Rules of 2021 (TRAFICOM/68863/03.04.01.00/2021).

The rules print no worked example for the hull. Ships A and B are invented, and their values were
worked out from chapter 4 by a separate script. Other values come from beam theory.
"""

import pytest
from pytest import approx

from fepipe.rules.baltic.formulas import classes, frames, ice_load, plating, primaries, section
from fepipe.rules.baltic.formulas.primaries import Outside
from fepipe.rules.baltic.formulas.section import Layer
from fepipe.rules.working import OutOfRange

SHIPS = {"A": ("IA Super", 32_000, 14_000, 6.0, 9.5), "B": ("IC", 5200, 1900, 3.2, 5.4)}


def near(*values):
    return approx(values, rel=1e-3)


def load(where, la):
    ship, region = where.split()
    name, displacement, power, *_ = SHIPS[ship]
    work = ice_load.pressure(name, region, displacement_t=displacement, power_kw=power, la=la)
    return {"p": work.value, "h": classes.load_height_m(name)}


def steps(work, *symbols):
    found = {step.symbol: step.value for step in work.steps}
    return tuple(found[symbol] for symbol in symbols)


@pytest.mark.parametrize(
    ("where", "k", "cd", "belt", "framing"),
    [
        ("A bow", 21.166, 0.64500, (4.8, 10.1), (0.0, 10.7)),
        ("A midbody", 21.166, 0.32833, (4.8, 10.1), (4.0, 10.7)),
        ("B midbody", 3.1432, 0.23915, (2.6, 5.8), (1.9, 6.4)),
        ("B bow", 3.1432, 0.32430, (2.5, 5.8), (1.6, 6.4)),
    ],
)
def test_size_factor_and_extents(where, k, cd, belt, framing):
    ship, region = where.split()
    name, displacement, power, *waterlines = SHIPS[ship]
    work = ice_load.pressure(name, region, displacement_t=displacement, power_kw=power, la=0.6)
    assert steps(work, "k", "cd") == near(k, cd)
    assert classes.belt_m(name, region, *waterlines) == belt
    assert classes.framing_m(name, region, belt) == framing


@pytest.mark.parametrize("region", classes.BALTIC_REGIONS)
def test_the_pressure_has_no_step_where_its_branches_meet(region):
    below, above = (
        ice_load.pressure("IA", region, displacement_t=12_000, power_kw=power, la=1).value
        for power in (11_999.99, 12_000.01)
    )
    assert below == approx(above, rel=1e-6)


def test_the_pressure_of_a_very_large_ship_is_the_nominal_one():
    assert ice_load.pressure("IC", "bow", displacement_t=3e5, power_kw=6e4, la=0.3).value == 5.6


@pytest.mark.parametrize(
    ("where", "s", "tc", "sy", "factor", "expected"),
    [
        ("A bow", 0.35, 2, 355, "f1", (3.6120, 0.76429, 19.828)),
        ("A midbody", 0.30, 2, 355, "f2", (1.8387, 0.93333, 16.906)),
        ("B midbody", 0.70, 2, 235, "f1", (0.61994, 0.36045, 14.469)),
        ("B bow", 0.45, 1, 315, "f2", (1.6083, 1.4182, 19.010)),
    ],
)
def test_plating(where, s, tc, sy, factor, expected):
    formula, la = (plating.transverse, s) if factor == "f1" else (plating.longitudinal, 1.7 * s)
    ice = load(where, la)
    work = formula(s=s, sy=sy, **ice)
    gross = plating.with_addition(t_net=work.value, tc=tc).value
    assert (ice["p"], *steps(work, factor), gross) == near(*expected)


def test_plate_stem():
    ice = load("A bow", 0.7)
    work = plating.stem(s=0.5, sy=355, **ice)
    assert (ice["p"], *steps(work, "f1"), work.value + 2) == near(3.3440, 0.62800, 27.651)


@pytest.mark.parametrize(
    ("where", "s", "span", "m0", "sy", "expected"),
    [
        ("A bow", 0.35, 2.8, 5.7, 315, (6.2588, 628.40, 14.598, 6.5016)),
        ("B midbody", 0.70, 3.0, 6, 235, (6.3317, 192.49, 4.2219, 1.1159)),
    ],
)
def test_transverse_frames(where, s, span, m0, sy, expected):
    ice = load(where, s)
    modulus = frames.transverse_modulus(s=s, span=span, m0=m0, sy=sy, **ice)
    area = frames.transverse_shear_area(s=s, sy=sy, **ice)
    assert (*steps(modulus, "mt", "Z_req"), area.value, 1.8 * ice["p"]) == near(*expected)


@pytest.mark.parametrize(
    ("where", "s", "span", "sy", "expected"),
    [
        ("A midbody", 0.30, 3.2, 355, (0.79616, 0.76667, 463.34, 36.023)),
        ("B bow", 0.45, 1.8, 235, (1.0485, 0.90222, 215.74, 29.819)),
    ],
)
def test_longitudinals(where, s, span, sy, expected):
    ice = load(where, span)
    modulus = frames.longitudinal_modulus(s=s, span=span, m=13.3, sy=sy, **ice)
    area = frames.longitudinal_shear_area(s=s, span=span, sy=sy, **ice)
    assert (ice["p"], *steps(modulus, "f4", "Z_req"), area.value) == near(*expected)


@pytest.mark.parametrize(
    ("where", "formula", "s", "la", "hw", "sy", "is_flat_bar", "expected"),
    [
        ("A bow", plating.transverse, 0.35, 0.35, 260, 315, False, (5.7324, 9.4632, 9.4632)),
        ("A midbody", plating.longitudinal, 0.3, 0.51, 300, 355, False, (7.0217, 7.4531, 9)),
        ("B midbody", plating.transverse, 0.7, 0.7, 180, 235, True, (9.7849, 6.2343, 9.7849)),
        ("B bow", plating.longitudinal, 0.45, 0.765, 220, 235, False, (4.1895, 10.425, 10.425)),
    ],
)
def test_web_thickness(where, formula, s, la, hw, sy, is_flat_bar, expected):
    shell = formula(s=s, sy=sy, **load(where, la)).value
    work = frames.web_thickness(hw=hw, sy=sy, is_flat_bar=is_flat_bar, shell_net=shell)
    assert steps(work, "t1", "t2", "tw_req") == near(*expected)


def test_where_tripping_supports_are_needed():
    needed = {
        name: [r for r in classes.BALTIC_REGIONS if frames.needs_tripping_supports(name, r, 4.0)]
        for name in classes.BALTIC_CLASSES
    }
    assert needed == {
        "IA Super": ["bow", "midbody", "stern"],
        "IA": ["bow", "midbody"],
        "IB": ["bow"],
        "IC": ["bow"],
    }
    assert frames.needs_tripping_supports("IC", "stern", 4.01)


@pytest.mark.parametrize(
    ("where", "span", "sy", "outside", "expected"),
    [
        ("A bow", 2.1, 355, None, (1.9307, 0.67574, 1022.5, 67.297)),
        ("A bow", 2.1, 355, Outside(0.7, 2.8), (1.9307, 0.67574, 681.65, 44.865)),
        ("B midbody", 2.8, 235, None, (0.30997, 0.15, 609.54, 30.089)),
        ("B midbody", 2.8, 235, Outside(0.5, 2.0), (0.30997, 0.15, 406.36, 20.059)),
    ],
)
def test_stringers(where, span, sy, outside, expected):
    ice = load(where, span)
    q = ice_load.line_load(**ice).value
    qs = primaries.stringer_load(q, outside).value
    modulus = primaries.stringer_modulus(qs=qs, span=span, m=13.3, sy=sy).value
    area = primaries.stringer_shear_area(qs=qs, span=span, sy=sy).value
    assert (ice["p"], q, modulus, area) == near(*expected)


# fmt: off
WEB_FRAMES = [  # S, span, web and flange in cm2, sy; then p, q, F, M, alpha, gamma, Z and A
    ("A bow", 2.1, 5.6, 126, 50, 355,
     (1.3652, 0.47782, 1.8062, 1.9521, 1.1611, 0.61714, 5984.7, 112.55)),
    ("A midbody", 3.2, 6.0, 130, 32, 315,
     (0.64353, 0.22524, 1.2974, 1.5023, 1.2138, 0.48154, 4972.8, 95.250)),
    ("B midbody", 2.8, 4.2, 50, 18, 235,
     (0.23436, 0.15, 0.75600, 0.61281, 1.1740, 0.58400, 3316.9, 71.957)),
    ("B bow", 1.8, 3.5, 66, 22.5, 235,
     (0.74141, 0.16311, 0.52847, 0.35698, 1.1807, 0.56682, 1605.7, 50.587)),
]
# fmt: on


@pytest.mark.parametrize(
    ("where", "spacing", "span", "web", "flange", "sy", "expected"), WEB_FRAMES
)
def test_web_frames(where, spacing, span, web, flange, sy, expected):
    ice = load(where, 2 * spacing)
    q = ice_load.line_load(**ice).value
    force = primaries.web_frame_force(q=q, spacing=spacing).value
    fitted = {"force": force, "flange": flange, "web": web, "sy": sy}
    area = primaries.web_frame_shear_area(**fitted)
    modulus = primaries.web_frame_modulus(span=span, required_area=area.value, **fitted)
    (moment, gamma), (alpha,) = steps(modulus, "M", "gamma"), steps(area, "alpha")
    assert (ice["p"], q, force, moment, alpha, gamma, modulus.value, area.value) == near(*expected)


@pytest.mark.parametrize(
    ("where", "la", "expected"),
    [
        ("A bow", 2.1, 3.4752),
        ("A bow", 4.2, 2.4574),
        ("A midbody", 3.2, 1.4331),
        ("A midbody", 6.4, 1.1584),
        ("B bow", 1.8, 1.8873),
        ("B bow", 3.6, 1.3345),
        ("B midbody", 5.6, 1.8 * 0.15 / 0.22),
    ],
)
def test_the_pressure_of_a_direct_analysis(where, la, expected):
    assert ice_load.direct_pressure(**load(where, la)).value == approx(expected, rel=1e-3)


def test_the_direct_pressures_of_the_weakest_class_before_their_floor():
    pressures = (load("B midbody", la)["p"] for la in (0.7, 2.8, 5.6))
    found = tuple(ice_load.DIRECT_ANALYSIS_FACTOR * p for p in pressures)
    assert found == near(1.1159, 0.55794, 0.42185)


def test_a_web_frame_that_shear_uses_up_has_no_required_modulus():
    with pytest.raises(OutOfRange, match="web_overloaded"):
        primaries.web_frame_modulus(force=1, span=4, required_area=130, flange=50, web=50, sy=235)


def test_table_4_8_holds_its_last_column():
    work = primaries.web_frame_shear_area(force=1, flange=500, web=50, sy=235)
    assert steps(work, "alpha") == near(1.04)


def test_a_table_keeps_its_name_in_the_working():
    work = primaries.web_frame_shear_area(force=1, flange=20, web=50, sy=235)
    assert str(work.steps[1]) == "alpha = alpha(Af/Aw) = alpha(20/50) = 1.16"


def test_closer_frames_and_shorter_spans_never_need_more_and_never_need_nothing():
    sizes = [0.02 * step for step in range(1, 100)]
    ice = {"p": 2.0, "h": 0.35, "sy": 355}
    for formula in (
        lambda s: plating.longitudinal(s=s, **ice),
        lambda s: plating.transverse(s=s, **ice),
        lambda s: frames.longitudinal_modulus(s=s, span=2, m=13.3, **ice),
        lambda span: frames.transverse_modulus(s=0.4, span=span, m0=5, **ice),
    ):
        values = [formula(size).value for size in sizes]
        assert values == sorted(values) and values[0] > 0


@pytest.mark.parametrize(
    ("fixity", "bracket", "m"), [(1, 0.2, 13.3), (1, 3.0, 13.3), (1, 0, 12), (0, 0.2, 8)]
)
def test_the_boundary_factor(fixity, bracket, m):
    assert frames.boundary_factor(fixity=fixity, bracket=bracket, span=3).value == approx(m)


def test_the_modulus_of_a_symmetrical_girder():
    girder = [Layer(0, 400, 10), Layer(400, 420, 200)]
    modulus = (200 * 440**3 - 190 * 400**3) / 12 / 220 / 1000
    assert section.elastic_modulus(girder, breadth=200, shell=20).value == approx(modulus)
    weaker = section.elastic_modulus(girder, breadth=200, shell=20, yield_ratio=0.5, angle_deg=30)
    assert weaker.value == approx(modulus / 4)


@pytest.mark.parametrize(("carried", "k"), [(2, 0.53), (4, 0.53 + 0.26 / 3), (9, 0.79)])
def test_attached_plating_follows_table_1_6_3_4_of_the_registers_part_ii(carried, k):
    assert section.primary_breadth(span=10, spacing=2, carried=carried).value == approx(2000 * k)
