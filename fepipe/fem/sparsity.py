"""The upper triangle of the stiffness matrix, as compressed rows of whole 6 x 6 blocks."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from fepipe.fem.compiled import kernel
from fepipe.fem.structure import Flags, Floats, Indices

Int32s = NDArray[np.int32]


class Pattern:
    """Where each entry stands. Supported unknowns keep their place, as rows of the identity."""

    def __init__(self, nodes: int, connectivities: Sequence[Indices]) -> None:
        keys = [_pair_keys(nodes, elements) for elements in connectivities]
        pairs = np.sort(np.concatenate([np.arange(nodes) * (nodes + 1), *map(np.ravel, keys)]))
        pairs = pairs[np.append(True, pairs[1:] != pairs[:-1])]
        first = np.searchsorted(pairs, np.arange(nodes + 1) * nodes)
        # (elements, node, node): which block of its row joins two nodes of an element
        self.blocks = [np.searchsorted(pairs, key) - first[key // nodes] for key in keys]
        lengths = 6 * np.diff(first)[:, None] - np.arange(6)
        self.row_starts: Int32s = np.append(0, np.cumsum(lengths)).astype(np.int32)
        self.columns: Int32s = np.empty(self.row_starts[-1], np.int32)
        _fill_columns(first, pairs % nodes, self.columns)

    @property
    def size(self) -> int:
        return len(self.row_starts) - 1

    @property
    def diagonal(self) -> Int32s:
        """Places of the diagonal entries."""
        return self.row_starts[:-1]


def _pair_keys(nodes: int, elements: Indices) -> Indices:
    left, right = elements[:, :, None], elements[:, None, :]
    return np.asarray(np.minimum(left, right) * nodes + np.maximum(left, right))


@kernel
def _fill_columns(first: Indices, neighbours: Indices, columns: Int32s) -> None:
    place = 0
    for node in range(len(first) - 1):
        for i in range(6):
            for pair in range(first[node], first[node + 1]):
                for j in range(i if pair == first[node] else 0, 6):
                    columns[place] = 6 * neighbours[pair] + j
                    place += 1


@kernel
def add_forces(elements: Indices, forces: Floats, total: Floats) -> None:
    """Add element forces (elements, 6 x nodes) to the nodal forces (nodes, 6)."""
    for element in range(len(elements)):
        for a in range(elements.shape[1]):
            for i in range(6):
                total[elements[element, a], i] += forces[element, 6 * a + i]


@kernel
def add_tangents(
    elements: Indices, blocks: Indices, tangents: Floats, row_starts: Int32s, values: Floats
) -> None:
    """Add the symmetric parts of element tangents to the matrix."""
    for element in range(len(elements)):
        nodes, matrix = elements[element], tangents[element]
        for a in range(len(nodes)):
            for b in range(len(nodes)):
                if nodes[a] > nodes[b]:
                    continue
                for i in range(6):
                    start = row_starts[6 * nodes[a] + i] + 6 * blocks[element, a, b] - i
                    for j in range(i if nodes[a] == nodes[b] else 0, 6):
                        both = matrix[6 * a + i, 6 * b + j] + matrix[6 * b + j, 6 * a + i]
                        values[start + j] += both / 2


def supported_entries(pattern: Pattern, fixed: Flags) -> Indices:
    """Places of the entries in the rows and columns of supported unknowns."""
    return np.flatnonzero(np.repeat(fixed, np.diff(pattern.row_starts)) | fixed[pattern.columns])
