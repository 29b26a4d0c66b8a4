"""The elastic index of many patches, asked of a worker: the whole side's mesh can be large."""

from collections.abc import Sequence
from dataclasses import dataclass

from fepipe.assess.batch.batch import Batch
from fepipe.assess.placement.mirrors import Mirrors
from fepipe.assess.plan import Plan
from fepipe.layout.patch import Patch
from fepipe.model.source import ModelSource
from fepipe.workers.task import Progress


def elastic_indices(plan: Plan, patches: Sequence[Patch], batch: Batch) -> list[float]:
    """Return each patch's index at its required pressure. Mirror images share one solve."""
    mirrors = Mirrors(plan.layout)
    distinct = {mirrors.key(patch): patch for patch in reversed(patches)}
    indices = batch.run_task(StressIndices(plan.source, tuple(distinct.values())))
    by_key = dict(zip(distinct, indices, strict=True))
    return [by_key[mirrors.key(patch)] * plan.required_mpa(patch) for patch in patches]


@dataclass(frozen=True)
class StressIndices:
    source: ModelSource
    patches: tuple[Patch, ...]
    label = "the elastic estimate"

    def perform(self, threads: int, progress: Progress) -> list[float]:
        from fepipe.assess.screening.stress_index import stress_indices

        return stress_indices(self.source, self.patches, threads)
