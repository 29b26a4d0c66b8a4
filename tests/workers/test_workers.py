"""Positions in worker processes: sharing the cores, and going wrong alone."""

import contextlib
import copy
import functools
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import psutil
import pytest
import stand_in
from first_load import position_job
from stand_in import RealWorkers, WhoAmI, write_case

import fepipe
from fepipe.assess.batch import memory
from fepipe.case import parse_case
from fepipe.fem.structure import Shells
from fepipe.layout.patch import Patch
from fepipe.workers import resources
from fepipe.workers.events import ignore
from fepipe.workers.executor import Executor, open_executor
from fepipe.workers.identity import task_key, task_keys

# It has no main guard, as a user's script may not.
SCRIPT = f"""\
import sys
sys.path.insert(0, {str(Path(stand_in.__file__).parent)!r})
import fepipe, stand_in
print("script ran", flush=True)
def show(event):
    print(event.kind, event.deflection_mm, flush=True)
with stand_in.RealWorkers(2).shared():
    result = fepipe.run("side.toml", patches=sys.argv[1:], report=False, progress=show)
print(*(patch.verdict for patch in result.patches))
"""


@pytest.fixture
def run(tmp_path):
    def run_named(*names, jobs=None, **options):
        case = write_case(tmp_path, own=names)
        with contextlib.closing(RealWorkers(jobs)) as executor, executor.shared():
            return fepipe.run(case, out=tmp_path / "out", patches=names, report=False, **options)

    return run_named


def identities(executor, *labels):
    """Each task's process, threads and most threads."""
    found = {}
    executor.run([*map(WhoAmI, labels)], ignore, lambda task, who: found.update({task.label: who}))
    return [found[label] for label in labels]


@contextlib.contextmanager
def script(folder, *names):
    write_case(folder, own=names)
    (folder / "script.py").write_text(SCRIPT, encoding="utf-8")
    command = [sys.executable, "script.py", *names]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


def threads_on(monkeypatch, cores, gigabytes, positions=4, jobs=None, more=""):
    monkeypatch.setattr(resources, "usable_cores", lambda: cores)
    monkeypatch.setattr(resources, "usable_memory_bytes", lambda: int(gigabytes * 1e9))
    small = {"length": 4.8, "height": 3.6, "belt": [0.6, 3.0], "web_frames": [2.4]}
    case = parse_case(stand_in.case_text(stringers=(), more=more, **small))
    job = position_job(case, Patch("a", "web_frame", 2.4, 1.8, 2.0, 0.5), 1.0)
    need = functools.partial(memory.job_bytes, [job], lambda task: task.perform(1, None))
    return Executor(jobs).threads_for(positions, need)


@pytest.mark.parametrize(
    ("positions", "jobs", "cores", "gigabytes", "threads"),
    [
        (4, None, 2, 16, [1, 1]),
        (4, None, 10, 16, [3, 3, 2, 2]),
        (1, None, 8, 16, [8]),
        (4, None, 8, 3.1, [4, 4]),
        (4, None, 8, 0.5, [8]),
        (4, 1, 8, 16, [8]),
        (2, 9, 8, 16, [4, 4]),
        (4, 3, 2, 16, [1, 1, 1]),
    ],
)
def test_cores_are_shared_out(positions, jobs, cores, gigabytes, threads, monkeypatch):
    assert threads_on(monkeypatch, cores, gigabytes, positions, jobs) == threads


def test_a_larger_model_gets_fewer_jobs(monkeypatch):
    counted = SimpleNamespace(element_part=range(40_000))
    monkeypatch.setattr("fepipe.side_model.source.build_model", lambda source, patch: counted)
    fine = "[mesh]\nsize_mm = 20\n"
    assert len(threads_on(monkeypatch, 8, 8)) == 4
    assert len(threads_on(monkeypatch, 8, 8, more=fine)) == 2


def test_omp_num_threads_only_lowers_the_cores(monkeypatch):
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    cores = resources.usable_cores()
    for value, expected in [("1", 1), ("1,4", 1), ("9999", cores), ("0", cores), ("x", cores)]:
        monkeypatch.setenv("OMP_NUM_THREADS", value)
        assert resources.usable_cores() == expected


@pytest.mark.parametrize(
    ("line", "folder", "limit_file", "use_key"),
    [
        ("0::/queue/job", "queue", "memory.max", "anon"),
        ("0::/", ".", "memory.max", "anon"),
        ("4:memory:/queue/job", "memory/queue/job", "memory.limit_in_bytes", "total_rss"),
    ],
)
def test_a_containers_limit_less_its_use_is_the_free_memory(
    line, folder, limit_file, use_key, tmp_path, monkeypatch
):
    (tmp_path / folder).mkdir(parents=True, exist_ok=True)
    (tmp_path / folder / limit_file).write_text("5000\n")
    (tmp_path / folder / "memory.stat").write_text(f"file 3000\n{use_key} 1000\n")
    (tmp_path / "own").write_text(f"1:cpu:/other\n{line}\n")
    monkeypatch.setattr(resources, "_CONTROL_GROUPS", tmp_path)
    monkeypatch.setattr(resources, "_OWN_GROUP", tmp_path / "own")
    assert resources.usable_memory_bytes() == 4000


