"""What every step of building a side needs: coordinates, steels and a list of faults."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from fepipe.case import Case
from fepipe.errors import InputError
from fepipe.inputs.coordinates import FrameNumber
from fepipe.inputs.grades import grade_strength, parse_grade
from fepipe.inputs.problems import Key, Problem, summary
from fepipe.inputs.spelling import show, skeleton
from fepipe.layout.axes import Axes, FrameRun, to_mm
from fepipe.layout.directions import SAME_MM, Direction
from fepipe.layout.rectangle import Rectangle
from fepipe.side.inner_line import InnerLine
from fepipe.side.members import Member, Steel
from fepipe.side.structure import TYPED_MM
from fepipe.units import MM_PER_M

Coordinate = float | FrameNumber

_SIGNS = {
    "vertical": {"aft": -1, "forward": 1},
    "horizontal": {"down": -1, "up": 1},
}
# Flanges, slots, brackets and stiffeners point forward or down, unless the case says otherwise.
USUAL_SIGN = {"vertical": 1, "horizontal": -1}


class Refused(Exception):
    """A fault that stops the work on one table. The other tables are still resolved."""

    def __init__(self, key: Key, message: str) -> None:
        self.problem = Problem(key, message)


@dataclass
class SideContext:
    """The state of building a side. In a `with` block it records a `Refused` and goes on."""

    case: Case
    # By key, of the plates that carry on. The side as drawn has been checked once these are known.
    widths: Mapping[str, float] = field(default_factory=dict)
    axes: Axes = field(default_factory=Axes)
    inner_line: InnerLine | None = None
    problems: list[Problem] = field(default_factory=list)
    _repeats: dict[tuple[Key, str], int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.length = to_mm(self.case.grillage.length_m)
        self.height = to_mm(self.case.grillage.height_m)
        with self:
            self.axes = _axes(self.case)
        self.stop_if_faulty()

    def __enter__(self) -> None:
        pass

    def __exit__(self, _: object, error: BaseException | None, __: object) -> bool:
        if isinstance(error, Refused):
            self.report(*error.problem)
        return isinstance(error, Refused)

    def report(self, key: Key, message: str, fault: str = "") -> None:
        """Record a problem. A `fault` that one table repeats is recorded once, with a count."""
        group = key, fault or message
        if group not in self._repeats:
            self.problems.append(Problem(key, message))
        self._repeats[group] = self._repeats.get(group, 0) + 1

    def stop(self, key: Key, message: str) -> None:
        """Record that a limit is exceeded, and raise InputError without reading on."""
        self.report(key, message)
        self.stop_if_faulty()

    def stop_if_faulty(self) -> None:
        problems = [
            Problem(key, f"{message} The same goes for {count - 1} more.")
            if count > 1 and fault != message
            else Problem(key, message)
            for (key, message), ((_, fault), count) in zip(
                self.problems, self._repeats.items(), strict=True
            )
        ]
        if problems:
            raise InputError(summary(problems, "the side") if problems[1:] else str(problems[0]))

    def position(self, direction: Direction, coordinate: Coordinate, key: Key) -> float:
        """Convert a coordinate to the model's x (vertical member) or z (horizontal member)."""
        if not isinstance(coordinate, FrameNumber):
            origin = self.axes.origin_x if direction == "vertical" else self.axes.origin_z
            return round(to_mm(coordinate) - origin, 3)
        if direction == "horizontal":
            raise Refused(key, f'"{coordinate}" is a frame number, but a height belongs here.')
        if not self.axes.frame_runs:
            raise Refused(
                key,
                "a frame number needs aft_frame and frame_spacing_m in [grillage.coordinates]. "
                "Add them, or write metres.",
            )
        return round(self.axes.x_of_frame(coordinate.frame) + to_mm(coordinate.offset_m), 3)

    def inside(self, direction: Direction, coordinate: Coordinate, key: Key) -> float:
        """Convert a coordinate as `position` does, but refuse one outside the panel."""
        position, far = self.position(direction, coordinate, key), self.extent(direction)
        if not -SAME_MM <= position <= far + SAME_MM:
            low, high = (self.axes.position_label(direction, edge) for edge in (0, far))
            given = (
                f'"{coordinate}"' if isinstance(coordinate, FrameNumber) else f"{coordinate:g} m"
            )
            raise Refused(key, f"{given} is outside the panel, which runs from {low} to {high}.")
        return min(max(position, 0.0), far)

    def reach(
        self, direction: Direction, ends: Sequence[Coordinate], key: Key
    ) -> tuple[float, float]:
        low, high = (self.inside(direction, end, key) for end in ends)
        if low >= high:
            raise Refused(key, "the first value is not below the second. Write [from, to].")
        return low, high

    def rectangle(
        self, reach: Sequence[Coordinate] | None, band: Sequence[Coordinate], key: Key
    ) -> Rectangle:
        """Return the rectangle of a band, whose key is `key`. No reach means the whole length."""
        x = self.reach("vertical", reach, (*key[:-1], "x_m")) if reach else (0.0, self.length)
        return Rectangle(*x, *self.reach("horizontal", band, key))

    def extent(self, direction: Direction) -> float:
        """Return the largest position that a member of this direction can have."""
        return self.length if direction == "vertical" else self.height

    def choose(
        self,
        members: Sequence[Member],
        what: str,
        at: tuple[Key, Sequence[Coordinate] | None],
        between: tuple[Key, Sequence[Coordinate] | None],
    ) -> list[Member]:
        """Return the parallel members at the coordinates or in the range, or else all."""
        (at_key, coordinates), (between_key, ends) = at, between
        if not members:
            raise Refused(at_key[:-1], f"the side has no {what}. Remove the table, or add one.")
        direction = members[0].direction
        if coordinates and ends:
            raise Refused(at_key, f"comes with {between_key[-1]}. Keep one of the two.")
        if ends:
            low, high = self.reach(direction, ends, between_key)
            chosen = [m for m in members if low - TYPED_MM <= m.position <= high + TYPED_MM]
            if not chosen:
                raise Refused(between_key, f"no {what} stands in this range. Check it.")
            return chosen
        chosen = []
        for coordinate in coordinates or ():
            position = self.inside(direction, coordinate, at_key)
            there = [m for m in members if abs(m.position - position) <= TYPED_MM]
            if not there:
                nearest = min(members, key=lambda m: abs(m.position - position))
                raise Refused(
                    at_key,
                    f"no {what} stands at {self.axes.position_label(direction, position)}. "
                    f"The nearest is the {nearest.name}.",
                )
            chosen += there
        return list(dict.fromkeys(chosen)) or list(members)

    def signs(self, direction: Direction, way: str | None, key: Key) -> tuple[int, ...]:
        """Convert a word such as "aft" to the signs of a step in a member's position."""
        known = _SIGNS[direction]
        if way is None:
            return (USUAL_SIGN[direction],)
        if way == "both":
            return -1, 1
        if way not in known:
            choices = " or ".join(show(each) for each in known)
            raise Refused(key, f"{show(way)} is not a way that it can point. Write {choices}.")
        return (known[way],)

    def steel(self, name: str | None) -> Steel:
        if name is None:
            return Steel("default", self.case.material.yield_mpa, self.case.material.grade)
        for given in self.case.steel:
            if skeleton(given.name) == skeleton(name):
                return Steel(given.name, given.yield_mpa, given.grade)
        grade = parse_grade(name)
        return Steel(grade, grade_strength(name), grade)


