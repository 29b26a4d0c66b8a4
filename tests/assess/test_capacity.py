"""The two-tangent construction and a patch's verdict, on curves drawn by hand."""

import numpy as np
import pytest
from stand_in import patch_result

from fepipe.assess.capacity.criteria import Proof, RequiredPressure, TwoTangents, judged
from fepipe.assess.capacity.curve import Response, governing
from fepipe.assess.capacity.history import DesignLoadState, FieldSteps, History
from fepipe.assess.capacity.limits import Limit, Overload
from fepipe.assess.error_bar import MeasuredError
from fepipe.readings import WORST_ERROR
from fepipe.results.position import FieldStep

POINTS = (0.005, 0.01)


def response(*points, name="web frame", collapsed=False):
    """Points are (pressure, plastic deflection in % of the span), with k0 = 0.5 MPa/mm."""
    made = Response(name, span=1000, compliance=2.0, collapsed=collapsed)
    for pressure, percent in points:
        made.add(pressure, 2.0 * pressure + 10 * percent)
    return made


def judge(own, required, others=(), strains=None, reserve=1.1, finer=None):
    history = History([own, *others], mean_strains=strains or [0.0] * len(own.pressure[1:]))
    reading, measured = TwoTangents(*POINTS), [MeasuredError(finer)] if finer else []
    criteria = [reading, *measured, RequiredPressure(required, reading, reserve)]
    return judged(history, patch_result(), criteria)


@pytest.mark.parametrize("points", [POINTS, (0.0025, 0.005), (0.002, 0.011)])
def test_the_straight_part_is_carried_back_to_the_elastic_line(points):
    assert response((2, 0), (3.2, 0.2), (4.2, 1.2)).capacity(*points) == pytest.approx(3)


def test_twice_elastic_slope_of_a_bilinear_curve():
    # Plastic deflection 10 (P - 3) mm equals the elastic 2 P mm.
    curve = response((3, 0), (4.2, 1.2))
    assert curve.twice_elastic_slope(curve) == pytest.approx(3.75)


@pytest.mark.parametrize(("compliance", "expected"), [(0.1, 3.75), (2.0, 3.75), (2.5, 4.0)])
def test_another_span_is_read_at_no_less_than_the_own_elastic_deflection(compliance, expected):
    # 10 (P - 3) mm equals the larger of the own member's 2 P mm and the span's.
    span = Response("stringer", span=1000, compliance=compliance)
    for pressure, plastic in ((3, 0), (4.2, 12)):
        span.add(pressure, compliance * pressure + plastic)
    result = judge(response((4, 0), (5, 0.1)), 2.0, [span])
    assert result.governing_member == "stringer"
    assert result.twice_elastic_slope_mpa == pytest.approx(expected)


@pytest.mark.parametrize(("early_mm", "is_marginal"), [(0.3, False), (2.2, True)])
def test_the_first_yield_of_a_span_that_is_barely_loaded_is_not_marginal(early_mm, is_marginal):
    span = Response("stringer", span=1000, compliance=0.1)
    for pressure, plastic in ((0.5, 0), (1, early_mm), (4, 2.4), (4.1, 12)):
        span.add(pressure, 0.1 * pressure + plastic)
    result = judge(response((4, 0), (5, 0.1)), 3.0, [span])
    assert (result.verdict, result.marginal) == ("pass", is_marginal)


def test_a_plateau_that_is_followed_by_stiffening_is_the_capacity():
    curve = response((2, 0), (3, 0.3), (2.9, 0.6), (3.1, 0.9), (3.3, 1.1))
    assert curve.capacity(*POINTS) == pytest.approx(3)
    assert [point.pressure_mpa for point in curve.tangent_points(*POINTS)] == pytest.approx([3, 3])


