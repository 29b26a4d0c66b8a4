"""A sweep's positions from the user's table."""

import math
import re
import unicodedata
from pathlib import Path

from fepipe.assess.plan import Plan
from fepipe.assess.positions import Kind, rule_patch
from fepipe.assess.rows import Row, read_rows
from fepipe.assess.sites import named
from fepipe.assess.sweep import Candidates, position_name
from fepipe.case.limits import MOST_POSITIONS
from fepipe.case.problems import summary
from fepipe.case.spelling import printable, show
from fepipe.case.values import title
from fepipe.errors import InputError
from fepipe.model.patch import MM_PER_M, Patch
from fepipe.side import Side

Columns = dict[str, tuple[int, str]]  # for each key, its column and its unit

_MEMBERS: dict[str, Kind] = {"webframe": "web_frame", "stringer": "stringer"}
_COORDINATE = re.compile(r"([xz])(m|mm|м|мм)?")
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
# The sweep's own table can be read back.
_RESULTS = "requiredmpa capacitympa capacitylowerboundmpa utilisation verdict marginal"
_IGNORED = {*_RESULTS.split(), "governingmember", "mirrorof"}
_ON_THE_PANEL_MM = 1.0


def listed_candidates(plan: Plan, path: Path) -> Candidates:
    """Columns x_m and z_m in the case's coordinates, and perhaps member and name."""
    rows = read_rows(path, _has_coordinates, MOST_POSITIONS)
    if not rows:
        raise InputError(
            f"{path}: no row has the headings x_m and z_m. Put them above the patches' centres."
        )
    (_, headings), *body = rows
    columns, warnings = _columns(path, headings)
    if body and (with_units := _with_units(path, headings, columns, body[0])):
        columns, body = with_units, body[1:]
    patches: dict[str, Patch] = {}
    faults: list[str] = []
    for line, cells in body:
        if cells == headings or (cells[0].startswith("#") and not any(cells[1:])):
            continue
        try:
            if stray := [c for c, h in zip(cells, headings, strict=True) if c and not h]:
                raise InputError(
                    f"{show(stray[0])} stands under no heading. If decimals have commas, save "
                    "the file with semicolons between the columns."
                )
            row = {key: (cells[column], unit) for key, (column, unit) in columns.items()}
            patch, doubts = _patch(plan, row, len(patches) + len(faults) + 1)
            if patches.setdefault(patch.name, patch) is not patch:
                raise InputError(f"the name {show(patch.name)} is used twice. Change one.")
        except InputError as error:
            faults.append(f"row {line}: {error}")
        else:
            warnings += [f"{patch.name}: {doubt}" for doubt in doubts]
    if faults:
        raise InputError(summary(faults, str(path)) if faults[1:] else f"{path}, {faults[0]}")
    if not patches:
        raise InputError(f"{path}: has headings, but no position under them.")
    return Candidates("file", tuple(patches.values()), warnings=tuple(warnings))


def _has_coordinates(cells: list[str]) -> bool:
    return {"x", "z"} <= {_heading(cell)[0] for cell in cells}


def _with_units(path: Path, headings: list[str], columns: Columns, row: Row) -> Columns | None:
    """The columns with the units that a row under the headings gives, if it is such a row."""
    line, cells = row
    found = dict(columns)
    for axis in "xz":
        column, headed = columns[axis]
        key, unit = _heading(axis + cells[column])
        if key != axis or not _letters(cells[column]):
            return None
        if unit != headed and len(_letters(headings[column])) > 1:
            raise InputError(
                f"{path}, row {line}: gives {axis} in {unit}, but its heading in {headed}. "
                "Correct one."
            )
        found[axis] = column, unit
    return found


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold())


def _heading(cell: str) -> tuple[str, str]:
    """The column's key and unit, however it is spaced or bracketed: `X (mm)`, `x, m`."""
    word = _letters(cell).replace("х", "x")  # the Cyrillic letter that looks the same
    if found := _COORDINATE.fullmatch(word):
        return found[1], "mm" if len(found[2] or "") == 2 else "m"
    return word, ""


