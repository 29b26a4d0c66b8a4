"""The panels of plating and the spans of frames, as they are measured on a mesh."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
from scipy.spatial import KDTree

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.layout.rectangle import Rectangle
from fepipe.rules.framing import ends
from fepipe.rules.framing.ends import Bracket, End, NextSpan, Support
from fepipe.rules.framing.spans import Panel, Span, Spans
from fepipe.side import Member, Zone
from fepipe.units import MM_PER_M
from fepipe.yard_model.edges import dot, groups, unit
from fepipe.yard_model.found.cuts import Cut
from fepipe.yard_model.found.lines import at, project
from fepipe.yard_model.found.network import Hits
from fepipe.yard_model.found.shell import girthwise
from fepipe.yard_model.found.structure import FoundStructure
from fepipe.yard_model.found.webs import Web
from fepipe.yard_model.measured.members import Piece, supports_of
from fepipe.yard_model.scantlings import NetScantlings

_CELL_MM = 150.0  # one point of each strake is measured in a square of this size
_SAME_MM = 30.0
_WHOLE_DEPTH = 0.9  # of a frame: an end that keeps less of it is sniped
_INSIDE_CORNERS = 0.8 * np.eye(4) + 0.05


class SpanSurvey:
    def __init__(
        self,
        found: FoundStructure,
        net: NetScantlings,
        zones: Sequence[Zone],
        pieces: Sequence[Mapping[Member, Piece]],  # of each member of the mesh
        strake_of: Indices,
    ) -> None:
        self._found, self._net, self._zones, self._pieces = found, net, zones, pieces
        self._network, self._strake_of = found.network, strake_of
        self._strake_under = np.full(len(found.is_shell), -1)
        self._strake_under[found.flat.elements] = strake_of
        kinds = np.array([member.plain.kind for member in found.members])
        self._is_frame = kinds == "frame"
        self._is_primary = np.array([member.plain.is_primary for member in found.members])
        self._held = {n: supports_of(found, n) for n in np.flatnonzero(self._is_frame).tolist()}
        # Nothing checks the strength of a distributing stringer that runs beside the frames.
        self._bounds_plating = kinds != "distributing_stringer"

    def spans(self) -> Spans:
        frames = [
            (m, piece) for own in self._pieces for m, piece in own.items() if m.kind == "frame"
        ]
        spans = {frame: tuple(dict.fromkeys(self._spans(frame, piece))) for frame, piece in frames}
        by_stations = {(frame, (frame.start, frame.end)): own for frame, own in spans.items()}
        return Spans(tuple(dict.fromkeys(self._panels())), spans, by_stations)

    def _panels(self) -> Iterator[Panel]:
        """Measure across and along the nearest frame, from points all over the plating."""
        found, flat = self._found, self._found.flat
        stations = (_INSIDE_CORNERS @ flat.stations).reshape(-1, 2)
        element = np.repeat(range(len(flat.elements)), 4)
        corners = flat.stations[element]
        low, high = corners.min(axis=1), corners.max(axis=1)
        in_zone = np.column_stack(
            [
                ((low < (z.fore - 1, z.top - 1)) & (high > (z.aft + 1, z.bottom + 1))).all(axis=1)
                for z in self._zones
            ]
        )
        keys = np.column_stack([stations // _CELL_MM, self._strake_of[element], in_zone])
        chosen = np.unique(keys, axis=0, return_index=True)[1]
        chosen = chosen[in_zone[chosen].any(axis=1)]
        points = (_INSIDE_CORNERS @ found.work.points[found.work.shells[flat.elements]]).reshape(
            -1, 3
        )
        guides = np.flatnonzero(self._is_frame if self._is_frame.any() else self._bounds_plating)
        marks = [found.members[n].web.point_at(found.members[n].web.cuts) for n in guides]
        _, nearest = KDTree(np.vstack(marks)).query(points[chosen])
        is_plate = np.array([member.web.is_plate for member in found.members])
        depths = np.array([member.web.depth for member in found.members])
        for number, rows in groups(np.repeat(guides, list(map(len, marks)))[nearest]).items():
            web, own = found.members[number].web, chosen[rows]
            normals = found.normals[flat.elements[element[own]]]
            along = web.along_at(project(web.line, points[own])[0])
            along = unit(along - normals * dot(along, normals)[:, None])
            is_deep = is_plate | (depths > 0.995 * web.depth)
            ahead = self._network.both_ways(stations[own], along, self._is_primary & is_deep, True)
            lengths = ahead[0].distance + ahead[1].distance
            widths, _ = self._widths(web, stations[own], along, self._bounds_plating)
            angles = _to_the_waterline(along, normals, points[own])
            sizes = np.column_stack([_metres(widths), _metres(lengths), angles]).tolist()
            for point, size in zip(own.tolist(), sizes, strict=True):
                strake = int(self._strake_of[element[point]])
                for zone in np.flatnonzero(in_zone[point]).tolist():
                    yield Panel(strake, self._zones[zone].region, *size)

    def _widths(
        self, web: Web, stations: Floats, along: Floats, among: Flags
    ) -> tuple[Floats, tuple[Hits, Hits]]:
        """Return the width of plating through each point, square to a member that runs `along`.

        It is found along the waterline or the girth, since frames and areas end on such lines.
        """
        way = "horizontal" if web.foot.axis else "vertical"
        across = self._found.flat.surface.tangent(way, *stations.T)
        sides = self._network.both_ways(stations, across, among, True)
        sines = np.linalg.norm(np.cross(across, along), axis=1)
        return (sides[0].distance + sides[1].distance) * sines, sides

    def _spans(self, frame: Member, piece: Piece) -> Iterator[Span]:
        found, network, (start, end) = self._found, self._network, piece.girths
        web = found.members[piece.number].web
        along = np.linspace(start, end, 2 * max(round((end - start) / 100), 3) + 1)[1::2]
        here = network.stations_at(piece.number, along)
        others = self._bounds_plating & (np.arange(len(found.members)) != piece.number)
        widths, sides = self._widths(web, here, web.along_at(along), others)
        # Each point stands for the plating half way to its neighbours, and for its own length.
        halves = np.stack([(here + side.stations) / 2 for side in sides], axis=1)
        half_step = (end - start) / len(along) / 2
        reach = np.stack(
            [network.stations_at(piece.number, along + s * half_step) for s in (-1, 1)], 1
        )
        boxes = np.concatenate([halves, reach], axis=1)
        parts = [
            Rectangle(a, b, c, d)
            for (a, c), (b, d) in zip(boxes.min(1).tolist(), boxes.max(1).tolist(), strict=True)
        ]
        inboard = at(along, web.foot_girths, web.foot.inboard)
        angles = _to_the_waterline(web.along_at(along), inboard, web.point_at(along))
        feet = web.foot.edges[(web.foot_girths[1:] > start + 1) & (web.foot_girths[:-1] < end - 1)]
        under = self._strake_under[found.edges.uses_on(feet[feet >= 0]) // 4]
        crossing = (c for c in network.crossings[piece.number] if piece.covers(c.girth))
        has_stringer = any(found.members[c.other].plain.kind == "stringer" for c in crossing)
        both = self._end(frame, piece, 0), self._end(frame, piece, 1)
        length = float(_metres(np.array(end - start)))
        for zone in self._zones:
            if not (is_in := np.array([zone.meets(part) for part in parts])).any():
                continue
            angle = float(np.median(angles[is_in]).round())
            far = along[is_in].max() + half_step - start, end - along[is_in].min() + half_step
            first, last = _metres(np.array(far)).tolist()
            yield Span(
                zone.region,
                float(_metres(widths[is_in].max() / 2)),
                length,
                tuple(np.unique(under[under >= 0]).tolist()),
                angle,
                piece.web_angle_deg,
                length
                if angle < 45
                else least_web_frame_spacing(found, zone.bottom, zone.top) / MM_PER_M,
                has_stringer,
                (),
                both,
                None,
                None if all(each.is_supported for each in both) else (first, last),
            )

    def _end(self, frame: Member, piece: Piece, end: int) -> End:
        """Describe the start (0) or the end (1) of a span. A bar that it ends on is no support."""
        girth = piece.girths[end]
        found = End(is_in_ice=self._is_in_ice(piece, girth), bracket=self._bracket(piece, end))
        if found.bracket:
            found = replace(found, support=self._support(piece, girth))
        if not self._is_held(piece, end):
            return replace(found, is_supported=False)
        onward = self._next(piece, end)
        # A clamped end needs no bracket, so the frame is checked as if it had none there.
        clamped = End(is_clamped=True, is_in_ice=found.is_in_ice)
        if onward is None:
            return clamped if self._is_clamped(piece, end) else found
        other, beyond = onward
        is_alike = (other.section, other.steel) == (frame.section, frame.steel)
        if is_alike and self._is_held(beyond, end):
            return clamped
        further = self._next(beyond, end)
        is_fixed = self._is_clamped(beyond, end) or bool(
            further and further[0].section == other.section and self._is_held(further[1], end)
        )
        next_span = NextSpan(
            round(beyond.girths[1] - beyond.girths[0], 3),
            (ends.Piece(None if is_alike else other.section, other.steel.yield_mpa, 0.0),),
            self._bracket(beyond, 1 - end),
            self._is_held(beyond, end),
            is_fixed,
            None,
        )
        return replace(found, beyond=next_span)

    def _is_in_ice(self, piece: Piece, girth: float) -> bool:
        """Say whether the strengthened shell goes on past this point of a frame."""
        z = float(self._network.stations_at(piece.number, np.array(girth))[1])
        bands = [(zone.bottom, zone.top) for zone in self._zones if zone.is_strengthened]
        is_inside = min(bands, default=(z, z))[0] < z - 1 and any(top > z + 1 for _, top in bands)
        return is_inside or piece.plain.direction == "horizontal"

    def _next(self, piece: Piece, end: int) -> tuple[Member, Piece] | None:
        same = self._pieces[piece.number].items()
        return next(((m, p) for m, p in same if p.girths[1 - end] == piece.girths[end]), None)

    def _is_held(self, piece: Piece, end: int) -> bool:
        is_on_member = any(
            abs(at - piece.girths[end]) <= _SAME_MM for at in self._held[piece.number]
        )
        return is_on_member or bool(self._cuts_at(piece, end))

    def _cuts_at(self, piece: Piece, end: int) -> list[Cut]:
        """Return the edges where the model is cut, if the frame's foot runs into one."""
        foot = self._found.members[piece.number].web.foot.nodes[-end]
        cuts = () if self._next(piece, end) else self._found.cuts
        return [cut for cut in cuts if cut.holds[foot] and not cut.is_centre_plane]

    def _is_clamped(self, piece: Piece, end: int) -> bool:
        """Say whether the frame's whole section runs into a cut. A sniped end takes no moment."""
        work, web = self._found.work, self._found.members[piece.number].web
        inside = piece.girths[end] + (1 - 2 * end) * min(web.depth, web.length / 4)
        # A slanted end only loses depth towards the end, but a notch gains it again.
        depths = web.depths[(web.cuts - inside) * (1 - 2 * end) < 0][:: 1 - 2 * end]
        is_notched = (depths < np.maximum.accumulate(depths) - (1 - _WHOLE_DEPTH) * web.depth).any()
        for cut in () if is_notched else self._cuts_at(piece, end):
            if web.is_beam:
                return True
            is_near = abs(web.girths - piece.girths[end]) < web.length / 2
            held = web.levels[cut.holds[work.shells[web.elements]] & is_near].max(initial=0.0)
            flange = np.append(work.shells[web.flange], work.bars.nodes[web.bars])
            has_flange = cut.holds[flange].any() or not web.is_flanged
            if has_flange and held >= _WHOLE_DEPTH * min(float(web.depth_at(inside)), web.depth):
                return True
        return False

    def _bracket(self, piece: Piece, end: int) -> Bracket | None:
        """Measure the plate that stands on the frame against its support, as a triangle."""
        work, web = self._found.work, self._found.members[piece.number].web
        if not len(web.brackets):
            return None
        along, offsets = project(web.line, work.points[work.shells[web.brackets]])
        levels = np.linalg.norm(offsets, axis=-1)
        along = along - self._lean(piece, piece.girths[end]) * levels
        inwards = (along - piece.girths[end]) * (1 - 2 * end)
        half = (piece.girths[1] - piece.girths[0]) / 2
        own = (inwards.mean(axis=1) > 0) & (inwards.mean(axis=1) < half)
        heights = levels - web.depth
        at_support = own[:, None] & (abs(inwards) < _SAME_MM)
        on_frame = own[:, None] & (heights < _SAME_MM)
        if not (at_support.any() and on_frame.any()):
            return None
        elements = web.brackets[own]
        yields = [self._net.steels[n].yield_mpa for n in self._net.shell_steel[elements]]
        sizes = (
            inwards[on_frame].max(),
            heights[at_support].max(),
            self._net.thickness[elements].min(),
        )
        length, height, thickness = (round(float(each), 1) for each in sizes)
        return Bracket(length, height, thickness, min(yields), False) if min(sizes) > 0 else None

    def _lean(self, piece: Piece, girth: float) -> float:
        """Return how far the weld to a support runs along the frame for each mm of its height."""
        found, web = self._found, self._found.members[piece.number].web
        there = (
            c for c in self._network.crossings[piece.number] if abs(c.girth - girth) <= _SAME_MM
        )
        plates = [found.members[each.other].web.elements for each in there]
        carriers = found.work.shells[np.concatenate([web.elements[:0], *plates])]
        is_weld = np.isin(found.work.shells[web.elements], carriers)
        levels = web.levels[is_weld]
        return float((web.girths[is_weld] - girth) @ levels) / max(float(levels @ levels), 1.0)

    def _support(self, piece: Piece, girth: float) -> Support | None:
        there = [
            c for c in self._network.crossings[piece.number] if abs(c.girth - girth) <= _SAME_MM
        ]
        carriers = [(m, p) for c in there for m, p in self._pieces[c.other].items() if m.is_primary]
        if not carriers:
            return None
        member, own = min(carriers, key=lambda each: each[0].section.area_mm2)
        bay = float(np.diff(self._found.members[own.number].bay_ends).max())
        return Support(
            member.section, member.steel.yield_mpa, None if member.is_plate else bay, None
        )


