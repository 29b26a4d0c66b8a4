"""A part of the shell between two stations and two heights."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Self, TypeVar

from fepipe.layout.directions import SAME_MM, Direction
from fepipe.units import ROUNDING_MM

Interval = tuple[float, float]
Item = TypeVar("Item")


@dataclass(frozen=True)
class Rectangle:
    aft: float
    fore: float
    bottom: float
    top: float

    @property
    def edges(self) -> tuple[float, float, float, float]:
        return self.aft, self.fore, self.bottom, self.top

    @property
    def area(self) -> float:
        return (self.fore - self.aft) * (self.top - self.bottom)

    def along(self, direction: Direction) -> Interval:
        """Return its stations on a member of this direction."""
        return (self.bottom, self.top) if direction == "vertical" else (self.aft, self.fore)

    def across(self, direction: Direction) -> Interval:
        """Return the positions that a member of this direction can have in it."""
        return (self.aft, self.fore) if direction == "vertical" else (self.bottom, self.top)

    def meets(self, other: "Rectangle") -> bool:
        """Say whether two rectangles share some area. A line meets those on both sides of it."""
        return overlap((self.aft, self.fore), (other.aft, other.fore)) and overlap(
            (self.bottom, self.top), (other.bottom, other.top)
        )

    def gap(self, other: "Rectangle") -> float:
        return math.hypot(
            max(self.aft - other.fore, other.aft - self.fore, 0),
            max(self.bottom - other.top, other.bottom - self.top, 0),
        )

    def within(self, other: "Rectangle") -> Self:
        """Return the part of it that lies in another rectangle, which it meets."""
        aft, fore = max(self.aft, other.aft), min(self.fore, other.fore)
        bottom, top = max(self.bottom, other.bottom), min(self.top, other.top)
        return replace(self, aft=aft, fore=fore, bottom=bottom, top=top)

    def without(self, other: "Rectangle") -> Iterator[Self]:
        """Yield what is left aft and forward of another rectangle, and then below and above it."""
        if not self.meets(other):
            yield self
            return
        cut = self.within(other)
        parts = (
            replace(self, fore=cut.aft),
            replace(self, aft=cut.fore),
            replace(cut, bottom=self.bottom, top=cut.bottom),
            replace(cut, bottom=cut.top, top=self.top),
        )
        yield from (part for part in parts if part.aft < part.fore and part.bottom < part.top)


def overlap(first: Interval, second: Interval) -> bool:
    """Say whether two intervals overlap by more than rounding. A point need only touch."""
    is_point = min(first[1] - first[0], second[1] - second[0]) <= 2 * SAME_MM
    margin = -SAME_MM if is_point else SAME_MM
    return first[0] + margin < second[1] and second[0] < first[1] - margin


def strip(direction: Direction, along: Interval, across: Interval) -> Rectangle:
    return Rectangle(*across, *along) if direction == "vertical" else Rectangle(*along, *across)


def clamped(value: float, limits: Interval) -> float:
    return min(max(value, limits[0]), limits[1])


def point(x: float, z: float) -> Rectangle:
    return Rectangle(x, x, z, z)


def nearest(items: Iterable[Item], distance: Callable[[Item], float]) -> list[Item]:
    """Return all the items that tie for the least distance."""
    measured = [(distance(item), item) for item in items]
    least = min((each for each, _ in measured), default=0.0)
    return [item for each, item in measured if each <= least + ROUNDING_MM]
