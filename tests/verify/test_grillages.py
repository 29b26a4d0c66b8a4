"""Whole runs: the reference grillages, and the command from case file to exit status."""

import json
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest
from first_load import build_model, contact_on
from stored_evidence import assert_stored

from fepipe.assess.capacity.deflections import gauges
from fepipe.fem.equilibrium import Equilibrium
from fepipe.layout.patch import Patch
from fepipe.verify.grillages import GRILLAGES, solve_own_patch

CASES = Path(__file__).parents[2] / "cases"


@cache
def solved(name):
    return solve_own_patch(GRILLAGES[name].case)


def with_analysis(name, **values):
    case = GRILLAGES[name].case
    return case.model_copy(update={"analysis": case.analysis.model_copy(update=values)})


@pytest.mark.parametrize(
    "name",
    [pytest.param(n, marks=pytest.mark.long) if n == "g1-uniform" else n for n in GRILLAGES],
)
def test_curve_and_capacity_meet_the_other_solver(name):
    rows = GRILLAGES[name].compare(solved(name))
    assert [row for row in rows if not row.met] == []
    assert_stored("grillages", rows, within=0.002)
    assert solved(name).solver.force_balance < 1e-4


def test_a_slender_web_reports_lost_stability():
    assert solved("s2").lost_stability
    assert "web of the web frame" in solved("s2").stability_note
    assert not solved("s1").lost_stability


@pytest.mark.long
def test_a_perfect_slender_web_does_not_climb_an_unstable_path():
    result = solve_own_patch(with_analysis("s2", imperfection="none"))
    assert result.lost_stability
    assert "web of the web frame" in result.stability_note
    # With its imperfection, CalculiX's web peaks at 1.833 MPa.
    assert 1.833 < result.capacity_mpa < 1.1 * 1.833


def test_halving_the_step_moves_the_capacity_by_less_than_half_a_percent(name="s1"):
    halved = solve_own_patch(with_analysis(name, step_scale=0.5))
    assert halved.solver.steps > 1.4 * solved(name).solver.steps
    assert halved.capacity_mpa == pytest.approx(solved(name).capacity_mpa, rel=0.005)


def test_stop_at_ends_the_curve_there_with_no_capacity():
    result = solved("g1-timing")
    assert result.curve.pressure_mpa[-1] == 3.4
    assert result.capacity_mpa is None
    assert result.required_mpa < result.capacity_lower_bound_mpa < 3.4


def test_a_path_that_does_not_converge_keeps_its_curve(monkeypatch):
    monkeypatch.setattr("fepipe.fem.path.LoadPath.first_yield", lambda _: 0.5)
    monkeypatch.setattr("fepipe.fem.approach.Approach.find", lambda *_: None)
    find = Equilibrium.find
    monkeypatch.setattr(
        Equilibrium, "find", lambda self, *a, **k: None if self.count.peak else find(self, *a, **k)
    )
    result = solve_own_patch(GRILLAGES["s1"].case)
    assert (result.verdict, result.capacity_mpa) == ("inconclusive", None)
    assert "no convergence" in result.stop_reason
    assert result.curve.pressure_mpa == pytest.approx((0, 0.5), rel=0.01)


def test_spans_run_between_supports_and_are_capped_at_ten_depths():
    case = GRILLAGES["g1-uniform"].case

    def spans(member, x, z):
        patch = Patch("p", member, x, z, 2.0, 0.7)
        model = build_model(case, patch)
        return [(gauge.name, gauge.span) for gauge in gauges(model, contact_on(model, patch))]

    own, *others = spans("web_frame", 4.8, 3.0)
    assert own == ("web frame at x = 4.8 m", 6000)
    # Every other span is followed too: two web frames, and four bays of each stringer.
    assert sorted(span for _, span in others) == [2400] * 8 + [6000] * 2
    own, *others = spans("stringer", 4.8, 2.0)
    assert own == ("stringer at z = 2 m", 2400)
    assert [name for name, _ in others if name.startswith(own[0])] == [
        "stringer at z = 2 m, from 0 to 2.4 m",
        "stringer at z = 2 m, from 7.2 to 9.6 m",
    ]


@pytest.mark.long
def test_an_undersized_grillage_fails_with_status_1(tmp_path):
    command = [sys.executable, "-m", "fepipe", "run", CASES / "undersized.toml", "--out", tmp_path]
    command += ["--patch", "web-frame-midspan"]
    assert subprocess.run(command, capture_output=True, check=False).returncode == 1
    result = json.loads((tmp_path / "result.json").read_text(encoding="utf-8"))
    assert result["verdict"] == "fail"
    assert all(patch["capacity_mpa"] for patch in result["patches"])
    for patch in result["patches"]:
        for suffix in ("csv", "png", "vtu"):
            assert (tmp_path / f"{patch['name']}.{suffix}").stat().st_size
