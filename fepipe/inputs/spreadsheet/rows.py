"""The rows of a table in a CSV file or a workbook, whichever program saved it."""

import csv
import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from fepipe.errors import InputError
from fepipe.inputs.limits import MOST_COLUMNS
from fepipe.inputs.spelling import printable
from fepipe.inputs.spreadsheet.cells import is_number, other_unit_in
from fepipe.inputs.spreadsheet.workbook import read_sheets
from fepipe.inputs.text import decode, read_bytes

_WORKBOOK, _OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# A comma comes after those that go with decimal commas, and a space may stand in any cell.
_DELIMITERS = ";\t|, "
_INVISIBLE = re.compile(r"[\ufeff\u200b]|\x1a\s*\Z")
_MOST_ROWS_ABOVE = 1000  # with content, above the heading


class Row(NamedTuple):
    line: int
    cells: list[str]  # stripped, and up to the last that has content


RawRows = Iterable[tuple[int, list[str]]]


def read_rows(
    path: Path, is_heading: Callable[[list[str]], bool], most: int, too_many: str
) -> tuple[list[Row], tuple[str, ...]]:
    """The heading and the filled rows under it, or none if there is no heading; and warnings.

    More than `most` rows are refused with the sentence `too_many`.
    """

    def table_in(rows: RawRows) -> list[Row]:
        filled = (row for row in (_trimmed(*raw) for raw in rows) if row.cells)
        above = []
        for heading in islice(filled, _MOST_ROWS_ABOVE):
            if is_heading(heading.cells[:MOST_COLUMNS]):
                break
            above.append(heading)
        else:
            return []
        # The heading may be repeated at the top of each printed page.
        body = [*islice((row for row in filled if row.cells != heading.cells), most + 1)]
        if len(body) > most:
            raise InputError(f"{path}: {too_many}")
        if wide := [line for line, cells in (heading, *body) if len(cells) > MOST_COLUMNS]:
            raise InputError(
                f"{path}, row {wide[0]}: is over the limit of {MOST_COLUMNS} columns. Remove some."
            )
        _refuse_other_units(path, [*above, *body])
        return [heading, *body]

    content = read_bytes(path)
    if content.startswith(_OLD_WORKBOOK):
        raise InputError(f"{path}: is an old or encrypted workbook. Save it as .xlsx or CSV.")
    if content.startswith(_WORKBOOK):
        return _from_workbook(path, content, table_in), ()
    file = decode(content, path)
    text = _INVISIBLE.sub("", file.text)
    # The heading shows which delimiter is right.
    splits = (_split(path, text, delimiter) for delimiter in _DELIMITERS if delimiter in text)
    return next(filter(None, map(table_in, splits)), []), file.warnings


def _refuse_other_units(path: Path, rows: list[Row]) -> None:
    """Titles and notes are skipped, but not a unit that they give."""
    for line, cells in rows:
        if not any(map(is_number, cells)) and (unit := other_unit_in(", ".join(cells))):
            raise InputError(f'{path}, row {line}: gives "{unit}". Give the table in m or in mm.')


def _trimmed(line: int, written: list[str]) -> Row:
    cells = [cell.strip() for cell in written] if any(written) else []
    while cells and not cells[-1]:
        cells.pop()
    return Row(line, cells)


def _split(path: Path, text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    first = 1
    try:
        for cells in reader:
            if reader.line_num > first and _swallows_a_row(cells, delimiter):
                raise InputError(
                    f'{path}, row {first}: has a quote (") that is not closed in that row, and '
                    "hides the next. Close it, or remove it."
                )
            if cells:
                yield first, cells
            first = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, row {first}: is not CSV: {error}.") from error


def _swallows_a_row(cells: list[str], delimiter: str) -> bool:
    """A quoted remark may run over several lines, but hardly over one of numbers in columns."""
    lines = (line for cell in cells for line in cell.split("\n")[1:])
    return any(
        sum(is_number(part.strip()) for part in line.split(delimiter)) >= 2 for line in lines
    )


def _from_workbook(
    path: Path, content: bytes, table_in: Callable[[RawRows], list[Row]]
) -> list[Row]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            sheets = read_sheets(path, content)
            tables = {name: table for name, rows in sheets if (table := table_in(rows))}
    except InputError:
        raise
    except Exception as error:  # a damaged archive can raise nearly anything
        raise InputError(
            f"{path}: is not a workbook that can be read. Save it as .xlsx."
        ) from error
    if len(tables) > 1:
        names = ", ".join(map(printable, tables))
        raise InputError(f"{path}: the sheets {names} all hold a table. Keep one.")
    return next(iter(tables.values()), [])
