"""Measure a yard's mesh against 1.2.17.2: the file's own, and each model that is made from it."""

from collections.abc import Iterator

import numpy as np

from fepipe.audit_item import AuditItem
from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.layout.layout import Layout
from fepipe.messages import message
from fepipe.model import audit
from fepipe.model.audit import CLAUSE
from fepipe.model.quality import MAX_ANGLE_DEG, MAX_SLANTED_ANGLE_DEG
from fepipe.model.web_rows import rows_through
from fepipe.yard_model.edges import groups
from fepipe.yard_model.found.lines import at, project
from fepipe.yard_model.found.members import MeshMember
from fepipe.yard_model.found.structure import FoundStructure
from fepipe.yard_model.meshing.subdivision import FineMesh
from fepipe.yard_model.model import YardModel
from fepipe.yard_model.scantlings import NetScantlings
from fepipe.yard_model.supports import Supports

_SQUARE_COSINE = 0.995
_CLEAR_OF_THE_CENTRE_MM = 50.0  # more than the bow of a bar in that plane
_OTHER_DIRECTION = 0.2  # the sine by which two supports may differ, and still hold the same


def file_audit(
    found: FoundStructure, layout: Layout, net: NetScantlings, holds_belt: bool
) -> Iterator[AuditItem]:
    cuts = tuple(
        dict.fromkeys(message(f"edge.{c.name}") for c in found.cuts if not c.is_centre_plane)
    )
    text = message("yard.extent", edges=cuts) if holds_belt else message("audit.belt_outside")
    required = message("audit.single_side_extent")
    yield AuditItem("model.extent", CLAUSE, required, ", ".join(cuts), holds_belt, text)
    yield _element_kinds(found, layout)
    text = message("audit.thickness", least=net.thickness.min(), most=net.thickness.max())
    yield AuditItem("model.net_thickness", CLAUSE, 0, 0, True, text)
    yield from _links(found)


def angle_limit(found: FoundStructure) -> float:
    """A plate that lies at a slant to the ship's axes skews the elements of those that it meets."""
    is_square = abs(found.normals).max(axis=1).min() > _SQUARE_COSINE
    return MAX_ANGLE_DEG if is_square else MAX_SLANTED_ANGLE_DEG


def mesh_audit(
    found: FoundStructure, fine: FineMesh, model: YardModel, is_fine: Flags
) -> Iterator[AuditItem]:
    yield audit.aspect_ratio_item(model)
    yield audit.largest_angle_item(fine.points[fine.shells], angle_limit(found))
    yield audit.web_rows_item(
        (int(rows.min()), model.part_name(int(parts[rows.argmin()])))
        for _, parts, rows in web_rows(found, fine)
    )
    yield _triangles(fine.shells, is_fine)


def _triangles(shells: Indices, is_fine: Flags) -> AuditItem:
    """Triangles are too stiff where the steel yields. Elsewhere they let the mesh grow coarser."""
    is_triangle, limit = shells[:, 2] == shells[:, 3], audit.MAX_TRIANGLE_SHARE
    near, fine = int((is_triangle & is_fine).sum()), int(is_fine.sum())
    counts = {"count": int(is_triangle.sum()), "total": len(shells), "near": near, "fine": fine}
    share, text = near / max(fine, 1), message("yard.triangles", **counts, percent=100 * limit)
    return AuditItem("mesh.triangle_share", CLAUSE, limit, round(share, 4), share <= limit, text)


def web_rows(found: FoundStructure, fine: FineMesh) -> Iterator[tuple[MeshMember, Indices, Floats]]:
    """Yield each primary web's elements, with the fewest on any cut through each."""
    for member in (member for member in found.members if member.plain.is_primary):
        web = member.web
        places = np.stack([web.girths, web.rises * web.depth], axis=-1)
        parts, corners = fine.at_corners(web.elements, places)
        corners[..., 0] = corners[..., 0].round()
        is_cut = (np.ptp(corners, axis=1) > 0.5).all(axis=1)
        yield member, parts[is_cut], rows_through(corners[is_cut], 0, is_pierced=True)


