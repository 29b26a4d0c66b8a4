"""More elements, or other patterns, wherever a subdivided mesh would miss the audit."""

import numpy as np

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.model.audit import MAX_TRIANGLE_SHARE
from fepipe.model.quality import MAX_ASPECT_RATIO, aspect_ratios, corner_angles, largest_angles
from fepipe.model.sizes import ELEMENTS_OVER_PRIMARY_WEB
from fepipe.yard_model.audit import angle_limit, web_rows
from fepipe.yard_model.found.structure import FoundStructure
from fepipe.yard_model.meshing.counts import with_longest_divided
from fepipe.yard_model.meshing.subdivision import FineMesh

_TRIANGLES_AIM = 0.7  # of their limit, since the next round brings new ones
_SHARPEST_DEG = 14.0  # no count gives a good cell in a corner that is sharper


def mended(
    found: FoundStructure,
    fine: FineMesh,
    moved: Floats,
    is_fine: Flags,
    is_even: Flags,
    is_irregular: Flags,
) -> tuple[Indices, Flags, Flags]:
    """Return the next counts of the edges, and the next `is_even` and `is_irregular`.

    `moved` has the nodes with the imperfection, and `is_fine` the yard's elements in the fine zone.
    An element with a bad part first gets a pattern of its own, since higher counts would spread.
    """
    edges, is_quad = fine.edges, fine.edges.of_shell[:, 2] >= 0
    is_long = aspect_ratios(moved[fine.shells]) > MAX_ASPECT_RATIO
    is_slanted = largest_angles(fine.points[fine.shells]) > angle_limit(found)
    is_bad = np.bincount(fine.parent, is_long | is_slanted) > 0
    stuck = np.flatnonzero(is_bad & is_irregular)
    stuck = stuck[corner_angles(edges.points[edges.shells[stuck]]).min(axis=1) > _SHARPEST_DEG]
    counts = with_longest_divided(edges, fine.counts, stuck)
    counts = np.maximum(counts, _with_enough_rows(found, fine))
    is_triangle = (fine.shells[:, 2] == fine.shells[:, 3]) & is_fine[fine.parent]
    most = MAX_TRIANGLE_SHARE * is_fine[fine.parent].sum()
    if is_triangle.sum() > most:
        triangles = np.bincount(fine.parent, is_triangle)
        in_rows = np.flatnonzero((triangles > 0) & ~is_even & ~is_irregular & is_quad)
        # The file's own triangles keep one in each row, so only a finer mesh lowers their share.
        if not len(in_rows):
            counts = with_longest_divided(edges, counts, np.flatnonzero(is_fine))
        # A plain grid spreads its higher count, so those that raise a count least go first.
        own = fine.counts[edges.of_shell[in_rows]]
        rise = np.maximum(own / np.roll(own, 2, axis=1), 1).max(axis=1)
        in_rows = in_rows[np.argsort(rise, kind="stable")]
        before = np.cumsum(triangles[in_rows]) - triangles[in_rows]
        is_even = is_even.copy()
        is_even[in_rows[before < is_triangle.sum() - _TRIANGLES_AIM * most]] = True
    return counts, is_even, is_irregular | is_bad


def _with_enough_rows(found: FoundStructure, fine: FineMesh) -> Indices:
    """Return counts with one more in the tallest rows, wherever a primary web has too few."""
    counts = fine.counts.copy()
    for member, parts, rows in web_rows(found, fine):
        web = member.web
        is_short = np.isin(web.elements, fine.parent[parts[rows < ELEMENTS_OVER_PRIMARY_WEB]])
        sides = fine.edges.of_shell[web.elements[is_short]]
        heights = abs(np.roll(web.rises, -1, axis=1) - web.rises)[is_short] / fine.counts[sides]
        tall = sides[(heights > 0.8 / ELEMENTS_OVER_PRIMARY_WEB) & (sides >= 0)]
        counts[tall] = fine.counts[tall] + 1
    return counts
