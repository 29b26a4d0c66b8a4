"""Cases worked apart from this code, to 0.1 %, and the impact against its equation of motion."""

from math import inf, log, pi, radians, sin, sqrt, tan

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

from fepipe.passport import resistance as r
from fepipe.passport.compression import check_compression
from fepipe.passport.impact import Impact, buckling_force
from fepipe.passport.result import SectionStrength, Strength
from fepipe.passport.schema import Scantlings
from fepipe.passport.seas import SEA_NAMES, SEAS
from fepipe.passport.strength.closed_forms import frame_capacities, strengths

TANKER = r.Form(245, 34, 120, 45, 25, 0, 0.75, 35)
CARGO = r.Form(140, 22, 50, 35, 30, 0, 0.70, 25)
ICEBREAKER = r.Form(136, 28, 0, 45, 24, 18, 0.70, 25)
ROUND, WEDGE = {"radius": 25}, {"half_angle": 45}


def close(expected):
    return pytest.approx(expected, rel=1e-3)


def ice_buckling(thickness):
    return buckling_force(thickness, 3e6, 0.34, 1.025)


@pytest.mark.parametrize(
    ("form", "drive", "top", "expected"),
    [
        (TANKER, (2, 5.6, 2e4), 16, (1.481, 2277, 0.8756, 8.005, 2718, 539.1, 617.6, 3072, 1959)),
        (CARGO, (1, 5, 8000), 15, (1.644, 912.3, 0.565, 3.496, 1953, 295.2, 335.8, 1280, 1407)),
        (ICEBREAKER, (3, 5.3, 49e3), 21, (1.104, 4559, 2.124, 16.53, 1670, 313.7, 358.9, 0, 1203)),
    ],
)
def test_resistance_and_speed(form, drive, top, expected):
    pull = r.bollard_pull(*drive)
    limit = r.limiting_thickness(form, pull)
    assert (
        *(form.theta, pull, limit, r.level_ice_speed(0.5, limit, top), r.level_ice(form, 1)),
        *(r.small_floes(form, h, 20, 9, 900, 5) for h in (1, r.hummocked(1, 2))),
        *(r.compression_drag(form, 1), r.large_floes(form, 1, 100, 5)),
    ) == close(expected)
    assert r.level_ice_speed(1.001 * limit, limit, top) is None


@pytest.mark.parametrize(
    ("form", "mass", "astern", "expected"),
    [
        (TANKER, 93000, 1400, (234.0, 7.173, 363.2, 266.1, 842.2)),
        (CARGO, 18000, 500, (213.5, 5.902, 120.1, 142.4, 473.6)),
        (ICEBREAKER, 23000, 2700, (217.8, 6.170, 42.80, 87.33, 396.6)),
    ],
)
def test_stopping(form, mass, astern, expected):
    stop = r.stop(lambda v: r.small_floes(form, 1, 20, 9, 900, v), 1.1 * mass, 8, 60, astern)
    safe = stop.coasting_m + stop.braking_m + form.length
    found = stop.coasting_m, stop.speed_after_coasting_knots, stop.braking_m, stop.time_s, safe
    assert found == close(expected)


def test_a_ship_that_the_ice_stops_first_does_not_run_backwards():
    stop, speed = r.stop(lambda _: 500, 1000, 4, 60, 100), 4 * r.KNOT
    assert (stop.coasting_m, stop.time_s) == close((speed**2, 2 * speed))
    assert stop.braking_m == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(
    ("name", "height_law", "load_law"),
    [
        ("Baltic", (4.650, 0.379), (3.83, 0.57)),
        ("Barents", (3.066, 0.492), (3.37, 1.26)),
        ("Kara", (2.510, 0.830), (2.32, 3.13)),
        ("Laptev", (2.497, 1.388), (2.47, 5.82)),
        ("East Siberian", (2.490, 1.190), (2.29, 4.81)),
        ("Chukchi", (2.380, 1.220), (2.20, 4.33)),
        ("Caspian", (4.223, 0.552), (4.36, 0.73)),
    ],
)
def test_the_seas_follow_the_sources_own_weibull_laws(name, height_law, load_law):
    sea = SEAS[SEA_NAMES.index(name)]
    height, load = (scale * log(20) ** (1 / shape) for shape, scale in (height_law, load_law))
    assert sea.height_m == close(height)
    # The line load's scale is printed to two decimals.
    assert sea.line_load_mn_per_m == pytest.approx(load, rel=0.005 / load_law[1])


