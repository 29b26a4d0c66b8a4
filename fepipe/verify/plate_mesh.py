"""A mapped rectangular mesh with supports and loads: what every benchmark is made of."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from fepipe.fem.prepared import PreparedStructure
from fepipe.fem.structure import Floats, Indices, Shells, Steel, Structure

UX, UY, UZ, RX, RY, RZ = range(6)
ALL = (UX, UY, UZ, RX, RY, RZ)
# What a plane of symmetry holds, by its normal
MIRROR_X, MIRROR_Y = (UX, RY, RZ), (UY, RX, RZ)


class PlateMesh:
    """A grid of shells. `shape` maps the unit square to space, and `node[i, j]` numbers it."""

    def __init__(
        self,
        shape: Callable[[Floats, Floats], tuple[ArrayLike, ArrayLike, ArrayLike]],
        divisions: tuple[int, int],
        thickness: float,
        steel: Steel,
    ) -> None:
        s, t = np.meshgrid(*(np.linspace(0, 1, count + 1) for count in divisions), indexing="ij")
        self.coordinates = np.stack(np.broadcast_arrays(*shape(s, t)), -1).reshape(-1, 3) * 1.0
        node = self.node = np.arange(s.size).reshape(s.shape)
        corners = [node[:-1, :-1], node[1:, :-1], node[1:, 1:], node[:-1, 1:]]
        self.quads = np.stack(corners, axis=-1).reshape(-1, 4)
        self.fixed = np.zeros((s.size, 6), bool)
        self.load = np.zeros((s.size, 6))
        self._thickness, self._steel = thickness, steel

    @classmethod
    def rectangle(
        cls, size: tuple[float, float], divisions: tuple[int, int], thickness: float, steel: Steel
    ) -> "PlateMesh":
        return cls(lambda s, t: (size[0] * s, size[1] * t, 0.0), divisions, thickness, steel)

    def hold(self, nodes: Indices, *unknowns: int) -> None:
        self.fixed[np.ix_(np.ravel(nodes), np.array(unknowns))] = True

    def load_edge(self, nodes: Indices, unknown: int, total: float) -> None:
        """Spread a force or moment evenly along a line of nodes."""
        lengths = np.linalg.norm(np.diff(self.coordinates[nodes], axis=0), axis=1)
        shares = (np.append(lengths, 0) + np.append(0, lengths)) / (2 * lengths.sum())
        self.load[nodes, unknown] += total * shares

    def load_surface(self, unknown: int, per_area: float) -> None:
        a, b, c, d = self.coordinates[self.quads.T]
        areas = np.linalg.norm(np.cross(c - a, d - b), axis=1) / 2
        np.add.at(self.load[:, unknown], self.quads, per_area * areas[:, None] / 4)

    def structure(self, *, large: bool) -> Structure:
        count = len(self.quads)
        shells = Shells(self.quads, np.full(count, self._thickness), np.zeros(count, np.int64))
        return Structure(self.coordinates, shells, (self._steel,), self.fixed, large)

    def linear_displacement(self) -> Floats:
        with PreparedStructure(self.structure(large=False)) as prepared:
            return prepared.linear(self.load)
