"""When a capacity's error has to be measured, and how: on finer and other models."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fepipe.assess.capacity.criteria import Criterion, with_allowables
from fepipe.assess.capacity.history import History
from fepipe.assess.capacity.limits import Limit
from fepipe.fem.structure import Floats
from fepipe.messages import message, sentences
from fepipe.model.source import ModelSource
from fepipe.readings import (
    ERROR_BOUNDS,
    ERROR_FACTOR,
    LEAST_ERROR,
    SAFE_ON_ANY_MESH,
    SHAPE_ERROR,
    STRAIN_GUARD,
    STUDIED_THICKNESSES,
    WORST_ERROR,
)
from fepipe.results.governing import proved_mpa
from fepipe.results.position import AllowableBy, FieldStep, Mode, PatchResult

_LARGEST_ALLOWED = 0.5  # of a proof's pressure; a larger error leaves the side inconclusive
_NEAR_THE_LIMIT = 0.83  # of a frame's set: a much finer mesh has added up to a fifth to one
_ON_ANY_MESH: set[AllowableBy] = {"strain", "reserve"}  # `within_limit` judges the case's limits
_ON_THE_SAME_MESH: set[AllowableBy] = {"limit"}
_JUDGED = (
    *("capacity_error_mpa", "capacity_error_method", "finer_capacity_mpa", "finest_capacity_mpa"),
    *("allowable_mpa", "allowable_by", "allowables_mpa", "verdict", "reason", "marginal"),
    "other_bows_capacity_mpa",
)


@dataclass(frozen=True)
class MeasuredError(Criterion):
    """Roache's grid convergence index, for an error of first order. It follows the reading."""

    finer_mpa: float
    finest_mpa: float | None = None  # from a further mesh, where the finer one was much stronger

    def judge(self, history: History, result: PatchResult) -> PatchResult:
        return self._stated(result)

    def applied_to(self, judged: PatchResult) -> PatchResult:
        """Return a result that was judged with its bound, as it stands with this error."""
        stated = self._stated(judged)
        with_bound = replace(stated, capacity_error_mpa=judged.capacity_error_mpa)
        return _with_error(with_bound, stated.capacity_error_mpa or 0.0)

    def _stated(self, result: PatchResult) -> PatchResult:
        own, finer, finest = proved_mpa(result), self.finer_mpa, self.finest_mpa
        error = ERROR_FACTOR * abs(own - finer)
        if is_stronger := finest is not None or _is_much_stronger(finer, own):
            # The finer meshes say how low the limit may lie. While they rise, it is above them.
            error = max(own - finer + ERROR_FACTOR * max(finer - (finest or finer), 0.0), 0.0)
        error += LEAST_ERROR * own
        if is_stronger:  # such meshes are no evidence for less than the study's bound
            error = max(error, result.capacity_error_mpa or 0.0)
        return replace(
            result,
            capacity_error_mpa=min(error, own),
            capacity_error_method="measured",
            finer_capacity_mpa=finer,
            finest_capacity_mpa=finest,
        )


def with_other_models(
    result: PatchResult,
    bowed: Sequence[PatchResult],
    finer: PatchResult | None,
    *,
    are_cut_short: bool = False,
) -> PatchResult:
    """Return the result with no more allowed than other imperfections and a finer mesh allow.

    What the weakest imperfection takes from the strength is added to the error, unless the other
    models `are_cut_short` once they have shown their strains.
    """
    if result.verdict == "fail" or not result.allowables_mpa:
        return result
    others = [*bowed, *([finer] if finer else ())]
    # A lower bound that stands for a missing P_ult is no measure of the loss.
    alike = [each for each in bowed if each.capacity_mpa or not result.capacity_mpa]
    if alike and not are_cut_short:
        own, least = proved_mpa(result), min(map(proved_mpa, alike))
        error = (result.capacity_error_mpa or 0.0) + max(own - least, 0.0)
        result = _with_error(replace(result, other_bows_capacity_mpa=least), min(error, own))
    allowed = dict(result.allowables_mpa)
    for other in others:
        shared = _ON_ANY_MESH if other is finer else _ON_ANY_MESH | _ON_THE_SAME_MESH
        # A model with no P_ult has not shown all that it holds, so it counts only where it governs.
        is_whole = other.capacity_mpa or not result.capacity_mpa
        for by in sorted(shared & allowed.keys() & other.allowables_mpa.keys()):
            if is_whole or other.allowables_mpa[by] < min(allowed.values()):
                allowed[by] = min(allowed[by], other.allowables_mpa[by])
    result = with_allowables(result, allowed)
    if result.verdict != "pass":
        return result
    if (least := min(allowed.values())) < result.required_mpa:
        reason = message("error.other_model", allowable=least, required=result.required_mpa)
        return replace(result, verdict="inconclusive", reason=reason, marginal=False)
    doubtful = next(filter(_lacks_a_pass_of_its_own, others), None)
    return unproved_on(result, doubtful) if doubtful else result


