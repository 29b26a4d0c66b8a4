"""The chapter as IACS numbers it. The program itself cites the Register's clauses throughout."""

import dataclasses
import re
from typing import Any, Literal, TypeVar

from fepipe.messages import Message, message

Rules = Literal["RS", "IACS"]
Record = TypeVar("Record")

EDITIONS = {"RS": message("source.polar_class_2026"), "IACS": message("source.iacs")}

# Every other clause 1.2.n is I2.n.
_CLAUSES = {
    "1.2.3.1.5": "I2.3.1 (v)",
    "1.2.3.1.7": "I2.3.1 (vii)",
    "1.2.3.1.8": "I2.3.1 (viii)",
    "1.2.3.2.1.1": "I2.3.2.1 (iii)",
    "1.2.3.2.1.2": "I2.3.2.1 (iv)",
    "1.2.3.4.1": "I2.3.4 (i)",
    "1.2.17.2": "I2.17.4",
    "1.2.17.3": "I2.8.2",
    "1.2.17.4": "I2.17.3",
    "1.2.17.5": "I2.17.6",
    "1.2.17.6": "I2.17.4",
}
_TABLES = {
    "1.2.3.4.2": "3",
    "1.2.3.5-1": "4",
    "1.2.3.5-3": "5",
    "1.2.11.2": "6",
    "1.2.12.2": "7",
    "1.2.12.4": "8",
}
_CLAUSE = re.compile(r"(?<![\w.])1\.2(?:\.\d+)+(?![\d-]|\.\d)")


def cite(text: str, rules: Rules) -> str:
    """Return the text with each clause of the Register's chapter as `rules` numbers it."""
    if rules == "RS":
        return text
    return _CLAUSE.sub(lambda found: _CLAUSES.get(found[0], "I2" + found[0][3:]), text)


def recited(record: Record, rules: Rules) -> Record:
    """Return a result in which every field or argument named `clause` is numbered by `rules`."""

    def walk(value: Any, name: str = "") -> Any:
        if isinstance(value, Message):
            if value.id == "clause.table":
                number = value.arguments["number"]
                return message(value.id, number=_TABLES.get(number, number))
            return message(value.id, **{k: walk(v, k) for k, v in value.arguments.items()})
        if type(value) is tuple:
            return tuple(map(walk, value))
        if dataclasses.is_dataclass(value) and not isinstance(value, type):
            names = (field.name for field in dataclasses.fields(value))
            return dataclasses.replace(value, **{k: walk(getattr(value, k), k) for k in names})
        return cite(value, rules) if name == "clause" and value else value

    cited: Record = record if rules == "RS" else walk(record)
    return cited
