"""The memory to allow for one position."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from fepipe.assess.batch.job import Job
from fepipe.case import Case
from fepipe.model.meshing.sizes import case_sizes
from fepipe.model.patch import Patch
from fepipe.side import build_side
from fepipe.workers.task import Failure, Progress, Task

Perform = Callable[[Task[int]], int | Failure]  # in a worker

_LEAST_BYTES = 1.5e9
_BYTES_AT_START = 0.3e9
# Above what was measured (docs/batches.md), since a factor grows faster than its model.
_BYTES_PER_ELEMENT = {"pardiso": 25e3, "scipy": 90e3}
_FINER_MODEL = 3  # a narrow pass is solved again, on about this many times the elements


def job_bytes(jobs: Sequence[Job], ample_bytes: float, perform: Perform) -> float:
    """For the largest job. It is meshed only if a generous guess exceeds `ample_bytes`."""
    case = max({id(job.case): job.case for job in jobs}.values(), key=_generous_count)
    if (guessed := _bytes(case, _generous_count(case))) <= max(ample_bytes, _LEAST_BYTES):
        return guessed
    by_area = sorted(jobs, key=lambda job: job.patch.width_m * job.patch.height_m)
    largest = {job.patch.member: job.patch for job in by_area if job.case is case}
    count = perform(_Count(case, tuple(largest.values())))
    # A job meets the same error, and reports it as its own.
    return guessed if isinstance(count, Failure) else _bytes(case, count)


@dataclass(frozen=True)
class _Count:
    """The most elements in any of these patches' models."""

    case: Case
    patches: tuple[Patch, ...]
    label = "the count of elements"

    def perform(self, threads: int, progress: Progress) -> int:
        from fepipe.model.build import build_model

        return max(len(build_model(self.case, patch).element_part) for patch in self.patches)


def _generous_count(case: Case) -> float:
    """Elements of the fine size over all of the steel."""
    side = build_side(case)
    sizes = case_sizes(case, side)
    shells = side.length * side.height * (1 if side.inner is None else 2)
    members = sum((m.end - m.start) * (m.depth + m.flange_width) for m in side.members)
    return (shells + members) / sizes.fine**2


def _bytes(case: Case, elements: float) -> float:
    from fepipe.fem import pardiso

    has_pardiso = case.analysis.linear_solver != "scipy" and pardiso.library() is not None
    each = _BYTES_PER_ELEMENT["pardiso" if has_pardiso else "scipy"]
    return max(_LEAST_BYTES, _BYTES_AT_START + each * _FINER_MODEL * elements)
