"""A sweep's positions from the user's table."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple, get_args

from fepipe.assess.placement.grid import Candidates, named, position_name
from fepipe.assess.placement.plan import Plan
from fepipe.assess.placement.rule import rule_patch
from fepipe.errors import InputError
from fepipe.inputs.limits import MOST_POSITIONS
from fepipe.inputs.problems import refusal
from fepipe.inputs.spelling import fold, show
from fepipe.inputs.spreadsheet.cells import Unit, is_totals_row, length, letters, unit_in
from fepipe.inputs.spreadsheet.rows import Row, read_rows
from fepipe.inputs.values import title
from fepipe.messages import message
from fepipe.patch import Patch, PatchMember
from fepipe.side import Side
from fepipe.units import MM_PER_M

_KEYS = ("x", "z", "member", "name")
_MEMBERS: dict[str, PatchMember] = {letters(kind): kind for kind in get_args(PatchMember)}
_COORDINATE = re.compile(r"([xz])(mm?)?")
# The sweep's own table can be read back.
_RESULTS = "requiredmpa capacitympa capacitylowerboundmpa utilisation verdict marginal"
_IGNORED = {*_RESULTS.split(), "governingmember", "mirrorof"}
_ON_THE_PANEL_MM = 1.0
_TOO_MANY = f"has over {MOST_POSITIONS:,} rows, which is the limit. Split the table."


class _Layout(NamedTuple):
    columns: dict[str, int]
    units: dict[str, Unit]  # of the coordinates that state one


def listed_candidates(plan: Plan, path: Path) -> Candidates:
    """Columns x_m and z_m in the case's coordinates, and perhaps member and name."""
    rows, of_encoding = read_rows(path, _has_coordinates, MOST_POSITIONS, _TOO_MANY)
    if not rows:
        raise InputError(
            f"{path}: no row has the headings x_m and z_m. Put them above the patches' centres."
        )
    headings = rows[0].cells
    body = [row for row in rows[1:] if row.cells[1:] or not row.cells[0].startswith("#")]
    layout, warnings = _layout(path, headings), [*of_encoding, *_unused(path, headings)]
    if body and (units := _row_of_units(path, layout, body[0])):
        layout, body = layout._replace(units=units), body[1:]
    if body[1:] and _is_totals(layout, body[-1]):
        warnings.append(message("table.totals", row=body.pop().line, file=path.name))
    patches: dict[str, Patch] = {}
    faults: list[str] = []
    for number, (line, cells) in enumerate(body, start=1):
        try:
            _check_headed(cells, headings)
            patch, doubts = _patch(plan, _keyed(layout, cells), layout.units, number)
            if patches.setdefault(patch.name, patch) is not patch:
                raise InputError(f"the name {show(patch.name)} is used twice. Change one.")
        except InputError as error:
            faults.append(f"row {line}: {error}")
        else:
            warnings += [message("list.named", name=patch.name, text=doubt) for doubt in doubts]
    if faults:
        raise refusal(faults, str(path))
    if not patches:
        raise InputError(f"{path}: has headings, but no position under them.")
    return Candidates("file", tuple(patches.values()), warnings=tuple(warnings))


def _has_coordinates(cells: list[str]) -> bool:
    return {"x", "z"} <= {_heading(cell)[0] for cell in cells}


def _heading(cell: str) -> tuple[str, Unit | None]:
    """The column's key and unit, however it is spaced or bracketed: `X (mm)`, `x, m`."""
    word = letters(fold(cell))
    found = _COORDINATE.fullmatch(word)
    return (found[1], unit_in(found[2] or "")) if found else (word, None)


def _layout(path: Path, headings: list[str]) -> _Layout:
    layout = _Layout({}, {})
    for column, heading in enumerate(headings):
        key, unit = _heading(heading)
        if key in layout.columns:
            raise InputError(f'{path}: two columns give "{key}". Keep one.')
        if key.startswith(("width", "height", "pressure")):
            raise InputError(
                f"{path}: the column {show(heading)} is not supported, since a sweep moves the "
                "rule's patch. For another size, add a [[patch]] to the case."
            )
        if key in _KEYS:
            layout.columns[key] = column
        if unit:
            layout.units[key] = unit
    return layout


def _unused(path: Path, headings: list[str]) -> Iterator[str]:
    for heading in headings:
        if heading and _heading(heading)[0] not in (*_KEYS, *_IGNORED):
            yield message("table.unused_column", heading=heading, file=path.name)


