"""When a capacity's error has to be measured, and how: on a finer model."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fepipe.assess.capacity.criteria import Criterion
from fepipe.assess.capacity.history import History
from fepipe.messages import message
from fepipe.model.quality import areas
from fepipe.readings import (
    ERROR_BOUNDS,
    ERROR_FACTOR,
    LEAST_ERROR,
    REFINED_WORK,
    STUDIED_THICKNESSES,
    WORST_ERROR,
)
from fepipe.results.governing import proved_mpa
from fepipe.results.position import FieldStep, Mode, PatchResult
from fepipe.side_model.model import SideModel
from fepipe.side_model.source import ModelSource

_LARGEST_ALLOWED = 0.5  # of a proof's pressure; a larger error leaves the side inconclusive
_JUDGED = (
    *("capacity_error_mpa", "capacity_error_method", "finer_capacity_mpa", "finest_capacity_mpa"),
    *("allowable_mpa", "allowable_by", "verdict", "reason", "marginal"),
)


@dataclass(frozen=True)
class MeasuredError(Criterion):
    """Roache's grid convergence index, for an error of first order. It follows the reading."""

    finer_mpa: float
    finest_mpa: float | None = None  # from a further mesh, where the finer one was much stronger

    def judge(self, history: History, result: PatchResult) -> PatchResult:
        own, finer, finest = proved_mpa(result), self.finer_mpa, self.finest_mpa
        error = ERROR_FACTOR * abs(own - finer)
        if finest is not None:
            # The two finer meshes say how low the limit may lie. While they rise, it is above both.
            error = max(own - finer + ERROR_FACTOR * max(finer - finest, 0.0), 0.0)
        error += LEAST_ERROR * own
        if finest is not None:  # such meshes are no evidence for less than the study's bound
            error = max(error, result.capacity_error_mpa or 0.0)
        return replace(
            result,
            capacity_error_mpa=min(error, own),
            capacity_error_method="measured",
            finer_capacity_mpa=finer,
            finest_capacity_mpa=finest,
        )


def is_much_stronger(finer_mpa: float, own_mpa: float) -> bool:
    """Whether a gain, taken for an error, would exceed any error that the study has seen."""
    return ERROR_FACTOR * (finer_mpa - own_mpa) > WORST_ERROR * own_mpa


def worst_share(results: Iterable[PatchResult]) -> float:
    """The error to allow on a path that has no P_ult, and so may yet fail in any way."""
    return min(max(WORST_ERROR, *_measured_shares(results).values(), 0.0), _LARGEST_ALLOWED)


def with_measured_errors(results: Sequence[PatchResult]) -> list[PatchResult]:
    """A measured error raises the bound of every position of the side that fails in that way."""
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
    """The largest measured error of each mode, over the strength that it belongs to."""
    shares: dict[Mode | None, float] = {}
    for result in results:
        if result.capacity_error_method == "measured" and (strength := proved_mpa(result)):
            share = (result.capacity_error_mpa or 0.0) / strength
            shares[result.governing_mode] = max(share, shares.get(result.governing_mode, 0.0))
    return shares


def _with_error(result: PatchResult, error: float) -> PatchResult:
    """The result as it stands with a larger error."""
    allowable, required = result.allowable_mpa or 0.0, result.required_mpa
    strength = proved_mpa(result)
    if result.allowable_by == "capacity":  # the patch's own member may be proved less far
        strength = allowable + (result.capacity_error_mpa or 0.0)
    result, left = replace(result, capacity_error_mpa=error), max(strength - error, 0.0)
    if left < allowable:
        result = replace(result, allowable_mpa=left, allowable_by="capacity")
    if left >= required or result.verdict != "pass":
        return result
    reason = message("capacity.within_error", strength=strength, error=error, required=required)
    return replace(result, verdict="inconclusive", reason=reason, marginal=False)


def hangs_on_its_bound(result: PatchResult, source: ModelSource) -> bool:
    """Whether it may pass, and either narrowly or where the study says nothing."""
    error, required, strength = result.capacity_error_mpa, result.required_mpa, proved_mpa(result)
    if error is None or not 0 < required <= strength or result.verdict == "fail":
        return False
    if strength - 2 * error < required:
        return result.verdict == "pass" or result.allowable_by == "capacity"
    member = source.side.nearest(result.member, *result.patch.on_member_mm)
    is_studied = (
        result.governing_mode in (None, *ERROR_BOUNDS)
        and source.mesh.fine <= STUDIED_THICKNESSES * member.web_thickness
    )
    return result.verdict == "pass" and not is_studied


def is_worth_measuring(result: PatchResult) -> bool:
    """Whether it has a model and only a bound. A frame that gives way does so on any mesh."""
    has_a_bound = result.capacity_error_method != "measured"
    return has_a_bound and result.elements > 0 and result.allowable_by != "frames"


def working_blocks(
    model: SideModel, step: FieldStep, share: float = REFINED_WORK
) -> frozenset[int]:
    """The fewest blocks of the mesh that hold this share of the plastic work; at least one."""
    shells, blocks = model.structure.shells, model.element_block
    strain = step.plastic_strain if step.plastic_strain.any() else step.von_mises_mpa**2
    work = strain * areas(model.nominal[shells.nodes]) * shells.thickness
    by_block = np.bincount(blocks, work[: len(blocks)])
    order = np.argsort(-by_block, kind="stable")
    count = np.searchsorted(by_block[order].cumsum(), share * by_block.sum()) + 1
    return frozenset(order[:count].tolist())


def with_error_of(first: PatchResult, again: PatchResult) -> PatchResult:
    """The first solution, whose fields are stored, as judged by a repeat with a finer model."""
    if again.capacity_error_method != "measured":
        if again.finer_capacity_mpa:
            return unsettled(first, again.finer_capacity_mpa, is_needed=False)
        return not_measured(first, is_needed=False)
    return replace(first, **{key: getattr(again, key) for key in _JUDGED})


def confirmed_by(first: PatchResult, measured: PatchResult) -> PatchResult:
    """It keeps the bound, which a measurement has shown to be ample."""
    return replace(
        first,
        capacity_error_method=measured.capacity_error_method,
        finer_capacity_mpa=measured.finer_capacity_mpa,
        finest_capacity_mpa=measured.finest_capacity_mpa,
    )


def not_measured(result: PatchResult, is_needed: bool) -> PatchResult:
    """No finer model was made or solved. The user's own is sound, so that is no bad input."""
    return _in_doubt(result, is_needed, message("error.needed"), message("error.not_measured"))


def unsettled(result: PatchResult, finer_mpa: float, is_needed: bool) -> PatchResult:
    """The finer model is much stronger, and no further one could be made or solved."""
    doubt = message("error.unsettled", own=proved_mpa(result), finer=finer_mpa)
    return _in_doubt(replace(result, finer_capacity_mpa=finer_mpa), is_needed, doubt, doubt)


def _in_doubt(result: PatchResult, is_needed: bool, reason: str, warning: str) -> PatchResult:
    if is_needed and result.verdict == "pass":
        return replace(result, verdict="inconclusive", reason=reason, marginal=False)
    return replace(result, warnings=tuple(dict.fromkeys((*result.warnings, warning))))
