"""Frames outside the strengthened area as beams, and web stiffeners as rods."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fepipe.fem.structure import Beams, BeamSection, Flags, Floats, Indices, Rectangle
from fepipe.layout.rectangle import Interval
from fepipe.model.model import X, Z
from fepipe.side import Member, Side
from fepipe.side.frame_lines import frame_lines
from fepipe.side_model.geometry.details import Rod
from fepipe.side_model.geometry.mapping import ALONG, HullMapping
from fepipe.side_model.geometry.plates import Point, nodes_within, point_on
from fepipe.side_model.geometry.sections import MeshedSection
from fepipe.side_model.meshing.sizes import frame_spacing
from fepipe.side_model.model import Footprint
from fepipe.side_model.partition.guides import Stations

ELASTIC = float("inf")  # the yield stress of a spine
# A frame is still shells this far past a loaded span or a bracket, to hold the hinge there.
_HINGE_DEPTHS = 0.5


@dataclass(frozen=True)
class Bar:
    """A straight run of beams between two flat points."""

    start: Point
    end: Point
    section: BeamSection
    yield_mpa: float
    member: Member
    is_spine: bool = False


def shell_extents(
    side: Side, loaded: Sequence[Footprint], outer: Stations, inner: Stations
) -> dict[Member, Interval]:
    """Return the stations between which each member is meshed with shells, if any are."""
    margin, frames = frame_spacing(side), frame_lines(side)
    spans = {piece: line.spans for line in frames for piece in line.pieces}
    needs = {
        member: list(_shell_needs(side, member, spans.get(member), loaded, margin))
        for member in side.all_members
    }

    def extent(member: Member) -> Interval:
        webs = {other.position for other in side.crossing(member) if other.kind != "frame"}
        lines = (inner if member.on_inner_side else outer)[ALONG[member.direction]]
        lines = [line for line in lines if member.covers(line) and line not in webs]
        start, end = min(need[0] for need in needs[member]), max(need[1] for need in needs[member])
        return (
            max((line for line in lines if line <= start), default=member.start),
            min((line for line in lines if line >= end), default=member.end),
        )

    # A beam that met the next piece's shells on one node would be hinged there.
    joints = [pair for line in frames for pair in pairwise(line.pieces)]
    for first, second in (*joints, *reversed(joints)):
        if (needs[first] and extent(first)[1] == first.end) or (
            needs[second] and extent(second)[0] == second.start
        ):
            for piece in (first, second):
                hinge = _HINGE_DEPTHS * piece.depth
                needs[piece].append((first.end - hinge, first.end + hinge))
    return {member: extent(member) for member in side.all_members if needs[member]}


def _shell_needs(
    side: Side,
    member: Member,
    spans: list[Interval] | None,
    loaded: Sequence[Footprint],
    margin: float,
) -> Iterator[Interval]:
    """Yield the ranges that need shells. `spans` are those of a frame's whole line."""
    vertical, (bottom, top) = member.direction == "vertical", side.strengthened
    if member.kind != "frame":
        yield member.start, member.end
    elif not member.on_inner_side:
        if vertical and member.start < top and member.end > bottom:
            yield bottom, top
        elif not vertical and bottom <= member.position <= top:
            yield member.start, member.end
    hinge = _HINGE_DEPTHS * member.depth
    for each in loaded:
        (low, high), (start, end) = each if vertical else each[::-1]
        if low - margin < member.position < high + margin:
            for a, b in spans or pairwise(side.supports(member)):
                if a < min(end, member.end) and b > max(start, member.start):
                    yield a - hinge, b + hinge
    brackets = [(b.station, b.length) for b in side.end_brackets if b.member == member]
    brackets += [(b.member.position, b.length) for b in side.tripping_brackets if b.frame == member]
    yield from ((at - length - hinge, at + length + hinge) for at, length in brackets)


