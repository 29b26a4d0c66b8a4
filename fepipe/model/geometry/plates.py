"""The side as plates, each square to an axis of the flat model."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fepipe.fem.structure import Floats
from fepipe.messages import message
from fepipe.model.geometry.mapping import ACROSS, ALONG
from fepipe.model.geometry.sections import Interval, MeshedSection
from fepipe.model.model import Role, X, Y, Z
from fepipe.side import Member, Side, Strake

Point = tuple[float, float, float]
Box = tuple[Interval, Interval]  # in a plate's u and v

# A seam this close to a member moves onto it.
SAME_SEAM_MM = 20.0


@dataclass(frozen=True)
class SidePart:
    """A part of the model, with the member of the side that it belongs to."""

    name: str  # "web of the web frame at x = 4.8 m"
    role: Role
    member: Member | None


@dataclass(frozen=True, eq=False)
class Hole:
    """Two half circles joined by straight sides."""

    name: str
    centre: tuple[float, float]  # u and v
    half_sides: tuple[float, float]  # true, of the rectangle between the circles' centres
    radius: float  # true
    to_flat: Floats  # (2, 2), from true offsets along and across the member to u and v

    @property
    def box(self) -> Box:
        # An octagon drawn round a circle reaches 8 % further out at its corners.
        lengths = (self.to_flat**2).sum(axis=1) ** 0.5
        corners = 1.0 if self.to_flat[0, 1] == self.to_flat[1, 0] == 0 else 1.083
        du, dv = (abs(self.to_flat) @ self.half_sides + corners * self.radius * lengths).tolist()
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

    @property
    def normal(self) -> int:
        return X + Y + Z - sum(self.axes)

    @property
    def bounds(self) -> tuple[Point, Point]:
        """The lowest and the highest corner of the box that holds all its steel."""
        u, v = self.box
        edges = (*v, *(self.taper or ()))
        return self.point(u[0], min(edges)), self.point(u[1], max(edges))

    def point(self, u: float, v: float) -> Point:
        point = [self.offset] * 3
        point[self.axes[0]], point[self.axes[1]] = u, v
        return point[0], point[1], point[2]


def point_on(member: Member, station: float, level: float, across: float | None = None) -> Point:
    """In the member's web, or else at another x or z beside it."""
    point = [level] * 3
    point[ALONG[member.direction]] = station
    point[ACROSS[member.direction]] = member.position if across is None else across
    return point[0], point[1], point[2]


def seams(side: Side, strakes: Sequence[Strake]) -> list[float]:
    """The heights of the strakes' edges, as they are meshed."""
    members = side.members
    if side.inner and strakes is side.inner.strakes:
        members = (*(m for m in members if m.reaches_inner_side), *side.inner.members)
    lines = [0.0, side.height, *(m.position for m in members if m.direction == "horizontal")]
    lines += [end for m in members if m.direction == "vertical" for end in (m.start, m.end)]
    if strakes is side.strakes:
        lines += _feet_of_details(side)
    heights = []
    for edge in (0.0, *(strake.top for strake in strakes)):
        line = min(lines, key=lambda line: abs(line - edge))
        heights.append(line if abs(line - edge) < SAME_SEAM_MM else edge)
    return heights


def _feet_of_details(side: Side) -> list[float]:
    """The heights at which slots, stiffeners and brackets of vertical members reach the shell."""
    feet = [(slot.member, edge) for slot in side.slots for edge in slot.stations]
    feet += [(bar.member, bar.stations[0]) for bar in side.web_stiffeners if bar.levels[0] == 0]
    feet += [(each.member, each.station) for each in side.tripping_brackets if not each.frame]
    return [station for member, station in feet if member.direction == "vertical"]


def skin_plates(side: Side, notes: list[str]) -> Iterator[Plate]:
    """One plate for each strake. Seams that moved are added to `notes`."""
    skins = [(SidePart(message("part.shell_plating"), "plating", None), 0.0, side.strakes)]
    if side.inner:
        part = SidePart(message("part.inner_plating"), "inner_plating", None)
        skins.append((part, side.inner.distance, side.inner.strakes))
    for part, level, strakes in skins:
        heights = seams(side, strakes)
        for strake, bottom, top in zip(strakes, heights[:-1], heights[1:], strict=True):
            if top != strake.top:
                notes.append(
                    message(
                        "adjusted.seam",
                        part=part.name,
                        place=side.axes.z_label(strake.top),
                        mm=abs(top - strake.top),
                    )
                )
            if top > bottom:
                box = (0.0, side.length), (bottom, top)
                steel = strake.steel.yield_mpa
                yield Plate(part, part.name, strake.thickness, steel, (X, Z), level, box)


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
    )


def flange_plates(sections: Sequence[MeshedSection]) -> Iterator[Plate]:
    """The thickest first: where flanges overlap in one plane, the earlier one counts."""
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
            )
