"""A closer look, in both directions, round each place that is weaker than those beside it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from fepipe.assess.coverage.places import LONGEST_STEP, SHORTEST_STEP
from fepipe.assess.load_case import LoadCase
from fepipe.assess.placement.patches import searched_patch
from fepipe.assess.placement.rooms import Room
from fepipe.layout.directions import Direction, other_way, point_on
from fepipe.layout.member import Member
from fepipe.layout.patch import Patch
from fepipe.layout.rectangle import clamped
from fepipe.units import MM_PER_M

_ROUND_A_MINIMUM = 1 / 8  # the step, as a share of the patch's length in its direction
_FRAME_USAGE = 0.7  # of the limit on its set, from which a frame's worst place is looked for
_ROUNDING = 1 + 1e-4
_DIRECTIONS: tuple[Direction, ...] = ("horizontal", "vertical")


@dataclass(frozen=True, eq=False)
class Sample:
    """A place that is solved. Pressures are shares of its required one."""

    patch: Patch
    strength: float  # what is allowable
    lower_bound: float
    frame_usage: float
    is_weak: bool

    @cached_property
    def _in_patches(self) -> tuple[float, float]:
        return self.patch.x_m / self.patch.width_m, self.patch.z_m / self.patch.height_m

    def station(self, direction: Direction) -> float:
        return self.patch.centre_mm[direction == "vertical"]

    def away(self, other: "Sample", direction: Direction) -> float:
        """Return how far on the other sample lies, in lengths of the patch."""
        axis = direction == "vertical"
        return other._in_patches[axis] - self._in_patches[axis]


Measure = Callable[[Sample], float]  # the lower, the worse


class CloserLook:
    """Chooses further places from the solved ones of one member and one size of patch."""

    def __init__(
        self, load_case: LoadCase, rooms: Sequence[Room], member: Member, samples: Sequence[Sample]
    ) -> None:
        self._load_case, self._member, self._samples = load_case, member, samples
        self._rooms = [room for room in rooms if room.size == samples[0].patch.size_m]
        self.further: list[Patch] = []  # to try next
        self.doubtful: list[Patch] = []  # gaps that stay in doubt at the shortest step
        for sample in samples:
            # P_ult can drop between two places while their smooth lower bounds show the trend.
            if sample.is_weak:
                self._look(sample, lambda each: each.strength, lambda each: each.lower_bound)
            if sample.frame_usage > _FRAME_USAGE:
                self._look(sample, lambda each: -each.frame_usage)

    def _look(self, sample: Sample, *measures: Measure) -> None:
        """Halve the gaps beside a minimum, and step out from it where it has no neighbour."""
        for direction in _DIRECTIONS:
            line = self._line(sample, direction)
            here = line.index(sample)
            beside = [other for other in (here - 1, here + 1) if 0 <= other < len(line)]
            if any(all(of(sample) <= of(line[other]) for other in beside) for of in measures):
                for other in beside:
                    self._halve(line, here, other, direction)
            if self._is_worst_nearby(sample, measures[0]):
                for sign in (sign for sign in (-1, 1) if here + sign not in beside):
                    self.further += self._step_out(sample, direction, sign)

    def _line(self, sample: Sample, direction: Direction) -> list[Sample]:
        """Return the places in line with this one, as far as they follow with no wide gap."""
        sideways = other_way(direction)
        in_line = (
            other
            for other in self._samples
            if abs(sample.away(other, sideways)) < SHORTEST_STEP
            and (other is sample or abs(sample.away(other, direction)) > SHORTEST_STEP / 4)
        )
        runs: list[list[Sample]] = []
        for other in sorted(in_line, key=lambda each: each.station(direction)):
            gap = runs[-1][-1].away(other, direction) if runs else 1.0
            if gap > LONGEST_STEP * _ROUNDING:
                runs.append([other])
            elif gap > SHORTEST_STEP / 4:
                runs[-1].append(other)
        return next(run for run in runs if sample in run)

    def _is_worst_nearby(self, sample: Sample, measure: Measure) -> bool:
        """Say whether no place nearby is worse. The first of equal ones counts, on a plateau."""
        near = (
            other
            for other in self._samples
            if all(abs(sample.away(other, way)) <= LONGEST_STEP / 2 for way in _DIRECTIONS)
        )
        return min(near, key=lambda each: round(measure(each), 3)) is sample

    def _halve(self, line: Sequence[Sample], here: int, other: int, direction: Direction) -> None:
        one, two = line[here], line[other]
        step = abs(one.away(two, direction)) / _ROUNDING
        in_doubt = one.is_weak and _least_between(line, min(here, other), direction) < 1
        in_doubt = in_doubt and one.strength >= 1
        middle = ((one.station(way) + two.station(way)) / 2 for way in _DIRECTIONS)
        if step > (SHORTEST_STEP if in_doubt else _ROUND_A_MINIMUM):
            self.further.append(self._patch(one, *middle))
        elif in_doubt:
            self.doubtful.append(self._patch(one, *middle))

    def _step_out(self, sample: Sample, direction: Direction, sign: int) -> Iterator[Patch]:
        """Yield the patch one step on, or as far on as the strengthened shell allows."""
        surface, sideways = self._load_case.layout.surface, other_way(direction)
        station, position = sample.station(direction), sample.station(sideways)
        size = sample.patch.size_m[direction == "vertical"] * MM_PER_M
        wanted = station + sign * _ROUND_A_MINIMUM * size

        def misses(room: Room) -> tuple[float, float]:
            across = clamped(position, room.centres(surface, sideways, station))
            along = clamped(wanted, room.centres(surface, direction, position))
            return round(abs(across - position)), abs(along - wanted)

        step = _ROUND_A_MINIMUM * size
        reached = [room for room in self._rooms if misses(room)[1] <= step * _ROUNDING]
        if room := min(reached, key=misses, default=None):
            to = clamped(wanted, room.centres(surface, direction, position))
            if sign * (to - station) > SHORTEST_STEP / 2 * size:
                yield self._patch(sample, *point_on(direction, position, to))

    def _patch(self, like: Sample, x: float, z: float) -> Patch:
        return searched_patch(self._load_case, self._member, x, z, like.patch.size_m)


def _least_between(line: Sequence[Sample], first: int, direction: Direction) -> float:
    """Return how low the strength may fall before the next place of the line.

    That is by as much as the two differ, or into a notch as steep as the steps beside it.
    """
    around = pairwise(line[max(first - 1, 0) : first + 3])
    slope = max(abs(b.strength - a.strength) / a.away(b, direction) for a, b in around)
    low, high = sorted(each.strength for each in line[first : first + 2])
    notch = (low + high - slope * line[first].away(line[first + 1], direction)) / 2
    return min(2 * low - high, notch)
