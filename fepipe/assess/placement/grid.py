"""Places for the rule's patch along the members of the strengthened area, and a sweep's grid."""

import dataclasses
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import cast

from fepipe.assess.placement.following import following
from fepipe.assess.placement.rooms import Room, Size, clamped, joined, rooms
from fepipe.assess.placement.rule import searched_patch
from fepipe.errors import InputError
from fepipe.inputs.limits import MOST_POSITIONS
from fepipe.layout.directions import SAME_MM, Direction, other_way
from fepipe.layout.patch import Patch, PatchMember
from fepipe.layout.rectangle import Interval, Rectangle, strip
from fepipe.planning.plans import Plan
from fepipe.results.sweep import Method
from fepipe.side import Member, Side
from fepipe.side.carriers import carriers
from fepipe.units import MM_PER_M

DEFAULT_STEP_M = 0.25
_LEAST_STEP_M = 0.02


@dataclass(frozen=True)
class Stretch:
    """The part of a member in the strengthened shell, and where a patch's centre can go on it."""

    member: Member
    start: float
    end: float
    first_centre: float
    last_centre: float
    reach: float  # half the patch, along the member
    across: float  # the member's position, or the edge of the area that it lies beside
    inwards: float  # from there to the patch's centre, along the shell
    size: Size

    def patch(self, plan: Plan, station: float) -> Patch:
        """The rule's patch, as near to the station as it can stand."""
        member, station = self.member, min(max(station, self.first_centre), self.last_centre)
        across, way = self.across, other_way(member.direction)
        if self.inwards:
            across = plan.side.surface.advance(way, station, across, self.inwards)
        x, z = (across, station) if member.direction == "vertical" else (station, across)
        kind = cast(PatchMember, member.kind)
        return following(plan.side, searched_patch(plan.load_case, kind, x, z, self.size), member)

    def grid(self, step: float) -> list[float]:
        """Both ends, the middle, and even steps between them of at most `step`."""
        length = self.last_centre - self.first_centre
        count = 2 * math.ceil(length / 2 / step - 1e-9)
        return [self.first_centre + length * i / max(count, 1) for i in range(count + 1)]

    def bays(self, side: Side) -> list[tuple[float, float]]:
        """Those of the member that reach into this stretch."""
        return [
            (start, end)
            for start, end in pairwise(side.bay_ends(self.member))
            if start < self.end - SAME_MM and end > self.start + SAME_MM
        ]


def stretches(plan: Plan) -> Iterator[Stretch]:
    """Along every member that carries a loaded area, and on across the seams of such areas.

    The patch is centred on the member, or else lies against the area's edge beside it.
    """
    side, loaded, everywhere = plan.side, plan.load_case.loaded_zones, rooms(plan.load_case)
    zones = sorted(loaded, key=lambda zone: (zone.bottom, zone.aft))
    carried = {zone: carriers(side, zone) for zone in zones}
    for member in side.members:
        direction = member.direction
        lines: dict[tuple[float, float, Size], list[Interval]] = defaultdict(list)
        for zone in (zone for zone in zones if member in carried[zone]):
            size, across = loaded[zone].size_m, clamped(member.position, zone.across(direction))
            inwards = math.copysign(member.across(*size) * MM_PER_M / 2, across - member.position)
            inwards *= across != member.position
            lines[across, inwards, size] += _runs(everywhere, zone, size, direction, across)
        for (across, inwards, size), runs in lines.items():
            for run in joined(runs):
                start, end = max(member.start, run[0]), min(member.end, run[1])
                reach = member.along(*size) * MM_PER_M / 2 / side.stretch(member, (start + end) / 2)
                inset = min(reach, (run[1] - run[0]) / 2)
                first, last = (clamped(at, (run[0] + inset, run[1] - inset)) for at in (start, end))
                yield Stretch(member, start, end, first, last, reach, across, inwards, size)


def _runs(
    everywhere: Sequence[Room], zone: Rectangle, size: Size, direction: Direction, position: float
) -> list[Interval]:
    """The stations of the rooms in which a line through an area goes on."""
    line = strip(direction, zone.along(direction), (position, position))
    return [
        room.bounds.along(direction)
        for room in everywhere
        if room.size == size and room.bounds.meets(zone) and room.bounds.meets(line)
    ]


def named(patch: Patch, name: str) -> Patch:
    return dataclasses.replace(patch, name=name)


@dataclass(frozen=True)
class Candidates:
    """The positions that a sweep may solve."""

    method: Method
    patches: tuple[Patch, ...]
    step_m: float | None = None
    lines: tuple[tuple[Member, range], ...] = ()  # of a grid: neighbours, as numbers of patches
    warnings: tuple[str, ...] = ()


def grid_candidates(plan: Plan, step_m: float, method: Method) -> Candidates:
    if not _LEAST_STEP_M <= step_m < math.inf:
        raise InputError(f"--step-m is {step_m:g}, but must be {_LEAST_STEP_M:g} m or more.")
    found = list(stretches(plan))
    if (count := sum(len(each.grid(step_m * MM_PER_M)) for each in found)) > MOST_POSITIONS:
        raise InputError(
            f"--step-m: {step_m:g} m gives {count:,} positions, over the limit of "
            f"{MOST_POSITIONS:,}. Give a longer step, or list the places with --positions."
        )
    patches: list[Patch] = []
    lines = []
    for stretch in found:
        first = len(patches)
        for station in stretch.grid(step_m * MM_PER_M):
            patch = stretch.patch(plan, station)
            patches.append(named(patch, position_name(patch, len(patches) + 1)))
        lines.append((stretch.member, range(first, len(patches))))
    if not patches:
        raise InputError(
            f"{plan.path}: no web frame, stringer or deck carries the strengthened area."
        )
    return Candidates(method, tuple(patches), step_m, tuple(lines))


def position_name(patch: Patch, number: int) -> str:
    return f"{patch.member.replace('_', '-')}-{number}"
