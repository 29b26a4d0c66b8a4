"""Capacity over many positions of one side: from a file, on a grid, or by a search of the grid."""

from collections.abc import Callable, Sequence
from pathlib import Path

from fepipe.assess import verdict
from fepipe.assess.batch.batch import Batch
from fepipe.assess.batch.journal import open_journal
from fepipe.assess.placement.grid import Candidates
from fepipe.assess.placement.mirrors import Mirrors
from fepipe.assess.screening.indices import elastic_indices
from fepipe.assess.screening.search import search
from fepipe.assess.summary import heading
from fepipe.errors import input_from
from fepipe.layout.patch import Patch
from fepipe.planning.plans import Plan
from fepipe.results.governing import governing_position, proved_share
from fepipe.results.position import PatchResult
from fepipe.results.record import write_result
from fepipe.results.store.folder import publishing
from fepipe.results.sweep import SWEEP_FILE, SWEEP_MAP, SweepResult, SweptPosition
from fepipe.results.sweep_table import write_table
from fepipe.rules.ice_class.checks import eased_in_model
from fepipe.rules.polar.checks.areas import contradictions
from fepipe.rules.polar.citations import recited
from fepipe.rules.polar.loads import left_to_the_society
from fepipe.rules.result import eased_deviations
from fepipe.side import Side
from fepipe.side_model.meshing.mesher import check_element_limit
from fepipe.workers.events import Event, Listener
from fepipe.workers.executor import Executor

_TABLE, _LOG, _CASE = "sweep.csv", "sweep.log", "sweep.toml"

Mapper = Callable[[SweepResult, Side, Path], None]


def sweep_plan(
    plan: Plan,
    candidates: Candidates,
    out: Path,
    *,
    version: str,
    executor: Executor,
    listener: Listener,
    draw_map: Mapper,
) -> SweepResult:
    """Finished positions stay stored, so a later sweep of the same case builds on this one."""
    patches, mirrors = candidates.patches, Mirrors(plan.side)
    with input_from(plan.path):
        check_element_limit(plan.side, plan.model_source.mesh, patches)
    firsts: dict[object, int] = {}
    original = [firsts.setdefault(mirrors.key(patch), n) for n, patch in enumerate(patches)]
    files = [SWEEP_FILE, SWEEP_MAP, _TABLE, _LOG]
    with (
        publishing(out, SWEEP_FILE, files, {_CASE: plan.source}, keep_finished=True) as folder,
        open_journal(folder, _LOG, f"fepipe {version}, case {plan.path}", listener) as journal,
    ):
        warnings = (*plan.case_warnings, *candidates.warnings)
        journal.warn(warnings)
        batch = Batch(executor, folder, journal)
        solved = _solve(plan, candidates, original, batch, journal)
        batch.raise_if_all_failed(plan.path)
        rows = [
            _row(patch, solved[first], first != number)
            for number, (patch, first) in enumerate(zip(patches, original, strict=True))
            if first in solved
        ]
        runs = [solved[number] for number in sorted(solved)]
        result = _judge(plan, candidates, rows, runs, warnings + folder.warnings, version)
        journal.conclude(result.verdict, result.reason, result.deviations)
        write_result(result, folder.staging / SWEEP_FILE)
        write_table(result, folder.staging / _TABLE)
        with journal.optional("The map could not be drawn"):
            draw_map(result, plan.side, folder.staging / SWEEP_MAP)
    return result


def _solve(
    plan: Plan, candidates: Candidates, original: list[int], batch: Batch, listener: Listener
) -> dict[int, PatchResult]:
    solved: dict[int, PatchResult] = {}

    def solve(numbers: list[int]) -> list[float | None]:
        results = batch.run([plan.job(candidates.patches[n], with_fields=False) for n in numbers])
        solved.update(zip(numbers, results, strict=True))
        return [1 / share if (share := proved_share(result)) > 0 else None for result in results]

    distinct = sorted(set(original))
    total = f"{len(original)} positions, {len(distinct)} without mirror images."
    listener(Event("note", total))
    if candidates.method != "search":
        solve(distinct)
        return solved
    with input_from(plan.path):
        estimates = elastic_indices(plan, candidates.patches, batch)
    lines = [[original[number] for number in numbers] for _, numbers in candidates.lines]
    kinds = [(m.kind, m.section, m.steel.yield_mpa) for m, _ in candidates.lines]
    search(lines, kinds, estimates, solve)
    return solved


def _row(patch: Patch, result: PatchResult, is_image: bool) -> SweptPosition:
    capacity = result.capacity_mpa
    return SweptPosition(
        name=patch.name,
        member=patch.member,
        x_m=patch.x_m,
        z_m=patch.z_m,
        required_mpa=result.required_mpa,
        capacity_mpa=capacity,
        capacity_lower_bound_mpa=result.capacity_lower_bound_mpa,
        utilisation=result.required_mpa / capacity if capacity else None,
        verdict=result.verdict,
        marginal=result.marginal,
        governing_member=None if is_image else result.governing_member,
        mirror_of=result.name if is_image else None,
    )


def _judge(
    plan: Plan,
    candidates: Candidates,
    rows: Sequence[SweptPosition],
    runs: Sequence[PatchResult],
    warnings: tuple[str, ...],
    version: str,
) -> SweepResult:
    eased = eased_in_model(plan.load_case)
    deviations = (*eased_deviations(eased), *verdict.deviations(plan.load_case, runs))
    if plan.load_case.kind == "polar_class":
        deviations += left_to_the_society(plan.case.ship, plan.side)
        deviations += contradictions(plan.case, plan.side)
    outcome, reason = verdict.case_verdict(runs, deviations)
    # A position at which nothing was found is not known to be weak.
    weakest = governing_position([run for run in runs if proved_share(run) > 0]) or runs[0]
    result = SweepResult(
        **heading(plan, version),
        basis=plan.load_case.name,
        method=candidates.method,
        step_m=candidates.step_m,
        candidates=len(candidates.patches),
        verdict=outcome,
        reason=reason,
        weakest=weakest.name,
        eased=eased,
        deviations=deviations,
        warnings=warnings,
        positions=tuple(rows),
        patches=tuple(runs),
    )
    return recited(result, result.rules)
