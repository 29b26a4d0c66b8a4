"""A task that finds the places which the lines along the members miss."""

from dataclasses import dataclass

from fepipe.fem.settings import SolverName
from fepipe.layout.patch import Patch
from fepipe.model.source import ModelSource
from fepipe.workers.task import Progress


@dataclass(frozen=True)
class Survey:
    """It runs in a worker, since the whole side's mesh can be large."""

    source: ModelSource
    tried: tuple[Patch, ...]  # the places that get a path anyway
    grid: tuple[Patch, ...]  # those from which it chooses
    pressures: tuple[float, ...]  # required, for each of `tried` and then each of `grid`
    solver: SolverName = "auto"
    label = "the elastic survey"

    def perform(self, threads: int, progress: Progress | None) -> list[Patch]:
        from fepipe.assess.coverage.demands import elastic_demands, further_places

        patches = (*self.tried, *self.grid)
        demands = elastic_demands(self.source, patches, self.pressures, self.solver, threads)
        return further_places(self.source.layout, patches, len(self.tried), demands)
