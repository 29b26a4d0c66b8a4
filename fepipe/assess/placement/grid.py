"""Places for the rule's patch along the members of the strengthened area, and a sweep's grid."""

import dataclasses
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import cast

from fepipe.assess.placement.plan import Plan
from fepipe.assess.placement.rule import rule_patch
from fepipe.errors import InputError
from fepipe.inputs.limits import MOST_POSITIONS
from fepipe.patch import Patch, PatchMember
from fepipe.results.sweep import Method
from fepipe.side import Member, Side
from fepipe.side.carriers import carriers
from fepipe.side.members import SAME_MM, other_way
from fepipe.side.rectangle import Interval
from fepipe.side.symmetry import is_symmetric
from fepipe.units import MM_PER_M

DEFAULT_STEP_M = 0.25
_LEAST_STEP_M = 0.02


@dataclass(frozen=True)
class Stretch:
    """The part of a member in one strengthened area, and where a patch's centre can go on it."""

    member: Member
    start: float
    end: float
    first_centre: float
    last_centre: float
    reach: float  # half the patch, along the member
    across: float  # the member's position, or the edge of the area that it lies beside
    inwards: float  # from there to the patch's centre, along the shell

    def patch(self, plan: Plan, station: float) -> Patch:
        """The rule's patch, as near to the station as it can stand."""
        member, station = self.member, min(max(station, self.first_centre), self.last_centre)
        across, way = self.across, other_way(member.direction)
        if self.inwards:
            across = plan.side.surface.advance(way, station, across, self.inwards)
        x, z = (across, station) if member.direction == "vertical" else (station, across)
        kind = cast(PatchMember, member.kind)
        patch = rule_patch(
            plan.load_case, kind, kind, round(x / MM_PER_M, 6), round(z / MM_PER_M, 6)
        )
        if plan.side.nearest(kind, *patch.centre_mm) == member:
            return patch
        x_m, z_m = (each / MM_PER_M for each in member.place(station))
        if member.direction == "vertical":
            return dataclasses.replace(patch, member_x_m=x_m)
        return dataclasses.replace(patch, member_z_m=z_m)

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
    """Along every member that carries a loaded area, as far as the patch stays within that.

    The patch is centred on the member, or else lies against the area's edge beside it.
    """
    side = plan.side
    zones = sorted(plan.load_case.loaded_zones, key=lambda zone: (zone.bottom, zone.aft))
    carried = {zone: carriers(side, zone) for zone in zones}
    for member in side.members:
        lines: set[tuple[float, Interval]] = set()
        for zone in (zone for zone in zones if member in carried[zone]):
            load = plan.load_case.loaded_zones[zone]
            sizes = load.width_m * MM_PER_M, load.height_m * MM_PER_M
            room, (low, high) = zone.along(member.direction), zone.across(member.direction)
            across = min(max(member.position, low), high)
            if (across, room) in lines:  # on the seam of two areas
                continue
            lines.add((across, room))
            inwards = math.copysign(member.across(*sizes) / 2, across - member.position)
            size, inwards = member.along(*sizes), inwards * (across != member.position)
            start, end = max(member.start, room[0]), min(member.end, room[1])
            reach = size / 2 / side.stretch(member, (start + end) / 2)
            inset = min(reach, (room[1] - room[0]) / 2)
            first, last = (min(max(at, room[0] + inset), room[1] - inset) for at in (start, end))
            yield Stretch(member, start, end, first, last, reach, across, inwards)


class Mirrors:
    """Tells which patches are the same, or mirror images on a symmetric side."""

    def __init__(self, side: Side) -> None:
        self._extents = side.length, side.height
        self._symmetric = is_symmetric(side, "x"), is_symmetric(side, "z")

    def key(self, patch: Patch) -> tuple[object, ...]:
        places = self.fold(*patch.centre_mm), self.fold(*patch.on_member_mm)
        return patch.member, *places, patch.width_m, patch.height_m

    def fold(self, x: float, z: float) -> tuple[float, ...]:
        """The image of a place that is aft and low, to a tenth of a millimetre."""
        return tuple(
            # The odd shift keeps round numbers clear of the points where rounding turns.
            round((min(at, extent - at) if symmetric else at) + 0.0123, 1)
            for at, extent, symmetric in zip((x, z), self._extents, self._symmetric, strict=True)
        )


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
