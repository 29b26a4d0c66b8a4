"""The second look at a narrow pass by buckling.

Webs fold late on a coarse mesh, and how they fold depends on the load step.
"""

from dataclasses import replace

from fepipe.messages import message
from fepipe.model.source import ModelSource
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


def refined(source: ModelSource) -> ModelSource:
    """Half the element size, unless that already resolves a fold."""
    thinnest = min(member.web_thickness for member in source.side.members if member.is_primary)
    return source.refined(0.5) if source.mesh.fine > FOLD_THICKNESSES * thinnest else source


def confirmed(result: PatchResult, finer: PatchResult) -> PatchResult:
    """Keep a narrow pass only if it outlives a finer model, and as much change again."""
    first, second = proved_mpa(result), proved_mpa(finer)
    if finer.verdict == "pass" and second - max(first - second, 0) >= result.required_mpa:
        holds = message("narrow_pass.holds", finer=second)
        return replace(result, warnings=(*result.warnings, holds))
    reason = message("narrow_pass.doubtful", finer=second, first=first)
    return replace(result, verdict="inconclusive", reason=reason, marginal=False)


def unconfirmed(result: PatchResult) -> PatchResult:
    """The finer model was refused. The user's own is sound, so that is no bad input."""
    reason = message("narrow_pass.no_finer_model")
    return replace(result, verdict="inconclusive", reason=reason, marginal=False)
