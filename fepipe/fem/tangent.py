"""The factorised tangent: moves under a constraint, its inertia, and the mode that it shows.

The factor only preconditions, so it is in single precision where the elastic solution shows that to
be close. Rounding tells most on the softest move, which is the whole structure's under its load, so
the stiffness along that move is always taken from the matrix itself.
"""

import numpy as np

from fepipe.fem.assembly import Assembly, Configuration
from fepipe.fem.linear.solver import LinearSolver, refuse_if_singular
from fepipe.fem.structure import Floats

# Shares of the elastic stiffness that are added, in turn, to a tangent that has lost stability
_STIFFENING = (2e-3, 1e-2, 5e-2, 0.25, 1.25, 6.0)
_MOST_ROUNDING = 5e-3  # the error of the elastic solution at which single precision is given up
_REFINEMENTS = 3


class Tangent:
    """Holds one factorisation at a time; the first is that of the unloaded structure."""

    def __init__(
        self,
        assembly: Assembly,
        solver: LinearSolver,
        load: Floats,
        unloaded: Configuration,
        *,
        may_round: bool,
    ) -> None:
        self._assembly, self._solver, self._load = assembly, solver, load
        self._elastic = assembly.tangent(unloaded)
        self.factorisations = 0
        self._single = may_round
        if not (may_round and self._rounds_well(unloaded)):
            self.stop_rounding()
            self._factorise(self._elastic, unloaded)
            refuse_if_singular(assembly.pattern, self._elastic, load, self.load_response)

    def stop_rounding(self) -> None:
        """Later factors are in double precision."""
        self._single = False

    def _rounds_well(self, unloaded: Configuration) -> bool:
        """Factorise the elastic stiffness in single precision, and refine the solution."""
        try:
            self._factorise(self._elastic, unloaded)
        except np.linalg.LinAlgError:
            return False
        response = self._solver.solve(self._load)
        for _ in range(_REFINEMENTS):
            residual = self._load - self._assembly.pattern.times(self._elastic, response)
            change = self._solver.solve(residual)
            if not np.linalg.norm(change) <= _MOST_ROUNDING * np.linalg.norm(response):
                return False
            response += change
        self.load_response = response
        return not self.negative_pivots

    def update(self, at: Configuration) -> None:
        """Factorise the algorithmic tangent. Call it before the state is committed."""
        self._factorise(self._assembly.tangent(at), at)

    def update_for_descent(self, at: Configuration, load_held: bool) -> None:
        """As `update`, but stiffened as far as it takes for every move to lower the energy."""
        values = self._assembly.tangent(at)
        for share in (0.0, *_STIFFENING):
            if share:
                self._factorise(values + share * self._elastic, None)
            else:
                self._factorise(values, at)
            if self.descends(load_held):
                return
        raise np.linalg.LinAlgError("no stiffening makes the tangent stable")

    def descends(self, load_held: bool) -> bool:
        """Whether every move that this factor gives lowers the energy."""
        return not (self._factors_negative if load_held else self.unstable_modes)

    def solve(self, force: Floats, normal: Floats | None) -> Floats:
        """The move under a force; with the load adjusted to keep it square to `normal`, if any."""
        move = self._solver.solve(force)
        if normal is not None:
            move -= (normal @ move) / (normal @ self.load_response) * self.load_response
        return move

    def unstable_mode(self) -> Floats:
        """A move that lowers the energy and on which the load does no work."""
        from scipy.sparse.linalg import LinearOperator, eigsh

        scale = np.sqrt(self._assembly.pattern.diagonal(self._elastic))
        flexibility = LinearOperator(
            (len(scale), len(scale)),
            lambda force: scale * self.solve(scale * force.ravel(), self._load),
            dtype=float,
        )
        start = np.random.default_rng(0).normal(size=len(scale))
        _, vectors = eigsh(flexibility, 1, which="SA", v0=start, tol=1e-2, maxiter=30)
        return self.solve(scale * vectors[:, 0], self._load)

    def _factorise(self, values: Floats, at: Configuration | None) -> None:
        self.exact_at = at  # None while the factor is stiffened
        if not np.isfinite(values.sum()):
            raise np.linalg.LinAlgError("the tangent is not finite")
        self.factorisations += 1
        self._factors_negative = self._solver.factorise(values, single=self._single)
        response = self._solver.solve(self._load)
        work = float(self._load @ response)
        # The negative eigenvalues that remain when the displacement under the load is held
        self.unstable_modes = self._factors_negative - int(work < 0)
        energy = response @ self._assembly.pattern.times(values, response) if self._single else work
        self.negative_pivots = self.unstable_modes + int(energy < 0)
        self.load_response = work / energy * response
