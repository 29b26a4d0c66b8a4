"""The tables that describe plating and members."""

from typing import Annotated, Literal, get_args

from pydantic import BeforeValidator, Field

from fepipe.errors import OWN_MESH
from fepipe.inputs.coordinates import Band, Coordinate, CoordinateList, Height, Reach
from fepipe.inputs.fields import (
    Corrosion,
    Framing,
    Name,
    Section,
    Spacing,
    Thickness,
    Way,
    Wear,
    tables,
)
from fepipe.inputs.limits import MOST_KNUCKLES
from fepipe.inputs.table import Table
from fepipe.inputs.values import Choice, listing, number, one_or_many

MemberKind = Literal["frame", "web_frame", "stringer", "distributing_stringer", "inner_frame"]
Fixity = Choice[Literal["fixed", "simple"]]


class Plating(Table):
    thickness_mm: Thickness = Field(description="the shell's thickness")
    steel: Name | None = None
    wear_addition_mm: Wear | None = None
    gauged_mm: Thickness | None = None


class Strake(Plating):
    z_m: Band = Field(description="[bottom, top] of the strake")
    x_m: Reach | None = None
    name: Name | None = None


class InnerPlating(Table):
    """A plate inside the hull, which loses the internal addition."""

    thickness_mm: Thickness = Field(description="the plate's thickness")
    steel: Name | None = None
    corrosion_mm: Corrosion | None = None
    gauged_mm: Thickness | None = None


class InnerStrake(InnerPlating):
    z_m: Band = Field(description="[bottom, top] of the strake")
    x_m: Reach | None = None
    name: Name | None = None


class PlatedStructure(InnerPlating):
    """A deck or a transverse bulkhead inside the panel."""

    if_no_key = OWN_MESH

    width_m: Annotated[float, number(0.2, 10, "m")] | None = None
    ends_on: Choice[Literal["girder", "bulkhead"]] | None = None
    name: Name | None = None


class Deck(PlatedStructure):
    z_m: Height = Field(description="the deck's height")


class Bulkhead(PlatedStructure):
    x_m: Coordinate = Field(description="its distance from the panel's aft end")


class Scantling(Table):
    """What any member may state. `profile` is checked with the member's other keys."""

    if_no_key = OWN_MESH

    profile: Section | None = None
    steel: Name | None = None
    corrosion_mm: Corrosion | None = None
    gauged_web_mm: Thickness | None = None
    gauged_flange_mm: Thickness | None = None
    flange_towards: Way | None = None
    web_angle_deg: Annotated[float, number(30, 150, "degrees", beyond=OWN_MESH)] | None = None


class FrameScantling(Scantling):
    span_m: Annotated[float, number(0.2, 20, "m")] | None = None
    ends: (
        Annotated[tuple[Fixity, Fixity], listing(2, 2, 'both ends, such as ["simple", "fixed"]')]
        | None
    ) = None


class SpacingChange(Table):
    from_m: Coordinate = Field(description="where a frame stands, and the new spacing starts")
    spacing_m: Spacing = Field(description="the distance between frames from there on")


class Frames(FrameScantling):
    spacing_m: Spacing = Field(description="the distance between frames, such as 0.4")
    profile: Section = Field(description='such as "FB 240x18"')
    spacing_change: Annotated[
        tuple[SpacingChange, ...], tables("grillage.frames.spacing_change")
    ] = ()


class IntermediateFrames(FrameScantling):
    z_m: Band = Field(description="[bottom, top] of the band that has intermediate frames")
    profile: Section = Field(description='such as "FB 240x18"')


class WebFrames(Scantling):
    x_m: Annotated[tuple[Coordinate, ...], listing(1, 100, "positions such as [2.4, 4.8]")] = Field(
        description="the distances from the aft bulkhead, such as [2.4, 4.8]"
    )
    thickness_mm: Thickness | None = None


class Stringers(Scantling):
    z_m: Annotated[
        tuple[Height, ...],
        listing(1, 100, "heights such as [2.0, 4.0], or leave the whole table out"),
    ] = Field(description="the heights above the lower deck, such as [2.0, 4.0]")
    thickness_mm: Thickness | None = None


class SingleMember(FrameScantling):
    """Adds, changes or removes members of one kind, after the regular rows are laid out."""

    action: Choice[Literal["add", "change", "remove"]] = Field(
        description='"add", "change" or "remove"'
    )
    kind: Choice[MemberKind] = Field(description=f"one of {', '.join(get_args(MemberKind))}")
    at_m: CoordinateList | None = None
    between_m: Reach | None = None
    extent_m: Reach | None = None
    thickness_mm: Thickness | None = None


class InnerFrames(Scantling):
    spacing_m: Spacing = Field(description="the distance between the inner side's frames")
    profile: Section = Field(description='such as "HP 220x10"')
    framing: Framing | None = None
    stand: Choice[Literal["between", "inboard"]] = "between"
    spacing_change: Annotated[
        tuple[SpacingChange, ...], tables("grillage.inner_side.frames.spacing_change")
    ] = ()


class InnerSide(InnerPlating):
    distance_m: Annotated[
        tuple[Annotated[float, number(0.2, 12, "m")], ...],
        listing(1, MOST_KNUCKLES, "one distance, or one for each of z_m"),
        BeforeValidator(one_or_many),
    ] = Field(description="the distance between the mid-surfaces of the two skins")
    z_m: Annotated[tuple[Height, ...], listing(2, MOST_KNUCKLES, "the knuckles' heights")] = ()
    frames: InnerFrames | None = None
    strake: Annotated[tuple[InnerStrake, ...], tables("grillage.inner_side.strake")] = ()
