"""Repeat the governing position with other settings, and see whether its verdict survives."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from fepipe.assess.plan import Plan
from fepipe.assess.position import PositionJob
from fepipe.messages import message
from fepipe.model.source import Variant
from fepipe.results.governing import governing_position
from fepipe.results.position import PatchResult
from fepipe.results.run import Convergence, Repeat

# It gives a result for each job, in order, and an inconclusive one where the solver broke.
SolveAll = Callable[[Sequence[PositionJob]], Sequence[PatchResult]]


def study(plan: Plan, patches: Sequence[PatchResult], solve_all: SolveAll) -> Convergence | None:
    """Solve the repeats. Return None if no position was solved far enough to be worth that."""
    base = governing_position([patch for patch in patches if patch.elements])
    if base is None:
        return None
    job, others = plan.job(base.patch, with_fields=False), list(plan.source.variants())
    step = Variant("half-step", message("convergence.step"), plan.source)
    variants = sorted([step, *others], key=lambda each: not each.is_finer)
    shorter = replace(job, settings=job.settings.with_half_steps())
    jobs = [replace(shorter if v is step else job, label=v.id, source=v.source) for v in variants]
    repeats = tuple(_repeat(*each, base) for each in zip(variants, solve_all(jobs), strict=True))
    if changes := tuple(repeat.change for repeat in repeats if repeat.verdict != base.verdict):
        reason = message("convergence.changes", patch=base.name, changes=changes)
    else:
        reason = message("convergence.survives", patch=base.name)
    return Convergence(
        patch=base.name, verdict_survives=not changes, reason=reason, repeats=repeats
    )


def _repeat(variant: Variant, result: PatchResult, base: PatchResult) -> Repeat:
    capacity, warnings = result.capacity_mpa, result.warnings
    change = None
    if capacity is not None and base.capacity_mpa:
        change = 100 * (capacity / base.capacity_mpa - 1)
    if variant.is_finer and 0 < result.elements <= base.elements:
        warnings += (message("convergence.no_finer"),)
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
