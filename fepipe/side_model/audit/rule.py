"""What 1.2.17.2 asks of the model as a whole: extent, supports, element kinds and thicknesses."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from fepipe.audit_item import AuditItem
from fepipe.fem.structure import Flags
from fepipe.layout.rectangle import Rectangle, strip
from fepipe.messages import message
from fepipe.model.audit import CLAUSE
from fepipe.model.model import X, Y, Z
from fepipe.side import Side
from fepipe.side_model.geometry.mapping import CLOSED_GAP_MM
from fepipe.side_model.geometry.plates import SidePart
from fepipe.side_model.geometry.sections import SAME_EDGE_MM
from fepipe.side_model.geometry.skins import SAME_SEAM_MM
from fepipe.side_model.model import SideModel
from fepipe.units import ROUNDING_MM

_ENDS = ("aft", "fore", "bottom", "top")
_FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")
# What table 1.2.17.2-2 fixes on each boundary, in the grillage's own axes
_TOP_AND_BOTTOM = ("uy", "uz", "rx", "ry", "rz")
_FORE_AND_AFT = ("ux", "uy", "rx", "ry", "rz")


def extent(side: Side) -> AuditItem:
    """Check the model's extent against table 1.2.17.2-1."""
    ends = side.boundaries
    if side.inner:
        required = message("audit.double_side_extent")
        ok = (ends.bottom, ends.top) == ("double_bottom", "upper_deck")
    else:
        required = message("audit.single_side_extent")
        ok = "stringer" not in (ends.bottom, ends.top)
    ok &= ends.aft == ends.fore == "bulkhead"
    named = {end: message(f"boundary.{getattr(ends, end)}") for end in _ENDS}
    measured = "{aft} to {fore}, {bottom} to {top}".format(**named)
    if side.boundaries_in_belt:
        ok, text = False, message("audit.belt_outside")
    elif not ok:
        text = message("audit.extent_short", **named, required=required)
    elif not side.holds_belt:
        text = message("audit.extent_without_belt", **named)
    elif ends.is_stated:
        text = message("audit.extent", **named)
    else:
        text = message("audit.extent_assumed", **named)
    return AuditItem("model.extent", CLAUSE, required, measured, ok, text)


def supports(model: SideModel) -> AuditItem:
    """Check every node against the table. This shares no code with what sets the supports."""
    side, (x, level, z) = model.side, model.parametric.T
    edges: list[tuple[Flags, tuple[str, ...]]] = [
        ((z < ROUNDING_MM) | (z > side.height - ROUNDING_MM), _TOP_AND_BOTTOM),
        ((x < ROUNDING_MM) | (x > side.length - ROUNDING_MM), _FORE_AND_AFT),
    ]
    for index, part in enumerate(model.side_parts):
        plate = part.member if part.role == "web" else None
        if plate and plate.is_plated_structure and not plate.reaches_inner_side:
            across, own, as_boundary = (
                (z, "uz", _TOP_AND_BOTTOM) if plate.kind == "deck" else (x, "ux", _FORE_AND_AFT)
            )
            inboard = level[model.structure.shells.nodes[model.element_part == index]].max()
            on_edge = np.maximum(abs(level - inboard), abs(across - plate.position)) < ROUNDING_MM
            # The table has no row for such an edge. One that is cut off counts as a boundary.
            edges.append((on_edge, (own,) if plate.ends_on else as_boundary))
    wanted = np.zeros_like(model.structure.fixed)
    for nodes, fixed in edges:
        wanted[nodes] |= np.isin(_FREEDOMS, fixed)
    wrong = int((model.structure.fixed != wanted).any(axis=1).sum())
    text = (
        message("audit.supports_wrong", wrong=wrong)
        if wrong
        else message("audit.supports", count=int(wanted.any(axis=1).sum()))
    )
    return AuditItem("model.supports", CLAUSE, 0, wrong, wrong == 0, text)


