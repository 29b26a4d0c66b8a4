"""Measure the finished mesh against 1.2.17.2, without trusting how it was made."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fepipe.fem.structure import Flags, Floats, Indices, Structure
from fepipe.model.grading import ELEMENTS_OVER_PRIMARY_WEB
from fepipe.model.plates import ACROSS, ALONG, Part, Y
from fepipe.model.quality import MAX_ANGLE_DEG, MAX_ASPECT_RATIO, aspect_ratios, largest_angles
from fepipe.model.sections import SAME_DEPTH_MM, SAME_DEPTH_SHARE, SAME_EDGE_MM, Section
from fepipe.model.supports import FORE_AND_AFT, TOP_AND_BOTTOM, boundary_nodes
from fepipe.side import Side

_CLAUSE = "1.2.17.2"
_MAX_TRIANGLE_SHARE = 0.05  # the rule says to avoid them, and gives no figure
_SAME_MM = 1e-3


@dataclass(frozen=True)
class AuditItem:
    """One demand on the model, with its measured value and a sentence that gives both."""

    id: str
    clause: str
    required: float | str
    measured: float | str
    ok: bool
    text: str


def audit_mesh(
    side: Side,
    sections: Sequence[Section],
    structure: Structure,
    perfect: Floats,
    parts: Sequence[Part],
    element_part: Indices,
) -> tuple[AuditItem, ...]:
    elements = structure.shells.nodes
    edges, uses = _edges(elements, len(perfect))
    return (
        _aspect_ratio(structure, parts, element_part),
        _largest_angle(perfect[elements]),
        _elements_over_webs(perfect, elements, parts, element_part),
        _triangles(elements),
        _connected(edges, len(perfect)),
        _conforming(side, sections, perfect, edges[uses == 1]),
        _supports(side, perfect, structure.fixed),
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
    return AuditItem("mesh.adjustments", _CLAUSE, limits, len(notes), True, text)


def _aspect_ratio(structure: Structure, parts: Sequence[Part], element_part: Indices) -> AuditItem:
    ratios = aspect_ratios(structure.coordinates[structure.shells.nodes])
    worst = float(ratios.max())
    text = (
        f"The largest aspect ratio is {worst:.2f}, in the "
        f"{parts[element_part[ratios.argmax()]].name}; the limit is {MAX_ASPECT_RATIO:g}."
    )
    ok = worst <= MAX_ASPECT_RATIO
    return AuditItem("mesh.aspect_ratio", _CLAUSE, MAX_ASPECT_RATIO, round(worst, 3), ok, text)


def _largest_angle(corners: Floats) -> AuditItem:
    worst = float(largest_angles(corners).max())
    text = f"The largest corner angle is {worst:.0f} degrees; the limit is {MAX_ANGLE_DEG:g}."
    ok = worst <= MAX_ANGLE_DEG
    return AuditItem("mesh.largest_angle_deg", _CLAUSE, MAX_ANGLE_DEG, round(worst, 1), ok, text)


def _elements_over_webs(
    perfect: Floats, elements: Indices, parts: Sequence[Part], element_part: Indices
) -> AuditItem:
    """The fewest elements that any cut straight across a primary web passes through."""
    found = []
    for index, part in enumerate(parts):
        if part.role == "web" and part.member is not None and part.member.is_primary:
            web = elements[element_part == index]
            stations = perfect[web, ALONG[part.member.direction]].round(3)
            marks = np.unique(stations)
            cuts = (marks[1:] + marks[:-1]) / 2
            begun = np.searchsorted(np.sort(stations.min(axis=1)), cuts)
            ended = np.searchsorted(np.sort(stations.max(axis=1)), cuts)
            found.append((int((begun - ended).min()), part.name))
    fewest, name = min(found, key=lambda entry: entry[0])
    least = ELEMENTS_OVER_PRIMARY_WEB
    text = (
        f"The fewest elements over a primary web are {fewest}, on the {name}; {least} are needed."
    )
    return AuditItem("mesh.elements_over_web", _CLAUSE, least, fewest, fewest >= least, text)


def _triangles(elements: Indices) -> AuditItem:
    count = int((elements[:, 2] == elements[:, 3]).sum())
    share = count / len(elements)
    text = f"{count} of the {len(elements)} shell elements are triangles."
    ok = share <= _MAX_TRIANGLE_SHARE
    return AuditItem("mesh.triangle_share", _CLAUSE, _MAX_TRIANGLE_SHARE, round(share, 4), ok, text)


def _edges(elements: Indices, nodes: int) -> tuple[Indices, Indices]:
    """Each edge's two nodes, and the number of elements that have it."""
    starts, ends = elements.ravel(), np.roll(elements, -1, axis=1).ravel()
    keys = np.minimum(starts, ends) * nodes + np.maximum(starts, ends)
    unique, uses = np.unique(keys[starts != ends], return_counts=True)
    return np.column_stack(np.divmod(unique, nodes)), uses


def _connected(edges: Indices, nodes: int) -> AuditItem:
    # Each node points at the lowest that it is known to be joined to.
    lowest = np.arange(nodes)
    while ((ends := lowest[edges])[:, 0] != ends[:, 1]).any():
        np.minimum.at(lowest, ends.max(axis=1), ends.min(axis=1))
        while ((jumped := lowest[lowest]) != lowest).any():
            lowest = jumped
    pieces = int((lowest == np.arange(nodes)).sum())
    text = "The mesh is one piece." if pieces == 1 else f"The mesh falls into {pieces} pieces."
    return AuditItem("mesh.connected", _CLAUSE, 1, pieces, pieces == 1, text)


def _conforming(
    side: Side, sections: Sequence[Section], perfect: Floats, free: Indices
) -> AuditItem:
    """An edge of one element only must be an edge of the steel, and no two nodes may coincide."""
    decks, bulkheads = boundary_nodes(side, perfect)
    ends = perfect[free[~(decks[free].all(axis=1) | bulkheads[free].all(axis=1))]]
    explained = np.zeros(len(ends), dtype=bool)
    for section in sections:
        level = (abs(ends[..., Y] - section.depth) < _SAME_MM).all(axis=1)
        across = ends[..., ACROSS[section.member.direction]]
        for edge in section.edges:
            explained |= level & (abs(across - edge.position) < _SAME_MM).all(axis=1)
    cracks = int((~explained).sum())
    doubled = len(perfect) - len(np.unique(perfect.round(2), axis=0))
    faults = cracks + doubled
    text = (
        f"{cracks} element edges are free inside the steel, and {doubled} nodes are doubled."
        if faults
        else "The mesh conforms: it is free only at flange edges, flat bars' edges and boundaries."
    )
    return AuditItem("mesh.conforming", _CLAUSE, 0, faults, faults == 0, text)


def _supports(side: Side, perfect: Floats, fixed: Flags) -> AuditItem:
    decks, bulkheads = boundary_nodes(side, perfect)
    wanted = np.zeros_like(fixed)
    wanted[decks] |= TOP_AND_BOTTOM
    wanted[bulkheads] |= FORE_AND_AFT
    wrong = int((fixed != wanted).any(axis=1).sum())
    text = (
        f"{wrong} nodes are not held as table 1.2.17.2-2 asks."
        if wrong
        else f"All {(decks | bulkheads).sum()} boundary nodes are held as table 1.2.17.2-2 asks."
    )
    return AuditItem("model.supports", _CLAUSE, 0, wrong, wrong == 0, text)
