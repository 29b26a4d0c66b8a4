"""The deck's finite-element model, and its audit against 2.11.4.2.4."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fepipe.audit_item import AuditItem
from fepipe.deck.formulas import GREATEST_ASPECT_RATIO, LEAST_ELEMENTS_OVER_WEB
from fepipe.deck.panel import Panel, Seat
from fepipe.deck.schema import DeckCase
from fepipe.errors import InputError
from fepipe.fem.structure import DOFS_PER_NODE, Flags, Floats, Indices, Shells, Steel, Structure
from fepipe.model.model import X, Y, Z
from fepipe.model.quality import MAX_ANGLE_DEG, aspect_ratios
from fepipe.model.web_rows import rows_through
from fepipe.side import Side
from fepipe.side_model.geometry.mapping import ALONG, HullMapping
from fepipe.side_model.geometry.plates import (
    Plate,
    Point,
    SidePart,
    flange_plates,
    web_plate,
)
from fepipe.side_model.geometry.sections import meshed_sections
from fepipe.side_model.geometry.skins import skin_plates
from fepipe.side_model.meshing.edge_counts import EdgeCounts
from fepipe.side_model.meshing.grading import LeastCounts
from fepipe.side_model.meshing.inlays import scantlings
from fepipe.side_model.meshing.mesh import mesh_layout
from fepipe.side_model.partition.blocks import Block, cut_into_blocks
from fepipe.side_model.partition.cells import Guides

STEEL = Steel(206_000.0, 0.3)
CLAUSE = "2.11.4.2.4"

_MOST_ELEMENTS = 150_000
_NEAR_MM = 600.0  # further from every fitting, elements are twice as long
_ROWS_OVER_GIRDER = 4


@dataclass(frozen=True)
class DeckModel:
    """A deck's unloaded model. The y axis runs down from the deck, and the z axis to port."""

    panel: Panel
    structure: Structure
    plates: tuple[Plate, ...]
    element_plate: Indices
    notes: tuple[str, ...]

    def edges_on(self, start: Point, end: Point) -> Indices:
        """Return the elements' edges, (k, 2), on a line that is parallel to an axis."""
        points, quads = self.structure.coordinates, self.structure.shells.nodes
        on = ((points > np.array(start) - 1e-3) & (points < np.array(end) + 1e-3)).all(axis=1)
        pairs = np.stack([quads, np.roll(quads, -1, axis=1)], axis=2).reshape(-1, 2)
        pairs = pairs[on[pairs].all(axis=1) & (pairs[:, 0] != pairs[:, 1])]
        return np.unique(np.sort(pairs), axis=0)


def build_deck_model(case: DeckCase, panel: Panel) -> DeckModel:
    side, size = panel.side, case.mesh.size_mm
    refuse_count = partial(_refuse_count, size=size)
    refuse_count(side.length * side.height / (2 * size) ** 2)  # the plating alone
    shape = HullMapping(side)
    sections, notes = meshed_sections(shape, {m: (m.start, m.end) for m in side.members})
    plating = SidePart("deck plating", "plating", None)
    plates = (
        *(replace(plate, part=plating, name=plating.name) for plate in skin_plates(side, [])),
        *map(web_plate, sections),
        *flange_plates(sections),
        *(plate for seat in panel.seats if seat.height for plate in _foundation(seat)),
    )
    lines: list[list[float]] = [[], [], []]
    for plate in plates:
        if plate.part.role != "flange":
            lines[plate.normal].append(plate.offset)
    lines[Y] += [section.top for section in sections]
    lines[X] += [edge for seat in panel.seats for edge in seat.x]
    lines[Z] += [edge for seat in panel.seats for edge in seat.y]
    guides = [Guides((sorted({*lines[p.axes[0]]}), sorted({*lines[p.axes[1]]}))) for p in plates]
    layout = cut_into_blocks(
        shape, plates, guides, [line for seat in panel.seats for line in outline(seat, 0.0)]
    )
    demands = [_demand(block, plates[block.plate], panel.seats, size) for block in layout.blocks]
    refuse_count(sum(each.along_u * each.along_v for each in demands))
    divisions = EdgeCounts(layout, [(each.along_u, each.along_v) for each in demands])
    shaping = (lambda m: (m.coordinates, m.coordinates)), MAX_ANGLE_DEG, refuse_count
    mesh = mesh_layout(layout, demands, divisions, *shaping)
    structure = Structure(
        coordinates=mesh.coordinates,
        shells=Shells(mesh.elements, scantlings(mesh, plates).thickness, np.zeros_like(mesh.plate)),
        steels=(STEEL,),
        fixed=_supports(side, mesh.coordinates, case.deck.edges == "fixed"),
        large_displacement=False,
        transverse_shear=True,
    )
    sentences = (f"{note[0].upper()}{note[1:]}." for note in notes)
    return DeckModel(panel, structure, plates, mesh.plate, (*panel.notes, *sentences))


