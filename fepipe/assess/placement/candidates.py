"""The positions that a sweep solves."""

import math
from dataclasses import dataclass

from fepipe.assess.placement.stretches import stretches
from fepipe.assess.plan import Plan
from fepipe.errors import InputError
from fepipe.inputs.limits import MOST_POSITIONS
from fepipe.layout.patch import Patch, position_name
from fepipe.results.sweep import Method
from fepipe.units import MM_PER_M

DEFAULT_STEP_M = 0.25
_LEAST_STEP_M = 0.02


@dataclass(frozen=True)
class Candidates:
    method: Method
    patches: tuple[Patch, ...]
    step_m: float | None = None
    warnings: tuple[str, ...] = ()


def grid_candidates(plan: Plan, step_m: float, method: Method) -> Candidates:
    if not _LEAST_STEP_M <= step_m < math.inf:
        raise InputError(f"--step-m is {step_m:g}, but must be {_LEAST_STEP_M:g} m or more.")
    found = [(e, at) for e in stretches(plan.load_case) for at in e.grid(step_m * MM_PER_M)]
    if len(found) > MOST_POSITIONS:
        raise InputError(
            f"--step-m: {step_m:g} m gives {len(found):,} positions, over the limit of "
            f"{MOST_POSITIONS:,}. Give a longer step, or list the locations with --positions."
        )
    if not found:
        raise InputError(
            f"{plan.path}: no web frame, stringer, deck or bulkhead carries the strengthened area."
        )
    patches = (stretch.patch(plan.load_case, station) for stretch, station in found)
    return Candidates(method, tuple(numbered(p, n) for n, p in enumerate(patches, 1)), step_m)


def numbered(patch: Patch, number: int) -> Patch:
    return patch.named(position_name(patch.member.replace("_", "-"), number))
