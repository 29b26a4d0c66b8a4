"""How many elements each edge of the yard's mesh gets, so that every element can be filled."""

import numpy as np

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.model.quality import MAX_ASPECT_RATIO
from fepipe.yard_model.edges import Edges
from fepipe.yard_model.meshing.patterns import ASPECT_TARGET

_NEARLY_EQUAL = 0.75  # opposite counts this close are made equal, which saves triangles
_SHORTEST_MM = 5.0  # a sliver is left to the audit, lest it multiply the whole mesh
_SHORTEST_MADE_MM = 15.0  # likewise an edge that subdivision has made shorter than this
_MOST_SPREAD = 1.3
_MOST_TAPER = 4.0  # the ratios of the two pairs of opposite sizes, multiplied
_MOST_ROUNDS = 500


def facing_sides(edges: Edges) -> Indices:
    """Return each element's edges in order round it, (elements, 4).

    A triangle's shortest edge comes first and third, and its two others second and fourth.
    """
    sides = edges.of_shell.copy()
    triangles = np.flatnonzero(sides[:, 2] < 0)
    own = sides[triangles][:, [0, 1, 3]]
    base = edges.lengths[own].round(2).argmin(axis=1)[:, None]
    sides[triangles] = np.take_along_axis(own, (base + np.array([0, 1, 0, 2])) % 3, axis=1)
    return sides


def settled(
    edges: Edges, least: Indices, is_even: Flags, is_irregular: Flags, most: float
) -> Indices:
    """Raise the counts until each element can be filled with rows of good shape.

    Its rows may shorten in one direction, by up to half from one row to the next. An element that
    `is_even` gets a plain grid, and one that `is_irregular` needs no rows. It stops early once a
    count is over `most`.
    """
    sides, counts = facing_sides(edges), least.copy()
    lengths, active = edges.lengths[sides], np.flatnonzero(~is_irregular)
    waists = _waists(edges)
    floors = lengths.min(axis=1, keepdims=True).clip(_SHORTEST_MM, _SHORTEST_MADE_MM)
    for _ in range(_MOST_ROUNDS):
        own = counts[sides[active]]
        sizes = lengths[active] / own
        # Each side is held against the two beside it, and against any line between those.
        shortest = np.minimum(sizes[:, :2], sizes[:, 2:])
        taper = (np.maximum(sizes[:, :2], sizes[:, 2:]) / shortest).prod(axis=1, keepdims=True)
        rows = np.maximum(own[:, :2], own[:, 2:])
        shortest = np.minimum(shortest, np.where(rows[:, ::-1] > 1, waists[active] / rows, np.inf))
        shortest = np.tile(np.maximum(shortest[:, ::-1], floors[active]), 2)
        allowed = np.where((own == 1).all(axis=1), MAX_ASPECT_RATIO, ASPECT_TARGET)[:, None]
        needed = np.ceil(lengths[active] / (ASPECT_TARGET * shortest)).astype(np.int64)
        wanted = np.where((sizes > allowed * shortest) & (taper < _MOST_TAPER), needed, own)

        more = np.maximum(wanted[:, :2], wanted[:, 2:])
        fewer = np.minimum(wanted[:, :2], wanted[:, 2:])
        changes = (fewer < _NEARLY_EQUAL * more) & ~is_even[active, None]
        changes[edges.of_shell[active, 2] < 0] = False
        # The side with fewer elements may not be much the longer one.
        sizes = lengths[active] / wanted
        ratios = np.maximum(sizes[:, :2], sizes[:, 2:]) / np.minimum(sizes[:, :2], sizes[:, 2:])
        changes &= ratios * fewer < _MOST_SPREAD * more
        saved = (more - fewer) * more[:, ::-1] * changes
        changes[np.arange(len(active)), saved.argmin(axis=1)] = False
        fewer = np.where(changes, -(-more // (1 + more[:, ::-1])), more)

        before = counts.copy()
        np.maximum.at(counts, sides[active], np.maximum(wanted, np.tile(fewer, 2)))
        active = np.flatnonzero((counts != before)[sides].any(axis=1) & ~is_irregular)
        if not len(active) or counts.max() > most:
            break
    return counts


def _waists(edges: Edges) -> Floats:
    """Return the lengths of a quadrilateral's two middle lines, which a trapezoid shortens."""
    corners = edges.points[edges.shells]
    middles = (corners + np.roll(corners, -1, axis=1)) / 2
    found = np.linalg.norm(middles[:, [1, 0]] - middles[:, [3, 2]], axis=2)
    return np.where(edges.of_shell[:, 2:3] < 0, np.inf, found)


def element_count(edges: Edges, counts: Indices) -> float:
    """Return about how many elements these counts give."""
    own = counts[facing_sides(edges)].astype(float)
    share = np.where(edges.of_shell[:, 2] < 0, 0.5, 1.0)
    return float(((own[:, 0] + own[:, 2]) * (own[:, 1] + own[:, 3]) / 4 * share).sum())


def with_longest_divided(edges: Edges, counts: Indices, elements: Indices) -> Indices:
    """Give one more element to the edges of these elements that have the longest ones."""
    sides = facing_sides(edges)[elements]
    sizes, raised = edges.lengths[sides] / counts[sides], counts.copy()
    is_long = (sizes > 0.95 * sizes.max(axis=1, keepdims=True)) & (sizes > 3 * _SHORTEST_MM)
    raised[sides[is_long]] += 1
    return raised
