"""Cut one plate into rectangles, by straight cuts from edge to edge of what is left.

Lines where other steel is welded must be cut. Guides, which keep the mesh regular and let it be
graded, are cut only where they leave no sliver and keep clear of holes.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from fepipe.errors import InputError
from fepipe.model.model import Y
from fepipe.side_model.geometry.plates import Box, Hole, Plate
from fepipe.side_model.partition.contacts import Contacts, Line

# A guide is not cut this close to a parallel line or a vertex: in station, and in level.
NEAR_MM = 60.0
NEAR_LEVEL_MM = 90.0
_GUIDE_TO_HOLE_RADII = 0.5
_LINE_TO_HOLE_MM = 10.0
_THINNEST_MM = 20.0
_ASIDE_MM = 1.25 * NEAR_MM

_Mark = tuple[float, float]


@dataclass(frozen=True)
class Guides:
    locations: tuple[Sequence[float], Sequence[float]]  # on u and on v
    marks: tuple[_Mark, ...] = ()  # where the plating's own guides meet this plate


@dataclass(frozen=True)
class Cell:
    box: Box
    holes: tuple[Hole, ...] = ()


def cut_into_cells(plate: Plate, contacts: Contacts, guides: Guides) -> list[Cell]:
    """Cut a plate into rectangles, and return them by rising u and then by rising v."""
    lines = [line for line in contacts.lines if not any(_inside(line, v) for v in plate.voids)]
    marks = contacts.marks.union(guides.marks)
    for u, v in plate.voids:
        lines += [Line(0, edge, *v) for edge in u] + [Line(1, edge, *u) for edge in v]
        marks.update(product(u, v))
    whole = _Region(plate, guides, plate.box, lines, list(marks))
    return sorted(whole.cells(), key=lambda cell: cell.box)


class _Region:
    """A rectangle of a plate, with what lies in it."""

    def __init__(
        self, plate: Plate, guides: Guides, box: Box, lines: Sequence[Line], marks: Sequence[_Mark]
    ) -> None:
        self.plate, self.guides, self.box = plate, guides, box
        self.lines = [line for line in lines if _crosses(line, box)]
        (u0, u1), (v0, v1) = box
        self.marks = [(u, v) for u, v in marks if u0 <= u <= u1 and v0 <= v <= v1]
        self.holes = [
            h for h in plate.holes if u0 < sum(h.box[0]) / 2 < u1 and v0 < sum(h.box[1]) / 2 < v1
        ]

    def cells(self) -> Iterator[Cell]:
        if any(_contains(void, self.box) for void in self.plate.voids):
            return
        axis, locations = self._next_cuts()
        if not locations:
            if any(self._hits(hole, a, edge, _LINE_TO_HOLE_MM) for hole, a, edge in self._edges()):
                raise self._crowded()
            yield Cell(self.box, tuple(self.holes))
            return
        low, high = self.box[axis]
        marks = set(self.marks)
        for piece in pairwise([low, *sorted(locations), high]):
            box = (piece, self.box[1]) if axis == 0 else (self.box[0], piece)
            for cell in _Region(self.plate, self.guides, box, self.lines, list(marks)).cells():
                # The next piece's cuts must not just miss this one's.
                marks.update(product(*cell.box))
                yield cell

    def _edges(self) -> Iterator[tuple[Hole, int, float]]:
        return ((hole, a, edge) for hole in self.holes for a in (0, 1) for edge in self.box[a])

    def _next_cuts(self) -> tuple[int, list[float]]:
        covered = self._covered()
        for axis in (0, 1):
            if whole := [at for (a, at), share in covered.items() if a == axis and share > 0.9999]:
                return axis, whole
        for axis in (1, 0):
            if guided := self._guided(axis):
                return axis, guided
        if not self.lines:
            return 0, []
        # Extend a line that stops short. Failing that, cut across one's end.
        options = dict.fromkeys(
            (1 - line.axis, end) for line in self.lines for end in (line.low, line.high)
        )
        legal = [
            (self._leaves_sliver(axis, at), -covered.get((axis, at), 0.0), axis, at)
            for axis, at in options | covered
            if self.box[axis][0] < at < self.box[axis][1]
            and not any(self._hits(hole, axis, at, _LINE_TO_HOLE_MM) for hole in self.holes)
        ]
        if not legal:
            raise self._crowded()
        _, _, axis, at = min(legal)
        if self._leaves_sliver(axis, at, _THINNEST_MM) and (aside := self._aside()):
            axis, at = aside
        return axis, [at]

    def _aside(self) -> tuple[int, float] | None:
        """Return a cut between a line and a hole, after which the line's end can be cut across."""
        for line, sign in product(self.lines if self.holes else (), (-1, 1)):
            axis, at = line.axis, round(line.location + sign * _ASIDE_MM, 3)
            hits = (self._hits(hole, axis, at, _THINNEST_MM) for hole in self.holes)
            inside = self.box[axis][0] < at < self.box[axis][1]
            if inside and not any(hits) and not self._leaves_sliver(axis, at, _THINNEST_MM):
                return axis, at
        return None

    def _covered(self) -> dict[tuple[int, float], float]:
        """Return, for each location that has lines, the share of the way across that they run."""
        runs: dict[tuple[int, float], list[Line]] = defaultdict(list)
        for line in sorted(self.lines):
            runs[line.axis, line.location].append(line)
        shares = {}
        for (axis, location), lines in runs.items():
            start, end = self.box[1 - axis]
            reached, total = start, 0.0
            for line in lines:
                total += max(min(line.high, end) - max(line.low, reached), 0.0)
                reached = max(reached, line.high)
            shares[axis, location] = total / (end - start)
        return shares

    def _guided(self, axis: int) -> list[float]:
        (low, high), near, guides = self.box[axis], self._near(axis), self.guides.locations[axis]
        locations: list[float] = []
        for guide in guides[bisect_right(guides, low) : bisect_left(guides, high)]:
            # A guide that just misses a vertex may move onto it.
            beside = {mark[axis] for mark in self.marks if 0 < abs(mark[axis] - guide) < near}
            beside = set() if self.plate.axes[axis] == Y else beside
            for at in (guide, *sorted(beside, key=lambda at: (abs(at - guide), at))):
                hits = (self._hits(h, axis, at, self._guide_margin(h)) for h in self.holes)
                inside = (locations or [low])[-1] + near <= at <= high - near
                if inside and not any(hits) and not self._leaves_sliver(axis, at):
                    locations.append(at)
                    break
        return locations

    def _near(self, axis: int) -> float:
        return NEAR_LEVEL_MM if self.plate.axes[axis] == Y else NEAR_MM

    def _leaves_sliver(self, axis: int, at: float, near: float | None = None) -> bool:
        near = near or self._near(axis)
        others = [*self.box[axis], *(line.location for line in self.lines if line.axis == axis)]
        if any(0 < abs(other - at) < near for other in others):
            return True
        for edge in self.box[1 - axis]:
            gaps = (abs(mark[axis] - at) for mark in self.marks if mark[1 - axis] == edge)
            if 0 < min(gaps, default=near) < near:
                return True
        return False

    @staticmethod
    def _guide_margin(hole: Hole) -> float:
        return max(_GUIDE_TO_HOLE_RADII * hole.radius, NEAR_MM)

    @staticmethod
    def _hits(hole: Hole, axis: int, at: float, margin: float) -> bool:
        low, high = hole.box[axis]
        return low - margin < at < high + margin

    def _crowded(self) -> InputError:
        return InputError(
            f"the {self.holes[0].name} is hemmed in: the rectangle round it must stay "
            f"{_LINE_TO_HOLE_MM:g} mm clear of frames, slots, brackets, stiffeners and the web's "
            "edges; move it, or make it smaller"
        )


def _crosses(line: Line, box: Box) -> bool:
    (low, high), (start, end) = box[line.axis], box[1 - line.axis]
    return low < line.location < high and line.low < end and line.high > start


def _inside(line: Line, box: Box) -> bool:
    start, end = box[1 - line.axis]
    return _crosses(line, box) and start <= line.low and line.high <= end


def _contains(outer: Box, inner: Box) -> bool:
    return all(a[0] <= b[0] and b[1] <= a[1] for a, b in zip(outer, inner, strict=True))
