"""The spans of stringers and web frames, between the members that really carry them.

Lengths are in m, measured on the shell.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from fepipe.layout.rectangle import Interval, overlap, strip
from fepipe.rules.framing.loaded_side import LoadedSide
from fepipe.side import Member, Side
from fepipe.side.structure import SUPPORT_FROM_DEPTH
from fepipe.units import MM_PER_M

_DIGITS = 6  # so that equal spans compare equal, and are checked once


@dataclass(frozen=True)
class PrimarySpan:
    """One span of a stringer or a web frame."""

    length: float
    z_m: Interval  # of its ends, in the drawing's coordinates; a stringer's are equal
    gaps: Interval  # to the next parallel primary member or boundary, below or aft of it first
    regions: tuple[str, ...]  # the loaded areas that reach into the shell between those two
    strakes: tuple[int, ...]  # into Side.strakes; the member stands on them
    fixities: Interval  # the share of the member's moment that each end takes, from 0 to 1
    is_supported: bool  # at both ends
    frames: int  # how many frames it carries between its ends
    frame_spacing: float  # the greatest among them, or else among the frames beside it
    frame_height_mm: float  # of the highest of those frames
    stringers_z_m: tuple[float, ...]  # of the stringers that it carries
    cut_out_mm: float  # the most that openings and open slots take from the web's height
    brackets: Interval  # the length of the bracket at each end, or 0

    @property
    def spacing(self) -> float:
        return sum(self.gaps) / 2


def primary_spans(loaded: LoadedSide, piece: Member) -> Iterator[PrimarySpan]:
    """Yield each loaded span that a piece of a member lies in. The piece has the whole span."""
    side, member = loaded.side, loaded.pieces[piece]
    held = supports_of(side, member)
    for stations in pairwise(sorted({member.start, *held, member.end})):
        if overlap(stations, (piece.start, piece.end)):
            span = _span(loaded, member, stations, held)
            if span.regions:
                yield span


def _span(loaded: LoadedSide, member: Member, stations: Interval, held: set[float]) -> PrimarySpan:
    side, (start, end), here = loaded.side, stations, member.position
    low, high = _neighbours(side, member, stations)
    zones = side.zones_over(strip(member.direction, stations, (low, high)))
    crossing = [each for each in side.crossing(member) if start < each.position < end]
    carried = [each for each in crossing if each.kind == "frame"]
    frames = carried or [
        each
        for each in side.of_kind("frame")
        if each.direction == member.direction
        and low < each.position < high
        and overlap(stations, (each.start, each.end))
    ]
    station = here if carried else sum(stations) / 2

    def gap(first: float, second: float) -> float:
        at = (start, sum(stations) / 2, end)
        return _metres(max(side.surface.gap(member.direction, first, second, each) for each in at))

    def z_m(along: float) -> float:
        return round(side.axes.drawing_m(*member.point_at(along))[1], _DIGITS)

    return PrimarySpan(
        _metres(side.true_length(member, start, end)),
        (z_m(start), z_m(end)),
        (gap(low, here), gap(here, high)),
        tuple(dict.fromkeys(zone.region for zone in zones if zone.region in loaded.regions)),
        side.strakes_over(strip(member.direction, stations, (here, here))),
        (end_fixity(side, member, start, held), end_fixity(side, member, end, held)),
        held.issuperset(stations),
        len({each.position for each in carried}),
        _metres(max((sum(side.spacings(each, station)) / 2 for each in frames), default=0.0)),
        max((each.section.height_mm for each in frames), default=0.0),
        tuple(dict.fromkeys(z_m(each.position) for each in crossing if each.kind == "stringer")),
        _cut_out(side, member, stations),
        (_bracket(side, member, start, 1), _bracket(side, member, end, -1)),
    )


def supports_of(side: Side, member: Member) -> set[float]:
    """Return the stations at which a boundary or another member carries this one."""
    edges = {0.0, side.length_of(member)} & {member.start, member.end}
    crossing = side.crossing_primaries(member)
    return edges | {other.position for other in crossing if _carries(side, other, member)}


def _carries(side: Side, other: Member, member: Member) -> bool:
    """Say whether one member carries another that it crosses. No two carry each other.

    A web frame carries a stringer, unless it is much the shallower of the two. Of a deck and a
    bulkhead, one that carries on inboard is held there, and so carries the other in any case.
    """
    if member.is_plated_structure:
        return other.carries_on
    if other.is_plated_structure:
        return True
    if member.kind != "stringer":
        return not _carries(side, member, other)
    if other.is_plate or member.is_plate:
        return other.is_plate
    return other.depth > SUPPORT_FROM_DEPTH * member.depth


def _neighbours(side: Side, member: Member, stations: Interval) -> Interval:
    """Return the positions of the next primary members that run beside the whole span."""
    parallel = [m for m in side.members if m.is_primary and m.direction == member.direction]
    cuts = {at for m in parallel for at in (m.start, m.end) if stations[0] < at < stations[1]}
    beside = set.intersection(
        *(
            {m.position for m in parallel if m.covers(sum(cut) / 2)}
            for cut in pairwise(sorted({*stations, *cuts}))
        )
    )
    far = member.across(side.length, side.height)
    return (
        max((each for each in beside if each < member.position), default=0.0),
        min((each for each in beside if each > member.position), default=far),
    )


def end_fixity(side: Side, member: Member, station: float, held: set[float]) -> float:
    """Return how far an end is fixed: by a boundary, or by a supported span beyond it."""
    if station not in held:
        return 0.0
    if station in (0.0, side.length_of(member)):
        return float(station in side.continuous_ends(member))
    if member.start < station < member.end:
        return float(min(held) < station < max(held))
    onward = (
        other
        for other in side.members
        if (other.direction, other.position) == (member.direction, member.position)
        and other is not member
        and station in (other.start, other.end)
        and len(supports_of(side, other)) > 1
    )
    return min(
        max((plastic_moment(other) / plastic_moment(member) for other in onward), default=0.0), 1.0
    )


def plastic_moment(member: Member) -> float:
    """Return the plastic moment about the shell, in N mm."""
    web, flange = member.web_thickness * member.depth, member.flange_width * member.flange_thickness
    return member.steel.yield_mpa * (web / 2 + flange) * member.depth


def _bracket(side: Side, member: Member, station: float, towards: int) -> float:
    """Return the length of the end bracket. One that is thinner than the web counts for less."""
    lengths = (
        each.length * min(each.thickness / member.web_thickness, 1.0)
        for each in side.end_brackets
        if (each.station, each.towards, each.member) == (station, towards, member)
    )
    return _metres(max(lengths, default=0.0))


def _cut_out(side: Side, member: Member, stations: Interval) -> float:
    holes = [
        ((each.station - each.length / 2, each.station + each.length / 2), each.width)
        for each in side.openings
        if each.member == member
    ]
    for slot in side.slots:
        if slot.member == member:
            closed = slot.collar.levels[1] - slot.collar.levels[0] if slot.collar else 0.0
            holes.append((slot.stations, max(slot.depth - closed, 0.0)))
    starts = (max(reach[0], stations[0]) for reach, _ in holes if overlap(reach, stations))
    taken = (sum(size for reach, size in holes if reach[0] <= at < reach[1]) for at in starts)
    return round(max(taken, default=0.0), 3)


def _metres(length_mm: float) -> float:
    return round(length_mm / MM_PER_M, _DIGITS)
