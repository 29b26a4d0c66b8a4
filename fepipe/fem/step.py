"""One attempt at a step of given length: find its end, and judge whether it can stand.

A step is an arc-length step on a plane. Normally that plane holds the displacement on which the
load works, which passes load peaks and cannot turn back into elastic unloading. Where the path
doubles back in that displacement, the plane is square to the path itself (Riks 1979).
"""

import math
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from fepipe.fem.approach import Approach, Approached, Vet
from fepipe.fem.assembly import Configuration
from fepipe.fem.equilibrium import Control, Equilibrium, Trial, largest_spin
from fepipe.fem.structure import Flags, Floats

_CHORD_ERROR = 3.5e-3  # aim for the gap between the curve and its chord, over the peak load
_CHORD_SLACK = 3.0  # a step that misses that aim by more than this factor is repeated
_PEAK_SLACK = 0.7  # the same for a step over a peak, which may be the capacity
_HIDDEN_PEAK = 0.7  # of that aim: how far the load may rise unseen before it falls
_BIFURCATION_WINDOW = 0.01  # of the load: how closely a bifurcation is located
_NUDGES = (0.01, 0.03, 0.1, 0.1)  # radians along an unstable mode, tried in turn
_STABLE_GROWTH = 1 + math.sqrt(2)  # of a step over the last, for the two-step formula
# A structure with this share of its elastic stiffness is far from a peak, so a step is stretched by
# up to so much to end on a stop, and not just short of it.
_STIFF, _STRETCH = 0.6, 1.3
_SAME_STATE = 0.05  # of a step's largest translation and spin
# The whole model's tangent is factorised after this rise of the load, or after so many steps.
_UNCHECKED_RISE, _UNCHECKED_STEPS = 0.5, 12
_LOST_LOAD = 3e-3  # the share by which a window's state may be too high
_SOFT = 0.1  # of the elastic stiffness: below it, a slope that halves in a step may lead to a peak


class Guide:
    """What the reader of a path tells it. This one limits no step, and reads every state."""

    may_buckle: Flags | None = None  # the shells whose buckling can end the path; None for all
    reads_falls = True  # False if only the highest load so far counts

    def allowed_share(self, move: Floats, load_change: float) -> float:
        """Return how much to take of a step that would move the nodes (nodes, 6) so far."""
        return 1.0

    def reads(self, displacement: Floats, load_factor: float) -> bool:
        """Say whether a result would be read from this state."""
        return True

    def is_nearly_elastic(self) -> bool:
        """Say whether what is read is still far from its capacity."""
        return False


class MissedInstability(Exception):
    """The whole model lost its stability during steps that checked only their window."""


class PathEnd(Enum):
    """Why the path could not be followed further."""

    NO_CONVERGENCE = auto()
    NO_STABLE_BRANCH = auto()
    TOO_MANY_STEPS = auto()


class Rejected(Exception):
    """An attempt failed. The next should be shorter by the factor `shrink`."""

    def __init__(self, ending: PathEnd = PathEnd.NO_CONVERGENCE, shrink: float = 0.4) -> None:
        self.ending, self.shrink = ending, shrink


class TooBent(Rejected):
    """The attempt converged, but the curve bends too much for so long a step."""


class UncheckedPeak(Rejected):
    """The load falls, so the last state is the peak. The whole model has not yet confirmed it."""


@dataclass(frozen=True)
class ConvergedState:
    """The committed state from which a step sets out."""

    at: Configuration
    load_factor: float
    response: Floats  # its tangent's move under the load
    last_increment: Floats | None = None  # of the step that led here
    earlier_increment: Floats | None = None  # of the step before that
    checked_load: float = 0.0  # at the last state whose stability the whole model showed
    unchecked_steps: int = 0  # since that state


@dataclass(frozen=True)
class Step:
    """An accepted attempt, which is the assembly's trial state."""

    trial: Trial[Configuration]
    buckling_mode: Floats | None
    chord_error: float  # over its aim
    response: Floats  # its tangent's move under the load
    negative_pivots: int
    is_checked: bool = True  # the whole model's tangent has shown how stable it is
    is_loose: bool = False  # it is not solved to the tolerance, so no result is read from it


