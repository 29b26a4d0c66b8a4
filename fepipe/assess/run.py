"""The main job: solve a plan's positions, judge the case, and fill the results folder."""

import dataclasses
from collections.abc import Callable, Sequence
from itertools import chain
from pathlib import Path

from fepipe.assess import convergence, error_bar, verdict
from fepipe.assess.batch.batch import Batch
from fepipe.assess.batch.journal import Journal, open_journal
from fepipe.assess.coverage.clearing import NAME as PLACE_NAME
from fepipe.assess.coverage.clearing import Coverage
from fepipe.assess.screening.bays import NAME as SCREENED_NAME
from fepipe.assess.screening.bays import Screening
from fepipe.assess.summary import combine, heading
from fepipe.errors import input_from
from fepipe.planning.plans import Plan
from fepipe.results.governing import governing_position
from fepipe.results.patch_files import PLOT_FILE, patch_file_patterns
from fepipe.results.position import PatchResult
from fepipe.results.record import RESULT_FILE, write_result
from fepipe.results.run import Convergence, CoveredPlace, RunResult, ScreenedBay, with_margins
from fepipe.results.store.finished import Finished
from fepipe.results.store.folder import publishing
from fepipe.results.store.log import LOG_FILE
from fepipe.rules.ice_class.checks import check_load_case
from fepipe.rules.polar.citations import recited
from fepipe.rules.result import ChapterResult
from fepipe.rules.statements import statement
from fepipe.side.mass import mass_of
from fepipe.side_model.meshing.mesher import check_element_limit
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
    study_convergence: bool = False,
    finished: Finished | None = None,
    watch: Callable[[Sequence[PatchResult]], None] | None = None,
) -> RunResult:
    """Nothing in `out` changes until the whole run has ended. The last two are the `Batch`'s."""
    first, rules = plans[0], plans[0].case.ship.rules
    chapters, coverages = refuse_unworkable(plans)
    with (
        publishing(out, RESULT_FILE, file_patterns(plans), {CASE_FILE: first.source}) as folder,
        open_journal(folder, LOG_FILE, f"fepipe {version}, case {first.path}", listener) as journal,
    ):
        warnings = chain(*(plan.warnings for plan in plans), *(c.warnings for c in chapters))
        journal.warn(recited(tuple(warnings), rules))

        drawn: dict[str, PatchResult] = {}

        def draw(result: PatchResult) -> None:
            if drawn.get(result.name) == result:
                return
            drawn[result.name] = result
            with journal.optional("The plot could not be drawn", result.name):
                plot(result, folder.staging / PLOT_FILE.format(result.name))

        batch, results = Batch(executor, folder, journal, finished, watch), []
        for plan, chapter, coverage in zip(plans, chapters, coverages, strict=True):
            found = _solve(plan, coverage, chapter.verdict == "fail", batch, journal, draw)
            if found.bays is None:
                folder.mark_incomplete()
            study = convergence.study(plan, found.patches, batch.run) if study_convergence else None
            results.append(_judge(plan, chapter, found, study, version))
        result = recited(with_margins(combine([plan.load_case for plan in plans], results)), rules)
        result = dataclasses.replace(result, warnings=(*result.warnings, *folder.warnings))
        journal.conclude(result.verdict, result.reason, result.deviations)
        write_result(result, folder.staging / RESULT_FILE)
    return result


def refuse_unworkable(plans: Sequence[Plan]) -> tuple[list[ChapterResult], list[Coverage | None]]:
    """All that a run can refuse before it solves. Returns the checks and the places."""
    with input_from(plans[0].path):
        chapters = [check_load_case(plan.load_case) for plan in plans]
        for plan in plans:
            check_element_limit(plan.side, plan.model_source.mesh, plan.positions.patches)
        return chapters, [None if plan.selection else Coverage(plan) for plan in plans]


def file_patterns(plans: Sequence[Plan]) -> list[str]:
    """Of all that a run may write, but the case's copy."""
    names = [patch.name for plan in plans for patch in plan.positions.patches]
    if not plans[0].selection:
        numbered = [name.format("[0-9]*") for name in (SCREENED_NAME, PLACE_NAME)]
        names += [plan.load_case.prefix + name for plan in plans for name in numbered]
    return [RESULT_FILE, LOG_FILE, *patch_file_patterns(names)]


