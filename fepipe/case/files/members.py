"""A table of scantlings, as the case file's own tables: a row for each strake or member."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from pydantic import ValidationError

from fepipe.case.schema import members
from fepipe.errors import OWN_MESH, InputError
from fepipe.inputs.coordinates import FrameNumber
from fepipe.inputs.problems import refusal, schema_problems
from fepipe.inputs.spelling import did_you_mean, show
from fepipe.inputs.spreadsheet.cells import is_value
from fepipe.inputs.spreadsheet.columns import Columns, read_columns
from fepipe.inputs.spreadsheet.headings import FRAME_HEADINGS, by_word, word
from fepipe.inputs.spreadsheet.sheet import Row
from fepipe.inputs.table import Table
from fepipe.messages import message

MOST_ROWS = 500
_DASHES = ("-", "–", "—")

_SIZES_MM = {
    "thickness": ("t", "толщина"),
    "wear_addition": ("wear",),
    "corrosion": (),
    "gauged": (),
    "gauged_web": (),
    "gauged_flange": (),
}
_TEXTS = {
    "action": (),
    "name": ("наименование", "название"),
    "profile": ("section", "профиль"),
    "steel": ("material", "grade", "steel grade", "сталь", "материал", "марка", "марка стали"),
    "flange_towards": (),
    "ends_on": (),
}
_AXES = {"x": ("x",), "z": ("z",), "frame": FRAME_HEADINGS}
_ENDS = {"from": ("from", "от"), "to": ("to", "до")}
_RANGES = {
    f"{axis}_{end}": [f"{a} {b}" for n in names for e in words for a, b in ((n, e), (e, n))]
    for axis, names in _AXES.items()
    for end, words in _ENDS.items()
}
_KEYS = by_word(
    {"kind": ("member", "type", "элемент", "тип", "связь"), "width": ("ширина",)}
    | _SIZES_MM
    | _TEXTS
    | _AXES
    | _RANGES
)
_COLUMNS = ", ".join(dict.fromkeys(_KEYS.values()))
_WHICH_MEMBERS = ("action", "kind", "at_m", "between_m", "extent_m")
_REMARKS = by_word(
    {"no": ("№", "item", "поз"), "remarks": ("remark", "note", "notes", "comment", "примечание")}
)
_KINDS = by_word(
    {
        "strake": ("пояс",),
        "inner_strake": (),
        "deck": ("platform", "палуба", "платформа"),
        "bulkhead": ("transverse bulkhead", "переборка", "поперечная переборка"),
        "web_frame": ("рамный шпангоут",),
        "stringer": ("side stringer", "стрингер", "бортовой стрингер"),
        "distributing_stringer": ("разносящий стрингер",),
        "frame": ("longitudinal", "шпангоут", "продольная балка"),
        "inner_frame": ("inner longitudinal",),
    }
)
_HOMES: dict[str, tuple[str, type[Table]]] = {
    "strake": ("grillage.strake", members.Strake),
    "inner_strake": ("grillage.inner_side.strake", members.InnerStrake),
    "deck": ("grillage.deck", members.Deck),
    "bulkhead": ("grillage.bulkhead", members.Bulkhead),
}

Written = str | float | list[str | float]


class Entry(NamedTuple):
    line: int
    header: str  # of the case file's table
    keys: dict[str, Written]


def read_members(path: Path, vertical: set[str]) -> tuple[list[Entry], tuple[str, ...]]:
    """Return the table's entries and warnings. `vertical` has the kinds that stand upright."""
    too_many = f"has over {MOST_ROWS} rows, which is the limit. Give like frames as a range."
    table = read_columns(path, _KEYS, _is_heading, _is_member, MOST_ROWS, too_many)
    if table is None or not table.body:
        raise InputError(
            f"{path}: holds no members. Head its columns kind, x, z and profile or thickness, "
            "and give a row to each."
        )
    faults, entries = list(_heading_faults(table)), []
    for row in () if faults else table.body:
        try:
            cells = {key: cell for key, cell in table.filled(row).items() if cell not in _DASHES}
            if cells:
                entries.append(Entry(row.line, *_entry(table, cells, vertical)))
        except InputError as error:
            faults.append(f"row {row.line}: {error}")
    if faults:
        raise refusal(faults, str(path))
    return entries, (*table.warnings, *_overridden(path, entries))


def _is_heading(keys: set[str]) -> bool:
    return "kind" in keys and len(keys) > 1


def _is_member(row: Row, _: dict[str, str]) -> bool:
    """Say whether a row gives a member. A title such as "Frame; 104" has too few cells."""
    cells = row.filled
    return len(cells) > 2 and any(map(_kind, cells)) and any(map(is_value, cells))


