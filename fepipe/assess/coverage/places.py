"""The places at which the patch is tried first, and the grid from which a survey adds more."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise, product

from fepipe.assess.placement.grid import Stretch, stretches
from fepipe.assess.placement.rooms import Room, rooms
from fepipe.assess.placement.rule import searched_patch
from fepipe.errors import InputError
from fepipe.inputs.limits import MOST_POSITIONS
from fepipe.layout.directions import Direction, other_way
from fepipe.layout.patch import Patch
from fepipe.layout.rectangle import Interval
from fepipe.planning.plans import Plan
from fepipe.side import Side
from fepipe.units import MM_PER_M

# Steps, as shares of the patch's length in their direction.
LONGEST_STEP, SHORTEST_STEP, _GRID_STEP = 1 / 2, 1 / 32, 1 / 4
_GRID_STEP_MM = 100.0, 400.0  # the least and the greatest
_ROUNDING = 1 + 1e-6


def places_along_members(plan: Plan) -> list[Patch]:
    """Both ends of each member and every feature of it, and even steps between them."""
    wanted = []
    for stretch in stretches(plan):
        size, ends = 2 * stretch.reach, (stretch.first_centre, stretch.last_centre)
        seams = _beside_seams(plan, stretch.member.direction, stretch.reach)
        features = (*_features(plan.side, stretch), *seams)
        stations = _stations(ends, features, size * SHORTEST_STEP, size * LONGEST_STEP)
        wanted += [(stretch, station) for station in stations]
    if len(wanted) > MOST_POSITIONS:
        raise InputError(
            f"steps of half the patch give {len(wanted):,} places, over the limit of "
            f"{MOST_POSITIONS:,}. Model a shorter part of the side, or choose with --patch."
        )
    return [stretch.patch(plan, station) for stretch, station in wanted]


def survey_grid(plan: Plan) -> list[Patch]:
    """Patches close together over all of the strengthened shell. They follow no member yet."""
    return [
        searched_patch(plan.load_case, "web_frame", *room.nearest(plan.side, x, z), room.size)
        for room in rooms(plan.load_case)
        for x, z in product(*(_grid_lines(plan, room, way) for way in ("horizontal", "vertical")))
    ]


def _grid_lines(plan: Plan, room: Room, direction: Direction) -> list[float]:
    """Stations on each member that crosses this direction, in mid-bay, and evenly between."""
    side, size = plan.side, room.size[direction == "vertical"] * MM_PER_M
    ends = room.centres(side, direction, sum(room.bounds.across(direction)) / 2)
    crossing = [member for member in side.members if member.direction == other_way(direction)]
    far = side.height if direction == "vertical" else side.length
    supports = sorted({0.0, far, *(each.position for each in crossing if each.is_primary)})
    marks = (
        *(member.position for member in crossing),
        *((start + end) / 2 for start, end in pairwise(supports)),
        *_beside_seams(plan, direction, size / 2),
    )
    step = min(max(size * _GRID_STEP, _GRID_STEP_MM[0]), _GRID_STEP_MM[1])
    inner = _stations(ends, marks, size * SHORTEST_STEP, step)[1:-1]
    # On a curved shell the last centre differs from line to line, so it is found from the edge.
    first, last = room.bounds.along(direction)
    return [first, *inner, last] if ends[0] < ends[1] else [first]


def _stations(ends: Interval, marks: Iterable[float], near: float, step: float) -> list[float]:
    """Both ends, the marks that are not near them, and even steps between all of those."""
    inside = (at for at in marks if ends[0] + near < at < ends[1] - near)
    fixed = sorted({round(at, 3) for at in (*ends, *inside)})
    stations = fixed[:1]
    for start, end in pairwise(fixed):
        steps = math.ceil((end - start) / step / _ROUNDING)
        stations += [start + (end - start) * (number + 1) / steps for number in range(steps)]
    return stations


def _beside_seams(plan: Plan, direction: Direction, reach: float) -> Iterator[float]:
    """The last centres at which a patch lies whole in an area, and so has all of its pressure."""
    for zone in plan.load_case.loaded_zones:
        start, end = zone.along(direction)
        yield from (start + reach, end - reach)


def _features(side: Side, stretch: Stretch) -> Iterator[float]:
    """Mid-bays, and where the member or what it rests on changes."""
    member = stretch.member
    for start, end in pairwise(side.bay_ends(member)):
        yield from (start, (start + end) / 2, end)
    for hole in side.openings:
        if hole.member == member:
            yield hole.station
            if (straight := hole.length - hole.width) > 0:  # its ligaments bend most at its ends
                half = straight / 2 / side.stretch(member, hole.station)
                yield from (hole.station - half, hole.station + half)
    for bracket in side.end_brackets:
        if bracket.member == member:
            length = bracket.length / side.stretch(member, bracket.station)
            yield bracket.station + bracket.towards * length
    yield from (other.position for other in side.crossing(member) if other.is_gauged)
    if member.is_gauged:
        yield (stretch.start + stretch.end) / 2
    plates = [(each.start, each.end) for each in member.pieces]
    plates += [each.stations for each in side.web_inserts if each.member == member]
    for start, end in plates:
        yield from (start, (start + end) / 2, end)
    for strake in side.strakes:
        is_insert = strake.fore - strake.aft < side.length
        if strake.gauged_thickness and (is_insert or member.direction == "vertical"):
            yield sum(strake.along(member.direction)) / 2
