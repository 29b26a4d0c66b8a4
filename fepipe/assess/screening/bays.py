"""Rank every web-frame panel and stringer bay, and pick those that need a full run.

The elastic estimate compares bays of like scantlings well, and others only roughly.
"""

import dataclasses
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from fepipe.assess.batch.batch import Batch
from fepipe.assess.placement.grid import Mirrors, named, stretches
from fepipe.assess.placement.plan import Plan
from fepipe.assess.screening.indices import elastic_indices
from fepipe.model.patch import Patch
from fepipe.results.governing import proved_share
from fepipe.results.position import PatchResult
from fepipe.results.run import ScreenedBay
from fepipe.side import Member, Side
from fepipe.side.members import SAME_MM
from fepipe.units import MM_PER_M

NAME = "screened-{}"

_CLEARLY_WORSE = 1.05  # than every run on a bay of the same scantlings
_WORTH_A_RUN = 0.7  # of the worst index among the planned runs on that kind of member
# How far a bay's utilisation may lie above the worst run's: of like scantlings, and of others.
_DOUBT_ALIKE, _DOUBT_UNLIKE = 1.15, 1.5


@dataclass(frozen=True)
class _Loaded:
    """A patch on one bay."""

    member: Member
    start: float
    end: float
    scantlings: tuple[object, ...]
    patch: Patch
    index: float = 0.0

    @property
    def bay(self) -> tuple[Member, float]:
        return self.member, self.start


class Screening:
    """Ask for `worst_uncovered`, solve, then ask for `too_close_to_call` until it is empty."""

    def __init__(self, plan: Plan, batch: Batch) -> None:
        self._plan, self._mirrors = plan, Mirrors(plan.side)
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
        """Bays that are clearly worse than the runs of their scantlings, or unlike any yet run."""
        added, planned = [], list(self._runs)
        for bay in self._unrun_worst_first():
            alike = max(
                (run.index for run in self._runs if run.scantlings == bay.scantlings), default=0.0
            )
            usual = (run.index for run in planned if run.member.kind == bay.member.kind)
            if bay.index > max(_CLEARLY_WORSE * alike, _WORTH_A_RUN * max(usual, default=0.0)):
                added.append(self._add(bay))
        return added

    def too_close_to_call(self, results: Sequence[PatchResult]) -> list[Patch]:
        """While every run passes, bays that might not, going by the runs' utilisations."""
        if any(result.verdict != "pass" for result in results):
            return []
        utilisation = {result.name: 1 / proved_share(result) for result in results}
        solved, added = list(self._runs), []
        for bay in self._unrun_worst_first():
            alike = [run for run in solved if run.scantlings == bay.scantlings]
            if not alike and any(run.scantlings == bay.scantlings for run in self._runs):
                continue  # one like it is about to run, and will tell
            # Plastic flow evens out what the estimate shows, so a lower index earns no credit.
            highest = max((run.index for run in alike or solved), default=0.0)
            worst = max((utilisation[run.patch.name] for run in alike or solved), default=1.0)
            doubt = _DOUBT_ALIKE if alike else _DOUBT_UNLIKE
            if doubt * worst * max(bay.index, highest) > highest:
                added.append(self._add(bay))
        return added

    def bays(self) -> tuple[ScreenedBay, ...]:
        highest = max((bay.index for bay in self._bays), default=0.0) or 1.0
        listed = []
        for bay in self._bays:
            images = [run for run in self._runs if self._middle(run) == self._middle(bay)]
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

    def _unrun_worst_first(self) -> Iterator[_Loaded]:
        """Lazily, so that a run just added covers its mirror images."""
        for bay in sorted(self._bays, key=lambda bay: -bay.index):
            key = self._mirrors.key(bay.patch)
            if not any(
                self._mirrors.key(run.patch) == key
                or (self._middle(run) == self._middle(bay) and run.index >= bay.index)
                for run in self._runs
            ):
                yield bay

    def _add(self, bay: _Loaded) -> Patch:
        patches = (*self._plan.positions.patches, *(run.patch for run in self._runs))
        taken = {patch.name.casefold() for patch in patches}
        names = (self._plan.load_case.prefix + NAME.format(number) for number in count(1))
        name = next(name for name in names if name.casefold() not in taken)
        self._runs.append(dataclasses.replace(bay, patch=named(bay.patch, name)))
        return self._runs[-1].patch

    def _middle(self, bay: _Loaded) -> tuple[object, ...]:
        return bay.member.kind, self._mirrors.fold(*bay.member.place((bay.start + bay.end) / 2))


def _trials(plan: Plan) -> Iterator[_Loaded]:
    """On each bay, the patch at mid-length and against either end."""
    for stretch in stretches(plan):
        for start, end in stretch.bays(plan.side):
            scantlings = _scantlings(plan.side, stretch.member, start, end)
            inset = min(stretch.reach, (end - start) / 2)
            for station in dict.fromkeys(((start + end) / 2, start + inset, end - inset)):
                yield _Loaded(stretch.member, start, end, scantlings, stretch.patch(plan, station))


def _bays_under(plan: Plan, patch: Patch) -> Iterator[_Loaded]:
    """The bay at the centre of a patch of the rule's size. On a crossing there is none."""
    member = plan.side.nearest(patch.member, *patch.centre_mm)
    station = member.along(*patch.centre_mm)
    for stretch in stretches(plan):
        if stretch.member != member or not stretch.start <= station <= stretch.end:
            continue
        usual = stretch.patch(plan, station)
        sizes = (patch.width_m / usual.width_m, patch.height_m / usual.height_m)
        if any(abs(size - 1) > 0.01 for size in sizes):
            continue
        for start, end in stretch.bays(plan.side):
            if start + SAME_MM < station < end - SAME_MM:
                yield _Loaded(member, start, end, _scantlings(plan.side, member, start, end), patch)


def _scantlings(side: Side, member: Member, start: float, end: float) -> tuple[object, ...]:
    """All that the estimate may misjudge: section, steel, free ends, holes and brackets."""
    details = []
    for detail in (
        *side.openings,
        *side.slots,
        *side.end_brackets,
        *side.tripping_brackets,
        *side.web_stiffeners,
    ):
        values = dict(vars(detail))
        station = values.pop("station") if "station" in values else values.pop("stations")[0]
        if values["member"] == member and start - SAME_MM <= station <= end + SAME_MM:
            sizes = (round(value) for value in values.values() if isinstance(value, float))
            details.append((type(detail).__name__, *sizes, values.get("collar") is None))
    is_free = side.is_free_end(member, start) or side.is_free_end(member, end)
    shape = member.section, member.web_angle_deg, member.reaches_inner_side
    return member.kind, *shape, member.steel.yield_mpa, is_free, tuple(sorted(details))
