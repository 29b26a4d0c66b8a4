"""The default imperfection: each web bows and sweeps sideways, and each of its panels bows."""

from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np

from fepipe.fem.structure import Floats
from fepipe.model.model import X, Y, Z
from fepipe.readings import BOW_RATIO, SWEEP_RATIO
from fepipe.side import Side
from fepipe.side_model.geometry.mapping import ALONG, HullMapping
from fepipe.side_model.geometry.panels import Panel, web_panels
from fepipe.side_model.geometry.plates import Plate, nodes_on
from fepipe.side_model.geometry.sections import MeshedSection
from fepipe.units import ROUNDING_MM

# Between bays of these many widths, the bow of a deck passes from one shape to the other.
_NARROW_DECK_WIDTHS = (3.5, 4.5)


def imperfection(
    shape: HullMapping,
    sections: Sequence[MeshedSection],
    plates: Sequence[Plate],
    flat: Floats,
    bow_scale: float,
    sweep_scale: float,
) -> Floats:
    """Return each node's move in ship axes, (nodes, 3). A node on two members takes both moves."""
    side, moves = shape.side, np.zeros_like(flat)
    for section in sections:
        member, web = section.member, _Web(side, section)
        nodes = nodes_on(flat, plates, member)
        stations, levels = flat[nodes, ALONG[member.direction]], flat[nodes, Y]
        bowed = web.bow(stations, levels)
        for panel in web_panels(side, plates, member):
            (start, end), (low, high) = panel.box
            inside = (stations > start) & (stations < end) & (levels > low) & (levels < high)
            bowed[inside] = web.panel_bow(panel, stations[inside], levels[inside])
        move = bow_scale * bowed + sweep_scale * web.sweep(stations, levels)
        along = side.surface.tangent(member.direction, flat[nodes, X], flat[nodes, Z])
        sideways = np.cross(side.web_direction(member, stations), along)
        moves[nodes] += (1 if member.direction == "vertical" else -1) * move[:, None] * sideways
    return moves


class _Web:
    """The sideways moves of one member, at stations and levels of the flat model."""

    def __init__(self, side: Side, section: MeshedSection) -> None:
        self._side, self._section, self._member = side, section, section.member
        self._ends = np.array(side.bay_ends(section.member))
        bays = list(pairwise(self._ends))
        self._lengths = np.array([side.true_length(self._member, *bay) for bay in bays])
        self._depths = np.array([side.depth_at(self._member, sum(bay) / 2) for bay in bays])

    def _in_bay(self, stations: Floats, levels: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Return the depth, length, phase and rise that `bow` takes, for each point."""
        section, ends = self._section, self._ends
        bay = np.searchsorted(ends[1:-1], stations)
        phase = np.pi * (stations - ends[bay]) / np.diff(ends)[bay]
        rise = np.minimum((levels - section.foot) / (section.top - section.foot), 1.0)
        return self._depths[bay], self._lengths[bay], phase, rise

    def sweep(self, stations: Floats, levels: Floats) -> Floats:
        if self._member.is_plate:
            return np.zeros_like(stations)
        # Stretched along its heel, an angle's flange bends away from its toe.
        return (-self._member.flange_side or 1) * sweep(*self._in_bay(stations, levels)[1:])

    def bow(self, stations: Floats, levels: Floats) -> Floats:
        """Return the bow of the whole web, which its stiffeners follow."""
        if not (self._member.is_flanged or self._member.is_plate):
            return np.zeros_like(stations)
        return (deck_bow if self._member.kind == "deck" else bow)(*self._in_bay(stations, levels))

    def panel_bow(self, panel: Panel, stations: Floats, levels: Floats) -> Floats:
        """Return the bow of a panel, measured from the surface that its four edges span.

        If it were added to the whole web's bow, the two would cancel in some panels.
        """
        (start, end), (low, high) = panel.box
        along, up = (stations - start) / (end - start), (levels - low) / (high - low)
        ends = [(np.full_like(along, start), 1 - along), (np.full_like(along, end), along)]
        edges = [(np.full_like(up, low), 1 - up), (np.full_like(up, high), up)]
        spanned = np.sum(
            [share * self.bow(at, levels) for at, share in ends]
            + [share * self.bow(stations, at) for at, share in edges]
            + [-a * b * self.bow(at, level) for (at, a), (level, b) in product(ends, edges)],
            axis=0,
        )
        length = self._side.true_length(self._member, start, end)
        depth = self._side.depth_at(self._member, (start + end) / 2)
        depth *= (high - low) / (self._section.top - self._section.foot)
        return np.asarray(spanned + panel.sign * plate_bow(depth, length, np.pi * along, up))


def deck_bow(depth: Floats, length: Floats, phase: Floats, rise: Floats) -> Floats:
    """Return a deck's bow: that of a plate pressed on its edge if wide, or of a web if narrow.

    The web's half-waves start from the middle of the bay, and fade out at its ends. A whole
    number of them would make the capacity jump with the deck's width.
    """
    from_middle = abs(phase / np.pi - 0.5) * length
    fading = np.minimum((length - 2 * from_middle) / depth, 1.0)
    web = depth / BOW_RATIO * np.sin(np.pi * rise) * np.cos(np.pi * from_middle / depth) * fading
    as_web = np.interp(length / depth, _NARROW_DECK_WIDTHS, (0.0, 1.0))
    return np.asarray(as_web * web + (1 - as_web) * plate_bow(depth, length, phase, rise))


def plate_bow(depth: Floats | float, length: Floats | float, phase: Floats, rise: Floats) -> Floats:
    """Return the shape in which a plate buckles when it is pressed from the shell.

    That is one half-wave along the shell, and square half-waves inboard. They start at the shell,
    so that the plate's depth changes only the last of them.
    """
    level = rise * depth
    before = np.floor(level / length)
    wave = np.clip(depth - before * length, ROUNDING_MM, length)
    across = np.sin(np.pi * (level - before * length) / wave)
    return np.asarray((-1) ** before * wave / BOW_RATIO * across * np.sin(phase))


def bow(depth: Floats, length: Floats, phase: Floats, rise: Floats) -> Floats:
    """Return a web's bow in one bay. `phase` runs to pi along it, and `rise` to 1 up the web."""
    waves = np.maximum(1, np.floor(length / depth + 0.5))
    height = np.minimum(length, depth) / BOW_RATIO
    return np.asarray(height * np.sin(np.pi * rise) * np.sin(waves * phase))


def sweep(length: Floats, phase: Floats, rise: Floats) -> Floats:
    return np.asarray(length / SWEEP_RATIO * rise * np.sin(phase))
