"""Solve a passport's sides, and fill its results folder."""

import hashlib
from dataclasses import replace
from pathlib import Path

from fepipe.assess.batch.batch import Batch
from fepipe.assess.batch.journal import open_journal
from fepipe.errors import InputError
from fepipe.inputs.problems import refusal
from fepipe.inputs.text import read_file
from fepipe.passport.assess import assess_passport, contacts
from fepipe.passport.reader import parse_passport
from fepipe.passport.result import PassportResult
from fepipe.passport.schema import PassportCase
from fepipe.passport.strength.solved import SidePlan, plan_side, solve_side
from fepipe.results.record import write_result
from fepipe.results.store.folder import publishing
from fepipe.results.store.whole_file import write_whole
from fepipe.workers.events import Event, Listener
from fepipe.workers.executor import Executor

RESULT_FILE, REPORT_FILE = "passport.json", "passport.html"
_CASE_FILE, _LOG_FILE = "passport.toml", "passport.log"
_SIDE_FILE = "passport-side-{}.toml"
# No patch of a run can have a `+` in its name, so the two can share a folder.
_PLOT_FILE = "passport+{}.png"


def run_passport(
    path: Path, out: Path, *, version: str, executor: Executor, listener: Listener, report: bool
) -> PassportResult:
    """Nothing in `out` changes until the whole passport is ready."""
    file = read_file(path, PassportCase.file_kind.start)
    case = parse_passport(file.text, str(path))
    sides = _plan_sides(case, path)
    copies = {_CASE_FILE: file.content} | {
        _SIDE_FILE.format(number): sides[section.name].plan.content
        for number, section in enumerate(case.section, start=1)
        if section.name in sides
    }
    files = [RESULT_FILE, REPORT_FILE, _LOG_FILE, _PLOT_FILE.format("*")]
    with (
        publishing(out, RESULT_FILE, files, copies) as folder,
        open_journal(folder, _LOG_FILE, f"fepipe {version}, passport {path}", listener) as journal,
    ):

        def hear(event: Event) -> None:
            journal(replace(event, text="solved") if event.kind == "finished" else event)

        solved = {
            name: solve_side(side, name, Batch(executor, folder, hear), journal)
            for name, side in sides.items()
        }
        result = assess_passport(case, solved, version, hashlib.sha256(file.content).hexdigest())
        result = replace(result, warnings=(*file.warnings, *result.warnings))
        journal.warn(result.warnings)
        journal.conclude(result.verdict, result.reason, result.deviations)
        write_result(result, folder.staging / RESULT_FILE, with_messages=False)
        if report:
            with journal.optional("No report was written"):
                _write_report(result, file.text, folder.staging)
    return result


def _write_report(result: PassportResult, text: str, folder: Path) -> None:
    from fepipe.passport.report.page import render
    from fepipe.passport.report.plots import draw

    plots = draw(result)
    for name, picture in plots.items():
        write_whole(folder / _PLOT_FILE.format(name), picture)
    write_whole(folder / REPORT_FILE, render(result, plots, text))


def _plan_sides(case: PassportCase, path: Path) -> dict[str, SidePlan]:
    sides, faults = {}, []
    for number, section in enumerate(case.section, start=1):
        if section.solver is not None:
            try:
                sides[section.name] = plan_side(
                    section.solver, path.parent, *contacts(case, section)
                )
            except InputError as error:
                faults.append(f"section[{number}]: {error}")
    if faults:
        raise refusal(faults, str(path))
    return sides
