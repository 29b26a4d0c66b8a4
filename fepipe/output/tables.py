"""Tables whose cells serve a page or a terminal as text, and a workbook as full numbers."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Cell:
    text: str
    value: str | float | None
    style: str = ""  # its class in the style sheet


@dataclass(frozen=True)
class Table:
    """A row of one cell heads those below it."""

    headings: list[str]
    rows: list[list[Cell]]
    caption: str = ""
    is_detail: bool = False  # left off the terminal

    def values(self) -> list[list[str | float | None]]:
        """Return the headings and the full values, for a sheet."""
        return [[*self.headings], *([cell.value for cell in row] for row in self.rows)]


def without_blanks(table: Table) -> Table:
    """Return the table without the rows that hold only a name, and without empty columns."""
    rows = [r for r in table.rows if len(r) == 1 or any(c.value is not None for c in r[1:])]
    full = [row for row in rows if len(row) > 1]
    if not full:
        return table
    kept = [n for n in range(len(table.headings)) if any(r[n].value is not None for r in full)]
    rows = [row if len(row) == 1 else [row[n] for n in kept] for row in rows]
    return replace(table, headings=[table.headings[n] for n in kept], rows=rows)
