"""The headings of a table's columns: the key that each names, and its unit."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from fepipe.inputs.spelling import fold
from fepipe.inputs.spreadsheet.cells import Unit, is_value, letters, unit_in
from fepipe.inputs.spreadsheet.sheet import EMPTY, Cell, Row

FRAME_HEADINGS = ("frame", "frame no", "frame number", "fr", "fr no", "шп", "шпангоут")
_SUFFIXES: tuple[tuple[str, Unit | None], ...] = (("", None), ("m", "m"), ("mm", "mm"))


class Heading(NamedTuple):
    key: str
    unit: Unit | None


def word(cell: str) -> str:
    """Return what stays the same however a heading is spaced or bracketed."""
    return letters(fold(cell))


def by_word(spellings: Mapping[str, Collection[str]]) -> dict[str, str]:
    """Map each key's own name and its other spellings to that key."""
    return {word(each): key for key, others in spellings.items() for each in (key, *others)}


def heading_of(cell: str, keys: Mapping[str, str]) -> Heading | None:
    """Return the key and the unit that a heading names. `keys` comes from `by_word`."""
    written = word(cell)
    for suffix, unit in _SUFFIXES:
        if written.endswith(suffix) and (key := keys.get(written.removesuffix(suffix))):
            return Heading(key, unit)
    return None


def keys_in(row: Row, keys: Mapping[str, str]) -> dict[str, int]:
    """Return the column of each key that the row names."""
    found = ((column, heading_of(cell, keys)) for column, cell in enumerate(row.cells) if cell)
    return {heading.key: column for column, heading in found if heading}


def joined(upper: Row, lower: Row, keys: Mapping[str, str]) -> Row | None:
    """Return the one heading that two rows make, as when "z, m" stands over "from" and "to".

    None if the lower row is no part of the heading.
    """
    if any(map(is_value, lower.cells)):
        return None
    cells, group, is_needed = [], EMPTY, False
    for column in range(max(len(upper.cells), len(lower.cells))):
        above, below = upper.at(column), lower.at(column)
        group = above or group
        if not below or below.is_continued:
            cells.append(above)
            continue
        text = _under(group, below, keys)
        if text is None:
            return None
        is_needed |= not unit_in(below)
        cells.append(cell := Cell(text))
        cell.doubt = group.doubt or below.doubt
    return upper._replace(cells=cells) if is_needed else None


def _under(group: str, below: str, keys: Mapping[str, str]) -> str | None:
    """Return a known heading that means `below` within its group, with the unit of either."""
    name, _, last = group.replace(",", " ").replace("_", " ").rpartition(" ")
    name, unit = (name, last) if unit_in(last) else (group, "")
    # A heading that names a column by itself cannot be passed over as the title of a group.
    alone = () if heading_of(group, keys) else (f"{below} {unit}",)
    texts = [f"{name} {below} {unit}", *alone]
    own = heading_of(f"{name} {below}", keys)
    if own and own.unit == unit_in(unit):  # both rows give the unit
        return f"{name} {below}"
    return next((text.strip() for text in texts if heading_of(text, keys)), None)
