"""Tables whose cells serve a page or a terminal as text, and a workbook as full numbers."""

from dataclasses import dataclass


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
