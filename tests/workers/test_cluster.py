"""A dask cluster on loopback, whose workers have folders of their own."""

import contextlib
import os
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest
import stand_in
from stand_in import write_case

import fepipe
from fepipe.workers import cluster
from fepipe.workers.events import ignore
from fepipe.workers.executor import open_executor

pytestmark = pytest.mark.long

SERVE = """\
import asyncio, sys
from distributed import Scheduler, Worker
async def serve(scheduler=None):
    local = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    node = Worker(scheduler, nthreads=1, **local) if scheduler else Scheduler(port=0, **local)
    async with node:
        print(node.address, flush=True)
        await node.finished()
asyncio.run(serve(*sys.argv[1:]))
"""


@pytest.fixture(scope="module", autouse=True)
def own_address_is_loopback():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("distributed.utils._get_ip", lambda *_, **__: "127.0.0.1")
        yield


@contextlib.contextmanager
def node(folder, *scheduler, **variables):
    folder.mkdir()
    tests = Path(stand_in.__file__).parent
    homes = [tests / "loopback_only", tests, Path(fepipe.__file__).parents[1]]
    own = {"PYTHONPATH": os.pathsep.join(map(str, homes)), "DASK_TEMPORARY_DIRECTORY": str(folder)}
    with subprocess.Popen(
        [sys.executable, "-c", SERVE, *scheduler],
        cwd=folder,
        env=os.environ | own | variables,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            yield process, process.stdout.readline().strip()
        finally:
            process.kill()


@pytest.fixture
def run(tmp_path):
    def run_named(address, *names, **options):
        case = write_case(tmp_path, own=names)
        with cluster.connect(address) as client, stand_in.RealWorkers(client=client).shared():
            return fepipe.run(case, out=tmp_path / "out", patches=names, report=False, **options)

    return run_named


def test_a_clusters_worker_keeps_its_process_between_tasks(tmp_path):
    found = []
    with (
        node(tmp_path / "scheduler") as (_, address),
        node(tmp_path / "worker", address),
        open_executor(scheduler=address) as executor,
    ):
        executor.run([*map(stand_in.WhoAmI, "ab")], ignore, lambda _, who: found.append(who[0]))
    assert found[0] == found[1] != os.getpid()


def test_a_killed_worker_costs_no_position(run, tmp_path):
    """The first worker stalls in its job and is killed there, so the second must do them all."""
    stalled = tmp_path / "stalled"
    with (
        node(tmp_path / "scheduler") as (_, address),
        node(tmp_path / "first", address, STAND_IN_STALLS=str(stalled)) as (first, _),
        node(tmp_path / "second", address),
    ):

        def kill_the_first(event):
            if event.kind == "finished" and first.poll() is None:
                stand_in.wait_for(stalled)
                first.kill()

        result = run(address, "a", "b", "weak", "raises", progress=kill_the_first)
        assert first.wait() != 0
    assert [patch.verdict for patch in result.patches] == ["pass", "pass", "fail", "inconclusive"]
    assert (tmp_path / "out" / "weak.vtu").exists()
    assert not list((tmp_path / "second").rglob("*.vtu"))


def test_a_cluster_with_a_worker_of_another_version_gets_no_task(run, tmp_path):
    other = tmp_path / "other" / "fepipe"
    shutil.copytree(Path(fepipe.__file__).parent, other, ignore=lambda *_: ["__pycache__"])
    (other / "added.py").touch()
    homes = os.pathsep.join(
        map(str, [Path(stand_in.__file__).parent / "loopback_only", other.parent])
    )
    with (
        node(tmp_path / "scheduler") as (_, address),
        node(tmp_path / "worker", address, PYTHONPATH=homes) as (_, worker),
        pytest.raises(fepipe.InputError, match=f"another version.*{worker}"),
    ):
        run(address, "a")


def test_a_worker_of_another_version_is_refused():
    from fepipe.workers.cluster import _attempt

    failure, _ = _attempt(b"", "another")
    assert "another version" in failure.summary


def test_an_absent_scheduler_is_bad_input(tmp_path, monkeypatch):
    monkeypatch.setattr("fepipe.workers.cluster._CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(fepipe.InputError, match="cannot connect"):
            fepipe.run(write_case(tmp_path), scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")


def test_a_missing_extra_is_named(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(fepipe.InputError, match=r"fepipe\[cluster\]"):
        run("", "a")
