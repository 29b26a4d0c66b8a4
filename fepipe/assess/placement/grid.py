"""The positions that a sweep chooses from."""

import math
from dataclasses import dataclass

from fepipe.assess.placement import stretches as sites
from fepipe.assess.placement.plan import Plan
from fepipe.errors import InputError
from fepipe.inputs.limits import MOST_POSITIONS
from fepipe.model.patch import Patch
from fepipe.results.sweep import Method
from fepipe.side import Member
from fepipe.units import MM_PER_M

DEFAULT_STEP_M = 0.25
_LEAST_STEP_M = 0.02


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
    stretches = list(sites.stretches(plan))
    if (count := sum(len(each.grid(step_m * MM_PER_M)) for each in stretches)) > MOST_POSITIONS:
        raise InputError(
            f"--step-m: {step_m:g} m gives {count:,} positions, over the limit of "
            f"{MOST_POSITIONS:,}. Give a longer step, or list the places with --positions."
        )
    patches: list[Patch] = []
    lines = []
    for stretch in stretches:
        first = len(patches)
        for station in stretch.grid(step_m * MM_PER_M):
            patch = stretch.patch(plan, station)
            patches.append(sites.named(patch, position_name(patch, len(patches) + 1)))
        lines.append((stretch.member, range(first, len(patches))))
    if not patches:
        raise InputError(f"{plan.path}: no web frame or stringer lies in the strengthened area.")
    return Candidates(method, tuple(patches), step_m, tuple(lines))


def position_name(patch: Patch, number: int) -> str:
    return f"{patch.member.replace('_', '-')}-{number}"
