"""Repeat the governing position with other settings, and see whether its verdict survives."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from fepipe.assess.position import PositionJob
from fepipe.messages import message
from fepipe.planning.plans import Plan
from fepipe.results.governing import governing_position
from fepipe.results.position import PatchResult
from fepipe.results.run import Convergence, Repeat

_MESH_FACTORS = {"finer-mesh": 0.7, "finest-mesh": 0.5}  # of both element sizes
_IMPERFECTION_FACTORS = {"half": 0.5, "double": 2.0, "reversed": -1.0}


# Gives a result for each job, in order; an inconclusive one where the solver broke.
SolveAll = Callable[[Sequence[PositionJob]], Sequence[PatchResult]]


def study(plan: Plan, patches: Sequence[PatchResult], solve_all: SolveAll) -> Convergence | None:
    """None if no position was solved far enough to be worth repeating."""
    base = governing_position([patch for patch in patches if patch.elements])
    if base is None:
        return None
    tried = dict(_variants(plan.job(base.patch, with_fields=False)))
    results = solve_all(list(tried.values()))
    repeats = tuple(
        _repeat(job.label, change, result, base)
        for (change, job), result in zip(tried.items(), results, strict=True)
    )
    if others := [repeat.change for repeat in repeats if repeat.verdict != base.verdict]:
        reason = message("convergence.changes", patch=base.name, changes=tuple(others))
    else:
        reason = message("convergence.survives", patch=base.name)
    return Convergence(patch=base.name, verdict_survives=not others, reason=reason, repeats=repeats)


def _variants(job: PositionJob) -> Iterator[tuple[str, PositionJob]]:
    """Two finer meshes, a shorter step, and three other imperfections, each after its words."""
    source = job.source
    for label, factor in _MESH_FACTORS.items():
        finer = source.refined(factor, factor)
        change = message("convergence.mesh", size=finer.mesh.fine, usual=source.mesh.fine)
        yield change, replace(job, label=label, source=finer)
    shorter = job.settings.with_half_steps()
    yield message("convergence.step"), replace(job, label="half-step", settings=shorter)
    bow, sweep = source.imperfection_scales
    for word, factor in _IMPERFECTION_FACTORS.items():
        scales = factor * bow, factor * sweep
        other = replace(source, has_imperfection=True, imperfection_scales=scales)
        yield (
            message(f"convergence.{word}"),
            replace(job, label=f"{word}-imperfection", source=other),
        )


def _repeat(id_: str, words: str, result: PatchResult, base: PatchResult) -> Repeat:
    capacity, warnings = result.capacity_mpa, result.warnings
    change = None
    if capacity is not None and base.capacity_mpa:
        change = 100 * (capacity / base.capacity_mpa - 1)
    if id_ in _MESH_FACTORS and 0 < result.elements <= base.elements:
        warnings += (message("convergence.no_finer"),)
    return Repeat(
        id=id_,
        change=words,
        elements=result.elements,
        capacity_mpa=capacity,
        capacity_change_percent=change,
        verdict=result.verdict,
        reason=result.reason,
        warnings=warnings,
    )
