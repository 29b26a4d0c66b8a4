"""Where the rule's patch may lie: anywhere in the union of the strengthened areas."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import get_args

from fepipe.assess.load_case import LoadCase
from fepipe.layout.directions import SAME_MM, Direction
from fepipe.layout.footprint import outline
from fepipe.layout.layout import Area
from fepipe.layout.patch import Size
from fepipe.layout.rectangle import Interval, Rectangle, clamped, strip
from fepipe.layout.surface import Surface
from fepipe.units import MM_PER_M

_NARROWEST_MM = 50.0  # a narrower area is a rounding of the boundary


@dataclass(frozen=True)
class Room:
    """A rectangle of strengthened shell, in which a patch of this size may lie anywhere."""

    bounds: Rectangle
    size: Size

    def centres(self, surface: Surface, direction: Direction, position: float) -> Interval:
        """Return the first and last station of the patch's centre, on a line of this direction.

        A patch that is larger than the room stands in its middle.
        """
        start, end = self.bounds.along(direction)
        half = self.size[direction == "vertical"] * MM_PER_M / 2
        first = surface.advance(direction, position, start, half)
        last = surface.advance(direction, position, end, -half)
        return (first, last) if first <= last else ((first + last) / 2,) * 2

    def nearest(self, surface: Surface, x: float, z: float) -> tuple[float, float]:
        """Return the centre nearest to a point."""
        x = clamped(x, self.centres(surface, "horizontal", z))
        z = clamped(z, self.centres(surface, "vertical", x))
        return clamped(x, self.centres(surface, "horizontal", z)), z


def rooms(load_case: LoadCase) -> list[Room]:
    """Return where each size of patch goes: wherever some of it lies on an area of that size."""
    loaded, found = load_case.loaded_areas, list[Room]()
    for whole in _largest_rectangles(loaded):
        reached: dict[Size, list[Rectangle]] = {}
        for area in (area for area in loaded if area.meets(whole)):
            size = width_m, height_m = loaded[area].width_m, loaded[area].height_m
            low, high = (
                outline(load_case.layout.surface, corner, (2 * width_m, 2 * height_m))
                for corner in ((area.aft, area.bottom), (area.fore, area.top))
            )
            around = Rectangle(low.aft, high.fore, low.bottom, high.top)
            reached.setdefault(size, []).append(around := around.within(whole))
            found += _over_a_boundary(load_case, area, around)
        for size, parts in reached.items():
            found += [Room(bounds, size) for bounds in _largest_rectangles(parts)]
    return list(dict.fromkeys(found))


def _over_a_boundary(load_case: LoadCase, area: Area, around: Rectangle) -> Iterator[Room]:
    """Yield a room for the part of a patch that lies in the model, where the area is too short.

    An area at the model's boundary goes on beyond it, so the patch can lie in that area alone. A
    patch that is kept inside the model would take the lower pressure of the next area too.
    """
    layout, loaded = load_case.layout, load_case.loaded_areas
    load, whole = loaded[area], Rectangle(0.0, layout.length, 0.0, layout.height)
    for direction in get_args(Direction):
        (start, end), (first, last) = area.along(direction), whole.along(direction)
        girth = layout.surface.arc_length(direction, sum(area.across(direction)) / 2, start, end)
        size, axis = list(load.size_m), direction == "vertical"
        line = strip(direction, around.along(direction), area.across(direction))
        is_diluted = any(
            other.meets(line) and its.required_mpa < load.required_mpa
            for other, its in loaded.items()
        )
        is_at_boundary = min(start - first, last - end) < SAME_MM
        if is_at_boundary and is_diluted and _NARROWEST_MM <= girth < size[axis] * MM_PER_M:
            size[axis] = girth / MM_PER_M
            yield Room(strip(direction, (start, end), around.across(direction)), (size[0], size[1]))


def joined(intervals: Iterable[Interval]) -> list[Interval]:
    """Return the same stations, with intervals that touch or overlap made one."""
    found: list[Interval] = []
    for start, end in sorted(intervals):
        if found and start <= found[-1][1] + SAME_MM:
            found[-1] = found[-1][0], max(found[-1][1], end)
        else:
            found.append((start, end))
    return found


def _largest_rectangles(parts: Iterable[Rectangle]) -> list[Rectangle]:
    """Return the rectangles within the union of the parts that no other such one contains."""
    found = list(_tallest_rectangles(list(parts)))
    return [
        each
        for each in found
        if not any(other != each and each.within(other) == each for other in found)
    ]


def _tallest_rectangles(parts: list[Rectangle]) -> Iterator[Rectangle]:
    """Yield the bands that the parts cover all the way between each two of their stations."""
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
