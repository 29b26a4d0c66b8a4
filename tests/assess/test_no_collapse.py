"""The criteria where the formulas decide, on curves whose readings follow from their shape."""

from dataclasses import replace

import pytest
from pytest import approx
from stand_in import patch_result

from fepipe.assess.capacity.criteria import Proof, RequiredPressure, TwoTangents, judged
from fepipe.assess.capacity.curve import Response
from fepipe.assess.capacity.frames import FramesHold
from fepipe.assess.capacity.history import DesignLoadState, FrameSag, History
from fepipe.assess.capacity.no_collapse import HeldPressure, NoCollapse
from fepipe.assess.error_bar import MeasuredError
from fepipe.readings import WORST_ERROR

# A span of 1000 mm that yields at 1 MPa, and then gains 0.05 MPa for each mm of plastic deflection.
HARDENING = [(1.0, 0), (1.1, 2), (1.25, 5), (1.5, 10), (1.55, 11)]
FALLING = [(1.0, 0), (1.1, 2), (1.0, 4)]


def history(points, *, collapsed=False, strain=0.0):
    response = Response("web frame", 1000.0, 1.0, collapsed=collapsed)
    for pressure, plastic_mm in points:
        response.add(pressure, pressure + plastic_mm)
    return History([response], mean_strains=[strain] * len(points), stop_reason="it stopped")


def judge(path, *criteria):
    return judged(path, replace(patch_result(), governing_mode=None), (TwoTangents(), *criteria))


def test_a_member_may_yield_below_the_load_if_it_holds_that_load():
    assert judge(history(HARDENING), RequiredPressure(1.2)).verdict == "fail"
    result = judge(history(HARDENING), NoCollapse(1.2))
    assert (result.verdict, result.marginal) == ("pass", False)
    assert (result.capacity_mpa, result.held_mpa) == approx((1.025, 1.5))  # at 0.5 and 10 mm
    assert result.allowable_mpa == approx(1.5 * (1 - WORST_ERROR))


@pytest.mark.parametrize(
    ("path", "required", "verdict"),
    [
        (history(HARDENING), 1.52, "fail"),  # reached only beyond 1 % of the span
        (history(HARDENING), 1.45, "inconclusive"),  # within the error
        (history(HARDENING, strain=0.2), 1.2, "inconclusive"),
        (history(FALLING, collapsed=True), 1.2, "fail"),
        (history(FALLING, collapsed=True), 1.02, "pass"),  # with no reserve
        (history(HARDENING[:2]), 1.2, "inconclusive"),  # the path broke off
    ],
)
def test_only_a_collapse_fails(path, required, verdict):
    assert judge(path, NoCollapse(required)).verdict == verdict


def test_a_measured_error_is_that_of_the_pressure_held():
    path, criterion = history(HARDENING), NoCollapse(1.45)
    again = judged(path, judge(path, criterion), (TwoTangents(), MeasuredError(1.5), criterion))
    assert (again.verdict, again.allowable_mpa) == ("pass", approx(0.99 * 1.5))


def test_a_proof_stops_once_the_pressure_is_held():
    path = history(HARDENING[:3])
    assert Proof(1.25, HeldPressure()).reason_to_stop(path)
    assert not Proof(1.25).reason_to_stop(path)


@pytest.mark.parametrize(("kept_mm", "verdict"), [(9.9, "pass"), (10.1, "fail")])
def test_a_frame_has_collapsed_at_one_percent_of_its_span(kept_mm, verdict):
    path, sag = history(HARDENING), FrameSag("frame", kept_mm, allowed_set=4.0)
    path.unloaded[1.2] = DesignLoadState(0, 0, 0, frame_sag=sag, frame_set=sag)
    assert judge(path, NoCollapse(1.2), FramesHold(1.2, 2.5)).verdict == verdict