def _axes(case: Case) -> Axes:
    given, key = case.grillage.coordinates, ("grillage", "coordinates")
    spacings = [(each.from_frame, each.frame_spacing_m) for each in given.numbering]
    for index, ((last, _), (frame, _)) in enumerate(pairwise(spacings), start=1):
        if frame <= last:
            raise Refused(
                (*key, "numbering", index, "from_frame"),
                f"is not forward of frame {last:g}. List the changes from aft.",
            )
    origin, aft = (to_mm(given.aft_x_m), to_mm(given.bottom_z_m)), given.aft_frame
    if aft is None and not (given.frame_spacing_m or spacings):
        return Axes(*origin)
    behind = [each for each in spacings if aft is not None and each[0] <= aft]
    spacing_m = behind[-1][1] if behind else given.frame_spacing_m
    if aft is None or spacing_m is None:
        raise Refused(key, "frame numbers need both aft_frame and frame_spacing_m. Add them.")
    if given.frame_spacing_m not in (None, spacing_m):
        raise Refused(
            (*key, "frame_spacing_m"),
            f"is {given.frame_spacing_m:g} m, but the numbering has {spacing_m:g} m at frame "
            f"{aft:g}. Correct one, or leave this key out.",
        )
    runs = [FrameRun(aft, 0.0, spacing_m * MM_PER_M)]
    for frame, metres in spacings[len(behind) :]:
        x = runs[-1].x + (frame - runs[-1].frame) * runs[-1].spacing
        runs.append(FrameRun(frame, x, metres * MM_PER_M))
    for frame, metres in reversed(behind):
        x = runs[0].x - (runs[0].frame - frame) * metres * MM_PER_M
        runs.insert(0, FrameRun(frame, x, metres * MM_PER_M))
    return Axes(*origin, tuple(runs))
