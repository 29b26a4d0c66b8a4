"""The shell and the inner side as plates, with their seams where they are meshed."""

from collections.abc import Iterator
from itertools import pairwise

from fepipe.layout.directions import Direction
from fepipe.messages import message
from fepipe.model.model import X, Z
from fepipe.side import Member, Side
from fepipe.side_model.geometry.plates import Plate, SidePart

# A seam this close to a member, or to another seam, moves onto it.
SAME_SEAM_MM = 20.0


def standing_on(side: Side, *, inner: bool) -> tuple[Member, ...]:
    if inner and side.inner:
        return (*(m for m in side.members if m.reaches_inner_side), *side.inner.members)
    return side.members


def seams(side: Side, direction: Direction, *, inner: bool) -> dict[float, float]:
    """Return where each seam or knuckle of one skin that runs in this direction is meshed."""
    members, skin = standing_on(side, inner=inner), side.inner if inner and side.inner else side
    lines = [0.0, side.height if direction == "horizontal" else side.length]
    lines += [m.position for m in members if m.direction == direction]
    lines += [end for m in members if m.direction != direction for end in (m.start, m.end)]
    lines += [at for member, at in _feet(side, inner=inner) if member.direction != direction]
    edges = {edge for strake in skin.strakes for edge in strake.across(direction)}
    if inner and side.inner and direction == "horizontal":
        edges.update(side.inner.line.heights)
    meshed = {}
    for edge in sorted(edges):
        line = min(lines, key=lambda line: abs(line - edge))
        meshed[edge] = line if abs(line - edge) < SAME_SEAM_MM else edge
        lines.append(meshed[edge])
    return meshed


def _feet(side: Side, *, inner: bool) -> list[tuple[Member, float]]:
    """Return the stations at which slots, stiffeners and brackets reach the skin."""
    slots = (slot for slot in side.slots if slot.frame.on_inner_side == inner)
    feet = [(slot.member, edge) for slot in slots for edge in slot.stations]
    if not inner:
        bars = (bar for bar in side.web_stiffeners if bar.levels[0] == 0)
        feet += [(bar.member, bar.stations[0]) for bar in bars]
        feet += [(each.member, each.station) for each in side.tripping_brackets if not each.frame]
    return feet


def skin_plates(side: Side, notes: list[str]) -> Iterator[Plate]:
    """Yield a plate for each flat part of a strake, and add each moved seam to `notes`."""
    skins = [(SidePart(message("part.shell_plating"), "plating", None), 0.0, side.strakes)]
    if side.inner:
        part = SidePart(message("part.inner_plating"), "inner_plating", None)
        skins.append((part, side.inner.distance, side.inner.strakes))
    for part, level, strakes in skins:
        knuckles = side.inner.line.heights if side.inner and level else ()
        xs, zs = (seams(side, way, inner=level > 0) for way in ("vertical", "horizontal"))
        for meshed, label in ((zs, side.axes.z_label), (xs, side.axes.x_label)):
            notes += [
                message("adjusted.seam", part=part.name, place=label(edge), mm=abs(at - edge))
                for edge, at in meshed.items()
                if at != edge
            ]
        for strake in strakes:
            inside = (z for z in knuckles if strake.bottom < z < strake.top)
            heights = sorted({zs[z] for z in (strake.bottom, *inside, strake.top)})
            length, steel = (xs[strake.aft], xs[strake.fore]), strake.steel.yield_mpa
            for band in pairwise(heights):
                yield Plate(part, part.name, strake.thickness, steel, (X, Z), level, (length, band))