def test_compression_of_plating_good_for_3_5_mpa_and_frames_good_for_2_mn_per_m():
    known = {"source": "closed form", "first_yield_mpa": None}
    points = [
        Strength(member=member, height_m=sea.height_m, ultimate_mpa=pressure, **known)
        for sea in SEAS
        for member, pressure in (("plating", 3.5), ("frames", 2 / sea.height_m))
    ]
    check = check_compression(SectionStrength("side", tuple(points), ()), (), SEA_NAMES)
    verdicts = [sea.verdict for sea in check.seas]
    assert verdicts == ["pass", "pass", "fail", "fail", "fail", "fail", "pass"]


@pytest.mark.parametrize(
    ("edge", "m", "expected"),
    [(WEDGE, 1, (0.04439, 0.7201, 9.247, 98.68)), (ROUND, 3, (0.01001, 0.5072, 20.00, 662.2))],
)
def test_the_integral(edge, m, expected):
    impact = Impact(1, 1, 1, **edge)
    assert [impact.integral(xi) for xi in (0.1, 1, 10, 100)] == close(expected)
    for xi in np.geomspace(1e-9, 1e13, 23):
        by_parts = quad(lambda u: np.exp(u * (1 + m / 4)) / (1 + np.exp(u)) ** 0.25, -60, log(xi))
        assert impact.integral(xi) == pytest.approx(by_parts[0], rel=1e-6, abs=1e-8)


@pytest.mark.parametrize(
    ("impact", "speed", "expected"),
    [
        (Impact(10000, 500, 1, **ROUND), 1, (8.190e-4, 20.74, 118.5, 150.1, 1202, 8560)),
        (Impact(10000, 500, 1, **WEDGE), 1, (0.04095, 5.492, 19.86, 25.40, 1138, 3328)),
        (Impact(2000, 700, 1.5, half_angle=60), 0.3, (6.017, 0.1789, 0.2441, 0.293, 927, 746.6)),
    ],
)
def test_impact_at_a_given_speed(impact, speed, expected):
    blow = impact.blow(speed)
    places = blow.xi_at_peak_pressure, blow.xi_at_peak_force, blow.xi_at_end
    assert (blow.z, *places, blow.peak_pressure, blow.peak_force) == close(expected)


def test_thin_ice_buckles_after_the_peak_of_the_pressure():
    assert [ice_buckling(h) for h in (0.1, 0.2, 0.5)] == close((519.3, 2470, 19410))
    impact = Impact(40000, 500, 0.2, 25, buckling_force=ice_buckling(0.2))
    blow = impact.blow(1.5)
    assert blow.ice_buckles
    assert (blow.xi_at_end, impact.pressure(1.5, blow.xi_at_end)) == close((18430, 595.4))
    assert (blow.xi_at_peak_pressure, blow.peak_pressure, blow.peak_force) == close(
        (899, 606.2, 2470)
    )


def thin_ice_strength(xi):
    return 400 + 2000 / (0.1 * sqrt(xi))


LIMITS = [
    (Impact(10000, 500, 1, **ROUND), lambda xi: 1200, (20.64, 0.9933, 5.646)),
    (Impact(10000, 500, 1, **WEDGE), lambda xi: 1200, (6.525, 1.187, 6.745)),
    (Impact(2000, 700, 1.5, **ROUND), lambda xi: 1500, (1.782, 0.3736, 2.123)),
    (Impact(10000, 500, 1, **ROUND), lambda xi: 900 + 900 / sqrt(xi), (37.50, 0.6508, 3.699)),
    (Impact(40000, 700, 0.1, 25, None, ice_buckling(0.1)), thin_ice_strength, (14390, 0.9171)),
]