@pytest.mark.parametrize("seed", range(20))
def test_the_capacity_is_the_best_of_all_chords(seed):
    rng = np.random.default_rng(seed)
    shares, pressures = (
        np.linspace(0, 1.2, 9) + rng.uniform(0, 0.1, 9),
        2 + rng.normal(0.1, 0.2, 9).cumsum(),
    )
    fine = np.linspace(0, 1, 100_001)
    highest = np.maximum.accumulate(np.interp(fine, [0, *shares], [0, *pressures]))
    x = np.arange(5_000, 50_001)
    best = max(highest[5_000], (2 * highest[x] - highest[2 * x]).max())
    assert response(*zip(pressures, shares, strict=True)).capacity(*POINTS) == pytest.approx(
        best, abs=1e-3
    )


def test_an_early_end_passes_only_on_its_lower_bound():
    curve = response(
        (2, 0), (3, 0.1), (4, 0.9)
    )  # the straight part meets the elastic line at 2.875
    assert curve.capacity(*POINTS) is None
    assert judge(curve, 2.8).capacity_lower_bound_mpa == pytest.approx(2.875)
    assert judge(curve, 2.7).verdict == "pass"
    assert judge(curve, 2.7).allowable_mpa == pytest.approx(2.875 * (1 - WORST_ERROR))
    assert judge(curve, 2.87).verdict == judge(curve, 2.9).verdict == "inconclusive"


def test_a_collapse_needs_its_reserve():
    curve = response((2, 0), (2.2, 0.1), (2, 0.2), collapsed=True)
    assert [judge(curve, mpa).verdict for mpa in (1.99, 2.01, 2.21)] == [
        "pass",
        "inconclusive",
        "fail",
    ]
    assert judge(curve, 1.5).allowable_mpa == pytest.approx(2)
    assert judge(curve, 1.5).allowable_by == "reserve"
    assert judge(curve, 2.17, reserve=1.0, finer=2.2).verdict == "pass"


def test_a_proof_waits_for_every_member():
    own, other = response((2, 0), (3, 0)), response((2, 0.05), (3, 0.5), name="stringer")
    assert Proof(2.5).reason_to_stop(History([own]))
    assert not Proof(2.5).reason_to_stop(History([own, other]))


def test_a_stiffening_curve_is_not_read_below_its_nearly_elastic_part():
    curve = response((2, 0.05), (2.1, 0.5), (3, 1.0))
    assert curve.capacity(*POINTS) == pytest.approx(2)


def test_a_collapse_holds_the_peak():
    assert response((2, 0), (2.2, 0.1), (2, 0.2), collapsed=True).capacity(*POINTS) == 2.2
    late = response((2, 0), (3, 0.5), (3.3, 0.7), (3, 0.8), collapsed=True)
    assert late.capacity(*POINTS) == pytest.approx(2 * 3 - 3.3)


def test_an_early_end_is_bounded_by_the_other_members_too():
    other = response((2, 0.1), (3, 0.4), name="stringer")
    assert judge(response((2, 0), (3, 0)), 1.9, [other]).verdict == "inconclusive"


@pytest.mark.parametrize("finer", [2.96, 3.04])
def test_a_position_is_inconclusive_within_its_error(finer):
    curve = response((2, 0), (3.2, 0.2), (4.2, 1.2))  # P_ult is 3
    result = judge(curve, 2, finer=finer)
    assert result.capacity_error_mpa == pytest.approx(1.25 * 1.5 / 0.5 * 0.04 + 0.03)
    assert (result.allowable_mpa, result.allowable_by) == (pytest.approx(2.82), "capacity")
    verdicts = [judge(curve, mpa, finer=finer).verdict for mpa in (2.81, 2.83, 2.99, 3.01)]
    assert verdicts == ["pass", "inconclusive", "inconclusive", "fail"]


def test_the_strain_guard_sets_the_allowable_pressure_and_hides_no_fail():
    curve, strains = response((2, 0), (3.2, 0.2), (4.2, 1.2)), [0.0, 0.12, 0.2]
    result = judge(curve, 1, strains=strains)
    assert (result.allowable_mpa, result.allowable_by) == (pytest.approx(2.5), "strain")
    verdicts = [judge(curve, mpa, strains=strains).verdict for mpa in (2.49, 2.51, 3.01)]
    assert verdicts == ["pass", "inconclusive", "fail"]


