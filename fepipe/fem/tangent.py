"""The factorised tangent: moves under a constraint, its inertia, and the mode that it shows.

The factor only preconditions, so it is in single precision where the elastic solution shows that to
be close. Rounding tells most on the softest move, which is the whole structure's under its load, so
the stiffness along that move is always taken from the matrix itself.
"""

import numpy as np

from fepipe.fem.assembly import Assembly, Configuration
from fepipe.fem.elastic import ElasticStiffness
from fepipe.fem.linear.multifrontal import Factor
from fepipe.fem.linear.sparsity import Pattern
from fepipe.fem.structure import Floats

# Shares of the elastic stiffness that are added, in turn, to a tangent that has lost stability
STIFFENING = (2e-3, 1e-2, 5e-2, 0.25, 1.25, 6.0)
_MOST_ROUNDING = 5e-3  # the error of the elastic solution at which single precision is given up
_REFINEMENTS, _REFINED = 3, 1e-3  # after a smaller change, only about its square is left


class Tangent:
    """Holds one factorisation at a time; the first is that of the unloaded structure."""

    load_response: Floats  # the move under the load
    negative_pivots: int
    unstable_modes: int  # the negative pivots but that of a falling load

    def __init__(
        self, assembly: Assembly, elastic: ElasticStiffness, load: Floats, *, may_round: bool
    ) -> None:
        self._assembly, self.elastic, self._load = assembly, elastic, load
        self._own_factor = elastic.tangent_factor
        self.factorisations = 0
        self.is_single = may_round
        values = elastic.matrix()
        self._diagonal = assembly.pattern.diagonal(values)
        if not (may_round and self._rounds_well(values)):
            self.stop_rounding()
            self._factorise(values, assembly.undeformed)
            elastic.refuse_if_singular(values, load, self.load_response)

    def stop_rounding(self) -> None:
        """Make all later factors in double precision."""
        self.is_single = False

    def _rounds_well(self, values: Floats) -> bool:
        """Say whether the elastic factor serves in single precision, and refine its solution."""
        try:
            self._factorise(values, self._assembly.undeformed)
        except np.linalg.LinAlgError:
            return False
        response = self.load_response
        for _ in range(_REFINEMENTS):
            residual = self._load - self._assembly.pattern.times(values, response)
            change = self._factor.solve(residual)
            if not np.linalg.norm(change) <= _MOST_ROUNDING * np.linalg.norm(response):
                return False
            response += change
            if np.linalg.norm(change) <= _REFINED * np.linalg.norm(response):
                break
        self.load_response = response
        return not self.negative_pivots

    def update(self, at: Configuration) -> None:
        """Factorise the algorithmic tangent. Call it before the state is committed."""
        self._factorise(self._assembled(at), at)

    def return_to_elastic(self) -> None:
        """Take up the factor of the unloaded structure again."""
        if self.exact_at is not self._assembly.undeformed:
            self._factorise(self.elastic.matrix(), self._assembly.undeformed)

    def update_for_descent(self, at: Configuration, load_held: bool) -> None:
        """Factorise the tangent, stiffened as far as needed for every move to lower the energy."""
        values = self._assembled(at)
        for share in (0.0, *STIFFENING):
            if share:
                self._assembly.add_elastic(values, share)
            self._factorise(values, None if share else at)
            if self.descends(load_held):
                return
        raise np.linalg.LinAlgError("no stiffening makes the tangent stable")

    def descends(self, load_held: bool) -> bool:
        """Say whether every move that this factor gives lowers the energy."""
        return not (self._factor.negative_pivots if load_held else self.unstable_modes)

    def solve(self, force: Floats, normal: Floats | None) -> Floats:
        """Return the move under a force. The load adjusts to keep it square to any `normal`."""
        return square_to(normal, self._factor.solve(force), self.load_response)

    def unstable_mode(self) -> Floats:
        """Return a move that lowers the energy and on which the load does no work."""
        from scipy.sparse.linalg import LinearOperator, eigsh

        scale = np.sqrt(self._diagonal)
        flexibility = LinearOperator(
            (len(scale), len(scale)),
            lambda force: scale * self.solve(scale * force.ravel(), self._load),
            dtype=float,
        )
        start = np.random.default_rng(0).normal(size=len(scale))
        _, vectors = eigsh(flexibility, 1, which="SA", v0=start, tol=1e-2, maxiter=30)
        return self.solve(scale * vectors[:, 0], self._load)

    def _assembled(self, at: Configuration) -> Floats:
        return self._assembly.tangent(at, values=self._assembly.zero_matrix())

    def _factorise(self, values: Floats, at: Configuration | None) -> None:
        self.exact_at = at  # None while the factor is stiffened
        is_elastic = at is self._assembly.undeformed
        self.factorisations += not (is_elastic and self.elastic.keeps_factor)
        if is_elastic:
            self._factor = self.elastic.factor(
                values, single=self.is_single, spare=self._own_factor
            )
        else:
            self._factor = self._own_factor
            self._factor.factorise(values, single=self.is_single)
        rounded = values if self.is_single else None
        found = under_load(self._factor, self._assembly.pattern, rounded, self._load)
        self.load_response, self.unstable_modes, self.negative_pivots = found


def under_load(
    factor: Factor, pattern: Pattern, rounded: Floats | None, load: Floats
) -> tuple[Floats, int, int]:
    """Return the move under the load, and the negative eigenvalues with that move held and free.

    `rounded` is the matrix itself, if its factor is in single precision.
    """
    response = factor.solve(load)
    work = float(load @ response)
    unstable_modes = factor.negative_pivots - int(work < 0)
    energy = work if rounded is None else response @ pattern.times(rounded, response)
    return work / energy * response, unstable_modes, unstable_modes + int(energy < 0)


def square_to(normal: Floats | None, move: Floats, response: Floats) -> Floats:
    """Return the move, with as much of the load's response taken off as makes it square."""
    return move if normal is None else move - (normal @ move) / (normal @ response) * response
