"""The main job: solve a plan's positions, judge the case, and fill the results folder."""

import dataclasses
from collections.abc import Callable, Sequence
from itertools import chain
from pathlib import Path

from fepipe.assess import convergence, error_bar, verdict
from fepipe.assess.batch.batch import Batch
from fepipe.assess.batch.journal import Journal, open_journal
from fepipe.assess.capacity.criteria import StopAt
from fepipe.assess.coverage.clearing import ORIGIN as PLACE
from fepipe.assess.coverage.clearing import Coverage
from fepipe.assess.plan import Plan
from fepipe.assess.screening.bays import ORIGIN as SCREENED
from fepipe.assess.screening.bays import Screening
from fepipe.assess.summary import combine, known_from
from fepipe.errors import input_from
from fepipe.layout.patch import Patch, position_name
from fepipe.messages import message
from fepipe.readings import REFINEMENT
from fepipe.results.governing import governing_position
from fepipe.results.patch_files import PLOT_FILE, patch_file_patterns
from fepipe.results.position import PatchResult
from fepipe.results.record import RESULT_FILE, write_result
from fepipe.results.run import Convergence, CoveredPlace, RunResult, ScreenedBay, with_margins
from fepipe.results.store.finished import Finished
from fepipe.results.store.folder import publishing
from fepipe.results.store.log import LOG_FILE
from fepipe.rules.polar.citations import recited
from fepipe.rules.result import ChapterResult
from fepipe.rules.statements import statement
from fepipe.workers.events import Event, Listener
from fepipe.workers.executor import Executor

CASE_FILE = "case.toml"

