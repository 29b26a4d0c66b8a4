"""The default imperfection: each web bows and sweeps sideways, and each of its panels bows."""

from functools import lru_cache
from itertools import pairwise

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.model.imperfection import Ways, bow, deck_bow, panel_bow, signed, sweep, weak_ways
from fepipe.model.model import X, Y, Z
from fepipe.side import Member, Side
from fepipe.side_model.geometry.mapping import ALONG, HullMapping
from fepipe.side_model.geometry.panels import Panel, web_panels
from fepipe.side_model.geometry.sections import MeshedSection
from fepipe.side_model.geometry.steel_plan import SteelPlan
from fepipe.side_model.partition.blocks import LAYOUTS_KEPT

_WEBS_KEPT = 1000  # the models of one side share most of their webs


def imperfection(
    shape: HullMapping,
    plan: SteelPlan,
    flat: Floats,
    bow_scale: float,
    sweep_scale: float,
    has_other_bows: bool = False,
) -> Floats:
    """Return each node's move in ship axes, (nodes, 3). A node on two members takes both moves."""
    side, moves = shape.side, np.zeros_like(flat)
    for section, panels in zip(plan.sections, _panels(side, plan), strict=True):
        member, web = section.member, _web(shape, section, has_other_bows)
        nodes = plan.nodes_on(flat, member)
        stations, levels = flat[nodes, ALONG[member.direction]], flat[nodes, Y]
        bowed = web.bow(stations, levels)
        for panel in panels:
            (start, end), (low, high) = panel.box
            inside = (stations > start) & (stations < end) & (levels > low) & (levels < high)
            bowed[inside] = web.panel_bow(panel, stations[inside], levels[inside])
        move = bow_scale * bowed + sweep_scale * web.sweep(stations, levels)
        along = side.surface.tangent(member.direction, flat[nodes, X], flat[nodes, Z])
        sideways = np.cross(side.web_direction(member, stations), along)
        moves[nodes] += (1 if member.direction == "vertical" else -1) * move[:, None] * sideways
    return moves


@lru_cache(LAYOUTS_KEPT)
def _panels(side: Side, plan: SteelPlan) -> list[list[Panel]]:
    return [web_panels(side, plan.plates, section.member) for section in plan.sections]


def ways_of(side: Side, member: Member) -> Ways:
    bays = list(pairwise(side.bay_ends(member)))
    leans = np.array([90 - side.web_angle_deg(member, sum(bay) / 2) for bay in bays])
    beams = np.array([_face_of_beams(side, member, *bay) for bay in bays])
    return weak_ways(leans, member.flange_side, beams)


def _face_of_beams(side: Side, member: Member, start: float, end: float) -> float:
    """Return the mean, by length, of the faces on which a deck's beams stand inside a bay."""
    lengths = [
        bar.towards * (bar.levels[1] - bar.levels[0])
        for bar in (side.web_stiffeners if member.is_plated_structure else ())
        if bar.element == "shell" and start < bar.stations[0] < end and bar.member == member
    ]
    return sum(lengths) / (sum(map(abs, lengths)) or 1.0)


class _Web:
    """The sideways moves of one member, at stations and levels of the flat model."""

    def __init__(self, side: Side, section: MeshedSection, has_other_bows: bool) -> None:
        self._side, self._section, self._member = side, section, section.member
        self._ends = np.array(side.bay_ends(section.member))
        self._ways = ways_of(side, section.member)
        if has_other_bows and section.member.is_primary:
            self._ways = self._ways.in_other_shapes()
        bays = list(pairwise(self._ends))
        self._lengths = np.array([side.true_length(self._member, *bay) for bay in bays])
        self._depths = np.array([side.depth_at(self._member, sum(bay) / 2) for bay in bays])

    def _bay(self, stations: Floats | float) -> Indices:
        return np.asarray(np.searchsorted(self._ends[1:-1], stations))

    def _in_bay(self, stations: Floats, levels: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Return the depth, length, phase and rise that `bow` takes, for each point."""
        section, ends = self._section, self._ends
        bay = self._bay(stations)
        phase = np.pi * (stations - ends[bay]) / np.diff(ends)[bay]
        rise = np.minimum((levels - section.foot) / (section.top - section.foot), 1.0)
        return self._depths[bay], self._lengths[bay], phase, rise

    def sweep(self, stations: Floats, levels: Floats) -> Floats:
        if self._member.is_plate:
            return np.zeros_like(stations)
        way = signed(self._ways.sweep[self._bay(stations)])
        return way * sweep(*self._in_bay(stations, levels)[1:])

    def bow(self, stations: Floats, levels: Floats) -> Floats:
        """Return the bow of the whole web, which its stiffeners follow."""
        if not (self._member.is_flanged or self._member.is_plate):
            return np.zeros_like(stations)
        shape = deck_bow if self._member.is_plated_structure else bow
        return shape(*self._in_bay(stations, levels), self._ways.bow[self._bay(stations)])

    def panel_bow(self, panel: Panel, stations: Floats, levels: Floats) -> Floats:
        (start, end), (low, high) = panel.box
        length = self._side.true_length(self._member, start, end)
        depth = self._side.depth_at(self._member, (start + end) / 2)
        depth *= (high - low) / (self._section.top - self._section.foot)
        sign = panel.sign * float(signed(self._ways.panels[self._bay((start + end) / 2)]))
        return panel_bow(self.bow, panel.box, (length, depth), sign, stations, levels)


@lru_cache(_WEBS_KEPT)
def _web(shape: HullMapping, section: MeshedSection, has_other_bows: bool) -> _Web:
    return _Web(shape.side, section, has_other_bows)
