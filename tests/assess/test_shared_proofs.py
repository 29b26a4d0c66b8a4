"""Places that share a mesh are proved as their own paths would prove them, or not at all."""

import gc
from dataclasses import replace

import pytest
from stand_in import write_case

from fepipe.assess.capacity.limits import Limit
from fepipe.assess.coverage.shared_proofs import SharedProofs
from fepipe.fem.assembly import Assembly
from fepipe.fem.linear.multifrontal import Factor
from fepipe.planning.plans import make_plan

SMALL = {"length": 2.8, "height": 2.0, "belt": [0.3, 1.7], "web_frames": [1.4], "stringers": ()}


@pytest.fixture
def plan(tmp_path):
    return make_plan(write_case(tmp_path, **SMALL))


def together(*proofs):
    first = proofs[0]
    keys = {key: getattr(first, key) for key in ("label", "source", "patch", "settings")}
    return SharedProofs(**keys, proofs=proofs).perform(1, None)[0].results


def test_places_on_one_mesh_are_proved_as_on_their_own_paths(plan):
    patch = plan.positions.patches[0]
    places = [replace(patch, name=f"at-{z_m}", z_m=z_m) for z_m in (0.9, 1.1)]
    proofs = [plan.job_at(place, 1.5).as_proof() for place in places]
    for shared, proof in zip(together(*proofs), proofs, strict=True):
        alone = proof.perform(1, None)[0]
        assert shared.is_proved and alone.is_proved
        assert shared.allowable_mpa == pytest.approx(alone.allowable_mpa, rel=1e-3)
        assert shared.curve.deflection_mm[-1] == pytest.approx(
            alone.curve.deflection_mm[-1], rel=0.03
        )


def test_a_place_that_yields_is_left_to_a_path_of_its_own(plan):
    patch = plan.positions.patches[0]
    highest = max(plan.job_at(patch, None).perform(1, None)[0].curve.pressure_mpa)
    assert together(plan.job_at(patch, highest / 1.4).as_proof()) == ()


def test_a_limit_that_is_far_off_takes_nothing_from_a_proof(plan):
    job = plan.job_at(plan.positions.patches[0], 1.5)
    limited = replace(job, criteria=(*job.criteria, Limit("permanent_set_mm", 20.0, 1.5)))
    (plain,), (found,) = together(job.as_proof()), together(limited.as_proof())
    assert found.allowable_mpa == plain.allowable_mpa > 1.25 * 1.5


def test_a_set_near_its_limit_is_read_at_the_required_pressure_itself(plan):
    job = plan.job_at(plan.positions.patches[0], 1.8)
    (bound,), alone = together(job.as_proof()), job.as_proof().perform(1, None)[0]
    assert bound.permanent_set_mm > 1.5 * alone.permanent_set_mm  # from the proof's pressure
    limit = Limit("permanent_set_mm", 1.05 * bound.permanent_set_mm, 1.8)
    (found,) = together(replace(job, criteria=(*job.criteria, limit)).as_proof())
    assert found.permanent_set_mm == pytest.approx(alone.permanent_set_mm, abs=0.02)


@pytest.mark.parametrize("is_shared", [True, False])
def test_a_job_frees_its_factors_without_the_garbage_collector(plan, is_shared):
    """A worker seldom collects, and each factor of a real side takes hundreds of megabytes."""
    job = plan.job_at(plan.positions.patches[0], 1.5)
    gc.collect()
    gc.disable()
    try:
        before = sum(type(each) in (Assembly, Factor) for each in gc.get_objects())
        assert together(job.as_proof()) if is_shared else job.perform(1, None)[0].solver.steps
        assert sum(type(each) in (Assembly, Factor) for each in gc.get_objects()) == before
    finally:
        gc.enable()