def _refuse_count(elements: float, size: float) -> None:
    if elements > _MOST_ELEMENTS:
        raise InputError(
            f"mesh.size_mm: elements of {size:g} mm would number over {elements:,.0f}, which is "
            f"too many: the limit is {_MOST_ELEMENTS:,}. Give a larger size, or model less of the "
            "deck."
        )


def outline(seat: Seat, level: float) -> list[tuple[Point, Point]]:
    """Return the four edges of a footprint."""
    return [
        *(((x, level, seat.y[0]), (x, level, seat.y[1])) for x in seat.x),
        *(((seat.x[0], level, y), (seat.x[1], level, y)) for y in seat.y),
    ]


def audit(model: DeckModel) -> tuple[AuditItem, ...]:
    """Check the finished mesh against the rule's limits."""
    corners = model.structure.coordinates[model.structure.shells.nodes]
    ratio = float(aspect_ratios(corners).max())
    rows = min(
        int(rows_through(corners[model.element_plate == index], ALONG[member.direction]).min())
        for index, plate in enumerate(model.plates)
        if plate.part.role == "web" and (member := plate.part.member)
    )
    return (
        AuditItem(
            "mesh.aspect_ratio",
            CLAUSE,
            GREATEST_ASPECT_RATIO,
            ratio,
            ratio <= GREATEST_ASPECT_RATIO + 1e-9,
            f"The largest aspect ratio is {ratio:.2f}; the limit is {GREATEST_ASPECT_RATIO:g}.",
        ),
        AuditItem(
            "mesh.elements_over_web",
            CLAUSE,
            LEAST_ELEMENTS_OVER_WEB,
            rows,
            rows >= LEAST_ELEMENTS_OVER_WEB,
            f"Every web is {rows} or more shells high; the least is {LEAST_ELEMENTS_OVER_WEB}.",
        ),
    )


def _foundation(seat: Seat) -> Iterator[Plate]:
    levels = (-seat.height, 0.0)
    faces = [
        ("top", (X, Z), -seat.height, (seat.x, seat.y)),
        ("aft wall", (Z, Y), seat.x[0], (seat.y, levels)),
        ("forward wall", (Z, Y), seat.x[1], (seat.y, levels)),
        ("starboard wall", (X, Y), seat.y[0], (seat.x, levels)),
        ("port wall", (X, Y), seat.y[1], (seat.x, levels)),
    ]
    for face, axes, offset, box in faces:
        part = SidePart(f"{face} of the foundation of {seat.fitting.name}", "bracket", None)
        yield Plate(part, part.name, seat.thickness, seat.yield_mpa, axes, offset, box)


def _demand(block: Block, plate: Plate, seats: Sequence[Seat], size: float) -> LeastCounts:
    low, high = (plate.point(*ends) for ends in zip(block.u, block.v, strict=True))
    gap = min(
        max(seat.x[0] - high[X], low[X] - seat.x[1], seat.y[0] - high[Z], low[Z] - seat.y[1])
        for seat in seats
    )
    along = across = size if gap < _NEAR_MM else 2 * size
    if plate.axes[1] == Y:
        is_girder = plate.part.member is not None and plate.part.member.kind != "frame"
        rows = _ROWS_OVER_GIRDER if is_girder else LEAST_ELEMENTS_OVER_WEB
        across = min(across, (plate.box[1][1] - plate.box[1][0]) / rows)
    sides = ((block.u, along), (block.v, across))
    return LeastCounts(
        *(max(1, math.ceil((end - start) / step - 1e-6)) for (start, end), step in sides)
    )


def _supports(side: Side, points: Floats, clamped: bool) -> Flags:
    """Return the fixed freedoms. A simple edge is a bulkhead, rigid in its own plane alone."""
    fixed = np.zeros((len(points), DOFS_PER_NODE), bool)
    for axis, along, extent in ((X, Z, side.length), (Z, X, side.height)):
        edge = np.flatnonzero(np.minimum(points[:, axis], extent - points[:, axis]) < 1e-3)
        held = list(range(DOFS_PER_NODE)) if clamped else [Y, along, 3 + axis]
        fixed[edge[:, None], held] = True
    return fixed
