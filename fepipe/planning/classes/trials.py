"""Confirm the highest class of a family by the direct calculation, in as few trials as will do.

A pass costs a whole run, and a failure usually costs one position. So the search comes from above.
Earlier results only choose the next trial: the class that is confirmed has passed a whole run, and
the class above it has been tried or fails the formulas.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from fepipe.assess.batch.batch import Batch
from fepipe.assess.coverage.clearing import ORIGIN as PLACE
from fepipe.assess.coverage.places import places_along_members
from fepipe.assess.placement.patches import load_over
from fepipe.assess.run import run_plans
from fepipe.assess.verdict import deviations
from fepipe.errors import InputError, UnfinishedError
from fepipe.layout.patch import Patch
from fepipe.layout.rectangle import point
from fepipe.messages import message, sentences
from fepipe.planning.classes.formulas import Walk, barred, is_loaded, refused
from fepipe.planning.plans import CasePlan, plan_of
from fepipe.results.governing import governing_position
from fepipe.results.highest_class import ClassTrial, Finding, HeldBack
from fepipe.results.position import PatchResult
from fepipe.results.run import RunResult, with_margins
from fepipe.results.store.finished import Finished
from fepipe.results.store.folder import open_folder
from fepipe.rules.load_case import CaseLoad
from fepipe.verdicts import Verdict, worst_verdict
from fepipe.workers.events import Event, Listener
from fepipe.workers.executor import Executor

_BENEFIT_OF_DOUBT = 1.1  # for another class's wear, and for the error that a result allows for

Outcome = tuple[ClassTrial, HeldBack | None]


class _CannotPass(BaseException):
    """Ends a trial that can no longer pass. It is no error, so nothing may log it as one."""

    def __init__(self, verdict: Verdict, held_back: HeldBack) -> None:
        self.outcome = ClassTrial(ice_class=held_back.ice_class, verdict=verdict), held_back


@dataclass
class Trials:
    """One side's trials in one family. `finished` keeps their jobs, so that a search resumes."""

    own: RunResult
    folder: Path  # for the trials' own files, which are not kept
    executor: Executor
    listener: Listener
    finished: Finished
    _known: list[PatchResult] = field(default_factory=list)  # under this family's classes

    def confirm(self, walk: Walk) -> Finding:
        met, outcomes = walk.met(), dict[str, Outcome]()
        if own := walk.ladder.own:
            self._known += (run := self._own_part(own)).patches
            if own in met and walk.judged(own).is_as_given:
                outcomes[own] = _outcome(own, run)
        while True:
            passed = [name for name, (_, held) in outcomes.items() if held is None]
            best = max(passed, key=met.index, default=None)
            above = met[met.index(best) + 1 :] if best else met
            # A class that does not pass speaks for those above it.
            ends = (place for place, name in enumerate(above) if name in outcomes)
            if not (untried := above[: next(ends, len(above))]):
                break
            hopeful = [n for n in untried if all(map(self._may_carry, walk.judged(n).load_cases))]
            name = hopeful[-1] if hopeful else untried[0]
            for load_case in walk.judged(name).load_cases:
                outcomes[name] = self._trial(load_case)
                if outcomes[name][1]:
                    break
        found = walk.finding(best)
        if tried := outcomes.get(walk.above(best) or ""):
            found = replace(found, held_back=tried[1])
        return replace(found, trials=tuple(trial for trial, _ in outcomes.values()))

    def _own_part(self, name: str) -> RunResult:
        """Return the case's run under one of its classes, without its other loads."""
        kind = next(each.kind for each in self.own.bases if each.name == name)
        bases = [each for each in self.own.bases if each.kind == kind]
        verdict = worst_verdict(each.verdict for each in bases)
        solved = {patch for each in bases for patch in each.patches}
        part = replace(
            self.own,
            verdict=verdict,
            reason=next(each.reason for each in bases if each.verdict == verdict),
            patches=tuple(patch for patch in self.own.patches if patch.name in solved),
            coverage=tuple(place for each in bases for place in each.coverage),
        )
        return with_margins(part)

    def _trial(self, load_case: CaseLoad) -> Outcome:
        name = load_case.name
        if not is_loaded(load_case):
            return ClassTrial(ice_class=name, verdict="pass"), None
        try:
            loads = load_case, *load_case.further_loads()
            # A pressure at which the case stops its paths is chosen for its own class.
            plans = [replace(plan_of(each), stop_at_mpa=None) for each in loads]
            self._watch(plans[0], ())
            self.listener(Event("note", f"Trying class {name}."))
            self._try_weakest_place(plans[0])
            run = run_plans(
                plans,
                self.folder,
                version=self.own.fepipe,
                executor=self.executor,
                listener=self._hear,
                plot=lambda *_: None,
                finished=self.finished,
                watch=partial(self._watch, plans[0]),
            )
        except _CannotPass as end:
            return end.outcome
        except (InputError, UnfinishedError) as error:
            return ClassTrial(ice_class=name, verdict="inconclusive"), refused(name, error)
        return _outcome(name, run)

    def _try_weakest_place(self, plan: CasePlan) -> None:
        """Solve the class's own patch where the side is known to be weakest, unless it is ample."""
        share, weakest = self._weakest(plan.load_case, _cautious_mpa)
        if weakest is None or share > _BENEFIT_OF_DOUBT:
            return
        planned = [patch for patch in plan.positions.patches if _is_at(patch, weakest)]
        places = planned or [
            place.named(next(plan.free_names(PLACE)), PLACE)
            for place in places_along_members(plan.load_case)
            if place.member_id == weakest.member_id
        ]
        if places:
            patch = min(places, key=lambda each: math.dist(each.centre_mm, weakest.patch.centre_mm))
            with open_folder(self.folder) as folder:
                batch = Batch(self.executor, folder, self._hear, self.finished)
                self._watch(plan, batch.run([plan.job(patch)]))

    def _may_carry(self, load_case: CaseLoad) -> bool:
        share = self._weakest(load_case, _hopeful_mpa)[0] if is_loaded(load_case) else math.inf
        return share * _BENEFIT_OF_DOUBT >= 1

    def _weakest(
        self, load_case: CaseLoad, estimate: Callable[[PatchResult, float, float], float]
    ) -> tuple[float, PatchResult | None]:
        """Return the least estimated strength over a class's pressure, and the result behind it."""
        shares: list[tuple[float, PatchResult | None]] = [(math.inf, None)]
        for result in filter(_strength_mpa, self._known):
            load = load_over(load_case, point(*result.patch.centre_mm))
            shares.append((estimate(result, *load.size_m) / load.required_mpa, result))
        return min(shares, key=lambda each: each[0])

    def _watch(self, plan: CasePlan, results: Sequence[PatchResult]) -> None:
        name = plan.load_case.name
        self._known += results
        if failed := governing_position([each for each in results if each.verdict == "fail"]):
            raise _CannotPass("fail", _at_position(name, failed))
        if found := deviations(plan, results):
            raise _CannotPass("inconclusive", barred(name, found[0]))

    def _hear(self, event: Event) -> None:
        """Send a trial's warnings to the log alone, since they are not about the case as it is."""
        self.listener(replace(event, kind="detail") if event.kind == "warning" else event)


