"""A table of offsets: waterlines' heights across, and a row of half-breadths for each station."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from fepipe.errors import InputError, input_from
from fepipe.inputs.coordinates import LARGEST_HALF_BREADTH_M, FrameNumber, parse_coordinate
from fepipe.inputs.limits import MOST_OFFSET_LINES
from fepipe.inputs.problems import refusal
from fepipe.inputs.spelling import fold, show
from fepipe.inputs.spreadsheet.cells import (
    Unit,
    is_number,
    is_totals_row,
    is_value,
    length,
    unit_in,
)
from fepipe.inputs.spreadsheet.comments import is_comment, unclear_comments
from fepipe.inputs.spreadsheet.rows import TableKind, not_used, read_rows
from fepipe.inputs.spreadsheet.sheet import Cell, Row

Station = float | FrameNumber

_FRAMES = re.compile(r"(?<![^\W_])(frames?|frm?|шп|шпангоут\w*|№ ?шп)(?![^\W_])|[#№]")
_OTHER_UNITS = {"cm", "см", "dm", "дм", "ft", "feet", "foot", "inch", "inches", "фут", "футы"}
_ONLY_NUMBERS = re.compile(r"[-+#\d\s.,;|]+")
_WATERLINE = re.compile(r"(?:wl|вл|z)[ .=:]*(?P<after>[-\d.,].*)|(?P<before>\d.*?) *(?:wl|вл)")
_MOST_ROWS = 10 * MOST_OFFSET_LINES  # with comments and notes
_TOO_LARGE = (
    f"is over the limit of {MOST_OFFSET_LINES} stations or waterlines. Keep those round the panel."
)


class Offsets(NamedTuple):
    """In m, and in rising order."""

    stations: list[Station]
    heights: list[float]
    half_breadths: list[list[float]]
    headed_z_first: bool  # as a table is whose rows are waterlines
    warnings: tuple[str, ...] = ()


def read_offsets(path: Path) -> Offsets:
    """Read the offsets, or raise InputError with every faulty row. Encoding changes no number."""
    rows, warnings, _, title = read_rows(path, TableKind(_is_table_row, _MOST_ROWS, _TOO_LARGE))
    if not rows:
        raise InputError(
            f"{path}: holds no table. Put the waterlines' heights in the first row, after a corner "
            "cell, and then one row for each station: its x, and its half-breadths."
        )
    notes = []
    while rows[1:] and _is_note(rows[-1]):
        notes.append(rows.pop())
    warnings += not_used(path, [row for row in notes if re.search(r"\d", "".join(row.cells))])
    with input_from(path):
        if doubts := list(_doubts(rows)):
            raise refusal(doubts)
        if title:
            _refuse_corner_above(title, rows)
        return _parse(_without_indent(rows))._replace(warnings=warnings)


def _doubts(rows: list[Row]) -> Iterator[str]:
    for row in rows:
        if doubt := next((cell.doubt for cell in row.cells if cell.doubt), None):
            yield f"line {row.line}: {doubt}"
        elif merged := next((cell for cell in row.cells if cell.columns > 1), None):
            yield f"line {row.line}: cell {merged.address} is merged across columns. Unmerge it."


def _refuse_corner_above(title: Row, rows: list[Row]) -> None:
    """Refuse a heading of two rows that says only in the upper one that stations are frames."""
    column = rows[-1].cells.index(rows[-1].filled[0])
    above, has_metres = title.at(column), any(is_number(row.at(column)) for row in rows[1:])
    if has_metres and not rows[0].at(column) and _FRAMES.search(above.casefold()):
        raise InputError(
            f"line {title.line} has {show(above)} over an empty corner cell, so the stations may "
            f'be frames or lengths. Start line {rows[0].line} with "Frame" or with "x".'
        )


def _without_indent(rows: list[Row]) -> list[Row]:
    indent = min(row.cells.index(row.filled[0]) for row in rows)
    return [Row(row.line, row.cells[indent:]) for row in rows]


def _parse(rows: list[Row]) -> Offsets:
    line, header, body = rows[0].line, rows[0].cells, rows[1:]
    if is_value(header[0]):
        raise InputError(
            f"line {line} starts with a station, so the row of heights seems to be missing. "
            'Start that row with a label such as "x \\ z m".'
        )
    # A typed label, such as `x \ z, mm`, may hold the delimiter.
    words = next((i for i, cell in enumerate(header) if i and re.search(r"^$|\d", cell)), 1)
    if not body or len(header) - words != len(body[-1].cells) - 1:
        words = 1
    corner, levels = " ".join(header[:words]), header[words:]
    unit, in_frames = _stated(corner, line)
    if body and (stated := _row_of_units(body[0], unit)):
        unit, body = stated, body[1:]
    if max(len(body), len(levels)) > MOST_OFFSET_LINES:
        raise InputError(_TOO_LARGE)
    if unclear := list(unclear_comments(body, None if in_frames else 0)):
        raise refusal([f"line {number} {fault}" for number, fault in unclear])
    heights = _heights(levels, line, unit)
    table = _stations([_as_frame(row) for row in body] if in_frames else body, len(heights), unit)
    if len({type(station) for station, _ in table}) == 1:
        table.sort(key=lambda row: _order(row[0]))
    columns = sorted(range(len(heights)), key=heights.__getitem__)
    return Offsets(
        [station for station, _ in table],
        sorted(heights),
        [[breadths[column] for column in columns] for _, breadths in table],
        bool(re.match(r"z\b.*[\\/]\s*x\b", fold(corner))),
    )


def _stated(corner: str, line: int) -> tuple[Unit, bool]:
    """Return the unit that the corner cell gives, and whether it says that rows are frames."""
    words = re.findall(r"[^\W\d_]+|[#№]", corner.casefold())
    if foreign := [word for word in words if word in _OTHER_UNITS]:
        raise InputError(f"line {line} gives {show(foreign[0])}. Give the table in m or in mm.")
    units = {unit for word in words if (unit := unit_in(word))}
    if len(units) > 1:
        raise InputError(f"line {line} mixes m and mm. Give the whole table in one unit.")
    if _FRAMES.search(corner.casefold().partition("\\")[2]):
        raise InputError(f"line {line} has the frames across. Put one in each row.")
    return units.pop() if units else "m", bool(_FRAMES.search(corner.casefold()))


def _heights(cells: list[Cell], line: int, unit: Unit) -> list[float]:
    """Return the waterlines' heights in m. A name such as "WL 800" has its own unit."""
    named = [_named_height(cell) for cell in cells]
    if not any(named):
        return [_metres(cell, line, unit) for cell in cells]
    written = [height or cell for height, cell in zip(named, cells, strict=True)]
    numbers = sorted(int(each) for each in written if each.isdecimal())
    is_counted = numbers[1:] and numbers == [*range(numbers[0], numbers[0] + len(cells))]
    if is_counted and not fold(cells[0]).startswith("z"):
        raise InputError(
            f"line {line} has {show(cells[1])}, which may be a waterline's number or its height. "
            'Write each height with its unit, as in "WL 1 m".'
        )
    is_mm = any(re.search(r"\d{3}(?<![.,]\d{3})|mm|мм", each) for each in written)
    return [_metres(each, line, "mm" if is_mm else "m") for each in written]


