"""Tasks on worker processes, so that a crash or a lack of memory costs one task and no more."""

import queue
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any

from fepipe.workers.events import Event, Listener
from fepipe.workers.process import Messages, WorkerProcess
from fepipe.workers.task import AnyTask, Failure, Outcome, Task

_POLL_SECONDS = 0.2  # on Windows, Ctrl-C does not interrupt an endless wait


class Pool:
    """Close it after use. Between rounds it keeps its workers, which have the solver loaded."""

    def __init__(self) -> None:
        self._messages: Messages = queue.SimpleQueue()
        self._idle: list[WorkerProcess] = []

    def run(
        self,
        tasks: Sequence[AnyTask],
        threads: Sequence[int],
        listener: Listener,
        finish: Callable[[AnyTask, Any], None],
    ) -> None:
        """Run the tasks on one worker for each thread count. Callbacks are on this thread.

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
                    content = Failure(worker.cause_of_death())
                if printed := worker.printed():
                    listener(Event("detail", printed, task.label))
                del running[worker]
                self._idle.insert(0 if worker.is_gone else len(self._idle), worker)
                started = start_next(count) if waiting else None
                finish(task, content)
                if started:
                    listener(started)
        finally:
            for worker in running:
                worker.close()

    def run_one(self, task: Task[Outcome], threads: int, listener: Listener) -> Outcome | Failure:
        """Run one task. The listener hears only what the worker printed."""
        endings: list[Outcome | Failure] = []

        def hear(event: Event) -> None:
            if event.kind == "detail":
                listener(event)

        self.run([task], [threads], hear, lambda _, ending: endings.append(ending))
        return endings[0]

    def close(self, keep: int = 0) -> None:
        """End the idle workers, but for the `keep` that worked last."""
        while len(self._idle) > keep:
            self._idle.pop(0).close()

    def _take(self, threads: int) -> WorkerProcess:
        """Take or start a worker. A thread limit is fixed at the start, so one may give way."""
        able = [each for each in self._idle if not each.is_gone and each.most_threads >= threads]
        if not able:
            self.close(keep=max(len(self._idle) - 1, 0))
            return WorkerProcess(threads, self._messages)
        worker = min(able, key=lambda each: each.most_threads)
        self._idle.remove(worker)
        return worker