def test_the_cpu_quota_of_a_group_above_ours_lowers_the_cores(tmp_path, monkeypatch):
    (tmp_path / "queue" / "job").mkdir(parents=True)
    (tmp_path / "queue" / "job" / "cpu.max").write_text("max 100000\n")
    (tmp_path / "queue" / "cpu.max").write_text("300000 100000\n")
    (tmp_path / "own").write_text("0::/queue/job\n")
    monkeypatch.setattr(resources, "_CONTROL_GROUPS", tmp_path)
    monkeypatch.setattr(resources, "_OWN_GROUP", tmp_path / "own")
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: range(8), raising=False)
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    assert resources.usable_cores() == 3


def test_a_single_job_that_dies_stops_no_other(run, monkeypatch, tmp_path):
    """Nor does a Python that prints as it starts disturb its workers."""
    (tmp_path / "sitecustomize.py").write_text("print('Welcome', end='')")
    monkeypatch.syspath_prepend(tmp_path)
    dies, hungry, first, second = run("dies", "hungry", "a", "b", jobs=1).patches
    assert "status 9" in dies.reason and "out of memory" in hungry.reason
    assert first.verdict == second.verdict == "pass"


def test_workers_get_their_share_of_threads_and_all_serve_the_next_round(monkeypatch):
    monkeypatch.setattr(resources, "usable_cores", lambda: 3)
    with open_executor(jobs=2) as executor:
        first, second = identities(executor, "a", "b")
        assert identities(executor, "c", "d") == [first, second]
    assert len({first[0], second[0], os.getpid()}) == 3
    assert (first[1:], second[1:]) == ((2, 2), (1, 1))
    assert not psutil.pid_exists(first[0]) and not psutil.pid_exists(second[0])


def test_a_dead_worker_is_replaced_and_its_successor_is_kept():
    with open_executor(jobs=1) as executor:
        first, dead, second, third = identities(executor, "a", "dies", "b", "c")
    assert "status 9" in dead.summary and first != second == third


def test_a_shared_executor_outlives_those_that_borrow_it():
    with open_executor(jobs=1) as shared, shared.shared():
        found = []
        for _ in range(2):
            with open_executor() as executor:
                found += identities(executor, "a")
    assert found[0] == found[1]


def test_a_key_is_of_every_value_of_an_array_and_of_nothing_else():
    first = Shells(np.zeros((5000, 4), int), np.ones(5000), np.zeros(5000, int))
    second = copy.deepcopy(first)
    assert task_key(first) == task_key(second)
    second.thickness[2500] += 1e-12  # where a repr leaves it out
    assert task_key(first) != task_key(second)
    assert task_key(((1,), 2)) != task_key((1, (2,)))


def test_a_key_does_not_depend_on_what_its_task_shares_with_others():
    shared = Shells(np.zeros((1, 4), int), np.ones(1), np.zeros(1, int))
    tasks = [(shared, shared), (shared, copy.deepcopy(shared)), (shared, 1)]
    first, second, third = task_keys(tasks)
    assert first == second == task_key(tasks[1]) != third


def test_positions_that_raise_or_die_keep_their_curves_and_stop_no_other(run, tmp_path):
    result = run("dies", "raises", "a", "weak", jobs=2)
    dies, raises, *_ = result.patches
    assert [p.verdict for p in result.patches] == ["inconclusive", "inconclusive", "pass", "fail"]
    assert "status 9" in dies.reason and "no pivot" in raises.reason
    for patch in (dies, raises):
        assert patch.curve.deflection_mm == (0.0, 5.0, 10.0)
        assert patch.capacity_mpa is None and patch.capacity_lower_bound_mpa == 0
    log = (tmp_path / "out" / "run.log").read_text("utf-8")
    assert "last words" in log and "Traceback" in log


def test_a_refusal_of_every_position_is_bad_input(run):
    with pytest.raises(fepipe.InputError, match=r"side\.toml: mesh\.size_mm"):
        run("refuses")
    assert [p.verdict for p in run("refuses", "a", jobs=1).patches] == ["inconclusive", "pass"]


def test_an_interrupt_leaves_no_process(run):
    before = set(psutil.Process().children())

    def interrupt(event):
        if event.kind == "step":
            assert len(set(psutil.Process().children()) - before) == 2
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run("hangs", "hangs too", "a", jobs=2, progress=interrupt)
    assert set(psutil.Process().children()) <= before


def test_a_script_without_a_main_guard_runs_once(tmp_path):
    with script(tmp_path, "a", "b") as process:
        lines = process.stdout.read().splitlines()
    assert lines.count("script ran") == 1 and lines[-1] == "pass pass"


def test_workers_end_when_the_parent_is_killed(tmp_path):
    with script(tmp_path, "hangs", "hangs too") as process:
        for _ in range(2):
            assert "step 10.0\n" in process.stdout
        workers = psutil.Process(process.pid).children(recursive=True)
    _, left = psutil.wait_procs(workers, timeout=5)
    assert len(workers) >= 2
    assert all(worker.status() == psutil.STATUS_ZOMBIE for worker in left)
    assert not (tmp_path / "side-results" / "result.json").exists()


def test_a_number_has_one_key_whatever_its_type():
    """A job may hold a result, which has other types once it has been stored and read back."""
    assert task_key((3, np.float64(0.5), np.int64(4))) == task_key((3.0, 0.5, 4))
    assert task_key((3,)) != task_key((3.5,))
