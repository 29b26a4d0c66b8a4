"""What the closed-form clauses make of a case, as plain data.

Ids, codes and symbols are stable, so a report can word them in any language. Each `text` is the
English wording of the code beside it.
"""

from dataclasses import dataclass
from typing import Literal

from fepipe.messages import message
from fepipe.rules.polar.formulas.hull import PolarClass
from fepipe.rules.standing import RuleValue, Standing
from fepipe.rules.working import Step
from fepipe.verdicts import Verdict, with_deviations, worst_verdict


@dataclass(frozen=True)
class Statement:
    """Something that numbers cannot say. messages/en.toml lists the codes."""

    code: str
    clause: str
    text: str
    subjects: tuple[str, ...] = ()  # hull areas or steels, if it holds for those alone

    def __str__(self) -> str:
        cited = message("clause.cited", text=self.text, clause=self.clause)
        if not self.subjects:
            return cited
        return message("clause.subjects", cited=cited, subjects=tuple(self.subjects))


@dataclass(frozen=True)
class Remedy:
    """The smallest change that passes, in the case file's own terms (net or as-built)."""

    change: Literal["thickness", "profile", "grade", "value"]
    value: float | str  # a designation for a profile or a grade
    unit: str = ""


@dataclass(frozen=True)
class Check:
    """One requirement on one or more identical parts.

    `required` is a least value, or a greatest one where `limit` says so. Utilisation above 1
    fails either way. A value that does not exist is None, and `statement` says why.
    """

    id: str
    clause: str
    required: float | None
    provided: float | None
    unit: str
    verdict: Verdict
    utilisation: float | None = None
    limit: Literal["least", "greatest"] = "least"
    members: tuple[str, ...] = ()  # the one that governs comes first
    members_not_passing: int = 0  # that many from the start of `members`
    region: str | None = None
    working: tuple[Step, ...] = ()
    standing: Standing = Standing.TEXT  # the weakest among the formula and `values`
    values: tuple[RuleValue, ...] = ()
    statement: Statement | None = None
    remedy: Remedy | None = None
    required_grade: str | None = None  # a check of steel has grades in place of numbers
    provided_grade: str | None = None
    basis: str | None = None  # the class of [ice_class], if the check is one of its


@dataclass(frozen=True)
class Renewal:
    """The measured thickness below which steel is renewed (1.2.11.4)."""

    members: tuple[str, ...]
    part: Literal["plating", "web", "flange"]
    net_mm: float  # what the shell needs, or what a member has
    renewal_mm: float


@dataclass(frozen=True)
class Eased:
    """A value in the case file that asks less than the built-in one, and so is unconservative."""

    key: str  # in the case file
    clause: str
    name: str
    built_in: float | str | None  # None for steel beyond the table of grades
    given: float | str
    unit: str = ""


@dataclass(frozen=True)
class ChapterResult:
    """What the closed-form clauses of one load case find."""

    checks: tuple[Check, ...] = ()
    not_checked: tuple[Statement, ...] = ()
    warnings: tuple[str, ...] = ()
    highest_class: PolarClass | None = None  # None if the side meets no class
    renewal: tuple[Renewal, ...] = ()
    eased: tuple[Eased, ...] = ()
    not_agreed: tuple[str, ...] = ()  # what the load rests on, and the case does not give
    contradictions: tuple[str, ...] = ()  # between the case's hull areas and its waterlines
    covers_scantlings: bool = False  # only clauses that judge plating and frames can give a pass

    def __post_init__(self) -> None:
        if not (self.covers_scantlings or self.not_checked):
            raise ValueError("a load case that leaves the scantlings unchecked has to say so")

    @property
    def deviations(self) -> tuple[str, ...]:
        return (*eased_deviations(self.eased), *self.not_agreed, *self.contradictions)

    @property
    def verdict(self) -> Verdict:
        """The worst verdict of the checks. Clauses in `not_checked` do not count either way."""
        verdict = worst_verdict(check.verdict for check in self.checks)
        return with_deviations(verdict, self.deviations)


def eased_deviations(eased: tuple[Eased, ...]) -> tuple[str, ...]:
    return tuple(message("deviation.eased", key=each.key, clause=each.clause) for each in eased)
