"""The sheets of a workbook, as a person sees them.

openpyxl's quick mode tells nothing of merged or hidden cells, and its full mode makes an object for
every cell of a merged range, however large. So this uses the parser that lies under both.
"""

import copy
import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from pathlib import Path
from typing import Any

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from fepipe.errors import InputError
from fepipe.inputs.limits import LARGEST_UNPACKED_WORKBOOK_BYTES, MOST_COLUMNS, MOST_RANGE_CELLS
from fepipe.inputs.spreadsheet.appearance import Surroundings, look_of
from fepipe.inputs.spreadsheet.sheet import EMPTY, Cell, Row, Sheet

# openpyxl reports the first of these as set even where the file does not have it.
_NOT_CALCULATED = re.compile(
    rb"""fullCalcOnLoad=["'](1|true)|calc(OnSave|Completed)=["'](0|false)"""
)
_LEAST_HEIGHT_POINTS = 3.0
_LEAST_WIDTH_CHARACTERS = 0.5

_Grid = dict[int, dict[int, Any]]  # by row and by column, which both count from 1


def read_sheets(path: Path, content: bytes) -> list[Sheet]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about parts that are not read
            is_calculated = _is_calculated(path, content)
            reader = ExcelReader(
                io.BytesIO(content), read_only=True, keep_links=False, rich_text=True
            )
            reader.read()
            return [
                Sheet(
                    sheet.title,
                    sheet.sheet_state != "visible",
                    _SheetReader(path, sheet, reader.shared_strings, is_calculated).rows(),
                )
                for sheet in reader.wb.worksheets
            ]
    except InputError:
        raise
    except Exception as error:  # a damaged archive can raise nearly anything
        raise InputError(
            f"{path}: is not a workbook that can be read. Save it as .xlsx."
        ) from error


def _is_calculated(path: Path, content: bytes) -> bool:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > LARGEST_UNPACKED_WORKBOOK_BYTES:
            raise InputError(
                f"{path}: unpacks to over {LARGEST_UNPACKED_WORKBOOK_BYTES / 1e6:g} MB, which is "
                "the limit. Copy the table to a workbook of its own, or save it as CSV."
            )
        return not any(_NOT_CALCULATED.search(archive.read(part)) for part in parts)


class _Parser(WorkSheetParser):
    def parse_cell(self, element: Any) -> dict[str, Any]:
        """Return a cell's stored value, and beside it the formula that gave it."""
        cell = super().parse_cell(element)
        formula = element.find(FORMULA_TAG)
        if cell["data_type"] == "str" and element.find(VALUE_TAG) is not None:
            cell["value"] = ""  # a formula gave an empty text, which is a result
        return cell | {"formula": None if formula is None else formula.text or "..."}


class _SheetReader:
    def __init__(self, path: Path, sheet: Any, strings: list[Any], is_calculated: bool) -> None:
        self._path, self._sheet, self._is_calculated = path, sheet, is_calculated
        self._stored: _Grid = {}
        self._cells_in_ranges = 0
        dates = sheet.parent._date_formats
        with sheet._get_source() as source:
            self._parser = _Parser(source, strings, True, date_formats=dates, rich_text=True)
            for cell in (cell for _, cells in self._parser.parse() for cell in cells):
                if cell["value"] is not None or cell["formula"]:
                    self._stored.setdefault(cell["row"], {})[cell["column"]] = cell
        self._lines = sorted(self._stored)

    def rows(self) -> list[Row]:
        grid = self._cells()
        self._merge(grid)
        rows = []
        for line in self._lines:
            # A row that only continues merged cells is a part of the row above.
            if not all(cell.is_continued for cell in grid[line].values()):
                # One cell stands for all those past the limit, which is enough to refuse the row.
                cells = {min(column, MOST_COLUMNS + 1): cell for column, cell in grid[line].items()}
                rows.append(Row(line, [cells.get(n + 1, EMPTY) for n in range(max(cells))]))
        return rows

    def _cells(self) -> _Grid:
        parser, conditional = self._parser, self._conditional_styles()
        views = parser.views.sheetView if hasattr(parser, "views") else ()
        shows_zeros = all(view.showZeros is not False for view in views)
        hidden_columns = {
            column
            for given in parser.column_dimensions.values()
            if _is_hidden(given, "width", _LEAST_WIDTH_CHARACTERS)
            for column in range(int(given["min"]), min(int(given["max"]), MOST_COLUMNS) + 1)
        }
        grid: _Grid = {line: {} for line in self._lines}
        for line, stored in self._stored.items():
            given = parser.row_dimensions.get(str(line), {})
            is_hidden = _is_hidden(given, "ht", _LEAST_HEIGHT_POINTS)
            for column, keys in stored.items():
                styles = conditional.get((line, column), [])
                around = Surroundings(self._is_calculated, shows_zeros, bool(parser.tables), styles)
                formula = keys.pop("formula")
                source = ReadOnlyCell(self._sheet, **keys)
                text, doubt = look_of(source, formula, around)
                if not text:
                    continue
                grid[line][column] = cell = Cell(text)
                cell.address, cell.is_numeric = source.coordinate, source.data_type == "n"
                if is_hidden:
                    doubt = (
                        "is in a row that is hidden or filtered out. Show the row, or delete it."
                    )
                elif column in hidden_columns:
                    letter = get_column_letter(column)
                    doubt = f"is in the hidden column {letter}. Show the column, or delete it."
                cell.doubt = doubt and f"cell {cell.address} {doubt}"
        return grid

    def _conditional_styles(self) -> dict[tuple[int, int], list[Any]]:
        """Return the conditional styles that may apply to each cell, whatever the condition."""
        known = self._sheet.parent._differential_styles
        found: dict[tuple[int, int], list[Any]] = {}
        for each in self._parser.formatting:
            styles = [known[rule.dxfId] for rule in each.rules if rule.dxfId is not None]
            for cells in each.sqref.ranges if styles else ():
                for line in self._lines_in(cells):
                    for column in self._stored[line]:
                        if cells.min_col <= column <= cells.max_col:
                            found.setdefault((line, column), []).extend(styles)
        return found

    def _merge(self, grid: _Grid) -> None:
        """Give each row of a merged range the first cell, and drop what lies under it."""
        for cells in self._parser.merged_cells.mergeCell if self._parser.merged_cells else ():
            first = grid.get(cells.min_row, {}).get(cells.min_col)
            for line in self._lines_in(cells):
                row = grid[line]
                for column in [each for each in row if cells.min_col <= each <= cells.max_col]:
                    del row[column]
                if first:
                    row[cells.min_col] = cell = copy.copy(first)
                    cell.is_continued = line > cells.min_row
                    cell.columns = cells.max_col - cells.min_col + 1

    def _lines_in(self, cells: Any) -> list[int]:
        """Return the rows of a range that have content."""
        start, end = (
            bisect_left(self._lines, cells.min_row),
            bisect_right(self._lines, cells.max_row),
        )
        lines = self._lines[start:end]
        self._cells_in_ranges += sum(len(self._stored[line]) for line in lines)
        if self._cells_in_ranges > MOST_RANGE_CELLS:
            raise InputError(
                f"{self._path}: its merged cells and conditional formats reach over the limit of "
                f"{MOST_RANGE_CELLS:,} cells. Copy the table's values to a new workbook."
            )
        return lines


def _is_hidden(given: dict[str, str], size: str, least: float) -> bool:
    return given.get("hidden") in ("1", "true") or float(given.get(size, least)) < least
