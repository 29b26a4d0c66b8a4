"""The main job: solve a plan's positions, judge the case, and fill the results folder."""

import dataclasses
from collections.abc import Callable, Sequence
from itertools import chain
from pathlib import Path

from fepipe.assess import convergence, verdict
from fepipe.assess.batch import batch as batches
from fepipe.assess.batch.batch import Batch, Where, earlier_results_note, open_batch
from fepipe.assess.batch.job import Job
from fepipe.assess.batch.journal import Journal, open_journal
from fepipe.assess.heading import heading
from fepipe.assess.load_cases import combine
from fepipe.assess.placement.plan import Plan
from fepipe.assess.screening import bays as screening
from fepipe.case.bases import patch_prefix
from fepipe.checks.polar.chapter import check_case
from fepipe.checks.result import ChapterResult
from fepipe.errors import input_from
from fepipe.model.meshing.mesher import check_element_limit
from fepipe.results.convergence import Convergence
from fepipe.results.patch_files import PLOT_FILE, patch_file_patterns
from fepipe.results.position import PatchResult
from fepipe.results.record import RESULT_FILE, write_result
from fepipe.results.run import RunResult
from fepipe.results.screening import ScreenedBay
from fepipe.results.store.finished import Finished
from fepipe.results.store.folder import ResultsFolder, open_folder
from fepipe.results.store.log import LOG_FILE
from fepipe.workers.events import Event, Listener

CASE_FILE = "case.toml"

Plotter = Callable[[PatchResult, Path], None]


def run_plans(
    plans: Sequence[Plan],
    out: Path,
    *,
    version: str,
    where: Where,
    listener: Listener,
    plot: Plotter,
    study_convergence: bool,
) -> RunResult:
    """Nothing in `out` changes until the whole run has ended."""
    first = plans[0]
    with input_from(first.path):
        chapters = [check_case(plan.case) for plan in plans]
        for plan in plans:
            check_element_limit(plan.case, plan.positions.patches)
    names = [patch.name for plan in plans for patch in plan.positions.patches]
    if not first.selection:
        names += [patch_prefix(plan.case) + screening.NAME.format("[0-9]*") for plan in plans]
    with open_folder(out) as folder:
        patterns = patch_file_patterns(names)
        folder.reserve([RESULT_FILE, LOG_FILE, *patterns], {CASE_FILE: first.source})
        with open_journal(first, folder, LOG_FILE, version, listener) as journal:
            known = [*(plan.warnings for plan in plans), *(each.warnings for each in chapters)]
            journal.warn(chain(*known))
            results = []
            with open_batch(first, folder, where, journal) as batch:
                for plan, chapter in zip(plans, chapters, strict=True):
                    patches, bays = _solve(plan, batch, journal, plot, folder)
                    study = _study(plan, patches, batch) if study_convergence else None
                    results.append(_judge(plan, chapter, patches, bays, study, version))
            result = combine([plan.case for plan in plans], results)
            warnings = (*result.warnings, *earlier_results_note(folder))
            result = dataclasses.replace(result, warnings=warnings)
            journal.conclude(result)
            write_result(result, folder.staging / RESULT_FILE)
        folder.publish()
        if not folder.is_incomplete:  # otherwise a rerun has something to resume
            Finished(folder.finished).clear()
    return result


def _solve(
    plan: Plan, batch: Batch, journal: Journal, plot: Plotter, folder: ResultsFolder
) -> tuple[list[PatchResult], tuple[ScreenedBay, ...] | None]:
    """The planned positions and those that the screening adds. No bays if it did not run."""

    def draw(result: PatchResult) -> None:
        with journal.optional("The plot could not be drawn", result.name):
            plot(result, folder.staging / PLOT_FILE.format(result.name))

    screen = None
    if not plan.selection:
        journal(Event("note", "Screening every web-frame panel and stringer bay."))
        with journal.optional("The screening failed"):
            screen = screening.Screening(plan, batch)
        if screen is None:
            folder.mark_incomplete()
    patches = [*plan.positions.patches, *(screen.worst_uncovered() if screen else ())]
    results = batch.solve(patches, with_fields=True, plan=plan, then=draw)
    batch.raise_if_all_failed()
    while screen and (patches := screen.too_close_to_call(results)):
        results += batch.solve(patches, with_fields=True, plan=plan, then=draw)
    placing = plan.positions.warnings
    return [
        dataclasses.replace(result, warnings=(*placing.get(result.name, ()), *result.warnings))
        for result in results
    ], screen.bays() if screen else None


def _study(plan: Plan, patches: Sequence[PatchResult], batch: Batch) -> Convergence | None:
    def solve_all(variants: Sequence[convergence.Variant]) -> list[PatchResult]:
        return batch.run(
            [Job(batches.solve, v.case, v.patch, v.required_mpa, v.id, False) for v in variants]
        )

    return convergence.study(plan.case, patches, solve_all)


def _judge(
    plan: Plan,
    chapter: ChapterResult,
    patches: Sequence[PatchResult],
    bays: tuple[ScreenedBay, ...] | None,
    study: Convergence | None,
    version: str,
) -> RunResult:
    deviations = verdict.deviations(plan.case, patches, plan.selection)
    if bays is None and not plan.selection:
        deviations += (verdict.NOT_SCREENED,)
    # A stem that passes must not make the reason say that plating and frames were checked.
    is_polar = plan.case.ship.polar_class is not None
    counted = [check for check in chapter.checks if is_polar or check.verdict != "pass"]
    outcome, reason = verdict.case_verdict(patches, deviations, counted, study)
    return RunResult(
        **heading(plan, version),
        verdict=outcome,
        reason=reason,
        eased=chapter.eased,
        deviations=deviations,
        not_checked=tuple(str(statement) for statement in chapter.not_checked),
        warnings=tuple(dict.fromkeys((*plan.case_warnings, *chapter.warnings))),
        unconfirmed=chapter.unconfirmed,
        highest_class=chapter.highest_class,
        checks=chapter.checks,
        renewal=chapter.renewal,
        not_applicable=plan.positions.not_applicable,
        patches=tuple(patches),
        screening=bays or (),
        convergence=study,
    )
