"""Geometry of lines: projecting on one, cutting elements across it, and crossing two."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fepipe.fem.structure import Floats, Indices
from fepipe.yard_model.edges import dot, ranges, unit


class Chords(NamedTuple):
    """Where cuts pass through elements: each row is one cut through one element."""

    cut: Indices
    element: Indices
    low: Floats
    high: Floats


def girths(points: Floats) -> Floats:
    """Return the length along a line to each of its points."""
    return np.append(0.0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))


def at(stations: Floats, known: Floats, vectors: Floats) -> Floats:
    """Interpolate the vectors, which are `known` at rising stations."""
    return np.stack([np.interp(stations, known, each) for each in vectors.T], axis=-1)


def project(line: Floats, points: Floats) -> tuple[Floats, Floats]:
    """Return the girth of each point's foot on a line, and the vector from there to the point.

    The line carries on straight beyond its ends.
    """
    flat, lengths = points.reshape(-1, 3), girths(line)
    _, nearest = KDTree(line).query(flat)
    piece = np.clip(nearest[:, None] + np.array([-1, 0]), 0, len(line) - 2)
    along, offsets = unit(np.diff(line, axis=0))[piece], flat[:, None] - line[piece]
    least = np.where(piece == 0, -np.inf, 0.0)
    most = np.where(piece == len(line) - 2, np.inf, np.diff(lengths)[piece])
    reach = np.clip(dot(offsets, along), least, most)
    offsets = offsets - reach[..., None] * along
    best = np.arange(len(flat)), dot(offsets, offsets).argmin(axis=1)
    girth = (lengths[piece] + reach)[best]
    return girth.reshape(points.shape[:-1]), offsets[best].reshape(points.shape)


def chords(along: Floats, across: Floats, cuts: Floats) -> Chords:
    """Cut elements at rising stations. `along` and `across` give their corners, (elements, 4)."""
    first, last = (np.searchsorted(cuts, end) for end in (along.min(axis=1), along.max(axis=1)))
    element, step = ranges(last - first)
    cut = first[element] + step
    u, v, station = along[element], across[element], cuts[cut, None]
    next_u, next_v = np.roll(u, -1, axis=1), np.roll(v, -1, axis=1)
    crosses = (u <= station) != (next_u <= station)
    heights = v + (next_v - v) * (station - u) / np.where(crosses, next_u - u, 1.0)
    low = np.where(crosses, heights, np.inf).min(axis=1)
    high = np.where(crosses, heights, -np.inf).max(axis=1)
    return Chords(cut, element, low, high)


def reached(found: Chords, widest_gap: float) -> Chords:
    """Keep the chords that are reached from zero across no gap wider than this."""
    cut, element, low, high = (each[np.lexsort((found.low, found.cut))] for each in found)
    # A shift for each cut lets one running maximum serve all of them.
    shift = cut * (abs(high).max(initial=0.0) + widest_gap + 1) * 2
    before = np.append(-np.inf, np.maximum.accumulate(high + shift)[:-1]) - shift
    breaks = np.append(0, np.cumsum(low - np.maximum(before, 0.0) > widest_gap))
    kept = breaks[1:] == breaks[np.searchsorted(cut, cut)]
    return Chords(cut[kept], element[kept], low[kept], high[kept])


def largest(cut: Indices, values: Floats, count: int, empty: float = 0.0) -> Floats:
    """Return the largest value on each of `count` cuts."""
    found = np.full(count, -np.inf)
    np.maximum.at(found, cut, values)
    return np.where(np.isinf(found), empty, found)


def simplified(points: Floats, tolerance: float) -> Indices:
    """Return the rows of those points that a line needs (Douglas and Peucker)."""
    kept, open_ = {0, len(points) - 1}, [(0, len(points) - 1)]
    while open_:
        first, last = open_.pop()
        offsets, along = (
            points[first : last + 1] - points[first],
            unit(points[last] - points[first]),
        )
        misses = np.linalg.norm(offsets - np.outer(offsets @ along, along), axis=1)
        if misses.max() > tolerance:
            kept.add(worst := first + int(misses.round(6).argmax()))
            open_ += [(first, worst), (worst, last)]
    return np.array(sorted(kept))


def crossings(
    starts: Floats, steps: Floats, other_starts: Floats, other_steps: Floats
) -> tuple[Floats, Floats]:
    """Return how far along each of two sets of plane segments they meet, (first, second).

    Both results are shares of the segment's step. Parallel segments give NaN.
    """

    def turn(first: Floats, second: Floats) -> Floats:
        return np.asarray(first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0])

    apart, sine = other_starts[None] - starts[:, None], turn(steps[:, None], other_steps[None])
    sine = np.where(abs(sine) > 1e-9, sine, np.nan)
    return turn(apart, other_steps[None]) / sine, turn(apart, steps[:, None]) / sine
