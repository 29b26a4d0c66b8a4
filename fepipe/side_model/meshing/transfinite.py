"""Fill a block with quadrilaterals when its opposite sides have different counts.

gmsh lays a grid with the lesser counts. Along a finer side, some cells then have an edge in three
pieces, and are split by the templates of Schneiders' three-refinement.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.model.quality import aspect_ratios, badness, largest_angles
from fepipe.side_model.meshing.gmsh_grids import transfinite_grids

_SMOOTHING_PASSES = 4
# Smoothing can be expected to mend elements up to these.
_MENDABLE_ASPECT_RATIO, _MENDABLE_ANGLE_DEG = 4.0, 185.0


@dataclass(frozen=True)
class Outline:
    """The nodes round a block, anticlockwise from a corner, and the counts on its four sides."""

    ring: Floats  # (nodes, 2)
    counts: tuple[int, ...]


@dataclass(frozen=True)
class Filling:
    inner: Floats  # (nodes, 2)
    quads: Indices  # (elements, 4), anticlockwise; the ring is numbered first
    acceptable: bool
    is_mendable: bool
    is_blunted: bool  # a bracket that has lost a slender tip


def judged(points: Floats, quads: Indices, shared: int, *, is_blunted: bool = False) -> Filling:
    """Judge the shapes of a block's elements. The first `shared` points are the block's ring."""
    corners = points[quads]
    acceptable = bool(badness(corners).max().round(9) <= 1)
    is_mendable = acceptable or bool(
        aspect_ratios(corners).max() <= _MENDABLE_ASPECT_RATIO
        and largest_angles(corners).max() <= _MENDABLE_ANGLE_DEG
    )
    return Filling(points[shared:], quads, acceptable, is_mendable, is_blunted)


def fill(gmsh: Any, outlines: Sequence[Outline]) -> list[Filling]:
    if not outlines:
        return []
    kept = [_grid_nodes(outline) for outline in outlines]
    faces = []
    for outline, nodes in zip(outlines, kept, strict=True):
        corners = [nodes.index(corner) for corner in (0, *accumulate(outline.counts[:3]))]
        faces.append((outline.ring[nodes], corners))
    grids = transfinite_grids(gmsh, faces)
    return [_split(o, n, *grid) for o, n, grid in zip(outlines, kept, grids, strict=True)]


def _grid_nodes(outline: Outline) -> list[int]:
    """Return the nodes of the ring where grid lines end."""
    closed = np.vstack([outline.ring, outline.ring[:1]])
    distance = np.concatenate([[0.0], np.linalg.norm(np.diff(closed, axis=0), axis=1).cumsum()])
    starts = [0, *accumulate(outline.counts)]
    shares = [
        (distance[a : b + 1] - distance[a]) / (distance[b] - distance[a])
        for a, b in pairwise(starts)
    ]
    nodes = []
    for side in range(4):
        own, facing = shares[side], 1 - shares[side - 2][::-1]
        if len(own) <= len(facing):
            picks = list(range(len(own)))
        elif side < 2:
            picks = _facing_nodes(own.tolist(), facing.tolist())
        else:  # run the same way as on the opposite side, so that ties fall alike
            backwards = _facing_nodes((1 - own[::-1]).tolist(), (1 - facing[::-1]).tolist())
            picks = [len(own) - 1 - pick for pick in reversed(backwards)]
        nodes += [starts[side] + pick for pick in picks[:-1]]
    return nodes


def _facing_nodes(fine: Sequence[float], coarse: Sequence[float]) -> list[int]:
    """Pair each coarse node with the nearest opposite fine one, in steps of one or three."""
    best: dict[int, tuple[float, list[int]]] = {0: (0.0, [0])}
    for target in coarse[1:]:
        reached: dict[int, tuple[float, list[int]]] = {}
        for node, (cost, path) in best.items():
            for ahead in (node + 1, node + 3):
                if ahead < len(fine):
                    option = (round(cost + (fine[ahead] - target) ** 2, 9), [*path, ahead])
                    reached[ahead] = min(reached.get(ahead, option), option)
        best = reached
    return best[len(fine) - 1][1]


def _split(outline: Outline, kept: Sequence[int], inner: Floats, grid: Indices) -> Filling:
    ring, size = outline.ring, len(outline.ring)
    cells = np.array([*kept, *range(size, size + len(inner))], dtype=np.int64)[grid]
    points = np.vstack([ring, inner])
    if len(kept) == size:
        return judged(points, cells, size)

    in_three = {(a, b % size) for a, b in pairwise([*kept, size]) if b - a == 3}
    quads: list[Sequence[int]] = []
    added: list[Floats] = []
    for cell in cells.tolist():
        marked = [(cell[i], cell[i - 3]) in in_three for i in range(4)]
        if not any(marked):
            quads.append(cell)
            continue
        # Turn the cell so that a-b is in three pieces, and d-a too if two edges are.
        first = next(i for i in range(4) if marked[i] and not marked[i - 3])
        a, b, c, d = cell[first:] + cell[:first]
        p = len(points) + len(added)
        q = p + 1
        if marked[first - 1]:
            locations = ((1 / 3, 1 / 3), (0.62, 0.62))
            quads += [(a, a + 1, p, d + 2), (d + 2, p, q, d + 1), (d + 1, q, c, d)]
        else:
            locations = ((0.3, 0.5), (0.7, 0.5))
            quads += [(a, a + 1, p, d), (p, q, c, d)]
        quads += [(a + 1, a + 2, q, p), (a + 2, b, c, q)]
        for s, t in locations:
            weights = np.array([(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t])
            added.append(weights @ points[[a, b, c, d]])

    elements = np.array(quads, dtype=np.int64)
    trials = _smoothed(np.vstack([points, *added]), elements, size)
    worst = badness(trials[:, elements].reshape(-1, 4, 2)).reshape(len(trials), -1).max(axis=1)
    return judged(trials[worst.round(9).argmin()].copy(), elements, size)


def _smoothed(points: Floats, quads: Indices, fixed: int) -> Floats:
    """Return the nodes as given, and after each pass that moves them towards their neighbours."""
    starts, ends = quads.ravel(), np.roll(quads, -1, axis=1).ravel()
    neighbours = np.bincount(starts)[fixed:, None]
    trials = [points]
    for _ in range(_SMOOTHING_PASSES):
        sums = np.zeros_like(points)
        np.add.at(sums, starts, points[ends])
        points = points.copy()
        points[fixed:] = (points[fixed:] + sums[fixed:] / neighbours) / 2
        trials.append(points)
    return np.array(trials)
