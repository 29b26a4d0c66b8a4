"""A member that stands on the loaded shell."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from fepipe.layout.directions import SAME_MM, Direction, Point, point_on
from fepipe.layout.rectangle import Interval, Rectangle, clamped, strip

PLATED_KINDS = ("deck", "bulkhead")  # the plated structures of the rules
PRIMARY_KINDS = ("web_frame", "stringer", *PLATED_KINDS)  # these carry the frames, and give curves


@dataclass(frozen=True, kw_only=True)
class Member:
    """A primary member or a frame, as a line on the shell that is laid out flat.

    The line may run in any direction, and may bend. Its station is whichever of x and z changes
    more along it, and its position is the other one.
    """

    id: str  # no other member of the layout has it
    name: str  # for people
    kind: str
    line: tuple[Point, ...]  # its foot, by rising station
    web_thickness: float
    supports: tuple[float, ...] = ()  # stations of its ends and of all that supports it fully
    bay_ends: tuple[float, ...] = ()  # stations of its ends and of every crossing primary member
    features: tuple[float, ...] = ()  # stations of holes, toes and other changes that weaken it
    is_gauged: bool = False  # it has its measured thickness, and not the drawing's
    carries: tuple[int, ...] = ()  # the numbers of the layout's areas whose load reaches it

    @property
    def is_primary(self) -> bool:
        return self.kind in PRIMARY_KINDS

    @cached_property
    def direction(self) -> Direction:
        (aft, low), (fore, high) = self.line[0], self.line[-1]
        return "vertical" if abs(high - low) > abs(fore - aft) else "horizontal"

    @property
    def start(self) -> float:
        return self.along(*self.line[0])

    @property
    def end(self) -> float:
        return self.along(*self.line[-1])

    @property
    def middle(self) -> Point:
        return self.point_at((self.start + self.end) / 2)

    def along(self, x: float, z: float) -> float:
        """Return the station of a point of the shell."""
        return z if self.direction == "vertical" else x

    def across(self, x: float, z: float) -> float:
        """Return the coordinate of a point of the shell that compares with the position."""
        return x if self.direction == "vertical" else z

    def position_at(self, station: float) -> float:
        """Return the position of the foot. Beyond an end it is that of the end."""
        station = clamped(station, (self.start, self.end))
        (start, first), (end, last) = next(p for p in self._pieces if station <= p[1][0])
        return first + (last - first) * (station - start) / (end - start)

    def point_at(self, station: float) -> Point:
        return point_on(self.direction, self.position_at(station), station)

    def covers(self, station: float) -> bool:
        return self.start - SAME_MM <= station <= self.end + SAME_MM

    def distance(self, x: float, z: float) -> float:
        """Return how far a point lies from the foot at its own station, or from the nearer end."""
        return math.dist((x, z), self.point_at(clamped(self.along(x, z), (self.start, self.end))))

    def positions(self, stations: Interval) -> Interval:
        """Return the least and the greatest position between two stations."""
        bends = (self.along(*point) for point in self.line)
        inside = (at for at in bends if stations[0] < at < stations[1])
        found = [self.position_at(at) for at in (*stations, *inside)]
        return min(found), max(found)

    def stations_within(self, positions: Interval) -> Interval:
        """Return the first and the last station at which the foot lies between two positions."""
        low, high = positions
        found = [self.along(*point) for point in self.line if low <= self.across(*point) <= high]
        for (start, first), (end, last) in self._pieces:
            crossed = (edge for edge in positions if min(first, last) < edge < max(first, last))
            found += [start + (end - start) * (edge - first) / (last - first) for edge in crossed]
        return min(found), max(found)

    def meets(self, part: Rectangle) -> bool:
        positions = self.positions(part.along(self.direction))
        return part.meets(strip(self.direction, (self.start, self.end), positions))

    @cached_property
    def _pieces(self) -> list[tuple[Point, Point]]:
        """The straight pieces of the line, with the station and the position of each end."""
        return list(pairwise((self.along(*point), self.across(*point)) for point in self.line))
