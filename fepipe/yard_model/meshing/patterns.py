"""The ways to fill one element of the yard's mesh, when each of its sides has its count."""

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from scipy.spatial import Delaunay

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.model.quality import MAX_ANGLE_DEG, MAX_ASPECT_RATIO, aspect_ratios, largest_angles
from fepipe.yard_model.edges import ranges

ASPECT_TARGET = MAX_ASPECT_RATIO - 0.15  # room for the imperfection, and for slanting edges
_ANGLE_TARGET_DEG = MAX_ANGLE_DEG - 2
_KITES = 1.3, 1.36  # their lengths, in cells
_SQUARE = np.array([(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)])

Counts = tuple[int, int, int, int]  # round the element; a triangle's third is 0


class Pattern(NamedTuple):
    """Nodes in the unit square, and the cells between them."""

    places: Floats  # (nodes, 2)
    on_side: Indices  # the side on which each node lies, or -1
    steps: Indices  # along that side
    cells: Indices  # (cells, 4); a triangle repeats its third node


def bilinear(places: Floats) -> Floats:
    """Return the weight of each corner at each place."""
    u, v = places.T
    return np.column_stack([(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v])


def fits_rows(counts: Indices) -> Flags:
    """Say whether `in_rows` can fill elements with these counts, (elements, 4)."""
    bottom, rows, top, other = counts.T
    return np.asarray((rows == other) & (bottom <= np.maximum(top, 1) * (1 + rows)))


@cache
def in_rows(bottom: int, rows: int, top: int) -> Pattern:
    """Fill the square with rows that go from `bottom` cells to `top`.

    A row has one triangle for each cell that the next row has fewer.
    """
    counts = [max(round(bottom + (top - bottom) * row / rows), 1) for row in range(rows)] + [top]
    nodes, lines = list[tuple[float, float, int, int]](), []
    for row, count in enumerate(counts):
        lines.append(range(len(nodes), len(nodes) + count + 1))
        for step in range(count + 1):
            sides = [(row == 0, 0, step), (step == count, 1, row), (row == rows, 2, count - step)]
            sides += [(step == 0, 3, rows - row), (True, -1, 0)]
            side, steps = next(each[1:] for each in sides if each[0])
            nodes.append((step / count if count else 0.5, row / rows, side, steps))
    cells = []
    for lower, upper in pairwise(lines):
        spare, segments, at = len(lower) - len(upper), len(lower) - 1, 0
        triangles = {int((number + 0.5) * segments / spare) for number in range(spare)}
        for step in range(segments):
            following = at + (step not in triangles)
            cells.append((lower[step], lower[step + 1], upper[following], upper[at]))
            at = following
    table = np.array(nodes)
    on_side, along = table[:, 2:].astype(np.int64).T
    return Pattern(table[:, :2], on_side, along, np.array(cells))


@lru_cache(maxsize=10_000)
def fitted(counts: Counts, outline: tuple[float, ...]) -> Pattern:
    """Fill an element for which rows will not do. `outline` has its corners in its own plane.

    Several sets of inner nodes are triangulated, and the triangles are paired. Of the results
    that keep the limits, the one with the fewest triangles wins.
    """
    corners = np.reshape(outline, (4, 2))
    side, steps = ranges(np.array(counts))
    share = (steps / np.array(counts)[side])[:, None]
    rim = _SQUARE[side] * (1 - share) + _SQUARE[(side + 1) % 4] * share
    # Nodes in one straight line would give triangles without area, so each side bulges a little.
    bulge = 1e-3 * share * (1 - share) * (bilinear(rim) @ corners - corners.mean(axis=0))
    tried = []
    for inner in _inner_nodes(counts):
        places = np.vstack([rim, inner])
        points = bilinear(places) @ corners
        points[: len(rim)] += bulge
        cells = _paired(points, Delaunay(points).simplices)
        for own in (places, _smoothed(places, cells, len(rim))):
            worst = _badness((bilinear(own) @ corners)[cells]).max().round(3)
            tried.append((max(worst, 1.0), (cells[:, 2] == cells[:, 3]).sum(), worst, own, cells))
    *_, places, cells = min(tried, key=lambda each: each[:3])
    added = (0, len(places) - len(rim))
    return Pattern(places, np.pad(side, added, constant_values=-1), np.pad(steps, added), cells)


def _inner_nodes(counts: Counts) -> Iterator[Floats]:
    """Yield rows of nodes that run either way, with as many rows as the sides may ask for."""
    found: dict[tuple[tuple[float, ...], ...], None] = {(): None, ((0.5, 0.5),): None}
    bottom, right, top, left = counts
    for first, last, across, order in (
        (bottom, top, (right, left), 1),
        (left, right, (bottom, top), -1),
    ):
        for rows in sorted({*across, (sum(across) + 1) // 2, max(across) + 1}):
            lines = [
                (max(round(first + (last - first) * n / rows), 1), n / rows) for n in range(1, rows)
            ]
            found[tuple((n / count, v)[::order] for count, v in lines for n in range(1, count))] = (
                None
            )
    yield from (np.reshape(each, (-1, 2)) for each in found)
    # A sharp corner of a triangle takes a kite, since a triangle there would be too slender.
    for each, reach in product(found, _KITES if not top and min(right, left) > 1 else ()):
        nodes, size = np.reshape(each, (-1, 2)), 2 / (right + left)
        yield np.vstack([nodes[nodes[:, 1] < 1 - 1.7 * size], (0.5, 1 - reach * size)])


def _paired(points: Floats, triangles: Indices) -> Indices:
    """Join triangles into quadrilaterals, the best first. Each runs anticlockwise."""
    starts, ends = triangles.ravel(), triangles[:, [1, 2, 0]].ravel()
    apexes, keys = triangles[:, [2, 0, 1]].ravel(), starts * len(points) + ends
    _, first, second = np.intersect1d(keys, ends * len(points) + starts, return_indices=True)
    first, second = first[first < second], second[first < second]
    quads = np.column_stack([starts[first], apexes[second], ends[first], apexes[first]])
    cells = triangles[:, [0, 1, 2, 2]]
    own, joined = _badness(points[cells]), _badness(points[quads])
    worse = np.maximum(np.maximum(own[first // 3], own[second // 3]), 1.0)
    is_single, chosen = np.ones(len(cells), bool), []
    for row in np.lexsort((joined.round(3), -worse.round(3))).tolist():
        pair = [first[row] // 3, second[row] // 3]
        if joined[row] <= worse[row] and is_single[pair].all():
            is_single[pair] = False
            chosen.append(row)
    return np.vstack([quads[chosen], cells[is_single]]).astype(np.int64)


def _smoothed(places: Floats, cells: Indices, fixed: int) -> Floats:
    """Move each node after the first `fixed` towards the mean of its neighbours."""
    links = np.zeros((len(places),) * 2)
    links[cells, np.roll(cells, 1, axis=1)] = links[np.roll(cells, 1, axis=1), cells] = 1.0
    places = places.copy()
    for _ in range(3):
        places[fixed:] = links[fixed:] @ places / links[fixed:].sum(axis=1, keepdims=True)
    return places


def _badness(corners: Floats) -> Floats:
    """Return 1 for a plane cell at the target for its aspect ratio or for its angles."""
    angles = (largest_angles(corners) - 90) / (_ANGLE_TARGET_DEG - 90)
    return np.maximum(aspect_ratios(corners) / ASPECT_TARGET, angles)
