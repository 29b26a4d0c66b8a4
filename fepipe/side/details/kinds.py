"""Holes, brackets and stiffeners. Each lies on one member, at stations and levels of that member.

`towards` is +1 for rising x or z and -1 for falling. Sizes are true lengths, so on an inclined
shell a size covers fewer stations than its own length: see `Side.stretch`.
"""

from dataclasses import dataclass
from typing import Literal

from fepipe.side.members import Member, Steel


@dataclass(frozen=True)
class Opening:
    """A hole in a web: a circle, or two half circles joined by straight sides."""

    name: str
    member: Member
    station: float  # of the centre
    level: float  # of the centre
    length: float  # along the member
    width: float  # across the web

    @property
    def radius(self) -> float:
        return min(self.length, self.width) / 2


@dataclass(frozen=True)
class Collar:
    """A plate in the plane of the web that fills a rectangle of a slot, welded all round."""

    stations: tuple[float, float]
    levels: tuple[float, float]
    thickness: float


@dataclass(frozen=True)
class Slot:
    """A rectangle cut from a web, from the shell up to `depth`, for a frame to pass through.

    A flat bar, angle or bulb stands on one edge of its slot and is welded to it. A tee stands in
    the middle, and is held by its collar alone.
    """

    name: str
    member: Member
    frame: Member
    stations: tuple[float, float]
    depth: float
    collar: Collar | None = None


@dataclass(frozen=True)
class EndBracket:
    """A triangle in the plane of a member's web, between its flange or free edge and a support.

    The right angle is at (station, member.depth). One leg runs `length` along the member, and
    the other `height` inboard along the support.
    """

    name: str
    member: Member
    support: Member | None  # None at a boundary
    station: float
    towards: int
    length: float
    height: float
    thickness: float
    steel: Steel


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
    steel: Steel


@dataclass(frozen=True)
class WebStiffener:
    """A flat bar on one face of a web, from (stations[0], levels[0]) to (stations[1], levels[1]).

    Its stations are equal if it runs across the web, and its levels if it runs along it.
    """

    name: str
    member: Member
    stations: tuple[float, float]
    levels: tuple[float, float]
    towards: int
    height: float
    thickness: float
    steel: Steel
    element: Literal["shell", "rod"] = "shell"

    @property
    def runs_across(self) -> bool:
        return self.stations[0] == self.stations[1]


Detail = Opening | Slot | EndBracket | TrippingBracket | WebStiffener


def web_of(detail: Detail) -> Member | None:
    """The member whose web it takes room on."""
    return detail.support if isinstance(detail, EndBracket) else detail.member
