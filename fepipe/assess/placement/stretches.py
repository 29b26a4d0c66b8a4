"""The parts of the members along which the rule's patch can move."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from fepipe.assess.load_case import LoadCase
from fepipe.assess.placement.patches import searched_patch
from fepipe.assess.placement.rooms import Room, joined, rooms
from fepipe.layout.directions import SAME_MM, Direction, other_way, point_on
from fepipe.layout.layout import Area
from fepipe.layout.member import Member
from fepipe.layout.patch import Patch, Size
from fepipe.layout.rectangle import Interval, clamped, strip
from fepipe.units import MM_PER_M


@dataclass(frozen=True)
class Stretch:
    """The part of a member in the strengthened shell, and where a patch's centre can go on it."""

    member: Member
    start: float
    end: float
    first_centre: float
    last_centre: float
    reach: float  # half the patch, along the member
    edge: float | None  # of the area that the member lies beside; None if it lies in the area
    size: Size

    def patch(self, load_case: LoadCase, station: float) -> Patch:
        """Return the rule's patch, as near to the station as it can stand."""
        member, station = self.member, clamped(station, (self.first_centre, self.last_centre))
        across = member.position_at(station)
        if self.edge is not None:
            inwards = math.copysign(member.across(*self.size) * MM_PER_M / 2, self.edge - across)
            way = other_way(member.direction)
            across = load_case.layout.surface.advance(way, station, self.edge, inwards)
        centre = point_on(member.direction, across, station)
        return searched_patch(load_case, member, *centre, self.size)

    def grid(self, step: float) -> list[float]:
        """Return both ends, the middle, and even steps of at most `step` between them."""
        length = self.last_centre - self.first_centre
        count = 2 * math.ceil(length / 2 / step - 1e-9)
        return [self.first_centre + length * i / max(count, 1) for i in range(count + 1)]

    def bays(self) -> list[Interval]:
        """Return the member's bays that reach into this stretch."""
        return [
            (start, end)
            for start, end in pairwise(self.member.bay_ends)
            if start < self.end - SAME_MM and end > self.start + SAME_MM
        ]


def stretches(load_case: LoadCase) -> Iterator[Stretch]:
    """Yield those of every member that carries a loaded area. They run on across the seams.

    The patch is centred on the member, or else it lies against the area's edge beside it.
    """
    layout, loaded, everywhere = load_case.layout, load_case.loaded_areas, rooms(load_case)
    for member in layout.members:
        direction = member.direction
        carried = [layout.areas[number] for number in member.carries]
        lines: dict[tuple[float | None, Size], list[Area]] = defaultdict(list)
        for area in sorted(filter(loaded.get, carried), key=lambda area: (area.bottom, area.aft)):
            edge = _edge_beside(member, area)
            if not any(_continues(area, other, direction, edge) for other in carried):
                lines[edge, loaded[area].size_m].append(area)
        for (edge, size), areas in lines.items():
            ends = member.start, member.end
            if edge is None:  # a member that slants may leave the areas through their sides
                lows, highs = zip(*(area.across(direction) for area in areas), strict=True)
                ends = member.stations_within((min(lows), max(highs)))
            across = member.positions(ends) if edge is None else (edge, edge)
            runs = (_runs(everywhere, area, size, direction, across) for area in areas)
            for run in joined(each for found in runs for each in found):
                start, end = max(ends[0], run[0]), min(ends[1], run[1])
                middle = member.point_at((start + end) / 2)
                reach = member.along(*size) * MM_PER_M / 2
                reach /= layout.surface.girth_per_station(direction, middle)
                inset = min(reach, (run[1] - run[0]) / 2)
                first, last = (clamped(at, (run[0] + inset, run[1] - inset)) for at in (start, end))
                yield Stretch(member, start, end, first, last, reach, edge, size)


def _edge_beside(member: Member, area: Area) -> float | None:
    low, high = area.across(member.direction)
    least, most = member.positions(area.along(member.direction))
    return low if most < low else high if least > high else None


def _continues(area: Area, other: Area, direction: Direction, edge: float | None) -> bool:
    """Say whether another part of the same hull area adjoins all of an edge, which is then none."""
    is_alike = other.region == area.region and other.along(direction) == area.along(direction)
    return is_alike and other is not area and edge in other.across(direction)


def _runs(
    everywhere: Sequence[Room], area: Area, size: Size, direction: Direction, across: Interval
) -> list[Interval]:
    """Return the stations of the rooms in which a line through an area goes on."""
    line = strip(direction, area.along(direction), across)
    return [
        room.bounds.along(direction)
        for room in everywhere
        if room.size == size and room.bounds.meets(area) and room.bounds.meets(line)
    ]