def _keyed(layout: _Layout, cells: list[str]) -> dict[str, str]:
    """Each key's cell, which is empty if the table or the row lacks it."""
    given = {key: cells[column] for key, column in layout.columns.items() if column < len(cells)}
    return dict.fromkeys(_KEYS, "") | given


def _row_of_units(path: Path, layout: _Layout, row: Row) -> dict[str, Unit] | None:
    cells = _keyed(layout, row.cells)
    units = {axis: unit for axis in "xz" if (unit := unit_in(cells[axis]))}
    if len(units) < 2:
        return None
    for axis, headed in layout.units.items():
        if units[axis] != headed:
            raise InputError(
                f"{path}: row {row.line}: gives {axis} in {units[axis]}, but its heading in "
                f"{headed}. Correct one."
            )
    return units


def _is_totals(layout: _Layout, row: Row) -> bool:
    return is_totals_row(row.cells) and letters(_keyed(layout, row.cells)["member"]) not in _MEMBERS


def _check_headed(cells: list[str], headings: list[str]) -> None:
    """Row numbers may stand before the headings: a decimal comma only pushes cells right."""
    first = next(column for column, heading in enumerate(headings) if heading)
    for column, cell in enumerate(cells):
        is_row_number = column < first and cell.isdecimal()
        if cell and not is_row_number and not any(headings[column : column + 1]):
            raise InputError(
                f"{show(cell)} stands under no heading. If decimals have commas, save the file "
                "with semicolons between the columns."
            )


def _patch(
    plan: Plan, row: dict[str, str], units: dict[str, Unit], number: int
) -> tuple[Patch, list[str]]:
    side = plan.side
    x = _coordinate("x", row["x"], units.get("x", "m"), side.axes.origin_x, side.length)
    z = _coordinate("z", row["z"], units.get("z", "m"), side.axes.origin_z, side.height)
    kind = _kind(side, row["member"], x, z)
    try:
        name = title(row["name"])
    except ValueError as error:
        raise InputError(f"the name {error}") from None
    patch = rule_patch(plan.load_case, name, kind, x / MM_PER_M, z / MM_PER_M)
    patch = named(patch, name or position_name(patch, number))

    doubts: list[str] = []
    if math.dist(patch.centre_mm, (x, z)) > _ON_THE_PANEL_MM:
        moved = side.axes.drawing_m(*patch.centre_mm)
        doubts.append(message("placing.moved_to", x=moved[0], z=moved[1]))
    member = side.nearest(kind, *patch.centre_mm)
    reach = member.across(patch.width_m, patch.height_m) * MM_PER_M / 2
    if abs(member.across(*patch.centre_mm) - member.position) > reach:
        doubts.append(message("placing.not_touching", member=member.name))
    if not any(zone.is_strengthened for zone in side.zones_over(z, z)):
        doubts.append(message("placing.outside"))
    return patch, doubts


def _coordinate(axis: str, cell: str, unit: Unit, origin: float, extent: float) -> float:
    """In mm from the model's corner."""
    try:
        given = length(cell, unit)
    except ValueError as error:
        raise InputError(f"{axis} is {show(cell)}, {error}") from None
    place = given * (1 if unit == "mm" else MM_PER_M) - origin
    if not -_ON_THE_PANEL_MM <= place <= extent + _ON_THE_PANEL_MM:
        raise InputError(
            f"{axis} = {given:.10g} {unit} is off the side, which runs from "
            f"{origin / MM_PER_M:g} to {(origin + extent) / MM_PER_M:g} m."
            + (f" For millimetres, head the column {axis}_mm." if unit == "m" else "")
        )
    return round(place, 3)


def _kind(side: Side, cell: str, x: float, z: float) -> PatchMember:
    """As given, or else that of the nearer member; on a crossing, the web frame."""
    if cell:
        if (word := letters(fold(cell))) not in _MEMBERS:
            raise InputError(f"member is {show(cell)}, but must be web_frame, stringer or deck.")
        return _MEMBERS[word]

    def distance(kind: PatchMember) -> float:
        members = (m for m in side.of_kind(kind) if m.covers(m.along(x, z)))
        return min((abs(m.across(x, z) - m.position) for m in members), default=math.inf)

    return min(_MEMBERS.values(), key=distance)
