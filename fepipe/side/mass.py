"""The steel of a side, by the thicknesses that its case gives: as built, or net.

Each profile counts whole from end to end, as on a drawing. Welds and boundary members do not.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from statistics import fmean

from fepipe.layout.mass import Mass
from fepipe.layout.rectangle import Interval, Rectangle
from fepipe.side.details.kinds import Opening, WebInsert, WebStiffener
from fepipe.side.members import Member
from fepipe.side.structure import Side, Strake

STEEL_T_PER_MM3 = 7.85e-9

_GROUPS = {"frame": "frames", "web_frame": "web_frames", "deck": "decks", "bulkhead": "bulkheads"}
_SAMPLES = tuple((step + 0.5) / 12 for step in range(12))


def mass_of(side: Side, scantlings: str) -> Mass:
    """Return the mass by group, without empty groups. Holes and inserts go with their member."""
    masses: dict[str, float] = defaultdict(float)
    for group, volume in _volumes(side.as_drawn):
        masses[group] += volume * STEEL_T_PER_MM3
    groups = {group: round(mass, 6) for group, mass in masses.items()}
    total = round(sum(groups.values()), 6)
    return Mass(mass_t=total, mass_by_group_t=groups, mass_scantlings=scantlings)


def volume_per_size(side: Side, part: Strake | Member) -> float:
    """Return the volume per mm of a plate's thickness or mm2 of a profile, without details."""
    if isinstance(part, Strake):
        return _shell_area(side, part)
    if part.is_plated_structure:
        part = next(each for each in side.as_drawn.plated_structures if each.key == part.key)
    size = part.given.web_thickness_mm if part.is_plate else part.given.area_mm2
    return _member_volume(side, part) / size


def _volumes(side: Side) -> Iterator[tuple[str, float]]:
    for strake in side.strakes:
        yield "plating", _shell_area(side, strake) * strake.given_thickness
    for strake in side.inner.strakes if side.inner else ():
        yield "inner_side", _inner_area(side, strake) * strake.given_thickness
    for member in side.all_members:
        yield from ((group_of(member), _member_volume(side, piece)) for piece in member.sections)
    for insert in side.web_inserts:
        yield group_of(insert.member), _insert_gain(side, insert)
    for hole in side.openings:
        yield group_of(hole.member), -_hole_volume(side, hole)
        if hole.given_ring:
            yield "stiffeners", _perimeter(hole) * hole.given_ring.area_mm2
    for slot in side.slots:
        member = slot.member
        cells = _cells(side, member, slot.stations, slot.levels)
        yield group_of(member), -sum(_web_area(side, member, s, v) * mm for s, v, mm in cells)
        if collar := slot.collar:
            area = _web_area(side, member, collar.stations, collar.levels)
            yield group_of(member), area * collar.given_thickness
    for bar in side.web_stiffeners:
        yield "stiffeners", _stiffener_length(side, bar) * bar.given.area_mm2
    for end in side.end_brackets:
        yield "brackets", _bracket_area(*end.legs, end.flange) * end.given_thickness
    for each in side.tripping_brackets:
        height = side.depth_at(each.member, each.station) - each.base_level
        yield "brackets", _bracket_area(each.length, height, each.flange) * each.given_thickness


def group_of(member: Member) -> str:
    return "inner_side" if member.on_inner_side else _GROUPS.get(member.kind, "stringers")


def _shell_area(side: Side, part: Rectangle) -> float:
    length, height = part.fore - part.aft, part.top - part.bottom
    if side.surface.is_flat:
        return length * height
    x, z = [[part.aft + length * s] for s in _SAMPLES], [part.bottom + height * s for s in _SAMPLES]
    return length * height * float((1 / side.surface.normal(x, z)[..., 1]).mean())


def _inner_area(side: Side, part: Rectangle) -> float:
    return sum(
        _shell_area(side, replace(part, bottom=bottom, top=top)) * stretch
        for (bottom, top), stretch in _slopes(side, (part.bottom, part.top))
    )


def _slopes(side: Side, heights: Interval) -> Iterator[tuple[Interval, float]]:
    """Yield each straight part of the inner side, with its length over its height."""
    assert side.inner is not None
    for low, high in pairwise(side.inner.line.between(*heights)):
        yield (low[0], high[0]), math.dist(low, high) / (high[0] - low[0])


def _member_volume(side: Side, member: Member) -> float:
    ends = member.start, member.end
    if member.is_plate:
        return _web_area(side, member, ends, (0.0, math.inf)) * member.given.web_thickness_mm
    is_bent = member.on_inner_side and member.direction == "vertical"
    runs = _slopes(side, ends) if is_bent else [(ends, 1.0)]
    return member.given.area_mm2 * sum(side.true_length(member, *run) * by for run, by in runs)


