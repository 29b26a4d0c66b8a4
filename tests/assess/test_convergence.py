"""The convergence study: what it repeats, and what it makes of the answers."""

import pytest
import stand_in

from fepipe.assess.convergence import study
from fepipe.assess.verdict import case_verdict
from fepipe.planning.plans import make_plan
from fepipe.side_model.build import build_model

PATCHES = [
    stand_in.patch_result(name, capacity, x_m=2.4, z_m=1.2)
    for name, capacity in (("strong", 3.0), ("weak", 2.1))
]


@pytest.fixture
def plan(tmp_path):
    small = {"length": 4.8, "height": 2.4, "belt": [0.4, 2.0], "web_frames": [2.4], "stringers": ()}
    more = "[analysis]\nbow_imperfection_scale = 2\n"
    return make_plan(stand_in.write_case(tmp_path, more=more, **small))


def answering(**changes):
    def solve_all(variants):
        usual = {"capacity": 2.1, "elements": 9}
        return [
            stand_in.patch_result("weak", **usual | changes.get(v.label.replace("-", "_"), {}))
            for v in variants
        ]

    return solve_all


def test_each_repeat_changes_one_thing_at_the_governing_position(plan):
    asked = {}

    def solve_all(variants):
        asked.update({variant.label: variant for variant in variants})
        return answering()(variants)

    found = study(plan, PATCHES, solve_all)
    assert (found.patch, found.verdict_survives) == ("weak", True)
    assert {variant.patch.name for variant in asked.values()} == {"weak"}
    assert asked["half-step"].settings.step_scale == 0.5
    for word, factor in (("half", 0.5), ("double", 2), ("reversed", -1)):
        assert asked[f"{word}-imperfection"].source.imperfection_scales == (2 * factor, factor)
    cases = plan.source, asked["finer-mesh"].source, asked["finest-mesh"].source
    own, finer, finest = (
        len(build_model(c, [asked["half-step"].patch]).element_part) for c in cases
    )
    assert own < finer < finest


def test_a_repeat_that_fails_overturns_the_verdict(plan):
    found = study(plan, PATCHES, answering(double_imperfection={"capacity": 1.89}))
    assert not found.verdict_survives
    assert "double imperfection" in found.reason
    assert case_verdict(PATCHES, ())[0] == "pass"
    assert case_verdict(PATCHES, (), convergence=found) == ("inconclusive", found.reason)
    moved = {repeat.id: repeat.capacity_change_percent for repeat in found.repeats}
    assert moved["double-imperfection"] == pytest.approx(-10)


def test_a_repeat_that_proves_nothing_does_not_confirm_a_pass(plan):
    broken = {"capacity_mpa": None, "verdict": "inconclusive"}
    assert not study(plan, PATCHES, answering(finest_mesh=broken)).verdict_survives


def test_a_mesh_that_came_out_no_finer_is_called_so(plan):
    found = study(plan, PATCHES, answering(finer_mesh={"elements": PATCHES[1].elements}))
    assert [repeat.id for repeat in found.repeats if repeat.warnings] == ["finer-mesh"]
