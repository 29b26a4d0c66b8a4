"""The rows of a table in a CSV file or a workbook, whichever program saved it."""

import csv
import io
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

from fepipe.case.text import read_text
from fepipe.errors import InputError

Row = tuple[int, list[str]]  # its number in the file, and its cells

_WORKBOOK, _OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DELIMITERS = ";\t,| "


def read_rows(path: Path, is_heading: Callable[[list[str]], bool]) -> list[Row]:
    """The heading and the rows with content under it, all of one length. Empty if no heading."""
    try:
        with path.open("rb") as file:
            mark = file.read(4)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from error
    if mark == _OLD_WORKBOOK:
        raise InputError(f"{path}: is an old or encrypted workbook. Save it as .xlsx or CSV.")
    if mark == _WORKBOOK:
        tables = {name: _from_heading(rows, is_heading) for name, rows in _sheets(path)}
        if len(names := [name for name, table in tables.items() if table]) > 1:
            raise InputError(f"{path}: the sheets {', '.join(names)} all hold a table. Keep one.")
        return tables[names[0]] if names else []
    readings = (_from_heading(rows, is_heading) for rows in _readings(path))
    return next((table for table in readings if table), [])


def _from_heading(rows: list[Row], is_heading: Callable[[list[str]], bool]) -> list[Row]:
    stripped = [(number, [cell.strip() for cell in cells]) for number, cells in rows]
    filled = [row for row in stripped if any(row[1])]
    first = next((n for n, (_, cells) in enumerate(filled) if is_heading(cells)), len(filled))
    width = max((len(cells) for _, cells in filled[first:]), default=0)
    return [(number, cells + [""] * (width - len(cells))) for number, cells in filled[first:]]


def _readings(path: Path) -> Iterator[list[Row]]:
    """The text, split by each delimiter in turn. The heading shows which is right."""
    try:
        text = read_text(path)
    except InputError as error:
        raise InputError(f"{path}: is neither CSV text under 1 MB nor an .xlsx file.") from error
    text = text.replace("\ufeff", "").rstrip("\x1a")
    for delimiter in _DELIMITERS:
        lines = io.StringIO(text, newline=None)
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        try:
            yield [(reader.line_num, cells) for cells in reader]
        except csv.Error as error:
            raise InputError(f"{path}, row {reader.line_num}: is not CSV: {error}.") from error


def _sheets(path: Path) -> list[tuple[str, list[Row]]]:
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            content = path.read_bytes()
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), data_only=cached)
                for cached in (True, False)
            )
    except Exception as error:  # a damaged archive can raise nearly anything
        raise InputError(
            f"{path}: is not a workbook that can be read. Save it as .xlsx."
        ) from error

    def text(value: object, formula: object) -> str:
        # A formula that was never calculated has no value, and must not pass for an empty cell.
        shown = formula if value is None else value
        return "" if shown is None else str(shown)

    return [
        (
            sheet.title,
            [
                (number, list(map(text, *cells)))
                for number, cells in enumerate(zip(sheet.values, twin.values, strict=True), 1)
            ],
        )
        for sheet, twin in zip(values.worksheets, formulas.worksheets, strict=True)
        if sheet.sheet_state == "visible"
    ]
