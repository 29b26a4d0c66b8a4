"""The members of a mesh, with their holes and stiffeners, as those of a `Side`."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple, cast

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.inputs.profiles.profile import Profile
from fepipe.layout.layout import Area
from fepipe.layout.member import Member as PlainMember
from fepipe.layout.rectangle import strip
from fepipe.messages import message
from fepipe.side import Kind, Member, Opening, WebStiffener
from fepipe.yard_model.bars import ROD_SLENDERNESS
from fepipe.yard_model.edges import components, dot, groups, unit
from fepipe.yard_model.found.feet import plate_labels
from fepipe.yard_model.found.lines import at
from fepipe.yard_model.found.members import Gap, MeshMember, apart, holes, is_centre_web, slots
from fepipe.yard_model.found.structure import FoundStructure
from fepipe.yard_model.found.webs import Web
from fepipe.yard_model.measured.sections import measured_section
from fepipe.yard_model.scantlings import NetScantlings

_SLOT_DEPTHS = 1.5  # of its frame; a slot reaches no further from a skin
_SLOT_CLEARANCE = 0.5  # of the frame's depth; a slot reaches no further beside the frame
_SCALLOP_MM = 75.0  # a gap in the foot of a web is a scallop up to this height, and twice as long
_SAME_HEIGHT = 1.03
_LEAST_STIFFENER = 4.0  # its height over the web's thickness; a lower bar does not hold the web


class Piece(NamedTuple):
    """Where a member of the side lies on the mesh. A frame has a piece for each span."""

    number: int  # into the members of the found structure
    plain: PlainMember
    girths: tuple[float, float]
    stations: tuple[float, float]
    is_even: bool
    web_angle_deg: float

    def covers(self, girth: float) -> bool:
        return self.girths[0] - 1 <= girth <= self.girths[1] + 1

    def meets(self, zones: Sequence[Area], numbers: Collection[int]) -> bool:
        box = strip(self.plain.direction, self.stations, self.plain.positions(self.stations))
        return any(zones[number].meets(box) for number in numbers)


class Plates(NamedTuple):
    """The plates that are no part of the shell, of a web or of a flange."""

    labels: Indices  # for each element; -1 if it is in none
    elements: dict[int, Indices]  # by label


def other_plates(found: FoundStructure) -> Plates:
    is_taken = found.is_shell.copy()
    for web in (member.web for member in found.members):
        is_taken[web.elements] = is_taken[web.flange] = True
    labels = np.where(is_taken, -1, plate_labels(found.edges, is_taken))
    return Plates(labels, groups(labels))


def supports_of(found: FoundStructure, number: int) -> list[float]:
    """Return the girths at which a frame is welded to a plate, or to a member at least as deep."""
    web, held = found.members[number].web, []
    for girth, other, there in found.network.crossings[number]:
        carrier = found.members[other]
        is_deep = carrier.web.depth_at(there) > 0.995 * min(float(web.depth_at(girth)), web.depth)
        is_carrier = carrier.plain.is_primary and (carrier.web.is_plate or is_deep)
        if is_carrier and _are_welded(found, web, carrier.web):
            held.append(girth)
    return held


def _are_welded(found: FoundStructure, frame: Web, carrier: Web) -> bool:
    """A frame may pass through a slot, or stop short, and be joined by the plating alone."""
    own = found.edges.of_shell[list(frame.steel)]
    met = found.edges.uses_on(np.setdiff1d(own, -1)) // 4
    return not carrier.steel.isdisjoint(met.tolist())


def side_members(
    found: FoundStructure, net: NetScantlings, shell_mm: Floats, addition: float
) -> Iterator[tuple[Member, Piece]]:
    """Yield each member of shells. `shell_mm` is how far the plating reaches from each edge."""
    for number, member in enumerate(found.members):
        web, plain = member.web, member.plain
        if web.is_beam:
            continue
        held = supports_of(found, number) if plain.kind == "frame" else []
        feet = web.foot.edges[web.foot.edges >= 0]
        lost = float(shell_mm[feet].max())
        # A bulkhead, a breasthook or a stem is a plated structure, as a deck is.
        is_plate = web.is_plate and (plain.kind == "deck" or not web.is_flat_bar)
        is_plated = is_centre_web(web) or (is_plate and not web.is_on_skin)
        is_plated &= plain.is_primary
        whole = measured_section(member, net, found.work, (0.0, web.length), lost)
        for part, reach in enumerate(pairwise(apart(held, web.length))):
            section = measured_section(member, net, found.work, reach, lost)
            if _is_nearly(section.net, whole.net) and section.steel == whole.steel:
                section = whole._replace(is_even=section.is_even)
            start, end = member.station_at(np.array(reach)).round(3).tolist()
            cuts = web.cuts[(web.cuts > reach[0]) & (web.cuts < reach[1])]
            rise = dot(web.up_at(cuts), at(cuts, web.foot_girths, web.foot.inboard))
            angle = round(float(np.degrees(np.arcsin(min(np.median(rise), 1.0)))), 1)
            made = Member(
                name=plain.name,
                key=f"{plain.id}.{part}",
                kind="deck" if is_plated else cast(Kind, plain.kind),
                direction=plain.direction,
                position=round(plain.position_at((start + end) / 2), 1),
                start=start,
                end=end,
                section=section.net,
                given=section.given,
                steel=section.steel,
                corrosion_addition=addition,
                flange_side=member.toe,
                is_plate=is_plate,
            )
            yield made, Piece(number, plain, reach, (start, end), section.is_even, angle)


def _is_nearly(own: Profile, least: Profile) -> bool:
    """Say whether a span's section differs from the whole frame's only by the shell's slope."""
    is_near = own.web_height_mm < _SAME_HEIGHT * least.web_height_mm
    is_near &= own.flange_width_mm <= _SAME_HEIGHT * least.flange_width_mm
    sizes = {"web_height_mm": least.web_height_mm, "flange_width_mm": least.flange_width_mm}
    return is_near and replace(own, **sizes) == least  # type: ignore[arg-type]