def _kind(cell: str) -> str | None:
    """Return the kind that a cell names, or None if a mark such as "--" may cancel the row."""
    return _KINDS.get(word(cell)) if re.fullmatch(r"[^\W_][\w\s\-–‐]*\.?", cell) else None


def _overridden(path: Path, entries: list[Entry]) -> Iterator[str]:
    """Yield a warning for each row that overrides an earlier row on the same members."""
    last: dict[tuple[str, str], Entry] = {}
    for entry in (each for each in entries if each.keys.get("action") == "change"):
        members = repr([entry.keys.get(key) for key in _WHICH_MEMBERS])
        given = [key for key in entry.keys if key not in _WHICH_MEMBERS]
        earlier = [last[members, key] for key in given if (members, key) in last]
        for line in sorted({each.line for each in earlier if each.keys != entry.keys}):
            yield message("table.overridden", row=entry.line, earlier=line, file=path.name)
        last |= {(members, key): entry for key in given}


def _heading_faults(table: Columns) -> Iterator[str]:
    start = f"row {table.heading.line}:"
    for heading in table.unknown:
        if word(heading) not in _REMARKS and heading != "#":
            hint = did_you_mean(heading, _KEYS.values()) or f" The columns are {_COLUMNS}."
            yield f"{start} " + (
                heading.doubt
                or f"the column {show(heading)} is not supported.{hint} Lengths are in m or mm. "
                'Head a column that is only for people "remarks".'
            )
    for key, unit in table.units.items():
        if key.startswith("frame") or (
            key in ("kind", *_TEXTS) and (key, unit) != ("profile", "mm")
        ):
            yield f"{start} the column {show(key)} cannot be in {unit}. Take the unit out."


def _entry(
    table: Columns, cells: dict[str, str], vertical: set[str]
) -> tuple[str, dict[str, Written]]:
    if (kind := _kind(cells.get("kind", ""))) is None:
        raise InputError(
            f"the kind is {show(cells.get('kind', ''))}, but must be one of "
            f"{', '.join(dict.fromkeys(_KINDS.values()))}. {OWN_MESH}"
        )
    header, schema = _HOMES.get(kind, ("grillage.member", members.SingleMember))
    keys: dict[str, Written] = {key: cells[key] for key in _TEXTS if key in cells}
    keys |= {f"{key}_mm": table.length(key, cells[key], "mm") for key in _SIZES_MM if key in cells}
    if "width" in cells:
        keys["width_m"] = table.length("width", cells["width"], "m")
    coordinates = {
        axis: coordinate
        for axis in "xz"
        if (coordinate := _coordinate(table, cells, axis)) is not None
    }
    if kind in _HOMES:
        keys |= {f"{axis}_m": coordinate for axis, coordinate in coordinates.items()}
    else:
        keys.pop("name", None)  # a member is named by its position
        keys = {"action": "change" if kind in ("frame", "inner_frame") else "add"} | keys
        keys |= {"kind": kind} | _member_coordinates(coordinates, "x" if kind in vertical else "z")
    try:
        schema.model_validate(keys)
    except ValidationError as error:
        problems = (
            f"{each.key[0]}: does not apply to a {kind.replace('_', ' ')}. Empty the cell."
            if each.key[0] not in schema.model_fields
            else f"{each.key[0]}: {each.message}"
            for each in schema_problems(error, schema)
        )
        raise InputError(" ".join(problems)) from None
    return header, keys


def _member_coordinates(coordinates: dict[str, Written], across: str) -> dict[str, Written]:
    keys = {}
    for axis, coordinate in coordinates.items():
        is_range = isinstance(coordinate, list)
        if axis != across and not is_range:
            raise InputError(f"it runs along {axis}, so it has no single {axis}. Give {across}.")
        keys["extent_m" if axis != across else "between_m" if is_range else "at_m"] = coordinate
    return keys


def _coordinate(table: Columns, cells: dict[str, str], axis: str) -> Written | None:
    """Return the row's one coordinate on this axis, or its [from, to]."""

    def at(end: str) -> str | float | None:
        given = [
            key + end for key in (("x", "frame") if axis == "x" else "z") if key + end in cells
        ]
        if given[1:]:
            raise InputError(f"has both {given[0]} and {given[1]}. Keep one.")
        if not given or axis == "z":
            return table.length(given[0], cells[given[0]], "m") if given else None
        coordinate = table.coordinate(given[0], cells[given[0]])
        return str(coordinate) if isinstance(coordinate, FrameNumber) else coordinate

    one, first, last = at(""), at("_from"), at("_to")
    if first is None and last is None:
        return one
    if first is None or last is None or one is not None:
        raise InputError(f"takes either {axis}, or both {axis}_from and {axis}_to.")
    return [first, last]