def _columns(path: Path, headings: list[str]) -> tuple[Columns, list[str]]:
    columns: Columns = {}
    warnings = []
    for column, heading in enumerate(headings):
        key, unit = _heading(heading)
        if key in columns:
            raise InputError(f'{path}: two columns give "{key}". Keep one.')
        if key in ("x", "z", "member", "name"):
            columns[key] = column, unit
        elif key.startswith(("width", "height", "pressure")):
            raise InputError(
                f"{path}: the column {show(heading)} is not supported, since a sweep moves the "
                "rule's patch. For another size, add a [[patch]] to the case."
            )
        elif heading and key not in _IGNORED:
            warnings.append(f'The column "{heading}" of {path.name} is not used.')
    return columns, warnings


def _patch(plan: Plan, row: dict[str, tuple[str, str]], number: int) -> tuple[Patch, list[str]]:
    side = plan.side
    x = _coordinate("x", *row["x"], side.axes.origin_x, side.length)
    z = _coordinate("z", *row["z"], side.axes.origin_z, side.height)
    kind = _kind(side, row.get("member", ("", ""))[0], x, z)
    try:
        name = title(row.get("name", ("", ""))[0])
    except ValueError as error:
        raise InputError(f"the name {error}") from None
    patch = rule_patch(plan.case, name, kind, x / MM_PER_M, z / MM_PER_M)
    patch = named(patch, name or position_name(patch, number))

    doubts = []
    if math.dist(patch.centre_mm, (x, z)) > _ON_THE_PANEL_MM:
        moved = side.axes.drawing_m(*patch.centre_mm)
        doubts.append(
            f"The patch would overhang the model, so it is moved to x = {moved[0]:.3f} m, "
            f"z = {moved[1]:.3f} m."
        )
    member = side.nearest(kind, *patch.centre_mm)
    reach = member.across(patch.width_m, patch.height_m) * MM_PER_M / 2
    if abs(member.across(*patch.centre_mm) - member.position) > reach:
        doubts.append(f"The patch does not touch the {member.name}, which gives its curve.")
    if not any(zone.is_strengthened for zone in side.zones_over(z, z)):
        doubts.append("The patch is outside the strengthened area, and takes the nearest's load.")
    return patch, doubts


def _coordinate(axis: str, cell: str, unit: str, origin: float, extent: float) -> float:
    """In mm from the model's corner."""
    text = (
        re.sub(r"\s", "", unicodedata.normalize("NFKC", cell).casefold())
        .replace("−", "-")
        .lstrip("'")
    )
    text = text.removesuffix(unit).removesuffix("м" * len(unit))
    if not _NUMBER.fullmatch(text):
        raise InputError(f"{axis} is {show(cell)}, but must be a number, in {unit}.")
    if unit == "mm" and _GROUPED.fullmatch(text):
        raise InputError(f"{axis} is {show(cell)}, which reads two ways. Write whole millimetres.")
    place = float(text.replace(",", ".")) * (1 if unit == "mm" else MM_PER_M) - origin
    if not -_ON_THE_PANEL_MM <= place <= extent + _ON_THE_PANEL_MM:
        raise InputError(
            f"{axis} = {printable(text)} {unit} is off the side, which runs from "
            f"{origin / MM_PER_M:g} to {(origin + extent) / MM_PER_M:g} m."
            + (f" For millimetres, head the column {axis}_mm." if unit == "m" else "")
        )
    return round(place, 3)


def _kind(side: Side, cell: str, x: float, z: float) -> Kind:
    """As given, or else that of the nearer member; on a crossing, the web frame."""
    if cell:
        if _letters(cell) not in _MEMBERS:
            raise InputError(f"member is {show(cell)}, but must be web_frame or stringer.")
        return _MEMBERS[_letters(cell)]

    def distance(kind: Kind) -> float:
        members = (m for m in side.of_kind(kind) if m.covers(m.along(x, z)))
        return min((abs(m.across(x, z) - m.position) for m in members), default=math.inf)

    return min(_MEMBERS.values(), key=distance)