def supports_item(found: FoundStructure, by_rule: Supports, used: Supports) -> AuditItem:
    """Compare the supports with the rule's. Holding more than those is unconservative."""
    if used is by_rule:
        text = message("audit.supports", count=int(by_rule.fixed.any(axis=1).sum()))
        return AuditItem("model.supports", CLAUSE, 0, 0, True, text)
    count = len(found.work.points)
    rule, own = (Supports(s.fixed[:count], s.axes[:count]).projections() for s in (by_rule, used))
    more, less = (
        np.flatnonzero(np.linalg.norm(a - b @ a, axis=(2, 3)).max(axis=1) > _OTHER_DIRECTION)
        for a, b in ((own, rule), (rule, own))
    )
    text = message("yard.file_supports", less=len(less))
    if len(more):
        first = found.work.node_numbers.label(more[0])
        text = message("yard.file_supports_more", more=len(more), less=len(less), node=first)
    return AuditItem("model.supports", CLAUSE, 0, len(more), not len(more), text)


def _in_ice(layout: Layout, stations: Floats) -> Flags:
    x, z = stations.T
    inside = (
        (area.aft < x) & (x < area.fore) & (area.bottom < z) & (z < area.top)
        for area in layout.areas
        if area.is_strengthened
    )
    return np.asarray(sum(inside, np.zeros(len(x))) > 0)


def _element_kinds(found: FoundStructure, layout: Layout) -> AuditItem:
    """Check that no frame or flange on the strengthened shell is a beam or a rod."""
    bars, wrong = found.work.bars, list[int]()
    for web in (member.web for member in found.members if len(member.web.bars)):
        along, _ = project(web.line, found.work.points[bars.nodes[web.bars]].mean(axis=1))
        wrong += web.bars[_in_ice(layout, at(along, web.foot_girths, web.foot.stations))].tolist()
    # A beam that skips nodes of the shell lies on no edge, and so is in no member.
    stations = np.full((len(found.work.points), 2), np.nan)
    stations[found.work.shells[found.flat.elements]] = found.flat.stations
    apart = np.flatnonzero((found.edges.find(*bars.nodes.T) < 0) & ~bars.is_link)
    is_port = found.work.points[bars.nodes[apart], 1].mean(axis=1) > _CLEAR_OF_THE_CENTRE_MM
    for pieces in groups(2 * bars.rows[apart] + is_port).values():  # of one beam of the file
        ends = stations[np.unique(bars.nodes[apart[pieces]])]
        ends = ends[np.isfinite(ends[:, 0])]
        if len(ends) > 1 and _in_ice(layout, ends.mean(axis=0, keepdims=True)).any():
            wrong.append(int(apart[pieces[0]]))
    labels = list(dict.fromkeys(bars.labels[bar] for bar in wrong))
    if labels:
        text = message("yard.beams_in_belt", count=len(labels), number=labels[0])
    else:
        beams, rods = (
            len(np.unique(bars.rows[own & ~bars.is_link])) for own in (~bars.is_rod, bars.is_rod)
        )
        text = message("yard.elements", shells=len(found.is_shell), beams=beams, rods=rods)
    return AuditItem("model.element_kinds", CLAUSE, 0, len(labels), not labels, text)


def _links(found: FoundStructure) -> Iterator[AuditItem]:
    """A rigid link neither yields nor buckles. On a cut edge it holds what the rule leaves free."""
    bars = found.work.bars
    if cards := list(dict.fromkeys(bars.labels[bar] for bar in np.flatnonzero(bars.is_link))):
        text = message("yard.links", count=len(cards), card=cards[0])
        yield AuditItem("model.rigid_links", CLAUSE, 0, len(cards), False, text)