@pytest.mark.parametrize(("impact", "allowed", "expected"), LIMITS)
def test_permissible_speed(impact, allowed, expected):
    limit = impact.speed_limit(allowed)
    found = limit.xi, limit.speed, limit.speed / sin(radians(20)) / r.KNOT
    assert found[: len(expected)] == close(expected)
    assert limit.ice_buckles == (impact.buckling_force < inf)


def test_without_buckling_thin_ice_allows_less():
    assert Impact(40000, 700, 0.1, 25).speed_limit(thin_ice_strength).speed == close(0.5632)


def worst_usage(impact, allowed, speed):
    """Integrate M dw/dt = -P in time, with the pressure law (1) and none of the closed forms."""
    mean = quad(lambda x: (1 - x * x) ** 0.25, 0, 1)[0] ** 2
    b = impact.thickness / 2

    def load(depth, w):
        depth, w = max(depth, 1e-30), max(w, 0)
        slope = tan((impact.half_angle or 0) * pi / 180)
        a = sqrt(2 * impact.radius * depth) if impact.radius else depth * slope
        peak = impact.crushing**1.2 * (w * a * a * b * b / (a * a + b * b)) ** 0.25
        return peak, 4 * a * b * mean * peak, (a / b) ** 2

    def over(_, state):
        return min(state[1] - 1e-6, 1 - load(*state)[1] / impact.buckling_force)

    over.terminal = True
    path = solve_ivp(
        lambda _, state: (state[1], -load(*state)[1] / impact.mass),
        (0, 1e4),
        (0, speed),
        events=over,
        dense_output=True,
        rtol=1e-9,
        atol=1e-12,
    )
    loads = (load(*state) for state in path.sol(np.linspace(0, path.t[-1], 2000)).T)
    return max(peak / allowed(xi) for peak, _, xi in loads)


@pytest.mark.parametrize(("impact", "allowed"), [case[:2] for case in LIMITS])
def test_permissible_speed_agrees_with_direct_integration(impact, allowed):
    direct = brentq(lambda speed: worst_usage(impact, allowed, speed) - 1, 0.1, 3, xtol=1e-7)
    assert impact.speed_limit(allowed).speed == pytest.approx(direct, rel=1e-5)


def scantlings(framing, span, modulus, area, km, **more):
    sizes = {"span_m": span, "elastic_modulus_cm3": modulus, "web_area_cm2": area}
    factors = {"moment_coefficient": km, "shear_coefficient": [0.5]}
    return Scantlings(framing=framing, spacing_m=0.4, yield_mpa=315, **sizes, **factors, **more)


def test_capacities_of_frames():
    frame = scantlings("transverse", 2.5, 600, 30, [0.15])
    assert frame_capacities(frame, 1) == close((1.260, 2.693))
    assert strengths(frame, [1])[0].ultimate_mpa == close(1.8 * 1.260)
    longitudinal = scantlings("longitudinal", 2.4, 900, 40, [0.08])
    assert frame_capacities(longitudinal, 0.5) == close((1.230, 1.197))
    (point,) = strengths(longitudinal, [0.5])
    assert (point.first_yield_mpa, point.ultimate_mpa) == close((1.197, 1.197))


def test_coefficients_by_height_and_the_plating():
    more = {"heights_m": [0.5, 1.5], "plating_thickness_mm": 20}
    frames, plating = strengths(scantlings("transverse", 2.5, 600, 30, [0.2, 0.1], **more), [1])
    assert frames.first_yield_mpa == close(1.260)
    # A clamped strip yields at p s^2/12 = sy t^2/6, and has three hinges at p s^2/16 = sy t^2/4.
    assert plating.first_yield_mpa == close(12 * 315 * 20**2 / 6 / 400**2)
    assert plating.ultimate_mpa == close(16 * 315 * 20**2 / 4 / 400**2 * (1 + 0.4 / 2) ** 2)
