"""Which errors are measured, on what mesh, and the strain over its gauge length."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import stand_in
from stand_in import patch_result, write_case

import fepipe
from fepipe.assess.capacity.criteria import Proof, with_allowables
from fepipe.assess.capacity.strain import StrainGauge
from fepipe.assess.error_bar import (
    MeasuredError,
    hangs_on_its_bound,
    needs_a_further_mesh,
    with_other_models,
)
from fepipe.assess.position import PositionJob
from fepipe.fem.structure import Steel
from fepipe.planning.plans import make_plan
from fepipe.results.governing import governing_position
from fepipe.side_model.build import build_model
from fepipe.verify.plate_mesh import PlateMesh

SMALL = {"length": 2.8, "height": 2.0, "belt": [0.3, 1.7], "web_frames": [1.4], "stringers": ()}


def test_the_governing_position_is_measured_and_the_others_take_the_bound(tmp_path, executor):
    result = fepipe.run(write_case(tmp_path), out=tmp_path / "out", report=False)
    measured = [patch for patch in result.patches if patch.capacity_error_method == "measured"]
    assert measured == [governing_position(result.patches)]
    assert (tmp_path / "out" / f"{measured[0].name}.vtu").exists()


def test_a_failing_side_is_neither_surveyed_nor_measured(tmp_path, executor):
    surveys = []
    executor.survey = surveys.append
    result = fepipe.run(write_case(tmp_path, own=["weak"]), out=tmp_path / "out", report=False)
    assert result.verdict == "fail" and not surveys
    assert {patch.capacity_error_method for patch in result.patches} == {"bound"}


def test_a_small_measured_error_does_not_start_a_chain_of_measurements(tmp_path, executor):
    def solve(job, progress):
        error = 0.01 if job.measures_error else 0.1
        measured.extend([job.label] * bool(job.measures_error))
        result, fields = stand_in.solve(job, progress)
        if result.is_proved:
            return result, fields
        allowable = result.allowable_mpa - error
        return replace(result, capacity_error_mpa=error, allowable_mpa=allowable), fields

    measured, executor.solve = [], solve
    worst = governing_position(fepipe.run(write_case(tmp_path), out=tmp_path / "out").patches)
    assert len(measured) == 1
    assert (worst.capacity_error_method, worst.capacity_error_mpa) == ("measured", 0.1)


@pytest.mark.parametrize(
    ("required", "coarser", "expected"),
    [(2.7, 1, False), (2.85, 1, True), (3.1, 1, False), (2.0, 5, True)],
    ids=["wide", "narrow", "fail", "coarse mesh"],
)
def test_a_pass_is_measured_if_narrow_or_outside_the_study(tmp_path, required, coarser, expected):
    source = make_plan(write_case(tmp_path)).source.refined(coarser)
    result = patch_result(capacity=3.0, required=required, capacity_error_mpa=0.1)
    assert hangs_on_its_bound(result, source) == expected


def test_subdivision_halves_elements_that_the_rule_and_not_the_size_has_set(tmp_path):
    plan = make_plan(write_case(tmp_path, **SMALL))
    source, patch = plan.source, plan.positions.patches[0]
    source = replace(source, mesh=source.mesh.refined(10, 10))
    usual, halved = (build_model(each, [patch]) for each in (source, source.with_subdivision(2)))
    assert (np.bincount(halved.element_block) >= 3.5 * np.bincount(usual.element_block)).all()
    block = int(np.bincount(usual.element_block).argmax())
    local = build_model(source.with_subdivision(2, frozenset([block])), [patch])
    assert (local.element_block == block).sum() >= 4 * (usual.element_block == block).sum()
    assert len(local.element_block) < len(halved.element_block)
    assert all(item.ok for model in (halved, local) for item in model.audit)


@pytest.mark.parametrize("elements", [8, 16, 64])
def test_a_slip_in_one_row_reads_alike_on_any_mesh(elements):
    """A band of slip s across a circle of diameter d has a mean strain of 4 s / (pi d)."""
    sheet = PlateMesh.rectangle((400, 400), (elements, elements), 10, Steel(206000, 0.3))
    strain = np.zeros((elements, elements))
    strain[elements // 2] = 2.0 / (400 / elements)
    gauge = StrainGauge(sheet.structure(large=False), np.zeros(strain.size, int))
    assert gauge.largest(strain.ravel())[0] == pytest.approx(4 * 2.0 / (np.pi * 100), rel=0.06)


@pytest.mark.parametrize(
    ("finer", "finest", "error"),
    [
        (1.96, None, 3.75 * 0.04 + 0.02),
        (2.08, None, 0.1),
        (2.22, 2.25, 0.1),  # it rises, so the first mesh is on the safe side and keeps its bound
        (2.22, 2.1, 2.0 - (2.22 - 3.75 * 0.12) + 0.02),
    ],
)
def test_the_error_is_the_grid_convergence_index_of_the_two_finest_meshes(finer, finest, error):
    own = patch_result(capacity=2.0, capacity_error_mpa=0.1)
    assert MeasuredError(finer, finest).judge(None, own).capacity_error_mpa == pytest.approx(error)


@pytest.mark.parametrize("has_further_mesh", [True, False])
def test_a_much_stronger_finer_mesh_calls_for_a_further_one(monkeypatch, has_further_mesh):
    factors = []

    def stronger(job, source):
        if source.has_other_bows:
            return None
        factors.append(factor := source.mesh.subdivision.factor)
        is_made = has_further_mesh or len(factors) == 1
        return patch_result(capacity=50 + factor) if is_made else None

    monkeypatch.setattr(PositionJob, "_on_another", stronger)
    plan = make_plan(Path(__file__).parents[1] / "fixtures/faults/margin-above-a-position.toml")
    result, _ = plan.job(plan.positions.patches[0], measures_error=True).perform(1, None)
    assert factors == [1.5, 2.25] and result.capacity_error_mpa <= 0.0601 * result.capacity_mpa
    assert any("no further mesh" in text for text in result.warnings) != has_further_mesh


@pytest.mark.parametrize(
    ("finer", "is_needed", "expected"),
    [(2.02, True, False), (2.08, True, True), (2.08, False, False), (2.13, False, True)],
)
def test_a_small_gain_needs_a_further_mesh_only_for_a_narrow_pass(finer, is_needed, expected):
    assert needs_a_further_mesh(finer, 2.0, is_needed) == expected


@pytest.mark.parametrize(("strain", "is_cut_short"), [(2.0, True), (3.5, False)])
def test_other_models_stop_early_where_a_strain_allows_far_less(
    tmp_path, monkeypatch, strain, is_cut_short
):
    def allowing(capacity, by_strain, reserve):
        result = replace(patch_result(required=1.0, capacity_error_mpa=0.3), capacity_mpa=capacity)
        each = {"capacity": (capacity or 2.4) - 0.3, "strain": by_strain, "reserve": reserve}
        return with_allowables(result, each)

    proofs = []

    def another(job, source):
        proofs.extend(each.mpa for each in job.criteria if isinstance(each, Proof))
        found = allowing(None, 1.8, 2.2) if proofs else allowing(6.0, 1.8, 5.5)
        return replace(found, capacity_lower_bound_mpa=2.4)

    monkeypatch.setattr(PositionJob, "_on_another", another)
    plan = make_plan(write_case(tmp_path, **SMALL))
    job = plan.job_at(patch := plan.positions.patches[0], 1.0)
    first = replace(allowing(6.0, strain, 5.5), member_id=patch.member_id)
    work = np.ones(len(plan.source.model([patch]).element_part))
    result, _ = replace(job, solved=(first, work)).perform(1, None)
    assert bool(proofs) == is_cut_short and all(mpa > strain for mpa in proofs)
    assert result.allowable_mpa == 1.8 and result.allowables_mpa["reserve"] == 5.5
    assert (result.capacity_error_method == "measured") != is_cut_short and not result.warnings


@pytest.mark.parametrize("is_finer", [True, False], ids=["finer mesh", "other bow"])
def test_a_strain_on_a_model_that_reaches_no_capacity_takes_the_pass_away(is_finer):
    own = patch_result(capacity=3.0, required=2.0)
    own = with_allowables(own, {"capacity": 2.8, "strain": 3.0, "reserve": 2.9})
    other = replace(own, capacity_mpa=None, capacity_lower_bound_mpa=2.5)
    other = with_allowables(other, {"capacity": 2.3, "strain": 1.9, "reserve": 2.3})
    found = with_other_models(own, [], other) if is_finer else with_other_models(own, [other], None)
    assert own.verdict == "pass" and found.verdict == "inconclusive"
    assert (found.allowable_by, found.allowable_mpa) == ("strain", 1.9)
