"""A table of offsets in a CSV file, written into the text of the case that names it.

The case then stands alone: its hash covers the offsets, and its copy carries them.
"""

import csv
import re
from pathlib import Path

from fepipe.case.draft import Draft
from fepipe.case.limits import MOST_OFFSET_LINES
from fepipe.case.places import FrameNumber, parse_place
from fepipe.case.problems import summary
from fepipe.case.spelling import printable, show
from fepipe.case.text import parse_toml, read_text
from fepipe.errors import InputError

_KEY = ("grillage", "shape", "offsets_file")
_LINE = re.compile(r"""(?m)^[ \t]*((?:\w+[ \t]*\.[ \t]*)*)["']?offsets_file["']?[ \t]*=.*$""")
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,2})?")
_MILLIMETRES = re.compile(r"(?<![^\W_])(mm|мм)(?![^\W_])", re.IGNORECASE)
# Only the no-break spaces that spreadsheets write: a plain one may stand between two columns.
_SPACED_THOUSANDS = re.compile(r"[-+]?\d{1,3}[\u00a0\u202f]\d{3}([.,]\d+)?")
_DIGITS = re.compile(r"\d+")
_MOST_NUMBERS = 4 * MOST_OFFSET_LINES**2  # runs of digits: decimals have two, and notes a few
_MOST_TEXT_LINES = 100 * MOST_OFFSET_LINES  # a spreadsheet may add many empty ones
_TOO_LARGE = (
    f"is over the limit of {MOST_OFFSET_LINES} stations or waterlines. Keep those round the panel."
)
_WIDEST_M = 50.0

Row = tuple[int, list[str]]  # a line's number, and its cells


def with_offsets_inline(text: str, case_path: Path) -> str:
    """The text, with x_m, z_m and half_breadth_m in place of any offsets_file."""
    if "offsets_file" not in text:
        return text
    text = re.sub(r"\r+\n?", "\n", text)
    draft = Draft(parse_toml(text, str(case_path)))
    name, line = draft.written(*_KEY), _LINE.search(text)
    if not isinstance(name, str) or line is None:
        return text
    try:
        if any(draft.written(*_KEY[:2], key) for key in ("x_m", "z_m", "half_breadth_m")):
            raise InputError("the table has x_m, z_m or half_breadth_m too. Keep one source.")
        path = case_path.parent / name.replace("\\", "/")
        if not path.is_file():
            raise InputError(f"there is no file {show(name)}. Give its path from the case file.")
        stations, heights, breadths = _parse(read_text(path).replace("\ufeff", ""))
    except (InputError, OSError, csv.Error) as error:
        raise InputError(f"{case_path}: {'.'.join(_KEY)}: {error}") from None
    inline = [
        f"# The offsets of {printable(name)}:",
        f"{line[1]}x_m = [{', '.join(stations)}]",
        f"{line[1]}z_m = {heights}",
        f"{line[1]}half_breadth_m = [",
        *(f"  {row}," for row in breadths),
        "]",
    ]
    return text[: line.start()] + "\n".join(inline) + text[line.end() :]


def _parse(text: str) -> tuple[list[str], list[float], list[list[float]]]:
    """Stations as TOML values, waterlines and half-breadths, in m and in rising order."""
    if len(_DIGITS.findall(text)) > _MOST_NUMBERS or len(text.splitlines()) > _MOST_TEXT_LINES:
        raise InputError(_TOO_LARGE)
    rows = max((_rows(text, mark) for mark in ";\t,| "), key=_count_of_numbers)
    first = next((i for i, (_, cells) in enumerate(rows) if _is_table_row(cells)), None)
    if first is None:
        raise InputError(
            "holds no table. Put the waterlines' heights in the first row, after a corner cell, "
            "and then one row for each station: its x, and its half-breadths."
        )
    indent = min(next(i for i, cell in enumerate(cells) if cell) for _, cells in rows[first:])
    rows = [(number, cells[indent:]) for number, cells in rows]
    (line, header), body = rows[first], rows[first + 1 :]
    while body and sum(map(bool, body[-1][1])) == 1 and not _is_station(body[-1][1][0]):
        body.pop()  # a note under the table
    if _NUMBER.fullmatch(header[0]):
        raise InputError(
            f"line {line} starts with a number, so the row of heights seems to be missing. "
            'Start that row with a label such as "x \\ z, m".'
        )
    scale = 1000.0 if _MILLIMETRES.search(header[0]) else 1.0
    heights = [_number(cell, line, scale) for cell in header[1:]]
    # The header may be repeated at the top of a printed page.
    table = _stations([row for row in body if row[1] != header], len(heights), scale)
    if len({type(station) for station, _ in table}) == 1:
        table.sort(key=lambda row: _order(row[0]))
    columns = sorted(range(len(heights)), key=heights.__getitem__)
    return (
        [f'"{each}"' if isinstance(each, FrameNumber) else repr(each) for each, _ in table],
        sorted(heights),
        [[breadths[column] for column in columns] for _, breadths in table],
    )


