"""Proofs of several places of one member, on one mesh and one elastic factor."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fepipe.assess import error_bar
from fepipe.assess.batch.batch import Batch
from fepipe.assess.batch.job import Job
from fepipe.assess.position import PositionJob
from fepipe.errors import InputError
from fepipe.layout.patch import Patch
from fepipe.model.patch_load import contact_of
from fepipe.results.position import PatchResult
from fepipe.workers.events import Event
from fepipe.workers.task import Failure, Progress

# More places would make the mesh, and so every solution, larger than the set-up that they save.
_MOST_PLACES = 12


@dataclass(frozen=True)
class Proved:
    results: tuple[PatchResult, ...] = ()  # of those places that stayed nearly elastic


@dataclass(frozen=True, kw_only=True)
class SharedProofs(Job[Proved]):
    """Takes each place to its proof's pressure at once. Only a clear pass counts."""

    record_type = Proved

    proofs: tuple[PositionJob, ...]

    @property
    def patches(self) -> tuple[Patch, ...]:
        return tuple(job.patch for job in self.proofs)

    def perform(self, threads: int, progress: Progress | None) -> tuple[Proved, None]:
        from fepipe.assess.capacity.solve import prepared_model, prove  # only a worker loads these

        try:
            model = self.source.model(self.patches)
        except InputError:  # the mesh of each place alone may still be possible
            return Proved(), None
        found = []
        with prepared_model(model, threads, keeps_factor=True) as prepared:
            for job in self.proofs if all(item.ok for item in model.audit) else ():
                contact = contact_of(model, self.source.layout, job.patch)
                result = prove(model, prepared, contact, self.settings, job.criteria)
                if result and not error_bar.hangs_on_its_bound(result, self.source):
                    found.append(result)
        return Proved(tuple(found)), None

    def unfinished(self, failure: Failure, points: Sequence[tuple[float, float]]) -> Proved:
        return Proved()

    def news(self, record: Proved) -> list[Event]:
        return [
            Event("finished", f"{len(record.results)} of {len(self.proofs)} proved", self.label)
        ]


def prove_together(proofs: Sequence[PositionJob], batch: Batch) -> dict[str, PatchResult]:
    """Return the results of the places that need no path of their own, by their names."""
    records = batch.run(list(_shared(proofs)), is_watched=False)
    return {result.name: result for record in records for result in record.results}


def _shared(proofs: Sequence[PositionJob]) -> Iterator[SharedProofs]:
    by_member: dict[str, list[PositionJob]] = defaultdict(list)
    for job in proofs:
        by_member[job.patch.member_id].append(job)
    for id_, jobs in by_member.items():
        member = jobs[0].source.layout.member(id_)
        jobs.sort(key=lambda job: member.along(*job.patch.centre_mm))
        size = math.ceil(len(jobs) / math.ceil(len(jobs) / _MOST_PLACES))
        for start in range(0, len(jobs), size):
            first, *others = own = jobs[start : start + size]
            label = f"{first.label} and {len(others)} more" if others else f"{first.label} alone"
            yield SharedProofs(
                label=label,
                source=first.source,
                patch=first.patch,
                settings=first.settings,
                proofs=tuple(own),
            )
