"""How well each value of the rule is known."""

from dataclasses import dataclass
from enum import StrEnum

from fepipe.messages import message


class Standing(StrEnum):
    """The provenance of a value."""

    TEXT = "text"  # read in the Register's text, or else in IACS UR I2 or S6
    CORROBORATED = "corroborated"  # this and the next occur only in stored results
    UNCONFIRMED = "unconfirmed"
    USER = "user"  # given in the case file


@dataclass(frozen=True)
class RuleValue:
    """A value with its clause, and the weakest provenance of all that it rests on."""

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
    """Return the citation of one of the rule's tables, for use where a clause is cited."""
    return message("clause.table", number=number)
