"""A structure that is made ready once, and then solved under any number of loads."""

from functools import cached_property

import numpy as np

from fepipe.fem.assembly import Assembly
from fepipe.fem.elastic import ElasticStiffness
from fepipe.fem.linear.multifrontal import Factor
from fepipe.fem.path import LoadPath
from fepipe.fem.settings import Settings
from fepipe.fem.structure import Floats, Structure


class PreparedStructure:
    """Owns a structure's assembly and elastic stiffness. Use it in a `with` block.

    Linear solutions always share one factor. Paths share their elastic factor only with
    `keeps_factor`, since it then takes as much memory again as the factor of the tangent.
    """

    def __init__(
        self, structure: Structure, threads: int = 1, *, keeps_factor: bool = False
    ) -> None:
        self.structure, self.assembly = structure, Assembly(structure, threads)
        self.elastic = ElasticStiffness(self.assembly, threads, keeps_factor)

    def __enter__(self) -> "PreparedStructure":
        return self

    def __exit__(self, *_: object) -> None:
        self.assembly.close()

    def linear(self, loads: Floats) -> Floats:
        """Return the elastic displacements under a load (nodes, 6), or under a stack of loads."""
        free = map(self.structure.free_part, loads.reshape(-1, self.structure.fixed.size))
        return self._linear_factor.solve(np.array(list(free))).reshape(loads.shape)

    def path(self, load: Floats, settings: Settings | None = None) -> LoadPath:
        """Start a path under multiples of a load (nodes, 6), which keeps its direction.

        The steel starts unstrained, so an earlier path must not be followed any further.
        """
        self.assembly.reset()
        return LoadPath(self.assembly, self.elastic, load, settings or Settings())

    @cached_property
    def _linear_factor(self) -> Factor:
        values, structure = self.elastic.matrix(), self.structure
        factor = self.elastic.factor(values, single=False)
        probe = structure.free_part(np.tile([1.0, 0.7, 0.4, 0, 0, 0], len(structure.fixed)))
        self.elastic.refuse_if_singular(values, probe, factor.solve(probe))
        return factor
