"""The stiffness of the unloaded structure, and its factors."""

import numpy as np

from fepipe.fem.assembly import Assembly
from fepipe.fem.linear.multifrontal import Factor, Ordering, Workspace
from fepipe.fem.structure import Floats

_MOST_RESIDUAL = 1e-2


class ElasticStiffness:
    """The elastic matrix, and the ordering that its factors share with those of every tangent."""

    def __init__(self, assembly: Assembly, threads: int, keeps_factor: bool) -> None:
        self.ordering = Ordering(assembly.pattern, threads)
        self.values = assembly.tangent(assembly.undeformed)
        self.workspace = Workspace()
        # The memory of this factor serves one path after another.
        self.tangent_factor = Factor(self.ordering, self.workspace)
        self.keeps_factor = keeps_factor
        self._kept: dict[bool, Factor] = {}  # by whether they are in single precision

    def factor(self, *, single: bool, spare: Factor | None = None) -> Factor:
        """Return the elastic factor, which is made once and kept.

        A caller that offers a `spare` factor gets it back filled, unless factors are to be kept.
        """
        if single in self._kept:
            return self._kept[single]
        factor = spare
        if factor is None or self.keeps_factor:
            factor = Factor(self.ordering, self.workspace)
        factor.factorise(self.values, single=single)
        if factor is not spare:
            self._kept[single] = factor
        return factor

    def refuse_if_singular(self, load: Floats, solution: Floats) -> None:
        """Raise LinAlgError if the solution is wrong, as after a mechanism's tiny pivot."""
        residual = load - self.ordering.pattern.times(self.values, solution)
        if not np.linalg.norm(residual) <= _MOST_RESIDUAL * np.linalg.norm(load):
            raise np.linalg.LinAlgError("the stiffness matrix is singular")