class Stepper:
    """Makes attempts, and commits nothing. Build it while the tangent is the elastic one."""

    def __init__(self, equilibrium: Equilibrium, load: Floats, extent: float, scale: float) -> None:
        self._equilibrium = equilibrium
        self._assembly, self._tangent = equilibrium.assembly, equilibrium.tangent
        self._load, self._extent, self._scale = load, extent, scale
        self.approach, self.guide = Approach(equilibrium), Guide()
        self._is_factor_old = False  # a window has made steps since the whole model's factor
        self._elastic_response = self._tangent.load_response
        self.unstable_mode: Floats | None = None  # the last one found, (nodes, 6)

    def plane(self, start: ConvergedState, riks: bool) -> Floats:
        """Return the normal of the plane on which the step ends, pointing onward."""
        if not riks or start.last_increment is None:
            return self._load
        normal = translations(start.response)
        return normal * math.copysign(1 / np.linalg.norm(normal), normal @ start.last_increment)

    def attempt(
        self,
        start: ConvergedState,
        normal: Floats,
        length: float,
        stop: float,
        *,
        last_try: bool,
        jump: bool = False,
        cautious: bool = True,
    ) -> Step:
        """Make a step to the plane at `length`, or to the load factor `stop` if that comes first.

        A `jump` sets out along the elastic response, and may bend as it likes. A step that is not
        `cautious` is solved loosely, and then tightly only if a result is read from its end.
        """
        riks = normal is not self._load
        slope = 1 / float(normal @ start.response)
        straight = length * slope * start.response
        if jump:
            straight = self._elastic_response * length / float(normal @ self._elastic_response)
        reach = (stop - start.load_factor) / (length * slope) if slope > 0 else math.inf
        at_stop, control = Control(load_factor=stop), Control(normal=normal, minimises=not riks)
        stiffness = slope * float(normal @ self._elastic_response)
        if reach < (_STRETCH if stiffness > _STIFF else 0.9) and not riks and not last_try:
            straight, control = reach * straight, at_stop

        def vet(trial: Trial[Configuration]) -> None:
            if trial.load_factor <= stop and not jump:
                self._refuse_bend(start, trial, normal, None, last_try)
            is_peak = trial.load_factor < start.load_factor >= self._equilibrium.count.peak
            if is_peak and start.unchecked_steps:
                raise UncheckedPeak(shrink=1.0)

        loose = None
        if not (cautious or riks or jump or last_try):
            loose = self._loosely(start, _parabola(start, straight, normal), control, vet)
        if loose:
            trial = loose.trial
        else:
            guess = straight if jump else _bent(start, straight, normal)
            trial = self._solve(start, guess, control, None if riks or jump or last_try else vet)
        if control is at_stop and normal @ trial.increment > 2 * length:
            raise Rejected
        if trial.load_factor > stop:
            share = (stop - start.load_factor) / (trial.load_factor - start.load_factor)
            trial, loose = self._solve(start, share * trial.increment, at_stop, vet), None
        if riks and np.linalg.norm(translations(trial.increment - straight)) > 0.5 * length:
            raise Rejected

        vet(trial)
        if loose:
            slope_after = 1 / float(normal @ loose.response)
            error = self._refuse_bend(start, trial, normal, loose.response, last_try)
            may_peak = stiffness < _SOFT and slope_after < slope / 2
            may_peak = slope > 0 and (may_peak or trial.load_factor <= start.load_factor)
            may_peak = may_peak and self._is_near_the_top(start, trial)
            is_read = self.guide.reads(trial.at.displacement, trial.load_factor)
            if control is at_stop or may_peak or is_read:
                trial = self._tightly(start, trial.increment, control, vet)
            elif self.approach.is_whole or not _is_check_due(start, trial):
                return Step(trial, None, error, *loose[1:], self.approach.is_whole, is_loose=True)
        step = self._checked(start, trial, normal, last_try=last_try, jump=jump)
        return replace(step, is_loose=loose is not None and step.trial is loose.trial)

    def confirm(self, start: ConvergedState) -> None:
        """Raise MissedInstability unless the whole model is stable in a state that a window found.

        The state is solved tightly at the same load work, and must keep its load.
        """
        self._assembly.plan_step(0.0)
        self._is_factor_old = True  # the next step must not start from this nearly elastic tangent
        control, still = Control(normal=self._load), np.zeros_like(self._load)
        *_, guess = still, *(t.increment for t in self.approach.settling(start.at, still, control))
        trial = self._equilibrium.find(start.at, guess, control, fresh=True, least=1)
        self._assembly.revert()
        is_stable = self._tangent.exact_at is not None and not self._tangent.unstable_modes
        if not (trial and is_stable and trial.load_factor > (1 - _LOST_LOAD) * start.load_factor):
            raise MissedInstability

    def _checked(
        self,
        start: ConvergedState,
        trial: Trial[Configuration],
        normal: Floats,
        *,
        last_try: bool,
        jump: bool,
    ) -> Step:
        """Judge a step by the whole model's tangent at its end."""
        self._factorise(trial)
        mode = None
        if self._tangent.unstable_modes and normal is self._load:
            rise = trial.load_factor - start.load_factor
            is_located = rise <= _BIFURCATION_WINDOW * self._scale * trial.load_factor
            if start.unchecked_steps or not (is_located or last_try):
                raise Rejected
            trial, mode = self._leave_branch(start, trial)
        response = self._tangent.load_response
        error = self._refuse_bend(start, trial, normal, response, last_try, jump=jump)
        return Step(trial, mode, error, response, self._tangent.negative_pivots)

    def _refuse_bend(
        self,
        start: ConvergedState,
        trial: Trial[Configuration],
        normal: Floats,
        response: Floats | None,
        last_try: bool,
        *,
        jump: bool = False,
    ) -> float:
        """Return the gap between curve and chord over its aim, or raise TooBent.

        With no `response` at the step's end, the slope at its start may still show it too long.
        """
        length, rise = float(normal @ trial.increment), trial.load_factor - start.load_factor
        ends = (start.response,) if response is None else (start.response, response)
        rises = [length / float(normal @ each) for each in ends]  # along each tangent
        peak = max(self._equilibrium.count.peak, abs(trial.load_factor))
        aim = peak * _CHORD_ERROR * self._scale**2
        error = sum(abs(rise - each) for each in rises) / 8 / aim
        only_falls = normal is self._load and rise < 0 and rises[0] < _HIDDEN_PEAK * aim
        if jump or (only_falls and not self.guide.reads_falls):
            return error
        has_peak = rises[0] > 0 > min(rise, rises[-1]) and self._is_near_the_top(start, trial)
        most = _PEAK_SLACK if has_peak and not last_try else _CHORD_SLACK
        if error > most:
            raise TooBent(shrink=min(max(0.8 * math.sqrt(min(most, 1) / error), 0.25), 0.6))
        return error

    def _is_near_the_top(self, start: ConvergedState, trial: Trial[Configuration]) -> bool:
        """Say whether a peak within the step could be the highest yet. No other one is read."""
        highest = max(start.load_factor, trial.load_factor) * (1 + _CHORD_SLACK * _CHORD_ERROR)
        return self.guide.reads_falls or highest >= self._equilibrium.count.peak

    def _leave_branch(
        self, start: ConvergedState, trial: Trial[Configuration]
    ) -> tuple[Trial[Configuration], Floats]:
        """Nudge an unstable state along its mode, and let it settle at the same load work."""
        from scipy.sparse.linalg import ArpackError

        for spin in _NUDGES:
            try:
                mode = self._tangent.unstable_mode()
            except ArpackError:
                break
            # The way the structure is already going, which is the way of its imperfection
            mode *= math.copysign(1, translations(mode) @ start.at.displacement.ravel())
            self.unstable_mode = mode.reshape(-1, 6)
            size = max(largest_spin(mode), np.abs(translations(mode)).max() / self._extent)
            guess, control = trial.increment + spin / size * mode, Control(normal=self._load)
            settled = self._equilibrium.find(start.at, guess, control, fresh=True)
            if settled is None:
                break
            trial = settled
            self._factorise(trial)
            if not self._tangent.unstable_modes:
                return trial, self.unstable_mode
        raise Rejected(PathEnd.NO_STABLE_BRANCH)

    def _plan_flow(self, start: ConvergedState, guess: Floats, control: Control) -> None:
        normal = self._load if control.normal is None else control.normal
        last = start.last_increment
        ratio = 0.0 if last is None else float(normal @ guess) / float(normal @ last)
        self._assembly.plan_step(ratio if 0 < ratio <= _STABLE_GROWTH else 0.0)

    def _solve(
        self, start: ConvergedState, guess: Floats, control: Control, vet: Vet | None
    ) -> Trial[Configuration]:
        """Solve a step tightly. It is settled in the window first if there is a `vet`."""
        self._plan_flow(start, guess, control)
        if vet and not self.approach.is_whole:
            return self._tightly(start, guess, control, vet)
        fresh, self._is_factor_old = self._is_factor_old, False
        trial = self._equilibrium.find(start.at, guess, control, fresh=fresh, ending_factor=True)
        if trial is None:
            raise Rejected
        return trial

    def _loosely(
        self, start: ConvergedState, guess: Floats, control: Control, vet: Vet
    ) -> Approached | None:
        self._plan_flow(start, guess, control)
        self._is_factor_old = True  # in case `vet` gives the step up
        found = self.approach.find(start.at, guess, control, vet)
        self._is_factor_old = not self.approach.is_whole
        if found is None:
            self._assembly.revert()
        return found

    def _tightly(
        self, start: ConvergedState, guess: Floats, control: Control, vet: Vet
    ) -> Trial[Configuration]:
        settled = None
        for settled in self.approach.settling(start.at, guess, control):
            vet(settled)
        if settled is None and not self.approach.is_whole:
            raise Rejected
        self._is_factor_old, guess = False, self.approach.corrected(settled) if settled else guess
        trial = self._equilibrium.find(start.at, guess, control, fresh=True)
        if trial is None:
            raise Rejected
        return trial

    def is_stable_at(self, trial: Trial[Configuration]) -> bool:
        """Say whether the whole model is stable in the trial state while the load is held."""
        try:
            self._factorise(trial)
        except Rejected:
            return False
        return not self._tangent.negative_pivots

    def _factorise(self, trial: Trial[Configuration]) -> None:
        """Have the step's own tangent. One made in its last iterations serves, if it is stable."""
        made_at, self._is_factor_old = self._tangent.exact_at, False
        if made_at is not None and not self._tangent.negative_pivots:
            gap = np.abs(trial.at.displacement - made_at.displacement).reshape(-1, 2, 3)
            step = np.abs(trial.increment).reshape(-1, 2, 3)
            if (gap.max(axis=(0, 2)) <= _SAME_STATE * step.max(axis=(0, 2))).all():
                return
        try:
            self._tangent.update(trial.at)
        except np.linalg.LinAlgError as error:
            raise Rejected from error