def unproved_on(result: PatchResult, other: PatchResult) -> PatchResult:
    """Take a pass away, for the reason that another model of the same position gives."""
    if result.verdict != "pass":
        return result
    reason = sentences(message("error.other_unproved"), other.reason)
    return replace(result, verdict="inconclusive", reason=reason, marginal=False)


def _lacks_a_pass_of_its_own(other: PatchResult) -> bool:
    """Say whether another model shows a doubt that no comparison of pressures would show."""
    is_cut_short = not other.capacity_mpa and proved_mpa(other) < other.required_mpa
    return is_cut_short or other.allowable_by == "frames"


def within_limit(result: PatchResult, finer: PatchResult, limit: Limit) -> PatchResult:
    """Take a pass away if a limited strain or set grows so fast with the mesh that it may fail."""
    own, grown = limit.value_in(result), limit.value_in(finer)
    if limit.key == "plastic_strain_percent" and (mean := result.mean_plastic_strain_at_required):
        # At a sharp corner one point's strain grows without end, but the mean round it does not.
        grown = min(grown, own * (finer.mean_plastic_strain_at_required or 0.0) / mean)
    if result.verdict != "pass" or own + ERROR_FACTOR * (grown - own) <= limit.most:
        return result
    reason = message("error.limit", key=limit.key, most=limit.most, own=own, finer=grown)
    return replace(result, verdict="inconclusive", reason=reason, marginal=False)


def within_the_guard(result: PatchResult, finer: PatchResult) -> PatchResult:
    """Take a pass away if the mean strain grows so fast with the mesh that it may be too large."""
    own, grown = (each.mean_plastic_strain_at_required or 0.0 for each in (result, finer))
    if result.verdict != "pass" or own + ERROR_FACTOR * (grown - own) <= STRAIN_GUARD:
        return result
    reason = message("error.strain", most=100 * STRAIN_GUARD, own=100 * own, finer=100 * grown)
    return replace(result, verdict="inconclusive", reason=reason, marginal=False)


def hangs_on_its_strains(result: PatchResult, criteria: Iterable[Criterion]) -> bool:
    """Say whether a finer mesh could take the pass away, by its strains or sets."""
    usages = [(result.mean_plastic_strain_at_required or 0.0) / STRAIN_GUARD]
    usages += (each.value_in(result) / each.most for each in criteria if isinstance(each, Limit))
    return result.verdict == "pass" and max(usages) > SAFE_ON_ANY_MESH


def _is_much_stronger(finer_mpa: float, own_mpa: float) -> bool:
    """Say whether a gain, taken for an error, would exceed any error that the study has seen."""
    return ERROR_FACTOR * (finer_mpa - own_mpa) > WORST_ERROR * own_mpa


def needs_a_further_mesh(finer_mpa: float, own_mpa: float, is_needed: bool) -> bool:
    """Say whether the finer mesh gains too much to be trusted alone.

    A pass that does not hang on its bound is safe with any gain that the study has seen.
    """
    is_beyond_the_study = finer_mpa > (1 + WORST_ERROR) * own_mpa
    return is_beyond_the_study or (is_needed and _is_much_stronger(finer_mpa, own_mpa))


def is_beyond_any_error(result: PatchResult) -> bool:
    """Say whether a strain or set allows so much less than P_ult that its error cannot matter."""
    each = result.allowables_mpa
    return bool(each) and min(each.values()) < (1 - _LARGEST_ALLOWED) * each["capacity"]


def worst_share(results: Iterable[PatchResult]) -> float:
    """Return the error to allow on a path that has no P_ult, and so may yet fail in any way."""
    return min(max(WORST_ERROR, *_measured_shares(results).values(), 0.0), _LARGEST_ALLOWED)


def with_measured_errors(results: Sequence[PatchResult]) -> list[PatchResult]:
    """Raise the bound of every position to the error that was measured for its failure mode."""
    shares = _measured_shares(results)

    def raised(result: PatchResult) -> PatchResult:
        share = max(shares.values(), default=0.0)
        if result.capacity_mpa is not None:
            share = shares.get(result.governing_mode, 0.0)
        strength, before = proved_mpa(result), result.capacity_error_mpa or 0.0
        if result.capacity_error_method == "measured" or share * strength <= before:
            return result
        return _with_error(result, share * strength)

    return list(map(raised, results))


