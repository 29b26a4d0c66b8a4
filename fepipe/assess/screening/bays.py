"""Rank every bay of the members that carry the ice load, by an elastic estimate."""

import dataclasses
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fepipe.assess.batch.batch import Batch
from fepipe.assess.placement.mirrors import Mirrors
from fepipe.assess.placement.stretches import stretches
from fepipe.assess.plan import Plan
from fepipe.assess.screening.indices import elastic_indices
from fepipe.layout.directions import SAME_MM
from fepipe.layout.member import Member
from fepipe.layout.patch import Patch
from fepipe.results.run import ScreenedBay
from fepipe.units import MM_PER_M

ORIGIN = "screened"

_CLEARLY_WORSE = 1.05  # than every planned run


@dataclass(frozen=True)
class _Loaded:
    """A patch on one bay."""

    member: Member
    start: float
    end: float
    patch: Patch
    index: float = 0.0

    @property
    def bay(self) -> tuple[Member, float]:
        return self.member, self.start


class Screening:
    """The ranking of the bays. It clears no place, and only finds a weak bay early."""

    def __init__(self, plan: Plan, batch: Batch) -> None:
        self._plan, self._mirrors = plan, Mirrors(plan.layout)
        trials = list(_trials(plan))
        planned = [run for patch in plan.positions.patches for run in _bays_under(plan, patch)]
        everything = [*trials, *planned]
        indices = elastic_indices(plan, [each.patch for each in everything], batch)
        rated = [dataclasses.replace(e, index=i) for e, i in zip(everything, indices, strict=True)]
        worst: dict[tuple[Member, float], _Loaded] = {}
        for trial in rated[: len(trials)]:
            if trial.index > worst.setdefault(trial.bay, trial).index * (1 + 1e-6):
                worst[trial.bay] = trial
        self._bays = list(worst.values())
        self._runs = rated[len(trials) :]

    def worst_uncovered(self) -> list[Patch]:
        """Return the worst bay, if the planned positions leave it clearly uncovered."""
        bay = max(self._bays, key=lambda bay: round(bay.index, 9), default=None)
        planned = max((run.index for run in self._runs), default=0.0)
        if bay is None or bay.index <= _CLEARLY_WORSE * planned:
            return []
        return [bay.patch.named(next(self._plan.free_names(ORIGIN)), ORIGIN)]

    def bays(self, further: Sequence[Patch]) -> tuple[ScreenedBay, ...]:
        """List every bay. `further` are the patches that got an unplanned full path."""
        runs = [*self._runs, *(run for patch in further for run in _bays_under(self._plan, patch))]
        highest = max((bay.index for bay in self._bays), default=0.0) or 1.0
        listed = []
        for bay in self._bays:
            images = [run for run in runs if self._middle(run) == self._middle(bay)]
            run = max(images, key=lambda run: (run.bay == bay.bay, run.index), default=None)
            listed.append(
                ScreenedBay(
                    member=bay.member.name,
                    kind=bay.member.kind,
                    from_m=bay.start / MM_PER_M,
                    to_m=bay.end / MM_PER_M,
                    x_m=bay.patch.x_m,
                    z_m=bay.patch.z_m,
                    index=bay.index / highest,
                    status="screened" if not run else "run" if run.bay == bay.bay else "mirrored",
                    patch=run.patch.name if run else None,
                )
            )
        return tuple(listed)

    def _middle(self, bay: _Loaded) -> tuple[object, ...]:
        return bay.member.kind, self._mirrors.fold(bay.member.point_at((bay.start + bay.end) / 2))


def _trials(plan: Plan) -> Iterator[_Loaded]:
    """Yield the patch at mid-length of each bay, and against either end of it."""
    for stretch in stretches(plan.load_case):
        for start, end in stretch.bays():
            inset = min(stretch.reach, (end - start) / 2)
            for station in dict.fromkeys(((start + end) / 2, start + inset, end - inset)):
                yield _Loaded(stretch.member, start, end, stretch.patch(plan.load_case, station))


def _bays_under(plan: Plan, patch: Patch) -> Iterator[_Loaded]:
    """Yield the bay at the centre of a patch of the rule's size. On a crossing there is none."""
    member = plan.layout.member(patch.member_id)
    station = member.along(*patch.centre_mm)
    for stretch in stretches(plan.load_case):
        if stretch.member != member or not stretch.start <= station <= stretch.end:
            continue
        usual = stretch.patch(plan.load_case, station)
        sizes = (patch.width_m / usual.width_m, patch.height_m / usual.height_m)
        if any(abs(size - 1) > 0.01 for size in sizes):
            continue
        for start, end in stretch.bays():
            if start + SAME_MM < station < end - SAME_MM:
                yield _Loaded(member, start, end, patch)
