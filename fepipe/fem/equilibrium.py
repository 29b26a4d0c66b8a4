"""Equilibrium at the end of one step.

A solve costs a tenth of a factorisation, so an old factor serves as long as BFGS updates
(Matthies and Strang 1979) keep it useful. With the load or its work held, a step minimises an
energy; searching along each move for that minimum is what carries it through local buckling.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, Protocol, Self, TypeVar

import numpy as np

from fepipe.fem.assembly import Assembly, Configuration
from fepipe.fem.settings import Settings
from fepipe.fem.structure import Floats
from fepipe.fem.tangent import Tangent

_MAX_ITERATIONS = 120
_MAX_REFRESHES = 10
_RATE_WINDOW = 4  # iterations over which the rate of convergence is judged
_NEAR = 100  # tolerances from equilibrium, where yielding has all but settled
_SLOPE_REDUCTION = 0.6  # at which the line search is content
_MAX_SPIN = 0.25  # radians in one iteration


class Movable(Protocol):
    def moved(self, increment: Floats, /) -> Self: ...


State = TypeVar("State", bound=Movable)


@dataclass(frozen=True)
class Control:
    """What a step holds while it iterates: the load factor, or the move along a direction."""

    load_factor: float | None = None
    normal: Floats | None = None
    minimises: bool = True  # False for any `normal` but the load itself


@dataclass(frozen=True)
class Trial(Generic[State]):
    """A state, and how far it is from equilibrium."""

    at: State
    increment: Floats  # since the start of the step
    load_factor: float
    internal_force: Floats
    residual: Floats  # zero at the supports
    error: float  # norm of the residual over that of the load


@dataclass
class Count:
    """What all the iterations on one path share."""

    iterations: int = 0
    peak: float = 0.0  # errors are measured against this load factor while the load is lower


class Iteration(Generic[State]):
    """Iterates towards equilibrium, on the whole model or in a window of it."""

    factor_cost = 8  # in iterations, with its tangent
    update_precision: type[np.floating] = np.float64

    def __init__(
        self,
        count: Count,
        force: Callable[[State], tuple[Floats, Floats]],
        refresh: Callable[[State, Control], bool],
        solve: Callable[[Floats, Floats | None], Floats],
        load: Floats,
        weight: Floats,
        spin_limit: float,
    ) -> None:
        """`force` gives the forces with and without the supports, and `refresh` a new factor."""
        self.count, self._force, self._refresh, self._solve = count, force, refresh, solve
        self.load, self.weight, self.spin_limit = load, weight, spin_limit
        self.load_norm = float(np.linalg.norm(weight * load))
        self._load_reader = weight**2 * load / self.load_norm**2

    def run(
        self,
        at: State,
        increment: Floats,
        control: Control,
        tolerance: float,
        *,
        fresh: bool = False,
        ending_factor: bool = False,
        newton: bool = False,
        least: int = 0,
    ) -> Trial[State] | None:
        """Return the equilibrium near a state, after at least so many iterations, or else None.

        `fresh` distrusts the factor at hand. A caller who will need the tangent at the end asks
        for an `ending_factor`: made just before the end, it also speeds up the last iterations.
        """
        trial = self._evaluate(at, increment, control)
        updates: list[tuple[Floats, Floats, float]] = []
        errors: list[float] = []
        refreshes = 0
        for done in range(_MAX_ITERATIONS):
            if trial.error <= tolerance and done >= least:
                return trial
            if not math.isfinite(trial.error):
                return None
            errors.append(trial.error)
            goal = tolerance * (_NEAR if ending_factor else 1)
            is_slow = _is_slow(errors, goal, self.factor_cost)
            if fresh or newton or (ending_factor and trial.error < goal) or is_slow:
                ending_factor = ending_factor and trial.error >= goal
                fresh, updates, errors = False, [], errors[-1:]
                refreshes += 1
                if refreshes > _MAX_REFRESHES or not self._refresh(trial.at, control):
                    return None

            self.count.iterations += 1
            move = self._direction(trial.residual, updates, control)
            before = trial
            if control.minimises:
                trial = self._search(trial, move, control, tolerance)
            else:
                trial = self._advance(trial, move, control)
            step, change = trial.increment - before.increment, before.residual - trial.residual
            if (curvature := float(step @ change)) > 0:
                kept = self.update_precision
                updates.append((np.asarray(step, kept), np.asarray(change, kept), curvature))
        return None

    def _direction(
        self, residual: Floats, updates: list[tuple[Floats, Floats, float]], control: Control
    ) -> Floats:
        """Return the next move, by the two-loop recursion of BFGS round a solve with the factor."""
        force, shares = residual.copy(), []
        for step, change, curvature in reversed(updates):
            shares.append(step @ force / curvature)
            force -= shares[-1] * change
        move = self._solve(force, control.normal)
        for (step, change, curvature), share in zip(updates, reversed(shares), strict=True):
            move += (share - change @ move / curvature) * step
        return move

    def _search(
        self, start: Trial[State], move: Floats, control: Control, tolerance: float
    ) -> Trial[State]:
        """Go along `move` until the energy has nearly stopped falling."""
        descent = float(move @ start.residual)
        longest = self.spin_limit / max(largest_spin(move), 1e-300)
        low, low_slope, high, high_slope = 0.0, descent, math.inf, 0.0
        length = min(1.0, longest)
        for _ in range(8):
            trial = self._advance(start, length * move, control)
            slope = float(move @ trial.residual)
            if abs(slope) <= _SLOPE_REDUCTION * descent or trial.error <= tolerance:
                break
            if slope > 0:
                if length >= longest:
                    break
                low, low_slope = length, slope
            else:
                high, high_slope = length, slope if math.isfinite(slope) else -10 * descent
            if math.isinf(high):
                gain = descent / max(descent - slope, descent / 4, 1e-300)
                length = min(length * gain, longest)
            else:
                share = low_slope / max(low_slope - high_slope, 1e-300)
                length = low + (high - low) * min(max(share, 0.15), 0.85)
        return trial

    def _advance(self, start: Trial[State], move: Floats, control: Control) -> Trial[State]:
        return self._evaluate(start.at.moved(move), start.increment + move, control)

    def _evaluate(self, at: State, increment: Floats, control: Control) -> Trial[State]:
        force, free = self._force(at)
        factor = control.load_factor
        if factor is None:
            factor = float(self._load_reader @ free)  # the one that leaves the least residual
        residual = factor * self.load - free
        scale = self.load_norm * max(abs(factor), self.count.peak, 1e-300)
        error = float(np.linalg.norm(self.weight * residual)) / scale
        return Trial(at, increment, factor, force, residual, error)


class Equilibrium(Iteration[Configuration]):
    """Iterates on the whole model, and leaves what it finds as the assembly's trial state."""

    factor_cost = 16

    def __init__(
        self, assembly: Assembly, tangent: Tangent, load: Floats, settings: Settings
    ) -> None:
        self.assembly, self.tangent, self.settings = assembly, tangent, settings
        if tangent.is_single:  # this halves their memory, and is no rougher than the factor
            self.update_precision = np.float32
        structure = assembly.structure
        points, pattern = structure.coordinates, assembly.pattern
        lever = np.linalg.norm(points[pattern.rows] - points[pattern.columns], axis=1).mean()
        weight = np.tile([1, 1, 1, 1 / lever, 1 / lever, 1 / lever], len(points))
        spin = _MAX_SPIN if structure.large_displacement else math.inf
        # Bound methods would form a cycle, and keep the factors until the garbage collector runs.
        forces, renew = partial(_forces, assembly), partial(_renew, tangent)
        super().__init__(Count(), forces, renew, tangent.solve, load, weight, spin)

    def find(
        self,
        start: Configuration,
        guess: Floats,
        control: Control,
        *,
        fresh: bool = False,
        ending_factor: bool = False,
        tolerance: float | None = None,
        least: int = 0,
    ) -> Trial[Configuration] | None:
        """Return the equilibrium near `start` moved by `guess`, or None if none is found."""
        guess = self.assembly.structure.free_part(guess)  # lest rounding at a support build up
        return self.run(
            start.moved(guess),
            guess,
            control,
            tolerance or self.settings.tolerance,
            fresh=fresh or not self.tangent.descends(load_held=control.normal is None),
            ending_factor=ending_factor,
            newton=not (self.settings.reuse_factors and control.minimises),
            least=least,
        )

    def trial(
        self, at: Configuration, increment: Floats, like: Trial[Any], force: Floats
    ) -> Trial[Configuration]:
        """Return the whole model's trial, from a window's trial and the forces of all elements."""
        residual = like.load_factor * self.load - self.assembly.structure.free_part(force)
        return Trial(at, increment, like.load_factor, force, residual, like.error)


def _forces(assembly: Assembly, at: Configuration) -> tuple[Floats, Floats]:
    force = assembly.internal_force(at)
    return force, assembly.structure.free_part(force)


def _renew(tangent: Tangent, at: Configuration, control: Control) -> bool:
    try:
        if control.minimises:
            tangent.update_for_descent(at, load_held=control.normal is None)
        else:
            tangent.update(at)
    except np.linalg.LinAlgError:
        return False
    return True


def _is_slow(errors: list[float], goal: float, factor_cost: int) -> bool:
    """Say whether a new factor would cost less than the iterations left to reach `goal`."""
    if len(errors) <= _RATE_WINDOW + 1:
        return False
    best = min(errors)
    rate = math.log(min(errors[:-_RATE_WINDOW]) / best) / _RATE_WINDOW
    return math.log(best / goal) > rate * (factor_cost + _RATE_WINDOW)


def largest_spin(move: Floats) -> float:
    """Return the largest rotation component of a move."""
    return float(np.abs(move.reshape(-1, 6)[:, 3:]).max())