def openings(found: FoundStructure, number: int, made: Member) -> Iterator[Opening]:
    """Yield a web's holes and slots, but for its scallops and the cut-outs for frames."""
    member = found.members[number]
    gaps = [
        gap for gap in slots(member.web) if max(gap.high, (gap.end - gap.start) / 2) > _SCALLOP_MM
    ]
    for gap in sorted(holes(member.web) + gaps):
        crossings = found.network.crossings[number]
        if any(_is_cut_out(member.web, gap, c.girth, found.members[c.other]) for c in crossings):
            continue
        start, end, low, high = gap._replace(low=max(gap.low, 1.0))  # a check divides by it
        station = round(float(member.station_at(np.array((start + end) / 2))), 1)
        name = message("part.opening", member=made.name)
        level, length, width = (round(v, 1) for v in ((low + high) / 2, end - start, high - low))
        yield Opening(name, made, station, level, length, width)


def _is_cut_out(web: Web, gap: Gap, girth: float, frame: MeshMember) -> bool:
    """Say whether a gap is no larger than this frame needs, or one like it on the other skin."""
    depth, (_, _, low, high) = frame.web.depth, frame.web.flange_chords
    outstand = float(np.median(np.maximum(-low, high))) if len(low) else 0.0
    aside, reach = max(girth - gap.start, gap.end - girth), gap.high
    if web.is_on_skin:
        reach = min(reach, max(float(web.depth_at(girth)), gap.high) - gap.low)
    is_near = aside < outstand + _SLOT_CLEARANCE * depth and reach < _SLOT_DEPTHS * depth
    return is_near and not frame.plain.is_primary


