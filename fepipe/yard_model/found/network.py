"""Where the members cross each other on the shell, and what lies beside and beyond each."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.yard_model.edges import unit
from fepipe.yard_model.found.lines import at, crossings, simplified
from fepipe.yard_model.found.stations import FlatShell
from fepipe.yard_model.found.webs import Web

BOUNDARY = -1  # in place of a member's number
_STRAIGHT_MM = 2.0
_REACH_MM = 30.0  # a member that stops this near to another one ends on it
_SAMPLE_STEP_MM = 200.0
_FIRST_REACH_MM, _RAYS_AT_ONCE = 5000.0, 100
_PARALLEL_COSINE = np.cos(np.radians(45))


class Crossing(NamedTuple):
    girth: float
    other: int
    other_girth: float


class Hits(NamedTuple):
    """What some rays along the shell meet first."""

    member: Indices
    stations: Floats  # (rays, 2)
    distance: Floats  # true, in mm


class Network:
    """The members' feet as straight pieces in the flat layout. The layout's edges come last."""

    def __init__(self, flat: FlatShell, webs: Sequence[Web]) -> None:
        self._flat, self.webs = flat, webs
        kept = [simplified(web.foot.stations, _STRAIGHT_MM) for web in webs]
        self.lines = [web.foot.stations[rows] for web, rows in zip(webs, kept, strict=True)]
        frame = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]) * (flat.length, flat.height)
        self._starts = np.vstack([line[:-1] for line in (*self.lines, frame)])
        self._steps = np.vstack([np.diff(line, axis=0) for line in (*self.lines, frame)])
        self._lows, self._highs = np.sort([self._starts, self._starts + self._steps], axis=0)
        counts = [len(line) - 1 for line in (*self.lines, frame)]
        self._owner = np.repeat([*range(len(webs)), BOUNDARY], counts)
        self.crossings = [self._crossings(number) for number in range(len(webs))]

    def stations_at(self, number: int, girth: Floats) -> Floats:
        web = self.webs[number]
        return at(girth, web.foot_girths, web.foot.stations)

    def samples(self, number: int) -> Floats:
        """Return girths along a member, evenly spaced and clear of its ends."""
        length = self.webs[number].length
        count = max(round(length / _SAMPLE_STEP_MM), 3)
        return (np.arange(count) + 0.4871) * length / count

    def beside(self, number: int, girth: Floats, among: Flags) -> tuple[Hits, Hits]:
        """Return the next of these members that runs the same way, or the edge, on each side."""
        web, starts = self.webs[number], self.stations_at(number, girth)
        across = np.cross(web.along_at(girth), at(girth, web.foot_girths, web.foot.inboard))
        return self.both_ways(starts, across, among & (np.arange(len(among)) != number))

    def both_ways(
        self, starts: Floats, across: Floats, among: Flags, any_way: bool = False
    ) -> tuple[Hits, Hits]:
        """Send rays from stations along directions in the ship, to the members across them.

        With `any_way`, a member stops a ray however it runs.
        """
        surface = self._flat.surface
        rates = np.stack([surface.rate(way, *starts.T) for way in ("horizontal", "vertical")], -1)
        steps = unit((np.linalg.pinv(rates) @ across[..., None])[..., 0])
        first, second = (
            self._first_hits(starts, sign * steps, among, None if any_way else rates)
            for sign in (-1, 1)
        )
        return first, second

    def beyond(self, number: int, end: int, among: Flags) -> Hits:
        """Return what the line of a member meets if it carries on past its start (0) or end (1)."""
        line = self.lines[number][:: 2 * end - 1]
        return self._first_hits(line[-1:], unit(line[-1:] - line[-2]), among, None)

    def forwards(self, number: int) -> int:
        """Return the sign that turns a web's `sideways` towards its rising position."""
        web = self.webs[number]
        way = "horizontal" if web.foot.axis else "vertical"
        rising = self._flat.surface.rate(way, *self.stations_at(number, web.cuts).T)
        return 1 if (rising * web.sideways_at(web.cuts)).sum() > 0 else -1

    def is_on_boundary(self, number: int, end: int) -> bool:
        stations = self.lines[number][-end]
        return bool(
            min(*stations, *((self._flat.length, self._flat.height) - stations)) < _REACH_MM
        )

    def _first_hits(
        self, starts: Floats, steps: Floats, among: Flags, rates: Floats | None
    ) -> Hits:
        """Search near the rays first, and further only for those that meet nothing there."""
        is_among = np.append(among, True)[self._owner]
        along, member = np.full(len(starts), np.inf), np.full(len(starts), BOUNDARY)
        for rays in np.array_split(np.arange(len(starts)), len(starts) // _RAYS_AT_ONCE + 1):
            reach = _FIRST_REACH_MM
            while len(rays):
                low, high = starts[rays].min(axis=0) - reach, starts[rays].max(axis=0) + reach
                is_near = ((self._highs >= low) & (self._lows <= high)).all(axis=1)
                pieces = np.flatnonzero(is_among & (is_near | (self._owner == BOUNDARY)))
                own = None if rates is None else rates[rays]
                along[rays], member[rays] = self._hits(starts[rays], steps[rays], pieces, own)
                rays, reach = rays[(along[rays] > reach) & ~is_near.all()], 8 * reach
        ends = starts + np.nan_to_num(along, posinf=0.0)[:, None] * steps
        between = starts + np.linspace(0, 1, 5)[:, None, None] * (ends - starts)
        points = self._flat.surface.point(between[..., 0], between[..., 1])
        return Hits(member, ends, np.linalg.norm(np.diff(points, axis=0), axis=-1).sum(axis=0))

    def _hits(
        self, starts: Floats, steps: Floats, pieces: Indices, rates: Floats | None
    ) -> tuple[Floats, Indices]:
        """Return how far each ray goes to the first of these pieces, and whose that is."""
        along, on_piece = crossings(starts, steps, self._starts[pieces], self._steps[pieces])
        is_edge = self._owner[pieces] == BOUNDARY
        is_hit = (along > np.where(is_edge, -1e-6, 1.0)) & (abs(on_piece - 0.5) < 0.5 + 1e-6)
        is_hit &= ~is_edge | (along > 1e-6) | (_outwards(starts, steps, self._flat)[:, None])
        if rates is not None:  # only a member that lies across the ray runs the same way
            ray = unit((rates @ steps[..., None])[..., 0])
            pointing = unit(np.einsum("rcs,ps->rpc", rates, self._steps[pieces]))
            is_hit &= is_edge | (abs(np.einsum("rpc,rc->rp", pointing, ray)) < _PARALLEL_COSINE)
        along = np.where(is_hit, along, np.inf)
        member = np.where(is_hit.any(axis=1), self._owner[pieces][along.argmin(axis=1)], BOUNDARY)
        return along.min(axis=1), member

    def _crossings(self, number: int) -> list[Crossing]:
        own, others = self._owner == number, (self._owner != number) & (self._owner != BOUNDARY)
        steps, other_steps = self._steps[own], self._steps[others]
        shares = crossings(self._starts[own], steps, self._starts[others], other_steps)
        lengths = np.linalg.norm(steps, axis=1)[:, None], np.linalg.norm(other_steps, axis=1)
        meet = abs(unit(steps) @ unit(other_steps).T) < 0.98
        for share, length in zip(shares, lengths, strict=True):
            meet &= (abs(share - 0.5) - 0.5) * length < _REACH_MM
        found: dict[int, Crossing] = {}
        for piece, other_piece in np.argwhere(meet).tolist():
            point = self._starts[own][piece] + shares[0][piece, other_piece] * steps[piece]
            other = int(self._owner[others][other_piece])
            found[other] = Crossing(self._girth(number, point), other, self._girth(other, point))
        return sorted(found.values())

    def _girth(self, number: int, point: Floats) -> float:
        """Return the girth of a point on a member's foot, or of a node that is very near."""
        web = self.webs[number]
        lengths, axis = web.foot_girths, web.foot.axis
        girth = np.interp(point[axis], np.maximum.accumulate(web.foot.stations[:, axis]), lengths)
        nearest = lengths[abs(lengths - girth).argmin()]
        return float(nearest if abs(nearest - girth) < 5 * _STRAIGHT_MM else girth)


def _outwards(starts: Floats, steps: Floats, flat: FlatShell) -> Flags:
    """Say whether each ray leaves the layout at once."""
    ahead = starts + 1e-3 * steps
    return np.asarray(((ahead < 0) | (ahead > (flat.length, flat.height))).any(axis=1))
