"""Places for the rule's patch along the members of the strengthened area, and a sweep's grid."""

import dataclasses
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from fepipe.assess.placement.plan import Plan
from fepipe.assess.placement.rule import PatchMember, rule_patch
from fepipe.errors import InputError
from fepipe.inputs.limits import MOST_POSITIONS
from fepipe.model.patch import Patch
from fepipe.results.sweep import Method
from fepipe.side import Member, Side
from fepipe.side.members import SAME_MM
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

    def patch(self, plan: Plan, station: float) -> Patch:
        """The rule's patch, as near to the station as it can stand."""
        return _patch(plan, self.member, min(max(station, self.first_centre), self.last_centre))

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
    """On a web frame the patch stays within one area, as at the belt's top and bottom."""
    side = plan.side
    zones = sorted((zone for zone in side.zones if zone.is_strengthened), key=lambda z: z.bottom)
    for frame in side.of_kind("web_frame"):
        for zone in zones:
            start, end = max(frame.start, zone.bottom), min(frame.end, zone.top)
            if end - start > SAME_MM:
                reach = _reach(plan, frame, (start + end) / 2)
                inset = min(reach, (end - start) / 2)
                yield Stretch(frame, start, end, start + inset, end - inset, reach)
    for stringer in side.of_kind("stringer"):
        if any(z.bottom - SAME_MM <= stringer.position <= z.top + SAME_MM for z in zones):
            start, end = stringer.start, stringer.end
            reach = _reach(plan, stringer, (start + end) / 2)
            inset = min(reach, (end - start) / 2)
            yield Stretch(stringer, start, end, start + inset, end - inset, reach)


class Mirrors:
    """Tells which patches are the same, or mirror images on a symmetric side."""

    def __init__(self, side: Side) -> None:
        self._extents = side.length, side.height
        self._symmetric = is_symmetric(side, "x"), is_symmetric(side, "z")

    def key(self, patch: Patch) -> tuple[object, ...]:
        return patch.member, *self.fold(*patch.centre_mm), patch.width_m, patch.height_m

    def fold(self, x: float, z: float) -> tuple[float, ...]:
        """The image of a place that is aft and low, to a tenth of a millimetre."""
        return tuple(
            # The odd shift keeps round numbers clear of the points where rounding turns.
            round((min(at, extent - at) if symmetric else at) + 0.0123, 1)
            for at, extent, symmetric in zip((x, z), self._extents, self._symmetric, strict=True)
        )


def named(patch: Patch, name: str) -> Patch:
    return dataclasses.replace(patch, name=name)


def _patch(plan: Plan, member: Member, station: float) -> Patch:
    x, z = member.place(station)
    kind: PatchMember = "web_frame" if member.kind == "web_frame" else "stringer"
    return rule_patch(plan.load_case, kind, kind, round(x / MM_PER_M, 6), round(z / MM_PER_M, 6))


def _reach(plan: Plan, member: Member, station: float) -> float:
    patch = _patch(plan, member, station)
    size = member.along(patch.width_m, patch.height_m) * MM_PER_M
    return size / 2 / plan.side.stretch(member, station)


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
        raise InputError(f"{plan.path}: no web frame or stringer lies in the strengthened area.")
    return Candidates(method, tuple(patches), step_m, tuple(lines))


def position_name(patch: Patch, number: int) -> str:
    return f"{patch.member.replace('_', '-')}-{number}"