def stiffeners(
    found: FoundStructure, net: NetScantlings, plates: Plates, number: int, made: Member
) -> Iterator[WebStiffener]:
    """Yield the stiffeners of a web."""
    web, edges = found.members[number].web, found.edges
    row = np.full(len(edges) + 1, -1)
    row[edges.of_shell[web.elements].ravel()] = np.arange(web.girths.size)
    row[-1] = -1
    for on_edges, sizes, steel in (
        *_plates_on(found, net, web, plates, row),
        *_bars_on(found, net, row),
    ):
        element, corner = np.divmod(row[on_edges], 4)
        ends = element[:, None], (corner[:, None] + range(2)) % 4
        along, levels = web.girths[ends], web.levels[ends]
        is_across = np.ptp(along) < 0.2 * np.ptp(levels)
        is_along = np.ptp(levels) < 0.2 * np.ptp(along) and web.rises[ends].mean() < 0.95
        if (
            not (is_across or is_along)
            or sizes[0].height_mm < _LEAST_STIFFENER * made.web_thickness
        ):
            continue
        first, last = (along.mean(),) * 2 if is_across else (along.min(), along.max())
        low, high = (levels.min(), levels.max()) if is_across else (levels.mean(),) * 2
        start, end = _snapped(found, number, np.array([first, last])).round(3).tolist()
        name, reach = message("part.stiffener", member=made.name), (float(low), float(high))
        yield WebStiffener(name, made, (start, end), reach, 1, *sizes, net.steels[steel])


_OnWeb = tuple[Indices, tuple[Profile, Profile], int]  # edges, net and given sizes, and steel


def _plates_on(
    found: FoundStructure, net: NetScantlings, web: Web, plates: Plates, row: Indices
) -> Iterator[_OnWeb]:
    work, edges = found.work, found.edges
    uses = edges.uses_on(np.setdiff1d(edges.of_shell[web.elements], -1))
    uses = uses[plates.labels[uses // 4] >= 0]
    for label, rows in groups(plates.labels[uses // 4]).items():
        on_edges, own = edges.of_use[uses[rows]], uses[rows] // 4
        middle = web.girths.ravel()[row[on_edges]].mean()
        plate = work.points[work.shells[plates.elements[label]]] - web.point_at(middle)
        height = float(abs(dot(plate, web.sideways_at(middle))).max())
        thin, thick = (
            Profile("FB", height, float(t[own].min())) for t in (net.thickness, work.thickness)
        )
        yield on_edges, (thin, thick), int(net.shell_steel[own[0]])


def _bars_on(found: FoundStructure, net: NetScantlings, row: Indices) -> Iterator[_OnWeb]:
    """Yield each straight line of beams or rods. A rod counts as a flat bar of its area."""
    bars, points = found.work.bars, found.work.points
    edge = found.edges.find(*bars.nodes.T)
    own = np.flatnonzero((row[edge] >= 0) & ~bars.is_link)
    along = unit(np.diff(points[bars.nodes[own]], axis=1)[:, 0])
    ends = bars.nodes[own]
    meet = (ends[:, None, :, None] == ends[None, :, None]).any(axis=(2, 3))
    first, second = np.nonzero(meet & (abs(along @ along.T) > 0.95))
    for rows in groups(components(len(own), first, second)).values():
        bar = own[rows[0]]
        sizes = []
        for section in (net.sections[bars.section[bar]], bars.sections[bars.section[bar]]):
            sides = np.sort(np.diff(np.reshape(section.rectangles, (-1, 2, 2)))[..., 0])
            thickness, height = sides[sides[:, 1].argmax()].tolist()
            stretch = ROD_SLENDERNESS**0.5 if section.rod else 1.0
            sizes.append(Profile("FB", height * stretch, thickness / stretch))
        yield edge[own[rows]], (sizes[0], sizes[1]), int(net.bar_steel[bar])


def _snapped(found: FoundStructure, number: int, along: Floats) -> Floats:
    """Return stations. One that is nearly that of a crossing member or of an end becomes that."""
    member = found.members[number]
    marks = np.array([0, member.web.length, *(c.girth for c in found.network.crossings[number])])
    nearest = marks[abs(marks - along[:, None]).argmin(axis=1)]
    return member.station_at(np.where(abs(nearest - along) < 50, nearest, along))
