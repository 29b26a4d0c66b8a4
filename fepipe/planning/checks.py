"""Apply the ice loads and the closed-form checks to a case, and give their verdict."""

from dataclasses import replace
from pathlib import Path

from fepipe.case.files.inline import naming_rows
from fepipe.case.profile_readings import profile_readings
from fepipe.case.reader import text_warnings
from fepipe.errors import input_from
from fepipe.inputs.text import TextFile
from fepipe.messages import message
from fepipe.planning.checked import CheckedLoadCase, CheckResult
from fepipe.planning.classes.formulas import walks
from fepipe.planning.workable import mass_under, workable_case
from fepipe.results.run import stored_loads
from fepipe.rules.load_case import CaseLoad
from fepipe.rules.load_cases import load_cases
from fepipe.rules.polar.citations import recited
from fepipe.rules.result import ChapterResult
from fepipe.rules.statements import title
from fepipe.side.measured import MeasuredCase
from fepipe.verdicts import Verdict, worst_verdict


def check_reason(result: CheckResult) -> str:
    """Return the sentence that explains the verdict of a side's checks."""
    titles = (title(check.id) for check in result.checks if check.verdict == result.verdict)
    if result.verdict == "pass":
        return message("verdict.checks_pass")
    if checks := tuple(dict.fromkeys(titles)):
        return message(f"verdict.{result.verdict}_checks", checks=checks)
    return message("ship.unchecked")


def check_side(file: TextFile, path: Path, version: str) -> CheckResult:
    parsed = workable_case(file, path)
    chapters, bases = [], []
    loads = load_cases(parsed)
    for each in loads:
        with input_from(each.error_prefix(path)), naming_rows(file.text):
            chapters.append(each.checks())
            bases.append(_checked(each, chapters[-1]))
    warnings = text_warnings(file)
    warnings += (each for load in bases for each in load.warnings)
    result = CheckResult(
        fepipe=version,
        name=parsed.name,
        rule_edition=bases[0].rule_edition,
        verdict=worst_verdict([load.verdict for load in bases]),
        eased=tuple(dict.fromkeys(each for chapter in chapters for each in chapter.eased)),
        polar_class=parsed.ship.polar_class,
        highest_class=chapters[0].highest_class,
        highest_classes=tuple(walk.highest() for walk in walks(loads, chapters)),
        loads=bases[0].loads,
        checks=tuple(each for load in bases for each in load.checks),
        not_checked=tuple(each for load in bases for each in load.not_checked),
        rules=parsed.ship.rules,
        renewal=chapters[0].renewal,
        warnings=tuple(dict.fromkeys(warnings)),
        bases=tuple(bases),
        profiles=profile_readings(parsed),
        mesh_sha256=parsed.mesh_sha256 if isinstance(parsed, MeasuredCase) else None,
        **mass_under(loads[0]),
    )
    return recited(result, result.rules)


def _checked(load_case: CaseLoad, chapter: ChapterResult) -> CheckedLoadCase:
    side = load_case.side
    chapter = replace(chapter, checks=(*chapter.checks, *load_case.doubtful_supports()))
    barring = (*chapter.not_agreed, *chapter.contradictions)
    loads, warnings = None, (*side.warnings, *chapter.warnings, *barring)
    if any(zone.is_strengthened for zone in side.zones):
        load = load_case.design_load
        loads = stored_loads(load)
        warnings = (*load.warnings, *warnings)
    best: Verdict = "pass" if chapter.covers_scantlings else "inconclusive"
    return CheckedLoadCase(
        name=load_case.name,
        kind=load_case.kind,
        covers_scantlings=chapter.covers_scantlings,
        rule_edition=load_case.edition,
        verdict=worst_verdict([chapter.verdict, best]),
        loads=loads,
        checks=chapter.checks,
        not_checked=chapter.not_checked,
        warnings=warnings,
    )
