"""Jobs on worker processes.

Workers are fresh interpreters. A fork is unsafe after threaded gmsh, numba or MKL work, and
multiprocessing's spawn runs the caller's script again and loses every job when one worker dies.
"""

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
from collections import deque
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import IO, Any, cast

from fepipe.assess.events import Event, Listener
from fepipe.assess.job import Ending, Failure, Job

_THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "NUMBA_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)
_POLL_SECONDS = 0.2  # on Windows, Ctrl-C does not interrupt an endless wait


def run_on_workers(
    jobs: Sequence[Job],
    threads: Sequence[int],
    listener: Listener,
    finish: Callable[[Job, Ending], None],
) -> None:
    """Run the jobs on one worker for each thread count. Callbacks come on the calling thread."""
    waiting = deque(jobs)
    running: dict[_Worker, Job] = {}
    messages: _Messages = queue.SimpleQueue()

    def start_next(worker: _Worker) -> None:
        job = running[worker] = waiting.popleft()
        worker.send(job)
        listener(Event("started", patch=job.label))

    with contextlib.ExitStack() as stack:

        def new_worker(count: int) -> _Worker:
            return stack.enter_context(contextlib.closing(_Worker(count, messages)))

        for count in threads[: len(jobs)]:
            start_next(new_worker(count))
        while running:
            try:
                worker, kind, content = messages.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                continue
            if worker not in running:
                continue
            job = running[worker]
            if kind == "step":
                listener(Event("step", "", job.label, *content))
                continue
            del running[worker]
            if kind == "gone":
                content = Failure(f"its process {worker.cause_of_death()}")
            if printed := worker.printed():
                listener(Event("detail", printed, job.label))
            if waiting:
                start_next(new_worker(worker.threads) if kind == "gone" else worker)
            else:
                worker.close()
            finish(job, content)


_Messages = queue.SimpleQueue[tuple["_Worker", str, Any]]


class _Worker:
    """One process, and the thread that passes its messages on."""

    def __init__(self, threads: int, messages: _Messages) -> None:
        self.threads = threads
        self._output = tempfile.TemporaryFile()  # noqa: SIM115  (closed in `close`)
        self._output_read = 0
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-u", "-m", "fepipe.assess.worker", str(threads)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._output,
            env=_environment(threads),
        )
        self._inbox = cast(IO[bytes], self._process.stdin)
        threading.Thread(target=self._relay, args=(messages,), daemon=True).start()

    def send(self, job: Job) -> None:
        with contextlib.suppress(OSError):  # a dead worker is reported by `_relay`
            pickle.dump(pickle.dumps(job), self._inbox)
            self._inbox.flush()

    def printed(self) -> str:
        """What the process has printed since the last call."""
        self._output.seek(self._output_read)
        text = self._output.read()
        self._output_read += len(text)
        return text.decode("utf-8", "replace").strip()

    def cause_of_death(self) -> str:
        try:
            status = self._process.wait(timeout=5)
        except subprocess.TimeoutExpired:
            self._process.kill()
            return "sent an answer that could not be read"
        if status >= 0:
            return f"ended with status {status}"
        if -status == getattr(signal, "SIGKILL", None):
            return "was killed, perhaps for lack of memory (try fewer --jobs)"
        return f"crashed ({signal.strsignal(-status)})"

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        with contextlib.suppress(OSError):
            self._inbox.close()
        self._output.close()

    def _relay(self, messages: _Messages) -> None:
        # A pipe cut in mid-message can raise nearly anything from pickle.
        with contextlib.suppress(Exception), cast(IO[bytes], self._process.stdout) as outbox:
            while True:
                kind, content = pickle.load(outbox)
                messages.put((self, kind, content))
        messages.put((self, "gone", None))


def _environment(threads: int) -> dict[str, str]:
    """Ours, with the thread limit, and with the import path that a script may have changed."""
    package_home = str(Path(__file__).parents[2])
    search_path = [*(str(Path(entry).absolute()) for entry in sys.path), package_home]
    return {
        **os.environ,
        **dict.fromkeys(_THREAD_VARIABLES, str(threads)),
        "PYTHONPATH": os.pathsep.join(search_path),
        "PYTHONIOENCODING": "utf-8",
    }
