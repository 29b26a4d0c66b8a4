"""The three verdicts, and how they combine."""

from collections.abc import Iterable, Sized
from typing import Literal

Verdict = Literal["pass", "fail", "inconclusive"]
WORST_FIRST: tuple[Verdict, ...] = ("fail", "inconclusive", "pass")


def worst_verdict(verdicts: Iterable[Verdict]) -> Verdict:
    """A failure outranks doubt."""
    return min(verdicts, key=WORST_FIRST.index, default="pass")


def with_deviations(verdict: Verdict, deviations: Sized) -> Verdict:
    """A deviation bars a pass, and excuses no failure."""
    return "inconclusive" if verdict == "pass" and deviations else verdict
