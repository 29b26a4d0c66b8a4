"""What the cells of a table say, as people and spreadsheets write them."""

import re
from collections.abc import Iterable
from typing import Literal

from fepipe.inputs.coordinates import FrameNumber, parse_coordinate

Unit = Literal["m", "mm"]

_UNITS: dict[str, Unit] = {"m": "m", "м": "m", "mm": "mm", "мм": "mm"}
# A space may only part thousands: anywhere else, it parts two numbers.
_LENGTH = re.compile(
    r"'?(?P<number>[-+]? ?((\d{1,3}( \d{3})+|\d+)([.,]\d*)?|[.,]\d+)(e[-+]?\d{1,3})?)"
    r"( *(?P<unit>mm?|мм?))?"
)
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_PLAIN_SIGNS = str.maketrans("−－＋．，\u00a0\u202f\u2009", "--+.,   ")
# "см." also means "see", and a ship may be called "300 ft barge".
_OTHER_UNIT = re.compile(
    r"(?:^|\b(?:in|в) |[,(\[:]) *(?P<unit>cm|dm|ft|feet|inch(?:es)?|(?:centi|deci)met(?:re|er)s"
    r"|дм|фут(?:ы|ах)?|(?:санти|деци)метр\w+|дюйм\w+|см(?!\.? *\w))\b"
)
_TOTALS = {"total", "totals", "grandtotal", "sum", "итого", "итог", "всего", "сумма"}


def letters(cell: str) -> str:
    """Return the cell in lower case, without spaces, brackets and other marks."""
    return re.sub(r"[\W_]", "", cell.casefold())


def unit_in(cell: str) -> Unit | None:
    """Return the unit of a cell that holds nothing else, such as `[mm]`."""
    return _UNITS.get(letters(cell))


def other_unit_in(note: str) -> str | None:
    """Return a unit other than m or mm that a title or a note gives."""
    found = _OTHER_UNIT.search(note.casefold())
    return found["unit"] if found else None


def is_number(cell: str) -> bool:
    return _match(cell) is not None


def frame_in(cell: str) -> FrameNumber | None:
    try:
        coordinate = parse_coordinate(cell)
    except ValueError:
        return None
    return coordinate if isinstance(coordinate, FrameNumber) else None


def is_value(cell: str) -> bool:
    """Say whether the cell is a number or a frame."""
    return is_number(cell) or frame_in(cell) is not None


def is_totals_row(cells: Iterable[str]) -> bool:
    return any(letters(cell) in _TOTALS for cell in cells)


def length(cell: str, unit: Unit) -> float:
    """Return a length in `unit`, or raise ValueError with a clause to follow the quoted cell."""
    found = _match(cell)
    if found is None or _UNITS.get(found["unit"], unit) != unit:
        raise ValueError(f"which must be a number, in {unit}.")
    number = found["number"].replace(" ", "")
    if unit == "mm" and _MAYBE_THOUSANDS.fullmatch(number):
        raise ValueError(
            "which reads two ways. Write whole millimetres, with no thousands separator."
        )
    return float(number.replace(",", "."))


def _match(cell: str) -> re.Match[str] | None:
    return _LENGTH.fullmatch(cell.casefold().translate(_PLAIN_SIGNS))