def _is_at(patch: Patch, result: PatchResult) -> bool:
    """Say whether a planned position is the one that gave a result under another class."""
    if patch.origin:
        return patch.origin == result.origin
    return patch.centre_mm == result.patch.centre_mm


def _strength_mpa(result: PatchResult) -> float:
    """Return the pressure that a position is known not to exceed, or 0 if none is known."""
    if result.verdict == "fail":
        return result.allowable_mpa or result.required_mpa / _BENEFIT_OF_DOUBT
    return (result.allowable_mpa or 0.0) if result.capacity_mpa else 0.0


def _hopeful_mpa(result: PatchResult, width_m: float, height_m: float) -> float:
    """Estimate the strength under another patch from above: only the overlap of the two counts."""
    overlap = min(width_m, result.width_m) * min(height_m, result.height_m)
    return _strength_mpa(result) * result.width_m * result.height_m / overlap


def _cautious_mpa(result: PatchResult, width_m: float, height_m: float) -> float:
    """Estimate it from below: the side carries no more pressure and no more force than it did."""
    areas = result.width_m * result.height_m / (width_m * height_m)
    return _strength_mpa(result) * min(areas, 1.0)


def _outcome(name: str, run: RunResult) -> Outcome:
    trial = ClassTrial(ice_class=name, verdict=run.verdict, margin_percent=run.margin_percent)
    if run.verdict == "pass":
        return trial, None
    if (worst := governing_position(run.patches)) and worst.verdict != "pass":
        return trial, _at_position(name, worst)
    if run.deviations:
        return trial, barred(name, run.deviations[0])
    reason = sentences(message("highest.undecided", name=name), run.reason)
    return trial, HeldBack(ice_class=name, reason=reason)


def _at_position(name: str, result: PatchResult) -> HeldBack:
    lead = message(f"highest.{result.verdict}_at", name=name)
    member = message("highest.member", member=result.governing_member)
    said = filter(None, (lead, member, result.reason, result.governed_by))
    return HeldBack(ice_class=name, reason=sentences(*said), member=result.governing_member)
