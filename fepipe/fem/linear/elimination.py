"""The dense work in each front: assemble it, eliminate its own nodes, and leave an update.

Most fronts are so small that a BLAS spends as long on copying them as on multiplying.
"""

import numpy as np

from fepipe.fem.compiled import Record, kernel, kernel_apart
from fepipe.fem.linear.dissection import Fronts
from fepipe.fem.linear.pointers import add_six, at, prefetch
from fepipe.fem.linear.storage import Storage
from fepipe.fem.linear.strips import STRIP, TILE, from_entry, less, load, store, zeros
from fepipe.fem.structure import Floats, Indices

_NODES_AT_ONCE, _STRIPS_AT_ONCE = 24, 384 // STRIP  # a block of L that stays in a core's cache
_BLOCKS_AHEAD, _ENTRIES_AHEAD = 6, 2048  # of the matrix and the factor, asked for before their use


@kernel
def factorise_fronts(
    start: int,
    end: int,
    room: int,
    fronts: Fronts,
    storage: Storage,
    updates: Indices,
    matrix: Floats,
    factor: Record,
    corners: Record,
    stack: Record,
) -> bool:
    """Return False if a pivot vanishes.

    The panel, at `room` in the stack, holds a front's own columns, which become those of L D.
    """
    for front in range(start, end):
        own, before = fronts.own[front], fronts.before[front]
        top, strips, rest = storage.top[front], storage.strips[front], storage.rest[front]
        height = STRIP * (strips | 1)  # an odd length spreads a row over the sets of the cache
        panel, columns = at(stack, room), at(storage.columns, before)
        for column in range(6 * own):
            for strip in range((top + column - column % 6) // STRIP, strips):
                store(at(panel, column * height + strip * STRIP), zeros(panel))
        for each in range(fronts.block_starts[front], fronts.block_starts[front + 1]):
            block, row, column, is_transposed = fronts.blocks[each]
            given, into = at(matrix, 36 * block), at(panel, top + 6 * (column * height + row))
            ahead = at(matrix, 36 * fronts.blocks[min(each + _BLOCKS_AHEAD, len(matrix) - 1), 0])
            for entry in range(0, 36, 8):
                prefetch(at(ahead, entry))
            down, across = (1, 6) if is_transposed else (6, 1)
            for j in range(6):
                for i in range(6):
                    into[j * height + i] = given[down * i + across * j]
        nodes = fronts.row_starts[front + 1] - fronts.row_starts[front]
        _add_children(fronts, storage, front, updates, stack, at(panel, top), height, 0, own)
        front_of = factor, columns, panel, top, strips, height
        for node in range(own):
            block = node - node % _NODES_AT_ONCE
            if node == block:
                last = min(block + _NODES_AT_ONCE, own)
                _subtract(front_of, 0, block, block, last, panel, height, False)
            _subtract(front_of, block, node, node, node + 1, panel, height, False)
            if not _eliminate(front_of, node, at(corners, 36 * (before + node))):
                return False
        # The update is addressed as a part of the whole front.
        update = at(stack, updates[front] - 6 * own * (rest + 1))
        _subtract(front_of, 0, own, own, nodes, at(update, -top), rest, True)
        _add_children(fronts, storage, front, updates, stack, update, rest, own, nodes)
    return True


@kernel_apart
def _add_children(
    fronts: Fronts,
    storage: Storage,
    front: int,
    updates: Indices,
    stack: Record,
    target: Record,
    height: int,
    start: int,
    end: int,
) -> None:
    """Add the children's updates to the columns of the front's nodes from `start` to `end`."""
    for child in fronts.children[front]:
        if child < 0:
            continue
        first, rest = fronts.row_starts[child] + fronts.own[child], storage.rest[child]
        rows, count = at(fronts.in_parent, first), fronts.row_starts[child + 1] - first
        for column in range(count):
            if start <= rows[column] < end:
                given = at(stack, updates[child] + 6 * column * rest)
                into = at(target, 6 * rows[column] * height)
                for row in range(column, count):
                    there = at(into, 6 * rows[row])
                    for j in range(6):
                        add_six(at(there, j * height), at(given, j * rest + 6 * row))


@kernel_apart
def _subtract(
    front: Record,
    first: int,
    last: int,
    start: int,
    end: int,
    target: Record,
    target_height: int,
    is_empty: bool,
) -> None:
    """Take L D L' of the nodes `first` to `last` from the columns of the nodes `start` to `end`."""
    factor, columns, panel, top, strips, height = front
    at_once = 8 // factor.itemsize  # strips, whose sums fill twelve registers
    for block in range(first, max(last, first + is_empty), _NODES_AT_ONCE):
        done = factor, columns, block, min(block + _NODES_AT_ONCE, last)
        is_new = is_empty and block == first
        for low in range((top + 6 * start) // STRIP, strips, _STRIPS_AT_ONCE):
            high = min(low + _STRIPS_AT_ONCE, strips)
            for node in range(start, min(end, (high * STRIP - top + 5) // 6)):
                row, into = at(panel, top + 6 * node), at(target, 6 * node * target_height)
                for strip in range(max(low, (top + 6 * node) // STRIP), high, at_once):
                    tile = at(into, strip * STRIP), target_height, is_new
                    if min(at_once, high - strip) == 2:
                        _subtract_tile(done, row, height, strip, tile, True)
                    else:
                        _subtract_tile(done, row, height, strip, tile, False)


@kernel
def _subtract_tile(
    done: Record, row: Record, height: int, strip: int, tile: Record, is_pair: bool
) -> None:
    """Work on one strip of a node's columns, or on two, with all their sums in registers."""
    factor, columns, first, last = done
    into, step, is_new = tile
    zero, below = zeros(into), at(into, STRIP)
    upper = lower = zero, zero, zero, zero, zero, zero
    if not is_new:
        upper = _load_six(into, step)
        lower = _load_six(below, step) if is_pair else lower
    for node in range(first, last):
        given = at(factor, columns[node] + strip * TILE)
        for j in range(6):
            by = at(row, (6 * node + j) * height)
            upper = _less_six(upper, load(at(given, j * STRIP)), by)
            if is_pair:
                lower = _less_six(lower, load(at(given, TILE + j * STRIP)), by)
    _store_six(into, step, upper)
    if is_pair:
        _store_six(below, step, lower)


@kernel
def _load_six(start: Record, step: int) -> Record:
    return (
        *(load(start), load(at(start, step)), load(at(start, 2 * step))),
        *(load(at(start, 3 * step)), load(at(start, 4 * step)), load(at(start, 5 * step))),
    )


@kernel
def _store_six(start: Record, step: int, strips: Record) -> None:
    for j in range(6):
        store(at(start, j * step), strips[j])


@kernel
def _less_six(sums: Record, strip: Record, by: Record) -> Record:
    a, b, c, d, e, f = sums
    a, b, c = less(a, strip, by[0]), less(b, strip, by[1]), less(c, strip, by[2])
    return a, b, c, less(d, strip, by[3]), less(e, strip, by[4]), less(f, strip, by[5])


@kernel_apart
def _eliminate(front: Record, node: int, corner: Record) -> bool:
    """Finish a node's columns. Its `corner` gets its block of L, and -1/D on the diagonal."""
    factor, columns, panel, top, strips, height = front
    own, below = at(panel, 6 * node * height), top + 6 * node + 6
    for j in range(6):
        column = at(own, j * height + below - 6)
        for k in range(j):
            for i in range(j, 6):
                column[i] -= corner[6 * k + j] * own[k * height + below - 6 + i]
        if not 0 < abs(column[j]) < np.inf:
            return False
        corner[7 * j] = -1 / column[j]
        for i in range(j + 1, 6):
            corner[6 * j + i] = -column[i] * corner[7 * j]
    for strip in range(below // STRIP, strips):
        rows, into = at(own, strip * STRIP), at(factor, columns[node] + strip * TILE)
        for j in range(6):
            left = from_entry(load(at(rows, j * height)), below - strip * STRIP)
            for k in range(j):
                left = less(left, load(at(rows, k * height)), corner[6 * k + j])
            store(at(rows, j * height), left)
            prefetch(at(into, j * STRIP + _ENTRIES_AHEAD))
            store(at(into, j * STRIP), less(zeros(into), left, corner[7 * j]))
    return True