@lru_cache(maxsize=16)
def least_web_frame_spacing(found: FoundStructure, bottom: float, top: float) -> float:
    """Return the least distance between web frames in a band, in mm. The model's ends count."""
    network, surface = found.network, found.flat.surface
    is_web_frame = np.array([member.plain.kind == "web_frame" for member in found.members])
    spacings = [surface.arc_length("horizontal", (bottom + top) / 2, 0.0, found.flat.length)]
    for number in np.flatnonzero(is_web_frame).tolist():
        stations = network.stations_at(number, network.samples(number))
        stations = stations[(stations[:, 1] >= bottom) & (stations[:, 1] <= top)]
        if len(stations):
            among = is_web_frame & (np.arange(len(is_web_frame)) != number)
            hits = network.both_ways(stations, surface.tangent("horizontal", *stations.T), among)
            spacings += [float(np.median(hit.distance)) for hit in hits]
    return round(min(each for each in spacings if each > _SAME_MM), 1)


def _metres(lengths: Floats | int) -> Floats:
    return np.asarray(np.round(np.divide(lengths, MM_PER_M), 3))


def _to_the_waterline(along: Floats, normals: Floats, points: Floats) -> Floats:
    """Return each direction's angle to the waterline, in whole degrees."""
    rising = girthwise(normals, float(np.sign(points[:, 1].mean()) or -1))
    return np.asarray(np.degrees(np.arcsin(np.minimum(abs(dot(along, rising)), 1.0))).round())