def frame_bars(shape: HullMapping, sections: Sequence[MeshedSection]) -> Iterator[Bar]:
    """Yield beams for the parts of frames that are not shells, and spines where the two meet."""
    of_member = {section.member: section for section in sections}
    for member in shape.side.all_members:
        section, foot = of_member.get(member), shape.foot(member)
        runs = [(member.start, member.end)]
        if section is not None:
            runs = [(member.start, section.extent[0]), (section.extent[1], member.end)]
        for index, (start, end) in enumerate(runs):
            if end > start:
                first, last = (point_on(member, at, foot) for at in (start, end))
                profile = _profile(member, shape.way(member))
                yield Bar(first, last, profile, member.steel.yield_mpa, member)
                if section is not None:
                    yield from _spines(section, section.extent[index])


def _spines(section: MeshedSection, station: float) -> Iterator[Bar]:
    """Yield the bars that keep the shells' end plane, so that a beam can hand over its moment.

    The beam ends on one node. Each bar is as thick as its plate, so it is stiff in that plate's
    plane alone.
    """
    member = section.member
    first, last = (point_on(member, station, level) for level in section.levels)
    yield Bar(first, last, _centred(member.web_thickness, 2 * member.depth), ELASTIC, member, True)
    if section.has_flange:
        first, last = (point_on(member, station, section.top, edge) for edge in section.edges)
        bar = _centred(member.flange_thickness, 2 * member.flange_width)
        yield Bar(first, last, bar, ELASTIC, member, True)


def rod_bars(rods: Iterator[Rod]) -> Iterator[Bar]:
    for rod in rods:
        stiffener = rod.stiffener
        thickness = stiffener.section.area_mm2 / stiffener.height
        section = BeamSection(_centred(thickness, stiffener.height).rectangles, rod=True)
        yield Bar(rod.start, rod.end, section, stiffener.steel.yield_mpa, stiffener.member)


def mesh_bars(
    shape: HullMapping, bars: Sequence[Bar], flat: Floats, steels: Mapping[float, int]
) -> tuple[Beams | None, Flags]:
    """Return the beams between the nodes on each bar, and which of those beams are spines."""
    if not bars:
        return None, np.zeros(0, dtype=bool)
    sections = tuple(dict.fromkeys(bar.section for bar in bars))
    pairs = [_node_pairs(flat, bar) for bar in bars]
    counts = [len(each) for each in pairs]
    beams = Beams(
        nodes=np.vstack(pairs),
        up=np.vstack(
            [
                _up(shape, bar, flat[each].mean(axis=1))
                for bar, each in zip(bars, pairs, strict=True)
            ]
        ),
        section=np.repeat([sections.index(bar.section) for bar in bars], counts).astype(np.int64),
        steel=np.repeat([steels[bar.yield_mpa] for bar in bars], counts).astype(np.int64),
        sections=sections,
    )
    return beams, np.repeat([bar.is_spine for bar in bars], counts)


def _node_pairs(flat: Floats, bar: Bar) -> Indices:
    start, end = np.array(bar.start), np.array(bar.end)
    nodes = nodes_within(flat, np.array([[start, end]]))
    nodes = nodes[np.argsort(flat[nodes] @ (end - start))]
    return np.column_stack([nodes[:-1], nodes[1:]]).astype(np.int64)


def _up(shape: HullMapping, bar: Bar, middles: Floats) -> Floats:
    side, member = shape.side, bar.member
    along = side.surface.tangent(member.direction, middles[:, X], middles[:, Z])
    if bar.is_spine:
        return along
    web = side.web_direction(member, middles[:, ALONG[member.direction]])
    return np.asarray(np.cross(along, web)) if bar.section.rod else shape.way(member) * web


def _profile(member: Member, way: int) -> BeamSection:
    half, height = member.web_thickness / 2, member.section.web_height_mm
    rectangles: list[Rectangle] = [(-half, half, 0.0, height)]
    if member.is_flanged:
        # Sideways is up x axis: +x on a vertical member that points inboard, -z on a horizontal.
        sign = way if member.direction == "vertical" else -way
        low, high = sorted(sign * edge + 0.0 for edge in member.flange_edges)
        rectangles.append((low, high, height, height + member.flange_thickness))
    return BeamSection(tuple(rectangles))


def _centred(thickness: float, height: float) -> BeamSection:
    return BeamSection(((-thickness / 2, thickness / 2, -height / 2, height / 2),))
