"""The tables of a structure's stored description, and of its mass, in one language."""

from fepipe.layout import description as stored
from fepipe.messages import Message
from fepipe.output.picture.scene import FREEDOMS
from fepipe.output.report.cells import Cells
from fepipe.output.tables import Cell, Table
from fepipe.results.run import RunResult

_SCANTLING = "as_built addition net steel"


def structure(described: stored.Description, c: Cells) -> dict[str, Table]:
    """Return the description's tables by name. A part that the source left empty has no rows."""

    def cell(value: stored.Cell, column: str = "", spec: str = "g") -> Cell:
        if isinstance(value, Message):
            return c.sentence(value) if column in ("plate", "member", "on") else c.phrase(value)
        if isinstance(value, str):
            return c.text(c.words.formula(value) if column in ("as_built", "net") else value)
        return c.number(value, spec) if value is not None or column == "gauged" else c.text(None)

    def table(columns: str, rows: stored.Rows) -> Table:
        return c.table(columns, (list(map(cell, row, columns.split())) for row in rows))

    waterlines, *stations = described.offsets or [()]
    return {
        "extent": table("item value", described.extent),
        "offsets": Table(
            [cell(each).text if each else "" for each in waterlines],
            [[cell(value, spec="z.0f") for value in row] for row in stations],
        ),
        "plates": table(f"mark plate extent {_SCANTLING} gauged", described.plates),
        "members": table(f"mark member extent {_SCANTLING}", described.members),
        "details": table(f"detail on at {_SCANTLING}", described.details),
        "supports": Table(
            [c.words.say("column.edge"), c.words.say("column.boundary"), *FREEDOMS],
            [list(map(cell, row)) for row in described.supports],
        ),
    }


def mass(result: RunResult, c: Cells) -> Table:
    groups = {**result.mass_by_group_t, "all": result.mass_t} if result.mass_t else {}
    row = [c.number(tonnes, ".2f") for tonnes in groups.values()]
    return Table([c.words.say(f"group.{name}") for name in groups], [row] if row else [])
