"""The two directions of the shell when it is laid out flat."""

from typing import Literal

Direction = Literal["vertical", "horizontal"]
Point = tuple[float, float]  # the stations x and z

SAME_MM = 0.01  # points this close are one point, even after their coordinates were rounded


def other_way(direction: Direction) -> Direction:
    return "horizontal" if direction == "vertical" else "vertical"


def point_on(direction: Direction, position: float, station: float) -> Point:
    """Return x and z of a station on the line of this direction that stands at `position`."""
    return (position, station) if direction == "vertical" else (station, position)
