"""The kinds of TOML file that the program reads, and how to tell them apart."""

from collections.abc import Collection
from typing import NamedTuple


class FileKind(NamedTuple):
    name: str
    marks: frozenset[str]  # tables that it needs, and that no other kind has together
    commands: str
    start: str  # advice for someone who has no such file yet


def _with_example(name: str, *marks: str) -> FileKind:
    start = f"Start from the example cases/{name}.toml in fepipe's repository."
    return FileKind(name, frozenset(marks), f"`fepipe {name}`", start)


SIDE = FileKind(
    "side",
    frozenset({"grillage"}),
    "`fepipe check` and `fepipe run`",
    "Start a case with `fepipe init`.",
)
MODEL = FileKind(
    "model",
    frozenset({"model"}),
    SIDE.commands,
    "Start from the example cases/fore-peak.toml in fepipe's repository.",
)
DECK = _with_example("deck", "deck", "fitting")
POWER = _with_example("power", "propulsion", "upper_waterline")
PASSPORT = _with_example("passport", "ice", "ship")
SHIP = FileKind(
    "ship",
    frozenset({"side"}),
    "`fepipe check`, `run`, `size`, `mesh`, `view`, `export` and `compare`",
    "Start from the example cases/ship/ship.toml in fepipe's repository.",
)
KINDS = (SIDE, MODEL, SHIP, DECK, POWER, PASSPORT)


def other_kind(expected: FileKind, tables: Collection[str]) -> FileKind | None:
    """Return the kind of a file that was plainly given to the wrong command."""
    fitting = [kind for kind in KINDS if kind.marks <= set(tables)]
    return fitting[0] if fitting and expected not in fitting else None
