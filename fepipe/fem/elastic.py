"""The stiffness of the unloaded structure, and its factors."""

import numpy as np

from fepipe.fem.assembly import Assembly
from fepipe.fem.linear.multifrontal import Factor, Ordering, Workspace
from fepipe.fem.structure import Floats

_MOST_RESIDUAL = 1e-2


class ElasticStiffness:
    """The elastic matrix, and the ordering that its factors share with those of every tangent."""

    def __init__(self, assembly: Assembly, threads: int, keeps_factor: bool) -> None:
        self._assembly, self.keeps_factor = assembly, keeps_factor
        self.ordering, self.workspace = Ordering(assembly.pattern, threads), Workspace()
        # The memory of this factor serves one path after another.
        self.tangent_factor = Factor(self.ordering, self.workspace)
        self._values = assembly.tangent(assembly.undeformed) if keeps_factor else None
        self._kept: dict[bool, Factor] = {}  # by whether they are in single precision

    def matrix(self) -> Floats:
        """Return the matrix. Unless it is kept, the next tangent overwrites it."""
        if self._values is None:
            return self._assembly.add_elastic(self._assembly.zero_matrix())
        return self._values

    def factor(self, values: Floats, *, single: bool, spare: Factor | None = None) -> Factor:
        """Return the factor of the `matrix`, which is made once and kept.

        A caller that offers a `spare` factor gets it back filled, unless factors are to be kept.
        """
        if single in self._kept:
            return self._kept[single]
        factor = spare
        if factor is None or self.keeps_factor:
            factor = Factor(self.ordering, self.workspace)
        factor.factorise(values, single=single)
        if factor is not spare:
            self._kept[single] = factor
        return factor

    def refuse_if_singular(self, values: Floats, load: Floats, solution: Floats) -> None:
        """Raise LinAlgError if the solution is wrong, as after a mechanism's tiny pivot."""
        residual = load - self.ordering.pattern.times(values, solution)
        if not np.linalg.norm(residual) <= _MOST_RESIDUAL * np.linalg.norm(load):
            raise np.linalg.LinAlgError("the stiffness matrix is singular")