def _named_height(cell: str) -> str | None:
    found = _WATERLINE.fullmatch(cell.casefold())
    height = found and (found["after"] or found["before"])
    return height if height and is_number(height) else None


def _as_frame(row: Row) -> Row:
    first, *others = row.cells
    return Row(
        row.line, [Cell(f"#{first.replace(',', '.')}") if is_number(first) else first, *others]
    )


def _row_of_units(row: Row, headed: Unit) -> Unit | None:
    first, *others = row.cells
    units = [unit_in(cell) for cell in others if cell]
    if is_value(first) or not units or None in units:
        return None
    if len({*units, unit_in(first) or units[0], "mm" if headed == "mm" else units[0]}) > 1:
        raise InputError(f"line {row.line} mixes m and mm. Give the whole table in one unit.")
    return units[0]


def _stations(body: list[Row], waterlines: int, unit: Unit) -> list[tuple[Station, list[float]]]:
    """Return each station with its half-breadths, or raise the faults of all rows."""
    table, faults, lines = [], [], dict[Station, int]()
    for line, (first, *cells), *_ in body:
        try:
            if len(cells) != waterlines:
                raise InputError(
                    f"line {line} has {len(cells)} half-breadths for {waterlines} waterlines. "
                    "Give one for each."
                )
            breadths = [_metres(cell, line, unit) for cell in cells]
            station = _station(first, line, unit)
            if (earlier := lines.setdefault(station, line)) != line:
                raise InputError(f"line {line} repeats the station of line {earlier}. Keep one.")
            table.append((station, breadths))
        except InputError as error:
            faults.append(str(error))
    faults += _unit_faults([breadth for _, row in table for breadth in row], unit)
    if faults:
        raise refusal(faults)
    return table


def _unit_faults(breadths: list[float], unit: Unit) -> list[str]:
    widest = max(breadths, default=0)
    if unit == "m" and widest > LARGEST_HALF_BREADTH_M:
        return [
            f"has a half-breadth of {widest:g} m. If the table is in millimetres, "
            'write "mm" in its corner cell.'
        ]
    if unit == "mm" and 0 < widest * 1000 <= LARGEST_HALF_BREADTH_M:
        return [
            f"has no half-breadth over {widest * 1000:g} mm, so they seem to be in metres. "
            "Give the whole table in one unit."
        ]
    return []


def _is_table_row(row: Row) -> bool:
    heights = sum(bool(is_number(cell) or _named_height(cell)) for cell in row.cells[1:])
    return heights >= 2 and not is_comment(row)


def _is_note(row: Row) -> bool:
    """Say whether a row is a note. Numbers alone are a row typed with another delimiter."""
    first, *others = row.filled
    if is_value(first) or _ONLY_NUMBERS.fullmatch(first):
        return False
    if is_totals_row([first]):
        return True
    is_faulty_station = others and any(cell.doubt for cell in row.cells)
    return not is_faulty_station and not any(map(is_number, others))


def _station(cell: str, line: int, unit: Unit) -> Station:
    if is_number(cell):
        return _metres(cell, line, unit)
    try:
        return parse_coordinate(cell)
    except ValueError:
        raise InputError(
            f"line {line} starts with {show(cell)}. Write the station's x, or a frame such as #104."
        ) from None


def _order(station: Station) -> tuple[float, float]:
    return (station.frame, station.offset_m) if isinstance(station, FrameNumber) else (station, 0)


def _metres(cell: str, line: int, unit: Unit) -> float:
    try:
        return round(length(cell, unit) / (1000 if unit == "mm" else 1), 9)
    except ValueError as error:
        shown = show(cell) if cell else "an empty cell"
        raise InputError(f"line {line} has {shown}, {error}") from None
