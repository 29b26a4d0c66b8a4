"""A task that finds the places which the lines along the members miss."""

from dataclasses import dataclass

from fepipe.layout.patch import Patch
from fepipe.model.source import ModelSource
from fepipe.workers.task import Progress


@dataclass(frozen=True)
class Survey:
    """The elastic survey, as a worker's task, since the whole side's mesh can be large."""

    source: ModelSource
    tried: tuple[Patch, ...]  # the places that get a path anyway
    grid: tuple[Patch, ...]  # those from which it chooses
    pressures: tuple[float, ...]  # required, for each of `tried` and then each of `grid`
    label = "the elastic survey"

    def perform(self, threads: int, progress: Progress | None) -> list[Patch]:
        from fepipe.assess.coverage.demands import elastic_demands, further_places

        patches = (*self.tried, *self.grid)
        demands = elastic_demands(self.source, patches, self.pressures, threads)
        return further_places(self.source.layout, patches, len(self.tried), demands)
