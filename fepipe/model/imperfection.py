"""The shapes of the default imperfection, and the way in which each of them leads."""

from collections.abc import Callable
from itertools import product
from typing import NamedTuple

import numpy as np

from fepipe.fem.structure import Floats
from fepipe.layout.rectangle import Interval
from fepipe.readings import BOW_RATIO, SWEEP_RATIO
from fepipe.units import ROUNDING_MM

# Between bays of these many widths, the bow of a deck passes from one shape to the other.
_NARROW_DECK_WIDTHS = (3.5, 4.5)
# A web that leans by less than this is square: its two ways differ by about 0.2 %.
_SQUARE_DEG = 1.0
# At about this lean, the acute angle weakens a deck as much as beams on that face strengthen it.
_BEAMS_DECIDE_DEG = 35.0


class Ways(NamedTuple):
    """The weak way of each bay: 1 is forward or up, -1 is aft or down, and 0 is neither."""

    bow: Floats
    panels: Floats  # of the first panel at the shell, with which the others alternate
    sweep: Floats

    def in_other_shapes(self) -> "Ways":
        """Return ways that give half-waves in place of a long bow, and a long bow in their place.

        Shear buckles a web in waves, and the patch crushes it in one bulge. Either may come first.
        """
        return self._replace(bow=np.equal(self.bow, 0).astype(float))


def weak_ways(lean_deg: Floats, toe: int, beams: Floats) -> Ways:
    """Return the ways in which the ice itself moves a member's web, bay by bay.

    The shell carries an oblique web's foot towards the obtuse angle, so the web bulges into the
    acute one. `lean_deg` is 90 less the angle to the shell forward of the web or above it.
    An angle's flange is stretched along its heel, and bends away from its `toe`.
    A deck's beams give way when they are on the hollow side of the bow. `beams` is the mean of
    the faces, 1 or -1, on which they stand, and 0 where the bay has none.
    """
    acute = np.sign(lean_deg) * (abs(lean_deg) > _SQUARE_DEG)
    from_beams = -np.sign(beams) * (abs(beams) > 0.5)
    panels = _first(acute, -toe, from_beams)
    whole = _first(from_beams * (abs(lean_deg) < _BEAMS_DECIDE_DEG), panels)
    return Ways(whole, panels, _first(-toe, acute))


def _first(*ways: Floats | int) -> Floats:
    """Return, for each bay, the first of the ways that is not 0."""
    return np.asarray(np.select([np.not_equal(way, 0) for way in ways], ways, 0.0))


def signed(way: Floats | float) -> Floats:
    """Return the sign of a move. Where neither way is the weak one, it leads forward or up."""
    return np.where(np.less(way, 0), -1.0, 1.0)


def panel_bow(
    whole: Callable[[Floats, Floats], Floats],
    box: tuple[Interval, Interval],
    size: tuple[float, float],
    sign: float,
    stations: Floats,
    levels: Floats,
) -> Floats:
    """Return the bow of a panel, measured from the surface that its four edges span.

    The edges follow the bow of the `whole` web. If the two bows were added, they would cancel in
    some panels. `box` has the panel's stations and levels, and `size` its true length and depth.
    """
    ((start, end), (low, high)), (length, depth) = box, size
    along, up = (stations - start) / (end - start), (levels - low) / (high - low)
    ends = [(np.full_like(along, start), 1 - along), (np.full_like(along, end), along)]
    edges = [(np.full_like(up, low), 1 - up), (np.full_like(up, high), up)]
    terms = (
        [(share, at, levels) for at, share in ends]
        + [(share, stations, at) for at, share in edges]
        + [(-a * b, at, level) for (at, a), (level, b) in product(ends, edges)]
    )
    shares, *points = map(np.array, zip(*terms, strict=True))
    spanned = (shares * whole(*points)).sum(axis=0)
    return np.asarray(spanned + sign * plate_bow(depth, length, np.pi * along, up))


def deck_bow(
    depth: Floats, length: Floats, phase: Floats, rise: Floats, way: Floats | float = 0.0
) -> Floats:
    """Return the bow of a deck or a bulkhead: that of a plate if wide, or of a web if narrow.

    The web's half-waves start from the middle of the bay, and fade out at its ends. A whole
    number of them would make the capacity jump with the deck's width.
    """
    from_middle = abs(phase / np.pi - 0.5) * length
    fading = np.minimum((length - 2 * from_middle) / depth, 1.0)
    web = depth / BOW_RATIO * np.sin(np.pi * rise) * np.cos(np.pi * from_middle / depth) * fading
    web = np.where(np.equal(way, 0), web, _bulge(depth, length, phase, rise))
    as_web = np.interp(length / depth, _NARROW_DECK_WIDTHS, (0.0, 1.0))
    plate = plate_bow(depth, length, phase, rise)
    return np.asarray(signed(way) * (as_web * web + (1 - as_web) * plate))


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


def bow(
    depth: Floats, length: Floats, phase: Floats, rise: Floats, way: Floats | float = 0.0
) -> Floats:
    """Return a web's bow in one bay. `phase` runs to pi along it, and `rise` to 1 up the web."""
    waves = np.maximum(1, np.floor(length / depth + 0.5))
    height = np.minimum(length, depth) / BOW_RATIO
    in_waves = height * np.sin(np.pi * rise) * np.sin(waves * phase)
    return np.where(np.equal(way, 0), in_waves, way * _bulge(depth, length, phase, rise))


def _bulge(depth: Floats, length: Floats, phase: Floats, rise: Floats) -> Floats:
    """Return a bow that leads one way all along the bay, and fades within d/2 of its ends.

    The patch may lie anywhere. Half-waves would lead the strong way under some patches, and
    would stiffen the web against its bulge as corrugations do.
    """
    from_end = np.minimum(phase, np.pi - phase) * np.maximum(length / depth, 1.0)
    along = np.sin(np.minimum(from_end, np.pi / 2))
    return np.asarray(np.minimum(length, depth) / BOW_RATIO * np.sin(np.pi * rise) * along)


def sweep(length: Floats, phase: Floats, rise: Floats) -> Floats:
    return np.asarray(length / SWEEP_RATIO * rise * np.sin(phase))