def _web_area(side: Side, member: Member, stations: Interval, levels: Interval) -> float:
    """Return the true area of a part of a web. A plate lies square, unless webs are normal."""
    is_square = member.is_plate and not side.webs_normal
    knuckles = side.inner.line.heights if side.inner and member.direction == "vertical" else ()
    inside = (z for z in knuckles if stations[0] < z < stations[1])
    area = 0.0
    for start, end in pairwise((stations[0], *inside, stations[1])):
        depths = (side.depth_at(member, start + (end - start) * share) for share in _SAMPLES)
        height = fmean(max(min(depth, levels[1]) - levels[0], 0.0) for depth in depths)
        if member.is_plated_structure and member.reaches_inner_side and side.webs_normal:
            # It stays in its own plane, so it crosses the double side at a slant.
            height /= math.sin(math.radians(side.web_angle_deg(member, (start + end) / 2)))
        area += height * (end - start if is_square else side.true_length(member, start, end))
    return area


def _insert_gain(side: Side, insert: WebInsert) -> float:
    """Return the volume that an insert adds to that of the member's own plates."""
    gain = 0.0
    for piece in insert.member.sections:
        shared = max(piece.start, insert.stations[0]), min(piece.end, insert.stations[1])
        if shared[0] < shared[1]:
            area = _web_area(side, piece, shared, insert.levels)
            gain += area * (insert.given_thickness - piece.given.web_thickness_mm)
    return gain


def _hole_volume(side: Side, hole: Opening) -> float:
    stretch = side.stretch(hole.member, hole.station)
    along, across = hole.length / 2 / stretch, hole.width / 2
    box = (hole.station - along, hole.station + along), (hole.level - across, hole.level + across)
    volume = 0.0
    for stations, levels, mm in _cells(side, hole.member, *box):
        start, end = ((each - hole.station) * stretch for each in stations)
        low, high = (each - hole.level for each in levels)
        above, below = (_quadrant(hole, end, y) - _quadrant(hole, start, y) for y in (high, low))
        volume += (above - below) * mm
    return volume


def _quadrant(hole: Opening, along: float, across: float) -> float:
    """Return the hole's signed area in the rectangle from its centre to a point of its box."""
    r = hole.radius
    # How far the rectangle reaches past the centre of the rounded corner
    u = min(max(abs(along) - hole.length / 2 + r, 0.0), r)
    v = min(max(abs(across) - hole.width / 2 + r, 0.0), r)
    meets_arc = min(math.sqrt(r**2 - v**2), u)

    def under_arc(x: float) -> float:
        return (x * math.sqrt(r**2 - x**2) + r**2 * math.asin(x / r)) / 2

    outside = (u - meets_arc) * v - (under_arc(u) - under_arc(meets_arc))
    return math.copysign(abs(along * across) - outside, along * across)


def _cells(
    side: Side, member: Member, stations: Interval, levels: Interval
) -> Iterator[tuple[Interval, Interval, float]]:
    """Cut a rectangle of a web at every seam, and yield each part with its thickness."""
    inserts = [each for each in side.web_inserts if each.member == member]
    seams = [each.start for each in member.sections]
    seams += (end for each in inserts for end in each.stations)

    def cut(whole: Interval, locations: list[float]) -> Iterator[Interval]:
        return pairwise(sorted({*whole, *(at for at in locations if whole[0] < at < whole[1])}))

    for run in cut(stations, seams):
        for band in cut(levels, [edge for each in inserts for edge in each.levels]):
            yield run, band, _web_mm(side, member, fmean(run), fmean(band))


def _web_mm(side: Side, member: Member, station: float, level: float) -> float:
    for each in side.web_inserts:
        (start, end), (low, high) = each.stations, each.levels
        if each.member == member and start <= station <= end and low <= level <= high:
            return each.given_thickness
    return next(each for each in member.sections if each.covers(station)).given.web_thickness_mm


def _perimeter(hole: Opening) -> float:
    return 2 * math.pi * hole.radius + 2 * abs(hole.length - hole.width)


def _stiffener_length(side: Side, bar: WebStiffener) -> float:
    length = bar.levels[1] - bar.levels[0] + side.true_length(bar.member, *bar.stations)
    return length - 2 * bar.snipe


def _bracket_area(length: float, height: float, flange: float) -> float:
    return length * height / 2 + math.hypot(length, height) * abs(flange)
