"""How many elements lie over the depth of a web, measured on its mesh."""

import numpy as np

from fepipe.fem.structure import Floats
from fepipe.model.model import Y


def rows_through(corners: Floats, along: int, is_pierced: bool = False) -> Floats:
    """Return, for each element of a flat web, the fewest elements on any cut through it.

    The cuts run straight across the web. A cut through a hole or a slot counts as if the gap were
    filled with like elements.
    """
    stations, levels = corners[..., along].round(3), corners[..., Y]
    # One cut between each two nodes' stations.
    marks = np.unique(stations)
    first, last = (np.searchsorted(marks, ends) for ends in (stations.min(1), stations.max(1)))
    starts = np.cumsum(last - first) - (last - first)
    element = np.repeat(np.arange(len(stations)), last - first)
    cut = np.arange(len(element)) - (starts - first)[element]
    counts = np.bincount(cut).astype(np.float64)
    if is_pierced:
        at = ((marks[1:] + marks[:-1]) / 2)[cut, None]
        steel = np.bincount(cut, _chords(stations[element], levels[element], at))
        counts = np.floor(counts * np.ptp(levels) / steel + 1e-3)
    return np.minimum.reduceat(counts[cut], starts)


def _chords(u: Floats, v: Floats, at: Floats) -> Floats:
    """Return the length in v of each element, where u is `at`."""
    next_u, next_v = np.roll(u, -1, axis=1), np.roll(v, -1, axis=1)
    crossing = (u < at) * 1.0 - (next_u < at)
    heights = v + (next_v - v) * (at - u) / np.where(crossing, next_u - u, 1.0)
    return np.asarray(abs((crossing * heights).sum(axis=1)))
