"""`run` looks at every bay, and adds the runs that the rule's patches leave wanting."""

import dataclasses
import math
from pathlib import Path
from types import SimpleNamespace

import pytest
import stand_in
from pytest import approx
from stand_in import write_case

import fepipe
from fepipe.assess.screening.bays import Screening
from fepipe.assess.screening.stress_index import stress_indices
from fepipe.layout.patch import Patch
from fepipe.planning.plans import make_plan
from fepipe.results.record import read_result

WEAKENED = Path(__file__).parents[2] / "scripts" / "data" / "weakened.toml"


def test_a_weakened_web_frame_away_from_the_middle_ranks_worst_of_its_kind():
    here = SimpleNamespace(run_task=lambda task: task.perform(1, None))
    panels = [
        bay for bay in Screening(make_plan(WEAKENED), here).bays(()) if bay.kind == "web_frame"
    ]
    assert max(panels, key=lambda bay: bay.index).member == "web frame at x = 4.8 m"


def test_the_index_of_a_clamped_beam_is_that_of_beam_theory(tmp_path):
    """The plating is thin and the frames run beside the web frame, so it carries its load alone."""
    text = stand_in.case_text(
        length=4.8, height=4.0, belt=[0.4, 3.6], web_frames=[2.4], stringers=(), frame="FB 60x6"
    ).replace("thickness_mm = 18", "thickness_mm = 5")
    (path := tmp_path / "beam.toml").write_text(text)
    patch = Patch("p", "web_frame", 2.4, 2, 0.05, 4, "web-frame-1")
    (index,) = stress_indices(make_plan(path).source, [patch], 1)

    line_load, span, depth, web, flange = 50.0, 4000.0, 600.0, 14.0, 200 * 20
    plate = 5 * 2 * 0.1 * span  # an effective breadth; the flange's stress hardly depends on it
    centroid = (web * depth**2 / 2 + flange * depth) / (plate + web * depth + flange)
    inertia = web * depth**3 / 3 + flange * depth**2 - (plate + web * depth + flange) * centroid**2
    bending = line_load * span**2 / 16 * (depth - centroid) / inertia / 355
    shear = line_load * span / 2 / (web * depth) / (355 / math.sqrt(3))
    buckling = 2 * math.pi**2 * 206_000 / (12 * 0.91) * (web / depth) ** 2
    crushing = line_load / web / 2 / math.sqrt(355 * buckling)
    # The last cuts stand inside the supports, and the plating takes a little of the load.
    assert index == approx(math.hypot(shear, bending, crushing), rel=0.1)


@pytest.fixture
def run(tmp_path, monkeypatch, executor):

    def run_side(**options):
        return fepipe.run(
            write_case(tmp_path, belt=[0, 6]), out=tmp_path / "out", jobs=1, **options
        )

    monkeypatch.setattr("fepipe.api.reporting.plot", lambda result, path: None)
    return run_side


def test_every_bay_is_listed_with_the_run_on_it_or_on_its_mirror_image(run, executor):
    """The side is 9.6 x 6 m, with web frames every 2.4 m and stringers every 2 m."""
    executor.stress_indices = lambda task: task.perform(1, None)
    result = run()
    patches = {patch.name: patch for patch in result.patches}
    panels = {(x, z + 1) for x in (2.4, 4.8, 7.2) for z in (0, 2, 4)}
    bays = {(x, z) for x in (1.2, 3.6, 6.0, 8.4) for z in (2, 4)}

    def middle(bay):
        along = round((bay.from_m + bay.to_m) / 2, 6)
        return (bay.x_m, along) if bay.kind == "web_frame" else (along, bay.z_m)

    def holds(kind, x, z, patch):
        reach = (1e-6, 1.0) if kind == "web_frame" else (1.2, 1e-6)
        return (
            patch.member == kind and abs(patch.x_m - x) < reach[0] and abs(patch.z_m - z) < reach[1]
        )

    assert sorted(map(middle, result.screening)) == sorted(panels | bays)
    index = {middle(bay): bay.index for bay in result.screening}
    for bay in result.screening:
        x, z = middle(bay)
        images = [(round(9.6 - x, 6), z), (x, 6 - z), (round(9.6 - x, 6), 6 - z)]
        on_it = {name for name, patch in patches.items() if holds(bay.kind, x, z, patch)}
        opposite = {n for n, p in patches.items() for at in images if holds(bay.kind, *at, p)}
        assert bay.status == ("run" if on_it else "mirrored" if opposite else "screened")
        assert bay.patch in (on_it or opposite or {None})
        assert [index[image] for image in images] == approx([bay.index] * 3, rel=1e-3)
    assert max(result.screening, key=lambda bay: bay.index).status != "screened"


def test_a_screening_that_fails_takes_nothing_from_a_complete_proof(run, executor):
    executor.stress_indices = lambda _: 1 / 0
    result = run()
    assert (result.verdict, result.deviations, result.screening) == ("pass", (), ())
    assert result.coverage and all(place.status != "open" for place in result.coverage)


def test_a_survey_that_fails_bars_a_pass_and_costs_no_earlier_result(run, executor, tmp_path):
    earlier = run()
    executor.survey = lambda _: 1 / 0
    result = run()
    assert result.verdict == "inconclusive" and "search failed" in result.deviations[0]
    (kept,) = (tmp_path / "out").glob("earlier-*")
    assert read_result(kept) == earlier


def test_one_patch_is_not_screened(run, executor):
    executor.stress_indices = lambda _: pytest.fail("screened")
    assert run(patches=["belt-top"]).screening == ()


def test_a_verdict_that_the_convergence_study_overturns_is_inconclusive(run, executor):
    def weaker_in_small_steps(job, progress):
        result, fields = stand_in.solve(job, progress)
        failed = dataclasses.replace(result, verdict="fail")
        return failed if job.settings.step_scale < 1 else result, fields

    executor.solve = weaker_in_small_steps
    result = run(convergence=True)
    assert result.verdict == "inconclusive" and "half the load step" in result.reason