def _is_check_due(start: ConvergedState, trial: Trial[Configuration]) -> bool:
    has_risen = trial.load_factor > (1 + _UNCHECKED_RISE) * start.checked_load > 0
    return has_risen or start.unchecked_steps >= _UNCHECKED_STEPS


def _parabola(start: ConvergedState, straight: Floats, normal: Floats) -> Floats:
    """Return the move on the parabola through the last three states, as far as `straight` goes.

    A tangent would predict worse, since it is too soft wherever the steel goes on to unload.
    """
    last, earlier, length = start.last_increment, start.earlier_increment, float(normal @ straight)
    if last is None or (one := float(normal @ last)) <= 0:
        return straight
    move = last * (length / one)
    if earlier is not None and (two := float(normal @ earlier)) > 0 and length < 2.5 * one:
        move += length * (length + one) / (one + two) * (last / one - earlier / two)
    return move


def _bent(start: ConvergedState, straight: Floats, normal: Floats) -> Floats:
    """Return a move along the tangent, bent into the parabola through the previous point."""
    if start.last_increment is None:
        return straight
    ratio = float(normal @ start.last_increment) / float(normal @ straight)
    if ratio < 0.4:
        return straight
    return straight + (ratio * straight - start.last_increment) / ratio**2


def translations(move: Floats) -> Floats:
    """Return a move without its spins."""
    return (move.reshape(-1, 6) * (1, 1, 1, 0, 0, 0)).ravel()
