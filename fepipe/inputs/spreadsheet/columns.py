"""A table whose columns are known by their headings, with the units that it states."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from fepipe.errors import InputError
from fepipe.inputs.coordinates import FrameNumber, parse_coordinate
from fepipe.inputs.problems import refusal
from fepipe.inputs.spelling import show
from fepipe.inputs.spreadsheet.cells import (
    Unit,
    is_number,
    is_totals_row,
    is_value,
    length,
    unit_in,
)
from fepipe.inputs.spreadsheet.comments import unclear_comments
from fepipe.inputs.spreadsheet.headings import heading_of, joined, keys_in, word
from fepipe.inputs.spreadsheet.rows import TableKind, read_rows
from fepipe.inputs.spreadsheet.sheet import Cell, Row
from fepipe.messages import message
from fepipe.units import MM_PER_M

_OF_UNITS = ("unit", "units", "ед", "ед изм", "единицы")
_USE_SEMICOLONS = "If decimals have commas, save the file with semicolons between the columns."
# Such as 3-9, which is frames 3 to 9 or 9 m aft of frame 3; and such as "3, 9" or "3 and 9".
_SEVERAL_FRAMES = re.compile(r"\d\s*([-+−–—;/&…]|\.\.+|,\s|and|to|и)\s*#?[1-9][\d.,]*$|,\d+,")


@dataclass(frozen=True)
class Columns:
    heading: Row
    column_numbers: dict[str, int]  # by key
    units: dict[str, Unit]  # of those that state one
    body: list[Row]
    warnings: tuple[str, ...]

    @property
    def unknown(self) -> list[Cell]:
        known = self.column_numbers.values()
        return [
            cell for column, cell in enumerate(self.heading.cells) if cell and column not in known
        ]

    def filled(self, row: Row) -> dict[str, str]:
        """Return the row's cells by key, or raise InputError if the row is ambiguous."""
        if fault := next(self._faults(row), None):
            raise InputError(fault)
        return _filled(self.column_numbers, row)

    def length(self, key: str, cell: str, wanted: Unit) -> float:
        """Return a length in `wanted`, which is also the unit of a column that states none."""
        unit = self.units.get(key, wanted)
        try:
            given = length(cell, unit)
        except ValueError as error:
            raise InputError(f"{key} is {show(cell)}, {error}") from None
        return round(given * MM_PER_M ** ((wanted == "mm") - (unit == "mm")), 9)

    def coordinate(self, key: str, cell: str) -> float | FrameNumber:
        """Return an x in m, or a frame. In a column of frames a plain number is a frame."""
        is_frames = key.startswith("frame")
        if is_number(cell) and not is_frames:
            return self.length(key, cell, "m")
        if _may_be_several_frames(cell):
            raise InputError(
                f"{key} is {show(cell)}, which may mean several frames. Give each its own row. "
                'Write a place between frames as "#3.9" or "#9-200 mm".'
            )
        try:
            return parse_coordinate(f"#{cell}" if is_frames and cell[:1] in "-0123456789" else cell)
        except ValueError:
            wanted = "" if is_frames else f"a number, in {self.units.get(key, 'm')}, or "
            raise InputError(
                f"{key} is {show(cell)}, which must be {wanted}a frame such as #104."
            ) from None

    def _faults(self, row: Row) -> Iterator[str]:
        heading, used = self.heading, set(self.column_numbers.values())
        first = heading.cells.index(heading.filled[0])
        for column, cell in enumerate(row.cells):
            above = heading.at(column)
            if not cell:
                continue
            if column in used:
                yield from filter(None, (cell.doubt, above.doubt))
            # Row numbers may stand before the headings: a decimal comma only pushes cells right.
            if not above and not (column < first and cell.isdecimal()):
                cure = (
                    _USE_SEMICOLONS if row.delimiter == "," else "Give it one, or empty the cell."
                )
                where = f" in cell {cell.address}" if cell.address else ""
                yield cell.doubt or f"{show(cell)}{where} stands under no heading. {cure}"
            if any(column < other < column + cell.columns for other in used):
                yield (
                    f"cell {cell.address} is merged across several columns, so it is not clear "
                    "which it belongs to. Unmerge it."
                )
        yield from self._shifted(row)

    def _shifted(self, row: Row) -> Iterator[str]:
        """Yield a fault if a cell of a text file may have slipped into the next column."""
        needed = max(at for key, at in self.column_numbers.items() if key not in ("name", "member"))
        if row.delimiter == " " and len(row.cells) <= needed:
            yield (
                "has fewer cells than headings, and spaces do not show which are empty. Put "
                "semicolons between the columns."
            )
        if row.delimiter == "," and row.fields > self.heading.fields and len(row.filled) > 2:
            for whole, decimals in pairwise(row.cells):
                if re.fullmatch(r"[-+#]?\d+", whole) and decimals.isdecimal():
                    yield (
                        f"has more cells than headings, so {whole},{decimals} may be one number. "
                        + _USE_SEMICOLONS
                    )


