"""The order of elimination: nested dissection (George 1973), by cuts square to the axes.

A ship's plates and their meshes follow those axes, so such cuts are as short as any.
"""

from typing import NamedTuple

import numpy as np

from fepipe.fem.compiled import Record, kernel
from fepipe.fem.linear.pointers import at, copy_six
from fepipe.fem.linear.sparsity import Pattern
from fepipe.fem.structure import Indices

_LEAF = 5  # nodes that are eliminated together, and not cut apart
_USUAL_BORDERS = 12  # rows below the fronts' own, over the nodes


class Fronts(NamedTuple):
    """Dense matrices, each after its children. A front eliminates its own nodes, which are its
    first rows, and leaves an update on the other rows for its parent."""

    own: Indices  # (fronts,): how many nodes
    before: Indices  # (fronts,): how many are eliminated earlier
    parent: Indices  # (fronts,); -1 for the last
    children: Indices  # (fronts, 2); -1 for none
    depth: Indices  # (fronts,)
    row_starts: Indices  # (fronts + 1,)
    nodes: Record  # of the rows, front by front
    in_parent: Record  # for each of those that is not the front's own, its row there
    block_starts: Indices  # (fronts + 1,)
    blocks: Record  # (blocks, 4): which of the matrix, its row and column, and if it is transposed


def dissect(pattern: Pattern, last: int = 0) -> Fronts:
    """The `last` nodes are eliminated in the last front. They may be joined to nodes everywhere."""
    count, graph = pattern.nodes, pattern.neighbours
    links = graph.indptr.astype(np.int64), graph.indices.astype(np.int64)
    borders = np.empty((_USUAL_BORDERS * count, 2), np.int64)
    while True:
        lists = np.argsort(pattern.points[: count - last].T, kind="stable").copy()
        front_of, tree = np.full(count, -1), np.zeros((2 * count, 4), np.int64)
        front_of[count - last :], tree[0] = 0, (0, count - last, -1, 0)
        work = np.full(count, -1), *np.empty((3, count, 6), np.int64)
        fronts, found = _cut_all(links, lists, front_of, tree, borders, work)
        if found <= len(borders):
            break
        borders = np.empty((found, 2), np.int64)
    _, ends, parents, depth = tree[:fronts].T
    sequence = np.lexsort((-depth, ends))
    number = np.append(np.argsort(sequence), -1)
    (bordered, border), parent = borders[:found].T, number[parents[sequence]]
    return _fronts(pattern, number[front_of], number[bordered], border, parent, depth[sequence])


@kernel
def _cut_all(
    links: Record, lists: Indices, front_of: Indices, tree: Indices, borders: Indices, work: Record
) -> tuple[int, int]:
    """Cut each part of the `tree`, and add its halves. Return the counts of parts and `borders`.

    A part is a stretch of the `lists`, which hold the nodes in order along each axis. The tree
    gives its start, end, parent and depth. The nodes in its cut become its front's own.
    """
    (starts, neighbours), (seen_by, rank, lowest, tally) = links, work
    front, fronts, found = 0, 1, 0
    while front < fronts:
        start, end, depth = tree[front, 0], tree[front, 1], tree[front, 3]
        size = end - start
        for place in range(size):
            for axis in range(3):  # each axis is tried both ways
                node = lists[axis, start + place]
                rank[node, axis], rank[node, 3 + axis] = place, size - 1 - place
                tally[place, axis] = tally[place, 3 + axis] = 0
        for place in range(start, end):
            node = lists[0, place]
            copy_six(at(lowest, 6 * node), at(rank, 6 * node))
            for link in range(starts[node], starts[node + 1]):
                other = neighbours[link]
                if front_of[other] < 0:
                    for way in range(6):
                        lowest[node, way] = min(lowest[node, way], rank[other, way])
                elif front and seen_by[other] != front:
                    if found < len(borders):
                        borders[found, 0], borders[found, 1] = front, other
                    seen_by[other], found = front, found + 1
            for way in range(6):
                tally[lowest[node, way], way] += 1
        way, last, cut = _best_cut(tally, size)
        for axis in range(3):
            first, second = start, 0
            for place in range(start, end):
                node = lists[axis, place]
                if cut < 0 or rank[node, way] > last >= lowest[node, way]:
                    front_of[node] = front
                elif rank[node, way] <= last:
                    lists[axis, first], first = node, first + 1
                else:
                    tally[second, 0], second = node, second + 1
            for place in range(second):
                lists[axis, first + place] = tally[place, 0]
        for low, high in ((start, first), (first, first + second)):
            if low < high:
                tree[fronts, 0], tree[fronts, 1] = low, high
                tree[fronts, 2], tree[fronts, 3], fronts = front, depth + 1, fronts + 1
        front += 1
    return fronts, found


@kernel
def _best_cut(tally: Indices, size: int) -> tuple[int, int, int]:
    """Return a cut's way, the last rank before it, and its count of nodes, or else -1.

    A cut takes the later nodes that have a neighbour up to that rank. The best has the fewest
    nodes over the product of the sizes of its halves. `tally` counts the nodes by the rank of
    their lowest neighbour.
    """
    best, least = (0, 0, -1), np.inf
    for way in range(6 if size > _LEAF else 0):
        cut = 0
        for last in range(size):
            cut += tally[last, way] - 1
            product = (last + 1) * (size - last - 1 - cut)
            if product > 0 and cut + 1 < least * product:
                best, least = (way, last, cut), (cut + 1) / product
    return best


def _fronts(
    pattern: Pattern,
    front_of: Indices,
    bordered: Indices,
    border: Indices,
    parent: Indices,
    depth: Indices,
) -> Fronts:
    """Each node in `border` lies beside the part that a front in `bordered` has cut."""
    count, numbers = pattern.nodes, np.arange(len(parent) + 1)
    order = np.lexsort((*pattern.points.T, front_of))
    place = np.argsort(order)
    keys = np.sort(np.append(count * front_of + place, count * bordered + place[border]))
    keys = keys[np.append(True, keys[1:] != keys[:-1])]
    row_starts = np.searchsorted(keys, count * numbers)

    def row_in(front: Indices, at: Indices) -> Indices:
        return np.asarray(np.searchsorted(keys, count * front + at) - row_starts[front])

    owner, rows = np.divmod(keys, count)
    ends = place[pattern.rows], place[pattern.columns]
    low, high = np.minimum(*ends), np.maximum(*ends)
    front = front_of[order[low]]
    blocks = np.column_stack(
        [np.arange(len(low)), row_in(front, high), row_in(front, low), ends[0] <= ends[1]]
    )
    by_front = np.argsort(front, kind="stable")
    own = np.bincount(front_of, minlength=len(parent))
    children = np.full((len(parent), 2), -1)
    children[parent[:-1], (parent[:-1] == numbers[1:-1]).astype(int)] = numbers[:-2]
    return Fronts(
        own=own,
        before=own.cumsum() - own,
        parent=parent,
        children=children,
        depth=depth,
        row_starts=row_starts,
        nodes=order.astype(np.int32)[rows],
        in_parent=row_in(parent[owner], rows).astype(np.int32),
        block_starts=np.searchsorted(front[by_front], numbers),
        blocks=blocks.astype(np.int32)[by_front],
    )
