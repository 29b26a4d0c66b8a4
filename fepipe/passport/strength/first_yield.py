"""The pressure at which each kind of member first yields, from a linear solution."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fepipe.assess.batch.job import Job
from fepipe.errors import InputError
from fepipe.model.model import Part
from fepipe.model.patch_load import patch_load
from fepipe.passport.result import MemberKind
from fepipe.workers.task import Failure, Progress


@dataclass(frozen=True)
class FirstYields:
    mpa: dict[MemberKind, float]  # at the most stressed point of each kind's shell elements
    failure: str | None = None


@dataclass(frozen=True, kw_only=True)
class FirstYieldJob(Job[FirstYields]):
    record_type = FirstYields

    may_be_refused: bool = False  # a refined mesh can be too large, and then gives nothing

    def perform(self, threads: int, progress: Progress | None) -> tuple[FirstYields, None]:
        from fepipe.fem.prepared import PreparedStructure

        try:
            model = self.source.model([self.patch])
        except InputError:
            if self.may_be_refused:
                return FirstYields({}), None
            raise
        with PreparedStructure(model.structure, threads) as prepared:
            linear = prepared.linear(patch_load(model, self.source.layout, self.patch))
            pressures = prepared.assembly.first_yields(linear)
        kinds = [_kind(part) for part in model.parts]
        of_element = np.array(kinds)[model.element_part]
        present = (kind for kind in dict.fromkeys(kinds) if kind in of_element)
        return FirstYields({k: float(pressures[of_element == k].min()) for k in present}), None

    def unfinished(self, failure: Failure, points: Sequence[tuple[float, float]]) -> FirstYields:
        return FirstYields({}, f"{self.label}: {failure.summary}")


def _kind(part: Part) -> MemberKind:
    if part.role == "plating":
        return "plating"
    return "primary members" if part.member or part.is_plating else "frames"
