"""Where other steel meets each plate. The plate's mesh must have edges there."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

import numpy as np

from fepipe.errors import OWN_MESH, InputError
from fepipe.model.model import Y
from fepipe.side_model.geometry.plates import Plate, Point


class Line(NamedTuple):
    """A line in a plate at `location` on u (axis 0) or v (axis 1), from `low` to `high`."""

    axis: int
    location: float
    low: float
    high: float


@dataclass
class Contacts:
    lines: list[Line] = field(default_factory=list)
    marks: set[tuple[float, float]] = field(default_factory=set)  # others' vertices, in u and v
    overlaps: list[int] = field(default_factory=list)  # narrow plates that share its steel


def find_contacts(plates: Sequence[Plate], bars: Sequence[tuple[Point, Point]]) -> list[Contacts]:
    """Find where other steel meets each plate. `bars` are the ends of beams and rods."""
    corners = [[plate.point(*ends) for ends in zip(*plate.box, strict=True)] for plate in plates]
    bounds = np.sort(np.array([*corners, *bars]), axis=1)
    found = []
    for index, plate in enumerate(plates):
        contacts = Contacts()
        lows = np.maximum(bounds[:, 0], bounds[index, 0])
        highs = np.minimum(bounds[:, 1], bounds[index, 1])
        for number in np.flatnonzero((lows <= highs).all(axis=1)).tolist():
            if number == index:
                continue
            low, high = lows[number].tolist(), highs[number].tolist()
            other = plates[number] if number < len(plates) else None
            if other is not None and not _clip_to_bracket(other, plate, low, high):
                continue
            u, v = ((low[axis], high[axis]) for axis in plate.axes)
            contacts.marks.update(product(u, v))
            if other is not None and plate.part.member is None:
                slots = (void for void in other.voids if plate.offset in void[1])
                feet = (other.point(edge, 0.0) for void in slots for edge in void[0])
                contacts.marks.update((x, z) for x, _, z in feet)
            if u[0] < u[1] and v[0] < v[1] and other is not None:
                _check_overlap(plate, other)
                if plate.narrow:
                    contacts.overlaps.append(number)
            elif u[0] < u[1]:
                contacts.lines.append(Line(1, v[0], *u))
            elif v[0] < v[1]:
                contacts.lines.append(Line(0, u[0], *v))
        found.append(contacts)
    return found


def _clip_to_bracket(bracket: Plate, plate: Plate, low: list[float], high: list[float]) -> bool:
    """Cut the box where two plates meet down to a bracket's steel, and say if any is left."""
    if bracket.corner is None or bracket.normal == plate.normal:
        return True
    cut = bracket.axes.index(plate.normal)
    first, last = bracket.box[cut]
    share = abs(plate.offset - bracket.corner[cut]) / (last - first)
    base, axis = bracket.corner[1 - cut], bracket.axes[1 - cut]
    edge = round(base + (sum(bracket.box[1 - cut]) - 2 * base) * (1 - share), 6)
    low[axis], high[axis] = max(low[axis], min(base, edge)), min(high[axis], max(base, edge))
    if share > 0 and high[axis] - low[axis] > 1e-3:
        raise InputError(
            f"the {plate.name} passes through the {bracket.name}, which cannot be meshed; "
            f"stop it short of the bracket, or make the bracket smaller. {OWN_MESH}"
        )
    return low[axis] <= high[axis]


def _check_overlap(first: Plate, second: Plate) -> None:
    """Refuse two plates that overlap in one plane, unless they may cross as flanges do."""
    crossing = first.narrow and second.narrow and first.normal == Y and first.axes != second.axes
    if not crossing and {first.part.role, second.part.role} not in ({"flange"}, {"web", "collar"}):
        raise InputError(
            f"the {first.name} and the {second.name} overlap in one plane; move or remove one"
        )
