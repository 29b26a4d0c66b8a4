"""The side as plates, each square to an axis of the flat model."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.layout.rectangle import Interval
from fepipe.messages import message
from fepipe.model.model import Role, X, Y, Z
from fepipe.side import Member
from fepipe.side_model.geometry.fan import Fan
from fepipe.side_model.geometry.mapping import ACROSS, ALONG
from fepipe.side_model.geometry.sections import MeshedSection
from fepipe.units import ROUNDING_MM

Point = tuple[float, float, float]
Box = tuple[Interval, Interval]  # in a plate's u and v


@dataclass(frozen=True)
class SidePart:
    """A part of the model, with the member of the side that it belongs to."""

    name: str  # "web of the web frame at x = 4.8 m"
    role: Role
    member: Member | None


@dataclass(frozen=True)
class FaceBar:
    """A strip on a plate's free edge, square to the plate: a flange, or the ring of a hole."""

    part: SidePart
    edges: Interval  # true offsets along the plate's third axis
    thickness: float

    @property
    def least_width(self) -> float:
        return min(abs(edge) for edge in self.edges if edge)


@dataclass(frozen=True)
class Inlay:
    """A rectangle of a plate that has another thickness or steel."""

    box: Box
    thickness: float
    yield_mpa: float


@dataclass(frozen=True, eq=False)
class Hole:
    """A hole in a plate: two half circles joined by straight sides."""

    name: str
    centre: tuple[float, float]  # u and v
    half_sides: tuple[float, float]  # true, of the rectangle between the circles' centres
    radius: float  # true
    to_flat: Floats  # (2, 2), from true offsets along and across the member to u and v
    ring: FaceBar | None = None
    fan: Fan | None = None  # `centre` and `to_flat` are then those of the widened plate

    def locations(self, offsets: Floats) -> Floats:
        """Convert true offsets (n, 2) from the centre to the plate's u and v."""
        locations = np.asarray(self.centre + offsets @ self.to_flat.T)
        return self.fan.narrowed(locations) if self.fan else locations

    def offsets(self, locations: Floats) -> Floats:
        wide = self.fan.widened(locations) if self.fan else locations
        return np.asarray((wide - self.centre) @ np.linalg.inv(self.to_flat).T)

    def corners(self, sides: int) -> Floats:
        """Return the true offsets of a polygon round the hole, with `sides` in each quarter."""
        half_angle = math.pi / 4 / sides
        angles = (2 * np.arange(4 * sides) + 1) * half_angle
        ways = np.column_stack([np.cos(angles), np.sin(angles)])
        reach = self.radius / math.cos(half_angle)
        return np.asarray(reach * ways + np.sign(ways) * self.half_sides)

    @cached_property
    def box(self) -> Box:
        if self.fan:
            corners = np.vstack([self.corners(2), self.corners(3)])
            edges = np.linspace(corners, np.roll(corners, 1, axis=0), 20).reshape(-1, 2)
            us, vs = self.locations(edges).T.tolist()
            return (min(us), max(us)), (min(vs), max(vs))
        # An octagon drawn round a circle reaches 8 % further out at its corners.
        lengths = (self.to_flat**2).sum(axis=1) ** 0.5
        beyond = 1.0 if self.to_flat[0, 1] == self.to_flat[1, 0] == 0 else 1.083
        du, dv = (abs(self.to_flat) @ self.half_sides + beyond * self.radius * lengths).tolist()
        u, v = self.centre
        return (u - du, u + du), (v - dv, v + dv)


@dataclass(frozen=True)
class Plate:
    """A rectangle, or half of one, with its own axes u and v, which are two of x, y and z."""

    part: SidePart
    name: str  # of this very piece, for messages
    thickness: float
    yield_mpa: float
    axes: tuple[int, int]
    offset: float  # on the third axis
    box: Box
    narrow: bool = False  # no room in v to change the count along u
    corner: tuple[float, float] | None = None  # a triangle's right angle
    holes: tuple[Hole, ...] = ()
    voids: tuple[Box, ...] = ()
    # An edge in v, and where it truly lies. It tapers back to that edge at the high end of u.
    taper: tuple[float, float] | None = None
    inlays: tuple[Inlay, ...] = ()  # an insert comes after the piece that it lies in
    flange: FaceBar | None = None  # of a bracket or a stiffener

    @property
    def normal(self) -> int:
        return X + Y + Z - sum(self.axes)

    @property
    def bounds(self) -> tuple[Point, Point]:
        """The lowest and the highest corner of the box that holds all the plate's steel."""
        u, v = self.box
        edges = (*v, *(self.taper or ()))
        return self.point(u[0], min(edges)), self.point(u[1], max(edges))

    def point(self, u: float, v: float) -> Point:
        point = [self.offset] * 3
        point[self.axes[0]], point[self.axes[1]] = u, v
        return point[0], point[1], point[2]


def point_on(member: Member, station: float, level: float, across: float | None = None) -> Point:
    """Return the flat point in the member's web, or beside the web at the x or z `across`."""
    point = [level] * 3
    point[ALONG[member.direction]] = station
    point[ACROSS[member.direction]] = member.position if across is None else across
    return point[0], point[1], point[2]


def web_plate(section: MeshedSection) -> Plate:
    member = section.member
    part = SidePart(message("part.web", member=member.name), "web", member)
    return Plate(
        part,
        part.name,
        member.web_thickness,
        member.steel.yield_mpa,
        (ALONG[member.direction], Y),
        member.position,
        (section.extent, section.levels),
        inlays=tuple(
            Inlay(
                ((each.start, each.end), section.levels), each.web_thickness, each.steel.yield_mpa
            )
            for each in member.pieces
        ),
    )


def flange_plates(sections: Sequence[MeshedSection]) -> Iterator[Plate]:
    """Yield the flanges, thickest first, since the earlier one counts where two overlap."""
    for section in sorted(sections, key=lambda s: -s.flange_thickness):
        if section.has_flange:
            member = section.member
            part = SidePart(message("part.flange", member=member.name), "flange", member)
            yield Plate(
                part,
                part.name,
                section.flange_thickness,
                member.steel.yield_mpa,
                (ALONG[member.direction], ACROSS[member.direction]),
                section.top,
                (section.extent, section.edges),
                narrow=True,
                inlays=tuple(_flange_inlay(section, piece) for piece in member.pieces),
            )


def _flange_inlay(section: MeshedSection, piece: Member) -> Inlay:
    thickness = piece.flange_thickness * section.flange_thickness / section.member.flange_thickness
    return Inlay(((piece.start, piece.end), section.edges), thickness, piece.steel.yield_mpa)


def nodes_within(flat: Floats, boxes: Floats) -> Indices:
    """Return the nodes in any of some boxes, (boxes, 2, 3): their lowest and highest corners."""
    lows, highs = boxes[:, 0] - ROUNDING_MM, boxes[:, 1] + ROUNDING_MM
    low, high = lows.min(axis=0), highs.max(axis=0)
    axis = X if high[X] - low[X] < high[Z] - low[Z] else Z
    near = np.flatnonzero((flat[:, axis] > low[axis]) & (flat[:, axis] < high[axis]))
    points = np.ascontiguousarray(flat[near].T)
    return near[((points > lows[..., None]) & (points < highs[..., None])).all(axis=1).any(axis=0)]
