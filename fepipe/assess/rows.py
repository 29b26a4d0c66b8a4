"""The rows of a table in a CSV file or a workbook, whichever program saved it."""

import csv
import io
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from itertools import dropwhile, islice
from pathlib import Path

from fepipe.case.limits import LARGEST_UNPACKED_WORKBOOK_BYTES, MOST_COLUMNS
from fepipe.case.spelling import printable
from fepipe.case.text import decode, read_bytes
from fepipe.errors import InputError

Row = tuple[int, list[str]]  # its number in the file, and its cells
Heading = Callable[[list[str]], bool]

_WORKBOOK, _OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DELIMITERS = ";\t,| "
_MOST_ROWS_ABOVE = 1000  # with content, above the heading


def read_rows(path: Path, is_heading: Heading, most: int) -> list[Row]:
    """The heading and up to `most` filled rows under it, all of one length. Empty if no heading."""
    content = read_bytes(path)
    if content.startswith(_OLD_WORKBOOK):
        raise InputError(f"{path}: is an old or encrypted workbook. Save it as .xlsx or CSV.")
    if content.startswith(_WORKBOOK):
        table = _from_workbook(path, content, is_heading, most)
    else:
        readings = (_from_heading(path, rows, is_heading, most) for rows in _splits(path, content))
        table = next(filter(None, readings), [])
    width = max((len(cells) for _, cells in table), default=0)
    return [(number, cells + [""] * (width - len(cells))) for number, cells in table]


def _from_heading(path: Path, rows: Iterable[Row], is_heading: Heading, most: int) -> list[Row]:
    filled = (row for row in map(_trimmed, rows) if row[1])
    above = islice(filled, _MOST_ROWS_ABOVE)
    heading = next((row for row in above if is_heading(row[1][:MOST_COLUMNS])), None)
    if heading is None:
        return []
    table = [heading, *islice(filled, most + 1)]
    if len(table) > most + 1:
        raise InputError(f"{path}: has over {most:,} rows, which is the limit. Split the table.")
    for number, cells in table:
        if len(cells) > MOST_COLUMNS:
            raise InputError(
                f"{path}, row {number}: is over the limit of {MOST_COLUMNS} columns. Remove some."
            )
    return table


def _trimmed(row: Row) -> Row:
    number, cells = row
    from_last = dropwhile(lambda cell: not cell, (cell.strip() for cell in reversed(cells)))
    return number, [*from_last][::-1] if any(cells) else []


def _splits(path: Path, content: bytes) -> Iterator[Iterator[Row]]:
    """The text, split by each delimiter in turn. The heading shows which is right."""
    text = decode(content, path).replace("\ufeff", "").rstrip("\x1a")

    def rows(delimiter: str) -> Iterator[Row]:
        lines = io.StringIO(text, newline=None)
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        try:
            yield from ((reader.line_num, cells) for cells in reader if cells)
        except csv.Error as error:
            raise InputError(f"{path}, row {reader.line_num}: is not CSV: {error}.") from error

    return map(rows, _DELIMITERS)


def _from_workbook(path: Path, content: bytes, is_heading: Heading, most: int) -> list[Row]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            tables = {
                name: table
                for name, rows in _sheets(path, content)
                if (table := _from_heading(path, rows, is_heading, most))
            }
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


def _sheets(path: Path, content: bytes) -> Iterator[tuple[str, Iterator[Row]]]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > LARGEST_UNPACKED_WORKBOOK_BYTES:
            raise InputError(
                f"{path}: unpacks to over {LARGEST_UNPACKED_WORKBOOK_BYTES / 1e6:g} MB, which is "
                "the limit. Copy the table to a workbook of its own, or save it as CSV."
            )

    import openpyxl

    def sheets(*, cached: bool) -> Iterator[tuple[str, Iterator[tuple[object, ...]]]]:
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=cached)
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # or one far cell would fill all rows out to it
                yield sheet.title, sheet.values

    for (name, values), (_, formulas) in zip(
        sheets(cached=True), sheets(cached=False), strict=True
    ):
        pairs = enumerate(zip(values, formulas, strict=True), start=1)
        yield name, ((number, list(map(_text, *pair))) for number, pair in pairs if pair[1])


def _text(value: object, formula: object) -> str:
    # A formula that was never calculated has no value, and must not pass for an empty cell.
    shown = formula if value is None else value
    return "" if shown is None else str(shown)
