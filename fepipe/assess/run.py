"""The main job: solve a plan's positions, judge the case, and fill the results folder."""

import dataclasses
import hashlib
import traceback
from collections.abc import Callable, Sequence
from pathlib import Path

from fepipe.assess import verdict
from fepipe.assess.batch import run_batch
from fepipe.assess.events import Event, Listener
from fepipe.assess.job import Failure
from fepipe.assess.plan import Plan
from fepipe.errors import InputError
from fepipe.results.data import Loads, RunResult
from fepipe.results.folder import ResultsFolder, open_folder
from fepipe.results.log import LOG_FILE, open_log
from fepipe.results.position import Fields, PatchResult
from fepipe.results.record import RESULT_FILE, write_curve, write_result
from fepipe.results.vtu import STEPS_FOLDER, write_fields, write_part_names
from fepipe.rules.standing import RULE_EDITION

CASE_FILE = "case.toml"
# The case reader admits only patch names that are safe as file names, and none with a `+`.
_PATCH_FILES = (
    *("{}.csv", "{}+governing.csv", "{}.png", "{}.vtu", "{}.pvd", "{}.parts.txt"),
    STEPS_FOLDER + "/{}.[0-9]*.vtu",
)

Plotter = Callable[[PatchResult, Path], None]


def run_plan(
    plan: Plan, out: Path, *, version: str, jobs: int | None, listener: Listener, plot: Plotter
) -> RunResult:
    """Nothing in `out` changes until the whole run has ended."""
    patches = plan.positions.patches
    results: dict[str, PatchResult] = {}
    with open_folder(out) as folder:
        patterns = [file.format(patch.name) for patch in patches for file in _PATCH_FILES]
        folder.reserve([RESULT_FILE, LOG_FILE, *patterns], {CASE_FILE: plan.source})
        with open_log(folder.staging / LOG_FILE, keep_in=out) as log:

            def tell(event: Event) -> None:
                log(str(event))
                if event.kind != "detail":
                    listener(event)

            def store(result: PatchResult, fields: Fields | None) -> None:
                for warning in result.warnings:
                    tell(Event("warning", warning, result.name))
                placing = plan.positions.warnings.get(result.name, ())
                result = dataclasses.replace(result, warnings=(*placing, *result.warnings))
                results[result.name] = result
                log(f"{result.name}: {result.stop_reason}. {result.reason}")
                _write_patch(result, fields, folder.staging)
                try:
                    plot(result, folder.staging / f"{result.name}.png")
                except Exception as error:  # a picture is not worth the run's numbers
                    log(traceback.format_exc())
                    tell(Event("warning", f"The plot could not be drawn: {error}", result.name))

            log(f"fepipe {version}, case {plan.path}")
            for warning in plan.warnings:
                tell(Event("warning", warning))
            required_mpa = plan.load.required_mpa
            failures = run_batch(
                plan.case, patches, required_mpa, jobs=jobs, listener=tell, store=store
            )
            if len(failures) == len(patches):
                _give_up_if_worthless(plan, list(failures.values()), folder)
            result = _judge(plan, [results[patch.name] for patch in patches], version)
            for deviation in result.deviations:
                log(f"deviation: {deviation}")
            log(f"verdict: {result.verdict}. {result.reason}")
            write_result(result, folder.staging / RESULT_FILE)
        folder.publish()
    return result


def _write_patch(result: PatchResult, fields: Fields | None, folder: Path) -> None:
    write_curve(result.curve, folder / f"{result.name}.csv")
    if result.governing_curve is not None:
        write_curve(result.governing_curve, folder / f"{result.name}+governing.csv")
    if fields is not None:
        write_fields(fields, result, folder)
        write_part_names(fields, folder / f"{result.name}.parts.txt")


def _give_up_if_worthless(plan: Plan, failures: list[Failure], folder: ResultsFolder) -> None:
    """Every position broke. That is the case's fault, or else no reason to lose good results."""
    if all(failure.bad_input for failure in failures):
        raise InputError(f"{plan.path}: {failures[0].summary}")
    if folder.has_result:
        raise RuntimeError(
            f"no position finished, so the earlier results are kept: {failures[0].summary}"
        )


def _judge(plan: Plan, patches: Sequence[PatchResult], version: str) -> RunResult:
    deviations = verdict.deviations(plan.case, patches, plan.selection)
    outcome, reason = verdict.case_verdict(patches, deviations)
    loads = {field.name: getattr(plan.load, field.name) for field in dataclasses.fields(Loads)}
    return RunResult(
        fepipe=version,
        name=plan.case.name,
        case_sha256=hashlib.sha256(plan.source).hexdigest(),
        rule_edition=RULE_EDITION,
        verdict=outcome,
        reason=reason,
        deviations=deviations,
        not_checked=verdict.NOT_CHECKED,
        left_out=verdict.left_out(plan.case),
        warnings=plan.case_warnings,
        loads=Loads(**loads),
        not_applicable=plan.positions.not_applicable,
        patches=tuple(patches),
    )
