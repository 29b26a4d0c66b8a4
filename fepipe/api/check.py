"""Ice loads and closed-form checks, with no mesh and no solver."""

from dataclasses import dataclass
from pathlib import Path

import fepipe
from fepipe.api import PathLike
from fepipe.case.files.inline import naming_rows
from fepipe.case.profile_readings import ProfileReading, profile_readings
from fepipe.case.reader import parse_for_work, text_warnings
from fepipe.case.ship import read_ship
from fepipe.case.sides import read_side
from fepipe.errors import input_from
from fepipe.inputs.text import TextFile
from fepipe.messages import message
from fepipe.results.run import FORMAT, Loads, stored_loads
from fepipe.results.ship import ShipResult
from fepipe.rules.load_case import CaseLoad
from fepipe.rules.load_cases import load_cases
from fepipe.rules.polar.citations import Rules, recited
from fepipe.rules.polar.formulas.hull import PolarClass
from fepipe.rules.result import ChapterResult, Check, Eased, Renewal, Statement, Unconfirmed
from fepipe.rules.statements import title
from fepipe.side.mass import mass_of
from fepipe.side.offset_faults import refuse_misleading_offsets
from fepipe.verdicts import Verdict, worst_verdict


@dataclass(frozen=True, kw_only=True)
class CheckedLoadCase:
    """What the formulas find under one load case."""

    name: str
    kind: str
    covers_scantlings: bool  # only formulas that judge the plating and the frames can give a pass
    rule_edition: str
    verdict: Verdict
    loads: Loads | None
    checks: tuple[Check, ...]
    not_checked: tuple[Statement, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class CheckResult:
    """Attribute names are the keys that `fepipe check --json` prints."""

    format: int = FORMAT
    fepipe: str
    name: str
    rules: Rules
    rule_edition: str
    verdict: Verdict
    eased: tuple[Eased, ...]
    polar_class: PolarClass | None
    highest_class: PolarClass | None
    loads: Loads | None  # None where no part of the side needs strengthening
    checks: tuple[Check, ...]
    not_checked: tuple[Statement, ...]
    unconfirmed: tuple[Unconfirmed, ...] = ()  # none is, since release 0.1
    renewal: tuple[Renewal, ...]
    warnings: tuple[str, ...]
    bases: tuple[CheckedLoadCase, ...]  # `loads` and `rule_edition` are those of the first
    profiles: tuple[ProfileReading, ...]
    mass_t: float
    mass_by_group_t: dict[str, float]
    mass_scantlings: str


@dataclass(frozen=True, kw_only=True)
class ShipCheck(ShipResult):
    results: tuple[CheckResult, ...]  # for each side
    warnings: tuple[str, ...]


def check(case: PathLike) -> CheckResult | ShipCheck:
    """Check plating, frames and whatever else the case describes by the rule's formulas.

    The strength of web frames and stringers takes `run`. Bad input raises `InputError`.
    A ship file gives the ship's summary, with each side's own in `results`.
    """
    if (ship := read_ship(path := Path(case))) is None:
        return check_side(read_side(path), path)
    from fepipe.planning.ship import summarise, unsolved

    found = ship.each_side(lambda side: (side, check_side(side.file, side.path)))
    sides = [unsolved(side, result.verdict, _reason(result)) for side, result in found]
    named = (f"{result.name}: {text}" for _, result in found for text in result.warnings)
    return ShipCheck(
        **vars(summarise(ship, found[0][0], sides, fepipe.__version__)),
        results=tuple(result for _, result in found),
        warnings=(*ship.file.warnings, *named),
    )


def _reason(result: CheckResult) -> str:
    titles = (title(check.id) for check in result.checks if check.verdict == result.verdict)
    if result.verdict == "pass":
        return message("verdict.checks_pass")
    if checks := tuple(dict.fromkeys(titles)):
        return message(f"verdict.{result.verdict}_checks", checks=checks)
    return message("ship.unchecked")


def check_side(file: TextFile, path: Path) -> CheckResult:
    parsed = parse_for_work(file.text, path)
    with input_from(path):
        refuse_misleading_offsets(parsed)
    chapters, bases = [], []
    loads = load_cases(parsed)
    for each in loads:
        with input_from(each.error_prefix(path)), naming_rows(file.text):
            chapters.append(each.checks())
            bases.append(_checked(each, chapters[-1]))
    warnings = text_warnings(file)
    warnings += (each for load in bases for each in load.warnings)
    result = CheckResult(
        fepipe=fepipe.__version__,
        name=parsed.name,
        rule_edition=bases[0].rule_edition,
        verdict=worst_verdict([load.verdict for load in bases]),
        eased=chapters[0].eased,
        polar_class=parsed.ship.polar_class,
        highest_class=chapters[0].highest_class,
        loads=bases[0].loads,
        checks=tuple(each for load in bases for each in load.checks),
        not_checked=tuple(each for load in bases for each in load.not_checked),
        rules=parsed.ship.rules,
        renewal=chapters[0].renewal,
        warnings=tuple(dict.fromkeys(warnings)),
        bases=tuple(bases),
        profiles=profile_readings(parsed),
        **mass_of(loads[0].side, parsed.grillage.scantlings),
    )
    return recited(result, result.rules)


def _checked(load_case: CaseLoad, chapter: ChapterResult) -> CheckedLoadCase:
    side = load_case.side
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
