"""One position to solve, and what comes of it."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Protocol

from fepipe.case import Case
from fepipe.model.patch import Patch
from fepipe.results.position import Curve, Fields, PatchResult
from fepipe.side import build_side
from fepipe.workers.task import Failure, Progress

Solved = tuple[PatchResult, Fields | None]
Ending = Solved | Failure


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
class Job:
    """A task with all that a worker needs."""

    solver: Solver
    case: Case
    patch: Patch
    required_mpa: float
    label: str  # names the job in progress and logs
    with_fields: bool = True

    def perform(self, threads: int, progress: Progress) -> Solved:
        result, fields = self.solver(
            self.case, self.patch, self.required_mpa, threads=threads, progress=progress
        )
        return result, fields if self.with_fields else None

    def unfinished(self, failure: Failure, points: Sequence[tuple[float, float]]) -> PatchResult:
        """The curve so far. Nothing vouches for its stability, so it gives no lower bound."""
        patch = self.patch
        pressures, deflections = zip(*points, strict=True)
        return PatchResult(
            **asdict(patch),
            required_mpa=self.required_mpa,
            governing_member=build_side(self.case).nearest(patch.member, *patch.centre_mm).name,
            verdict="inconclusive",
            reason=f"The calculation did not finish: {failure.summary.rstrip('.')}.",
            stop_reason=failure.summary,
            curve=Curve(pressures, deflections),
        )
