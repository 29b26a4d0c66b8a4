"""Ice loads and closed-form checks, with no mesh and no solver."""

from dataclasses import dataclass, fields
from pathlib import Path

import fepipe
from fepipe.api import PathLike
from fepipe.case import read_case
from fepipe.checks.chapter import check_case
from fepipe.checks.loads import design_load
from fepipe.checks.result import Check, Renewal, Statement, Unconfirmed, Verdict
from fepipe.results.data import FORMAT, Loads
from fepipe.rules.hull import PolarClass
from fepipe.rules.standing import RULE_EDITION
from fepipe.side import build_side


@dataclass(frozen=True, kw_only=True)
class CheckResult:
    """Attribute names are the keys that `fepipe check --json` prints."""

    format: int = FORMAT
    fepipe: str
    name: str
    rule_edition: str = RULE_EDITION
    verdict: Verdict
    polar_class: PolarClass
    highest_class: PolarClass | None
    loads: Loads | None  # None where no part of the side needs strengthening
    checks: tuple[Check, ...]
    not_checked: tuple[Statement, ...]
    unconfirmed: tuple[Unconfirmed, ...]
    renewal: tuple[Renewal, ...]
    warnings: tuple[str, ...]


def check(case: PathLike) -> CheckResult:
    """Check plating, frames and whatever else the case describes by the rule's formulas.

    The strength of web frames and stringers takes `run`. Bad input raises `InputError`.
    """
    parsed = read_case(Path(case))
    side, chapter = build_side(parsed), check_case(parsed)
    loads, warnings = None, (*side.warnings, *chapter.warnings)
    if any(zone.is_strengthened for zone in side.zones):
        load = design_load(parsed)
        loads = Loads(**{field.name: getattr(load, field.name) for field in fields(Loads)})
        warnings = (*load.warnings, *warnings)
    return CheckResult(
        fepipe=fepipe.__version__,
        name=parsed.name,
        verdict=chapter.verdict,
        polar_class=parsed.ship.polar_class,
        highest_class=chapter.highest_class,
        loads=loads,
        checks=chapter.checks,
        not_checked=chapter.not_checked,
        unconfirmed=chapter.unconfirmed,
        renewal=chapter.renewal,
        warnings=warnings,
    )
