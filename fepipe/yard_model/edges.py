"""The edges of a mesh of shells, and the elements that meet on each."""

from functools import cached_property

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from fepipe.fem.structure import Flags, Floats, Indices

SMOOTH_COSINE = np.cos(np.radians(30))  # elements that turn less than this are one plate


class Edges:
    """Side k of an element runs from its corner k to the next. A triangle has no side 2.

    A *use* is one side of one element, numbered 4 x element + k.
    """

    def __init__(self, points: Floats, shells: Indices) -> None:
        self.points, self.shells = points, shells
        starts, ends = shells.ravel(), np.roll(shells, -1, axis=1).ravel()
        self.uses = np.flatnonzero(starts != ends)
        self._keys, edge = np.unique(self._key(starts, ends)[self.uses], return_inverse=True)
        self.nodes = np.column_stack(np.divmod(self._keys, len(points)))  # (edges, 2), rising
        self.of_use = np.full(shells.size, -1)
        self.of_use[self.uses] = edge
        self.of_shell = self.of_use.reshape(-1, 4)
        self.is_reversed = starts > ends  # for each use
        self.lengths = np.linalg.norm(np.diff(points[self.nodes], axis=1)[:, 0], axis=1)

    def __len__(self) -> int:
        return len(self.nodes)

    def find(self, first: Indices, second: Indices) -> Indices:
        """Return the edge between each two nodes, or -1 where there is none."""
        keys = self._key(first, second)
        at = np.minimum(np.searchsorted(self._keys, keys), len(self) - 1)
        return np.where(self._keys[at] == keys, at, -1)

    def uses_of(self, elements: Flags) -> Indices:
        return self.uses[elements[self.uses // 4]]

    def uses_on(self, edges: Indices) -> Indices:
        """Return the uses of these edges, in a time that does not grow with the mesh."""
        uses, starts = self._by_edge
        row, step = ranges(starts[edges + 1] - starts[edges])
        return np.asarray(uses[starts[edges[row]] + step])

    def count(self, elements: Flags | None = None) -> Indices:
        """Return how many of these elements, by default of all, lie on each edge."""
        uses = self.uses if elements is None else self.uses_of(elements)
        return np.bincount(self.of_use[uses], minlength=len(self))

    @cached_property
    def pairs(self) -> tuple[Indices, Indices]:
        """Every two uses that share an edge."""
        uses, _ = self._by_edge
        edges, found = self.of_use[uses], [np.zeros((2, 0), np.int64)]
        for shift in range(1, int(self.count().max())):
            same = edges[shift:] == edges[:-shift]
            found.append(np.stack([uses[:-shift][same], uses[shift:][same]]))
        first, second = np.hstack(found)
        return first, second

    @cached_property
    def normals(self) -> Floats:
        return face_normals(self.points[self.shells])

    @cached_property
    def inwards(self) -> Floats:
        """For each use, the unit vector that is square to the edge and points into the element."""
        corners = self.points[self.shells]
        along = np.roll(corners, -1, axis=1) - corners
        return unit(np.cross(self.normals[:, None], along)).reshape(-1, 3)

    @cached_property
    def is_smooth(self) -> Flags:
        """Whether the second element of each of the `pairs` carries on from the first."""
        first, second = self.pairs
        return np.asarray(dot(self.inwards[first], self.inwards[second]) < -SMOOTH_COSINE)

    @cached_property
    def _by_edge(self) -> tuple[Indices, Indices]:
        """The uses in the order of their edges, and where those of each edge start."""
        order = np.argsort(self.of_use[self.uses], kind="stable")
        return self.uses[order], np.append(0, np.cumsum(self.count()))

    def _key(self, first: Indices, second: Indices) -> Indices:
        return np.asarray(np.minimum(first, second) * len(self.points) + np.maximum(first, second))


def components(count: int, first: Indices, second: Indices) -> Indices:
    """Label `count` things, so that each linked pair has the same label."""
    graph = coo_array((np.ones(len(first), bool), (first, second)), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1], np.int64)


def groups(labels: Indices) -> dict[int, Indices]:
    """Return the rows that have each label."""
    order = np.argsort(labels, kind="stable")
    values, starts = np.unique(labels[order], return_index=True)
    return dict(zip(values.tolist(), np.split(order, starts[1:]), strict=False))


def ranges(counts: Indices) -> tuple[Indices, Indices]:
    """Return each row, repeated as often as its count, and a number from 0 beside each repeat."""
    rows = np.repeat(np.arange(len(counts)), counts)
    return rows, np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]


def face_normals(corners: Floats) -> Floats:
    """Return each element's right-handed unit normal."""
    return unit(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]))


def dot(first: Floats, second: Floats) -> Floats:
    return np.asarray((first * second).sum(axis=-1))


def unit(vectors: Floats) -> Floats:
    """Return unit vectors. A vector of no length stays zero."""
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-30))
