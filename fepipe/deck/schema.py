"""The input file of `fepipe deck`, format 1. Attributes carry the file's own names.

x runs forward from the panel's aft edge, and y to port from its starboard edge.
"""

from collections.abc import Iterator
from typing import Annotated, Literal, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from fepipe.case.draft import Draft
from fepipe.case.fields import Flag, Framing, Name, Section, Spacing, Thickness, tables
from fepipe.case.kinds import DECK
from fepipe.case.problems import Problem
from fepipe.case.reader import parse_tables
from fepipe.case.schema import YieldStress
from fepipe.case.table import Table, WholeFile
from fepipe.case.values import choose, listing, number, one_of, patch_name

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
_Scantlings = Literal["net", "as-built"]

_LINE = ("line_breaking_load_kn", "towing_load_kn", "turn_deg")
# The keys that only some kinds of fitting take.
_OWN_KEYS: dict[Kind, tuple[str, ...]] = {
    "bollard": (*_LINE, "fins_height_m", "post_spacing_m"),
    "fairlead": _LINE,
    "winch": ("design_load_kn",),
    "windlass": ("chain_breaking_load_kn", "separate_stopper", "sea_load_kn"),
    "chain-stopper": ("chain_breaking_load_kn",),
}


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

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.shielded_area_m2 > self.front_area_m2:
            raise ValueError("shielded_area_m2 is more than front_area_m2. Check both.")
        return self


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

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.x_m is None) == (self.y_m is None):
            raise ValueError("needs either x_m, to run across the deck, or y_m, to run along it.")
        return self


class Deck(Table):
    length_m: _Extent = Field(description="the panel's extent along the ship")
    breadth_m: _Extent = Field(description="the panel's extent across the ship")
    edges: Annotated[Literal["fixed", "simple"], one_of("fixed", "simple")] = Field(
        description='"fixed" or "simple", the support of all four edges'
    )
    thickness_mm: Thickness = Field(description="the deck plating's thickness")
    scantlings: Annotated[_Scantlings, one_of(*get_args(_Scantlings))] = Field(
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
    kind: Annotated[Kind, one_of(*_OWN_KEYS)] = Field(description=f"one of {', '.join(_OWN_KEYS)}")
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

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        special = {key for keys in _OWN_KEYS.values() for key in keys}
        if idle := sorted(self.model_fields_set & special - {*_OWN_KEYS[self.kind]}):
            raise ValueError(f"a {self.kind} does not use {', '.join(idle)}. Remove it.")
        if self.kind == "fairlead" and self.turn_deg is None:
            raise ValueError("a fairlead needs turn_deg, the most that it turns the line.")
        for key in ("heading_deg", "elevation_deg"):
            if (ends := getattr(self, key)) and not 0 <= ends[1] - ends[0] <= 360:
                raise ValueError(f"{key} must rise, and by 360 at most. Write such as [-30, 30].")
        if (self.fins_height_m or 0) > self.height_m:
            raise ValueError("fins_height_m is above height_m. Measure both from the base.")
        if self.post_spacing_m and self.post_spacing_m >= max(self.length_m, self.breadth_m):
            raise ValueError("post_spacing_m puts the posts outside the footprint. Check it.")
        return self


class Mesh(Table):
    size_mm: Annotated[float, number(10, 500, "mm")] = 75.0


class DeckCase(WholeFile):
    file_kind = DECK

    format: Literal[1] = Field(description="format = 1, above the first table")
    name: Name = "Unnamed case"
    ship: Ship | None = None
    material: Material
    deck: Deck
    fitting: Annotated[tuple[Fitting, ...], listing(1, 30, "tables, each headed [[fitting]]")] = (
        Field(description="a [[fitting]] table for each fitting")
    )
    mesh: Mesh = Field(default_factory=Mesh)


def parse_deck_case(text: str, source: str) -> DeckCase:
    """Raises InputError, which lists every fault."""
    return parse_tables(text, source, DeckCase, _inconsistencies)


def _inconsistencies(draft: Draft) -> Iterator[Problem]:
    key = ("deck", "corrosion_mm")
    written = draft.sound("deck", "scantlings")
    scantlings = written and choose(written, get_args(_Scantlings))
    if scantlings == "as-built" and draft.written(*key) is None:
        yield Problem(
            key,
            "is missing, and as-built scantlings need it. Add the deck's corrosion addition by "
            "1.1.5 of Part II of the Rules, which fepipe does not hold.",
        )
    if scantlings == "net" and draft.sound(*key) is not None:
        yield Problem(key, 'has no effect on net scantlings. Remove it, or write "as-built".')
    taken = set()
    for entry in draft.entries("fitting"):
        if name := draft.sound(*entry, "name"):
            if (folded := patch_name(name).casefold()) in taken:
                yield Problem((*entry, "name"), "names two fittings. Rename one.")
            taken.add(folded)
