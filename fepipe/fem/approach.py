"""A step's end to a loose tolerance, from one factorisation at the state that is predicted.

The iterations work in a window round the yielded steel, which grows as far as the whole model. The
forces of the whole model are evaluated before and after them, and a state stands only if what is
left unbalanced outside the window is small too.
"""

import math
from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components

from fepipe.fem.assembly import Configuration
from fepipe.fem.equilibrium import Control, Equilibrium, Iteration, Trial, largest_spin
from fepipe.fem.structure import Flags, Floats
from fepipe.fem.tangent import STIFFENING
from fepipe.fem.window import SHAPE_STIFFNESS, SHAPES, Window, WindowMemory, WindowState

LOOSE = 2e-2  # the residual over the load
_OUTSIDE = 2e-4  # the energy of what is unbalanced outside the window, over that of the load
# A buckle grows outside the window if its move turns a node by this many radians, and by this
# share of the step's largest turn. It holds too little energy to show in any other way.
_BUCKLE_SPIN, _BUCKLE_SHARE = 1.5e-3, 0.25
_WORKING = 0.8  # of the yield stress: steel that is stressed so far joins the window
_LARGEST_WINDOW = 0.6  # of the nodes; a larger one becomes the whole model
_FEWEST_NODES = 2500  # a smaller model gains nothing from a window
_RECENT = 8  # steps whose moves stay among the shapes
_ROUNDS = 4
_SETTLED, _SETTLED_OUTSIDE = 2e-3, 1e-6  # the same two, where the whole model is to be solved next

Vet = Callable[[Trial[Configuration]], object]


class Approached(NamedTuple):
    trial: Trial
    response: Floats  # the move under the load, by the tangent at the predicted state
    negative_pivots: int  # of that tangent


