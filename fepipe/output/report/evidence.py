"""The annex on the program's verification. `scripts/evidence.py` stores the answers for it."""

import functools
import statistics
import tomllib
from collections.abc import Iterator
from importlib import resources
from typing import Any, NamedTuple

from fepipe.output.report.cells import Cells
from fepipe.output.tables import Cell, Table

FILE = "evidence.toml"


class Row(NamedTuple):
    """One comparison. The error and the tolerance are shares, and a physical test has none."""

    group: str
    name: str
    source: str
    reference: float
    computed: float
    error: float
    tolerance: float | None = None


@functools.cache
def _stored() -> dict[str, Any]:
    return tomllib.loads(resources.files("fepipe.output.report").joinpath(FILE).read_text("utf-8"))


def version() -> str:
    """Return the version of fepipe that gave the stored answers."""
    return str(_stored()["version"])


def rows(part: str) -> list[Row]:
    """Return the rows of "published", "grillages" or "girders"."""
    return [Row(**row) for row in _stored()[part]]


def tables(c: Cells) -> dict[str, Table]:
    return {
        "published": c.table(
            "problems sources comparisons largest_deviation tolerance_percent", _published(c)
        ),
        "grillages": c.table(
            "grillage reference_solver reference_capacity own_capacity deviation curve_deviation "
            "tolerance_percent",
            _grillages(c),
        ),
        "girders": c.table(
            "failure tests mean_ratio variation least_ratio most_ratio", _girders(c)
        ),
    }


def _groups(part: str) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows(part):
        groups.setdefault(row.group, []).append(row)
    return groups


def _published(c: Cells) -> Iterator[list[Cell]]:
    """Yield each kind of problem with its largest deviation, and the tolerance of that one."""
    known = c.words.keys("source")
    for group, own in _groups("published").items():
        worst = max(own, key=lambda row: abs(row.error))
        keys = {row.source: f"source.{row.source}" for row in own}
        sources = (c.words.say(key) if key in known else name for name, key in keys.items())
        yield [
            c.say(f"evidence.{group}"),
            c.text("; ".join(sources)),
            c.number(len(own), "d"),
            c.number(worst.error, "+.2f", 100),
            c.number(worst.tolerance, "g", 100),
        ]


def _grillages(c: Cells) -> Iterator[list[Cell]]:
    for group, (curve, *others) in _groups("grillages").items():
        capacity = others[0] if others else None
        yield [
            c.say(f"evidence.{group}"),
            c.text(curve.source),
            c.number(capacity and capacity.reference, ".2f"),
            c.number(capacity and capacity.computed, ".2f"),
            c.number(capacity and capacity.error, "+z.1f", 100),
            c.number(curve.error, "+z.1f", 100),
            c.number(curve.tolerance, "g", 100),
        ]


def _girders(c: Cells) -> Iterator[list[Cell]]:
    for group, own in {**_groups("girders"), "all": rows("girders")}.items():
        ratios = [row.computed / row.reference for row in own]
        mean = statistics.mean(ratios)
        figures = mean, statistics.stdev(ratios) / mean, min(ratios), max(ratios)
        yield [
            c.say(f"evidence.{group}"),
            c.number(len(own), "d"),
            *(c.number(each, ".2f") for each in figures),
        ]
