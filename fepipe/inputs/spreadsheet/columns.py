"""A table whose columns are known by their headings, with the units that it states."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from pathlib import Path

from fepipe.errors import InputError
from fepipe.inputs.places import FrameNumber, parse_place
from fepipe.inputs.spelling import fold, show
from fepipe.inputs.spreadsheet.cells import Unit, is_number, is_totals_row, length, letters, unit_in
from fepipe.inputs.spreadsheet.rows import Row, read_rows
from fepipe.messages import message
from fepipe.units import MM_PER_M

FRAME_HEADINGS = ("frame", "frame no", "frame number", "fr", "fr no", "шп", "шпангоут")
_SUFFIXES: tuple[tuple[str, Unit | None], ...] = (("", None), ("m", "m"), ("mm", "mm"))
_OF_UNITS = ("unit", "units", "ед", "ед изм", "единицы")


def word(cell: str) -> str:
    """What stays the same however a heading is spaced or bracketed."""
    return letters(fold(cell))


def by_word(spellings: Mapping[str, Collection[str]]) -> dict[str, str]:
    """Each key, by its own name and by its other spellings."""
    return {word(each): key for key, others in spellings.items() for each in (key, *others)}


@dataclass(frozen=True)
class Columns:
    headings: list[str]
    places: dict[str, int]  # by key
    units: dict[str, Unit]  # of those that state one
    body: list[Row]
    warnings: tuple[str, ...]

    @property
    def unknown(self) -> list[str]:
        known = self.places.values()
        return [each for column, each in enumerate(self.headings) if each and column not in known]

    def filled(self, row: Row) -> dict[str, str]:
        """Row numbers may stand before the headings: a decimal comma only pushes cells right."""
        first = next(column for column, heading in enumerate(self.headings) if heading)
        for column, cell in enumerate(row.cells):
            is_row_number = column < first and cell.isdecimal()
            if cell and not is_row_number and not any(self.headings[column : column + 1]):
                raise InputError(
                    f"{show(cell)} stands under no heading. If decimals have commas, save the "
                    "file with semicolons between the columns."
                )
        return _filled(self.places, row)

    def length(self, key: str, cell: str, wanted: Unit) -> float:
        """In the unit wanted, which is also that of a column that states none."""
        unit = self.units.get(key, wanted)
        try:
            given = length(cell, unit)
        except ValueError as error:
            raise InputError(f"{key} is {show(cell)}, {error}") from None
        return round(given * MM_PER_M ** ((wanted == "mm") - (unit == "mm")), 9)

    def place(self, key: str, cell: str) -> float | FrameNumber:
        """An x in m, or a frame. In a column of frames, so is a plain number."""
        is_frames = key.startswith("frame")
        if is_number(cell) and not is_frames:
            return self.length(key, cell, "m")
        try:
            return parse_place(f"#{cell}" if is_frames and cell[:1] in "-0123456789" else cell)
        except ValueError:
            wanted = "" if is_frames else f"a number, in {self.units.get(key, 'm')}, or "
            raise InputError(
                f"{key} is {show(cell)}, which must be {wanted}a frame such as #104."
            ) from None


def read_columns(
    path: Path,
    keys: Mapping[str, str],
    is_enough: Callable[[set[str]], bool],
    most: int,
    too_many: str,
) -> Columns | None:
    """`keys` is from `by_word`. The heading is the first row with enough of them, if any has."""

    def keyed(cells: list[str]) -> list[tuple[int, str, Unit | None]]:
        found = ((column, _heading(cell, keys)) for column, cell in enumerate(cells))
        return [(column, *each) for column, each in found if each]

    rows, warnings = read_rows(
        path, lambda row: is_enough({k for _, k, _ in keyed(row)}), most, too_many
    )
    if not rows:
        return None
    headings, places, units = rows[0].cells, dict[str, int](), dict[str, Unit]()
    for column, key, unit in keyed(headings):
        if places.setdefault(key, column) != column:
            raise InputError(f'{path}: two columns give "{key}". Keep one.')
        if unit:
            units[key] = unit
    if any(word(each) in map(word, _OF_UNITS) for each in headings):
        raise InputError(f"{path}: a column of units is not supported. Put them in the headings.")
    body = [row for row in rows[1:] if row.cells[1:] or not _is_comment(row.cells[0])]
    if body and (stated := _row_of_units(path, units, body[0].line, _filled(places, body[0]))):
        units, body = units | stated, body[1:]
    last = _filled(places, body[-1]) if body[1:] else {}
    if last and is_totals_row(body[-1].cells) and not {"member", "kind"} & _named(last):
        warnings += (message("table.totals", row=body.pop().line, file=path.name),)
    return Columns(headings, places, units, body, warnings)


def _heading(cell: str, keys: Mapping[str, str]) -> tuple[str, Unit | None] | None:
    written = word(cell)
    for suffix, unit in _SUFFIXES:
        if written.endswith(suffix) and (key := keys.get(written.removesuffix(suffix))):
            return key, unit
    return None


def _filled(places: Mapping[str, int], row: Row) -> dict[str, str]:
    return {key: row.cells[at] for key, at in places.items() if any(row.cells[at : at + 1])}


def _named(cells: Mapping[str, str]) -> set[str]:
    return {key for key, cell in cells.items() if not is_totals_row([cell])}


def _is_comment(cell: str) -> bool:
    return cell.startswith("#") and not cell[1:2].isdigit()


def _row_of_units(
    path: Path, headed: Mapping[str, Unit], line: int, cells: Mapping[str, str]
) -> dict[str, Unit]:
    units = {key: unit for key, cell in cells.items() if (unit := unit_in(cell))}
    if any(map(is_number, cells.values())):
        return {}
    for key, unit in units.items():
        if headed.get(key, unit) != unit:
            raise InputError(
                f"{path}: row {line}: gives {key} in {unit}, but its heading in {headed[key]}. "
                "Correct one."
            )
    return units
