"""Each member's cross-section as it is meshed: near misses snapped, clashing flanges cut back.

A gap of a millimetre between two lines would call for elements of three. Every change made here
is small or takes steel away, and each is reported.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from fepipe.side import Direction, Member, Side
from fepipe.side.structure import SAME_PLACE_MM

# Of two depths this close, the greater comes down to the lesser.
SAME_DEPTH_MM = 6.0
SAME_DEPTH_SHARE = 0.015
# A flange's edge this close to steel at its own level moves onto it. The flange keeps its area.
SAME_EDGE_MM = 6.0
# A flange stops this far short of a boundary, or of a deeper web that runs beside it.
FLANGE_CLEARANCE_MM = 20.0
# A grid line this close to a flange's edge bends to follow that edge. No steel moves.
_BEND_MM = 25.0


@dataclass(frozen=True)
class FlangeEdge:
    """Where an edge is, and the grid line that runs along it."""

    position: float
    grid_line: float


@dataclass(frozen=True)
class Section:
    """A flat bar has both flange edges on its web."""

    member: Member
    depth: float
    edges: tuple[FlangeEdge, FlangeEdge]
    flange_thickness: float

    @property
    def has_flange(self) -> bool:
        return self.edges[1].position > self.edges[0].position


def meshed_sections(
    side: Side, stations: dict[Direction, Sequence[float]]
) -> tuple[tuple[Section, ...], tuple[str, ...]]:
    """The sections, and a sentence for each departure from the case.

    `stations` holds the positions of the vertical and of the horizontal grid lines.
    """
    depths = _snapped_depths(side)
    notes = [
        f"the {frame.name} is left out: a primary member or a boundary is within "
        f"{SAME_PLACE_MM:g} mm"
        for frame in side.omitted_frames
    ]
    notes += dict.fromkeys(
        f"the {m.kind.replace('_', ' ')}s are {depths[m.depth]:g} mm deep in place of "
        f"{m.depth:g} mm, to meet a member of nearly the same depth"
        for m in side.members
        if depths[m.depth] != m.depth
    )
    sections: list[Section] = []
    for member in side.members:
        surroundings = _Surroundings(side, depths, member, sections, stations[member.direction])
        section, note = surroundings.section()
        sections.append(section)
        notes += note
    return tuple(sections), tuple(notes)


def _snapped_depths(side: Side) -> dict[float, float]:
    snapped = {}
    level = -SAME_DEPTH_MM
    for depth in sorted({member.depth for member in side.members}):
        if depth - level > max(SAME_DEPTH_MM, SAME_DEPTH_SHARE * depth):
            level = depth
        snapped[depth] = level
    return snapped


class _Surroundings:
    """What runs beside one member's flange."""

    def __init__(
        self,
        side: Side,
        depths: dict[float, float],
        member: Member,
        placed: Sequence[Section],
        stations: Sequence[float],
    ) -> None:
        self.member = member
        self.depth = depth = depths[member.depth]
        self.stations = stations
        beside = [m for m in side.members if m.direction == member.direction and m is not member]
        self.obstacles = [stations[0], stations[-1]]
        self.obstacles += [m.position for m in beside if depths[m.depth] > depth]
        self.level_webs = [m.position for m in beside if depths[m.depth] == depth]
        self.level_edges = [
            edge
            for other in placed
            if other.member.direction == member.direction
            and other.depth == depth
            and other.has_flange
            for edge in other.edges
        ]
        # A bent line shears the strips of web above and below it, so thin strips allow little.
        strips = [abs(level - depth) for level in (0.0, *depths.values()) if level != depth]
        self.bend = max(SAME_EDGE_MM, min(_BEND_MM, 0.7 * min(strips)))

    def section(self) -> tuple[Section, list[str]]:
        member = self.member
        if not member.is_flanged:
            on_web = FlangeEdge(member.position, member.position)
            return Section(member, self.depth, (on_web, on_web), 0.0), []
        notes = []
        low, high = self._free_width(-1), self._free_width(+1)
        if low + high < member.flange_width - 1e-6:
            notes.append(
                f"the flange of the {member.name} is cut back from {member.flange_width:g} to "
                f"{low + high:g} mm, clear of a boundary or a deeper web"
            )
        edges = self._edge(member.position - low), self._edge(member.position + high)
        width = edges[1].position - edges[0].position
        thickness = member.flange_thickness
        if abs(width - low - high) > 0.01:
            thickness *= (low + high) / width
            notes.append(
                f"the flange of the {member.name} is {width:g} mm wide in place of "
                f"{low + high:g} mm, with the same area, to meet the member beside it"
            )
        return Section(member, self.depth, edges, thickness), notes

    def _free_width(self, sign: int) -> float:
        gaps = (sign * (obstacle - self.member.position) for obstacle in self.obstacles)
        room = min(gap for gap in gaps if gap > 0) - FLANGE_CLEARANCE_MM
        half = self.member.flange_width / 2
        if room >= half:
            return half
        return room if room >= FLANGE_CLEARANCE_MM else 0.0

    def _edge(self, position: float) -> FlangeEdge:
        position = round(position, 3)
        web = self.member.position
        if position == web:
            return FlangeEdge(web, web)
        for edge in self.level_edges:
            if abs(edge.position - position) <= SAME_EDGE_MM and edge.position != web:
                return edge
        line = min((s for s in self.stations if s != web), key=lambda s: abs(s - position))
        miss = abs(line - position)
        if line in self.level_webs:
            position = line if miss <= SAME_EDGE_MM else position
        elif line not in self.obstacles and miss <= min(self.bend, 0.4 * abs(position - web)):
            crowded = any(abs(edge.position - line) <= 2 * _BEND_MM for edge in self.level_edges)
            if not crowded:
                return FlangeEdge(position, line)
        return FlangeEdge(position, position)
