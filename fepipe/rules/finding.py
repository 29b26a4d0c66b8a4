"""One comparison on one part, and the folding of many into the check that governs."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from fepipe.rules.result import Check, Remedy
from fepipe.rules.standing import RuleValue, Standing, weakest
from fepipe.rules.statements import statement
from fepipe.rules.working import Working
from fepipe.verdicts import Verdict

PLATE_STEP_MM = 0.5  # of a thickness that is proposed
ROUNDING = 1e-9  # a size that equals its requirement passes
# The statements that leave no doubt.
_FAILURES = (
    "web_overloaded",
    "no_support",
    "needs_flange",
    "section_overloaded",
    "loose_end",
    "no_bracket",
    "open_slot",
    "intermediate_end",
)
_SEVERITY = {"pass": 0, "inconclusive": 1, "fail": 2}


@dataclass(frozen=True)
class Requirement:
    """A required value, with the working that leads to it."""

    value: float
    workings: tuple[Working, ...]
    values: tuple[RuleValue, ...]


@dataclass(frozen=True)
class Finding:
    id: str
    clause: str
    required: float | None
    provided: float | None
    unit: str
    workings: tuple[Working, ...] = ()
    values: tuple[RuleValue, ...] = ()
    members: tuple[str, ...] = ()
    region: str | None = None
    limit: Literal["least", "greatest"] = "least"
    doubt: str | None = None  # the code of a statement that stands in the way of a pass
    # The code of a statement that makes a miss inconclusive, where the formula is only sufficient.
    if_missed: str | None = None

    @property
    def utilisation(self) -> float | None:
        if self.required is None or self.provided is None:
            return None
        if self.limit == "least":
            return self.required / self.provided
        return self.provided / self.required

    @property
    def falls_short(self) -> bool:
        """Whether the part gives less than the formula asks, whatever verdict that leads to."""
        return self.doubt in _FAILURES or (self.utilisation or 0.0) > 1 + ROUNDING

    @property
    def verdict(self) -> Verdict:
        if self.falls_short:
            return "inconclusive" if self.if_missed else "fail"
        return "inconclusive" if self.doubt or self.utilisation is None else "pass"

    @property
    def severity(self) -> tuple[int, float]:
        """The key by which findings rank. It is rounded, so that the first of equals governs."""
        utilisation = self.utilisation
        return _SEVERITY[self.verdict], math.inf if utilisation is None else round(utilisation, 9)

    def check(self) -> Check:
        code = (self.if_missed if self.falls_short else None) or self.doubt
        return Check(
            self.id,
            self.clause,
            self.required,
            self.provided,
            self.unit,
            self.verdict,
            self.utilisation,
            self.limit,
            self.members,
            0 if self.verdict == "pass" else len(self.members),
            self.region,
            tuple(step for working in self.workings for step in working.steps),
            weakest(Standing.TEXT, *(value.standing for value in self.values)),
            tuple(dict.fromkeys(self.values)),
            statement(code, self.clause) if code else None,
        )


def fold(findings: Iterable[Finding]) -> list[Check]:
    """Return, for each id, the worst finding among identical parts, naming every part."""
    by_id: dict[str, list[Finding]] = {}
    for finding in findings:
        by_id.setdefault(finding.id, []).append(finding)
    checks = []
    for same in by_id.values():
        same.sort(key=lambda finding: finding.severity, reverse=True)
        members = tuple(dict.fromkeys(name for finding in same for name in finding.members))
        failing = {name for each in same if each.verdict != "pass" for name in each.members}
        checks.append(replace(same[0].check(), members=members, members_not_passing=len(failing)))
    return checks


def with_remedy(checks: Iterable[Check], remedy: Remedy | None) -> list[Check]:
    """Give the remedy to each check that fails, or that misses a formula which is sufficient."""
    return [replace(check, remedy=remedy) if falls_short(check) else check for check in checks]


def falls_short(check: Check) -> bool:
    """Say whether a part gives less than the formula asks, whatever verdict that leads to."""
    return check.verdict == "fail" or (check.utilisation or 0.0) > 1 + ROUNDING


def worst_first(checks: Iterable[Check]) -> tuple[Check, ...]:
    """Sort the checks of each id so that the governing one is first. The ids keep their order."""
    by_id: dict[str, list[Check]] = {}
    for check in checks:
        by_id.setdefault(check.id, []).append(check)

    def severity(check: Check) -> tuple[int, float]:
        utilisation = math.inf if check.utilisation is None else check.utilisation
        return _SEVERITY[check.verdict], utilisation

    return tuple(c for same in by_id.values() for c in sorted(same, key=severity, reverse=True))


def round_up(value: float, step: float) -> float:
    return round(math.ceil(value / step - ROUNDING) * step, 6)
