"""The tables that put holes, brackets and stiffeners on members."""

from typing import Annotated, Literal

from pydantic import Field

from fepipe.inputs.fields import Corrosion, Name, Section, Size, Thickness, Way, Ways
from fepipe.inputs.places import Places, Reach
from fepipe.inputs.table import Table
from fepipe.inputs.values import Choice, listing, number, whole_number

Every = Annotated[int, whole_number(1, 50)]
Web = Choice[Literal["web_frame", "stringer", "deck"]]


class Detail(Table):
    """Goes on all members of one kind, and all along them, unless these keys narrow it."""

    member_at_m: Places | None = None
    member_between_m: Reach | None = None
    at_m: Places | None = None
    between_m: Reach | None = None

    facts = "member_at_m member_between_m at_m between_m"


class WebDetail(Detail):
    member: Web = Field(description='"web_frame", "stringer" or "deck"')

    facts = "member"


class Opening(WebDetail):
    in_each: Choice[Literal["bay", "frame_space"]] | None = None
    every: Every | None = None
    diameter_mm: Size | None = None
    length_mm: Size | None = None
    width_mm: Size | None = None
    from_shell_mm: Annotated[float, number(20, 10_000, "mm")] | None = None

    facts = "in_each every diameter_mm length_mm width_mm from_shell_mm"


class Slot(WebDetail):
    width_mm: Size | None = None
    depth_mm: Size | None = None
    collar: Choice[Literal["none", "lug", "full"]] = "none"
    collar_thickness_mm: Thickness | None = None
    collar_height_mm: Size | None = None

    facts = "width_mm depth_mm collar collar_thickness_mm collar_height_mm"


class Bracket(Detail):
    length_mm: Size = Field(description="the length of the bracket's leg")
    thickness_mm: Thickness = Field(description="the bracket's thickness")
    steel: Name | None = None
    corrosion_mm: Corrosion | None = None
    gauged_mm: Thickness | None = None
    towards: Ways | None = None

    facts = "length_mm thickness_mm steel gauged_mm towards"
    refused = "corrosion_mm"


class EndBracket(Bracket):
    member: Choice[Literal["frame", "web_frame", "stringer"]] = Field(
        description='"frame", "web_frame" or "stringer"'
    )
    height_mm: Size | None = None

    facts = "member height_mm"


class TrippingBracket(Bracket):
    member: Choice[Literal["web_frame", "stringer"]] = Field(
        description='"web_frame" or "stringer"'
    )
    every: Every | None = None

    facts = "member every"


class WebStiffener(WebDetail):
    profile: Section = Field(description='a flat bar, such as "FB 120x12"')
    every: Every | None = None
    spacing_m: Annotated[float, number(0.1, 5, "m")] | None = None
    from_shell_mm: (
        Annotated[
            tuple[Annotated[float, number(20, 10_000, "mm")], ...],
            listing(1, 20, "distances such as [600, 1200]"),
        ]
        | None
    ) = None
    towards: Way | None = None
    element: Choice[Literal["shell", "rod"]] = "shell"
    steel: Name | None = None
    corrosion_mm: Corrosion | None = None
    gauged_mm: Thickness | None = None

    facts = "profile every spacing_m from_shell_mm towards steel gauged_mm"
    harmless = "element"
    refused = "corrosion_mm"