def _stations(
    body: list[Row], waterlines: int, scale: float
) -> list[tuple[float | FrameNumber, list[float]]]:
    """Each station with its half-breadths, or else the faults of all rows."""
    if max(len(body), waterlines) > MOST_OFFSET_LINES:
        raise InputError(_TOO_LARGE)
    table, faults = [], []
    for line, cells in body:
        try:
            if len(cells) - 1 != waterlines:
                raise InputError(
                    f"line {line} has {len(cells) - 1} half-breadths for {waterlines} waterlines. "
                    "Fill every cell."
                )
            breadths = [_number(cell, line, scale) for cell in cells[1:]]
            table.append((_station(cells[0], line, scale), breadths))
        except InputError as error:
            faults.append(str(error))
    if scale == 1 and (widest := max((max(row) for _, row in table), default=0)) > _WIDEST_M:
        faults.append(
            f"has a half-breadth of {widest:g} m. If the table is in millimetres, "
            'write "mm" in its corner cell.'
        )
    if faults:
        raise InputError(summary(faults, "the table") if faults[1:] else faults[0])
    return table


def _rows(text: str, delimiter: str) -> list[Row]:
    reader = csv.reader(text.splitlines(), delimiter=delimiter, skipinitialspace=True)
    rows = []
    for written in reader:
        cells = [_plain(cell) for cell in written]
        while cells and not cells[-1]:
            cells.pop()
        if cells and (not cells[0].startswith("#") or _is_station(cells[0])):
            rows.append((reader.line_num, cells))
    return rows


def _plain(cell: str) -> str:
    cell = cell.strip(" \t\u00a0\u202f\u200b\x1a").replace("−", "-")
    return re.sub(r"\s", "", cell) if _SPACED_THOUSANDS.fullmatch(cell) else cell


def _count_of_numbers(rows: list[Row]) -> tuple[int, int]:
    """How well a delimiter does. Decimal commas split into more cells, but not all are numbers."""
    clean = [cells for _, cells in rows if _is_table_row(cells) and _all_numbers(cells)]
    return len(clean), sum(map(len, clean))


def _all_numbers(cells: list[str]) -> bool:
    return all(_NUMBER.fullmatch(cell) for cell in cells[1:] if cell) and not (
        set(cells[0]) & set(";\t|")
    )


def _is_table_row(cells: list[str]) -> bool:
    return sum(bool(_NUMBER.fullmatch(cell)) for cell in cells[1:]) >= 2


def _is_station(cell: str) -> bool:
    try:
        _station(cell, 0, 1.0)
    except InputError:
        return False
    return True


def _station(cell: str, line: int, scale: float) -> float | FrameNumber:
    if _NUMBER.fullmatch(cell):
        return _number(cell, line, scale)
    try:
        return parse_place(cell)
    except ValueError:
        raise InputError(
            f"line {line} starts with {show(cell)}. Write the station's x, or a frame such as #104."
        ) from None


def _order(station: float | FrameNumber) -> tuple[float, float]:
    return (station.frame, station.offset_m) if isinstance(station, FrameNumber) else (station, 0)


def _number(cell: str, line: int, scale: float) -> float:
    if not _NUMBER.fullmatch(cell):
        raise InputError(
            f"line {line} has {show(cell) if cell else 'an empty cell'} where a number belongs. "
            "Write plain numbers, with no unit or thousands separator."
        )
    if scale > 1 and re.fullmatch(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", cell):
        raise InputError(
            f"line {line} has {show(cell)} mm, which may hold a thousands separator. Remove it."
        )
    return round(float(cell.replace(",", ".")) / scale, 9)
