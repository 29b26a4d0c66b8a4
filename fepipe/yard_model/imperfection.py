"""The default imperfection on a yard's mesh. The webs move, and all that stands on them follows."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.model.imperfection import bow, deck_bow, panel_bow, sweep
from fepipe.yard_model.edges import dot
from fepipe.yard_model.found.members import MeshMember
from fepipe.yard_model.found.panels import plate_fields, web_panels
from fepipe.yard_model.found.structure import FoundStructure
from fepipe.yard_model.meshing.subdivision import FineMesh

_Bow = Callable[[Floats, Floats], Floats]


def imperfection(found: FoundStructure, fine: FineMesh, scales: tuple[float, float]) -> Floats:
    """Return each node's move, (nodes, 3). A node on two members takes both moves.

    A frame follows the bow of a web that it passes through, so that no element is squeezed.
    """
    total, fields = np.zeros_like(fine.points), plate_fields(fine.edges)
    is_known = np.zeros(len(fine.points), bool)
    is_known[fine.shells[found.is_shell[fine.parent]]] = True
    for is_primary in (True, False):
        moves = np.zeros_like(total)
        for member in found.members:
            if member.plain.is_primary == is_primary and not member.web.is_beam:
                nodes, move = _web_moves(member, fine, fields, scales)
                moves[nodes] += move
                is_known[nodes] = True
        total += _followed(fine, moves, is_known)
    return total


def _web_moves(
    member: MeshMember, fine: FineMesh, fields: Indices, scales: tuple[float, float]
) -> tuple[Indices, Floats]:
    web, whole = member.web, _whole_bow(member)
    parts, places = fine.at_corners(web.elements, np.stack([web.girths, web.levels], axis=-1))
    along, levels = np.moveaxis(places, -1, 0)
    rises = fine.at_corners(web.elements, web.rises)[1]
    bowed = whole(along, rises)

    def at_levels(along: Floats, levels: Floats) -> Floats:
        return whole(along, web.rise_at(along, levels))

    for panel in web_panels(member, fields):
        inside = np.isin(fine.parent[parts], web.elements[panel.rows])[:, None]
        inside = inside & (along > panel.girths[0]) & (along < panel.girths[1])
        inside &= (levels > panel.levels[0]) & (levels < panel.levels[1])
        shape = (panel.girths, panel.levels), panel.size, panel.sign
        bowed[inside] = panel_bow(at_levels, *shape, along[inside], levels[inside])
    nodes, first = np.unique(fine.shells[parts], return_index=True)
    along, rises, bowed = (each.ravel()[first] for each in (along, rises, bowed))
    move = scales[0] * bowed + scales[1] * _sweep(member, along, rises)
    return nodes, member.forwards * move[:, None] * web.sideways_at(along)


def _in_bay(member: MeshMember, along: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the depth and the length of each point's bay, and its phase along that bay."""
    ends = member.bay_ends
    bay, lengths = np.searchsorted(ends[1:-1], along), np.diff(ends)
    depths = np.maximum(member.web.depth_at(ends[:-1] + lengths / 2), member.web.depth / 2)
    return depths[bay], lengths[bay], np.pi * np.clip((along - ends[bay]) / lengths[bay], 0, 1)


def _whole_bow(member: MeshMember) -> _Bow:
    web = member.web
    shape = (
        deck_bow if web.is_plate and (member.plain.kind == "deck" or not web.is_on_skin) else bow
    )
    # A deep flat bar counts as a plate, and so takes the bow that a shallower one does not.
    scale = float(web.is_flanged or web.is_plate)
    return lambda along, rises: scale * shape(*_in_bay(member, along), rises)


def _sweep(member: MeshMember, along: Floats, rises: Floats) -> Floats:
    if member.web.is_on_skin or member.plain.kind == "deck" or member.is_bulkhead:
        return np.zeros_like(along)
    return sweep(*_in_bay(member, along)[1:], rises) * (-member.toe or 1)


def _followed(fine: FineMesh, moves: Floats, is_known: Flags) -> Floats:
    """Move each other node by the mean of its neighbours, with more weight on the near ones."""
    first, second = fine.shells.ravel(), np.roll(fine.shells, -1, axis=1).ravel()
    first, second = first[first != second], second[first != second]
    steps = fine.points[first] - fine.points[second]
    links = sparse.csr_array((dot(steps, steps) ** -2, (first, second)), (len(moves),) * 2)
    links = links + links.T
    totals = links.sum(axis=1)
    is_free = ~is_known & (totals > 0)
    if is_free.any():
        # The slight excess holds a plate that touches no web.
        matrix = (sparse.diags_array(1.000001 * totals) - links).tocsr()[is_free]
        moves[is_free] = splu(matrix[:, is_free].tocsc()).solve(-(matrix @ moves))
    return moves
