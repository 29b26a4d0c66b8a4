"""Details that do not fit where the case puts them, whatever else is there."""

import math
from collections.abc import Iterator, Sequence

from fepipe.errors import OWN_MESH
from fepipe.layout.directions import other_way
from fepipe.side.details.kinds import (
    Detail,
    EndBracket,
    Opening,
    Slot,
    TrippingBracket,
    WebStiffener,
)
from fepipe.side.members import Member
from fepipe.side.structure import LEAST_GAP_MM, Side

Fault = tuple[str, str]  # a word that groups its repeats, and the message

LIGAMENT_MM = 30.0  # the narrowest strip of web that may be left beside a hole


def faults_of(side: Side, detail: Detail) -> Iterator[Fault]:
    match detail:
        case Opening():
            yield from _opening_faults(side, detail)
        case Slot():
            yield from _slot_faults(side, detail)
        case EndBracket():
            yield from _end_bracket_faults(side, detail)
        case TrippingBracket():
            yield from _tripping_bracket_faults(side, detail)
        case WebStiffener():
            yield from _stiffener_faults(side, detail)


def _opening_faults(side: Side, hole: Opening) -> Iterator[Fault]:
    member, depth = hole.member, side.depth_at(hole.member, hole.station)
    if min(hole.level, depth - hole.level) - hole.width / 2 < LIGAMENT_MM:
        text = (
            f"is {hole.width:g} mm wide, {hole.level:g} mm from the shell, and the web is "
            f"{depth:g} mm deep. Leave at least {LIGAMENT_MM:g} mm of web on each side."
        )
        yield "web", text
    room = _room_along(side, member, hole.station, (member.start, member.end))
    if room - hole.length / 2 < LIGAMENT_MM:
        yield "end", "runs off the member's end. Move it, or make it shorter."
    for sign in (-1, 1) if hole.ring else ():
        room = _room_beside(side, member, hole.station, sign, hole.level - hole.width / 2)
        if hole.ring and hole.ring.web_height_mm / 2 > room - LEAST_GAP_MM:
            yield "ring", f"has a ring too wide for a space of {room:.0f} mm."


def _tripping_bracket_faults(side: Side, bracket: TrippingBracket) -> Iterator[Fault]:
    member, station, frame = bracket.member, bracket.station, bracket.frame
    if side.depth_at(member, station) - bracket.base_level < 2 * LEAST_GAP_MM:
        yield "low", "has no height: the frame under it is as deep as the web."
    ends = (frame.start, frame.end) if frame else ()
    room = _room_beside(side, member, station, bracket.towards, bracket.base_level, ends)
    if bracket.length > room - LEAST_GAP_MM:
        yield "long", f"is {bracket.length:g} mm long, in a space of {room:.0f} mm."
    if not member.start < station < member.end:
        yield "end", "is at the member's end. Move it."
    ahead = [end for end in side.bay_ends(member) if (end - station) * bracket.flange > 0]
    if ahead:
        yield from _flange_faults(bracket, _room_along(side, member, station, ahead))


def _flange_faults(bracket: EndBracket | TrippingBracket, room: float) -> Iterator[Fault]:
    if abs(bracket.flange) > room - LEAST_GAP_MM:
        yield "flange", f"has a flange of {abs(bracket.flange):g} mm, in a space of {room:.0f} mm."


def _stiffener_faults(side: Side, bar: WebStiffener) -> Iterator[Fault]:
    member, (low, high), station = bar.member, bar.levels, sum(bar.stations) / 2
    depth = min(side.depth_at(member, end) for end in bar.stations)
    if bar.runs_across:
        if high - low < LEAST_GAP_MM + 2 * bar.snipe:
            yield "none", "has no room: a frame or a bracket is there. Remove it."
        if not member.start < station < member.end:
            yield "end", "is at the member's end. Move it."
    elif low > depth - LIGAMENT_MM:
        yield "web", f"is off the web, or at its edge: the web is {depth:g} mm deep."
    room = _room_beside(side, member, station, bar.towards, low)
    if bar.height > room - LEAST_GAP_MM:
        yield "high", f"stands {bar.height:g} mm out, in a space of {room:.0f} mm."


def _slot_faults(side: Side, slot: Slot) -> Iterator[Fault]:
    frame, member = slot.frame, slot.member
    depth = side.depth_at(member, frame.position)
    if frame.web_angle_deg not in (None, 90):
        text = "is for a frame that leans, which slots cannot follow. Leave it welded."
        yield "lean", f"{text} {OWN_MESH}"
    if slot.depth < frame.depth or side.true_length(member, *slot.stations) < frame.flange_width:
        yield "small", f"is too small for the {frame.given} that passes through it."
    if slot.depth > depth - LIGAMENT_MM:
        yield "deep", f"is {slot.depth:g} mm deep, and cuts through a web of {depth:g} mm."
    if slot.stations[0] < member.start + LIGAMENT_MM or slot.stations[1] > member.end - LIGAMENT_MM:
        yield "end", "runs off the member's end. Narrow it, or leave this frame out."
    if (
        slot.collar
        and slot.collar.levels[1] - slot.collar.levels[0] > frame.depth
        and not slot.is_closed
    ):
        yield "collar", f"has a lug higher than its frame's {frame.depth:g} mm."


def _end_bracket_faults(side: Side, bracket: EndBracket) -> Iterator[Fault]:
    member, support = bracket.member, bracket.support
    reach = member.depth + bracket.height
    if bracket.flange:
        sign, station = int(math.copysign(1, bracket.flange)), bracket.station + bracket.towards
        yield from _flange_faults(bracket, _room_beside(side, member, station, sign, member.depth))
    if bracket.standoff and min(bracket.legs) < 2 * LEAST_GAP_MM:
        yield "beam", f"hardly stands out from a beam {bracket.standoff:g} mm high. Enlarge it."
    if member.reaches_inner_side:
        yield "plate", "has no room: the member reaches the inner side."
    elif support is not None and reach > support.depth + 1e-6:
        yield (
            "high",
            (
                f"reaches {reach:g} mm from the shell, past the {support.name}, which is "
                f"{support.depth:g} mm deep. Lower height_mm, or choose the supports with at_m. "
                f"{OWN_MESH}"
            ),
        )
    elif side.inner is not None:
        inner = () if side.inner.frames_inboard else side.inner.members
        near = (m for m in inner if m.crosses(member) or m.position == member.position)
        room = side.inner.distance - max((m.depth for m in near), default=0.0)
        if reach > room - LEAST_GAP_MM:
            yield "skin", f"reaches {reach:g} mm from the shell, and hits the inner side."


def _room_along(side: Side, member: Member, station: float, ends: Sequence[float]) -> float:
    return min(abs(side.true_length(member, station, end)) for end in ends)


def _room_beside(
    side: Side, member: Member, station: float, sign: int, level: float, ends: Sequence[float] = ()
) -> float:
    """Return the room from a web to the next parallel member deeper than `level`, or to an end."""
    lines = [0.0, member.across(side.length, side.height), *ends]
    lines += [
        other.position
        for other in side.members
        if other.direction == member.direction and other.covers(station) and other.depth > level
    ]
    ahead = [line for line in lines if sign * (line - member.position) > 0]
    across = other_way(member.direction)
    gaps = (side.surface.arc_length(across, station, member.position, line) for line in ahead)
    return min(map(abs, gaps), default=0.0)
