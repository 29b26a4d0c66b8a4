"""Work that can be sent to another process, and what comes back when it breaks."""

import traceback
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from fepipe.errors import InputError, is_lack_of_memory
from fepipe.messages import message

Progress = Callable[[float, float], None]  # pressure in MPa, deflection in mm

Outcome = TypeVar("Outcome", covariant=True)


class Task(Protocol[Outcome]):
    """It travels as a pickle, so its class and its functions stand at a module's top level."""

    @property
    def label(self) -> str: ...

    def perform(self, threads: int, progress: Progress) -> Outcome: ...


AnyTask = TypeVar("AnyTask", bound=Task[Any])


@dataclass(frozen=True)
class Failure:
    """Why a task gave no outcome."""

    summary: str
    detail: str = ""
    bad_input: bool = False


def attempt(task: Task[Outcome], threads: int, progress: Progress) -> Outcome | Failure:
    """Turn an error into a value, so that the other tasks go on."""
    try:
        return task.perform(threads, progress)
    except InputError as error:
        return Failure(str(error), bad_input=True)
    except Exception as error:
        if is_lack_of_memory(error):
            return Failure(message("failure.memory"), traceback.format_exc())
        summary = message("failure.internal", error=f"{type(error).__name__}: {error}")
        return Failure(summary, traceback.format_exc())
