"""The panels and spans that a Baltic class loads.

Plating and framing are strengthened over different heights. So the side is surveyed with areas that
overlap: those of the plating, the zone of the framing, and the blunt part of a bow.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise, product

from fepipe.case import Case
from fepipe.inputs.coordinates import Band
from fepipe.layout.axes import to_mm
from fepipe.layout.directions import SAME_MM
from fepipe.layout.rectangle import Interval, Rectangle
from fepipe.messages import message
from fepipe.rules.baltic.formulas import classes, plating
from fepipe.rules.baltic.loads import Ice
from fepipe.rules.framing.loaded_side import LoadedSide
from fepipe.rules.framing.primaries import PrimarySpan, primary_spans
from fepipe.rules.framing.spans import Span, Spans, lay_out
from fepipe.side import Member, Side
from fepipe.side.members import foot
from fepipe.side.structure import Zone
from fepipe.units import MM_PER_M

FRAMING, BLUNT = message("baltic.framing"), "blunt"
_CELLS = 12  # along each edge of the panel, in the search for blunt shell


class Survey:
    def __init__(self, case: Case, side: Side, ice: Ice, belt: Band) -> None:
        self.case, self.ice, self.belt, self._plain = case, ice, belt, side
        self.plating_areas = {area.label: area for area in ice.plating_areas(belt)}
        zones = [self.zone(label, area.band) for label, area in self.plating_areas.items()]
        self.belts = [zone for zone in zones if zone.top > zone.bottom]
        self.framing = self.zone(FRAMING, self.framing_m)
        self.side = replace(side, zones=(*self.belts, self.framing, *self._blunt()))
        self.loaded = LoadedSide(self.side, (FRAMING,))

    @cached_property
    def framing_m(self) -> Band:
        """The zone of the framing. It stops at a deck that it would pass by 250 mm or less."""
        side, (bottom, top) = self._plain, self.ice.framing_m(self.belt)
        ends = side.boundaries
        decks = [d.position for d in side.of_kind("deck") if d.end - d.start >= side.length]
        edges = ((0.0, ends.bottom), (side.height, ends.top))
        decks += [z for z, kind in edges if kind != "stringer"]
        levels = [round(side.axes.drawing_m(0, z)[1], 6) for z in decks]
        reach = classes.FRAMING_MAY_STOP_SHORT_M + SAME_MM / MM_PER_M
        return (
            min((z for z in levels if bottom <= z <= bottom + reach), default=bottom),
            max((z for z in levels if top - reach <= z <= top), default=top),
        )

    @cached_property
    def spans(self) -> Spans:
        """The panels, and only those spans of frames that have to be strengthened."""
        found = lay_out(self.side)
        by_stations = {
            (frame, stations): tuple(
                span
                for span in spans
                if span.region == FRAMING and not self._is_ordinary(frame, stations, span)
            )
            for (frame, stations), spans in found.by_stations.items()
        }
        by_frame: dict[Member, tuple[Span, ...]] = dict.fromkeys(found.spans, ())
        for (frame, _), spans in by_stations.items():
            by_frame[frame] = tuple(dict.fromkeys(by_frame[frame] + spans))
        return Spans(found.panels, by_frame, by_stations)

    @cached_property
    def stringer_spans(self) -> set[PrimarySpan]:
        stringers = (piece for piece in self.loaded.pieces if piece.kind == "stringer")
        return {span for piece in stringers for span in primary_spans(self.loaded, piece)}

    def frame_spans(self) -> Iterator[tuple[Member, Interval, Span]]:
        for (frame, stations), spans in self.spans.by_stations.items():
            yield from ((frame, stations, span) for span in spans)

    @property
    def is_blunt_unknown(self) -> bool:
        """Whether the case describes a bow, and neither its keys nor its shape say how blunt."""
        is_unsaid = self.ice.region == "bow" and self.ice.keys.blunt_bow is None
        return is_unsaid and not self._has_angles

    def _is_ordinary(self, frame: Member, stations: Interval, span: Span) -> bool:
        """Say whether 4.4.2 lets this span of a transverse frame have ordinary scantlings."""
        if frame.direction == "horizontal":
            return False
        (start, end), is_supported = stations, all(each.is_supported for each in span.ends)
        if not is_supported and any(belt.meets(foot(frame, stations)) for belt in self.belts):
            return False
        inside = max(start, self.framing.bottom), min(end, self.framing.top)
        share = self.side.true_length(frame, *inside) / MM_PER_M / span.length
        return share < classes.LEAST_SHARE_OF_SPAN or self._ends_on_a_header(frame, span)

    def _ends_on_a_header(self, frame: Member, span: Span) -> bool:
        """Say whether a frame ends, past its last support, on a bar as large as the main frames."""
        loose = [end for end in span.ends if not end.is_supported]
        may_end = frame.is_intermediate or span.ends[0].is_supported
        if len(loose) != 1 or not may_end or (bar := loose[0].bar) is None:
            return False
        mains = (each for each in self.loaded.side.of_kind("frame") if not each.is_intermediate)
        return all(
            bar.section.height_mm >= main.section.height_mm - SAME_MM
            and bar.section.area_mm2 * bar.yield_mpa >= main.section.area_mm2 * main.steel.yield_mpa
            for main in mains
            if self.framing.meets(foot(main))
        )

    def zone(self, label: str, band: Band) -> Zone:
        side = self._plain
        low, high = (round(to_mm(end) - side.axes.origin_z, 3) for end in band)
        return Zone(0.0, side.length, max(low, 0.0), min(high, side.height), label)

    @property
    def _has_angles(self) -> bool:
        shape = self.case.grillage.shape
        return bool(shape and (shape.waterline_angle_deg or shape.half_breadth_m))

    def _blunt(self) -> Iterator[Zone]:
        """Yield the rectangle that holds all the shell that is blunt, or may be (4.7)."""
        if self.ice.region != "bow":
            return
        tops = (area.band[1] for area in self.plating_areas.values())
        whole = self.zone(
            BLUNT, (0.0, max(classes.stem_top_m(self.ice.keys.name, self.belt), *tops))
        )
        if self.ice.keys.blunt_bow or self.is_blunt_unknown:
            yield whole
        elif self._has_angles and (cells := list(self._blunt_cells(whole))):
            aft, fore, bottom, top = zip(*(cell.edges for cell in cells), strict=True)
            yield Zone(min(aft), max(fore), min(bottom), max(top), BLUNT)

    def _blunt_cells(self, whole: Rectangle) -> Iterator[Rectangle]:
        xs, zs = (
            [low + (high - low) * step / _CELLS for step in range(_CELLS + 1)]
            for low, high in (whole.along("horizontal"), whole.along("vertical"))
        )
        blunt = {point for point in product(xs, zs) if self._is_blunt(*point)}
        for along, up in product(pairwise(xs), pairwise(zs)):
            if not blunt.isdisjoint(product(along, up)):
                yield Rectangle(*along, *up)

    def _is_blunt(self, x: float, z: float) -> bool:
        """Say whether alpha and psi reach their limits. Psi is the shell's steepest slope."""
        forward, inboard, up = (abs(float(each)) for each in self._plain.surface.normal(x, z))
        alpha = math.degrees(math.atan2(forward, inboard))
        psi = math.degrees(math.atan2(math.hypot(forward, inboard), up))
        return (
            round(alpha, 3) >= plating.BLUNT_FROM_WATERLINE_ANGLE_DEG
            and round(psi, 3) >= plating.BLUNT_FROM_SLOPE_DEG
        )
