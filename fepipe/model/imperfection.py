"""The shapes of the default imperfection: the bow and sweep of a web, and a panel's bow."""

from collections.abc import Callable
from itertools import product

import numpy as np

from fepipe.fem.structure import Floats
from fepipe.layout.rectangle import Interval
from fepipe.readings import BOW_RATIO, SWEEP_RATIO
from fepipe.units import ROUNDING_MM

# Between bays of these many widths, the bow of a deck passes from one shape to the other.
_NARROW_DECK_WIDTHS = (3.5, 4.5)


def panel_bow(
    whole: Callable[[Floats, Floats], Floats],
    box: tuple[Interval, Interval],
    size: tuple[float, float],
    sign: int,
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
    spanned = np.sum(
        [share * whole(at, levels) for at, share in ends]
        + [share * whole(stations, at) for at, share in edges]
        + [-a * b * whole(at, level) for (at, a), (level, b) in product(ends, edges)],
        axis=0,
    )
    return np.asarray(spanned + sign * plate_bow(depth, length, np.pi * along, up))


def deck_bow(depth: Floats, length: Floats, phase: Floats, rise: Floats) -> Floats:
    """Return the bow of a deck or a bulkhead: that of a plate if wide, or of a web if narrow.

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
