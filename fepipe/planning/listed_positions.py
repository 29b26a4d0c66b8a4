"""A sweep's positions from the user's table."""

import math
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from fepipe.assess.placement.candidates import Candidates, numbered
from fepipe.assess.placement.patches import off_its_member, rule_patch
from fepipe.errors import InputError
from fepipe.inputs.limits import MOST_POSITIONS
from fepipe.inputs.problems import refusal
from fepipe.inputs.spelling import show
from fepipe.inputs.spreadsheet.cells import is_value
from fepipe.inputs.spreadsheet.columns import Columns, read_columns
from fepipe.inputs.spreadsheet.headings import FRAME_HEADINGS, by_word, word
from fepipe.inputs.spreadsheet.sheet import Row
from fepipe.inputs.values import title
from fepipe.layout.directions import Direction
from fepipe.layout.member import PRIMARY_KINDS
from fepipe.layout.patch import Patch
from fepipe.layout.rectangle import point
from fepipe.messages import message
from fepipe.planning.own_patches import nearest_primary
from fepipe.planning.plans import CasePlan
from fepipe.rules.framing.measured_side import MeasuredSide
from fepipe.side import Side
from fepipe.side.context import Coordinate, Refused, SideContext
from fepipe.units import MM_PER_M
from fepipe.yard_model.points import stations_at

_KEYS = by_word({"x": (), "z": (), "frame": FRAME_HEADINGS, "member": (), "name": ()})
_MEMBERS: dict[str, str] = {word(kind): kind for kind in PRIMARY_KINDS}
# The sweep's own table can be read back.
_RESULTS = "requiredmpa capacitympa capacitylowerboundmpa utilisation verdict marginal"
_IGNORED = {*_RESULTS.split(), "governingmember", "mirrorof"}
_ON_THE_PANEL_MM = 1.0
_TOO_MANY = f"has over {MOST_POSITIONS:,} rows, which is the limit. Split the table."


def listed_candidates(plan: CasePlan, path: Path) -> Candidates:
    """Columns x_m and z_m in the case's coordinates, and perhaps member and name."""
    table = read_columns(path, _KEYS, _has_coordinates, _is_position, MOST_POSITIONS, _TOO_MANY)
    if table is None:
        raise InputError(
            f"{path}: no row has the headings x_m and z_m. Put them above the patches' centres."
        )
    warnings = [*table.warnings, *_unused(path, table)]
    patches: dict[str, Patch] = {}
    faults: list[str] = []
    for number, row in enumerate(table.body, start=1):
        try:
            patch, doubts = _patch(plan, table, defaultdict(str, table.filled(row)), number)
            if patches.setdefault(patch.name, patch) is not patch:
                raise InputError(f"the name {show(patch.name)} is used twice. Change one.")
        except InputError as error:
            faults.append(f"row {row.line}: {error}")
        else:
            warnings += [message("list.named", name=patch.name, text=doubt) for doubt in doubts]
    if faults:
        raise refusal(faults, str(path))
    if not patches:
        raise InputError(f"{path}: has headings, but no position under them.")
    return Candidates("file", tuple(patches.values()), warnings=tuple(warnings))


def _has_coordinates(keys: set[str]) -> bool:
    return "z" in keys and bool({"x", "frame"} & keys)


def _is_position(_: Row, cells: dict[str, str]) -> bool:
    return _has_coordinates({key for key, cell in cells.items() if is_value(cell)})


def _unused(path: Path, table: Columns) -> Iterator[str]:
    beside_x = (
        [table.heading.at(table.column_numbers["frame"])]
        if {"x", "frame"} <= {*table.column_numbers}
        else []
    )
    for heading in (*table.unknown, *beside_x):
        if word(heading).startswith(("width", "height", "pressure")):
            raise InputError(
                f"{path}: the column {show(heading)} is not supported, since a sweep moves the "
                "rule's patch. For another size, add a [[patch]] to the case."
            )
        if word(heading) not in _IGNORED:
            yield message("table.unused_column", heading=heading, file=path.name)


def _patch(
    plan: CasePlan, table: Columns, row: dict[str, str], number: int
) -> tuple[Patch, list[str]]:
    side, key = plan.side, "x" if "x" in table.column_numbers else "frame"
    x_m, z_m = table.coordinate(key, row[key]), table.length("z", row["z"], "m")
    if isinstance(side, MeasuredSide) and isinstance(x_m, float):
        x, z = stations_at(plan.layout, x_m, None, z_m)
        kind = (
            _kind(side, row["member"], x, z)
            if row["member"]
            else nearest_primary(plan.layout, x, z).kind
        )
    else:
        x = _coordinate(plan, table, key, "vertical", x_m)
        z = _coordinate(plan, table, "z", "horizontal", z_m)
        kind = _kind(side, row["member"], x, z)
    try:
        name = title(row["name"])
    except ValueError as error:
        raise InputError(f"the name {error}") from None
    patch = rule_patch(plan.load_case, name, kind, x / MM_PER_M, z / MM_PER_M)
    patch = patch if name else numbered(patch, number)

    doubts: list[str] = []
    if math.dist(patch.centre_mm, (x, z)) > _ON_THE_PANEL_MM:
        moved = side.axes.drawing_m(*patch.centre_mm)
        doubts.append(message("placing.moved_to", x=moved[0], z=moved[1]))
    doubts += off_its_member(plan.layout, patch)
    if not any(zone.is_strengthened for zone in side.zones_over(point(x, z))):
        doubts.append(message("placing.outside"))
    return patch, doubts


def _coordinate(
    plan: CasePlan, table: Columns, key: str, direction: Direction, given: Coordinate
) -> float:
    """In mm from the model's corner."""
    context = SideContext(plan.case)
    try:
        place, extent = context.position(direction, given, ()), context.extent(direction)
    except Refused as refused:
        raise InputError(refused.problem.message) from None
    if not -_ON_THE_PANEL_MM <= place <= extent + _ON_THE_PANEL_MM:
        low, high = (plan.side.axes.drawing_m(at, at)[key == "z"] for at in (0, extent))
        unit, written, hint = table.units.get(key, "m"), str(given), ""
        if isinstance(given, float):
            written = f"{given * (MM_PER_M if unit == 'mm' else 1):.10g} {unit}"
            hint = f" For millimetres, head the column {key}_mm." if unit == "m" else ""
        raise InputError(
            f"{key} = {written} is off the side, which runs from {low:g} to {high:g} m.{hint}"
        )
    return place


def _kind(side: Side, cell: str, x: float, z: float) -> str:
    """As given, or else that of the nearer member; on a crossing, the web frame."""
    if cell:
        if word(cell) not in _MEMBERS:
            raise InputError(
                f"member is {show(cell)}, but must be web_frame, stringer, deck or bulkhead."
            )
        return _MEMBERS[word(cell)]

    def distance(kind: str) -> float:
        members = (m for m in side.of_kind(kind) if m.covers(m.along(x, z)))
        return min((abs(m.across(x, z) - m.position) for m in members), default=math.inf)

    return min(_MEMBERS.values(), key=distance)