def test_a_pass_that_an_earlier_reading_would_fail_is_marginal():
    curve = response((2, 0), (2.8, 0.25), (3.2, 0.5), (3.4, 1.0))  # 3.0, or 2.4 when read early
    assert (judge(curve, 2.7).verdict, judge(curve, 2.7).marginal) == ("pass", True)
    assert not judge(curve, 2.3).marginal


def test_another_member_governs_only_if_it_finishes_first_and_lower():
    own = response((2, 0), (3, 0), (3.5, 0.5), (4.1, 1.1))
    weaker = response((2, 0), (3, 1.0), (3.5, 1.5), (4, 2.0), name="stringer")
    later = response((2, 0), (3, 0.4), (3.5, 0.6), (4, 0.9), name="stringer")
    stronger = response((2, 0), (3.2, 0), (3.5, 4.0), (4, 8.0), name="stringer")
    assert governing(own, [later, weaker], *POINTS) is weaker
    assert governing(own, [later], *POINTS) is own
    assert governing(own, [stronger], *POINTS) is own


def test_another_members_capacity_does_not_prove_the_patchs_own():
    own = response((2, 0.05), (3, 0.3), (3.5, 0.9))  # its best chord so far gives 2.75
    other = response((2, 0), (3, 0), (3.5, 2.0), name="stringer")
    assert judge(own, 2.8, [other]).verdict == "inconclusive"
    assert judge(own, 3.2, [other]).verdict == "fail"


@pytest.mark.parametrize(
    ("key", "most", "verdict"),
    [
        ("permanent_set_mm", 6.0, "pass"),
        ("permanent_set_mm", 4.0, "fail"),
        ("plastic_strain_percent", 2.1, "pass"),
        ("plastic_strain_percent", 1.9, "fail"),
        ("out_of_plane_set_mm", 4.0, "inconclusive"),
    ],
)
def test_the_users_limits_take_a_pass_away_and_give_none(key, most, verdict):
    history = History(
        [response((2, 0))],
        [FieldStep(2.0, None, None, np.array([0.02]), None)],
        unloaded={2.0: DesignLoadState(0.01, 0.01, 0.02, permanent_set=5.0)},
    )
    assert Limit(key, most, 2.0).judge(history, patch_result()).verdict == verdict
    assert Limit(key, most, 2.0).judge(history, patch_result(capacity=1.0)).verdict == "fail"


def test_a_limit_lowers_the_allowable_pressure_to_where_it_is_reached():
    sets = {2.0: 1.0, 2.4: 3.0, 2.8: 7.0}
    history = History([], unloaded={at: DesignLoadState(0, 0, 0, mm) for at, mm in sets.items()})
    result = Limit("permanent_set_mm", 4.0, 2.0).judge(history, patch_result())
    assert (result.allowable_mpa, result.allowable_by) == (pytest.approx(2.5), "limit")


@pytest.mark.parametrize(
    ("highest", "first_peak", "verdict", "goes_on"),
    [
        (4.0, None, "pass", True),
        (3.05, None, "inconclusive", True),
        (3.05, 3.05, "inconclusive", False),
        (4.0, 2.9, "fail", False),
    ],
)
def test_an_overload_has_to_be_carried_with_no_peak(highest, first_peak, verdict, goes_on):
    history = History([response((3, 0), (highest, 1.1))], first_peak=first_peak)
    overload = Overload(1.5, 2.0, TwoTangents())
    assert overload.judge(history, patch_result()).verdict == verdict
    assert overload.needs_more(history) == goes_on


def test_stored_steps_come_back_whole():
    strains = np.array([[0, 0, 0], [0, 0, 0], [0, 0.02, 0.01], [0, 0.015, 0]], np.float32)
    moved, stress = np.ones((4, 3), np.float32), np.array([100, 355, 356], np.float32)
    given = [
        FieldStep(1.0, moved, stress, *strains[:2]),
        FieldStep(2.0, moved, stress, *strains[2:]),
    ]
    steps = FieldSteps()
    assert not steps
    for step in given:
        steps.append(step)
    np.testing.assert_equal([*steps, steps[-1]], [*given, given[-1]])
