"""The upper triangle of the stiffness matrix, as compressed rows of 6 x 6 blocks."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from fepipe.fem.compiled import Record, kernel
from fepipe.fem.lanes import LANES
from fepipe.fem.linear.pointers import add_product, add_transposed_product, at, prefetch
from fepipe.fem.structure import Flags, Floats, Indices

_AHEAD = 512  # entries of a matrix that are asked for before they are needed


class Pattern:
    """Which nodes share an element. A matrix in this pattern is an array (blocks, 6, 6)."""

    def __init__(self, points: Floats, connectivities: Sequence[Indices]) -> None:
        self.points = points
        self.nodes = nodes = len(points)
        keys = [_pair_keys(nodes, elements) for elements in connectivities]
        pairs = np.sort(np.concatenate([np.arange(nodes) * (nodes + 1), *map(np.ravel, keys)]))
        pairs = pairs[np.append(True, pairs[1:] != pairs[:-1])]
        self.row_starts = np.searchsorted(pairs, np.arange(nodes + 1) * nodes).astype(np.int32)
        self.rows, self.columns = (part.astype(np.int32) for part in np.divmod(pairs, nodes))
        # (elements, node, node): the block that joins two nodes of an element
        self.blocks = [np.searchsorted(pairs, key).astype(np.int32) for key in keys]

    @cached_property
    def neighbours(self) -> sparse.csr_array:
        """The graph of the nodes, with each link in both directions."""
        upper = sparse.csr_array((np.ones(len(self.rows), "f4"), self.columns, self.row_starts))
        return upper + upper.T

    def diagonal(self, matrix: Floats) -> Floats:
        """The diagonal entries, six to a node."""
        return matrix[self.row_starts[:-1]].diagonal(axis1=1, axis2=2).ravel()

    def times(self, matrix: Record, vector: Floats) -> Floats:
        product = np.zeros(6 * self.nodes)
        _add_product(self.rows, self.columns, matrix, np.ascontiguousarray(vector), product)
        return product


class Supports:
    """Uncouples the supported unknowns, and gives them a pivot as large as the others."""

    def __init__(self, pattern: Pattern, fixed: Flags) -> None:
        held = np.asarray(fixed.any(axis=1))
        self._blocks = np.flatnonzero(held[pattern.rows] | held[pattern.columns])
        rows, columns = pattern.rows[self._blocks], pattern.columns[self._blocks]
        self._kept = ~(fixed[rows, :, None] | fixed[columns, None, :])
        self._ones = ~self._kept * np.eye(6) * (rows == columns)[:, None, None]

    def apply(self, matrix: Floats) -> None:
        blocks = matrix[self._blocks]
        matrix[self._blocks] = np.where(self._kept, blocks, blocks.max(initial=1.0) * self._ones)


def _pair_keys(nodes: int, elements: Indices) -> Indices:
    left, right = elements[:, :, None], elements[:, None, :]
    return np.asarray(np.minimum(left, right) * nodes + np.maximum(left, right))


@kernel
def _add_product(
    rows: Record, columns: Record, matrix: Record, vector: Floats, out: Floats
) -> None:
    for block in range(len(rows)):
        row, column, entries = rows[block], columns[block], at(matrix, 36 * block)
        for entry in range(0, 36, 8):
            prefetch(at(entries, entry + _AHEAD))
        add_product(at(out, 6 * row), entries, at(vector, 6 * column))
        if row != column:
            add_transposed_product(at(out, 6 * column), entries, at(vector, 6 * row))


@kernel
def add_products(links: Indices, matrix: Floats, vectors: Floats, out: Floats) -> None:
    """Multiply some blocks by several vectors, which are arrays (vector, node, 6) as `out` is.

    A link holds a block's number, its row and column, and whether it is transposed.
    """
    for link in range(len(links)):
        block, row, column, is_transposed = links[link]
        entries = at(matrix, 36 * block)
        for each in range(len(vectors)):
            into = at(out, 6 * (each * out.shape[1] + row))
            given = at(vectors, 6 * (each * vectors.shape[1] + column))
            if is_transposed:
                add_transposed_product(into, entries, given)
            else:
                add_product(into, entries, given)


@kernel
def add_forces(chosen: Indices, elements: Indices, forces: Record, total: Floats) -> None:
    """Add the forces of the chosen batches to the nodal forces (nodes, 6)."""
    for batch in chosen:
        force = forces[batch].values
        for lane in range(min(LANES, len(elements) - LANES * batch)):
            for a, node in enumerate(elements[LANES * batch + lane]):
                for i in range(6):
                    total[node, i] += force[6 * a + i, lane]


@kernel
def add_tangents(
    chosen: Indices,
    elements: Indices,
    blocks: Record,
    share: float,
    tangents: Record,
    matrix: Floats,
) -> None:
    """Add a share of the tangents, of which each chosen batch has one, to the matrix."""
    size = 6 * elements.shape[1]
    for place, batch in enumerate(chosen):
        tangent = tangents[place].values
        for lane in range(min(LANES, len(elements) - LANES * batch)):
            element = LANES * batch + lane
            for number in blocks[min(element + 2, len(blocks) - 1)].flat:
                for entry in range(0, 36, 8):
                    prefetch(at(matrix, 36 * number + entry))
            for a, row in enumerate(elements[element]):
                for b, column in enumerate(elements[element]):
                    if row <= column:
                        block = at(matrix, 36 * blocks[element, a, b])
                        for i in range(6):
                            line = at(tangent, LANES * ((6 * a + i) * size + 6 * b) + lane)
                            for j in range(6):
                                block[6 * i + j] += share * line[LANES * j]
