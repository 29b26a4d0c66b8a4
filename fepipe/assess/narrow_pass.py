"""The second look at a narrow pass by buckling.

Webs fold late on a coarse mesh, and how they fold depends on the load step.
"""

from dataclasses import replace

from fepipe.case import Case
from fepipe.model.model import Model
from fepipe.results.governing import proved_mpa, proved_share
from fepipe.results.position import PatchResult
from fepipe.rules.readings import FOLD_THICKNESSES, MARGIN_BUCKLED, MARGIN_UNSTABLE


def is_narrow_pass_by_buckling(result: PatchResult) -> bool:
    if result.verdict != "pass":
        return False
    margin = proved_share(result)
    if result.lost_stability:
        return margin < MARGIN_UNSTABLE
    return result.governing_mode in ("web_buckling", "tripping") and margin < MARGIN_BUCKLED


def refined(case: Case, model: Model) -> Case:
    """Half the steps, and half the element size unless that already resolves a fold."""
    sizes = model.sizes
    thinnest = min(member.web_thickness for member in model.side.members if member.is_primary)
    fine = sizes.fine / 2 if sizes.fine > FOLD_THICKNESSES * thinnest else sizes.fine
    mesh = case.mesh.model_copy(update={"size_mm": fine, "coarse_size_mm": sizes.coarse})
    analysis = case.analysis.model_copy(update={"step_scale": case.analysis.step_scale / 2})
    return case.model_copy(update={"mesh": mesh, "analysis": analysis})


def confirmed(result: PatchResult, finer: PatchResult) -> PatchResult:
    """Keep a narrow pass only if it outlives a finer model, and as much change again."""
    first, second = proved_mpa(result), proved_mpa(finer)
    found = f"A web buckles, and a finer model gives {second:.3f} MPa"
    if finer.verdict == "pass" and second - max(first - second, 0) >= result.required_mpa:
        return replace(result, warnings=(*result.warnings, f"{found}. The pass holds."))
    reason = f"{found} instead of {first:.3f}: the pass may rest on the mesh. Lower mesh.size_mm."
    return replace(result, verdict="inconclusive", reason=reason, marginal=False)


def unconfirmed(result: PatchResult) -> PatchResult:
    """The finer model was refused. The user's own is sound, so that is no bad input."""
    reason = "A web buckles, and no finer model could be made: the pass may rest on the mesh."
    return replace(result, verdict="inconclusive", reason=reason, marginal=False)
