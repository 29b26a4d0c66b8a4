"""The places at which the patch is tried first, and the grid from which a survey adds more."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise, product

from fepipe.assess.load_case import LoadCase
from fepipe.assess.placement.patches import searched_patch
from fepipe.assess.placement.rooms import Room, rooms
from fepipe.assess.placement.stretches import Stretch, stretches
from fepipe.errors import InputError
from fepipe.inputs.limits import MOST_POSITIONS
from fepipe.layout.directions import Direction, other_way
from fepipe.layout.patch import Patch
from fepipe.layout.rectangle import Interval
from fepipe.units import MM_PER_M

# Steps, as shares of the patch's length in their direction.
LONGEST_STEP, SHORTEST_STEP, _GRID_STEP = 1 / 2, 1 / 32, 1 / 4
_GRID_STEP_MM = 100.0, 400.0  # the least and the greatest
_ROUNDING = 1 + 1e-6


def places_along_members(load_case: LoadCase) -> list[Patch]:
    """Return a patch at both ends and every feature of each member, and in even steps between."""
    wanted = []
    for stretch in stretches(load_case):
        size, ends = 2 * stretch.reach, (stretch.first_centre, stretch.last_centre)
        seams = _beside_seams(load_case, stretch.member.direction, stretch.reach)
        features = (*_features(stretch), *seams)
        stations = _stations(ends, features, size * SHORTEST_STEP, size * LONGEST_STEP)
        wanted += [(stretch, station) for station in stations]
    if len(wanted) > MOST_POSITIONS:
        raise InputError(
            f"steps of half the patch give {len(wanted):,} locations, over the limit of "
            f"{MOST_POSITIONS:,}. Model a shorter part of the side, or choose with --patch."
        )
    return [stretch.patch(load_case, station) for stretch, station in wanted]


def survey_grid(load_case: LoadCase) -> list[Patch]:
    """Return patches close together all over the strengthened shell. They follow no member yet."""
    surface = load_case.layout.surface
    return [
        searched_patch(load_case, None, *room.nearest(surface, x, z), room.size)
        for room in rooms(load_case)
        for x, z in product(
            *(_grid_lines(load_case, room, way) for way in ("horizontal", "vertical"))
        )
    ]


def _grid_lines(load_case: LoadCase, room: Room, direction: Direction) -> list[float]:
    """Return a station on each crossing member, in each mid-bay, and in even steps between."""
    layout, size = load_case.layout, room.size[direction == "vertical"] * MM_PER_M
    middle = sum(room.bounds.across(direction)) / 2
    ends = room.centres(layout.surface, direction, middle)
    crossing = [member for member in layout.members if member.direction == other_way(direction)]
    far = layout.height if direction == "vertical" else layout.length
    supports = sorted(
        {0.0, far, *(each.position_at(middle) for each in crossing if each.is_primary)}
    )
    marks = (
        *(member.position_at(middle) for member in crossing),
        *((start + end) / 2 for start, end in pairwise(supports)),
        *_beside_seams(load_case, direction, size / 2),
    )
    step = min(max(size * _GRID_STEP, _GRID_STEP_MM[0]), _GRID_STEP_MM[1])
    inner = _stations(ends, marks, size * SHORTEST_STEP, step)[1:-1]
    # On a curved shell the last centre differs from line to line, so it is found from the edge.
    first, last = room.bounds.along(direction)
    return [first, *inner, last] if ends[0] < ends[1] else [first]


def _stations(ends: Interval, marks: Iterable[float], near: float, step: float) -> list[float]:
    """Return both ends, the marks that are not near them, and even steps between all of those."""
    inside = (at for at in marks if ends[0] + near < at < ends[1] - near)
    fixed = sorted({round(at, 3) for at in (*ends, *inside)})
    stations = fixed[:1]
    for start, end in pairwise(fixed):
        steps = math.ceil((end - start) / step / _ROUNDING)
        stations += [start + (end - start) * (number + 1) / steps for number in range(steps)]
    return stations


def _beside_seams(load_case: LoadCase, direction: Direction, reach: float) -> Iterator[float]:
    """Yield the last centres at which a patch lies whole in an area, and has its full pressure."""
    for area in load_case.loaded_areas:
        start, end = area.along(direction)
        yield from (start + reach, end - reach)


def _features(stretch: Stretch) -> Iterator[float]:
    """Yield the ends and the middle of each bay, and the stations at which the member changes."""
    for start, end in pairwise(stretch.member.bay_ends):
        yield from (start, (start + end) / 2, end)
    yield from stretch.member.features
    if stretch.member.is_gauged:
        yield (stretch.start + stretch.end) / 2
