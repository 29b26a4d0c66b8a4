"""Following the load path through limit points, bifurcations and snaps.

This chooses each step's length and plane, cuts back, and commits. Steps are as long as the curve's
bend allows.
"""

import math
import weakref
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fepipe.fem.approach import LOOSE
from fepipe.fem.assembly import Assembly, Configuration
from fepipe.fem.elastic import ElasticStiffness
from fepipe.fem.equilibrium import Control, Equilibrium, Trial, largest_spin
from fepipe.fem.settings import Settings
from fepipe.fem.snapping import may_snap
from fepipe.fem.step import (
    ConvergedState,
    Guide,
    PathEnd,
    Rejected,
    Step,
    Stepper,
    TooBent,
    translations,
)
from fepipe.fem.structure import Flags, Floats, Steel
from fepipe.fem.tangent import Tangent

_STEP_SPIN = 0.15  # radians
# A yielded web buckles early in steps of more than about the yield strain, which hide from it the
# stiffness of a change in the direction of flow.
_STEP_STRAIN, _STEP_STRAIN_SHARE = 1e-3, 0.05  # the second is of the plastic strain so far
# While the shape of the motion changes by less than this in a step, no buckle is growing, and the
# step may be up to so many times as long.
_STEADY_CHANGE, _STEADY_STEPS = 0.07, 2.5
_BEFORE_THE_KNEE = 4.0  # times those strains, in shells whose buckling does not end the path
_UNDER_THE_PEAK, _BEYOND_THE_PEAK = 0.99, 2.0  # the same below the peak, where no pressure is read
_SHORTEST_STEP = 1e-3  # of the way so far
_RIKS_PATIENCE = 8  # stable steps after which the plane goes back to the load's work
_LONGEST_STEP = 0.6  # of the way so far, beyond the first load
_MAX_STEPS = 500
_WORKING_IN_A_LEAP = 0.6  # of the yield stress, for the window: a linear guess shows too little
_LITTLE_YIELDING = 1.5  # times the load of first yield: below it, the elastic factor serves a leap
_LEAST_HARDENING = 5e-4  # of Young's modulus; single precision would lose a softer mechanism


@dataclass(frozen=True)
class Point:
    """A converged and committed state."""

    load_factor: float
    displacement: Floats  # (nodes, 6)
    reaction: Floats  # (nodes, 6), zero where nothing is supported
    negative_pivots: int
    stable: bool  # no negative pivot but that of a falling load
    buckling_mode: Floats | None  # (nodes, 6), if this step left an unstable branch along it
    jumped: bool  # the structure snapped here, and the path in between is unknown
    is_loose: bool = False  # it only leads to the states from which results are read


def _hardens(steel: Steel) -> bool:
    is_elastic = math.isinf(steel.yield_stress)
    return is_elastic or steel.tangent_modulus >= _LEAST_HARDENING * steel.youngs_modulus


def _unit(vector: Floats) -> Floats:
    return vector / max(float(np.linalg.norm(vector)), 1e-300)


