"""Measure the finished mesh against 1.2.17.2, without trusting how it was made."""

from collections.abc import Sequence

import numpy as np

from fepipe.audit_item import AuditItem
from fepipe.fem.structure import Floats, Indices
from fepipe.messages import message
from fepipe.model.audit import (
    CLAUSE,
    aspect_ratio_item,
    connected_item,
    largest_angle_item,
    triangles_item,
    web_rows_item,
)
from fepipe.model.web_rows import rows_through
from fepipe.side_model.audit.conformity import count_cracks
from fepipe.side_model.audit.rule import element_kinds, extent, net_thickness, supports
from fepipe.side_model.geometry.mapping import ALONG, SAME_DEPTH_MM, SAME_DEPTH_SHARE
from fepipe.side_model.geometry.plates import Plate
from fepipe.side_model.geometry.sections import SAME_EDGE_MM
from fepipe.side_model.meshing.filler import Mesh
from fepipe.side_model.model import SideModel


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
        aspect_ratio_item(model),
        largest_angle_item(model.nominal[elements], max_angle_deg),
        _elements_over_webs(model),
        triangles_item(elements),
        connected_item(elements, len(model.parametric)),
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


def _elements_over_webs(model: SideModel) -> AuditItem:
    side, found = model.side, []
    pierced = {hole.member for hole in side.openings} | {slot.member for slot in side.slots}
    for index, part in enumerate(model.side_parts):
        if part.role == "web" and part.member is not None and part.member.is_primary:
            corners = model.parametric[model.structure.shells.nodes[model.element_part == index]]
            counts = rows_through(corners, ALONG[part.member.direction], part.member in pierced)
            found.append((int(counts.min()), part.name))
    return web_rows_item(found)


def _conforming(plates: Sequence[Plate], flat: Floats, elements: Indices) -> AuditItem:
    cracks = count_cracks(plates, flat, elements)
    points = flat.round(2)
    doubled = int((np.diff(points[np.lexsort(points.T)], axis=0) == 0).all(axis=1).sum())
    faults = cracks + doubled
    text = (
        message("audit.cracks", cracks=cracks, doubled=doubled)
        if faults
        else message("audit.conforms")
    )
    return AuditItem("mesh.conforming", CLAUSE, 0, faults, faults == 0, text)
