"""The side that a mesh stands for under one load case, for the rules' loads and formulas."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import attrgetter

import numpy as np

from fepipe.audit_item import AuditItem
from fepipe.fem.structure import Indices
from fepipe.rules.framing.measured_side import MeasuredSide, unread_check
from fepipe.rules.framing.spans import Spans
from fepipe.rules.result import Check
from fepipe.side import Member
from fepipe.yard_model.found.structure import FoundStructure
from fepipe.yard_model.measured.members import Piece
from fepipe.yard_model.measured.spans import SpanSurvey, least_web_frame_spacing
from fepipe.yard_model.scantlings import NetScantlings

_POSITION = attrgetter("position")


@dataclass(frozen=True, kw_only=True)
class YardSide(MeasuredSide):
    found: FoundStructure = field(compare=False)
    net: NetScantlings = field(compare=False)
    pieces: dict[Member, Piece] = field(compare=False)  # for each of `members`
    strake_of: Indices = field(compare=False)  # for each element of the loaded shell
    survey: tuple[AuditItem, ...]  # of the file's mesh

    @cached_property
    def pieces_of(self) -> list[dict[Member, Piece]]:
        """The pieces of each member of the mesh."""
        found: list[dict[Member, Piece]] = [{} for _ in self.found.members]
        for member, piece in self.pieces.items():
            found[piece.number][member] = piece
        return found

    def spans(self) -> Spans:
        return SpanSurvey(self.found, self.net, self.zones, self.pieces_of, self.strake_of).spans()

    def unread(self, regions: Collection[str]) -> Iterator[Check]:
        if not all(item.ok for item in self.survey):
            yield unread_check("mesh.soundness", "faulty_mesh", "1.2.17.2")
        loaded = {n for n, area in enumerate(self.zones) if area.region in regions}
        found: dict[tuple[str, str], dict[str, None]] = {}
        for number, (member, plain) in enumerate(
            zip(self.found.members, self.layout.members, strict=True)
        ):
            web, kind = member.web, plain.kind
            if not (loaded & set(plain.carries) or any(plain.meets(self.zones[n]) for n in loaded)):
                continue
            own = self.pieces_of[number].values()
            if len(web.bars) and kind != "deck":
                found.setdefault((kind, "section_of_beams"), {})[plain.name] = None
            elif kind == "frame" and any(
                not piece.is_even and piece.meets(self.zones, loaded) for piece in own
            ):
                found.setdefault((kind, "section_uneven"), {})[plain.name] = None
        for (kind, code), names in found.items():
            yield unread_check(f"{kind}.section_on_mesh", code, "1.2.5", tuple(names))

    def crossing(self, member: Member) -> tuple[Member, ...]:
        """Return the members that cross this one, each at the position where it does so."""
        if (piece := self._piece(member)) is None:
            return ()
        if member.key not in self._crossings:
            self._crossings[member.key] = self._crossing(member, piece)
        return self._crossings[member.key]

    def _crossing(self, member: Member, piece: Piece) -> tuple[Member, ...]:
        found = []
        for girth, number, there in self.found.network.crossings[piece.number]:
            station = round(float(self.found.members[piece.number].station_at(np.array(girth))), 3)
            others = [m for m, p in self.pieces_of[number].items() if p.covers(there)]
            found += [replace(m, position=station) for m in others[:1] if member.covers(station)]
        return tuple(sorted(found, key=lambda other: other.position))

    def true_length(self, member: Member, start: float, end: float) -> float:
        if (piece := self._piece(member)) is None:
            return super().true_length(member, start, end)
        own = self.found.members[piece.number]
        return float(np.diff(np.interp([start, end], own.stations, own.web.foot_girths))[0])

    def stretch(self, member: Member, station: float) -> float:
        start, end = max(station - 50, member.start), min(station + 50, member.end)
        return self.true_length(member, start, end) / (end - start) if end > start else 1.0

    def depth_at(self, member: Member, station: float) -> float:
        return self.web_height(member, station, station) + member.flange_thickness / 2

    def web_height(self, member: Member, start: float, end: float) -> float:
        if (piece := self._piece(member)) is None or piece.is_even:
            return member.section.web_height_mm
        own = self.found.members[piece.number]
        along = np.interp(np.linspace(start, end, 9), own.stations, own.web.foot_girths)
        short = own.web.depths.max() - own.web.depth_at(along).max()
        return round(max(member.section.web_height_mm - float(short), 1.0), 1)

    def web_angle_deg(self, member: Member, station: float) -> float:
        piece = self._piece(member)
        return 90.0 if piece is None else piece.web_angle_deg

    def neighbours(self, member: Member, station: float) -> tuple[float, float]:
        """A long mesh has thousands of spans, so they are searched in the order of position."""
        row = self._by_position[member.direction]
        first, last = (
            find(row, member.position, key=_POSITION) for find in (bisect_left, bisect_right)
        )
        below, above = (
            (row[n].position for n in way if row[n].covers(station))
            for way in (range(first - 1, -1, -1), range(last, len(row)))
        )
        return next(below, 0.0), next(above, member.across(self.length, self.height))

    def least_web_frame_spacing(self, bottom: float, top: float) -> float:
        return least_web_frame_spacing(self.found, bottom, top)

    def _piece(self, member: Member) -> Piece | None:
        """A copy of a member, with another position or section, has the same key."""
        return self._by_key.get(member.key)

    @cached_property
    def _by_position(self) -> dict[str, list[Member]]:
        members = sorted(self.members, key=_POSITION)
        return {
            way: [m for m in members if m.direction == way] for way in ("horizontal", "vertical")
        }

    @cached_property
    def _by_key(self) -> dict[str, Piece]:
        return {member.key: piece for member, piece in self.pieces.items()}

    @cached_property
    def _crossings(self) -> dict[str, tuple[Member, ...]]:
        return {}