Plotter = Callable[[PatchResult, Path], None]
Completion = Callable[[RunResult, Sequence[ChapterResult], Listener], RunResult]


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
    complete: Completion | None = None,
) -> RunResult:
    """Assess each load case, and fill `out`, which does not change until the run has ended.

    `finished` and `watch` are passed to `Batch`. `complete` adds the highest classes.
    """
    first, rules = plans[0], plans[0].rules
    chapters, coverages = refuse_unworkable(plans)
    copies = {**first.mesh_files, CASE_FILE: first.content}
    with (
        publishing(out, RESULT_FILE, file_patterns(plans), copies) as folder,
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
            if found.lacks_survey:
                folder.mark_incomplete()
            study = convergence.study(plan, found.patches, batch.run) if study_convergence else None
            results.append(_judge(plan, chapter, found, study, version))
        result = with_margins(combine(plans, chapters, results))
        with journal.optional("The highest class could not be found"):
            result = complete(result, chapters, journal) if complete else result
        result = recited(result, rules)
        result = dataclasses.replace(result, warnings=(*result.warnings, *folder.warnings))
        journal.conclude(result.verdict, result.reason, result.deviations)
        write_result(result, folder.staging / RESULT_FILE)
    return result


def refuse_unworkable(plans: Sequence[Plan]) -> tuple[list[ChapterResult], list[Coverage | None]]:
    """Refuse all that a run can refuse before it solves. Return the checks and the places."""
    with input_from(plans[0].path):
        chapters = [plan.load_case.checks() for plan in plans]
        for plan in plans:
            plan.source.refuse_oversized(plan.positions.patches)
        return chapters, [None if plan.selection else Coverage(plan) for plan in plans]


def file_patterns(plans: Sequence[Plan]) -> list[str]:
    """Return glob patterns of the files that a run may write, except `case.toml`."""
    names = [patch.name for plan in plans for patch in plan.positions.patches]
    if not plans[0].selection:
        numbered = [position_name(stem, "[0-9]*") for stem in (SCREENED, PLACE)]
        names += [plan.load_case.prefix + name for plan in plans for name in numbered]
    return [RESULT_FILE, LOG_FILE, *patch_file_patterns(names)]


@dataclasses.dataclass
class _Found:
    patches: list[PatchResult]  # the full paths
    proofs: list[PatchResult] = dataclasses.field(default_factory=list)
    coverage: tuple[CoveredPlace, ...] = ()
    bays: tuple[ScreenedBay, ...] = ()
    lacks_survey: bool = False  # the places off the members' centre lines are then unknown


def _solve(
    plan: Plan,
    coverage: Coverage | None,
    has_failed: bool,
    batch: Batch,
    journal: Journal,
    draw: Callable[[PatchResult], None],
) -> _Found:
    """Solve the planned positions, and search the whole shell if there is a `coverage`."""
    if coverage is None:
        found = _Found(error_bar.with_measured_errors(_in_full(plan, (), batch, draw)))
    else:
        found = _search(plan, coverage, has_failed, batch, journal, draw)
    for result in found.patches:  # a measured error may have lowered its allowable pressure
        draw(result)
    placing = plan.positions.warnings
    found.patches = [
        dataclasses.replace(r, warnings=(*placing.get(r.name, ()), *r.warnings))
        for r in found.patches
    ]
    return found


def _in_full(
    plan: Plan, further: Sequence[Patch], batch: Batch, draw: Callable[[PatchResult], None]
) -> list[PatchResult]:
    results = batch.run([plan.job(patch) for patch in (*plan.positions.patches, *further)], draw)
    batch.raise_if_all_failed(plan.path)
    return results


def _search(
    plan: Plan,
    coverage: Coverage,
    has_failed: bool,
    batch: Batch,
    journal: Journal,
    draw: Callable[[PatchResult], None],
) -> _Found:
    """Solve the planned positions and the worst bay, and then every place unless the side fails."""
    screen, is_surveyed = None, False
    with journal.optional("The screening failed"):  # it only orders the work
        screen = Screening(plan, batch)
    coverage.take(
        results := _in_full(plan, screen.worst_uncovered() if screen else (), batch, draw)
    )
    may_pass = not has_failed and all(result.verdict != "fail" for result in results)
    if may_pass:
        journal(Event("note", "Surveying the strengthened shell with elastic solutions."))
        with journal.optional("The survey failed"):
            coverage.survey(batch)
            is_surveyed = True
    _clear_and_measure(plan, coverage, is_surveyed, batch, journal, draw)
    if is_surveyed:
        _check_the_frames(plan, coverage, batch, journal, draw)
    paths = coverage.full_paths
    further = [result.patch for result in paths[len(plan.positions.patches) :]]
    bays = screen.bays(further) if screen else ()
    return _Found(paths, coverage.proofs, coverage.listed(), bays, may_pass and not is_surveyed)


def _clear_and_measure(
    plan: Plan,
    coverage: Coverage,
    may_pass: bool,
    batch: Batch,
    journal: Journal,
    draw: Callable[[PatchResult], None],
) -> None:
    """Measure the error of the governing position, and clear every place with that error."""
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
        step = batch.last_step(worst.name)
        solved = None if step is None else (coverage.as_solved(worst), error_bar.work_density(step))
        (again,) = batch.run(
            [dataclasses.replace(job, label=f"{worst.name}, error", solved=solved)]
        )
        measured = error_bar.with_error_of(worst, again)
        others = [result for result in results if result is not worst]
        if measured.verdict == worst.verdict and governing_position([measured, *others]) in others:
            # The next one has only its bound, so the side gains nothing by a smaller error here.
            measured = error_bar.confirmed_by(worst, measured)
        coverage.take([measured])


def _check_the_frames(
    plan: Plan,
    coverage: Coverage,
    batch: Batch,
    journal: Journal,
    draw: Callable[[PatchResult], None],
) -> None:
    """Take the pass away if the frame that is nearest to its limit gives way on a finer mesh."""
    if not (near := error_bar.near_the_frames_limit([*coverage.full_paths, *coverage.proofs])):
        return
    journal(Event("note", f"Checking the frames at {near.name} on a finer mesh."))
    job = plan.job(near.patch, with_fields=False, measures_error=False)
    job = dataclasses.replace(
        job,
        label=f"{near.name}, frames",
        source=plan.source.refined(1 / REFINEMENT),
        criteria=(*job.criteria, StopAt(job.required_mpa)),
    )
    (finer,) = batch.run([job], is_watched=False)
    if finer.allowable_by == "frames" or finer.frame_set_mm is None:
        (own,) = batch.run([plan.job(near.patch)], draw)  # a proof has no curve to show
        coverage.take([error_bar.unproved_on(own, finer)])


def _judge(
    plan: Plan, chapter: ChapterResult, found: _Found, study: Convergence | None, version: str
) -> RunResult:
    paths = [*found.patches, *found.proofs]
    deviations = (*chapter.deviations, *verdict.deviations(plan, paths))
    if found.lacks_survey:
        deviations += (message("deviation.not_surveyed"),)
    # A stem that passes must not make the reason say that plating and frames were checked.
    counted = [c for c in chapter.checks if chapter.covers_scantlings or c.verdict != "pass"]
    outcome, reason = verdict.case_verdict(
        found.patches, deviations, counted, study, found.coverage
    )
    return RunResult(
        **known_from(plan, version),
        **plan.source.mass(),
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
        screening=found.bays,
        convergence=study,
    )
