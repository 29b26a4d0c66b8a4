"""Whether the members under one patch carry the required pressure."""

from dataclasses import dataclass, replace

from fepipe.assess.capacity.curve import Response, governing
from fepipe.case.schema.root import Limits
from fepipe.checks.result import Verdict
from fepipe.results.position import PatchResult
from fepipe.rules.readings import STRAIN_GUARD


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    reason: str
    lower_bound: float
    marginal: bool = False


def judge_patch(
    own: Response,
    others: list[Response],
    points: tuple[float, float],
    required: float,
    strain_at_required: float | None,
    stop_reason: str,
) -> Judgement:
    near, far = points
    weakest = governing(own, others, near, far)
    capacity = weakest.capacity(near, far)
    bound = min(response.least_capacity(near) for response in (own, *others))
    needed = f"the required {required:.3f} MPa"

    if capacity is not None and capacity < required:
        return Judgement("fail", f"The capacity, {capacity:.3f} MPa, is below {needed}.", bound)
    if capacity is None:
        reason = f"No capacity was found ({stop_reason}); its lower bound, {bound:.3f} MPa,"
        if bound < required:
            return Judgement("inconclusive", f"{reason} is below {needed}.", bound)
        reason += f" reaches {needed}."
    else:
        reason = f"The capacity, {capacity:.3f} MPa, reaches {needed}."
        if own.capacity(near, far) is None and own.least_capacity(near) < required:
            reason = f"The {weakest.name} holds, but the {own.name} was not proved ({stop_reason})."
            return Judgement("inconclusive", reason, bound)

    if strain_at_required is not None and strain_at_required > STRAIN_GUARD:
        reason = (
            f"At {needed} a mid-surface has {100 * strain_at_required:.1f} % plastic strain, over "
            f"{100 * STRAIN_GUARD:g} %: a local collapse that the deflection does not show."
        )
        return Judgement("inconclusive", reason, bound)

    readings = [
        reading
        for response in (own, weakest)
        for reading in (response.capacity(near / 2, far / 2), response.twice_elastic_slope())
        if reading is not None
    ]
    if marginal := min(readings, default=required) < required:
        reason += f" Marginal: another reading of the curve gives only {min(readings):.3f} MPa."
    return Judgement("pass", reason, bound, marginal)


def within_limits(result: PatchResult, limits: Limits) -> PatchResult:
    """Apply the case's own limits at the required pressure. They can only take a pass away."""
    strain = result.largest_plastic_strain_at_required
    for key, value in (
        ("plastic_strain_percent", strain and 100 * strain),
        ("permanent_set_mm", result.permanent_set_mm),
        ("out_of_plane_set_mm", result.permanent_set_out_of_plane_mm),
    ):
        limit = getattr(limits, key)
        if limit is None or result.verdict == "fail":
            continue
        if value is not None and value > limit:
            reason = f"limits.{key} = {limit:g} is exceeded at the required pressure: {value:.3g}."
            result = replace(result, verdict="fail", reason=reason, marginal=False)
        elif value is None and result.verdict == "pass":
            reason = f"limits.{key} could not be checked."
            result = replace(result, verdict="inconclusive", reason=reason, marginal=False)
    return result
