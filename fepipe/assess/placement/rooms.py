"""Where the rule's patch may lie: anywhere in the union of the strengthened areas."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise

from fepipe.assess.placement.inside import outline
from fepipe.layout.directions import SAME_MM, Direction
from fepipe.layout.rectangle import Interval, Rectangle
from fepipe.rules.load_cases import LoadCase
from fepipe.side import Side
from fepipe.units import MM_PER_M

Size = tuple[float, float]  # a patch's width and height, in m


@dataclass(frozen=True)
class Room:
    """A rectangle of strengthened shell, in which a patch of this size may lie anywhere."""

    bounds: Rectangle
    size: Size

    def centres(self, side: Side, direction: Direction, position: float) -> Interval:
        """The first and last station of the patch's centre, on a line of this direction.

        A patch that is larger than the room stands in its middle.
        """
        start, end = self.bounds.along(direction)
        half = self.size[direction == "vertical"] * MM_PER_M / 2
        first = side.surface.advance(direction, position, start, half)
        last = side.surface.advance(direction, position, end, -half)
        return (first, last) if first <= last else ((first + last) / 2,) * 2

    def nearest(self, side: Side, x: float, z: float) -> tuple[float, float]:
        """The centre nearest to a point."""
        x = clamped(x, self.centres(side, "horizontal", z))
        z = clamped(z, self.centres(side, "vertical", x))
        return clamped(x, self.centres(side, "horizontal", z)), z


def rooms(load_case: LoadCase) -> list[Room]:
    """Each size of patch goes wherever some of it lies on an area that has that size."""
    loaded, found = load_case.loaded_zones, []
    for whole in _largest_rectangles(loaded):
        reached: dict[Size, list[Rectangle]] = {}
        for zone in (zone for zone in loaded if zone.meets(whole)):
            size = width_m, height_m = loaded[zone].width_m, loaded[zone].height_m
            low, high = (
                outline(load_case.side, *corner, 2 * width_m, 2 * height_m)
                for corner in ((zone.aft, zone.bottom), (zone.fore, zone.top))
            )
            around = Rectangle(low.aft, high.fore, low.bottom, high.top)
            reached.setdefault(size, []).append(around.within(whole))
        for size, parts in reached.items():
            found += [Room(bounds, size) for bounds in _largest_rectangles(parts)]
    return list(dict.fromkeys(found))


def clamped(value: float, limits: Interval) -> float:
    return min(max(value, limits[0]), limits[1])


def joined(intervals: Iterable[Interval]) -> list[Interval]:
    """The same stations, with intervals that touch or overlap made one."""
    found: list[Interval] = []
    for start, end in sorted(intervals):
        if found and start <= found[-1][1] + SAME_MM:
            found[-1] = found[-1][0], max(found[-1][1], end)
        else:
            found.append((start, end))
    return found


def _largest_rectangles(parts: Iterable[Rectangle]) -> list[Rectangle]:
    """Those within the union of the parts that no other such rectangle contains."""
    found = list(_tallest_rectangles(list(parts)))
    return [
        each
        for each in found
        if not any(other != each and each.within(other) == each for other in found)
    ]


def _tallest_rectangles(parts: list[Rectangle]) -> Iterator[Rectangle]:
    """For each two of the parts' stations, the bands that are covered all the way between them."""
    xs = sorted({x for part in parts for x in (part.aft, part.fore)})
    zs = sorted({z for part in parts for z in (part.bottom, part.top)})
    for first, last in combinations(range(len(xs)), 2):
        columns = list(pairwise(xs[first : last + 1]))
        covered = (
            row
            for row in pairwise(zs)
            if all(any(p.meets(Rectangle(*column, *row)) for p in parts) for column in columns)
        )
        yield from (Rectangle(xs[first], xs[last], *band) for band in joined(covered))
