"""The tables and drawings of a structure, as plain data that a result stores for its report."""

from dataclasses import dataclass
from typing import Literal

from fepipe.layout.directions import Direction

Cell = str | float | None  # a text is a `Message`, or else is the same in every language
Rows = tuple[tuple[Cell, ...], ...]
Fill = Literal["plate", "fitting", "hole", "rimmed"]
Style = Fill | Literal["thin", "medium", "thick", "shell", "red", "dashed", "seam"]


@dataclass(frozen=True)
class Outline:
    """A polygon if its style is a `Fill`, and otherwise a line through its points, in mm."""

    style: Style
    x: tuple[float, ...]
    y: tuple[float, ...]
    radius: float = 0.0  # makes it a rectangle with round corners
    mark: str = ""  # labels its upper left corner, or its one point, with the mark of a table's row


@dataclass(frozen=True)
class Section:
    """A drawing in the plane of a member's web. Its x is a station, and its y a level."""

    name: str  # of the member
    direction: Direction
    outlines: tuple[Outline, ...]
    x_ticks: tuple[float, ...] = ()
    y_ticks: tuple[float, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Description:
    """What a report shows of a structure beyond its `Layout`. A source may leave any part empty.

    A scantling is four cells: the size as built, its addition, the net size and the steel.
    """

    extent: Rows = ()  # an item and its value
    offsets: Rows = ()  # the first row has the headings
    plates: Rows = ()  # mark, name, extent, scantling, gauged thickness
    members: Rows = ()  # mark, name, extent, scantling
    details: Rows = ()  # name, the members that have it, its stations, scantling
    supports: Rows = ()  # an edge, what it rests on, and each of its six freedoms
    elevation: tuple[Outline, ...] = ()  # drawn over the layout, in its stations
    sections: tuple[Section, ...] = ()
