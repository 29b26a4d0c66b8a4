"""The order of elimination: nested dissection (George 1973), by cuts square to the axes.

A ship's plates and their meshes follow those axes, so such cuts are as short as any.
"""

from typing import NamedTuple

import numpy as np

from fepipe.fem.linear.sparsity import Pattern
from fepipe.fem.structure import Indices

_LEAF = 5  # nodes that are eliminated together, and not cut apart


class Fronts(NamedTuple):
    """Dense matrices, each after its children. A front eliminates its own nodes, which are its
    first rows, and leaves an update on the other rows for its parent."""

    own: Indices  # (fronts,): how many nodes
    before: Indices  # (fronts,): how many are eliminated earlier
    parent: Indices  # (fronts,); -1 for the last
    children: Indices  # (fronts, 2); -1 for none
    depth: Indices  # (fronts,)
    row_starts: Indices  # (fronts + 1,)
    nodes: Indices  # of the rows, front by front
    in_parent: Indices  # for each of those that is not the front's own, its row there
    block_starts: Indices  # (fronts + 1,)
    blocks: Indices  # (blocks, 4): which of the matrix, its row and column, and if it is transposed


def dissect(pattern: Pattern, last: int = 0) -> Fronts:
    """All the parts at one depth are cut at once.

    The `last` nodes are eliminated in the last front.
    """
    count = pattern.nodes
    node = np.append(pattern.rows, pattern.columns).astype(np.int64)
    neighbour = np.append(pattern.columns, pattern.rows).astype(np.int64)
    part = np.zeros(count, np.int64)  # of each node; -1 once it has a front
    front_of = np.zeros(count, np.int64)
    along_axes = list(np.argsort(pattern.points.T, kind="stable"))
    parents, ends, borders = [np.array([-1])], [np.array([count])], []
    first = 0  # the number of this depth's first front
    while len(node):
        sizes, is_outside = np.bincount(part[along_axes[0]]), part[neighbour] < 0
        borders.append((first + part[node[is_outside]], neighbour[is_outside]))
        links = node[~is_outside], neighbour[~is_outside]
        if first == 0 and last:  # they are joined to nodes everywhere, so no cut can avoid them
            is_kept = (np.maximum(*links) < count - last) | (links[0] == links[1])
            half = _halves(along_axes, part, sizes, links[0][is_kept], links[1][is_kept])
            half[count - last :] = -1
        else:
            half = _halves(along_axes, part, sizes, *links)
        front_of[part >= 0] = first + part[part >= 0]
        child = (2 * part + half)[half >= 0]
        child_sizes = np.bincount(child, minlength=2 * len(sizes))
        exists = child_sizes > 0
        child_ends = (ends[-1] - sizes)[:, None] + child_sizes.reshape(-1, 2).cumsum(axis=1)
        ends.append(child_ends.ravel()[exists])
        parents.append(first + np.flatnonzero(exists) // 2)
        first += len(sizes)
        part = np.full(count, -1)
        part[half >= 0] = exists.cumsum()[child] - 1
        along_axes = [nodes[part[nodes] >= 0] for nodes in along_axes]
        along_axes = [nodes[np.argsort(part[nodes], kind="stable")] for nodes in along_axes]
        node, neighbour = node[part[node] >= 0], neighbour[part[node] >= 0]

    depth = np.repeat(np.arange(len(ends)), [len(each) for each in ends])
    sequence = np.lexsort((-depth, np.concatenate(ends)))
    number = np.append(np.argsort(sequence), -1)
    bordered, border = map(np.concatenate, zip(*borders, strict=True))
    parent = number[np.concatenate(parents)[sequence]]
    return _fronts(pattern, number[front_of], number[bordered], border, parent, depth[sequence])


def _halves(
    along_axes: list[Indices], part: Indices, sizes: Indices, node: Indices, neighbour: Indices
) -> Indices:
    """For each node 0 or 1, or -1 if it is in the cut. `along_axes` list the nodes part by part.

    The best cut has the fewest nodes over the product of the sizes of its halves.
    """
    count, starts = int(sizes.sum()), sizes.cumsum() - sizes
    half, best = np.full(len(part), -1), np.where(sizes > _LEAF, np.inf, 0.0)
    owner, ranks = np.repeat(np.arange(len(sizes)), sizes), np.arange(count)
    below = ranks - starts[owner] + 1
    for nodes in along_axes:
        for ranked in (nodes, nodes[2 * starts[owner] + sizes[owner] - 1 - ranks]):
            rank, lowest = np.zeros(len(part), np.int64), np.full(len(part), count)
            rank[ranked] = ranks
            np.minimum.at(lowest, node, rank[neighbour])
            lowest = lowest[ranked]
            # A cut after each rank takes the later nodes that have a neighbour up to it.
            cut = np.bincount(lowest, minlength=count).cumsum() - ranks - 1
            product = below * (sizes[owner] - below - cut)
            cost = np.where(product > 0, (cut + 1) / np.maximum(product, 1), np.inf)
            least = np.minimum.reduceat(cost, starts)
            last = np.maximum.reduceat(np.where(cost == least[owner], ranks, 0), starts)[owner]
            is_better = (least < best)[owner]
            half[ranked[is_better]] = np.where(ranks <= last, 0, 2 * (lowest > last) - 1)[is_better]
            best = np.minimum(best, least)
    return half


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
        nodes=order[rows],
        in_parent=row_in(parent[owner], rows),
        block_starts=np.searchsorted(front[by_front], numbers),
        blocks=blocks[by_front],
    )
