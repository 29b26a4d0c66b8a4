"""Work out a passport, and fill its results folder."""

import dataclasses
import hashlib
import json
from collections.abc import Mapping, Sequence
from pathlib import Path

from fepipe.assess.batch import Where
from fepipe.assess.events import Event, Listener
from fepipe.assess.journal import Journal
from fepipe.case.text import read_file
from fepipe.errors import InputError
from fepipe.passport import closed_forms
from fepipe.passport.compression import check_compression
from fepipe.passport.performance import performance, safe_distances
from fepipe.passport.reader import parse_passport
from fepipe.passport.result import CompressionCheck, PassportResult, SectionStrength
from fepipe.passport.schema import PassportCase, Section
from fepipe.passport.seas import SEAS, Sea
from fepipe.passport.solved import SidePlan, plan_side, solve_side
from fepipe.passport.speeds import safe_speeds
from fepipe.results.finished import Finished
from fepipe.results.folder import ResultsFolder, open_folder
from fepipe.results.log import open_log
from fepipe.results.position import PatchResult, Verdict
from fepipe.results.whole_file import write_whole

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
            result = _work_out(case, sides, folder, where, journal, version, digest)
            log(f"verdict: {result.verdict}. {result.reason}")
            (folder.staging / RESULT_FILE).write_bytes(as_json(result).encode("ascii") + b"\n")
            if report:
                with journal.optional("No report was written"):
                    _write_report(result, text, folder.staging)
        folder.publish()
        if not any(section.unsolved for section in result.strength):
            Finished(folder.finished).clear()
    return result


def as_json(result: PassportResult) -> str:
    return json.dumps(dataclasses.asdict(result), indent=1, allow_nan=False)


def _write_report(result: PassportResult, text: str, folder: Path) -> None:
    from fepipe.passport.page import render
    from fepipe.passport.plots import draw

    plots = draw(result)
    for name, picture in plots.items():
        write_whole(folder / _PLOT_FILE.format(name), picture)
    write_whole(folder / REPORT_FILE, render(result, plots, text))


def _thicknesses(case: PassportCase, section: Section) -> tuple[float, ...]:
    return () if section.waterline_angle_deg is None else case.ice.thicknesses_m


def _seas(case: PassportCase, section: Section) -> tuple[Sea, ...]:
    return SEAS if case.compression and case.compression.section == section.name else ()


def _heights(case: PassportCase, section: Section) -> list[float]:
    return sorted({*_thicknesses(case, section), *(sea.height_m for sea in _seas(case, section))})


def _plan_sides(case: PassportCase, path: Path) -> dict[str, SidePlan]:
    sides = {}
    for number, section in enumerate(case.section, start=1):
        if section.solver is not None:
            loads = _thicknesses(case, section), _seas(case, section)
            try:
                sides[section.name] = plan_side(section.solver, path.parent, *loads)
            except InputError as error:
                raise InputError(f"{path}: section[{number}]: {error}") from error
    return sides


def _work_out(
    case: PassportCase,
    sides: Mapping[str, SidePlan],
    folder: ResultsFolder,
    where: Where,
    journal: Journal,
    version: str,
    digest: str,
) -> PassportResult:
    warnings: list[str] = []

    def warn(text: str) -> None:
        warnings.append(text)
        journal(Event("warning", text))

    going = performance(case, warn)
    strength, longitudinal, compression = {}, {}, None
    for section in case.section:
        name, scantlings = section.name, section.scantlings
        found = SectionStrength(name, (), ())
        solved: list[PatchResult] = []
        framings = {scantlings.framing} if scantlings else set()
        if side := sides.get(name):
            loads = _thicknesses(case, section), _seas(case, section)
            found, solved = solve_side(side, name, *loads, folder, where, journal)
            framings.add(side.plan.case.grillage.framing)
        if scantlings:
            found = dataclasses.replace(
                found,
                points=(
                    *closed_forms.strengths(scantlings, _heights(case, section)),
                    *found.points,
                ),
                doubts=(*closed_forms.doubts(scantlings), *found.doubts),
            )
        if len(framings) > 1:
            warn(f"{name}: the scantlings and the side's case differ in their framing.")
        strength[name], longitudinal[name] = found, framings == {"longitudinal"}
        if case.compression and _seas(case, section):
            compression = check_compression(found, solved, case.compression.seas)

    sections = tuple(strength.values())
    verdict, reason = _judge(compression, sections)
    return PassportResult(
        fepipe=version,
        name=case.name,
        case_sha256=digest,
        verdict=verdict,
        reason=reason,
        deviations=tuple(f"{each.name}: {text}" for each in sections for text in each.deviations),
        warnings=tuple(warnings),
        thicknesses_m=case.ice.thicknesses_m,
        performance=going,
        safe_distance=safe_distances(case),
        strength=sections,
        safe_speed=safe_speeds(case, strength, longitudinal),
        compression=compression,
    )


def _judge(
    compression: CompressionCheck | None, sections: Sequence[SectionStrength]
) -> tuple[Verdict | None, str]:
    """Speeds are limits to keep, so only the compression can fail."""
    seas = [sea for sea in compression.seas if sea.in_service] if compression else []

    def named(verdict: Verdict) -> str:
        return ", ".join(sea.sea for sea in seas if sea.verdict == verdict)

    if failed := named("fail"):
        return "fail", f"The side does not bear the ice compression of these seas: {failed}."
    if unsolved := [text for section in sections for text in section.unsolved]:
        return "inconclusive", f"No strength was found at {unsolved[0].rstrip('.')}."
    if unknown := named("inconclusive"):
        return "inconclusive", f"No verdict was reached on the compression of: {unknown}."
    if any(section.deviations for section in sections):
        return "inconclusive", "A deviation in a side's case may overstate its strength."
    if not seas:
        return None, "There is no [compression] table, so there is nothing to pass or fail."
    return "pass", f"The side bears the ice compression of these seas: {named('pass')}."
