"""Bars that stand clear of the plates get a bow, and enough elements to buckle."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fepipe.fem.structure import BeamSection, Flags, Floats, Indices
from fepipe.yard_model.bars import ROD_SLENDERNESS, Bars
from fepipe.yard_model.edges import Edges, components, dot, groups, ranges, unit

_PIECES = 8  # of a strut's length
_BOW_RATIO = 300.0  # its length over its bow, about each axis of its section
_IN_LINE = 0.99  # the cosine between two elements of one strut
_SHORTEST_MM = 100.0


class Struts(NamedTuple):
    points: Floats  # the given ones, and then the new ones
    like: Indices  # for each of those, the given node whose number it takes
    bars: Bars


def bowed_struts(points: Floats, shells: Indices, bars: Bars, is_held: Flags) -> Struts:
    """Divide and bow each straight line of bars between two joints. One element cannot buckle."""
    is_free = ~bars.is_link
    if is_free.any():
        is_free &= Edges(points, shells).find(*bars.nodes.T) < 0
    if not is_free.any():
        return Struts(points, np.arange(len(points)), bars)
    pairs, first, pair = np.unique(
        np.sort(bars.nodes[is_free]), axis=0, return_index=True, return_inverse=True
    )
    is_joint = is_held.copy()
    is_joint[shells] = is_joint[bars.nodes[~is_free]] = True
    moved, counts = points.copy(), np.ones(len(pairs), np.int64)
    inner = [np.zeros((0, 3))] * len(pairs)
    for rows in groups(_lines(points, pairs, is_joint)).values():
        nodes, up = np.unique(pairs[rows]), bars.up[is_free][first[rows[0]]]
        reach = points[nodes] @ np.diff(points[pairs[rows[0]]], axis=0)[0]
        start, end = points[nodes[[reach.argmin(), reach.argmax()]]]
        if (length := float(np.linalg.norm(end - start))) < _SHORTEST_MM:
            continue
        along = (end - start) / length
        axes = np.array([up, np.cross(up, along)])
        # A bow that the file has drawn is added to, and never taken away.
        drawn = (points[nodes] - start).sum(axis=0) @ axes.T
        bow = length / _BOW_RATIO * np.where(drawn < -0.1, -1, 1) @ axes
        moved[nodes] = _bowed(points[nodes], start, end, bow)
        for row in rows.tolist():
            one, other = points[pairs[row]]
            counts[row] = np.ceil(_PIECES * np.linalg.norm(other - one) / length - 0.01)
            inner[row] = _bowed(np.linspace(one, other, counts[row] + 1)[1:-1], start, end, bow)

    before = len(points) + np.cumsum(counts - 1) - (counts - 1)
    of_bar = np.full(len(is_free), -1)
    of_bar[is_free] = pair
    bar, step = ranges(np.where(is_free, counts[of_bar], 1))
    ends, own = bars.nodes[bar], of_bar[bar]
    count, steps = np.where(own < 0, 1, counts[own])[:, None], step[:, None] + np.arange(2)
    forwards = np.where(ends[:, :1] < ends[:, 1:], steps, count - steps)
    divided = np.where((steps > 0) & (steps < count), before[own, None] + forwards - 1, ends)
    # A rod has no shape, so it is taken as the slender bar that it may be.
    as_bars = [_flat_bar(each) if each.rod else each for each in bars.sections]
    sections = tuple(dict.fromkeys((*bars.sections, *as_bars)))
    section = np.array([sections.index(each) for each in as_bars])[bars.section]
    return Struts(
        np.vstack([moved, *inner]),
        np.append(range(len(points)), np.repeat(pairs[:, 0], counts - 1)),
        replace(
            bars,
            nodes=divided,
            up=bars.up[bar],
            section=np.where(is_free, section, bars.section)[bar],
            sections=sections,
            rows=bars.rows[bar],
            labels=tuple(bars.labels[each] for each in bar),
        ),
    )


def _lines(points: Floats, pairs: Indices, is_joint: Flags) -> Indices:
    """Label the pairs of nodes that follow each other in a line, with no joint between them."""
    order = np.argsort(pairs.ravel(), kind="stable")
    nodes, owner = pairs.ravel()[order], order // 2
    passes = (nodes[1:] == nodes[:-1]) & (np.bincount(nodes)[nodes[1:]] == 2) & ~is_joint[nodes[1:]]
    one, other = owner[:-1][passes], owner[1:][passes]
    along = unit(np.diff(points[pairs], axis=1)[:, 0])
    is_straight = abs(dot(along[one], along[other])) > _IN_LINE
    return components(len(pairs), one[is_straight], other[is_straight])


def _bowed(points: Floats, start: Floats, end: Floats, bow: Floats) -> Floats:
    share = (points - start) @ (end - start) / ((end - start) @ (end - start))
    return np.asarray(points + np.sin(np.pi * share)[:, None] * bow)


def _flat_bar(rod: BeamSection) -> BeamSection:
    area = sum((b - a) * (d - c) for a, b, c, d in rod.rectangles)
    side, rise = (area / ROD_SLENDERNESS) ** 0.5 / 2, (area * ROD_SLENDERNESS) ** 0.5 / 2
    return BeamSection(((-side, side, -rise, rise),))
