"""What a symmetric sparse factorisation has to offer, and the choice of one."""

from typing import Protocol

import numpy as np

from fepipe.fem.linear.multifrontal import Multifrontal
from fepipe.fem.linear.pardiso import Pardiso
from fepipe.fem.linear.sparsity import Pattern
from fepipe.fem.settings import SolverName
from fepipe.fem.structure import Floats

_MOST_RESIDUAL = 1e-2


class LinearSolver(Protocol):
    name: str

    def factorise(self, values: Floats, *, single: bool = False) -> int:
        """Factorise, and count the negative eigenvalues. LinAlgError if that is impossible.

        A factor in `single` precision takes little over half the time and memory.
        """

    def solve(self, right: Floats) -> Floats: ...

    def close(self) -> None: ...


def linear_solver(pattern: Pattern, name: SolverName, threads: int) -> LinearSolver:
    return (Pardiso if name == "pardiso" else Multifrontal)(pattern, threads)


def refuse_if_singular(pattern: Pattern, values: Floats, load: Floats, solution: Floats) -> None:
    """Rounding can leave a mechanism a tiny pivot, and a factor then solves for nonsense."""
    residual = load - pattern.times(values, solution)
    if not np.linalg.norm(residual) <= _MOST_RESIDUAL * np.linalg.norm(load):
        raise np.linalg.LinAlgError("the stiffness matrix is singular")
