"""The real solver on a small side: repeatable capacities, and runs that are cut short."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from first_load import solve_position

import fepipe
from fepipe.planning.plans import make_plan
from fepipe.results.governing import governing_position
from fepipe.results.record import read_result

pytestmark = pytest.mark.long

CASE = Path(__file__).parents[1] / "fixtures" / "small-side.toml"
BOTH = ("--patch", "belt-top", "--patch", "belt-bottom", "--jobs", "2")
needs_signals = pytest.mark.skipif(os.name == "nt", reason="Windows has no such signals")


def run_both(folder):
    return fepipe.run(CASE, out=folder, patches=["belt-top", "belt-bottom"], report=False)


@pytest.fixture(scope="module")
def earlier(tmp_path_factory):
    run_both(folder := tmp_path_factory.mktemp("earlier"))
    return folder


@pytest.fixture
def out(earlier, tmp_path):
    return shutil.copytree(earlier, tmp_path / "out")


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and ".fepipe" not in path.parts)
    kept = (path for path in files if not path.name.startswith("failed-"))
    return {path.relative_to(folder): path.read_bytes() for path in kept}


@contextlib.contextmanager
def rerun(out, *words, **options):
    command = [sys.executable, "-m", "fepipe", "run", CASE, "--out", out, "--no-report", *words]
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, start_new_session=True, **streams, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def workers_once_solving(process):
    assert any(line.endswith(" mm\n") for line in process.stderr)
    return psutil.Process(process.pid).children(recursive=True)


@pytest.mark.parametrize("threads", [1, 3, 4])
def test_a_rerun_gives_the_same_digits_on_any_number_of_threads(earlier, threads):
    plan = make_plan(CASE, ["belt-top"])
    (patch,), (first, _) = plan.positions.patches, read_result(earlier).patches
    again = solve_position(plan.case, patch, plan.required_mpa(patch), threads=threads)[0]
    assert (again.capacity_mpa, again.curve) == (first.capacity_mpa, first.curve)


@needs_signals
@pytest.mark.parametrize(
    ("send", "number", "status"), [("killpg", "SIGINT", 130), ("kill", "SIGKILL", -9)]
)
def test_a_stopped_run_leaves_the_earlier_results_and_no_process(
    earlier, out, send, number, status
):
    def hear_ctrl_c():  # a test run in the background inherits it as ignored
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with rerun(out, *BOTH, preexec_fn=hear_ctrl_c) as process:
        workers = workers_once_solving(process)
        getattr(os, send)(process.pid, getattr(signal, number))
        assert "Traceback" not in process.stderr.read() and process.wait() == status
    _, left = psutil.wait_procs(workers, timeout=3)
    assert len(workers) == 2 and all(each.status() == psutil.STATUS_ZOMBIE for each in left)
    assert contents(out) == contents(earlier)


@needs_signals
def test_a_crashed_worker_is_inconclusive_and_a_rerun_repeats_the_capacity(earlier, out):
    with rerun(out, *BOTH) as process:
        workers_once_solving(process)[0].send_signal(signal.SIGSEGV)
        process.stderr.read()
        assert process.wait() == 3
    assert sorted(patch.verdict for patch in read_result(out).patches) == ["inconclusive", "pass"]
    assert [contents(kept) for kept in out.glob("earlier-*")] == [contents(earlier)]
    again = run_both(out).patches
    assert [patch.verdict for patch in again] == ["pass", "pass"]
    first, _ = read_result(earlier).patches
    assert again[0].capacity_mpa == pytest.approx(first.capacity_mpa, rel=1e-3)


def test_a_full_disk_costs_no_earlier_result(earlier, out):
    resource = pytest.importorskip("resource")

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    with rerun(out, *BOTH, preexec_fn=limit_files) as process:
        said = process.stderr.read()
        assert process.wait() == 3
    assert "Make room" in said and "Traceback" not in said
    assert contents(out) == contents(earlier)


def test_the_search_finds_the_weakest_position_of_the_whole_grid(tmp_path):
    """The forward web frame is the lighter."""
    text = CASE.read_text().replace("x_m = [1.2]", "x_m = [1.0, 2.2]").replace("= 2.4", "= 3.2")
    text = text.replace("height_m = 1.6", "height_m = 2.4").replace("[0.4, 1.2]", "[0.1, 2.0]")
    text += '[[grillage.member]]\naction = "change"\nkind = "web_frame"\nat_m = 2.2\n'
    text += 'profile = "T 300x11 + 200x20"\n[mesh]\nsize_mm = 200\n'
    (case := tmp_path / "side.toml").write_text(text.replace("FB 200x20", "FB 120x20"))
    options = {"out": tmp_path / "out", "step_m": 0.4, "report": False}
    grid, found = fepipe.sweep(case, grid=True, **options), fepipe.sweep(case, **options)
    assert len(found.patches) < len(grid.patches) == grid.candidates
    assert found.weakest == grid.weakest
    (weakest,) = (patch for patch in grid.patches if patch.name == grid.weakest)
    assert weakest.governing_member == "web frame at x = 2.2 m"


def test_coverage_a_deck_and_the_measured_error_work_together(tmp_path):
    result = fepipe.run(CASE.parent / "sides" / "small-deck.toml", out=tmp_path, report=False)
    assert result.verdict == "pass" and "open" not in {place.status for place in result.coverage}
    assert {place.z_m for place in result.coverage} > {0.7}, "the patch leaves the deck's line"
    assert any(place.required_mpa < result.loads.required_mpa for place in result.coverage)
    worst = governing_position(result.patches)
    assert worst.member == "deck" and worst.capacity_error_method == "measured"
    assert any("2400 mm wide" in item.text for item in worst.audit)
    assert worst.allowable_mpa <= worst.capacity_mpa - worst.capacity_error_mpa + 1e-9
    assert 0 < result.margin_percent <= result.governing_margin_percent
    least = 1 + result.margin_percent / 100
    assert all(place.cleared_to_mpa >= least * place.required_mpa for place in result.coverage)
