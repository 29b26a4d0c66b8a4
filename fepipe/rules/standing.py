"""How well each value of the rule is known."""

from dataclasses import dataclass
from enum import StrEnum

from fepipe.messages import message

RULE_EDITION = message("source.polar_class")


class Standing(StrEnum):
    """The evidence for a value. The circular prints only the clauses that it amends."""

    TEXT = "text"  # printed in the circular
    CORROBORATED = "corroborated"  # independent transcriptions of IACS UR I2 agree
    UNCONFIRMED = "unconfirmed"  # one transcription at most; the case file can override it
    USER = "user"  # given in the case file


@dataclass(frozen=True)
class RuleValue:
    """A value with its clause and the weakest standing among the things that it rests on."""

    name: str
    value: float
    unit: str
    clause: str
    standing: Standing
    formula: str = ""  # in symbols, then with the numbers put in


def weakest(*standings: Standing) -> Standing:
    order = (Standing.UNCONFIRMED, Standing.USER, Standing.CORROBORATED, Standing.TEXT)
    return min(standings, key=order.index)


def table(number: str) -> str:
    """One of the rule's tables, where a clause is cited."""
    return message("clause.table", number=number)
