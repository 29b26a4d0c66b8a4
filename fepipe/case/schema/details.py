"""The tables that put holes, brackets and stiffeners on members."""

from typing import Annotated, Literal

from pydantic import Field

from fepipe.inputs.coordinates import CoordinateList, Reach
from fepipe.inputs.fields import Corrosion, Flag, Name, Section, Size, Thickness, Way, Ways
from fepipe.inputs.table import Table
from fepipe.inputs.values import Choice, listing, number, whole_number

Every = Annotated[int, whole_number(1, 50)]
Web = Choice[Literal["web_frame", "stringer", "deck", "bulkhead"]]
Level = Annotated[float, number(20, 10_000, "mm")]


class OnMembers(Table):
    """Goes on all members of one kind, and all along them, unless these keys narrow it."""

    member_at_m: CoordinateList | None = None
    member_between_m: Reach | None = None
    between_m: Reach | None = None


class Detail(OnMembers):
    at_m: CoordinateList | None = None


class Plate(Table):
    """Steel that is its member's, unless these keys say otherwise."""

    steel: Name | None = None
    corrosion_mm: Corrosion | None = None
    gauged_mm: Thickness | None = None


class WebDetail(Detail):
    member: Web = Field(description='"web_frame", "stringer", "deck" or "bulkhead"')


class Opening(WebDetail):
    in_each: Choice[Literal["bay", "frame_space"]] | None = None
    every: Every | None = None
    diameter_mm: Size | None = None
    length_mm: Size | None = None
    width_mm: Size | None = None
    from_shell_mm: Level | None = None
    ring: Section | None = None
    for_pipe: Flag | None = None


class Slot(WebDetail):
    frames: Choice[Literal["shell", "inner_side"]] = "shell"
    width_mm: Size | None = None
    depth_mm: Size | None = None
    collar: Choice[Literal["none", "lug", "full"]] = "none"
    collar_thickness_mm: Thickness | None = None
    collar_height_mm: Size | None = None


class Bracket(Detail, Plate):
    length_mm: Size = Field(description="the length of the bracket's leg")
    thickness_mm: Thickness = Field(description="the bracket's thickness")
    towards: Ways | None = None
    flange_mm: Annotated[float, number(30, 400, "mm")] | None = None
    flange_towards: Way | None = None


class EndBracket(Bracket):
    member: Choice[Literal["frame", "web_frame", "stringer"]] = Field(
        description='"frame", "web_frame" or "stringer"'
    )
    height_mm: Size | None = None


class TrippingBracket(Bracket):
    member: Choice[Literal["web_frame", "stringer"]] = Field(
        description='"web_frame" or "stringer"'
    )
    every: Every | None = None


class WebStiffener(WebDetail, Plate):
    profile: Section = Field(description='such as "FB 120x12"')
    every: Every | None = None
    spacing_m: Annotated[float, number(0.1, 5, "m")] | None = None
    at_each: Choice[Literal["web_frame", "stringer"]] | None = None
    from_shell_mm: (
        Annotated[tuple[Level, ...], listing(1, 20, "distances such as [600, 1200]")] | None
    ) = None
    up_to_mm: Level | None = None
    towards: Way | None = None
    ends: Choice[Literal["welded", "sniped"]] = "welded"
    element: Choice[Literal["shell", "rod"]] = "shell"


class WebInsert(OnMembers, Plate):
    member: Web = Field(description='"web_frame", "stringer", "deck" or "bulkhead"')
    thickness_mm: Thickness = Field(description="the insert plate's thickness")
    from_shell_mm: (
        Annotated[
            tuple[Annotated[float, number(0, 12_000, "mm")], ...],
            listing(2, 2, "[from, to], such as [0, 600]"),
        ]
        | None
    ) = None
