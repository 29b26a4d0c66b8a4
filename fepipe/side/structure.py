"""The whole side, and the questions that the mesher, the checks and the solver ask of it."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

from fepipe.layout.axes import Axes
from fepipe.layout.directions import Direction
from fepipe.layout.layout import Area
from fepipe.layout.rectangle import Rectangle
from fepipe.layout.surface import Surface, unit
from fepipe.readings import SUPPORT_FROM_DEPTH
from fepipe.rules.standing import RuleValue
from fepipe.side.details.kinds import (
    EndBracket,
    Opening,
    Slot,
    TrippingBracket,
    WebInsert,
    WebStiffener,
)
from fepipe.side.inner_line import InnerLine
from fepipe.side.members import Member, Steel
from fepipe.units import MM_PER_M

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from fepipe.layout.surface import Floats

# A frame this close to another member would share steel with it, or nearly so, and is refused.
# The last of a regular row that falls this close to the far boundary is left out.
LEAST_GAP_MM = 20.0
TYPED_MM = 1.0  # a coordinate is typed to the nearest millimetre


@dataclass(frozen=True)
class Strake(Rectangle):
    """A strake or an insert plate. The parts that inserts leave of a strake share its name."""

    name: str
    key: str  # where the case file defines it
    thickness: float  # net
    given_thickness: float  # as the case file has it: as built, or net
    steel: Steel
    addition: float = 0.0  # for wear or corrosion; zero with net scantlings
    gauged_thickness: float | None = None


@dataclass(frozen=True)
class Zone(Area):
    """A rectangle of the shell that lies in one hull area."""


@dataclass(frozen=True)
class InnerSide:
    """The inner shell: the outer one moved along `Side.inboard`."""

    line: InnerLine
    strakes: tuple[Strake, ...]
    members: tuple[Member, ...] = ()  # its own frames
    frames_inboard: bool = False  # they stand in the hold, and not between the skins

    @property
    def distance(self) -> float:
        """The least distance between the two skins."""
        return min(self.line.distances)


@dataclass(frozen=True)
class Boundaries:
    """The structure on which the model ends, for table 1.2.17.2-1."""

    aft: str = "bulkhead"  # or "web_frame"
    fore: str = "bulkhead"
    bottom: str = "deck"  # or "platform", "double_bottom", "stringer"
    top: str = "deck"  # or "platform", "upper_deck", "stringer"
    is_stated: bool = False  # False where the case file leaves them all to be assumed


@dataclass(frozen=True)
class Side:
    """A ship's side, from 0 to `length` in x and to `height` in z. Members point towards +y."""

    length: float
    height: float
    zones: tuple[Zone, ...]  # the ice belt first; they do not overlap, and an area may have several
    strakes: tuple[Strake, ...]  # they fill the shell, and do not overlap
    frame_direction: Direction
    members: tuple[Member, ...]  # on the outer shell, in the order of `Kind`, then by position
    surface: Surface = field(default_factory=Surface)
    webs_normal: bool = False  # to the shell; otherwise they lie in transverse and level planes
    inner: InnerSide | None = None
    openings: tuple[Opening, ...] = ()
    slots: tuple[Slot, ...] = ()
    end_brackets: tuple[EndBracket, ...] = ()
    tripping_brackets: tuple[TrippingBracket, ...] = ()
    web_stiffeners: tuple[WebStiffener, ...] = ()
    web_inserts: tuple[WebInsert, ...] = ()
    boundaries: Boundaries = field(default_factory=Boundaries)
    waterline_belt: tuple[float, float] | None = None  # by the ice waterlines; it may stick out
    names_belt: bool = True  # False if every area that the case names lies below the ice belt
    axes: Axes = field(default_factory=Axes)
    framing_angle_deg: float | None = None  # to the waterline, if the frames are in fact oblique
    omitted_frames: tuple[Member, ...] = ()  # near, but not on, the far boundary
    values: tuple[RuleValue, ...] = ()  # the additions that were taken off
    warnings: tuple[str, ...] = ()
    drawn: Side | None = None  # if a deck or a bulkhead is wider here than the case gives it

    @property
    def as_drawn(self) -> Side:
        """The side with the widths that the case gives, which its mass and description follow."""
        return self.drawn or self

    @property
    def all_members(self) -> tuple[Member, ...]:
        """The members of the outer shell, and then those of the inner shell."""
        return self.members + (self.inner.members if self.inner else ())

    @cached_property
    def members_by_id(self) -> dict[str, Member]:
        """The members of the outer shell, numbered within each kind: "web-frame-2"."""
        kinds = dict.fromkeys(member.kind for member in self.members)
        return {
            f"{kind.replace('_', '-')}-{number}": member
            for kind in kinds
            for number, member in enumerate(self.of_kind(kind), start=1)
        }

    @property
    def ice_belt(self) -> tuple[float, float]:
        return self.zones[0].bottom, self.zones[0].top

    @property
    def boundaries_in_belt(self) -> tuple[float, ...]:
        """The z of each lower or upper edge of the panel that lies inside the ice belt."""
        low, high = self.waterline_belt or self.ice_belt
        return tuple(z for z in (0.0, self.height) if low + TYPED_MM < z < high - TYPED_MM)

    @property
    def holds_belt(self) -> bool:
        """Whether the whole height of the ice belt lies in the panel."""
        if self.waterline_belt is None:
            return self.names_belt
        low, high = self.waterline_belt
        return low >= -TYPED_MM and high <= self.height + TYPED_MM

    @property
    def strengthened(self) -> tuple[float, float]:
        """The lowest and the highest z of the strengthened areas."""
        zones = [zone for zone in self.zones if zone.is_strengthened] or self.zones
        return min(zone.bottom for zone in zones), max(zone.top for zone in zones)

    def zones_over(self, part: Rectangle) -> tuple[Zone, ...]:
        return tuple(zone for zone in self.zones if zone.meets(part))

    def strakes_over(self, part: Rectangle) -> tuple[int, ...]:
        """Return the numbers, in `strakes`, of the strakes that reach into the rectangle."""
        return tuple(index for index, strake in enumerate(self.strakes) if strake.meets(part))

    def depth_at(self, member: Member, station: float) -> float:
        """Return the member's depth at a station. It varies only along a sloping inner side."""
        if self.inner and member.reaches_inner_side:
            return self.inner.line.at(member.point_at(station)[1])
        return member.depth

    def web_height(self, member: Member, start: float, end: float) -> float:
        """Return the greatest height of the member's web between two stations."""
        if self.inner and member.reaches_inner_side and member.direction == "vertical":
            return self.inner.line.greatest(start, end)
        return member.section.web_height_mm

    def of_kind(self, kind: str) -> tuple[Member, ...]:
        """Return the members of one kind, by rising position."""
        return tuple(member for member in self.members if member.kind == kind)

    @property
    def plated_structures(self) -> tuple[Member, ...]:
        """The decks, and then the bulkheads."""
        return tuple(member for member in self.members if member.is_plated_structure)

    def length_of(self, member: Member) -> float:
        """Return the last station of the panel in the member's direction."""
        return member.along(self.length, self.height)

    def crossing(self, member: Member) -> tuple[Member, ...]:
        """Return the outer shell's members that cross or meet this one, by rising position."""
        found = (other for other in self.members if other.crosses(member))
        return tuple(sorted(found, key=lambda other: other.position))

    def crossing_primaries(self, member: Member) -> tuple[Member, ...]:
        return tuple(other for other in self.crossing(member) if other.is_primary)

    def inner_crossing(self, web: Member) -> tuple[Member, ...]:
        """Return the frames of the inner side that pass through a member's web."""
        if not (self.inner and web.reaches_inner_side) or self.inner.frames_inboard:
            return ()
        return tuple(frame for frame in self.inner.members if frame.crosses(web))

    def supports(self, member: Member) -> tuple[float, ...]:
        """Return the stations of the member's ends, and of the members that support it fully."""
        return tuple(at for at, share in self.support_shares(member).items() if share == 1)

    def support_shares(self, member: Member) -> dict[float, float]:
        """Return how fully each end and crossing primary member supports this one, by station.

        Every plate supports it fully, and so does a member that is at least as deep. A plated
        structure's own supports are all the primary members that cross it.
        """
        shares = {member.start: 1.0, member.end: 1.0}
        for other in self.crossing_primaries(member):
            is_full = other.is_plate or member.is_plated_structure
            ratio = 1.0 if is_full else other.depth / self.depth_at(member, other.position)
            if ratio > SUPPORT_FROM_DEPTH:
                share = min((ratio - SUPPORT_FROM_DEPTH) / (1 - SUPPORT_FROM_DEPTH), 1.0)
                shares[other.position] = max(share, shares.get(other.position, 0.0))
        return dict(sorted(shares.items()))

    def continuous_ends(self, frame: Member) -> set[float]:
        """Return the stations at which a frame carries on, past a boundary or as another."""
        in_line = (m for m in self.members if m.direction == frame.direction and m != frame)
        joints = (end for m in in_line if m.position == frame.position for end in (m.start, m.end))
        stops = frame.direction == "vertical" and self.boundaries.top == "upper_deck"
        return {0.0, *joints} if stops else {0.0, self.length_of(frame), *joints}

    def bay_ends(self, member: Member) -> tuple[float, ...]:
        """Return the stations of the member's ends and of every crossing primary member."""
        crossings = (other.position for other in self.crossing_primaries(member))
        return tuple(sorted({member.start, *crossings, member.end}))

    def is_free_end(self, member: Member, station: float) -> bool:
        """Say whether the member ends here, on neither a boundary nor a primary member."""
        held = (0.0, self.length_of(member), *(m.position for m in self.crossing_primaries(member)))
        return station in (member.start, member.end) and station not in held

    def true_length(self, member: Member, start: float, end: float) -> float:
        """Return the length along the member's foot between two stations."""
        return self.surface.arc_length(member.direction, member.position, start, end)

    def stretch(self, member: Member, station: float) -> float:
        """Return the member's true length for each unit of station."""
        return self.surface.girth_per_station(member.direction, member.point_at(station))

    def neighbours(self, member: Member, station: float) -> tuple[float, float]:
        """Return the positions of the next parallel member or boundary on each side."""
        beside = [
            other.position
            for other in self.members
            if other.direction == member.direction and other.covers(station)
        ]
        far = member.across(self.length, self.height)
        return (
            max((p for p in beside if p < member.position), default=0.0),
            min((p for p in beside if p > member.position), default=far),
        )

    def spacings(self, member: Member, station: float) -> tuple[float, float]:
        """Return the true width of plating on each side of the member, at a station."""
        low, high = self.neighbours(member, station)
        return (
            self.surface.gap(member.direction, low, member.position, station),
            self.surface.gap(member.direction, member.position, high, station),
        )

    def least_web_frame_spacing(self, bottom: float, top: float) -> float:
        """Return Sw along the waterlines of a band. Bulkheads and the model's ends count too."""
        upright = (*self.of_kind("web_frame"), *self.of_kind("bulkhead"))
        frames = [m for m in upright if m.start < top and m.end > bottom]
        stations = sorted({0.0, *(frame.position for frame in frames), self.length})
        return min(
            self.surface.arc_length("horizontal", z, aft, fore)
            for aft, fore in pairwise(stations)
            for z in (bottom, (bottom + top) / 2, top)
        )

    @property
    def web_frame_spacing_m(self) -> float:
        """The least spacing in the strengthened areas, which gives the largest PPFs."""
        return self.least_web_frame_spacing(*self.strengthened) / MM_PER_M

    def inboard(self, x: ArrayLike, z: ArrayLike) -> Floats:
        """Return the unit vector along which webs meet: the shell's normal, or athwartships."""
        import numpy as np

        if self.webs_normal:
            return self.surface.normal(x, z)
        return np.full((*np.broadcast(x, z).shape, 3), (0.0, 1.0, 0.0))

    def web_direction(self, member: Member, station: ArrayLike) -> Floats:
        """Return the unit vector up the web, square to the member's foot."""
        vertical = member.direction == "vertical"
        x, z = (member.position, station) if vertical else (station, member.position)
        along = self.surface.tangent(member.direction, x, z)
        if member.web_angle_deg is None:
            inboard = self.inboard(x, z)
            if member.is_plated_structure:  # it stays level, or square to the centreplane
                inboard = inboard * ((0.0, 1.0, 1.0) if vertical else (1.0, 1.0, 0.0))
            return unit(inboard - along * (inboard * along).sum(axis=-1, keepdims=True))
        normal, sideways = self.surface.normal(x, z), self.surface.sideways(member.direction, x, z)
        angle = math.radians(member.web_angle_deg)
        return unit(normal * math.sin(angle) + sideways * math.cos(angle))

    def web_angle_deg(self, member: Member, station: float) -> float:
        """Return the angle from the web to the shell forward of it or above it; 90 is square."""
        if self.surface.is_flat:
            return member.web_angle_deg or 90.0
        x, z = member.point_at(station)
        normal, web = self.surface.normal(x, z), self.web_direction(member, station)
        sideways = self.surface.sideways(member.direction, x, z)
        return math.degrees(math.atan2(float(web @ normal), float(web @ sideways)))
