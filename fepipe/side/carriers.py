"""The primary members on which the frames and plating of a hull area rest."""

from collections.abc import Iterator
from itertools import pairwise

from fepipe.layout.directions import SAME_MM, Direction
from fepipe.side.frame_lines import frame_lines
from fepipe.side.members import Member, foot
from fepipe.side.structure import Side, Zone


def carriers(side: Side, zone: Zone) -> list[Member]:
    """Return the primary members that reach into the area, or take its load from beside it."""
    beside = {*_beside(side, zone, "horizontal"), *_beside(side, zone, "vertical")}
    return [m for m in side.members if m.is_primary and (m in beside or zone.meets(foot(m)))]


def _beside(side: Side, zone: Zone, direction: Direction) -> Iterator[Member]:
    """Yield the members of one direction that end a span or a panel reaching into the area."""
    parallel = [member for member in side.members if member.direction == direction]
    low, high = zone.across(direction)
    for line in frame_lines(side) if side.frame_direction != direction else ():
        frame = line.pieces[0]
        for start, end in line.spans:
            if zone.meets(foot(frame, (start, end))):
                over = (m for m in parallel if m.covers(frame.position))
                yield from (m for m in over if start <= m.position <= end)
    first, last = zone.along(direction)
    ends_inside = (end for m in parallel for end in (m.start, m.end) if first < end < last)
    for cut in pairwise(sorted({first, last, *ends_inside})):
        here = sorted((m for m in parallel if m.covers(sum(cut) / 2)), key=lambda m: m.position)
        yield from [m for m in here if m.position <= low + SAME_MM][-1:]
        yield from [m for m in here if m.position >= high - SAME_MM][:1]
