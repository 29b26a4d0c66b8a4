"""What a sweep finds, as plain frozen data. Attribute names are the keys of sweep.json."""

from dataclasses import dataclass
from typing import Literal

from fepipe.layout.patch import Patch
from fepipe.results.governing import proved_share
from fepipe.results.position import PatchResult
from fepipe.results.run import Assessment
from fepipe.verdicts import Verdict

SWEEP_FILE = "sweep.json"
SWEEP_MAP = "sweep.png"

Method = Literal["search", "grid", "file"]


@dataclass(frozen=True, kw_only=True)
class SweptPosition:
    """One row of the table. Its numbers come from a path here, or on a mirror image."""

    name: str
    member: str  # "web_frame", "stringer", "deck" or "bulkhead"
    x_m: float
    z_m: float
    required_mpa: float
    capacity_mpa: float | None
    capacity_lower_bound_mpa: float
    utilisation: float | None  # None where there is no capacity
    verdict: Verdict
    marginal: bool
    governing_member: str | None  # None for a mirror image
    mirror_of: str | None


@dataclass(frozen=True, kw_only=True)
class SweepResult(Assessment):
    """Many positions on one side. The verdict speaks of these positions alone."""

    basis: str = ""  # the one class or given load that was swept
    method: Method
    step_m: float | None
    candidates: int  # positions to choose from, with mirror images
    weakest: str
    positions: tuple[SweptPosition, ...]


def known_weakest(result: SweepResult) -> PatchResult | None:
    """Return the weakest position, or None if no strength was found at any position."""
    patch = next(patch for patch in result.patches if patch.name == result.weakest)
    return patch if proved_share(patch) > 0 else None


def swept_position(patch: Patch, result: PatchResult) -> SweptPosition:
    """Return a patch's row. `result` is its own, or that of its mirror image."""
    capacity, is_image = result.capacity_mpa, result.name != patch.name
    return SweptPosition(
        name=patch.name,
        member=patch.member,
        x_m=patch.x_m,
        z_m=patch.z_m,
        required_mpa=result.required_mpa,
        capacity_mpa=capacity,
        capacity_lower_bound_mpa=result.capacity_lower_bound_mpa,
        utilisation=result.required_mpa / capacity if capacity else None,
        verdict=result.verdict,
        marginal=result.marginal,
        governing_member=None if is_image else result.governing_member,
        mirror_of=result.name if is_image else None,
    )
