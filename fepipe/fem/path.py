"""Following the load path through limit points, bifurcations and snaps.

Each step is an arc-length step on a plane. Normally that plane holds the displacement on which
the load works, which passes load peaks and cannot turn back into elastic unloading. Where the
path doubles back in that displacement, the plane is square to the path itself (Riks 1979).
Steps are as long as the curve's bend allows.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from fepipe.fem.assembly import Assembly, Configuration
from fepipe.fem.equilibrium import Control, Equilibrium, Trial, largest_spin
from fepipe.fem.linear import SolverName, linear_solver
from fepipe.fem.structure import Floats, Structure
from fepipe.fem.tangent import Tangent

_CHORD_ERROR = 3.5e-3  # aim for the gap between the curve and its chord, over the peak load
_CHORD_SLACK = 3.0  # a step that misses that aim by more than this factor is repeated
_PEAK_SLACK = 0.7  # the same for a step over a peak, which may be the capacity
_STEP_SPIN = 0.15  # radians
_SHORTEST_STEP = 1e-3  # of the way so far
_BIFURCATION_WINDOW = 0.01  # of the load: how closely a bifurcation is located
_NUDGES = (0.01, 0.03, 0.1, 0.1)  # radians along an unstable mode, tried in turn
_RIKS_PATIENCE = 8  # stable steps after which the plane goes back to the load's work
_SAME_STATE = 0.05  # of a step's largest translation and spin
_LONGEST_STEP = 0.35  # of the way so far, beyond the first load
_MAX_STEPS = 500


@dataclass(frozen=True)
class Settings:
    tolerance: float = 2e-4  # norm of the residual over that of the load
    step_scale: float = 1.0
    linear_solver: SolverName = "auto"
    threads: int = 1
    reuse_factors: bool = True  # False gives Newton's method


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


class Ending(Enum):
    """Why the path could not be followed further."""

    NO_CONVERGENCE = auto()
    NO_STABLE_BRANCH = auto()
    TOO_MANY_STEPS = auto()


# From the change of displacement (nodes, 6) and load factor that a step is about to make, the
# share of that step which the caller allows
StepLimit = Callable[[Floats, float], float]


@dataclass(frozen=True)
class _Step:
    trial: Trial
    buckling_mode: Floats | None
    bend: float  # chord error over its aim


class _Rejected(Exception):
    def __init__(self, ending: Ending = Ending.NO_CONVERGENCE, shrink: float = 0.4) -> None:
        self.ending, self.shrink = ending, shrink


class LoadPath:
    """The path of one structure under its load. Use it in a `with` block."""

    def __init__(self, structure: Structure, settings: Settings | None = None) -> None:
        settings = settings or Settings()
        self._structure, self._scale = structure, settings.step_scale
        self._load = (structure.load * ~structure.fixed).ravel()
        self._at = Configuration.undeformed(len(structure.coordinates))
        self.assembly = Assembly(structure, settings.threads)
        self.solver = linear_solver(self.assembly.pattern, settings.linear_solver, settings.threads)
        self.tangent = Tangent(self.assembly, self.solver, self._load, self._at)
        self.equilibrium = Equilibrium(
            structure, self.assembly, self.tangent, settings.tolerance, settings.reuse_factors
        )
        self.linear_displacement = self.tangent.load_response.reshape(-1, 6)
        self.steps = self.cut_backs = 0
        self.ending: Ending | None = None
        self.unstable_mode: Floats | None = None  # the last one found
        self._load_factor = self._first_work = 0.0
        self._response = self.tangent.load_response  # of the last committed point
        self._last_increment: Floats | None = None

    def __enter__(self) -> "LoadPath":
        return self

    def __exit__(self, *_: object) -> None:
        self.solver.close()
        self.assembly.close()

    def first_yield(self) -> float:
        """The load factor at which the linear solution first reaches yield."""
        structure, linear = self._structure, self.linear_displacement
        tiny = 1e-6 * self._extent() / np.abs(linear[:, :3]).max()
        self.assembly.internal_force(self._at.moved(tiny * linear))
        strength = np.array([steel.yield_stress for steel in structure.steels])
        usage = self.assembly.trial_stress() / strength[structure.shells.steel]
        return float(tiny / usage.max())

    def follow(
        self, first_load: float, stops: Sequence[float] = (), limit: StepLimit | None = None
    ) -> Iterator[Point]:
        """Points for as long as the caller wants them; `ending` says why they ran out.

        The first step aims at `first_load`. A point falls on each load factor in `stops`.
        """
        if min(stops, default=math.inf) < 1.3 * first_load:
            first_load *= 1.5  # so that it ends on that stop, and not just short of it
        move = self._scale * first_load * self._response
        self._first_work = first_load * float(self._load @ self._response)
        riks_steps = 0  # left to go; an unstable point renews them
        while self.steps < _MAX_STEPS:
            stop = min((load for load in stops if load > self.equilibrium.peak), default=math.inf)
            jumped, cut_backs = False, self.cut_backs
            try:
                try:
                    step = self._take(move, bool(riks_steps), stop, limit)
                except _Rejected as rejection:
                    if self._last_increment is None or rejection.ending != Ending.NO_CONVERGENCE:
                        raise
                    step, jumped = self._pass_snap(bool(riks_steps), stop)
                    riks_steps = 0 if jumped else _RIKS_PATIENCE
            except _Rejected as rejection:
                self.ending = rejection.ending
                return
            peak = self.equilibrium.peak
            point = self._commit(step, jumped)
            if riks_steps:
                onward = self._load @ step.trial.increment > 0
                riks_steps = riks_steps - 1 if point.stable and onward else 2
            if not point.stable and point.load_factor > peak:
                self.ending = Ending.NO_STABLE_BRANCH
                return
            yield point
            growth = min(
                max(1 / math.sqrt(max(step.bend, 1e-9)), 0.5),
                2.0 if cut_backs == self.cut_backs else 1.0,
            )
            planned = move if step.trial.load_factor == stop and step.bend < 1 else None
            move = growth * step.trial.increment
            if planned is not None and self._load @ planned > self._load @ move:
                move = planned  # a step cut short by a stop says nothing against a longer one
        self.ending = Ending.TOO_MANY_STEPS

    def unloaded(self) -> Floats | None:
        """The displacement (nodes, 6) that would remain if the load were now taken off.

        Reverse yielding counts, but nothing is committed, so the path can go on. None if no
        equilibrium is found.
        """
        if not self.assembly.has_yielded:
            return np.zeros_like(self.linear_displacement)
        for stages in (1, 4):
            guess = np.zeros_like(self._load)
            for stage in reversed(range(stages)):
                guess = guess - self._load_factor / stages * self.linear_displacement.ravel()
                control = Control(load_factor=self._load_factor * stage / stages)
                trial = self.equilibrium.find(self._at, guess, control)
                if trial is None:
                    break
                guess = trial.increment
            self.assembly.revert()
            if trial is not None:
                return trial.at.displacement
        return None

    def _plane(self, riks: bool) -> Floats:
        """Normal of the plane on which the next step ends, pointing onward."""
        if not riks or self._last_increment is None:
            return self._load
        normal = _translations(self._response)
        return normal * math.copysign(1 / np.linalg.norm(normal), normal @ self._last_increment)

    def _take(self, like: Floats, riks: bool, stop: float, limit: StepLimit | None) -> _Step:
        """One step about as long as the move `like`, shortened until it is accepted."""
        normal = self._plane(riks)
        length = abs(float(normal @ like))
        load_change = length / float(normal @ self._response)
        move = load_change * self._response
        share = limit(move.reshape(-1, 6), load_change) if limit else 1.0
        if self._structure.large_displacement:
            share = min(share, self._scale * _STEP_SPIN / max(largest_spin(move), 1e-300))
        length *= min(share, 1.0)
        so_far = self._at.displacement.ravel()
        way = np.linalg.norm(_translations(so_far)) if riks else abs(normal @ so_far)
        if not riks:
            longest = max(_LONGEST_STEP * float(way), self._first_work - float(way))
            length = min(length, self._scale * longest)
        shortest = _SHORTEST_STEP * (float(way) or length) * (0.1 if riks else 1)
        while True:
            last_try = length <= shortest
            try:
                return self._attempt(normal, length, stop, last_try=last_try)
            except _Rejected as rejection:
                self._abandon()
                if last_try:
                    raise
                length = max(length * rejection.shrink, shortest)

    def _pass_snap(self, riks_failed: bool, stop: float) -> tuple[_Step, bool]:
        """Get past a place where the shortest step failed. Also says whether that took a jump."""
        assert self._last_increment is not None
        if not riks_failed:
            try:
                return self._take(self._last_increment, True, stop, None), False
            except _Rejected:
                pass
        work = abs(float(self._load @ self._at.displacement.ravel()))
        for share in (0.003, 0.01, 0.03):
            try:
                return self._attempt(self._load, share * work, stop, last_try=True, jump=True), True
            except _Rejected as rejection:
                self._abandon()
                ending = rejection.ending
        raise _Rejected(ending)

    def _attempt(
        self, normal: Floats, length: float, stop: float, *, last_try: bool, jump: bool = False
    ) -> _Step:
        riks = normal is not self._load
        slope = 1 / float(normal @ self._response)
        straight = length * slope * self._response
        if jump:
            straight = self.linear_displacement.ravel()
            straight = straight * length / float(normal @ straight)
        control = Control(normal=normal, minimises=not riks)
        reach = (stop - self._load_factor) / (length * slope) if slope > 0 else math.inf
        if reach < 0.9 and not riks and not last_try:
            trial = self._solve(self._bent(reach * straight, normal), Control(load_factor=stop))
            if normal @ trial.increment > 2 * length:
                raise _Rejected
        else:
            trial = self._solve(straight if jump else self._bent(straight, normal), control)
            if trial.load_factor > stop:
                share = (stop - self._load_factor) / (trial.load_factor - self._load_factor)
                trial = self._solve(share * trial.increment, Control(load_factor=stop))
        if riks and np.linalg.norm(_translations(trial.increment - straight)) > 0.5 * length:
            raise _Rejected

        if not jump:  # the slope at the start alone may show that the step is too long
            self._refuse_bend(self._bend(trial, normal, slope), _CHORD_SLACK)
        self._factorise(trial)
        mode = None
        if self.tangent.unstable_modes and not riks:
            rise = trial.load_factor - self._load_factor
            if rise > _BIFURCATION_WINDOW * self._scale * trial.load_factor and not last_try:
                raise _Rejected
            trial, mode = self._leave_branch(trial)

        slope_after = 1 / float(normal @ self.tangent.load_response)
        bend = self._bend(trial, normal, slope) + self._bend(trial, normal, slope_after)
        if not jump:
            over_peak = slope > 0 > slope_after and not last_try
            self._refuse_bend(bend, _PEAK_SLACK if over_peak else _CHORD_SLACK)
        return _Step(trial, mode, bend)

    @staticmethod
    def _refuse_bend(bend: float, most: float) -> None:
        if bend > most:
            raise _Rejected(shrink=min(max(0.8 * math.sqrt(min(most, 1) / bend), 0.25), 0.6))

    def _bent(self, straight: Floats, normal: Floats) -> Floats:
        """A move along the tangent, bent into the parabola through the previous point."""
        if self._last_increment is None:
            return straight
        ratio = float(normal @ self._last_increment) / float(normal @ straight)
        if ratio < 0.4:
            return straight
        return straight + (ratio * straight - self._last_increment) / ratio**2

    def _bend(self, trial: Trial, normal: Floats, slope: float) -> float:
        """What the slope at one end adds to the gap between curve and chord, over the aim."""
        rise = trial.load_factor - self._load_factor
        gap = abs(rise - slope * float(normal @ trial.increment)) / 8
        peak = max(self.equilibrium.peak, abs(trial.load_factor))
        return gap / (peak * _CHORD_ERROR * self._scale**2)

    def _leave_branch(self, trial: Trial) -> tuple[Trial, Floats]:
        """Nudge an unstable state along its mode, and let it settle at the same load work."""
        from scipy.sparse.linalg import ArpackError

        for spin in _NUDGES:
            try:
                mode = self.tangent.unstable_mode()
            except ArpackError:
                break
            # The way the structure is already going, which is the way of its imperfection
            mode *= math.copysign(1, _translations(mode) @ self._at.displacement.ravel())
            self.unstable_mode = mode.reshape(-1, 6)
            size = max(largest_spin(mode), np.abs(_translations(mode)).max() / self._extent())
            guess = trial.increment + spin / size * mode
            settled = self.equilibrium.find(self._at, guess, Control(normal=self._load), fresh=True)
            if settled is None:
                break
            trial = settled
            self._factorise(trial)
            if not self.tangent.unstable_modes:
                return trial, self.unstable_mode
        raise _Rejected(Ending.NO_STABLE_BRANCH)

    def _extent(self) -> float:
        return float(np.ptp(self._structure.coordinates, axis=0).max())

    def _solve(self, guess: Floats, control: Control) -> Trial:
        trial = self.equilibrium.find(self._at, guess, control, ending_factor=True)
        if trial is None:
            raise _Rejected
        return trial

    def _factorise(self, trial: Trial) -> None:
        """Have the step's own tangent. One made in its last iterations serves, if it is stable."""
        made_at = self.tangent.exact_at
        if made_at is not None and not self.tangent.negative_pivots:
            gap = np.abs(trial.at.displacement - made_at.displacement).reshape(-1, 2, 3)
            step = np.abs(trial.increment).reshape(-1, 2, 3)
            if (gap.max(axis=(0, 2)) <= _SAME_STATE * step.max(axis=(0, 2))).all():
                return
        try:
            self.tangent.update(trial.at)
        except np.linalg.LinAlgError as error:
            raise _Rejected from error

    def _abandon(self) -> None:
        self.cut_backs += 1
        self.assembly.revert()

    def _commit(self, step: _Step, jumped: bool) -> Point:
        trial = step.trial
        self.assembly.commit()
        self.steps += 1
        self._at, self._load_factor = trial.at, trial.load_factor
        self._response, self._last_increment = self.tangent.load_response, trial.increment
        self.equilibrium.peak = max(self.equilibrium.peak, trial.load_factor)
        structure = self._structure
        reaction = trial.internal_force.reshape(-1, 6) - trial.load_factor * structure.load
        return Point(
            load_factor=trial.load_factor,
            displacement=trial.at.displacement,
            reaction=reaction * structure.fixed,
            negative_pivots=self.tangent.negative_pivots,
            stable=not self.tangent.unstable_modes,
            buckling_mode=step.buckling_mode,
            jumped=jumped,
        )


def _translations(move: Floats) -> Floats:
    """A move without its spins."""
    return (move.reshape(-1, 6) * (1, 1, 1, 0, 0, 0)).ravel()
