"""Find the table in a text file or a workbook, and account for all that stands outside it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice, pairwise
from pathlib import Path
from typing import NamedTuple

from fepipe.errors import InputError
from fepipe.inputs.limits import MOST_COLUMNS
from fepipe.inputs.spelling import printable, show
from fepipe.inputs.spreadsheet.cells import is_number, is_value, other_unit_in
from fepipe.inputs.spreadsheet.comments import is_comment
from fepipe.inputs.spreadsheet.delimited import readings
from fepipe.inputs.spreadsheet.sheet import Row, Sheet
from fepipe.inputs.text import decode, read_bytes
from fepipe.messages import message

_WORKBOOK, _OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_ROWS_ABOVE = 1000  # with content, above the heading
_FEWEST_NUMBERED_COLUMNS = 4  # a row of 1, 2, 3 may well be data


@dataclass(frozen=True)
class TableKind:
    """How to know one kind of table, and the parts of one that have strayed from it."""

    is_heading: Callable[[Row], bool]
    most_rows: int
    too_many: str  # the sentence that refuses more rows
    is_data: Callable[[Row, Row], bool] = lambda row, heading: False
    names_columns: Callable[[Row], bool] = lambda row: False  # though too few for a heading


class Table(NamedTuple):
    rows: list[Row]  # the heading and the rows under it, or none if there is no heading
    warnings: tuple[str, ...] = ()  # of content that is not used
    encoding_warnings: tuple[str, ...] = ()
    title: Row | None = None  # the last row above the heading


def read_rows(path: Path, kind: TableKind) -> Table:
    """Read a table's rows, without comments. Their cells may still carry doubts."""
    content = read_bytes(path)
    if content.startswith(_OLD_WORKBOOK):
        raise InputError(f"{path}: is an old or encrypted workbook. Save it as .xlsx or CSV.")
    if content.startswith(_WORKBOOK):
        from fepipe.inputs.spreadsheet.workbook import read_sheets

        return _from_sheets(path, read_sheets(path, content), kind)
    file = decode(content, path)
    if b"\0" in content and not any(mark in file.text for mark in ";,\t| "):
        # One stray zero byte makes plain text read as UTF-16, which leaves it no delimiter.
        raise InputError(f"{path}: holds a zero byte. Remove it, and save the file in UTF-8.")
    # The heading shows which delimiter is right.
    tables = (_table_in(path, rows, kind) for rows in readings(path, file.text))
    found = next((table for table in tables if table.rows), Table([]))
    return found._replace(encoding_warnings=file.warnings)


def not_used(path: Path, rows: list[Row]) -> tuple[str, ...]:
    """Return the warning for rows that are skipped, if there are any."""
    lines = tuple(sorted(row.line for row in rows))
    return (message("table.unused_rows", rows=lines, file=path.name),) if lines else ()


def _table_in(path: Path, rows: Iterable[Row], kind: TableKind) -> Table:
    rows, above = iter(rows), []
    for heading in islice(rows, _MOST_ROWS_ABOVE):
        if kind.is_heading(heading._replace(cells=heading.cells[:MOST_COLUMNS])):
            break
        above.append(heading)
    else:
        return Table([])
    # The heading may be repeated at the top of each printed page.
    below = [*islice((row for row in rows if row.cells != heading.cells), kind.most_rows + 1)]
    if len(below) > kind.most_rows:
        raise InputError(f"{path}: {kind.too_many}")
    if wide := [row.line for row in (heading, *below) if len(row.cells) > MOST_COLUMNS]:
        raise InputError(
            f"{path}, row {wide[0]}: is over the limit of {MOST_COLUMNS} columns. Remove some."
        )
    _refuse_other_units(path, [*above, *below])
    if stray := next(_data_among(above, heading, kind), None):
        raise InputError(
            f"{path}, row {stray.line}: looks like data, but stands above the headings in row "
            f"{heading.line}. Move it under them, or delete it."
        )
    body = [row for row in below if not is_comment(row)]
    _refuse_column_numbers(path, body[:2])
    skipped = [row for row in above if _count_values(row) > 1]
    skipped += [row for row in below if is_comment(row) and _count_values(row)]
    return Table([heading, *body], not_used(path, skipped), title=above[-1] if above else None)


def _count_values(row: Row) -> int:
    return sum(map(is_value, row.filled))


def _data_among(rows: list[Row], heading: Row, kind: TableKind) -> Iterator[Row]:
    """Yield the rows that look like data. A title block differs by labelling each number."""
    for row in rows:
        values = _count_values(row)
        is_mostly_numbers = values > max(2, len(row.filled) - values)
        if (is_mostly_numbers or kind.is_data(row, heading)) and not is_comment(row):
            yield row


def _refuse_other_units(path: Path, rows: list[Row]) -> None:
    """Refuse a title or a note that gives a unit other than m or mm."""
    for row in rows:
        if not any(map(is_number, row.cells)) and (unit := other_unit_in(", ".join(row.cells))):
            raise InputError(
                f'{path}, row {row.line}: gives "{unit}". Give the table in m or in mm.'
            )


def _refuse_column_numbers(path: Path, rows: list[Row]) -> None:
    """Refuse a row that numbers the columns, as Russian tables often have under the headings."""
    for row in rows:
        numbers = [str(number + 1) for number in range(len(row.filled))]
        if len(numbers) >= _FEWEST_NUMBERED_COLUMNS and row.filled == numbers:
            raise InputError(
                f"{path}, row {row.line}: seems to number the columns. Delete it. If it is data, "
                "move it further down."
            )


def _from_sheets(path: Path, sheets: list[Sheet], kind: TableKind) -> Table:
    visible = [sheet for sheet in sheets if not sheet.is_hidden]
    tables = {sheet.name: _table_in(path, sheet.rows, kind) for sheet in visible}
    names = [name for name, table in tables.items() if table.rows]
    if len(names) > 1:
        raise InputError(
            f"{path}: the sheets {', '.join(map(printable, names))} all hold a table. Put the "
            "rows on one sheet, and hide or delete the others."
        )
    if not names:
        for sheet in sheets:
            if sheet.is_hidden and any(map(kind.is_heading, sheet.rows)):
                raise InputError(
                    f"{path}: only the hidden sheet {show(sheet.name)} holds a table. Show it."
                )
        return Table([])
    table = tables[names[0]]
    others = [sheet for sheet in sheets if sheet.rows and sheet.name != names[0]]
    for sheet in others:
        if not sheet.is_hidden and (row := _start_of_data(sheet, table.rows[0], kind)):
            raise InputError(
                f"{path}: the sheet {show(sheet.name)} seems to hold a table too, from row "
                f"{row.line}, but only the sheet {show(names[0])} has the headings that are "
                "needed. Put the rows on that sheet, and hide or delete the other."
            )
    unread = (
        message("table.unused_sheet", sheet=printable(s.name), file=path.name) for s in others
    )
    return table._replace(warnings=(*table.warnings, *unread))


def _start_of_data(sheet: Sheet, heading: Row, kind: TableKind) -> Row | None:
    for row, following in pairwise(sheet.rows):
        if kind.names_columns(row) and _count_values(following):
            return row
    return next(_data_among(sheet.rows, heading, kind), None)