def element_kinds(model: SideModel) -> AuditItem:
    """Check that no frame on the strengthened shell is a beam. Shells are allowed anywhere."""
    beams, (bottom, top) = model.structure.beams, model.side.strengthened
    frames = rods = misplaced = 0
    if beams is not None:
        is_rod = np.array([section.rod for section in beams.sections])[beams.section]
        middles = model.parametric[beams.nodes[~is_rod & ~model.spines]].mean(axis=1)
        inside = (middles[:, Z] >= bottom) & (middles[:, Z] <= top) & (middles[:, Y] < ROUNDING_MM)
        frames, rods, misplaced = len(middles), int(is_rod.sum()), int(inside.sum())

    heights = model.parametric[model.structure.shells.nodes, Z].mean(axis=1)
    members = [part.member for part in model.side_parts]
    frame = np.array([m is not None and m.kind == "frame" for m in members])[model.element_part]
    inner = np.array([m is not None and m.on_inner_side for m in members])[model.element_part]
    outside = inner | (heights < bottom) | (heights > top)
    refined = int(((frame & outside) | model.elements_of("stiffener")).sum())
    text = (
        message("audit.beams_in_belt", misplaced=misplaced)
        if misplaced
        else message(
            "audit.elements", shells=len(heights), beams=frames, rods=rods, refined=refined
        )
    )
    return AuditItem("model.element_kinds", CLAUSE, 0, misplaced, misplaced == 0, text)


def net_thickness(model: SideModel) -> AuditItem:
    shells = model.structure.shells
    centres = model.parametric[shells.nodes].mean(axis=1)
    right = np.zeros(len(centres), dtype=bool)
    for index, part in enumerate(model.side_parts):
        own = np.flatnonzero(model.element_part == index)
        x, z = centres[own, X], centres[own, Z]
        for most, region in dict.fromkeys(_net_thicknesses(model.side, part)):
            away = np.maximum.reduce(
                [region.aft - x, x - region.fore, region.bottom - z, z - region.top]
            )
            right[own] |= (away < SAME_SEAM_MM) & (shells.thickness[own] <= most + 1e-9)
    wrong = int((~right).sum())
    text = (
        message("audit.too_thick", wrong=wrong)
        if wrong
        else message("audit.thickness", least=shells.thickness.min(), most=shells.thickness.max())
    )
    return AuditItem("model.net_thickness", CLAUSE, 0, wrong, wrong == 0, text)


def _net_thicknesses(side: Side, part: SidePart) -> Iterator[tuple[float, Rectangle]]:
    """Yield each thickness that a part may have, and the rectangle of shell where it applies."""
    member, everywhere = part.member, Rectangle(0.0, side.length, 0.0, side.height)
    if member is None:
        strakes = side.inner.strakes if side.inner and part.role != "plating" else side.strakes
        yield from ((strake.thickness, strake) for strake in strakes)
        return
    # A member may have been moved sideways, so only the location along it counts.
    over = partial(strip, member.direction, across=everywhere.across(member.direction))
    if part.role == "flange":
        # One whose edges were moved in keeps its area.
        moved = CLOSED_GAP_MM if member.kind == "frame" else SAME_EDGE_MM
        share = 2 * moved / max(member.flange_width - 2 * moved, SAME_EDGE_MM)
        for piece in member.sections:
            yield piece.flange_thickness * (1 + share), over((piece.start, piece.end))
    elif part.role == "web":
        yield from ((p.web_thickness, over((p.start, p.end))) for p in member.sections)
        inserts = (each for each in side.web_inserts if each.member == member)
        yield from ((each.thickness, over(each.stations)) for each in inserts)
    else:
        bars = [bar.section for bar in side.web_stiffeners if bar.member == member]
        bars += [hole.ring for hole in side.openings if hole.ring and hole.member == member]
        thicknesses = {
            "collar": [s.collar.thickness for s in side.slots if s.collar and s.member == member],
            "stiffener": [bar.thickest_mm for bar in bars],
            "bracket": [b.thickness for b in side.end_brackets if b.member == member]
            + [b.thickness for b in side.tripping_brackets if b.member == member],
        }
        yield max(thicknesses[part.role]), everywhere
