"""Plastic strain over a gauge length. At a corner, one point's grows with each refinement."""

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from fepipe.fem.structure import Floats, Indices, Structure
from fepipe.model.quality import areas
from fepipe.readings import STRAIN_GAUGE_MM

_S, _T = (each.ravel() for each in (np.mgrid[:7, :7] + 0.5) / 7)
_SAMPLES = np.column_stack([(1 - _S) * (1 - _T), _S * (1 - _T), _S * _T, (1 - _S) * _T])
_NEIGHBOUR_OVER_OWN = 3  # in size, at most
_PAIRS_AT_ONCE = 1000  # of a circle and an element, whose samples then stay in the cache


class StrainGauge:
    """Means over circles of the gauge length, each round an element's centre and in its plate."""

    def __init__(self, structure: Structure, element_part: Indices) -> None:
        self._part = element_part
        self._corners = structure.coordinates[structure.shells.nodes]
        self._centres = self._corners.mean(axis=1)
        spokes = self._corners - self._centres[:, None]
        self._reach = np.sqrt(np.einsum("eck,eck->ce", spokes, spokes, order="C").max(axis=0))
        self._areas = areas(self._corners)
        self._tree = KDTree(self._centres, balanced_tree=False, compact_nodes=False)
        self._has_circle = np.zeros(len(self._part), bool)
        self._shares = sparse.csr_array((len(self._part), len(self._part)))

    def largest(self, strain: Floats) -> tuple[float, int]:
        """Of a strain that is even within each element; and the element where it is."""
        if len(new := np.flatnonzero((strain > 0) & ~self._has_circle)):
            self._shares += self._circles(new)
            self._has_circle[new] = True
        means = self._shares @ strain
        return float(means.max()), int(means.argmax())

    def _circles(self, elements: Indices) -> sparse.csr_array:
        """For each of these, every element's share of its circle."""
        radius, centres, reach = STRAIN_GAUGE_MM / 2, self._centres, self._reach
        searched = radius + _NEIGHBOUR_OVER_OWN * reach[elements]
        near = self._tree.query_ball_point(centres[elements], searched)
        rows, columns = np.repeat(elements, list(map(len, near))), np.concatenate(near)
        apart = np.linalg.norm(centres[rows] - centres[columns], axis=1)
        is_met = (apart < radius + reach[columns]) & (self._part[rows] == self._part[columns])
        rows, columns, apart = rows[is_met], columns[is_met], apart[is_met]
        inside, on_the_rim = self._areas[columns], np.flatnonzero(apart + reach[columns] > radius)
        for some in np.array_split(on_the_rim, len(on_the_rim) // _PAIRS_AT_ONCE + 1):
            corners = self._corners[columns[some]] - centres[rows[some], None]
            x, y, z = _SAMPLES @ corners.T.copy()
            inside[some] *= (x * x + y * y + z * z <= radius**2).mean(axis=0)
        shares = inside / np.bincount(rows, inside)[rows]
        return sparse.csr_array((shares, (rows, columns)), self._shares.shape)
