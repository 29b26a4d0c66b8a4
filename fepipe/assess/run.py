"""The main job: solve a plan's positions, judge the case, and fill the results folder."""

import dataclasses
from collections.abc import Callable, Sequence
from itertools import chain
from pathlib import Path

from fepipe.assess import convergence, verdict
from fepipe.assess.batch.batch import Batch
from fepipe.assess.batch.journal import Journal, open_journal
from fepipe.assess.placement.plan import Plan
from fepipe.assess.screening.bays import NAME as SCREENED_NAME
from fepipe.assess.screening.bays import Screening
from fepipe.assess.summary import combine, heading
from fepipe.checks.load_case import check_load_case
from fepipe.checks.result import ChapterResult
from fepipe.errors import input_from
from fepipe.model.meshing.mesher import check_element_limit
from fepipe.results.patch_files import PLOT_FILE, patch_file_patterns
from fepipe.results.position import PatchResult
from fepipe.results.record import RESULT_FILE, write_result
from fepipe.results.run import Convergence, RunResult, ScreenedBay
from fepipe.results.store.folder import ResultsFolder, publishing
from fepipe.results.store.log import LOG_FILE
from fepipe.workers.events import Event, Listener
from fepipe.workers.executor import Executor

CASE_FILE = "case.toml"

Plotter = Callable[[PatchResult, Path], None]


def run_plans(
    plans: Sequence[Plan],
    out: Path,
    *,
    version: str,
    executor: Executor,
    listener: Listener,
    plot: Plotter,
    study_convergence: bool,
) -> RunResult:
    """Nothing in `out` changes until the whole run has ended."""
    first = plans[0]
    with input_from(first.path):
        chapters = [check_load_case(plan.load_case) for plan in plans]
        for plan in plans:
            check_element_limit(plan.side, plan.model_source.mesh, plan.positions.patches)
    names = [patch.name for plan in plans for patch in plan.positions.patches]
    if not first.selection:
        names += [plan.load_case.prefix + SCREENED_NAME.format("[0-9]*") for plan in plans]
    files = [RESULT_FILE, LOG_FILE, *patch_file_patterns(names)]
    with (
        publishing(out, RESULT_FILE, files, {CASE_FILE: first.source}) as folder,
        open_journal(folder, LOG_FILE, f"fepipe {version}, case {first.path}", listener) as journal,
    ):
        journal.warn(chain(*(plan.warnings for plan in plans), *(c.warnings for c in chapters)))
        batch, results = Batch(executor, folder, journal), []
        for plan, chapter in zip(plans, chapters, strict=True):
            patches, bays = _solve(plan, batch, journal, plot, folder)
            study = convergence.study(plan, patches, batch.run) if study_convergence else None
            results.append(_judge(plan, chapter, patches, bays, study, version))
        result = combine([plan.load_case for plan in plans], results)
        result = dataclasses.replace(result, warnings=(*result.warnings, *folder.warnings))
        journal.conclude(result.verdict, result.reason, result.deviations)
        write_result(result, folder.staging / RESULT_FILE)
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
            screen = Screening(plan, batch)
        if screen is None:
            folder.mark_incomplete()
    patches = [*plan.positions.patches, *(screen.worst_uncovered() if screen else ())]
    results = batch.run([plan.job(patch) for patch in patches], draw)
    batch.raise_if_all_failed(plan.path)
    while screen and (patches := screen.too_close_to_call(results)):
        results += batch.run([plan.job(patch) for patch in patches], draw)
    placing = plan.positions.warnings
    return [
        dataclasses.replace(result, warnings=(*placing.get(result.name, ()), *result.warnings))
        for result in results
    ], screen.bays() if screen else None


def _judge(
    plan: Plan,
    chapter: ChapterResult,
    patches: Sequence[PatchResult],
    bays: tuple[ScreenedBay, ...] | None,
    study: Convergence | None,
    version: str,
) -> RunResult:
    deviations = verdict.deviations(plan.load_case, patches, plan.selection)
    if bays is None and not plan.selection:
        deviations += (verdict.NOT_SCREENED,)
    # A stem that passes must not make the reason say that plating and frames were checked.
    is_polar = plan.load_case.kind == "polar_class"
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
