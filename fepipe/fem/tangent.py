"""The factorised tangent: moves under a constraint, its inertia, and the mode that it shows."""

import numpy as np

from fepipe.fem.assembly import Assembly, Configuration
from fepipe.fem.linear import LinearSolver
from fepipe.fem.structure import Floats

# Shares of the elastic stiffness that are added, in turn, to a tangent that has lost stability
_STIFFENING = (2e-3, 1e-2, 5e-2, 0.25, 1.25, 6.0)


class Tangent:
    """Holds one factorisation at a time; the first is that of the unloaded structure."""

    def __init__(
        self, assembly: Assembly, solver: LinearSolver, load: Floats, unloaded: Configuration
    ) -> None:
        self._assembly, self._solver, self._load = assembly, solver, load
        self._elastic = assembly.tangent(unloaded)
        self.factorisations = 0
        self._factorise(self._elastic, unloaded)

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
        return not (self.negative_pivots if load_held else self.unstable_modes)

    @property
    def unstable_modes(self) -> int:
        """Negative eigenvalues other than that of a falling load.

        They are the ones that remain when the displacement on which the load works is held.
        """
        return self.negative_pivots - int(self._load @ self.load_response < 0)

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
        self.negative_pivots = self._solver.factorise(values)
        self.load_response = self._solver.solve(self._load)
