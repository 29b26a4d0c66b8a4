"""One position to solve, and what comes of it, whichever process it runs in."""

import traceback
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from fepipe.case import Case
from fepipe.errors import InputError
from fepipe.model.patch import Patch
from fepipe.results.position import Fields, PatchResult

Progress = Callable[[float, float], None]  # pressure in MPa, deflection in mm


class Solver(Protocol):
    """Solves one position. Workers import it by name, so it stands at a module's top level."""

    def __call__(
        self,
        case: Case,
        patch: Patch,
        required_mpa: float,
        *,
        threads: int,
        progress: Progress | None,
    ) -> tuple[PatchResult, Fields]: ...


@dataclass(frozen=True)
class Failure:
    """Why a position gave no result of its own."""

    summary: str
    detail: str = ""
    bad_input: bool = False


Ending = tuple[PatchResult, Fields | None] | Failure


@dataclass(frozen=True)
class Job:
    """All that a worker needs."""

    solver: Solver
    case: Case
    patch: Patch
    required_mpa: float
    label: str  # names the job in progress and logs
    with_fields: bool = True

    def attempt(self, threads: int, progress: Progress) -> Ending:
        """Solve, and turn an error into a value so that the other positions go on."""
        try:
            result, fields = self.solver(
                self.case, self.patch, self.required_mpa, threads=threads, progress=progress
            )
        except InputError as error:
            return Failure(str(error), bad_input=True)
        except Exception as error:
            summary = f"internal error ({type(error).__name__}: {error})"
            return Failure(summary, traceback.format_exc())
        return result, fields if self.with_fields else None
