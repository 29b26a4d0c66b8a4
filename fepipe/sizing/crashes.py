"""A solve that breaks off says nothing about a design's strength."""

from collections.abc import Callable, Sequence
from typing import Any

from fepipe.messages import Message
from fepipe.results.position import PatchResult
from fepipe.workers.events import Event, Listener
from fepipe.workers.executor import Executor, MemoryNeed
from fepipe.workers.task import AnyTask, Failure, Outcome, Task


class Retrying(Executor):
    """Gives each task that crashes a second try, on its own in case memory was short."""

    def __init__(self, executor: Executor) -> None:
        super().__init__()
        self._executor = executor

    def run(
        self,
        tasks: Sequence[AnyTask],
        listener: Listener,
        finish: Callable[[AnyTask, Any], None],
        memory: MemoryNeed | None = None,
    ) -> None:
        crashed = []

        def first_try(task: AnyTask, outcome: Any) -> None:
            if _has_crashed(task, outcome, listener):
                crashed.append(task)
            else:
                finish(task, outcome)

        self._executor.run(tasks, listener, first_try, memory)
        for task in crashed:
            self._executor.run([task], listener, finish)

    def run_here(self, task: Task[Outcome], listener: Listener) -> Outcome | Failure:
        outcome = self._executor.run_here(task, listener)
        if _has_crashed(task, outcome, listener):
            return self._executor.run_here(task, listener)
        return outcome


def broke_off(result: PatchResult) -> bool:
    """Say whether a position's solve crashed, or its model could not be built."""
    return isinstance(result.reason, Message) and result.reason.id == "failure.unfinished"


def _has_crashed(task: Task[Any], outcome: object, listener: Listener) -> bool:
    if not isinstance(outcome, Failure) or outcome.bad_input:
        return False
    listener(Event("detail", outcome.detail, task.label))
    listener(Event("warning", f"{outcome.summary.rstrip('.')}. It is tried again.", task.label))
    return True