class Approach:
    """Finds a step's end loosely. It gives up wherever the tangent is not stable."""

    def __init__(self, equilibrium: Equilibrium) -> None:
        self._equilibrium, self._load = equilibrium, equilibrium.load
        self._assembly, self._tangent = equilibrium.assembly, equilibrium.tangent
        self._elastic_response = self._tangent.load_response
        self._compliance = float(self._load @ self._elastic_response)
        self._is_working = np.asarray(self._load.reshape(-1, 6).any(axis=1))
        self.is_whole = (
            equilibrium.settings.is_always_cautious or len(self._is_working) < _FEWEST_NODES
        )
        self._window: Window | None = None
        self._memory = WindowMemory(self._assembly.pattern, self._tangent.elastic.workspace)
        self._must_grow = True
        self.working_share = _WORKING
        self._recent = deque([self._elastic_response], _RECENT)
        self._correction: Floats | None = None  # of the outside, after the last iterations
        self.factorisations = 0  # of windows

    def accept(self, increment: Floats) -> None:
        """Note the move of a step that stands."""
        self._recent.append(increment)

    def renew(self) -> None:
        """Make the window again at the next state, since its outside may have another stiffness."""
        self._must_grow = True

    def find(
        self, start: Configuration, guess: Floats, control: Control, vet: Vet
    ) -> Approached | None:
        """Return the state near `start` moved by `guess`, as the assembly's trial state.

        `vet` sees each rough state on the way, and may raise an error to give the step up.
        """
        for trial, window, outside in self._rounds(start, guess, control, settles=False):
            if outside < _OUTSIDE:
                response = window.expanded(window.load_response)
                return Approached(trial, response, window.negative_pivots)
            vet(trial)
            guess = trial.increment
        if not self.is_whole:
            return None
        whole = self._equilibrium.find(start, guess, control, fresh=True, tolerance=LOOSE, least=1)
        if whole is None or self._tangent.unstable_modes or self._tangent.exact_at is None:
            return None
        return Approached(whole, self._tangent.load_response, self._tangent.negative_pivots)

    def settling(
        self, start: Configuration, guess: Floats, control: Control
    ) -> Iterator[Trial[Configuration]]:
        """Yield ever better states, until the whole model would need few iterations from the last.

        The iterations that find which steel yields, and that pass a buckle, cost far less here.
        """
        for trial, _, outside in self._rounds(start, guess, control, settles=True):
            yield trial
            if outside < _SETTLED_OUTSIDE:
                return

    def corrected(self, trial: Trial[Configuration]) -> Floats:
        """Return the increment of the last state found, with the move that its outside lacks."""
        if self.is_whole or self._correction is None:
            return trial.increment
        return trial.increment + self._correction

    def _rounds(
        self, start: Configuration, guess: Floats, control: Control, *, settles: bool
    ) -> Iterator[tuple[Trial[Configuration], Window, float]]:
        """Yield ever better states, each with its window and with how unbalanced the outside is."""
        increment = self._assembly.structure.free_part(guess)
        at, far_force = start.moved(increment), None
        for _ in range(0 if self.is_whole else _ROUNDS):
            if self._window and far_force is None:
                far_force = self._assembly.internal_force(at, self._window.far)
            if (
                self._window is None
                or self._must_grow
                or self._assembly.yields_in(self._window.far)
            ):
                self._grow(at)
                if self._window is None:
                    return
                far_force = self._assembly.internal_force(at, self._window.far)
            window = self._window
            assert far_force is not None
            for move in (increment, self._correction):
                if move is not None:
                    window.add_shape(move, [*self._recent, increment])
            found = self._in_window(window, window.state(at, far_force), control, settles)
            if found is None:
                return
            move = window.expanded(found.increment)
            at, increment = window.configuration(found.at, at.moved(move)), increment + move
            far_force = self._assembly.internal_force(at, window.far)
            trial = self._equilibrium.trial(at, increment, found, found.internal_force + far_force)
            outside = self._unbalance(window, trial, control)
            yield trial, window, math.inf if self._assembly.yields_in(window.far) else outside

    def _in_window(
        self, window: Window, state: WindowState, control: Control, settles: bool
    ) -> Trial[WindowState] | None:
        whole, load = self._equilibrium, window.reduced(self._load)
        # A force on a shape counts by its energy, as the load does by its own.
        on_shapes = whole.load_norm / math.sqrt(SHAPE_STIFFNESS * self._compliance)
        weight = np.append(whole.weight[window.unknowns], np.full(SHAPES, on_shapes))

        def refresh(at: WindowState, _: Control) -> bool:
            window.assemble(at)
            for share in (0.0, *(STIFFENING if settles else ())):
                if share:
                    window.stiffen(share)
                self.factorisations += 1
                is_stable = window.factorise(at, load, single=self._tangent.is_single)
                if is_stable and not (control.normal is None and window.negative_pivots):
                    return True
            return False

        iteration = Iteration(
            whole.count, window.force, refresh, window.solve, load, weight, whole.spin_limit
        )
        held = Control(control.load_factor, None if control.normal is None else load)
        tolerance = _SETTLED if settles else LOOSE
        return iteration.run(state, np.zeros(len(load)), held, tolerance, fresh=True, least=1)

    def _unbalance(self, window: Window, trial: Trial[Configuration], control: Control) -> float:
        """Return the energy of the outside's residual over the load's, and keep its move."""
        outside = trial.residual.copy()
        outside[window.unknowns] = 0.0
        self._correction = self._tangent.solve(outside, control.normal)
        spin = np.abs(self._correction.reshape(-1, 6)[:, 3:]).max(axis=1) * ~window.has_node
        if spin.max() > max(_BUCKLE_SPIN, _BUCKLE_SHARE * largest_spin(trial.increment)):
            self._take_in(spin > _BUCKLE_SHARE * spin.max())
            return math.inf
        load_factor = max(trial.load_factor, self._equilibrium.count.peak)
        return abs(float(self._correction @ outside)) / (load_factor**2 * self._compliance)

    def _take_in(self, nodes: Flags) -> None:
        """Mark these nodes and their neighbours for the next window."""
        self._is_working |= self._assembly.pattern.neighbours @ nodes.astype("f4") > 0
        self._must_grow = True

    def _grow(self, at: Configuration) -> None:
        """Make a window of the steel that works hard, and of what that nearly encloses."""
        assembly, is_working = self._assembly, self._is_working
        graph = assembly.pattern.neighbours
        assembly.internal_force(at)
        self._take_in(assembly.working_nodes(self.working_share))
        rest = np.flatnonzero(~is_working)
        _, piece = connected_components(graph[rest][:, rest], directed=False)
        sizes = np.bincount(piece)
        is_working[rest[sizes[piece] < 0.1 * sizes.max(initial=0)]] = True
        earlier, self._window, self._must_grow = self._window, None, False
        near = assembly.batches_on(is_working)
        self.is_whole = assembly.nodes_of(near).mean() > _LARGEST_WINDOW
        if self.is_whole:
            return
        shapes = earlier.shapes[-3:].copy() if earlier else ()
        del earlier  # its memory serves the next
        self._window = Window(assembly, near, at, self._memory)
        for move in (*reversed(self._recent), self._elastic_response, *shapes):
            self._window.add_shape(move, [])
