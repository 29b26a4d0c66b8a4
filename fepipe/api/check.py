"""Ice loads and closed-form checks, with no mesh and no solver."""

from dataclasses import dataclass

import fepipe
from fepipe.api import PathLike
from fepipe.case import Case, parse_case
from fepipe.case.bases import BasisKind, basis_kind, basis_name, basis_source, place_of, split
from fepipe.case.reader import read_source
from fepipe.checks.polar.chapter import check_case
from fepipe.checks.result import (
    ChapterResult,
    Check,
    Eased,
    Renewal,
    Statement,
    Unconfirmed,
    Verdict,
)
from fepipe.errors import input_from
from fepipe.inputs.syntax import list_warnings
from fepipe.loads.polar_class import design_load
from fepipe.results.governing import worst_verdict
from fepipe.results.run import FORMAT, Loads, stored_loads
from fepipe.rules.polar.hull import PolarClass
from fepipe.side import build_side


@dataclass(frozen=True, kw_only=True)
class CheckedBasis:
    """One load basis. The formulas can fail any, and pass only a Polar Class."""

    name: str
    kind: BasisKind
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
    rule_edition: str
    verdict: Verdict
    eased: tuple[Eased, ...]
    polar_class: PolarClass | None
    highest_class: PolarClass | None
    loads: Loads | None  # None where no part of the side needs strengthening
    checks: tuple[Check, ...]
    not_checked: tuple[Statement, ...]
    unconfirmed: tuple[Unconfirmed, ...]
    renewal: tuple[Renewal, ...]
    warnings: tuple[str, ...]
    bases: tuple[CheckedBasis, ...]  # `loads` and `rule_edition` are those of the first


def check(case: PathLike) -> CheckResult:
    """Check plating, frames and whatever else the case describes by the rule's formulas.

    The strength of web frames and stringers takes `run`. Bad input raises `InputError`.
    """
    text = read_source(case)
    parsed = parse_case(text, str(case))
    chapters, bases = [], []
    for each in split(parsed):
        with input_from(place_of(each, case)):
            chapters.append(check_case(each))
            bases.append(_basis(each, chapters[-1]))
    warnings = (*list_warnings(text), *(each for basis in bases for each in basis.warnings))
    return CheckResult(
        fepipe=fepipe.__version__,
        name=parsed.name,
        rule_edition=bases[0].rule_edition,
        verdict=worst_verdict([basis.verdict for basis in bases]),
        eased=chapters[0].eased,
        polar_class=parsed.ship.polar_class,
        highest_class=chapters[0].highest_class,
        loads=bases[0].loads,
        checks=tuple(each for basis in bases for each in basis.checks),
        not_checked=tuple(each for basis in bases for each in basis.not_checked),
        unconfirmed=chapters[0].unconfirmed,
        renewal=chapters[0].renewal,
        warnings=tuple(dict.fromkeys(warnings)),
        bases=tuple(bases),
    )


def _basis(case: Case, chapter: ChapterResult) -> CheckedBasis:
    side, kind = build_side(case), basis_kind(case)
    loads, warnings = None, (*side.warnings, *chapter.warnings)
    if any(zone.is_strengthened for zone in side.zones):
        load = design_load(case)
        loads = stored_loads(load)
        warnings = (*load.warnings, *warnings)
    best: Verdict = "pass" if kind == "polar_class" else "inconclusive"
    return CheckedBasis(
        name=basis_name(case),
        kind=kind,
        rule_edition=basis_source(case),
        verdict=worst_verdict([chapter.verdict, best]),
        loads=loads,
        checks=chapter.checks,
        not_checked=chapter.not_checked,
        warnings=warnings,
    )
