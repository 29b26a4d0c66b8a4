"""The panels into which supports and stiffeners divide a primary web. Lengths are in mm."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from fepipe.inputs.profiles.profile import Profile
from fepipe.layout.directions import SAME_MM
from fepipe.layout.rectangle import overlap
from fepipe.rules.framing.loaded_side import LoadedSide
from fepipe.side import Member, Side, WebStiffener


class WebPanel(NamedTuple):
    height: float
    length: float  # c2
    frame_height: float  # of the frames that pass through it


def inertia(bar: Profile, breadth: float, thickness: float) -> float:
    """Return the moment of inertia of a stiffener with a strip of the web that it stands on."""
    parts = (
        (breadth, thickness, -thickness / 2),
        (bar.web_thickness_mm, bar.web_height_mm, bar.web_height_mm / 2),
        (bar.flange_width_mm, bar.flange_thickness_mm, bar.depth_mm),
    )
    axis = sum(b * h * z for b, h, z in parts) / sum(b * h for b, h, _ in parts)
    return sum(b * h * (h**2 / 12 + (z - axis) ** 2) for b, h, z in parts)


def web_panels(
    context: LoadedSide, piece: Member, holds: Callable[[WebStiffener], bool] = lambda _: True
) -> Iterator[WebPanel]:
    """Yield the panels of web between supports, stiffeners and tripping brackets.

    A frame that passes through does not hold the web beyond its own height, so it is no support.
    A shallower primary member is one, and the web beyond it is checked as beyond a frame.
    """
    side, member = context.side, context.pieces[piece]
    frames = [other for other in side.crossing(member) if other.kind == "frame"]
    stiffeners = [each for each in side.web_stiffeners if each.member == member and holds(each)]
    stations = {
        *side.supports(member),
        *_held_across(side, member, stiffeners, frames),
        *(bracket.station for bracket in side.tripping_brackets if bracket.member == member),
    }
    shallow = [other for other in side.crossing_primaries(member) if other.position not in stations]
    bays = [
        (start, end, [each for each in frames if start <= each.position <= end])
        for start, end in pairwise(sorted({*stations, *(other.position for other in shallow)}))
    ]
    bays += [
        (start, end, crossing)
        for start, end in pairwise(sorted(stations))
        if (crossing := [other for other in shallow if start < other.position < end])
    ]
    for start, end, crossing in bays:
        loaded = (zone.along("vertical") for zone in side.zones if zone.region in context.regions)
        is_loaded = member.direction != "vertical" or any(overlap((start, end), z) for z in loaded)
        if not (is_loaded and overlap((start, end), (piece.start, piece.end))):
            continue
        length = round(side.true_length(member, start, end), 3)
        along = (
            each.levels[0]
            for each in stiffeners
            if min(each.stations) <= start + SAME_MM and end - SAME_MM <= max(each.stations)
        )
        levels = sorted({0.0, *along, side.web_height(member, start, end)})
        lowest = min((each.section.height_mm for each in crossing), default=0.0)
        yield WebPanel(levels[1], length, lowest)
        yield from (WebPanel(high - low, length, 0.0) for low, high in pairwise(levels[1:]))


def stiffened_stations(side: Side, member: Member, within: float) -> list[float]:
    """Return the stations at which the web is held across, at least this far from the shell."""
    frames = [other for other in side.crossing(member) if other.kind == "frame"]
    bars = [e for e in side.web_stiffeners if e.member == member and e.element == "shell"]
    return sorted(
        {
            member.start,
            member.end,
            *(other.position for other in side.crossing_primaries(member)),
            *_held_across(side, member, bars, frames, within),
            *(bracket.station for bracket in side.tripping_brackets if bracket.member == member),
        }
    )


def _held_across(
    side: Side,
    member: Member,
    stiffeners: list[WebStiffener],
    frames: list[Member],
    within: float = math.inf,
) -> Iterator[float]:
    """Yield the stations at which the web is supported over its whole depth, or `within` it.

    A stiffener may stand on a frame of either skin or on its bracket, and stop short by a tenth of
    the depth at each end.
    """
    inner = side.inner
    between = inner and member.reaches_inner_side and not inner.frames_inboard
    brackets = [each for each in side.end_brackets if each.support == member]
    bars = [(bar.stations[0], *sorted(bar.levels)) for bar in stiffeners if bar.runs_across]
    feet = [(frame.position, frame.section.height_mm) for frame in frames]
    feet += [(b.member.position, b.member.depth + b.height) for b in brackets]
    heads = (
        [(each.position, each.section.height_mm) for each in inner.members]
        if inner and between
        else []
    )
    bars += [(b.member.position, 0.0, b.member.depth + b.height) for b in brackets]
    for station, low, high in bars:
        depth = side.depth_at(member, station)
        base, head = (
            max((height for at, height in skin if abs(at - station) < SAME_MM), default=0)
            for skin in (feet, heads)
        )
        snipe = depth / 10 + SAME_MM
        if low <= base + snipe and high >= min(depth - head - snipe, within):
            yield station
