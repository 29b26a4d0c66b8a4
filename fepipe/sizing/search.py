"""Choose a design, solve it where it is weak, correct the model, and prove the lightest."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from fepipe.assess.batch.batch import Batch
from fepipe.assess.placement.mirrors import Mirrors
from fepipe.assess.placement.stretches import stretches
from fepipe.assess.position import PositionJob
from fepipe.assess.screening.bays import Screening
from fepipe.layout.layout import Layout
from fepipe.layout.patch import Patch, position_name
from fepipe.layout.rectangle import clamped
from fepipe.messages import joined
from fepipe.planning.plans import CasePlan
from fepipe.readings import WORST_ERROR
from fepipe.results.governing import allowable_share
from fepipe.results.position import PatchResult
from fepipe.sizing.capacity_model import CapacityModel
from fepipe.sizing.choice import Chooser, Demand
from fepipe.sizing.crashes import broke_off
from fepipe.sizing.result import Trial
from fepipe.sizing.scantlings import Design, written
from fepipe.sizing.variant import Variant
from fepipe.workers.events import Event, Listener

MOST_TRIALS, MOST_PROOFS = 40, 6
_MOST_BROKEN = 3  # designs that could not be solved, after which the search ends
_MISSES_IN_A_ROW = 4  # of lighter designs, after which the best is proved
_STRONG = 1.25  # a place that is predicted so strong, beyond doubt, is not solved
_ALLOWANCE = 1.01  # for mirror images and the places between, which only a proof solves
_AIM = 0.004  # over what is wanted, in strength
_HOPES = (-_AIM, 0.015, 0.04, 0.08, 0.15)  # how far the model may be wrong, tried in turn
# A narrow pass takes five times as long to prove, since its errors are measured.
NARROW, _WORTH_A_NARROW_PASS = _ALLOWANCE * (1 - WORST_ERROR) / (1 - 2 * WORST_ERROR), 1.012
_LEAST_SAVING = 0.003  # of the mass
_LEAST_GAIN = 0.01  # in strength, for another try where nothing has passed
_FOR_OPEN_PLACES = 1.05
_NEW_PLACES = 2  # from one proof
_TRIAL_STEP_SCALE = 3.0  # a trial only steers; the proof takes the case's own steps
_LOAD_BY_SET = 0.25  # past a frame's knee, its load grows as about this power of its set
_NOTHING = 0.05  # the strength of a position that proved none

Prove = Callable[[Variant], Sequence[PatchResult]]  # the positions to blame, if it fails


@dataclass
class WatchedPlace:
    plan: int  # the number of its load case
    patch: Patch
    model: CapacityModel
    strengths: dict[Design, float] = field(default_factory=dict)  # 1 is just enough


def strength_of(result: PatchResult, margin_percent: float) -> float:
    """Return the strength over the one wanted: a pass that has the margin and is not marginal."""
    readings = filter(None, (result.capacity_early_mpa, result.twice_elastic_slope_mpa))
    shares = [allowable_share(result) / (1 + margin_percent / 100)]
    if result.allowable_by == "frames":  # nothing is allowable, but the set says how near it is
        shares = [max(result.frame_usage, 1.0) ** -_LOAD_BY_SET]
    if result.held_mpa is None:
        shares += (reading / result.required_mpa for reading in readings)
    if result.marginal or result.verdict != "pass":
        shares.append(0.99)
    return max(min(shares), _NOTHING)


class Search:
    """The search for the lightest design. It ignores timing, so a rerun finds its stored jobs."""

    def __init__(self, chooser: Chooser, batch: Batch, listener: Listener) -> None:
        self._chooser, self._batch, self._listener = chooser, batch, listener
        self._start = tuple(each.start for each in chooser.scantlings)
        self._centre = chooser.first
        self._margin = self._variant(self._start).case.sizing.margin_percent
        self._wanted = _ALLOWANCE
        self._tried: list[Design] = []
        self._refuted: set[Design] = set()
        self.broken: dict[Design, PatchResult] = {}  # whose strength is not known, and why
        self.places: list[WatchedPlace] = []
        self.trials: list[Trial] = []

    def run(self, prove: Prove) -> Design:
        """Return the lightest design that was proved, or else the one that came nearest."""
        start = self._variant(self._start)
        if not self._start:
            return self._start
        for number, plan in enumerate(start.plans):
            for patch in self._first_patches(plan):
                self._add_place(number, patch)
        by_formulas = all(plan.load_case.formulas_decide for plan in start.plans)
        if by_formulas and (lightest := self._chooser.lightest_by_formulas()):
            self._try(lightest)  # which is the answer, unless it collapses
        elif not start.unmet and self._chooser.allows(self._start):
            self._try(self._start)
        for _ in range(MOST_PROOFS):
            if (best := self._descend()) is None:
                break
            self._listener(Event("note", f"Proving {self._mass(best):.2f} t by a full run."))
            if not (short := prove(self._variant(best))):
                self._fit(best)
                return best
            if weak := [each for each in short if not broke_off(each)]:
                self._learn(best, weak)
            else:
                self._pass_over(best, short[0])
                if len(self.broken) >= _MOST_BROKEN:
                    break
        nearest = max(self._tried, key=self._strength, default=self._centre)
        self._fit(nearest)
        return nearest

    def _descend(self) -> Design | None:
        misses = 0
        while len(self.trials) < MOST_TRIALS and misses < _MISSES_IN_A_ROW:
            if len(self.broken) >= _MOST_BROKEN:
                break
            best = self._best()
            design = self._stronger() if best is None else self._lighter(best)
            if design is None:
                break
            if self._variant(design).unmet:
                self._centre = design
                break
            self._try(design)
            misses = misses + 1 if best is not None and self._best() == best else 0
        if (best := self._best()) is None:  # one within the allowance may yet be proved
            close = (d for d in self._tried if self._strength(d) >= 1 and d not in self._refuted)
            return max(close, key=self._strength, default=None)
        return best

    def _stronger(self) -> Design | None:
        demands = self._demands(math.log(self._clear) + _AIM)
        design = self._chooser.choose(self._centre, demands, self._spent, or_best=True)
        if design is None or not self._tried:
            return design
        hoped = min(sum(place.model.predict(design)) for place in self.places)
        most = min(math.log(max(map(self._strength, self._tried))) + _LEAST_GAIN, 0.0)
        return design if hoped > most else None

    def _lighter(self, best: Design) -> Design | None:
        """Return the first design that saves enough, and that the model does not rule out."""
        most = (1 - _LEAST_SAVING) * self._cost(best, self._strength(best))
        for aim in (
            math.log(self._clear) + _AIM,
            *(math.log(self._wanted) - hope for hope in _HOPES),
        ):
            demands = self._demands(aim)
            design = self._chooser.choose(self._centre, demands, self._spent, or_best=False)
            if design is not None and self._cost(design, math.exp(aim)) < most:
                hoped = min(sum(place.model.predict(design)) for place in self.places)
                return design if hoped >= math.log(self._wanted) else None
        return None

    def _demands(self, aim: float) -> list[Demand]:
        self._fit(self._centre)
        return [(place.model, aim) for place in self.places]

    def _fit(self, centre: Design) -> None:
        for place in self.places:
            place.model.fit(place.strengths, centre)

    def _try(self, design: Design) -> None:
        variant = self._variant(design)
        places = [place for place in self.places if not _is_strong(place, design)]
        places = places or [min(self.places, key=lambda place: place.model.predict(design))]
        jobs = []
        for place in places:
            start, plan = self._variant(self._start).plans[place.plan], variant.plans[place.plan]
            patch = _carried_over(place.patch, start.layout, plan.layout)
            jobs.append(plan.job(patch, with_fields=False, measures_error=False))
        results = self._batch.run([_in_long_steps(job) for job in jobs])
        if broken := next(filter(broke_off, results), None):
            self._pass_over(design, broken)
            return
        for place, result in zip(places, results, strict=True):
            place.strengths[design] = strength_of(result, self._margin)
        self._tried.append(design)
        self._centre = design
        self._fit(design)
        self._record(design, results, is_proof=False)

    def _pass_over(self, design: Design, broken: PatchResult) -> None:
        """Set aside a design that could not be solved. The models learn nothing from it."""
        self.broken[design] = broken
        self._refuted.add(design)
        text = f"The design of {self._mass(design):.2f} t is passed over. {broken.reason}"
        self._listener(Event("warning", text, broken.name))

    @property
    def _spent(self) -> list[Design]:
        return [*self._tried, *self.broken]

    def _learn(self, design: Design, short: Sequence[PatchResult]) -> None:
        """Learn from a proof that fell short: new places, or an error beyond its bound."""
        self._refuted.add(design)
        self._record(design, short, is_proof=True)
        plans = self._variant(design).plans
        for result in sorted(short, key=lambda each: strength_of(each, self._margin))[:_NEW_PLACES]:
            strength = strength_of(result, self._margin)
            prefixes = [plan.load_case.prefix for plan in plans]
            number = prefixes.index(max(filter(result.name.startswith, prefixes), key=len))
            start = self._variant(self._start).plans[number].layout
            place = self._add_place(
                number, _carried_over(result.patch, plans[number].layout, start)
            )
            if strength >= 1:  # it passes, but too narrowly to clear the places beside it
                place.strengths[design] = strength
                self._wanted = max(self._wanted, _FOR_OPEN_PLACES * strength)
                break
            if result.capacity_error_method == "measured" and design in place.strengths:
                self._wanted = max(self._wanted, _ALLOWANCE * place.strengths[design] / strength)
            else:
                place.strengths[design] = strength
        self._centre = design
        self._fit(design)

    def _record(self, design: Design, results: Sequence[PatchResult], *, is_proof: bool) -> None:
        worst = min(results, key=lambda each: strength_of(each, self._margin))
        pairs = zip(self._chooser.scantlings, design, strict=True)
        trial = Trial(
            mass_t=self._mass(design),
            utilisation=1 / max(allowable_share(worst), _NOTHING),
            is_enough=strength_of(worst, self._margin) >= 1,
            is_proof=is_proof,
            governing=worst.name,
            solves=len(results),
            scantlings={key: written(size) for each, size in pairs for key in each.keys},
        )
        self.trials.append(trial)
        best = self._best()
        so_far = "none yet" if best is None else f"{self._mass(best):.2f} t"
        found = f"{trial.mass_t:.2f} t, utilisation {trial.utilisation:.3f} at {worst.name}"
        self._listener(Event("note", f"Trial {len(self.trials)}: {found}. Best so far: {so_far}."))

    def _best(self) -> Design | None:
        enough = (
            d for d in self._tried if d not in self._refuted and self._strength(d) >= self._wanted
        )
        return min(enough, key=lambda d: self._cost(d, self._strength(d)), default=None)

    @property
    def _clear(self) -> float:
        return max(self._wanted, NARROW / (1 + self._margin / 100))

    def _cost(self, design: Design, strength: float) -> float:
        return self._mass(design) * (_WORTH_A_NARROW_PASS if strength < self._clear else 1)

    def _strength(self, design: Design) -> float:
        """Return the strength at the weakest place. Unsolved places count less their doubt."""

        def at(place: WatchedPlace) -> float:
            mean, deviation = place.model.predict(design)
            return place.strengths.get(design) or math.exp(mean - deviation)

        return min(map(at, self.places))

    def _first_patches(self, plan: CasePlan) -> Iterator[Patch]:
        """Yield the planned positions, the worst bay, and one on each scantling that has none."""
        planned = [*plan.positions.patches, *Screening(plan, self._batch).worst_uncovered()]
        mirrors = Mirrors(plan.layout)
        yield from {mirrors.key(patch): patch for patch in reversed(planned)}.values()
        loaded = {plan.side.members_by_id[p.member_id].given_by for p in planned}
        for stretch in stretches(plan.load_case):
            member = plan.side.members_by_id[stretch.member.id]
            is_sized = any(each.sizes(member) for each in self._chooser.scantlings)
            if is_sized and member.given_by not in loaded and (bays := stretch.bays()):
                loaded.add(member.given_by)
                middle = sum(max(bays, key=lambda bay: bay[1] - bay[0])) / 2
                name = position_name("bay", len(loaded), plan.load_case.prefix)
                yield stretch.patch(plan.load_case, middle).named(name)

    def _add_place(self, plan: int, patch: Patch) -> WatchedPlace:
        """Start to watch the patch's place, unless it is watched already, and return it."""
        for place in self.places:
            if place.plan == plan and place.patch.named(patch.name) == patch:
                return place
        if any(place.patch.name == patch.name for place in self.places):
            patch = patch.named(joined(patch.name, f"+{len(self.places)}"))
        side = self._variant(self._start).plans[plan].side
        self.places.append(
            WatchedPlace(plan, patch, CapacityModel(side, patch, self._chooser.scantlings))
        )
        return self.places[-1]

    def _variant(self, design: Design) -> Variant:
        variant = self._chooser.variant(design)
        assert variant is not None
        return variant

    def _mass(self, design: Design) -> float:
        return self._variant(design).mass["mass_t"]


def _carried_over(patch: Patch, old: Layout, new: Layout) -> Patch:
    """Return the patch on the same member of another design, whose pieces may join otherwise."""
    member = old.member(patch.member_id)
    station = clamped(member.along(*patch.centre_mm), (member.start + 1, member.end - 1))
    return replace(patch, member_id=new.nearest(member.kind, *member.point_at(station)).id)


def _in_long_steps(job: PositionJob) -> PositionJob:
    scale = _TRIAL_STEP_SCALE * job.settings.step_scale
    return replace(job, settings=replace(job.settings, step_scale=scale))


def _is_strong(place: WatchedPlace, design: Design) -> bool:
    mean, deviation = place.model.predict(design)
    return bool(place.strengths) and mean - 2 * deviation > math.log(_STRONG)
