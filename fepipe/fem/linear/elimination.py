"""The dense work in each front: assemble it, eliminate its own nodes, and leave an update."""

import numpy as np

from fepipe.fem.compiled import Record, kernel, kernel_apart
from fepipe.fem.linear.blas import GEMM, SYRK, L, N, T, call
from fepipe.fem.linear.dissection import Fronts
from fepipe.fem.linear.pointers import add_six, at
from fepipe.fem.structure import Floats, Indices


@kernel
def factorise_fronts(
    start: int,
    end: int,
    routines: Indices,
    fronts: Fronts,
    panels: Indices,
    updates: Indices,
    matrix: Floats,
    factor: Record,
    signs: Record,
    stack: Record,
) -> bool:
    """A front's panel is its columns of L. False if a pivot vanishes."""
    for front in range(start, end):
        first, own = fronts.row_starts[front], 6 * fronts.own[front]
        height = 6 * (fronts.row_starts[front + 1] - first)
        panel, own_signs = at(factor, panels[front]), at(signs, 6 * fronts.before[front])
        for entry in range(own * height):
            panel[entry] = 0
        for each in range(fronts.block_starts[front], fronts.block_starts[front + 1]):
            block, row, column, is_transposed = fronts.blocks[each]
            given, into = at(matrix, 36 * block), at(panel, 6 * (column * height + row))
            down, across = (1, 6) if is_transposed else (6, 1)
            for j in range(6):
                for i in range(6):
                    into[j * height + i] = given[down * i + across * j]
        _add_children(fronts, front, updates, stack, panel, 0, own)
        if not _eliminate(routines, panel, height, own, own_signs):
            return False
        rest, below, update = height - own, at(panel, own), at(stack, updates[front])
        if rest:
            call(routines[SYRK], (L, N, rest, own, -1.0, below, height, 0.0, update, rest))
            _mend_signs(routines, rest, rest, own, below, height, own_signs, update, rest)
            _add_children(fronts, front, updates, stack, update, own, height)
    return True


@kernel_apart
def _add_children(
    fronts: Fronts,
    front: int,
    updates: Indices,
    stack: Record,
    target: Record,
    start: int,
    end: int,
) -> None:
    """Into the front's columns from `start` to `end`. `target` begins on the diagonal."""
    height = 6 * (fronts.row_starts[front + 1] - fronts.row_starts[front]) - start
    for child in fronts.children[front]:
        if child < 0:
            continue
        first = fronts.row_starts[child] + fronts.own[child]
        rows, count = at(fronts.in_parent, first), fronts.row_starts[child + 1] - first
        for column in range(count):
            if start <= 6 * rows[column] < end:
                for j in range(6):
                    given = at(stack, updates[child] + 6 * count * (6 * column + j))
                    into = at(target, (6 * rows[column] + j - start) * height - start)
                    for row in range(column, count):
                        add_six(at(into, 6 * rows[row]), at(given, 6 * row))


@kernel_apart
def _eliminate(routines: Indices, panel: Record, height: int, width: int, signs: Record) -> bool:
    """Node by node. As in a recursive halving, most of the work falls in wide products."""
    for nodes in range(1, width // 6 + 1):
        start, end = 6 * nodes - 6, 6 * nodes
        corner = at(panel, start * (height + 1))
        if not _eliminate_node(corner, height, height - start, at(signs, start)):
            return False
        k = 6 * (nodes & -nodes)
        m, n = height - end, min(k, width - end)
        done, rest = at(panel, (end - k) * height + end), at(panel, end * (height + 1))
        if n:
            call(
                routines[GEMM], (N, T, m, n, k, -1.0, done, height, done, height, 1.0, rest, height)
            )
            _mend_signs(routines, m, n, k, done, height, at(signs, end - k), rest, height)
    return True


@kernel_apart
def _mend_signs(
    routines: Indices,
    m: int,
    n: int,
    k: int,
    columns: Record,
    height: int,
    signs: Record,
    into: Record,
    into_height: int,
) -> None:
    """Add twice the product of each column with a negative pivot, since it was taken off."""
    for j in range(k):
        if signs[j] < 0:
            a = at(columns, j * height)
            call(routines[GEMM], (N, T, m, n, 1, 2.0, a, height, a, height, 1.0, into, into_height))


@kernel_apart
def _eliminate_node(corner: Record, height: int, rows: int, signs: Record) -> bool:
    for j in range(6):
        column = at(corner, j * (height + 1))
        for k in range(j):
            earlier = at(corner, k * height + j)
            share = signs[k] * earlier[0]
            for i in range(rows - j):
                column[i] -= share * earlier[i]
        pivot = column[0]
        if not 0 < abs(pivot) < np.inf:
            return False
        signs[j] = pivot / abs(pivot)
        scale = signs[j] / np.sqrt(abs(pivot))
        for i in range(rows - j):
            column[i] *= scale
    return True