def _measured_shares(results: Iterable[PatchResult]) -> dict[Mode | None, float]:
    """Return the largest measured error of each mode, over the strength that it belongs to."""
    shares: dict[Mode | None, float] = {}
    for result in results:
        if result.capacity_error_method == "measured" and (strength := proved_mpa(result)):
            share = (result.capacity_error_mpa or 0.0) / strength
            shares[result.governing_mode] = max(share, shares.get(result.governing_mode, 0.0))
    return shares


def _with_error(result: PatchResult, error: float) -> PatchResult:
    """Return the result as it stands with another error, which can take a pass away."""
    before, required = result.capacity_error_mpa or 0.0, result.required_mpa
    each: dict[AllowableBy, float] = {
        "capacity": proved_mpa(result) - before,
        result.allowable_by or "capacity": result.allowable_mpa or 0.0,
        **result.allowables_mpa,
    }
    strength = each["capacity"] + before  # the patch's own member may be proved less far than P_ult
    left = max(strength - error, 0.0)
    result = with_allowables(replace(result, capacity_error_mpa=error), {**each, "capacity": left})
    if left >= required or result.verdict != "pass":
        return result
    reason = message("capacity.within_error", strength=strength, error=error, required=required)
    return replace(result, verdict="inconclusive", reason=reason, marginal=False)


def hangs_on_its_bound(result: PatchResult, source: ModelSource) -> bool:
    """Say whether the error must be measured: the pass is narrow, or the study lacks the mesh."""
    error, required, strength = result.capacity_error_mpa, result.required_mpa, proved_mpa(result)
    if error is None or not 0 < required <= strength or result.verdict == "fail":
        return False
    doubt = max(2 * error, SHAPE_ERROR * strength * (result.governing_mode == "web_buckling"))
    if strength - doubt < required:
        return result.verdict == "pass" or result.allowable_by == "capacity"
    member = source.layout.member(result.member_id)
    is_studied = (
        result.governing_mode in (None, *ERROR_BOUNDS)
        and source.fine_size_mm <= STUDIED_THICKNESSES * member.web_thickness
    )
    return result.verdict == "pass" and not is_studied


def is_worth_measuring(result: PatchResult) -> bool:
    """Say whether the result has only a bound. No error can change the verdict of a fail."""
    has_a_bound = result.capacity_error_method != "measured"
    return (
        has_a_bound
        and result.elements > 0
        and result.verdict != "fail"
        and result.allowable_by != "frames"
    )


def near_the_frames_limit(results: Sequence[PatchResult]) -> PatchResult | None:
    """Return the result whose frames a finer mesh could fail, if all the results pass so far."""
    worst = max(results, key=lambda result: result.frame_usage, default=None)
    if worst is None or any(result.verdict != "pass" for result in results):
        return None
    return worst if worst.frame_usage > _NEAR_THE_LIMIT else None


def work_density(step: FieldStep) -> Floats:
    """Return what is in proportion to each shell's work: plastic if there is any, or elastic."""
    return np.asarray(step.plastic_strain if step.plastic_strain.any() else step.von_mises_mpa**2)


def with_error_of(first: PatchResult, again: PatchResult) -> PatchResult:
    """Return the first solution, whose fields are stored, with the error of its repeat."""
    if not again.elements:
        return not_measured(first, is_needed=False)
    warnings = tuple(dict.fromkeys((*first.warnings, *again.warnings)))
    return replace(first, warnings=warnings, **{key: getattr(again, key) for key in _JUDGED})


def confirmed_by(first: PatchResult, measured: PatchResult) -> PatchResult:
    """Return the first solution with its bound, which a measurement has shown to be ample."""
    return replace(
        first,
        capacity_error_method=measured.capacity_error_method,
        finer_capacity_mpa=measured.finer_capacity_mpa,
        finest_capacity_mpa=measured.finest_capacity_mpa,
        other_bows_capacity_mpa=measured.other_bows_capacity_mpa,
    )


def not_measured(result: PatchResult, is_needed: bool) -> PatchResult:
    """Note that no finer model could be solved. That is no fault of the user's input."""
    return _in_doubt(result, is_needed, message("error.needed"), message("error.not_measured"))


def unsettled(result: PatchResult, finer_mpa: float, is_needed: bool) -> PatchResult:
    """Note that the finer model is much stronger, and that no further one could be solved."""
    doubt = message("error.unsettled", own=proved_mpa(result), finer=finer_mpa)
    return _in_doubt(replace(result, finer_capacity_mpa=finer_mpa), is_needed, doubt, doubt)


def _in_doubt(result: PatchResult, is_needed: bool, reason: str, warning: str) -> PatchResult:
    if is_needed and result.verdict == "pass":
        return replace(result, verdict="inconclusive", reason=reason, marginal=False)
    return replace(result, warnings=tuple(dict.fromkeys((*result.warnings, warning))))