def _may_be_several_frames(cell: str) -> bool:
    """Say whether a cell may list frames, as 3,9 does even when it is stored as a number."""
    if isinstance(cell, Cell) and cell.is_numeric and is_number(cell):
        return "." in cell and not cell.endswith(".5")
    if pair := re.fullmatch(r"\D*(\d+),(\d+)", cell):
        is_half = pair[2] == "5" and len(pair[1]) > 1
        return not is_half and bool(pair[2].strip("0"))
    return bool(_SEVERAL_FRAMES.search(cell))


def read_columns(
    path: Path,
    keys: Mapping[str, str],
    is_enough: Callable[[set[str]], bool],
    is_data: Callable[[Row, dict[str, str]], bool],
    most: int,
    too_many: str,
) -> Columns | None:
    """Read the table under the first row that has enough of the `keys` from `by_word`, if any.

    `is_data` knows a row that has strayed from the table. It gets the row, and the cells by key.
    """
    kind = TableKind(
        is_heading=lambda row: is_enough(set(keys_in(row, keys))),
        most_rows=most,
        too_many=too_many,
        is_data=lambda row, heading: is_data(row, _filled(keys_in(heading, keys), row)),
        names_columns=lambda row: len(keys_in(row, keys).keys() - {"name"}) > 1,
    )
    table = read_rows(path, kind)
    if not table.rows:
        return None
    (heading, *body), warnings = table.rows, table.encoding_warnings + table.warnings
    if body and (both := joined(heading, body[0], keys)):
        heading, body = both, body[1:]
    column_numbers, units = _keyed(path, heading, keys)
    if body and (stated := _row_of_units(path, heading, column_numbers, units, body[0])):
        units, body = units | stated, body[1:]
    last = _filled(column_numbers, body[-1]) if body[1:] else {}
    if last and is_totals_row(body[-1].cells) and not {"member", "kind"} & _named(last):
        warnings += (message("table.totals", row=body.pop().line, file=path.name),)
    if faults := list(unclear_comments(body, column_numbers.get("x"))):
        raise refusal([f"row {line} {fault}" for line, fault in faults], str(path))
    return Columns(heading, column_numbers, units, body, warnings)


def _keyed(
    path: Path, heading: Row, keys: Mapping[str, str]
) -> tuple[dict[str, int], dict[str, Unit]]:
    """Return the column of each key, and the units that the headings state."""
    column_numbers, units = dict[str, int](), dict[str, Unit]()
    for column, cell in enumerate(heading.cells):
        if word(cell) in map(word, _OF_UNITS):
            raise InputError(
                f"{path}: row {heading.line}: a column of units is not supported. Put them in the "
                "headings."
            )
        if found := heading_of(cell, keys):
            if column_numbers.setdefault(found.key, column) != column:
                raise InputError(
                    f'{path}: row {heading.line}: two columns give "{found.key}". Keep one.'
                )
            if found.unit:
                units[found.key] = found.unit
    return column_numbers, units


def _filled(column_numbers: Mapping[str, int], row: Row) -> dict[str, str]:
    return {key: row.at(column) for key, column in column_numbers.items() if row.at(column)}


def _named(cells: Mapping[str, str]) -> set[str]:
    return {key for key, cell in cells.items() if not is_totals_row([cell])}


def _row_of_units(
    path: Path,
    heading: Row,
    column_numbers: Mapping[str, int],
    headed: Mapping[str, Unit],
    row: Row,
) -> dict[str, Unit]:
    cells = _filled(column_numbers, row)
    units = {key: unit for key, cell in cells.items() if (unit := unit_in(cell))}
    if not units or any(map(is_value, cells.values())):
        return {}
    measured = {column for key, column in column_numbers.items() if not key.startswith("frame")}
    for column, cell in enumerate(row.cells):
        is_word = word(cell) and not unit_in(cell) and not cell.is_continued
        if is_word and (column in measured or not heading.at(column)):
            raise InputError(
                f"{path}: row {row.line}: gives units, but also {show(cell)}, which is none. Give "
                "each column its whole heading in one cell."
            )
    for key, unit in units.items():
        if doubt := row.at(column_numbers[key]).doubt:
            raise InputError(f"{path}: row {row.line}: {doubt}")
        if headed.get(key, unit) != unit:
            raise InputError(
                f"{path}: row {row.line}: gives {key} in {unit}, but its heading in {headed[key]}. "
                "Correct one."
            )
    return units
