"""Which of a run's positions decides."""

from collections.abc import Sequence

from fepipe.checks.result import Verdict
from fepipe.results.position import PatchResult

_WORST_FIRST = ("fail", "inconclusive", "pass")


def worst_verdict(verdicts: Sequence[Verdict]) -> Verdict:
    return min(verdicts, key=_WORST_FIRST.index)


def proved_mpa(patch: PatchResult) -> float:
    """The capacity, or else its lower bound."""
    return patch.capacity_lower_bound_mpa if patch.capacity_mpa is None else patch.capacity_mpa


def proved_share(patch: PatchResult) -> float:
    return proved_mpa(patch) / patch.required_mpa


def severity(patch: PatchResult) -> tuple[int, float]:
    """Sorts the worst verdict first and, among equal verdicts, the least margin."""
    return _WORST_FIRST.index(patch.verdict), proved_share(patch)


def governing_position(patches: Sequence[PatchResult]) -> PatchResult | None:
    return min(patches, key=severity, default=None)
