"""A worker process: tasks in on standard input, steps and endings out on standard output."""

import contextlib
import faulthandler
import os
import pickle
import queue
import signal
import sys
import threading
from typing import BinaryIO

from fepipe.start_up import spare_the_collector
from fepipe.workers.task import attempt

GREETING = b"fepipe worker\n"


def serve() -> None:
    """Perform tasks until the parent closes the pipe or dies."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    faulthandler.enable()
    spare_the_collector()
    # Move the pipes off the standard streams, which native libraries print to.
    inbox, outbox = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    outbox.write(GREETING)

    def send(message: object) -> None:
        pickle.dump(message, outbox, pickle.HIGHEST_PROTOCOL)
        outbox.flush()

    def progress(pressure_mpa: float, deflection_mm: float) -> None:
        send(("step", (float(pressure_mpa), float(deflection_mm))))

    tasks: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(inbox, tasks), daemon=True).start()
    while True:
        task, threads = pickle.loads(tasks.get())
        send(("ending", attempt(task, threads, progress)))


def _listen(inbox: BinaryIO, tasks: "queue.SimpleQueue[bytes]") -> None:
    """Watch the pipe even during a task, so that no worker outlives a killed parent."""
    with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            tasks.put(pickle.load(inbox))
    os._exit(0)


if __name__ == "__main__":
    try:
        serve()
    except BaseException as error:
        # A normal shutdown would wait on the pipe that the listening thread holds.
        sys.excepthook(type(error), error, error.__traceback__)
        os._exit(1)
