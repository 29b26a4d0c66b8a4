"""When a capacity's error has to be measured, and how: on a finer model."""

from dataclasses import dataclass, replace

import numpy as np

from fepipe.assess.capacity.criteria import Criterion
from fepipe.assess.capacity.history import History
from fepipe.messages import message
from fepipe.model.meshing.quality import areas
from fepipe.model.side_model import SideModel
from fepipe.model.source import ModelSource
from fepipe.results.governing import proved_mpa
from fepipe.results.position import FieldStep, PatchResult
from fepipe.rules.readings import (
    ERROR_BOUNDS,
    ERROR_FACTOR,
    LEAST_ERROR,
    REFINED_WORK,
    STUDIED_THICKNESSES,
    WORST_ERROR,
)

_JUDGED = (
    *("capacity_error_mpa", "capacity_error_method", "finer_capacity_mpa"),
    *("allowable_mpa", "allowable_by", "verdict", "reason", "marginal"),
)


@dataclass(frozen=True)
class MeasuredError(Criterion):
    """Roache's grid convergence index, for an error of first order. It follows the reading."""

    finer_mpa: float

    def judge(self, history: History, result: PatchResult) -> PatchResult:
        own = proved_mpa(result)
        error = ERROR_FACTOR * abs(own - self.finer_mpa) + LEAST_ERROR * own
        return replace(
            result,
            capacity_error_mpa=min(error, own),
            capacity_error_method="measured",
            finer_capacity_mpa=self.finer_mpa,
        )


def hangs_on_its_bound(result: PatchResult, source: ModelSource) -> bool:
    """Whether it may pass, and either narrowly or where the study says nothing."""
    error, required, strength = result.capacity_error_mpa, result.required_mpa, proved_mpa(result)
    if error is None or not 0 < required <= strength or result.verdict == "fail":
        return False
    if not source.side.surface.is_flat:  # whatever the mode, its webs slide at the boundary
        error = max(error, WORST_ERROR * strength)
    if strength - 2 * error < required:
        return result.verdict == "pass" or result.allowable_by == "capacity"
    member = source.side.nearest(result.member, *result.patch.on_member_mm)
    is_studied = (
        result.governing_mode in (None, *ERROR_BOUNDS)
        and source.mesh.fine <= STUDIED_THICKNESSES * member.web_thickness
    )
    return result.verdict == "pass" and not is_studied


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
        return not_measured(first, is_needed=False)
    return replace(first, **{key: getattr(again, key) for key in _JUDGED})


def confirmed_by(first: PatchResult, measured: PatchResult) -> PatchResult:
    """It keeps the bound, which a measurement has shown to be ample."""
    method, finer = measured.capacity_error_method, measured.finer_capacity_mpa
    return replace(first, capacity_error_method=method, finer_capacity_mpa=finer)


def not_measured(result: PatchResult, is_needed: bool) -> PatchResult:
    """No finer model was made or solved. The user's own is sound, so that is no bad input."""
    if is_needed and result.verdict == "pass":
        reason = message("error.needed")
        return replace(result, verdict="inconclusive", reason=reason, marginal=False)
    warnings = dict.fromkeys((*result.warnings, message("error.not_measured")))
    return replace(result, warnings=tuple(warnings))
