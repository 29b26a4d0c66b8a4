"""A member of the side, and its steel."""

from dataclasses import dataclass, field
from typing import Literal

from fepipe.inputs.profiles.profile import Profile
from fepipe.layout.directions import SAME_MM, Direction, point_on
from fepipe.layout.member import PLATED_KINDS, PRIMARY_KINDS
from fepipe.layout.rectangle import Interval, Rectangle, strip

Kind = Literal["web_frame", "stringer", "deck", "bulkhead", "distributing_stringer", "frame"]
Fixity = Literal["fixed", "simple"]


@dataclass(frozen=True)
class Steel:
    """A steel. Its moduli and Poisson's ratio are those of [material]."""

    name: str
    yield_mpa: float
    grade: str | None = None  # such as "DH36"


@dataclass(frozen=True)
class Member:
    """A profile or plate, welded to a shell from `start` to `end`.

    A station is the z of a point of a vertical member, or the x of a point of a horizontal one.
    A level is a distance from the member's own shell, in the plane of its web.
    """

    name: str  # for people, in the drawing's coordinates: "web frame at x = 4.8 m"
    key: str  # where the case file defines it: "grillage.web_frames"
    kind: Kind
    direction: Direction
    position: float  # x of a vertical member, z of a horizontal one
    start: float
    end: float
    section: Profile  # net; a bulb is its equivalent angle, and a plate a flat bar at its widest
    given: Profile  # as the case file has it
    steel: Steel
    corrosion_addition: float = 0.0
    is_gauged: bool = False
    has_ungauged_web: bool = False  # only its flange is gauged
    flange_side: int = 0  # an angle's flange points to rising (+1) or falling (-1) x or z
    web_angle_deg: float | None = None  # to the shell forward of it or above it; see Side
    is_plate: bool = False  # a deck, a bulkhead, or a web across a double side
    reaches_inner_side: bool = False
    ends_on: str | None = None  # what stands at the inboard edge of a plated structure, if anything
    on_inner_side: bool = False  # stands on the inner shell; see InnerSide
    is_intermediate: bool = False
    span: float | None = None  # a frame's span, where the case file states it
    end_fixity: tuple[Fixity, Fixity] | None = None  # at `start` and `end`, likewise
    # Where its thickness changes inside a span. Its own section and steel are then their least.
    pieces: tuple["Member", ...] = ()
    given_by: str = field(default="", compare=False)  # the table that has its profile or thickness

    @property
    def depth(self) -> float:
        """The distance from the shell's mid-surface to that of the flange."""
        return round(self.section.depth_mm, 3)

    @property
    def web_thickness(self) -> float:
        return self.section.web_thickness_mm

    @property
    def flange_width(self) -> float:
        return self.section.flange_width_mm

    @property
    def flange_thickness(self) -> float:
        return self.section.flange_thickness_mm

    @property
    def flange_edges(self) -> tuple[float, float]:
        """The offsets of the flange's edges from the web's mid-plane, where an angle starts."""
        half = self.flange_width / 2
        return (self.flange_side - 1) * half, (self.flange_side + 1) * half

    @property
    def is_primary(self) -> bool:
        """Whether the member carries the frames. A load-distributing stringer does not."""
        return self.kind in PRIMARY_KINDS

    @property
    def is_plated_structure(self) -> bool:
        """Whether the member is a deck or a bulkhead. The two differ only in their direction."""
        return self.kind in PLATED_KINDS

    @property
    def carries_on(self) -> bool:
        """Whether it is a plated structure that goes on inboard where the model cuts it off."""
        return self.is_plated_structure and not (self.ends_on or self.reaches_inner_side)

    @property
    def sections(self) -> tuple["Member", ...]:
        """The member's pieces, or the member alone if it has none."""
        return self.pieces or (self,)

    @property
    def is_flanged(self) -> bool:
        return self.flange_width > 0

    def along(self, x: float, z: float) -> float:
        """Return the station of a point of the shell, along this member."""
        return z if self.direction == "vertical" else x

    def across(self, x: float, z: float) -> float:
        """Return the coordinate of a point of the shell that compares with `position`."""
        return x if self.direction == "vertical" else z

    def point_at(self, station: float) -> tuple[float, float]:
        """Return the x and z of the member's foot at a station."""
        return point_on(self.direction, self.position, station)

    def covers(self, station: float) -> bool:
        return self.start - SAME_MM <= station <= self.end + SAME_MM

    def crosses(self, other: "Member") -> bool:
        """Say whether the feet of the two members cross, or one member ends on the other."""
        return (
            self.direction != other.direction
            and self.covers(other.position)
            and other.covers(self.position)
        )


def foot(member: Member, along: Interval | None = None) -> Rectangle:
    """Return the line on which a member stands, or a part of that line."""
    return strip(member.direction, along or (member.start, member.end), (member.position,) * 2)
