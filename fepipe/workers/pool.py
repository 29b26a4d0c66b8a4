"""Tasks on worker processes, so that a crash or a lack of memory costs one task and no more."""

import queue
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from fepipe.workers.events import Event, Listener
from fepipe.workers.process import Messages, WorkerProcess
from fepipe.workers.task import Failure, Outcome, Task

_POLL_SECONDS = 0.2  # on Windows, Ctrl-C does not interrupt an endless wait

AnyTask = TypeVar("AnyTask", bound=Task[Any])


class Pool:
    """Close it after use. Between rounds it keeps one worker, which has the solver loaded."""

    def __init__(self) -> None:
        self._messages: Messages = queue.SimpleQueue()
        self._spare: WorkerProcess | None = None

    def run(
        self,
        tasks: Sequence[AnyTask],
        threads: Sequence[int],
        listener: Listener,
        finish: Callable[[AnyTask, Any], None],
    ) -> None:
        """On one worker for each thread count. Callbacks come on the calling thread.

        `finish` gets each task's outcome, or its `Failure`, once the next task is under way.
        """
        waiting = deque(tasks)
        running: dict[WorkerProcess, tuple[AnyTask, int]] = {}

        def start_next(count: int) -> Event:
            task, worker = waiting.popleft(), self._take(count)
            running[worker] = task, count
            worker.send(task, count)
            return Event("started", patch=task.label)

        try:
            for event in [start_next(count) for count in threads[: len(tasks)]]:
                listener(event)
            while running:
                try:
                    worker, kind, content = self._messages.get(timeout=_POLL_SECONDS)
                except queue.Empty:
                    continue
                if worker not in running:
                    continue
                task, count = running[worker]
                if kind == "step":
                    listener(Event("step", "", task.label, *content))
                    continue
                if kind == "gone":
                    content = Failure(f"its process {worker.cause_of_death()}")
                if printed := worker.printed():
                    listener(Event("detail", printed, task.label))
                del running[worker]
                self._keep(worker)
                started = start_next(count) if waiting else None
                finish(task, content)
                if started:
                    listener(started)
        finally:
            for worker in running:
                worker.close()

    def run_one(self, task: Task[Outcome], threads: int, listener: Listener) -> Outcome | Failure:
        """The listener hears only what the worker printed."""
        endings: list[Outcome | Failure] = []

        def hear(event: Event) -> None:
            if event.kind == "detail":
                listener(event)

        self.run([task], [threads], hear, lambda _, ending: endings.append(ending))
        return endings[0]

    def close(self) -> None:
        self._keep(None)

    def _take(self, threads: int) -> WorkerProcess:
        spare = self._spare
        if spare is None or spare.is_gone or spare.most_threads < threads:
            self._keep(None)
            return WorkerProcess(threads, self._messages)
        self._spare = None
        return spare

    def _keep(self, worker: WorkerProcess | None) -> None:
        former, self._spare = self._spare, worker
        if former is not None:
            former.close()
