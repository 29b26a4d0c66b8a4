"""Places that share a mesh are proved as their own paths would prove them, or not at all."""

from dataclasses import replace

import pytest
from stand_in import write_case

from fepipe.assess.coverage.shared_proofs import SharedProofs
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
