"""A curved shell that carries the ice as an arch, until it snaps through."""

from dataclasses import replace
from itertools import islice
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from fepipe.assess.capacity.solve import prepared_model
from fepipe.assess.capacity.tracing import Tracer
from fepipe.assess.coverage.clearing import Coverage
from fepipe.assess.coverage.places import survey_grid
from fepipe.fem.settings import Settings
from fepipe.model.patch_load import contact_of
from fepipe.planning.plans import make_plan

DOME = Path(__file__).parents[1] / "fixtures" / "faults" / "snapping-dome.toml"


@pytest.fixture(scope="module")
def plan():
    return make_plan(DOME)


def patch_at(plan, x_m, z_m):
    return replace(plan.positions.patches[0], x_m=x_m, z_m=z_m)


def test_an_elastic_snap_of_the_frames_is_a_collapse(plan):
    job = plan.job_at(patch_at(plan, 0.37, 1.0), 1.1)
    result, _ = replace(job, measures_error=False).perform(1, None)
    assert result.capacity_mpa == max(result.curve.pressure_mpa) > 1.1
    assert result.mean_plastic_strain_at_required < 0.002
    assert result.verdict == "inconclusive"


def test_a_snap_is_a_collapse_if_a_frame_gives_way_before_the_pressure_recovers():
    plan = make_plan(DOME.with_name("snapping-plate.toml"))
    job = plan.job(patch_at(plan, 0.24, 0.8))
    result, _ = replace(job, measures_error=False).perform(1, None)
    assert result.capacity_mpa == max(result.curve.pressure_mpa) > result.required_mpa
    assert (result.verdict, result.allowable_by) == ("inconclusive", "reserve")


def test_one_step_is_not_trusted_near_a_snap(plan):
    model = plan.source.model([patch := patch_at(plan, 2.6, 1.0)])
    forces = contact_of(model, plan.layout, patch).forces
    with prepared_model(model, 1) as prepared:
        assert prepared.path(forces).leap(1.0, lambda *_: True) is None
        assert prepared.path(forces).leap(0.3, lambda *_: True).load_factor == 0.3


def test_the_whole_grid_is_searched_where_the_shell_may_snap(plan):
    coverage = Coverage(plan)
    coverage.survey(SimpleNamespace(run_task=lambda task: task.perform(1, None)))
    places = {(round(each.x_m, 3), round(each.z_m, 3)) for each in coverage.listed()}
    assert places >= {(round(p.x_m, 3), round(p.z_m, 3)) for p in survey_grid(plan.load_case)}


def test_rounding_does_not_move_inclined_supports(tmp_path):
    """Many short steps in a window could build rounding up into a move of millimetres."""
    (case := tmp_path / "fine.toml").write_text(DOME.read_text() + "[mesh]\nsize_mm = 40\n")
    plan = make_plan(case)
    model = plan.source.model([patch := patch_at(plan, 2.6, 1.0)])
    contact = contact_of(model, plan.layout, patch)
    with prepared_model(model, 1) as prepared:
        path = prepared.path(contact.forces, Settings(step_scale=0.05))
        guide = Tracer(model, contact, path, ())
        guide.reads = lambda *_: False
        *_, last = islice(path.follow(0.1, (), guide), 60)
        assert not path.stepper.approach.is_whole
    moved = last.displacement - model.structure.free_part(last.displacement)
    assert np.abs(moved).max() < 1e-8 * np.abs(last.displacement).max()
