"""The steel behind the shell that has to have a grade (table 1.2.12.2).

That is every member on the shell, and whatever joins one within 600 mm of the shell. It holds in
the whole panel, since the table speaks of exposed plating and not of the strengthened areas.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from fepipe.layout.directions import SAME_MM
from fepipe.layout.rectangle import Interval, Rectangle
from fepipe.messages import message
from fepipe.rules.polar.checks.context import CheckContext
from fepipe.rules.polar.formulas.steel_grade import CONTIGUOUS_WITHIN_MM
from fepipe.side import Member, Side, Steel
from fepipe.side.members import foot


class Inboard(NamedTuple):
    name: str
    kind: str  # the first word of its check's id
    steel: Steel
    given_mm: float  # its thickest plate
    location: Rectangle  # where it lies, seen from the side


def inboard_steel(context: CheckContext) -> Iterator[Inboard]:
    """Yield every part behind the shell that needs a grade, with the frames first."""
    side = context.side
    far = {
        insert.name
        for insert in side.web_inserts
        if insert.member.is_plated_structure
        and not _is_near(side, insert.member, insert.stations, insert.levels[0])
    }
    for piece in sorted(context.pieces, key=lambda piece: piece.kind != "frame"):
        if piece.name not in far:
            yield Inboard(piece.name, piece.kind, piece.steel, piece.given.thickest_mm, foot(piece))
    yield from _details(side)
    yield from _inner_side(side)


def _details(side: Side) -> Iterator[Inboard]:
    def near(
        part: str, steel: Steel, mm: float, on: Member, stations: Interval, level: float
    ) -> Iterator[Inboard]:
        start, end = sorted(stations)
        if _is_near(side, on, (start, end), level):
            name = message(f"part.{part}", member=on.name)
            yield Inboard(
                name, "stiffener" if part == "ring" else part, steel, mm, foot(on, (start, end))
            )

    for end in side.end_brackets:
        stations = end.station, end.station + end.towards * end.length
        plate = end.steel, end.given_thickness
        yield from near("bracket", *plate, end.member, stations, end.member.depth)
    for each in side.tripping_brackets:
        if _is_near(side, each.member, (each.station, each.station), each.base_level):
            x, z = each.member.point_at(each.station)
            toe = z + each.towards * each.length if each.member.direction == "horizontal" else z
            location = Rectangle(x, x, min(z, toe), max(z, toe))
            name = message("part.bracket", member=each.member.name)
            yield Inboard(name, "bracket", each.steel, each.given_thickness, location)
    for bar in side.web_stiffeners:
        plate = bar.steel, bar.given.thickest_mm
        yield from near("stiffener", *plate, bar.member, bar.stations, min(bar.levels))
    for hole in side.openings:
        if hole.given_ring:
            stations = hole.station - hole.length / 2, hole.station + hole.length / 2
            plate = hole.member.steel, hole.given_ring.thickest_mm
            edge = hole.level - hole.width / 2
            yield from near("ring", *plate, hole.member, stations, edge)
    for slot in side.slots:
        if collar := slot.collar:
            piece = next(each for each in slot.member.sections if each.covers(slot.frame.position))
            plate = piece.steel, collar.given_thickness
            yield from near("collar", *plate, slot.member, collar.stations, collar.levels[0])


def _inner_side(side: Side) -> Iterator[Inboard]:
    if (inner := side.inner) is None:
        return

    def is_near(part: Rectangle, standing_out: float = 0.0) -> bool:
        return any(
            distance * _slant(side, x, z) - standing_out < CONTIGUOUS_WITHIN_MM + SAME_MM
            for z, distance in inner.line.between(part.bottom, part.top)
            for x in (part.aft, part.fore)
        )

    for strake in inner.strakes:
        if is_near(strake):
            yield Inboard(strake.name, "inner_side", strake.steel, strake.given_thickness, strake)
    for frame in inner.members:
        if is_near(foot(frame), 0.0 if inner.frames_inboard else frame.depth):
            thickest = frame.given.thickest_mm
            yield Inboard(frame.name, "inner_side", frame.steel, thickest, foot(frame))


def _is_near(side: Side, member: Member, stations: Interval, level: float) -> bool:
    """Say whether this level of a web comes within the table's distance of the shell."""
    if member.on_inner_side:
        return False
    return any(
        level * _rise(side, member, station) < CONTIGUOUS_WITHIN_MM + SAME_MM
        for station in stations
    )


def _rise(side: Side, member: Member, station: float) -> float:
    """Return the distance from the shell for each unit of level."""
    if member.is_plate:
        return _slant(side, *member.point_at(station))
    return math.sin(math.radians(side.web_angle_deg(member, station)))


def _slant(side: Side, x: float, z: float) -> float:
    """Return the distance from the shell for each unit along `Side.inboard`."""
    if side.surface.is_flat:
        return 1.0
    return float(side.inboard(x, z) @ side.surface.normal(x, z))
