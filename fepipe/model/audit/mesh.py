"""Measure the finished mesh against 1.2.17.2, without trusting how it was made."""

from collections.abc import Sequence

import numpy as np

from fepipe.audit_item import AuditItem
from fepipe.fem.structure import Floats, Indices
from fepipe.model.audit.conformity import count_cracks, element_edges
from fepipe.model.audit.rule import CLAUSE, element_kinds, extent, net_thickness, supports
from fepipe.model.audit.web_rows import rows_through
from fepipe.model.geometry.mapping import ALONG, SAME_DEPTH_MM, SAME_DEPTH_SHARE
from fepipe.model.geometry.plates import Plate
from fepipe.model.geometry.sections import SAME_EDGE_MM
from fepipe.model.meshing.grading import ELEMENTS_OVER_PRIMARY_WEB
from fepipe.model.meshing.quality import MAX_ASPECT_RATIO, aspect_ratios, largest_angles
from fepipe.model.model import Model

_MAX_TRIANGLE_SHARE = 0.05  # the rule says to avoid them, and gives no figure


def audit_model(
    model: Model, plates: Sequence[Plate], max_angle_deg: float
) -> tuple[AuditItem, ...]:
    elements = model.structure.shells.nodes
    return (
        extent(model.side),
        supports(model),
        element_kinds(model),
        net_thickness(model),
        _aspect_ratio(model),
        _largest_angle(model.shape[elements], max_angle_deg),
        _elements_over_webs(model),
        _triangles(elements),
        _connected(elements, len(model.perfect)),
        _conforming(plates, model.perfect, elements),
    )


def adjustments_item(notes: Sequence[str]) -> AuditItem:
    """What was snapped or cut back. It is reported, and is never a miss."""
    depth = f"{SAME_DEPTH_MM:g} mm or {100 * SAME_DEPTH_SHARE:g} %"
    limits = f"depths within {depth}, flange edges within {SAME_EDGE_MM:g} mm"
    text = (
        f"The model departs from the case: {'; '.join(notes)}."
        if notes
        else ("Every member has the place and size that the case gives.")
    )
    return AuditItem("mesh.adjustments", CLAUSE, limits, len(notes), True, text)


def _aspect_ratio(model: Model) -> AuditItem:
    structure = model.structure
    ratios = aspect_ratios(structure.coordinates[structure.shells.nodes])
    worst = float(ratios.max())
    name = model.parts[model.element_part[ratios.argmax()]].name
    text = (
        f"The largest aspect ratio is {worst:.2f}, in the {name}; "
        f"the limit is {MAX_ASPECT_RATIO:g}."
    )
    ok = worst <= MAX_ASPECT_RATIO
    return AuditItem("mesh.aspect_ratio", CLAUSE, MAX_ASPECT_RATIO, round(worst, 3), ok, text)


def _largest_angle(corners: Floats, limit: float) -> AuditItem:
    worst = float(largest_angles(corners).max())
    text = f"The largest corner angle is {worst:.0f} degrees; the limit is {limit:g}."
    ok = worst <= limit
    return AuditItem("mesh.largest_angle_deg", CLAUSE, limit, round(worst, 1), ok, text)


def _elements_over_webs(model: Model) -> AuditItem:
    side, found = model.side, []
    pierced = {hole.member for hole in side.openings} | {slot.member for slot in side.slots}
    for index, part in enumerate(model.parts):
        if part.role == "web" and part.member is not None and part.member.is_primary:
            corners = model.perfect[model.structure.shells.nodes[model.element_part == index]]
            counts = rows_through(corners, ALONG[part.member.direction], part.member in pierced)
            found.append((int(counts.min()), part.name))
    fewest, name = min(found, key=lambda entry: entry[0])
    least = ELEMENTS_OVER_PRIMARY_WEB
    text = (
        f"The fewest elements over a primary web are {fewest}, on the {name}; {least} are needed."
    )
    return AuditItem("mesh.elements_over_web", CLAUSE, least, fewest, fewest >= least, text)


def _triangles(elements: Indices) -> AuditItem:
    count = int((elements[:, 2] == elements[:, 3]).sum())
    share = count / len(elements)
    text = f"{count} of the {len(elements)} shell elements are triangles."
    ok = share <= _MAX_TRIANGLE_SHARE
    return AuditItem("mesh.triangle_share", CLAUSE, _MAX_TRIANGLE_SHARE, round(share, 4), ok, text)


def _connected(elements: Indices, nodes: int) -> AuditItem:
    edges = np.column_stack(np.divmod(element_edges(elements, nodes)[0], nodes))
    # Each node points at the lowest that it is known to be joined to.
    lowest = np.arange(nodes)
    while ((ends := lowest[edges])[:, 0] != ends[:, 1]).any():
        np.minimum.at(lowest, ends.max(axis=1), ends.min(axis=1))
        while ((jumped := lowest[lowest]) != lowest).any():
            lowest = jumped
    pieces = int((lowest == np.arange(nodes)).sum())
    text = "The mesh is one piece." if pieces == 1 else f"The mesh falls into {pieces} pieces."
    return AuditItem("mesh.connected", CLAUSE, 1, pieces, pieces == 1, text)


def _conforming(plates: Sequence[Plate], flat: Floats, elements: Indices) -> AuditItem:
    cracks = count_cracks(plates, flat, elements)
    doubled = len(flat) - len(np.unique(flat.round(2), axis=0))
    faults = cracks + doubled
    text = (
        f"{cracks} element edges are free inside the steel, and {doubled} nodes are doubled."
        if faults
        else "The mesh conforms: it is free only at the edges of the steel."
    )
    return AuditItem("mesh.conforming", CLAUSE, 0, faults, faults == 0, text)
