"""A run's jobs and verdict, on the positions of a grid or of the user's table."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from fepipe.assess import verdict
from fepipe.assess.batch.batch import Batch
from fepipe.assess.batch.journal import open_journal
from fepipe.assess.error_bar import with_measured_errors
from fepipe.assess.placement.candidates import Candidates
from fepipe.assess.placement.mirrors import Mirrors
from fepipe.assess.plan import Plan
from fepipe.assess.screening.indices import elastic_indices
from fepipe.assess.summary import known_from, load_case_result
from fepipe.errors import input_from
from fepipe.layout.patch import Patch
from fepipe.readings import LEAST_PROVED
from fepipe.results.governing import allowable_share, governing_position, proved_share
from fepipe.results.position import PatchResult
from fepipe.results.record import write_result
from fepipe.results.store.folder import publishing
from fepipe.results.sweep import SWEEP_FILE, SWEEP_MAP, SweepResult, swept_position
from fepipe.results.sweep_table import write_table
from fepipe.rules.polar.citations import recited
from fepipe.rules.result import eased_deviations
from fepipe.workers.events import Event, Listener
from fepipe.workers.executor import Executor

_TABLE, _LOG, _CASE = "sweep.csv", "sweep.log", "sweep.toml"


def sweep_plan(
    plan: Plan,
    candidates: Candidates,
    out: Path,
    *,
    version: str,
    executor: Executor,
    listener: Listener,
    draw_map: Callable[[SweepResult, Path], None],
) -> SweepResult:
    """Solve the candidates, and fill the folder. Finished jobs stay stored for a later sweep."""
    patches, mirrors, load_case = candidates.patches, Mirrors(plan.layout), plan.load_case
    with input_from(plan.path):
        plan.source.refuse_oversized(patches)
    firsts: dict[object, Patch] = {}
    originals = [firsts.setdefault(mirrors.key(patch), patch) for patch in patches]
    files = [SWEEP_FILE, SWEEP_MAP, _TABLE, _LOG]
    copies = {**plan.mesh_files, _CASE: plan.content}
    with (
        publishing(out, SWEEP_FILE, files, copies, keep_finished=True) as folder,
        open_journal(folder, _LOG, f"fepipe {version}, case {plan.path}", listener) as journal,
    ):
        journal.warn(warnings := (*plan.case_warnings, *candidates.warnings))
        journal(Event("note", f"{len(patches)} positions, {len(firsts)} without mirror images."))
        batch, distinct = Batch(executor, folder, journal), list(firsts.values())
        solve = _search if candidates.method == "search" else _in_full
        runs, proofs = solve(plan, distinct, batch)
        batch.raise_if_all_failed(plan.path)
        solved = {each.name: each for each in with_measured_errors([*runs, *proofs])}
        runs = [solved[each.name] for each in runs]
        eased = load_case.eased_in_model()
        deviations = (*eased_deviations(eased), *verdict.deviations(plan, list(solved.values())))
        deviations += load_case.load_deviations()
        outcome, reason = verdict.case_verdict(list(solved.values()), deviations)
        # A position at which nothing was found is not known to be weak.
        weakest = governing_position([run for run in runs if proved_share(run) > 0]) or runs[0]
        rows = zip(patches, originals, strict=True)
        result = SweepResult(
            **known_from(plan, version),
            basis=load_case.name,
            method=candidates.method,
            step_m=candidates.step_m,
            candidates=len(patches),
            verdict=outcome,
            reason=reason,
            weakest=weakest.name,
            eased=eased,
            deviations=deviations,
            warnings=warnings + folder.warnings,
            positions=tuple(swept_position(patch, solved[first.name]) for patch, first in rows),
            patches=tuple(runs),
        )
        result = recited(replace(result, bases=(load_case_result(load_case, result),)), plan.rules)
        journal.conclude(result.verdict, result.reason, result.deviations)
        write_result(result, folder.staging / SWEEP_FILE)
        write_table(result, folder.staging / _TABLE)
        with journal.optional("The map could not be drawn"):
            draw_map(result, folder.staging / SWEEP_MAP)
    return result


_Solved = tuple[list[PatchResult], list[PatchResult]]  # the full paths, and the proofs


def _in_full(plan: Plan, patches: Sequence[Patch], batch: Batch) -> _Solved:
    return batch.run([plan.job(patch, with_fields=False) for patch in patches]), []


def _search(plan: Plan, patches: Sequence[Patch], batch: Batch) -> _Solved:
    """Solve the position with the highest elastic stress, and prove the others to its margin.

    As in a run, a path that cannot prove so much goes on to its capacity.
    """
    with input_from(plan.path):
        indices = elastic_indices(plan, patches, batch)
    jobs = [plan.job(patch, with_fields=False) for patch in patches]
    (first,) = batch.run([jobs.pop(indices.index(max(indices)))])
    share = max(allowable_share(first), LEAST_PROVED)
    others = batch.run([job.as_proof(share) for job in jobs])
    proofs = [each for each in others if each.is_proved]
    return [first, *(each for each in others if not each.is_proved)], proofs
