"""Repeat the governing position with other settings, and see whether its verdict survives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from fepipe.case import Case
from fepipe.model.meshing.sizes import case_sizes
from fepipe.model.patch import Patch
from fepipe.results.convergence import Convergence, Repeat
from fepipe.results.governing import governing_position
from fepipe.results.position import PatchResult
from fepipe.side import build_side

_MESH_FACTORS = {"finer-mesh": 0.7, "finest-mesh": 0.5}  # of both element sizes
_IMPERFECTION_FACTORS = {"half": 0.5, "double": 2.0, "reversed": -1.0}


@dataclass(frozen=True)
class Variant:
    """One position to solve, on a changed case."""

    id: str
    change: str
    case: Case
    patch: Patch
    required_mpa: float


# Gives a result for each variant, in order; an inconclusive one where the solver broke.
SolveAll = Callable[[Sequence[Variant]], Sequence[PatchResult]]


def study(case: Case, patches: Sequence[PatchResult], solve_all: SolveAll) -> Convergence | None:
    """None if no position was solved far enough to be worth repeating."""
    base = governing_position([patch for patch in patches if patch.elements])
    if base is None:
        return None
    tried = variants(case, base)
    repeats = tuple(
        _repeat(variant, result, base)
        for variant, result in zip(tried, solve_all(tried), strict=True)
    )
    others = [repeat.change for repeat in repeats if repeat.verdict != base.verdict]
    if others:
        reason = f"The verdict at {base.name} changes with: {'; '.join(others)}."
    else:
        reason = f"The verdict at {base.name} is the same in every repeat."
    return Convergence(patch=base.name, verdict_survives=not others, reason=reason, repeats=repeats)


def variants(case: Case, base: PatchResult) -> list[Variant]:
    """Two finer meshes, a shorter step, and three other imperfections."""
    patch = Patch(base.name, base.member, base.x_m, base.z_m, base.width_m, base.height_m)  # type: ignore[arg-type]
    sizes = case_sizes(case, build_side(case))
    analysis = case.analysis

    def variant(id_: str, change: str, table: str, **values: object) -> Variant:
        changed = case.model_copy(update={table: getattr(case, table).model_copy(update=values)})
        return Variant(id_, change, changed, patch, base.required_mpa)

    meshes = [
        variant(
            id_,
            f"elements of {factor * sizes.fine:.0f} mm instead of {sizes.fine:.0f} mm",
            "mesh",
            size_mm=factor * sizes.fine,
            coarse_size_mm=factor * sizes.coarse,
        )
        for id_, factor in _MESH_FACTORS.items()
    ]
    step = variant(
        "half-step", "half the load step", "analysis", step_scale=analysis.step_scale / 2
    )
    imperfections = [
        variant(
            f"{word}-imperfection",
            f"{word} imperfection",
            "analysis",
            imperfection="auto",
            bow_imperfection_scale=factor * analysis.bow_imperfection_scale,
            sweep_imperfection_scale=factor * analysis.sweep_imperfection_scale,
        )
        for word, factor in _IMPERFECTION_FACTORS.items()
    ]
    return [*meshes, step, *imperfections]


def _repeat(variant: Variant, result: PatchResult, base: PatchResult) -> Repeat:
    capacity, warnings = result.capacity_mpa, result.warnings
    change = None
    if capacity is not None and base.capacity_mpa:
        change = 100 * (capacity / base.capacity_mpa - 1)
    if variant.id in _MESH_FACTORS and 0 < result.elements <= base.elements:
        warnings += ("This mesh is no finer: the rule's limits already set its size.",)
    return Repeat(
        id=variant.id,
        change=variant.change,
        elements=result.elements,
        capacity_mpa=capacity,
        capacity_change_percent=change,
        verdict=result.verdict,
        reason=result.reason,
        warnings=warnings,
    )
