"""A worker process, as its parent sees it. `worker` is what runs in it.

Workers are fresh interpreters. A fork is unsafe after threaded gmsh or numba work, and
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
from pathlib import Path
from typing import IO, Any, cast

from fepipe.messages import message
from fepipe.workers.task import Task
from fepipe.workers.worker import GREETING

_THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "NUMBA_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)
# Each iteration makes large arrays, which glibc would otherwise fetch from the system every time.
_KEEP_FREED_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**29)}

Messages = queue.SimpleQueue[tuple["WorkerProcess", str, Any]]


class WorkerProcess:
    """One process, and the thread that passes its messages on."""

    def __init__(self, threads: int, messages: Messages) -> None:
        self.most_threads = threads
        self.is_gone = False
        self._output = tempfile.TemporaryFile()  # noqa: SIM115  (closed in `close`)
        self._output_read = 0
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-u", "-m", "fepipe.workers.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._output,
            env=_environment(threads),
        )
        self._inbox = cast(IO[bytes], self._process.stdin)
        threading.Thread(target=self._relay, args=(messages,), daemon=True).start()

    def send(self, task: Task[Any], threads: int) -> None:
        with contextlib.suppress(OSError):  # a dead worker is reported by `_relay`
            pickle.dump(pickle.dumps((task, threads)), self._inbox)
            self._inbox.flush()

    def printed(self) -> str:
        """Return what the process has printed since the last call."""
        self._output.seek(self._output_read)
        text = self._output.read()
        self._output_read += len(text)
        return text.decode("utf-8", "replace").strip()

    def cause_of_death(self) -> str:
        try:
            status = self._process.wait(timeout=5)
        except subprocess.TimeoutExpired:
            self._process.kill()
            return message("failure.unreadable")
        if status >= 0:
            return message("failure.status", status=status)
        if -status == getattr(signal, "SIGKILL", None):
            return message("failure.killed")
        return message("failure.crashed", signal=signal.strsignal(-status))

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        with contextlib.suppress(OSError):
            self._inbox.close()
        self._output.close()

    def _relay(self, messages: Messages) -> None:
        # A pipe cut in mid-message can raise nearly anything from pickle.
        with contextlib.suppress(Exception), cast(IO[bytes], self._process.stdout) as outbox:
            # Before it, a start-up hook of the user's Python may have printed something.
            next(line for line in outbox if line.endswith(GREETING))
            while True:
                kind, content = pickle.load(outbox)
                messages.put((self, kind, content))
        self.is_gone = True
        messages.put((self, "gone", None))


def _environment(threads: int) -> dict[str, str]:
    """Return our environment with the thread limit, and the import path as it is now."""
    package_home = str(Path(__file__).parents[2])
    search_path = [*(str(Path(entry).absolute()) for entry in sys.path), package_home]
    return {
        **_KEEP_FREED_MEMORY,
        **os.environ,
        **dict.fromkeys(_THREAD_VARIABLES, str(threads)),
        "PYTHONPATH": os.pathsep.join(search_path),
        "PYTHONIOENCODING": "utf-8",
    }
