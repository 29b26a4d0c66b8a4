"""Holes, brackets, stiffeners and inserts. Each lies at stations and levels of one member.

`towards` is +1 for rising x or z and -1 for falling. Sizes are true lengths, so on an inclined
shell a size covers fewer stations than its own length: see `Side.stretch`. A thickness or a
section is net, and a given one is as the case file has it.
"""

from dataclasses import dataclass
from typing import Literal

from fepipe.inputs.profiles.profile import Profile
from fepipe.side.members import Member, Steel

SNIPE_MM = 40.0  # how far short of its end a sniped stiffener stops


@dataclass(frozen=True)
class Opening:
    """A hole in a web: a circle, or two half circles joined by straight sides."""

    name: str
    member: Member
    station: float  # of the centre
    level: float  # of the centre
    length: float  # along the member
    width: float  # across the web
    ring: Profile | None = None  # a flat bar round its edge, centred on the web
    given_ring: Profile | None = None
    is_for_pipe: bool | None = None  # None where the case does not say

    @property
    def radius(self) -> float:
        return min(self.length, self.width) / 2


@dataclass(frozen=True)
class Collar:
    """A plate in the plane of the web that fills a rectangle of a slot, welded all round."""

    stations: tuple[float, float]
    levels: tuple[float, float]
    thickness: float
    given_thickness: float


@dataclass(frozen=True)
class Slot:
    """A rectangle cut from a web, from either skin, for a frame to pass through.

    A flat bar, angle or bulb stands on one edge of its slot and is welded to it. A tee stands in
    the middle, and is held by its collar alone.
    """

    name: str
    member: Member
    frame: Member
    stations: tuple[float, float]
    levels: tuple[float, float]
    collar: Collar | None = None

    @property
    def depth(self) -> float:
        return round(self.levels[1] - self.levels[0], 3)

    @property
    def is_closed(self) -> bool:
        return self.collar is not None and self.collar.levels == self.levels


@dataclass(frozen=True)
class EndBracket:
    """A triangle in the plane of a member's web, between its flange or free edge and a support.

    The right angle is at (station, member.depth). One leg runs `length` along the member, and
    the other `height` inboard along the support. A beam on the support takes `standoff` off it.
    """

    name: str
    member: Member
    support: Member | None  # None at a boundary
    station: float
    towards: int
    length: float
    height: float
    thickness: float
    given_thickness: float
    steel: Steel
    flange: float = 0.0  # the width of one on its free edge, signed like `towards`
    standoff: float = 0.0
    is_gauged: bool = False

    @property
    def legs(self) -> tuple[float, float]:
        """The legs of the triangle that is left beside a deck beam."""
        return self.length - self.standoff, self.height * (1 - self.standoff / self.length)


@dataclass(frozen=True)
class TrippingBracket:
    """A triangle square to a member's web, standing on a frame or on the shell.

    One leg runs up the web from `base_level` to the member's depth, and the other `length` away
    from the web at `base_level`.
    """

    name: str
    member: Member
    frame: Member | None
    station: float
    towards: int
    base_level: float
    length: float
    thickness: float
    given_thickness: float
    steel: Steel
    flange: float = 0.0  # as an end bracket's
    is_gauged: bool = False


@dataclass(frozen=True)
class WebStiffener:
    """A profile on one face of a web, from (stations[0], levels[0]) to (stations[1], levels[1]).

    Its stations are equal if it runs across the web, and its levels if it runs along it.
    """

    name: str
    member: Member
    stations: tuple[float, float]
    levels: tuple[float, float]
    towards: int
    section: Profile  # a bulb is its equivalent angle
    given: Profile
    steel: Steel
    element: Literal["shell", "rod"] = "shell"
    flange_side: int = 0  # an angle's flange points to rising (+1) or falling stations, or levels
    is_sniped: bool = False
    is_gauged: bool = False

    @property
    def height(self) -> float:
        """The distance from the member's web to the mid-surface of the stiffener's flange."""
        return round(self.section.depth_mm, 3)

    @property
    def thickness(self) -> float:
        return self.section.web_thickness_mm

    @property
    def snipe(self) -> float:
        """The distance by which the stiffener stops short of each end."""
        return SNIPE_MM if self.is_sniped else 0.0

    @property
    def runs_across(self) -> bool:
        return self.stations[0] == self.stations[1]


@dataclass(frozen=True)
class WebInsert:
    """A rectangle of a web that is cut from a different plate."""

    name: str
    member: Member
    stations: tuple[float, float]
    levels: tuple[float, float]
    thickness: float
    given_thickness: float
    steel: Steel
    addition: float
    is_gauged: bool


Detail = Opening | Slot | EndBracket | TrippingBracket | WebStiffener


def web_of(detail: Detail) -> Member | None:
    """Return the member on whose web the detail takes up room."""
    return detail.support if isinstance(detail, EndBracket) else detail.member
