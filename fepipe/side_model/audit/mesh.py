"""Measure the finished mesh against 1.2.17.2, without trusting how it was made."""

from collections.abc import Sequence

import numpy as np

from fepipe.audit_item import AuditItem
from fepipe.fem.structure import Floats, Indices
from fepipe.messages import message
from fepipe.model.quality import MAX_ASPECT_RATIO, aspect_ratios, largest_angles
from fepipe.side_model.audit.conformity import count_cracks, element_edges
from fepipe.side_model.audit.rule import CLAUSE, element_kinds, extent, net_thickness, supports
from fepipe.side_model.audit.web_rows import rows_through
from fepipe.side_model.geometry.mapping import ALONG, SAME_DEPTH_MM, SAME_DEPTH_SHARE
from fepipe.side_model.geometry.plates import Plate
from fepipe.side_model.geometry.sections import SAME_EDGE_MM
from fepipe.side_model.meshing.filler import Mesh
from fepipe.side_model.meshing.grading import ELEMENTS_OVER_PRIMARY_WEB
from fepipe.side_model.model import SideModel

_MAX_TRIANGLE_SHARE = 0.05  # the rule says to avoid them, and gives no figure


def audit_model(
    model: SideModel, mesh: Mesh, plates: Sequence[Plate], max_angle_deg: float
) -> tuple[AuditItem, ...]:
    """Audit the model against 1.2.17.2. `mesh` is the model's mesh without the face bars."""
    elements = model.structure.shells.nodes
    return (
        extent(model.side),
        supports(model),
        element_kinds(model),
        net_thickness(model),
        _aspect_ratio(model),
        _largest_angle(model.nominal[elements], max_angle_deg),
        _elements_over_webs(model),
        _triangles(elements),
        _connected(elements, len(model.parametric)),
        _conforming(plates, mesh.coordinates, mesh.elements),
    )


def adjustments_item(notes: Sequence[str]) -> AuditItem:
    """Report what was snapped or cut back. That is never a non-conformity."""
    limits = message(
        "audit.adjustment_limits",
        depth_mm=SAME_DEPTH_MM,
        percent=100 * SAME_DEPTH_SHARE,
        edge_mm=SAME_EDGE_MM,
    )
    text = message("audit.adjusted", notes=tuple(notes)) if notes else (message("audit.unadjusted"))
    return AuditItem("mesh.adjustments", CLAUSE, limits, len(notes), True, text)


def excess_item(total: int, least: int, cause: str) -> AuditItem:
    """Report the detail that has multiplied the elements. That is never a non-conformity."""
    text = message("audit.excess", total=total, least=least, cause=cause)
    return AuditItem("mesh.excess_elements", CLAUSE, least, total, True, text)


def _aspect_ratio(model: SideModel) -> AuditItem:
    structure = model.structure
    ratios = aspect_ratios(structure.coordinates[structure.shells.nodes])
    worst = float(ratios.max())
    name = model.side_parts[model.element_part[ratios.argmax()]].name
    text = message("audit.aspect_ratio", worst=worst, part=name, limit=MAX_ASPECT_RATIO)
    ok = worst <= MAX_ASPECT_RATIO
    return AuditItem("mesh.aspect_ratio", CLAUSE, MAX_ASPECT_RATIO, round(worst, 3), ok, text)


def _largest_angle(corners: Floats, limit: float) -> AuditItem:
    worst = float(largest_angles(corners).max())
    text = message("audit.angle", worst=worst, limit=limit)
    ok = worst <= limit
    return AuditItem("mesh.largest_angle_deg", CLAUSE, limit, round(worst, 1), ok, text)


def _elements_over_webs(model: SideModel) -> AuditItem:
    side, found = model.side, []
    pierced = {hole.member for hole in side.openings} | {slot.member for slot in side.slots}
    for index, part in enumerate(model.side_parts):
        if part.role == "web" and part.member is not None and part.member.is_primary:
            corners = model.parametric[model.structure.shells.nodes[model.element_part == index]]
            counts = rows_through(corners, ALONG[part.member.direction], part.member in pierced)
            found.append((int(counts.min()), part.name))
    fewest, name = min(found, key=lambda entry: entry[0])
    least = ELEMENTS_OVER_PRIMARY_WEB
    text = message("audit.rows", fewest=fewest, part=name, least=least)
    return AuditItem("mesh.elements_over_web", CLAUSE, least, fewest, fewest >= least, text)


def _triangles(elements: Indices) -> AuditItem:
    count = int((elements[:, 2] == elements[:, 3]).sum())
    share = count / len(elements)
    text = message("audit.triangles", count=count, total=len(elements))
    ok = share <= _MAX_TRIANGLE_SHARE
    return AuditItem("mesh.triangle_share", CLAUSE, _MAX_TRIANGLE_SHARE, round(share, 4), ok, text)


def _connected(elements: Indices, nodes: int) -> AuditItem:
    # Only a process that meshes should pay for these.
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    ends = np.divmod(element_edges(elements, nodes)[0], nodes)
    graph = coo_array((np.ones(len(ends[0])), ends), shape=(nodes, nodes))
    pieces = connected_components(graph, directed=False, return_labels=False)
    text = message("audit.one_piece") if pieces == 1 else message("audit.pieces", pieces=pieces)
    return AuditItem("mesh.connected", CLAUSE, 1, pieces, pieces == 1, text)


def _conforming(plates: Sequence[Plate], flat: Floats, elements: Indices) -> AuditItem:
    cracks = count_cracks(plates, flat, elements)
    doubled = len(flat) - len(np.unique(flat.round(2), axis=0))
    faults = cracks + doubled
    text = (
        message("audit.cracks", cracks=cracks, doubled=doubled)
        if faults
        else message("audit.conforms")
    )
    return AuditItem("mesh.conforming", CLAUSE, 0, faults, faults == 0, text)
