"""A table of offsets: waterlines' heights across, and a row of half-breadths for each station."""

import re
from pathlib import Path
from typing import NamedTuple

from fepipe.errors import InputError, input_from
from fepipe.inputs.limits import MOST_OFFSET_LINES
from fepipe.inputs.places import LARGEST_HALF_BREADTH_M, FrameNumber, parse_place
from fepipe.inputs.problems import refusal
from fepipe.inputs.spelling import fold, show
from fepipe.inputs.spreadsheet.cells import Unit, is_number, is_totals_row, length, unit_in
from fepipe.inputs.spreadsheet.rows import Row, read_rows

Station = float | FrameNumber

_FRAMES = re.compile(r"(?<![^\W_])(frames?|frm?|шп|шпангоут\w*|№ ?шп)(?![^\W_])|[#№]")
_OTHER_UNITS = {"cm", "см", "dm", "дм", "ft", "feet", "foot", "inch", "inches", "фут", "футы"}
# A mistyped frame and a spreadsheet's error, such as #REF!, start as a comment does.
_COMMENT = re.compile(r"#(?![^#\s]*[\d!?/])")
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


def read_offsets(path: Path) -> Offsets:
    """Raises InputError, which lists every faulty row. Its encoding can change no number."""
    rows, _ = read_rows(path, _is_table_row, _MOST_ROWS, _TOO_LARGE)
    if not rows:
        raise InputError(
            f"{path}: holds no table. Put the waterlines' heights in the first row, after a corner "
            "cell, and then one row for each station: its x, and its half-breadths."
        )
    with input_from(path):
        return _parse(_bare(rows))


def _bare(rows: list[Row]) -> list[Row]:
    """Without comments, the notes under the table, and the empty columns before it."""
    rows = [row for row in rows if not _is_comment(row.cells)]
    while rows[1:] and _is_note(rows[-1].cells):
        rows.pop()
    indent = min(next(i for i, cell in enumerate(cells) if cell) for _, cells in rows)
    return [Row(line, cells[indent:]) for line, cells in rows]


def _parse(rows: list[Row]) -> Offsets:
    (line, header), *body = rows
    if _is_station(header[0]):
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
    """The unit that the corner cell gives, and whether it says that the rows are frames."""
    words = re.findall(r"[^\W\d_]+|[#№]", corner.casefold())
    if foreign := [word for word in words if word in _OTHER_UNITS]:
        raise InputError(f"line {line} gives {show(foreign[0])}. Give the table in m or in mm.")
    units = {unit for word in words if (unit := unit_in(word))}
    if len(units) > 1:
        raise InputError(f"line {line} mixes m and mm. Give the whole table in one unit.")
    if _FRAMES.search(corner.casefold().partition("\\")[2]):
        raise InputError(f"line {line} has the frames across. Put one in each row.")
    return units.pop() if units else "m", bool(_FRAMES.search(corner.casefold()))


def _heights(cells: list[str], line: int, unit: Unit) -> list[float]:
    """A waterline's name, such as "WL 800", has its own unit, whatever the table's is."""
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
    return Row(row.line, [f"#{first.replace(',', '.')}" if is_number(first) else first, *others])


def _row_of_units(row: Row, headed: Unit) -> Unit | None:
    first, *others = row.cells
    units = [unit_in(cell) for cell in others if cell]
    if _is_station(first) or not units or None in units:
        return None
    if len({*units, unit_in(first) or units[0], "mm" if headed == "mm" else units[0]}) > 1:
        raise InputError(f"line {row.line} mixes m and mm. Give the whole table in one unit.")
    return units[0]


def _stations(body: list[Row], waterlines: int, unit: Unit) -> list[tuple[Station, list[float]]]:
    """Each station with its half-breadths, or else the faults of all rows."""
    table, faults = [], []
    for line, (first, *cells) in body:
        try:
            if len(cells) != waterlines:
                raise InputError(
                    f"line {line} has {len(cells)} half-breadths for {waterlines} waterlines. "
                    "Give one for each."
                )
            breadths = [_metres(cell, line, unit) for cell in cells]
            table.append((_station(first, line, unit), breadths))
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


def _is_table_row(cells: list[str]) -> bool:
    heights = sum(bool(is_number(cell) or _named_height(cell)) for cell in cells[1:])
    return heights >= 2 and not _is_comment(cells)


def _is_comment(cells: list[str]) -> bool:
    first = cells[0]
    if not first.startswith("#") or _is_station(first):
        return False
    return bool(_COMMENT.match(first)) or not any(map(is_number, cells))


def _is_note(cells: list[str]) -> bool:
    """Numbers alone are no note, but a row that was typed with another delimiter."""
    first, *others = (cell for cell in cells if cell)
    if _is_station(first) or _ONLY_NUMBERS.fullmatch(first):
        return False
    return is_totals_row([first]) or not any(map(is_number, others))


def _is_station(cell: str) -> bool:
    try:
        return is_number(cell) or bool(parse_place(cell))
    except ValueError:
        return False


def _station(cell: str, line: int, unit: Unit) -> Station:
    if is_number(cell):
        return _metres(cell, line, unit)
    try:
        return parse_place(cell)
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
