"""The default imperfection on a yard's mesh. The webs move, and all that stands on them follows."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.model.imperfection import Ways, bow, deck_bow, panel_bow, signed, sweep, weak_ways
from fepipe.yard_model.edges import dot, unit
from fepipe.yard_model.found.lines import at
from fepipe.yard_model.found.members import MeshMember
from fepipe.yard_model.found.panels import WebPanel, plate_fields, web_panels
from fepipe.yard_model.found.structure import FoundStructure
from fepipe.yard_model.meshing.subdivision import FineMesh

_Bow = Callable[[Floats, Floats], Floats]
_AT_END_MM = 30.0  # a beam this near to the end of a bay does not divide it


def imperfection(
    found: FoundStructure, fine: FineMesh, scales: tuple[float, float], has_other_bows: bool = False
) -> Floats:
    """Return each node's move, (nodes, 3). A node on two members takes both moves.

    A frame follows the bow of a web that it passes through, so that no element is squeezed.
    """
    total, fields = np.zeros_like(fine.points), plate_fields(fine.edges)
    is_known = np.zeros(len(fine.points), bool)
    is_known[fine.shells[found.is_shell[fine.parent]]] = True
    is_detail = ~found.is_shell
    for member in found.members:
        is_detail[member.web.elements] = is_detail[member.web.flange] = False
    members = [_facing_forward(found, member) for member in found.members]
    for is_primary in (True, False):
        moves = np.zeros_like(total)
        for member in members:
            if member.plain.is_primary == is_primary and not member.web.is_beam:
                panels = list(web_panels(member, fields))
                ways = _ways(member, _faces_of_beams(found, member, panels, is_detail))
                ways = ways.in_other_shapes() if has_other_bows and is_primary else ways
                nodes, move = _web_moves(member, fine, panels, ways, scales)
                moves[nodes] += move
                is_known[nodes] = True
        total += _followed(fine, moves, is_known)
    return total


def _facing_forward(found: FoundStructure, member: MeshMember) -> MeshMember:
    """The station x runs aft on one side of a bow, but the webs of both sides must bow alike."""
    way = found.flat.surface.tangent("horizontal", *member.web.foot.stations.T)
    runs_aft = member.web.foot.axis and way[:, 0].mean() < -0.05
    return replace(member, forwards=-member.forwards) if runs_aft else member


def _ways(member: MeshMember, beams: Floats) -> Ways:
    web, ends = member.web, member.bay_ends
    middles = (ends[:-1] + ends[1:]) / 2
    inboard = unit(at(middles, web.foot_girths, web.foot.inboard))
    lean = np.arcsin(np.clip(-member.forwards * dot(inboard, web.sideways_at(middles)), -1, 1))
    return weak_ways(np.degrees(lean), member.toe, beams)


def _faces_of_beams(
    found: FoundStructure, member: MeshMember, panels: Sequence[WebPanel], is_detail: Flags
) -> Floats:
    """Return the mean, by length, of the faces on which a deck's beams stand inside each bay."""
    web, edges, ends = member.web, found.edges, member.bay_ends
    faces = np.zeros(len(ends) - 1)
    bays = _bay(member, web.girths.mean(axis=1))
    stiffened = {int(bays[panel.rows[0]]) for panel in panels if _is_plated_structure(member)}
    along = (web.girths + np.roll(web.girths, -1, axis=1)) / 2
    run, rise = (abs(np.roll(each, -1, axis=1) - each) for each in (web.girths, web.levels))
    for bay in stiffened:
        is_across = (run < rise) & (along > ends[bay] + _AT_END_MM)
        is_across &= along < ends[bay + 1] - _AT_END_MM
        uses = edges.uses_on(np.unique(edges.of_shell[web.elements][is_across]))
        uses = uses[is_detail[uses // 4]]
        forwards = member.forwards * web.sideways_at(ends[bay : bay + 2].mean())
        lengths = edges.lengths[edges.of_use[uses]] * (edges.inwards[uses] @ forwards)
        faces[bay] = lengths.sum() / max(abs(lengths).sum(), 1.0)
    return faces


def _web_moves(
    member: MeshMember,
    fine: FineMesh,
    panels: Sequence[WebPanel],
    ways: Ways,
    scales: tuple[float, float],
) -> tuple[Indices, Floats]:
    web, whole = member.web, _whole_bow(member, ways)
    parts, places = fine.at_corners(web.elements, np.stack([web.girths, web.levels], axis=-1))
    along, levels = np.moveaxis(places, -1, 0)
    rises = fine.at_corners(web.elements, web.rises)[1]
    bowed = whole(along, rises)

    def at_levels(along: Floats, levels: Floats) -> Floats:
        return whole(along, web.rise_at(along, levels))

    for panel in panels:
        inside = np.isin(fine.parent[parts], web.elements[panel.rows])[:, None]
        inside = inside & (along > panel.girths[0]) & (along < panel.girths[1])
        inside &= (levels > panel.levels[0]) & (levels < panel.levels[1])
        sign = panel.sign * float(signed(ways.panels[_bay(member, sum(panel.girths) / 2)]))
        shape = (panel.girths, panel.levels), panel.size, sign
        bowed[inside] = panel_bow(at_levels, *shape, along[inside], levels[inside])
    nodes, first = np.unique(fine.shells[parts], return_index=True)
    along, rises, bowed = (each.ravel()[first] for each in (along, rises, bowed))
    swept = signed(ways.sweep[_bay(member, along)]) * _sweep(member, along, rises)
    move = scales[0] * bowed + scales[1] * swept
    return nodes, member.forwards * move[:, None] * web.sideways_at(along)


def _bay(member: MeshMember, along: Floats | float) -> Indices:
    return np.asarray(np.searchsorted(member.bay_ends[1:-1], along))


def _in_bay(member: MeshMember, along: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the depth and the length of each point's bay, and its phase along that bay."""
    ends = member.bay_ends
    bay, lengths = _bay(member, along), np.diff(ends)
    depths = np.maximum(member.web.depth_at(ends[:-1] + lengths / 2), member.web.depth / 2)
    return depths[bay], lengths[bay], np.pi * np.clip((along - ends[bay]) / lengths[bay], 0, 1)


def _is_plated_structure(member: MeshMember) -> bool:
    return member.web.is_plate and (member.plain.kind == "deck" or not member.web.is_on_skin)


def _whole_bow(member: MeshMember, ways: Ways) -> _Bow:
    web, shape = member.web, deck_bow if _is_plated_structure(member) else bow
    # A deep flat bar counts as a plate, and so takes the bow that a shallower one does not.
    scale = float(web.is_flanged or web.is_plate)
    return lambda on, rises: scale * shape(*_in_bay(member, on), rises, ways.bow[_bay(member, on)])


def _sweep(member: MeshMember, along: Floats, rises: Floats) -> Floats:
    if member.web.is_on_skin or member.plain.kind == "deck" or member.is_bulkhead:
        return np.zeros_like(along)
    return sweep(*_in_bay(member, along)[1:], rises)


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
