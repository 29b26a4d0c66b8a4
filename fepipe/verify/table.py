"""The verification table: which comparisons it holds, and its forms on disk."""

from collections.abc import Callable, Iterator, Sequence

from fepipe.results.spreadsheet import Value, csv_file, workbook
from fepipe.verify.catalogue import BENCHMARKS
from fepipe.verify.comparison import Comparison
from fepipe.verify.grillages import GRILLAGES

HEADINGS = ("Case", "Source", "Reference", "fepipe", "Error, %", "Tolerance, %", "Result")
_CROSS_CHECK = "s1"  # large displacement with the default imperfection, as in a user's run


def comparisons(*, full: bool = False) -> Iterator[Comparison]:
    """Every benchmark, then one grillage or, if `full`, all of them."""
    for benchmark in BENCHMARKS:
        yield from benchmark()
    for name in GRILLAGES if full else [_CROSS_CHECK]:
        yield from GRILLAGES[name].compare()


def cells(row: Comparison) -> list[str]:
    """One row as people read it."""
    specs = ("", "", ".5g", ".5g", "+.2g", "g", "")
    return [format(value, spec) for value, spec in zip(_values(row), specs, strict=True)]


def markdown(rows: Sequence[Comparison]) -> str:
    lines = [list(HEADINGS), ["---"] * len(HEADINGS), *(cells(row) for row in rows)]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def _values(row: Comparison) -> list[Value]:
    numbers = (row.reference, row.computed, 100 * row.error, 100 * row.tolerance)
    return [row.name, row.source, *map(float, numbers), "met" if row.met else "MISSED"]


WRITERS: dict[str, Callable[[Sequence[Comparison]], bytes]] = {
    ".md": lambda rows: markdown(rows).encode(),
    ".csv": lambda rows: csv_file([HEADINGS, *map(_values, rows)]),
    ".xlsx": lambda rows: workbook({"Verification": [HEADINGS, *map(_values, rows)]}),
}
