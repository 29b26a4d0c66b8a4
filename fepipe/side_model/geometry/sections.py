"""Each member's cross-section as it is meshed: near misses snapped, clashing flanges cut back.

A gap of a millimetre between two lines would call for elements of three. Every change made here
is small or takes steel away, and each is reported.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from fepipe.layout.rectangle import Interval
from fepipe.messages import message
from fepipe.side import Member
from fepipe.side.structure import LEAST_GAP_MM
from fepipe.side_model.geometry.mapping import CLOSED_GAP_MM, HullMapping

# A flange's edge this close to steel at its own level moves onto it. The flange keeps its area.
SAME_EDGE_MM = 6.0
# A flange stops this far short of a boundary, or of a deeper web that runs beside it.
FLANGE_CLEARANCE_MM = 20.0
_NOTICED_MM = 0.05


@dataclass(frozen=True)
class MeshedSection:
    """The part of a member that is meshed with shells, in the flat model's coordinates."""

    member: Member
    extent: Interval  # stations
    foot: float  # levels
    top: float
    edges: Interval  # of the flange; a flat bar has both on its web
    flange_thickness: float

    @property
    def has_flange(self) -> bool:
        return self.edges[1] > self.edges[0]

    @property
    def levels(self) -> Interval:
        return min(self.foot, self.top), max(self.foot, self.top)


def meshed_sections(
    shape: HullMapping, extents: Mapping[Member, Interval]
) -> tuple[tuple[MeshedSection, ...], tuple[str, ...]]:
    """Return the sections of the members that have an extent, and a note on each departure."""
    notes: list[str] = [
        message("adjusted.omitted", frame=frame.name, mm=LEAST_GAP_MM)
        for frame in shape.side.omitted_frames
    ]
    notes += [
        message("adjusted.deck_width", deck=plate.name, mm=plate.depth)
        for plate in shape.side.plated_structures
        if plate.depth > plate.given.web_height_mm
    ]
    least: dict[tuple[str, float], float] = {}
    for member in extents:
        if not (member.is_plate and (member.reaches_inner_side or not shape.is_flat)):
            key, depth = (member.kind, member.depth), shape.least_depth(member)
            depth += shape.lowered.get(member, 0.0)
            least[key] = min(least.get(key, member.depth), depth)
    notes += [
        message("adjusted.depth", kind=message(f"kind.{kind}"), depth=round(depth, 1), given=given)
        for (kind, given), depth in least.items()
        if given - depth > _NOTICED_MM
    ]
    notched = {round(mm, 1) for member, mm in shape.lowered.items() if member in extents}
    notes += [message("adjusted.notched", mm=mm) for mm in sorted(notched)]
    sections: list[MeshedSection] = []
    for member, extent in extents.items():
        edges, thickness = (member.position, member.position), 0.0
        if member.is_flanged:
            edges, thickness = _flange(shape, member, sections, notes)
        foot, top = shape.foot(member), shape.top(member)
        sections.append(MeshedSection(member, extent, foot, top, edges, thickness))
    return tuple(sections), tuple(notes)


def _flange(
    shape: HullMapping, member: Member, placed: Sequence[MeshedSection], notes: list[str]
) -> tuple[Interval, float]:
    """Return the flange's edges and thickness, and add any departure to `notes`."""
    side, web, level = shape.side, member.position, shape.top(member)
    beside = [
        other
        for other in side.all_members
        if other.direction == member.direction
        and other.position != web
        and min(other.end, member.end) > max(other.start, member.start)
    ]
    obstacles = [0.0, member.across(side.length, side.height)]
    obstacles += [
        m.position for m in beside if (shape.top(m) - level) * (level - shape.foot(m)) > 0
    ]
    widening = shape.widening(member, level)
    low, high = (
        _free_width(abs(edge) / widening, [sign * (obstacle - web) for obstacle in obstacles])
        for sign, edge in zip((-1, 1), member.flange_edges, strict=True)
    )
    if (low + high) * widening < member.flange_width - 1e-6:
        notes.append(
            message(
                "adjusted.flange_cut",
                member=member.name,
                given=member.flange_width,
                width=round((low + high) * widening, 1),
            )
        )

    steel = [
        edge
        for other in placed
        if other.member.direction == member.direction and other.top == level and other.has_flange
        for edge in other.edges
    ]
    steel += [other.position for other in beside if shape.top(other) == level]
    near = CLOSED_GAP_MM if shape.closes_gaps and member.kind == "frame" else SAME_EDGE_MM
    edges = _edge(web - low, web, steel, near), _edge(web + high, web, steel, near)
    width, thickness = edges[1] - edges[0], member.flange_thickness
    if abs(width - low - high) > 0.01:
        thickness *= (low + high) / width
        notes.append(
            message(
                "adjusted.flange_width",
                member=member.name,
                width=round(width * widening, 1),
                given=round((low + high) * widening, 1),
            )
        )
    return edges, thickness


def _free_width(width: float, gaps: Sequence[float]) -> float:
    room = min(gap for gap in gaps if gap > 0) - FLANGE_CLEARANCE_MM
    if room >= width:
        return width
    return room if room >= FLANGE_CLEARANCE_MM else 0.0


def _edge(position: float, web: float, steel: Sequence[float], within: float) -> float:
    position = round(position, 3)
    beside = (line for line in steel if (line - web) * (position - web) > 0)
    near = (line for line in beside if abs(line - position) <= within)
    return web if position == web else next(near, position)
