"""Solve a passport's sides, and fill its results folder."""

import hashlib
from pathlib import Path

from fepipe.assess.batch.batch import Where
from fepipe.assess.batch.journal import Journal
from fepipe.errors import InputError
from fepipe.inputs.problems import refusal
from fepipe.inputs.text import read_file
from fepipe.passport.assess import contacts, work_out
from fepipe.passport.reader import parse_passport
from fepipe.passport.result import PassportResult
from fepipe.passport.schema import PassportCase
from fepipe.passport.strength.solved import SidePlan, plan_side, solve_side
from fepipe.results.json_text import as_json
from fepipe.results.store.finished import Finished
from fepipe.results.store.folder import open_folder
from fepipe.results.store.log import open_log
from fepipe.results.store.whole_file import write_whole
from fepipe.workers.events import Event, Listener

RESULT_FILE, REPORT_FILE = "passport.json", "passport.html"
_CASE_FILE, _LOG_FILE = "passport.toml", "passport.log"
_SIDE_FILE = "passport-side-{}.toml"
# No patch of a run can have a `+` in its name, so the two can share a folder.
_PLOT_FILE = "passport+{}.png"


def run_passport(
    path: Path, out: Path, *, version: str, where: Where, listener: Listener, report: bool
) -> PassportResult:
    """Nothing in `out` changes until the whole passport is ready."""
    source, text = read_file(path, PassportCase.file_kind.start)
    case = parse_passport(text, str(path))
    sides = _plan_sides(case, path)
    copies = {_CASE_FILE: source} | {
        _SIDE_FILE.format(number): sides[section.name].plan.source
        for number, section in enumerate(case.section, start=1)
        if section.name in sides
    }
    with open_folder(out, RESULT_FILE) as folder:
        folder.reserve([RESULT_FILE, REPORT_FILE, _LOG_FILE, _PLOT_FILE.format("*")], copies)
        with open_log(folder.staging / _LOG_FILE, keep_in=folder.path) as log:
            log(f"fepipe {version}, passport {path}")
            journal = Journal(log, listener)
            digest = hashlib.sha256(source).hexdigest()
            solved = {
                name: solve_side(side, name, folder, where, journal) for name, side in sides.items()
            }
            result = work_out(case, solved, version, digest)
            for warning in result.warnings:
                journal(Event("warning", warning))
            log(f"verdict: {result.verdict}. {result.reason}")
            (folder.staging / RESULT_FILE).write_bytes(as_json(result).encode("ascii") + b"\n")
            if report:
                with journal.optional("No report was written"):
                    _write_report(result, text, folder.staging)
        folder.publish()
        if not any(section.unsolved for section in result.strength):
            Finished(folder.finished).clear()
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
