"""The [grillage] table, with the panel's location in the ship and its shape."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from fepipe.case.schema.details import (
    EndBracket,
    Opening,
    Slot,
    TrippingBracket,
    WebInsert,
    WebStiffener,
)
from fepipe.case.schema.members import (
    Bulkhead,
    Deck,
    Frames,
    InnerSide,
    IntermediateFrames,
    Plating,
    SingleMember,
    Strake,
    Stringers,
    WebFrames,
)
from fepipe.errors import OWN_MESH
from fepipe.inputs.coordinates import LARGEST_HALF_BREADTH_M, Band, Coordinate, Height, Reach
from fepipe.inputs.fields import Corrosion, Framing, NetOrAsBuilt, tables
from fepipe.inputs.limits import MOST_OFFSET_LINES
from fepipe.inputs.spelling import skeleton
from fepipe.inputs.table import Table
from fepipe.inputs.values import Choice, Described, listing, number
from fepipe.rules.polar.formulas.hull import REGIONS, Region


def _at_both_ends(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value, value]


FrameIndex = Annotated[float, number(-100, 2000)]
NumberedSpacing = Annotated[float, number(0.1, 6, "m")]
End = Choice[Literal["bulkhead", "web_frame"]]
Slope = Annotated[float, number(-70, 70, "degrees", beyond=OWN_MESH)]
Slopes = Annotated[
    tuple[Slope, Slope],
    listing(2, 2, "one angle, or the angles at the panel's two edges"),
    BeforeValidator(Described(_at_both_ends, {"type": ["number", "array"]})),
]


def _tank_top(value: Any) -> Any:
    is_tank_top = isinstance(value, str) and skeleton(value) in ("tanktop", "innerbottom")
    return "double_bottom" if is_tank_top else value


_BOTTOMS = ("double_bottom", "tank_top", "deck", "platform", "stringer")
Bottom = Annotated[
    Choice[Literal["double_bottom", "deck", "platform", "stringer"]],
    BeforeValidator(Described(_tank_top, {"enum": [*_BOTTOMS]})),
]
HalfBreadths = Annotated[
    tuple[Annotated[float, number(0, LARGEST_HALF_BREADTH_M, "m")], ...],
    listing(2, MOST_OFFSET_LINES, "one for each of z_m"),
]


class Numbering(Table):
    from_frame: FrameIndex = Field(description="the frame at which the new spacing starts")
    frame_spacing_m: NumberedSpacing = Field(description="the spacing forward of it")


class Coordinates(Table):
    """Where the panel's aft lower corner is on the drawings."""

    aft_x_m: Annotated[float, number(-50, 500, "m")] = 0.0
    bottom_z_m: Height = 0.0
    aft_frame: FrameIndex | None = None
    frame_spacing_m: NumberedSpacing | None = None
    numbering: Annotated[tuple[Numbering, ...], tables("grillage.coordinates.numbering")] = ()


class Boundaries(Table):
    aft: End = Field(description='"bulkhead" or "web_frame"')
    fore: End = Field(description='"bulkhead" or "web_frame"')
    bottom: Bottom = Field(description='"double_bottom", "deck", "platform" or "stringer"')
    top: Choice[Literal["upper_deck", "deck", "platform", "stringer"]] = Field(
        description='"upper_deck", "deck", "platform" or "stringer"'
    )


class Shape(Table):
    """By angles or by offsets. The reader has already put a file's offsets in its place."""

    if_no_key = OWN_MESH

    waterline_angle_deg: Slopes | None = None
    flare_angle_deg: Slopes | None = None
    offsets_file: str | None = None
    x_m: (
        Annotated[tuple[Coordinate, ...], listing(2, MOST_OFFSET_LINES, "the stations, from aft")]
        | None
    ) = None
    z_m: (
        Annotated[tuple[Height, ...], listing(2, MOST_OFFSET_LINES, "the waterlines, from below")]
        | None
    ) = None
    half_breadth_m: (
        Annotated[
            tuple[HalfBreadths, ...], listing(2, MOST_OFFSET_LINES, "one row for each of x_m")
        ]
        | None
    ) = None
    webs: Choice[Literal["ship-axes", "normal"]] = "ship-axes"


class Zone(Table):
    region: Choice[Region] = Field(description=f"the hull area, one of {', '.join(REGIONS)}")
    z_m: Band = Field(description="[bottom, top] of the band that lies in it")
    x_m: Reach | None = None


class Grillage(Table):
    if_no_key = OWN_MESH

    length_m: Annotated[float, number(0.5, 60, "m")] = Field(
        description="the distance between the bulkheads"
    )
    height_m: Annotated[float, number(0.5, 40, "m")] = Field(
        description="the distance between the lower and the upper deck"
    )
    framing: Framing = Field(description='"transverse" or "longitudinal"')
    framing_angle_deg: Annotated[float, number(0, 90, "degrees")] | None = None
    ice_belt_m: Band | None = Field(
        default=None, description="[bottom, top] of the band that lies in the ship's region"
    )
    scantlings: NetOrAsBuilt = Field(
        description='"net", or "as-built" to have the wear additions taken off'
    )
    internal_corrosion_mm: Corrosion | None = None
    members_file: str | None = None
    plating: Plating
    frames: Frames
    web_frames: WebFrames | None = None
    stringers: Stringers | None = None
    inner_side: InnerSide | None = None
    intermediate_frames: IntermediateFrames | None = None
    coordinates: Coordinates = Field(default_factory=Coordinates)
    boundaries: Boundaries | None = None
    shape: Shape | None = None
    zone: Annotated[tuple[Zone, ...], tables("grillage.zone", 10)] = ()
    strake: Annotated[tuple[Strake, ...], tables("grillage.strake")] = ()
    deck: Annotated[tuple[Deck, ...], tables("grillage.deck")] = ()
    bulkhead: Annotated[tuple[Bulkhead, ...], tables("grillage.bulkhead")] = ()
    member: Annotated[tuple[SingleMember, ...], tables("grillage.member")] = ()
    opening: Annotated[tuple[Opening, ...], tables("grillage.opening")] = ()
    slot: Annotated[tuple[Slot, ...], tables("grillage.slot")] = ()
    end_bracket: Annotated[tuple[EndBracket, ...], tables("grillage.end_bracket")] = ()
    tripping_bracket: Annotated[
        tuple[TrippingBracket, ...], tables("grillage.tripping_bracket")
    ] = ()
    web_stiffener: Annotated[tuple[WebStiffener, ...], tables("grillage.web_stiffener")] = ()
    web_insert: Annotated[tuple[WebInsert, ...], tables("grillage.web_insert")] = ()
