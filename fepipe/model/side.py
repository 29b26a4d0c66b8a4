"""The ship's side as plating and members, in mm and with net scantlings. Needs no mesher."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from fepipe.checks.scantlings import net_scantlings
from fepipe.errors import InputError
from fepipe.model.patch import MM_PER_M

if TYPE_CHECKING:
    from fepipe.case import Case
    from fepipe.case.profiles import Profile

Kind = Literal["web_frame", "stringer", "frame"]
Direction = Literal["vertical", "horizontal"]

# A frame this close to a primary member or a boundary would share steel with it, or nearly so.
# It counts as standing there, and is left out.
SAME_PLACE_MM = 20.0


@dataclass(frozen=True)
class Member:
    """A flat bar or tee that runs from boundary to boundary."""

    name: str  # for people: "web frame at x = 4.8 m"
    kind: Kind
    direction: Direction
    position: float  # x of a vertical member, z of a horizontal one
    depth: float  # from the shell's mid-surface to the flange's
    web_thickness: float
    flange_width: float = 0.0
    flange_thickness: float = 0.0

    @property
    def is_primary(self) -> bool:
        return self.kind != "frame"

    @property
    def is_flanged(self) -> bool:
        return self.flange_width > 0

    def along(self, x: float, z: float) -> float:
        """The station of a point of the shell, along this member."""
        return z if self.direction == "vertical" else x

    def across(self, x: float, z: float) -> float:
        """The coordinate of a point of the shell that compares with `position`."""
        return x if self.direction == "vertical" else z


@dataclass(frozen=True)
class Side:
    """A flat single side: x from 0 to `length`, z from 0 to `height`, members towards +y."""

    length: float
    height: float
    ice_belt: tuple[float, float]
    plating_thickness: float
    frame_spacing: float
    frame_direction: Direction
    members: tuple[Member, ...]  # web frames, stringers, then frames; each by rising position
    omitted_frames: tuple[Member, ...] = ()  # near, but not on, a primary member or a boundary

    @classmethod
    def from_case(cls, case: Case) -> Side:
        grillage = case.grillage
        length, height = _mm(grillage.length_m), _mm(grillage.height_m)
        net = net_scantlings(case)
        primaries = [
            _member("web_frame", "vertical", _mm(x), net.web_frames)
            for x in sorted(grillage.web_frames.x_m)
        ]
        if grillage.stringers is not None and net.stringers is not None:
            primaries += [
                _member("stringer", "horizontal", _mm(z), net.stringers)
                for z in sorted(grillage.stringers.z_m)
            ]

        direction: Direction = "vertical" if grillage.framing == "transverse" else "horizontal"
        extent = length if direction == "vertical" else height
        taken = [extent, *(m.position for m in primaries if m.direction == direction)]
        spacing = grillage.frames.spacing_m
        frames, omitted = [], []
        for number in range(1, math.ceil(extent / _mm(spacing))):
            frame = _member("frame", direction, _mm(number * spacing), net.frames)
            gap = min(abs(frame.position - position) for position in taken)
            if gap >= SAME_PLACE_MM:
                frames.append(frame)
            elif gap > 0:
                omitted.append(frame)

        return cls(
            length=length,
            height=height,
            ice_belt=(_mm(grillage.ice_belt_m[0]), _mm(grillage.ice_belt_m[1])),
            plating_thickness=net.plating_mm,
            frame_spacing=_mm(spacing),
            frame_direction=direction,
            members=(*primaries, *frames),
            omitted_frames=tuple(omitted),
        )

    def of_kind(self, kind: str) -> tuple[Member, ...]:
        """The members of one kind, by rising position."""
        return tuple(member for member in self.members if member.kind == kind)

    def nearest(self, kind: str, x: float, z: float) -> Member:
        """The member of this kind nearest to a point; of two as near, the aft or lower one."""
        members = self.of_kind(kind)
        if not members:
            raise InputError(
                f"a patch asks for the nearest {kind.replace('_', ' ')}, but the side has none; "
                "add one, or change the patch's `member`"
            )
        return min(members, key=lambda m: round(abs(m.across(x, z) - m.position), 6))

    def length_of(self, member: Member) -> float:
        return member.along(self.length, self.height)

    def crossing_primaries(self, member: Member) -> tuple[Member, ...]:
        return tuple(m for m in self.members if m.is_primary and m.direction != member.direction)

    def supports(self, member: Member) -> tuple[float, ...]:
        """Stations of the boundaries and of crossing primary members at least as deep."""
        deep = (m.position for m in self.crossing_primaries(member) if m.depth >= member.depth)
        return (0.0, *sorted(deep), self.length_of(member))

    def bay_ends(self, member: Member) -> tuple[float, ...]:
        """Stations of the boundaries and of every crossing primary member."""
        crossings = sorted(m.position for m in self.crossing_primaries(member))
        return (0.0, *crossings, self.length_of(member))


def _mm(metres: float) -> float:
    """Rounded, so that 3 x 0.4 m and 1.2 m are the same place."""
    return round(metres * MM_PER_M, 3)


def _member(kind: Kind, direction: Direction, position: float, profile: Profile) -> Member:
    axis = "x" if direction == "vertical" else "z"
    return Member(
        name=f"{kind.replace('_', ' ')} at {axis} = {position / MM_PER_M:g} m",
        kind=kind,
        direction=direction,
        position=position,
        depth=round(profile.web_height_mm + profile.flange_thickness_mm / 2, 3),
        web_thickness=profile.web_thickness_mm,
        flange_width=profile.flange_width_mm,
        flange_thickness=profile.flange_thickness_mm,
    )
