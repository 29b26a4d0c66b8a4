"""The [sizing] table, which narrows what `fepipe size` may choose."""

from typing import Annotated, Literal

from pydantic import Field

from fepipe.inputs.fields import Name, Section, Size, Thickness
from fepipe.inputs.limits import MOST_STOCK
from fepipe.inputs.table import Table
from fepipe.inputs.values import listing, number

Group = Literal["plating", "frames", "web_frames", "stringers", "decks", "bulkheads"]


class PlateStock(Table):
    plates_mm: (
        Annotated[tuple[Thickness, ...], listing(1, MOST_STOCK, "thicknesses such as [12, 14]")]
        | None
    ) = None
    least_thickness_mm: Thickness | None = None


class Stock(PlateStock):
    profiles: (
        Annotated[tuple[Section, ...], listing(1, MOST_STOCK, 'profiles such as ["FB 240x18"]')]
        | None
    ) = None
    greatest_depth_mm: Size | None = None
    least_flange_width_mm: Size | None = None


class Sizing(Stock):
    """A group's own key takes the location of the general one."""

    margin_percent: Annotated[float, number(0, 100, "%")] = 0.0
    keep: Annotated[tuple[Name, ...], listing(0, 500, 'parts such as ["plating"]')] = ()
    plating: PlateStock = Field(default_factory=PlateStock)
    frames: Stock = Field(default_factory=Stock)
    web_frames: Stock = Field(default_factory=Stock)
    stringers: Stock = Field(default_factory=Stock)
    decks: PlateStock = Field(default_factory=PlateStock)
    bulkheads: PlateStock = Field(default_factory=PlateStock)
