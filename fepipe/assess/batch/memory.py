"""The memory to allow for one position."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from fepipe.assess.batch.job import Job
from fepipe.layout.patch import Patch
from fepipe.model.source import ModelSource
from fepipe.workers.task import Failure, Progress, Task

Perform = Callable[[Task[int]], int | Failure]  # in a worker

_LEAST_BYTES = 1.5e9
_BYTES_AT_START = 0.3e9
# Above what was measured (docs/theory/speed.md), since a factor grows faster than its model.
_BYTES_PER_ELEMENT = 25e3
_FINER_MODEL = 3  # an error is measured on about this many times the elements


def job_bytes(jobs: Sequence[Job[Any]], perform: Perform, ample_bytes: float) -> float:
    """Return the memory of the largest job. It is meshed only if a guess exceeds `ample_bytes`."""
    job = max(jobs, key=lambda job: job.source.elements_at_most())
    source = job.source
    if (guessed := _bytes(source.elements_at_most())) <= max(ample_bytes, _LEAST_BYTES):
        return guessed
    by_area = sorted(jobs, key=lambda job: sum(p.width_m * p.height_m for p in job.patches))
    largest = {job.patch.member: job.patches for job in by_area if job.source == source}
    count = perform(_Count(source, tuple(largest.values())))
    # A job meets the same error, and reports it as its own.
    return guessed if isinstance(count, Failure) else _bytes(count)


@dataclass(frozen=True)
class _Count:
    """The most elements in any of these patches' models."""

    source: ModelSource
    patches: tuple[tuple[Patch, ...], ...]  # of each model
    label = "the count of elements"

    def perform(self, threads: int, progress: Progress) -> int:
        return max(len(self.source.model(each).element_part) for each in self.patches)


def _bytes(elements: float) -> float:
    return max(_LEAST_BYTES, _BYTES_AT_START + _BYTES_PER_ELEMENT * _FINER_MODEL * elements)
