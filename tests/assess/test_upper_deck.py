"""The warning that a pass needs a moment at the upper deck."""

from dataclasses import replace

import numpy as np
import pytest
from first_load import build_model, contact_on, position_job

from fepipe.assess.capacity.solve import solve
from fepipe.assess.capacity.upper_deck import upper_deck_gauge
from fepipe.case import parse_case
from fepipe.layout.patch import Patch

SIDE = """
format = 1
ship = {polar_class = "PC7", displacement_t = 10000, region = "Mi"}
material = {yield_mpa = 355}
mesh = {size_mm = 100, coarse_size_mm = 200}
limits = {reserve_factor = 1.0}
[grillage]
length_m = 3.2
height_m = 4.0
framing = "longitudinal"
ice_belt_m = [0.1, 3.9]
scantlings = "net"
plating = {thickness_mm = 14}
frames = {spacing_m = 0.4, profile = "FB 120x12"}
web_frames = {x_m = [1.6], profile = "T 250x16 + 100x12"}
"""
PATCH = Patch("p", "web_frame", 1.6, 2.0, 0.4, 0.6)


def side(top):
    ends = f'boundaries = {{aft = "bulkhead", fore = "bulkhead", bottom = "deck", top = "{top}"}}'
    return parse_case(SIDE + (ends if top else ""))


def solved(top, required_mpa, *, is_hinged=False):
    case = side(top)
    job, model = position_job(case, PATCH, required_mpa), build_model(case, PATCH)
    if is_hinged:
        fixed, (_, level, z) = model.structure.fixed.copy(), model.parametric.T
        fixed[(z == 4000) & (level > 0), 2] = fixed[z == 4000, 3] = False
        model = replace(model, structure=replace(model.structure, fixed=fixed))
    return solve(model, contact_on(model, PATCH), job.settings, job.criteria)[0]


@pytest.fixture(scope="module")
def hinged_mpa():
    return solved("deck", 0.5, is_hinged=True).allowable_mpa


def test_a_pass_that_a_hinge_at_the_upper_deck_would_lose_is_warned_of(hinged_mpa):
    result = solved("upper_deck", 1.03 * hinged_mpa)
    assert result.verdict == "pass"
    assert [each.id for each in result.warnings] == ["warning.upper_deck_moment"]


@pytest.mark.parametrize(("top", "share"), [("upper_deck", 0.85), ("deck", 1.03)])
def test_there_is_no_warning_if_the_pass_survives_or_the_side_carries_on(hinged_mpa, top, share):
    result = solved(top, share * hinged_mpa)
    assert (result.verdict, result.warnings) == ("pass", ())


def test_a_top_that_is_not_stated_may_be_the_upper_deck():
    """By virtual work, a moment M at the top bears M / a of a force at a distance a from it."""
    model = build_model(side(None), PATCH)
    contact = contact_on(model, PATCH)
    reactions = np.zeros_like(contact.forces)
    reactions[contact.member.foot[-1], 3] = -1e9
    lever = 2000 - 600 / 4  # the mean over the patch
    found = np.vdot(upper_deck_gauge(model.top_hinge, contact.forces), reactions)
    assert found == pytest.approx(1e9 / lever / (400 * 600), rel=0.01)