class LoadPath:
    """The path of one structure under multiples of one load. `PreparedStructure` makes it."""

    def __init__(
        self, assembly: Assembly, elastic: ElasticStiffness, load: Floats, settings: Settings
    ) -> None:
        self.assembly, self.settings, self.step_scale = assembly, settings, settings.step_scale
        self._structure = structure = assembly.structure
        self._whole_load, self._load = load, structure.free_part(load).ravel()
        self._extent = float(np.ptp(structure.coordinates, axis=0).max())
        may_round = settings.reuse_factors and all(map(_hardens, structure.steels))
        self.tangent = Tangent(assembly, elastic, self._load, may_round=may_round)
        self.equilibrium = Equilibrium(assembly, self.tangent, self._load, settings)
        self.stepper = Stepper(self.equilibrium, self._load, self._extent, self.step_scale)
        self.linear_displacement = self.tangent.load_response.reshape(-1, 6)
        self.steps = self.cut_backs = 0
        self.ending: PathEnd | None = None
        self._first_work, self._has_leapt = 0.0, False
        self._is_cautious = settings.is_always_cautious  # in the next attempt
        self._start = ConvergedState(assembly.undeformed, 0.0, self.tangent.load_response)

    @property
    def factorisations(self) -> int:
        return self.tangent.factorisations + self.stepper.approach.factorisations

    def first_yield(self) -> float:
        """Return the load factor at which the linear solution first reaches yield."""
        return float(self.assembly.first_yields(self.linear_displacement).min())

    def follow(
        self, first_load: float, stops: Sequence[float] = (), guide: Guide | None = None
    ) -> Iterator[Point]:
        """Yield the path's points for as long as the caller asks. `ending` says why they ran out.

        The first step aims at `first_load`. A point falls on each load factor in `stops`.
        """
        guide = guide or Guide()
        self.stepper.guide = weakref.proxy(guide)  # it holds this path, which must not outlive it
        if min(stops, default=math.inf) < 1.3 * first_load:
            first_load *= 1.5  # so that it ends on that stop, and not just short of it
        move = self.step_scale * first_load * self._start.response
        self._first_work = first_load * float(self._load @ self._start.response)
        riks_steps = 0  # left to go; an unstable point renews them
        while self.steps < _MAX_STEPS / min(self.step_scale, 1):
            stop = min(
                (load for load in stops if load > self.equilibrium.count.peak), default=math.inf
            )
            jumped, cut_backs = False, self.cut_backs
            try:
                try:
                    step = self._take(move, bool(riks_steps), stop, guide)
                except Rejected as rejection:
                    if (
                        self._start.last_increment is None
                        or rejection.ending != PathEnd.NO_CONVERGENCE
                    ):
                        raise
                    step, jumped = self._pass_snap(bool(riks_steps), stop)
                    riks_steps = 0 if jumped else _RIKS_PATIENCE
                if (
                    self.tangent.unstable_modes
                    and step.trial.load_factor > self.equilibrium.count.peak
                ):
                    step, jumped, riks_steps = self._leave_unstable_rise(stop), True, 0
            except Rejected as rejection:
                self.ending = rejection.ending
                return
            before = self._start.last_increment
            point = self._commit(step, jumped)
            if riks_steps:
                onward = self._load @ step.trial.increment > 0
                riks_steps = riks_steps - 1 if point.stable and onward else 2
            yield point
            growth = min(
                max(1 / math.sqrt(max(step.chord_error, 1e-9)), 0.5),
                2.0 if cut_backs == self.cut_backs else 1.0,
            )
            in_flow = self._growth_in_flow(before, step.trial.increment)
            if guide.is_nearly_elastic():
                in_webs = self._growth_in_flow(before, step.trial.increment, guide.may_buckle)
                in_flow = max(in_flow, min(_BEFORE_THE_KNEE * in_flow, in_webs))
            is_under = point.load_factor < _UNDER_THE_PEAK * self.equilibrium.count.peak
            if is_under and not guide.reads_falls:
                in_flow *= _BEYOND_THE_PEAK
            growth = min(growth, in_flow)
            planned = move if step.trial.load_factor == stop and step.chord_error < 1 else None
            move = growth * step.trial.increment
            if planned is not None and self._load @ planned > self._load @ move:
                move = planned  # a step cut short by a stop says nothing against a longer one
        self.ending = PathEnd.TOO_MANY_STEPS

    def leap(
        self, stop: float, is_safe: Callable[[Floats, float], bool], *, is_loose: bool = False
    ) -> Point | None:
        """Return the point at a higher load factor, reached in one step.

        Unless it `is_loose`, it is solved to the tolerance, and has its stability checked. There is
        none if that is lost, or if a displacement and its load factor are not safe to reach so.
        Nor is there one near a snap, since the step could land beyond it.
        """
        if not self.steps and may_snap(self.assembly, stop * self.linear_displacement):
            return None
        self._has_leapt, self.stepper.approach.working_share = True, _WORKING_IN_A_LEAP
        start, control = self._start, Control(load_factor=stop)
        guess = (stop - start.load_factor) * start.response

        def vet(trial: Trial[Configuration] | None) -> Trial[Configuration]:
            if trial is None or not is_safe(trial.at.displacement, stop):
                raise Rejected
            return trial

        try:
            if self.stepper.approach.is_whole or stop < _LITTLE_YIELDING * self.first_yield():
                trial = vet(self.equilibrium.find(start.at, guess, control, tolerance=LOOSE))
                guess = trial.increment
            else:
                near = self.stepper.approach.find(start.at, guess, control, vet)
                trial = vet(near.trial if near else None)
                guess = self.stepper.approach.corrected(trial)
            if not is_loose:
                fresh = self.tangent.exact_at is self.assembly.undeformed
                trial = vet(self.equilibrium.find(start.at, guess, control, fresh=fresh, least=1))
        except Rejected:
            return None
        if not (is_loose or self.stepper.is_stable_at(trial)):
            return None
        secant = trial.increment / (stop - start.load_factor)
        return self._commit(Step(trial, None, 0.0, secant, 0, not is_loose, is_loose), False)

    @property
    def is_checked(self) -> bool:
        """Whether the whole model's tangent has shown the stability of the last point."""
        return not self._start.unchecked_steps

    def unloaded(self) -> Floats | None:
        """Return the displacement (nodes, 6) that would remain if the load were now taken off.

        Reverse yielding counts, but nothing is committed, so the path can go on. None if no
        equilibrium is found.
        """
        if not self.assembly.has_yielded:
            return np.zeros_like(self.linear_displacement)
        tolerance = None if self.is_checked else LOOSE  # no closer than the state itself
        if self._has_leapt:  # the set only has to be far below its limit
            self.tangent.return_to_elastic()
            tolerance = LOOSE
        for stages in (1, 4):
            guess = np.zeros_like(self._load)
            for stage in reversed(range(stages)):
                guess = guess - self._start.load_factor / stages * self.linear_displacement.ravel()
                control = Control(load_factor=self._start.load_factor * stage / stages)
                trial = self.equilibrium.find(self._start.at, guess, control, tolerance=tolerance)
                if trial is None:
                    break
                guess = trial.increment
            self.assembly.revert()
            if trial is not None:
                return trial.at.displacement
        return None

    def _growth_in_flow(
        self, before: Floats | None, last: Floats, among: Flags | None = None
    ) -> float:
        """Return the longest next step that plastic flow allows, over the `last` step's length."""
        flow, so_far = self.assembly.last_flow(among)
        growth = max(_STEP_STRAIN, _STEP_STRAIN_SHARE * so_far) / max(flow, 1e-300)
        if before is not None:
            earlier, later = (_unit(move.reshape(-1, 6)[:, 3:]) for move in (before, last))
            change = max(float(np.linalg.norm(later - earlier)), 1e-300)
            growth = min(max(growth, _STEADY_CHANGE / change), _STEADY_STEPS * growth)
        return self.step_scale * growth

    def _take(self, like: Floats, riks: bool, stop: float, guide: Guide) -> Step:
        """Take one step about as long as the move `like`, shortened until it is accepted."""
        normal = self.stepper.plane(self._start, riks)
        length = abs(float(normal @ like))
        load_change = length / float(normal @ self._start.response)
        move = load_change * self._start.response
        share = guide.allowed_share(move.reshape(-1, 6), load_change)
        if self._structure.large_displacement:
            share = min(share, self.step_scale * _STEP_SPIN / max(largest_spin(move), 1e-300))
        length *= min(share, 1.0)
        so_far = self._start.at.displacement.ravel()
        way = np.linalg.norm(translations(so_far)) if riks else abs(normal @ so_far)
        if not riks:
            longest = max(_LONGEST_STEP * float(way), self._first_work - float(way))
            length = min(length, self.step_scale * longest)
        shortest = _SHORTEST_STEP * (float(way) or length) * (0.1 if riks else 1)
        tries = 0
        while True:
            last_try = length <= shortest
            try:
                return self.stepper.attempt(
                    self._start, normal, length, stop, last_try=last_try, cautious=self._is_cautious
                )
            except Rejected as rejection:
                is_too_bent = isinstance(rejection, TooBent)
                self._abandon(is_harmless=is_too_bent and guide.is_nearly_elastic())
                if tries:
                    self.stepper.approach.renew()
                is_suspect = self._is_cautious and (tries or last_try or not is_too_bent)
                if is_suspect and not self.is_checked:
                    self._confirm_start()
                elif last_try:
                    raise
                length, tries = max(length * rejection.shrink, shortest), tries + 1

    def _confirm_start(self) -> None:
        """Check the last state on the whole model, since the trouble after it may lie in it."""
        start = self._start
        if start.load_factor >= self.equilibrium.count.peak:  # no result is read from a lower one
            self.stepper.confirm(start)
        self._start = replace(start, checked_load=start.load_factor, unchecked_steps=0)

    def _pass_snap(self, riks_failed: bool, stop: float) -> tuple[Step, bool]:
        """Step past a point where the shortest step failed, and say whether that took a jump."""
        assert self._start.last_increment is not None
        self.tangent.stop_rounding()
        if not riks_failed:
            try:
                return self._take(self._start.last_increment, True, stop, Guide()), False
            except Rejected:
                pass
        work = abs(float(self._load @ self._start.at.displacement.ravel()))
        for share in (0.003, 0.01, 0.03):
            try:
                step = self.stepper.attempt(
                    self._start, self._load, share * work, stop, last_try=True, jump=True
                )
                return step, True
            except Rejected as rejection:
                self._abandon()
                ending = rejection.ending
        raise Rejected(ending)

    def _leave_unstable_rise(self, stop: float) -> Step:
        """Jump to the shape that the structure snaps to, after a Riks step past a bifurcation."""
        self._abandon()
        try:
            return self._pass_snap(True, stop)[0]
        except Rejected as rejection:
            raise Rejected(PathEnd.NO_STABLE_BRANCH) from rejection

    def _abandon(self, *, is_harmless: bool = False) -> None:
        self.cut_backs += 1
        self._is_cautious = self._is_cautious or not is_harmless
        self.assembly.revert()

    def _commit(self, step: Step, jumped: bool) -> Point:
        trial = step.trial
        self.assembly.commit()
        self.steps += 1
        self.stepper.approach.accept(trial.increment)
        is_in_trouble = jumped or bool(self.tangent.unstable_modes)
        self._is_cautious = self.settings.is_always_cautious or is_in_trouble
        last = self._start
        self._start = ConvergedState(
            trial.at,
            trial.load_factor,
            step.response,
            trial.increment,
            None if jumped or step.buckling_mode is not None else last.last_increment,
            trial.load_factor if step.is_checked else last.checked_load,
            0 if step.is_checked else last.unchecked_steps + 1,
        )
        self.equilibrium.count.peak = max(self.equilibrium.count.peak, trial.load_factor)
        reaction = trial.internal_force.reshape(-1, 6) - trial.load_factor * self._whole_load
        return Point(
            load_factor=trial.load_factor,
            displacement=trial.at.displacement,
            reaction=reaction - self._structure.free_part(reaction),
            negative_pivots=step.negative_pivots,
            stable=not self.tangent.unstable_modes,
            buckling_mode=step.buckling_mode,
            jumped=jumped,
            is_loose=step.is_loose,
        )
