"""A finite-element model as plain data, in N, mm and MPa."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Flags = NDArray[np.bool_]

DOFS_PER_NODE = 6  # ux, uy, uz, then the rotations about x, y and z


@dataclass(frozen=True)
class Steel:
    """Von Mises material with linear isotropic hardening; elastic when no yield is given."""

    youngs_modulus: float
    poisson: float
    yield_stress: float = math.inf
    tangent_modulus: float = 0.0  # slope of stress over total strain after yield

    @property
    def plastic_modulus(self) -> float:
        """The slope of stress over plastic strain."""
        young, tangent = self.youngs_modulus, self.tangent_modulus
        return young * tangent / (young - tangent)


@dataclass(frozen=True)
class Shells:
    """Four-node shells. A triangle repeats its third node as its fourth."""

    nodes: Indices  # (elements, 4)
    thickness: Floats  # (elements,)
    steel: Indices  # (elements,), into Structure.steels


Rectangle = tuple[float, float, float, float]  # from and to sideways, then from and to upwards


@dataclass(frozen=True)
class BeamSection:
    """Rectangles that touch but do not overlap, placed relative to the line of the nodes.

    Sideways is `up` x the beam's axis.
    """

    rectangles: tuple[Rectangle, ...]
    rod: bool = False  # carries axial force alone, on the line of the nodes


@dataclass(frozen=True)
class Beams:
    """Two-node beams and rods."""

    nodes: Indices  # (elements, 2)
    up: Floats  # (elements, 3), roughly square to the axis
    section: Indices  # (elements,), into sections
    steel: Indices  # (elements,), into Structure.steels
    sections: tuple[BeamSection, ...]


@dataclass(frozen=True)
class Structure:
    """The stress-free geometry, the elements and the supports. Loads are given apart."""

    coordinates: Floats  # (nodes, 3), with any imperfection
    shells: Shells
    steels: tuple[Steel, ...]
    fixed: Flags  # (nodes, 6), along and about the axes of each node's support
    large_displacement: bool = True
    beams: Beams | None = None
    transverse_shear: bool = False  # for thick plates that stay elastic: hinges would form late
    # (nodes, 3, 3): the rows are the right-handed unit axes of a node's support. None stands for
    # the structure's own axes at every node. Loads and results are always in those.
    support_axes: Floats | None = None

    @cached_property
    def inclined_nodes(self) -> Indices:
        """The supported nodes whose support has axes of its own."""
        if self.support_axes is None:
            return np.zeros(0, np.int64)
        is_turned = (self.support_axes != np.eye(3)).any(axis=(1, 2))
        return np.flatnonzero(is_turned & self.fixed.any(axis=1))

    @cached_property
    def free_projections(self) -> Floats:
        """The 6 x 6 matrix that keeps a vector's free part, for each of `inclined_nodes`."""
        nodes = self.inclined_nodes
        projections = np.zeros((len(nodes), 6, 6))
        if self.support_axes is not None:
            for part in (slice(0, 3), slice(3, 6)):
                free_axes = self.support_axes[nodes] * ~self.fixed[nodes, part, None]
                projections[:, part, part] = free_axes.swapaxes(1, 2) @ free_axes
        return projections

    @cached_property
    def _fixed_unknowns(self) -> Indices:
        return np.flatnonzero(self.fixed)

    def tiny_share(self, move: Floats) -> float:
        """Return the share of a move (nodes, 6) that leaves the structure nearly linear."""
        extent = np.ptp(self.coordinates, axis=0).max()
        return float(1e-6 * extent / max(np.abs(move[:, :3]).max(), 1e-30))

    def free_part(self, vector: Floats) -> Floats:
        """Return a force or a move, six numbers to a node, with its fixed parts set to zero."""
        by_node, nodes = vector.reshape(-1, DOFS_PER_NODE), self.inclined_nodes
        free = by_node.copy()
        free.ravel()[self._fixed_unknowns] = 0.0
        if len(nodes):
            free[nodes] = np.einsum("nij,nj->ni", self.free_projections, by_node[nodes])
        return np.asarray(free.reshape(vector.shape))