@dataclasses.dataclass
class _Found:
    patches: list[PatchResult]  # the full paths
    proofs: list[PatchResult] = dataclasses.field(default_factory=list)
    coverage: tuple[CoveredPlace, ...] = ()
    bays: tuple[ScreenedBay, ...] | None = ()  # None if the screening failed


def _solve(
    plan: Plan,
    coverage: Coverage | None,
    has_failed: bool,
    batch: Batch,
    journal: Journal,
    draw: Callable[[PatchResult], None],
) -> _Found:
    """The planned positions and the worst bay, then every place unless the side has failed."""
    screen = None
    if coverage:
        journal(Event("note", "Surveying the strengthened shell with elastic solutions."))
        with journal.optional("The screening failed"):
            coverage.survey(batch)
            screen = Screening(plan, batch)
    patches = [*plan.positions.patches, *(screen.worst_uncovered() if screen else ())]
    results = batch.run([plan.job(patch) for patch in patches], draw)
    batch.raise_if_all_failed(plan.path)
    found = _Found(error_bar.with_measured_errors(results))
    if coverage:
        coverage.take(results)
        _clear_and_measure(plan, coverage, not has_failed and bool(screen), batch, journal, draw)
        found = _Found(coverage.full_paths, coverage.proofs, coverage.listed())
        further = [result.patch for result in found.patches[len(plan.positions.patches) :]]
        found.bays = screen.bays(further) if screen else None
    for result in found.patches:  # a measured error may have lowered its allowable pressure
        draw(result)
    placing = plan.positions.warnings
    found.patches = [
        dataclasses.replace(r, warnings=(*placing.get(r.name, ()), *r.warnings))
        for r in found.patches
    ]
    return found


def _clear_and_measure(
    plan: Plan,
    coverage: Coverage,
    may_pass: bool,
    batch: Batch,
    journal: Journal,
    draw: Callable[[PatchResult], None],
) -> None:
    """Until the governing position has a measured error, and every place is cleared with it."""
    tried: set[str] = set()
    while True:
        if may_pass:
            coverage.clear(batch, journal, draw)
        worst = governing_position(results := coverage.full_paths)
        if worst is None or worst.name in tried or not error_bar.is_worth_measuring(worst):
            return
        tried.add(worst.name)
        journal(Event("note", f"Measuring the error of {worst.name} on a finer model."))
        job = plan.job(worst.patch, with_fields=False, measures_error=True)
        (again,) = batch.run([dataclasses.replace(job, label=f"{worst.name}, error")])
        measured = error_bar.with_error_of(worst, again)
        others = [result for result in results if result is not worst]
        if measured.verdict == worst.verdict and governing_position([measured, *others]) in others:
            # The next one has only its bound, so the side gains nothing by a smaller error here.
            measured = error_bar.confirmed_by(worst, measured)
        coverage.take([measured])


def _judge(
    plan: Plan, chapter: ChapterResult, found: _Found, study: Convergence | None, version: str
) -> RunResult:
    paths = [*found.patches, *found.proofs]
    deviations = (*chapter.deviations, *verdict.deviations(plan.load_case, paths, plan.selection))
    if found.bays is None:
        deviations += (verdict.NOT_SCREENED,)
    # A stem that passes must not make the reason say that plating and frames were checked.
    is_polar = plan.load_case.kind == "polar_class"
    counted = [check for check in chapter.checks if is_polar or check.verdict != "pass"]
    outcome, reason = verdict.case_verdict(
        found.patches, deviations, counted, study, found.coverage
    )
    return RunResult(
        **heading(plan, version),
        **mass_of(plan.side, plan.case.grillage.scantlings),
        verdict=outcome,
        reason=reason,
        eased=chapter.eased,
        deviations=deviations,
        not_checked=(
            *map(str, chapter.not_checked),
            str(statement("rigid_boundaries", "1.2.17.2")),
        ),
        warnings=tuple(dict.fromkeys((*plan.case_warnings, *chapter.warnings))),
        highest_class=chapter.highest_class,
        checks=chapter.checks,
        renewal=chapter.renewal,
        not_applicable=plan.positions.not_applicable,
        patches=tuple(found.patches),
        coverage=found.coverage,
        screening=found.bays or (),
        convergence=study,
    )
