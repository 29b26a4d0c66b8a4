"""The highest load that a girder's model carries, beside its test's."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fepipe.assess.capacity.strain import StrainGauge
from fepipe.fem.prepared import PreparedStructure
from fepipe.fem.step import PathEnd
from fepipe.fem.structure import Floats, Structure
from fepipe.readings import COLLAPSE_FALL, STRAIN_LIMIT
from fepipe.verify.comparison import Comparison
from fepipe.verify.girders.model import DEFAULT, Assumptions, girder_structure
from fepipe.verify.girders.specimens import Specimen
from fepipe.workers.events import ignore
from fepipe.workers.executor import open_executor
from fepipe.workers.task import Failure, Progress

# The reserve against collapse covers this much over a test, and one peak in twenty may exceed it.
_COVERED, _UNCOVERED_SHARE = 1.10, 0.05
_SOURCES = {"crippling": "test, in Le's compilation", "shear": "test, Scandella et al. 2020"}
_FURTHEST = 1 / 20  # of the depth: a hardening web may have no peak


def peak_kn(structure: Structure, load: Floats, threads: int = 1) -> float:
    """Return the highest load before a collapse, the strain limit or a very large deflection."""
    furthest = _FURTHEST * np.ptp(structure.coordinates[:, 1]) * load.sum()
    gauge, peak = StrainGauge(structure, structure.shells.steel), 0.0  # web and flanges differ
    with PreparedStructure(structure, threads) as prepared:
        path = prepared.path(load)
        for point in path.follow(path.first_yield()):
            peak = max(peak, point.load_factor)
            if (
                point.load_factor <= (1 - COLLAPSE_FALL) * peak
                or gauge.largest(path.assembly.mean_plastic_strain())[0] >= STRAIN_LIMIT
                or np.vdot(load, point.displacement) >= furthest
            ):
                return peak
    if path.ending != PathEnd.NO_STABLE_BRANCH:
        raise RuntimeError(f"the loading ended early: {path.ending}")
    return peak


@dataclass(frozen=True)
class _Peak:
    girder: Specimen
    assumed: Assumptions

    @property
    def label(self) -> str:
        return f"Girder {self.girder.row}, {self.girder.failure}, {self.assumed.name}, kN"

    def perform(self, threads: int, progress: Progress) -> float:
        return peak_kn(*girder_structure(self.girder, self.assumed), threads)


def against_tests(girders: Sequence[Specimen], assumed: Assumptions) -> Iterator[Comparison]:
    """Yield a row for each girder, and then their statistics. A path that breaks is a miss."""
    tasks, peaks = [_Peak(girder, assumed) for girder in girders], {}

    def finish(task: _Peak, outcome: float | Failure) -> None:
        peaks[task] = math.nan if isinstance(outcome, Failure) else outcome

    with open_executor() as executor:
        executor.run(tasks, ignore, finish)
    for task in tasks:
        source = _SOURCES[task.girder.failure]
        yield Comparison(task.label, source, task.girder.peak_kn, peaks[task], math.inf)
    ratios = np.array([peaks[task] / task.girder.peak_kn for task in tasks])
    name, source = f"Girders, {assumed.name}", f"{len(tasks)} tests"
    mean, over = float(ratios.mean()), float((ratios > _COVERED).mean())
    scatter = float(ratios.std(ddof=1)) / mean
    yield Comparison(f"{name}: mean of computed over measured", source, 1.0, mean, math.inf)
    yield Comparison(f"{name}: coefficient of variation", source, 0.0, scatter, math.inf, 1.0)
    most = _UNCOVERED_SHARE if assumed == DEFAULT else math.inf
    yield Comparison(f"{name}: share more than 10 % above", source, 0.0, over, most, 1.0)
