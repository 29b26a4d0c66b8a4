"""The input file of `fepipe deck`, format 1. Attributes carry the file's own names.

x runs forward from the panel's aft edge, and y to port from its starboard edge.
"""

from typing import Annotated, Literal, get_args

from pydantic import BeforeValidator, Field

from fepipe.inputs.fields import (
    Flag,
    Framing,
    NetOrAsBuilt,
    Section,
    Spacing,
    Thickness,
    YieldStress,
    tables,
)
from fepipe.inputs.kinds import DECK
from fepipe.inputs.table import Table, WholeFile
from fepipe.inputs.values import Choice, listing, number, patch_name

Kind = Literal["bollard", "fairlead", "winch", "windlass", "chain-stopper"]

_Place = Annotated[float, number(0, 40, "m")]
_Extent = Annotated[float, number(0.5, 40, "m")]
_Footprint = Annotated[float, number(0.1, 8, "m")]
_Height = Annotated[float, number(0, 5, "m")]
_Load = Annotated[float, number(5, 30_000, "kN")]
_Breadth = Annotated[float, number(0.5, 90, "m")]
_Area = Annotated[float, number(0, 30_000, "m2")]
_Heading = Annotated[float, number(-360, 360, "degrees")]
_Elevation = Annotated[float, number(-90, 90, "degrees")]


class Tier(Table):
    height_m: Annotated[float, number(0.5, 40, "m")] = Field(description="on the centreline")
    breadth_m: _Breadth = Field(description="the tier counts if this is over B/4")


class Bulwark(Table):
    height_m: Annotated[float, number(0.2, 10, "m")] = Field(description="it counts from 1.5 m")
    side_area_m2: _Area = Field(description="its side area, which ship.side_area_m2 leaves out")
    on_top: Flag = False


class Funnel(Table):
    breadth_m: _Breadth = Field(description="the greatest, summed over all funnels")
    front_area_m2: _Area = Field(description="A_FS, from the upper deck up")
    shielded_area_m2: _Area = Field(description="the part of A_FS behind houses wider than B/4")


class Ship(Table):
    displacement_t: Annotated[float, number(50, 700_000, "t")] = Field(
        description="the displacement at the summer load line"
    )
    breadth_m: _Breadth = Field(description="the ship's breadth B")
    freeboard_m: Annotated[float, number(0.05, 40, "m")] = Field(
        description="from the summer load line to the upper deck, amidships"
    )
    side_area_m2: _Area = Field(description="A, the side area above the summer load line")
    tier: Annotated[tuple[Tier, ...], tables("ship.tier", 30)] = ()
    bulwark: Annotated[tuple[Bulwark, ...], tables("ship.bulwark", 30)] = ()
    funnel: Funnel | None = None


class Material(Table):
    yield_mpa: YieldStress = Field(description="the steel's least upper yield stress, such as 235")


class Beams(Table):
    direction: Framing = Field(description='"transverse" or "longitudinal"')
    spacing_m: Spacing = Field(description="the distance between beams")
    profile: Section = Field(description='such as "HP 160x8"')


class Girder(Table):
    """Across the deck at `x_m`, or along it at `y_m`. A carling is a short one."""

    x_m: _Place | None = None
    y_m: _Place | None = None
    from_m: _Place = 0.0
    to_m: _Place | None = None
    profile: Section = Field(description='such as "T 400x10 + 150x14"')
    yield_mpa: YieldStress | None = None


class Deck(Table):
    length_m: _Extent = Field(description="the panel's extent along the ship")
    breadth_m: _Extent = Field(description="the panel's extent across the ship")
    edges: Choice[Literal["fixed", "simple"]] = Field(
        description='"fixed" or "simple", the support of all four edges'
    )
    thickness_mm: Thickness = Field(description="the deck plating's thickness")
    scantlings: NetOrAsBuilt = Field(
        description='"net", or "as-built" to have the corrosion additions taken off'
    )
    corrosion_mm: Annotated[float, number(0.5, 8, "mm")] | None = None
    beams: Beams | None = None
    girder: Annotated[tuple[Girder, ...], tables("deck.girder", 100)] = ()


class Foundation(Table):
    """A closed box on the fitting's footprint."""

    height_m: Annotated[float, number(0.05, 2.5, "m")] = Field(description="above the deck")
    thickness_mm: Thickness = Field(description="of its walls and its top")
    yield_mpa: YieldStress | None = None


class Fitting(Table):
    name: Annotated[str, BeforeValidator(patch_name)] = Field(description="a name of its own")
    kind: Choice[Kind] = Field(description=f"one of {', '.join(get_args(Kind))}")
    x_m: _Place = Field(description="the footprint's centre, from the aft edge")
    y_m: _Place = Field(description="the footprint's centre, from the starboard edge")
    length_m: _Footprint = Field(description="the footprint's extent in x")
    breadth_m: _Footprint = Field(description="the footprint's extent in y")
    height_m: _Height = Field(
        description="above the fitting's base: a bollard's top, or else the line or chain"
    )
    heading_deg: (
        Annotated[tuple[_Heading, _Heading], listing(2, 2, "[from, to], such as [-30, 120]")] | None
    ) = None
    elevation_deg: (
        Annotated[tuple[_Elevation, _Elevation], listing(2, 2, "[from, to], such as [-15, 30]")]
        | None
    ) = None
    line_breaking_load_kn: _Load | None = None
    towing_load_kn: _Load | None = None
    turn_deg: Annotated[float, number(5, 180, "degrees")] | None = None
    fins_height_m: _Height | None = None
    post_spacing_m: _Footprint | None = None
    design_load_kn: _Load | None = None
    chain_breaking_load_kn: _Load | None = None
    separate_stopper: Flag = False
    sea_load_kn: Annotated[float, number(0, 30_000, "kN")] | None = None
    foundation: Foundation | None = None


class Mesh(Table):
    size_mm: Annotated[float, number(10, 500, "mm")] = 75.0


class DeckCase(WholeFile):
    file_kind = DECK

    ship: Ship | None = None
    material: Material
    deck: Deck
    fitting: Annotated[tuple[Fitting, ...], listing(1, 30, "tables, each headed [[fitting]]")] = (
        Field(description="a [[fitting]] table for each fitting")
    )
    mesh: Mesh = Field(default_factory=Mesh)
