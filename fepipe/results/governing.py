"""Which of a run's positions decides."""

import math
from collections.abc import Sequence

from fepipe.results.position import PatchResult
from fepipe.verdicts import WORST_FIRST


def proved_mpa(patch: PatchResult) -> float:
    """Return the strength that is judged: the pressure held, the capacity, or its lower bound."""
    if patch.held_mpa is not None:
        return patch.held_mpa
    return patch.capacity_lower_bound_mpa if patch.capacity_mpa is None else patch.capacity_mpa


def proved_share(patch: PatchResult) -> float:
    return proved_mpa(patch) / patch.required_mpa


def allowable_share(patch: PatchResult) -> float:
    """Return the allowable pressure over the required one."""
    return (patch.allowable_mpa or 0.0) / patch.required_mpa


def rounded_margin(share: float) -> float | None:
    """Return a share of the required pressure as a margin in percent, rounded down to a tenth."""
    return math.floor(1000 * (share - 1) + 1e-6) / 10 if share else None


def severity(patch: PatchResult) -> tuple[int, float]:
    """Return a key that sorts the worst verdict first, and then the least margin."""
    return WORST_FIRST.index(patch.verdict), allowable_share(patch)


def governing_position(patches: Sequence[PatchResult]) -> PatchResult | None:
    return min(patches, key=severity, default=None)


def by_warning(patches: Sequence[PatchResult]) -> dict[str, list[str]]:
    """Return each warning once, with the names of the positions that have it."""
    found: dict[str, list[str]] = {}
    for patch in patches:
        for warning in dict.fromkeys(patch.warnings):
            found.setdefault(warning, []).append(patch.name)
    return found
