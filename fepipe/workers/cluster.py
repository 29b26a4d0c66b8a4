"""Tasks on a dask.distributed cluster. They go out and results come back over its own links."""

import contextlib
import logging
import pickle
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from fepipe.errors import InputError
from fepipe.messages import message
from fepipe.workers.events import Event, Listener
from fepipe.workers.identity import code_hash
from fepipe.workers.pool import Pool
from fepipe.workers.task import AnyTask, Failure

_CONNECT_SECONDS = 10
_FETCH_SECONDS = 120
_POLL_SECONDS = 0.2
_IDLE_SECONDS = 60  # a dask worker outlives its clients, and should not hold memory for them

_idle_pools: dict[Pool, threading.Timer] = {}
_idle_lock = threading.Lock()


@contextlib.contextmanager
def connect(address: str) -> Iterator[Any]:
    """Provide a client of the scheduler at this address."""
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(
            '--scheduler needs dask.distributed. Install it with: pip install "fepipe[cluster]"'
        ) from error
    if not address.strip():  # dask would start a cluster of its own
        raise InputError("--scheduler is empty. Give an address such as tcp://host:8786.")
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"--scheduler {address}: cannot connect ({error}). Start one with `dask scheduler`, "
            "and give the address that it prints."
        ) from error
    with contextlib.closing(client):
        yield client


def run_on_cluster(
    client: Any,
    tasks: Sequence[AnyTask],
    listener: Listener,
    finish: Callable[[AnyTask, Any], None],
) -> None:
    """Run the tasks on the cluster, whose scheduler gives a dead worker's tasks to others."""
    _check_versions(client)
    waiting = {
        client.submit(_attempt, pickle.dumps(task), code_hash(), pure=False): task for task in tasks
    }
    had_workers = True
    while waiting:
        time.sleep(_POLL_SECONDS)
        has_workers = _has_workers(client)
        for future in [future for future in waiting if future.done()]:
            try:
                ending, printed = future.result(timeout=_FETCH_SECONDS)
            except TimeoutError:  # its worker died with the answer, so it is being solved again
                continue
            except Exception as error:
                ending, printed = Failure(message("failure.lost", error=repr(error))), []
            if isinstance(ending, Failure):  # a worker that joined later would fail every task
                _check_versions(client)
            task = waiting.pop(future)
            future.release()
            for text in printed:
                listener(Event("detail", text, task.label))
            finish(task, ending)
        if had_workers and not has_workers:
            listener(Event("note", "The cluster has no worker. Waiting for a `dask worker`."))
        had_workers = has_workers


def _check_versions(client: Any) -> None:
    answers = client.run(code_hash, on_error="return") if _has_workers(client) else {}
    others = [
        address
        for address, answer in answers.items()
        if answer != code_hash() and not isinstance(answer, OSError)  # that one has just died
    ]
    if others:
        raise InputError(
            f"--scheduler: these workers have another version of fepipe, or none: "
            f"{', '.join(sorted(others))}. Install this one there, or stop them. The same command "
            "then resumes."
        )


def _has_workers(client: Any) -> bool:
    with contextlib.suppress(OSError):
        if client.status == "running":
            return bool(client.nthreads())
    # Closed while it tries to reconnect, the client logs pages of tracebacks.
    for name in ("distributed.client", "distributed.utils"):
        logging.getLogger(name).disabled = True
    raise ConnectionError("the scheduler is gone. Give the same command again to resume.")


def _attempt(pickled_task: bytes, clients_code: str) -> tuple[Any, list[str]]:
    """Run a task on a worker, in its own process since threads would share gmsh's model."""
    if clients_code != code_hash():
        return Failure(message("failure.version")), []
    printed: list[Event] = []
    with _borrowed_pool() as pool:
        ending = pool.run_one(pickle.loads(pickled_task), 1, printed.append)
    return ending, [event.text for event in printed]


@contextlib.contextmanager
def _borrowed_pool() -> Iterator[Pool]:
    """Lend a pool that an earlier task has left, so that its process need not start again."""
    with _idle_lock:
        pool, timer = _idle_pools.popitem() if _idle_pools else (Pool(), None)
    if timer:
        timer.cancel()
    try:
        yield pool
    finally:
        with _idle_lock:
            _idle_pools[pool] = timer = threading.Timer(_IDLE_SECONDS, _close_if_idle, [pool])
            timer.daemon = True
            timer.start()


def _close_if_idle(pool: Pool) -> None:
    with _idle_lock:
        if _idle_pools.pop(pool, None):
            pool.close()
