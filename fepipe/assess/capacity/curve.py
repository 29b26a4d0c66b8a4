"""The capacity of one member, read off its curve of pressure against deflection."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from fepipe.fem.structure import Floats
from fepipe.readings import LOWER_BOUND_SHARE
from fepipe.results.position import Curve, CurvePoint

_JUST_SHORT = 1e-14  # of a share, so that rounding cannot put a chord past the last point


@dataclass
class Response:
    """A member's curve as it grows, in MPa and mm."""

    name: str
    span: float  # l, against which plastic deflection is measured
    compliance: float  # 1/k0
    pressure: list[float] = field(default_factory=lambda: [0.0])
    deflection: list[float] = field(default_factory=lambda: [0.0])
    collapsed: bool = False  # the peak is then held for every deflection not yet reached
    web_parts: tuple[int, ...] = ()  # the numbers of the model's parts that are the member's web

    def add(self, pressure: float, deflection: float) -> None:
        self.pressure.append(pressure)
        self.deflection.append(deflection)

    @property
    def curve(self) -> Curve:
        return Curve(tuple(self.pressure), tuple(self.deflection))

    def plastic_share(self, pressure: float, deflection: float) -> float:
        """Plastic deflection over the span."""
        return (deflection - pressure * self.compliance) / self.span

    def last_share(self, back: int = 0) -> float:
        """Return the plastic share at the last point, or so many points before it."""
        return self.plastic_share(self.pressure[-1 - back], self.deflection[-1 - back])

    def reached(self, share: float) -> float | None:
        """Where along the path the plastic deflection first reached a share of the span."""
        plastic = np.array(self.deflection) - self.compliance * np.array(self.pressure)
        return _first_crossing(plastic / self.span - share)

    def pressure_at(self, share: float) -> float | None:
        """P*: the highest pressure until the plastic deflection reaches a share of the span."""
        return self._highest_until(self.reached(share))

    def least_capacity(self, near: float) -> float:
        """The highest pressure at which the member was still nearly elastic."""
        reached = self.pressure_at(min(LOWER_BOUND_SHARE, near))
        return max(self.pressure) if reached is None else reached

    def lower_bound(self, near: float, far: float) -> float:
        """What P_ult is known to reach, however the curve goes on."""
        if self.reached(min(LOWER_BOUND_SHARE, near)) is None:  # as most spans are, at every step
            return max(self.pressure)
        meetings = (meeting for meeting, _ in self._chords(near, far))
        return max(self.least_capacity(near), max(meetings, default=0.0))

    def capacity(self, near: float, far: float) -> float | None:
        """Where the best chord meets the elastic line, once the last chord is known."""
        return None if self.pressure_at(far) is None else self.lower_bound(near, far)

    def tangent_points(self, near: float, far: float) -> tuple[CurvePoint, ...]:
        """The points that fix the second tangent, as far as they were reached."""
        first = near if self.pressure_at(far) is None else max(self._chords(near, far))[1]
        return tuple(
            CurvePoint(share * self.span + pressure * self.compliance, pressure)
            for share in (first, first * far / near)
            if (pressure := self.pressure_at(share)) is not None
        )

    def _chords(self, near: float, far: float) -> Iterator[tuple[float, float]]:
        """Where each chord that may be the best meets the elastic line, and its first share.

        A chord runs from P*(x) to P*(x far/near), for x up to `near`. P* is a polyline, so the
        best has an end on one of its corners, or is the first or the last.
        """
        ratio, least = far / near, min(LOWER_BOUND_SHARE, near)
        corners = [x for corner in self._corners() for x in (corner, corner / ratio)]
        for x in {least, near, *(x for x in corners if least < x < near)}:
            first, second = self.pressure_at(x), self.pressure_at(far if x == near else ratio * x)
            if first is not None and second is not None:
                yield first - (second - first) / (ratio - 1), x

    def _corners(self) -> Iterator[float]:
        """The shares of the points, and those at which the curve passes an earlier peak again."""
        points = zip(
            self.pressure, map(self.plastic_share, self.pressure, self.deflection), strict=True
        )
        peak = 0.0
        for (before, start), (pressure, end) in pairwise(points):
            peak = max(peak, before)
            if before < peak < pressure:
                yield start + (end - start) * (peak - before) / (pressure - before)
            yield end - _JUST_SHORT

    def twice_elastic_slope(self, own: "Response") -> float | None:
        """The highest pressure until the plastic deflection equals the elastic one.

        A span that the patch barely reaches has next to none, and would be read at its first
        yield. So the elastic deflection is at least that of the patch's `own` member.
        """
        compliance = self.compliance + max(self.compliance, own.compliance)
        beyond = np.array(self.deflection) - compliance * np.array(self.pressure)
        place = _first_crossing(beyond[1:])  # the origin is on that line too
        return self._highest_until(None if place is None else place + 1)

    def _highest_until(self, place: float | None) -> float | None:
        if place is None:
            return max(self.pressure) if self.collapsed else None
        there = float(np.interp(place, np.arange(len(self.pressure)), self.pressure))
        return max(there, *self.pressure[: int(place) + 1])


def _first_crossing(values: Floats) -> float | None:
    """The fractional index at which the values first reach zero from below."""
    if not len(beyond := np.flatnonzero(values >= 0)):
        return None
    index = beyond[0]
    return float(index - values[index] / (values[index] - values[index - 1])) if index else 0.0


def governing(own: Response, others: list[Response], near: float, far: float) -> Response:
    """The patch's own member, unless another got to the far point first with a lower capacity.

    In a collapse every deflection runs away at once, so every member counts.
    """
    own_place = own.reached(far)
    finished = [own] if own.capacity(near, far) is not None else []
    for other in others:
        place = other.reached(far)
        if other.collapsed or (place is not None and (own_place is None or place <= own_place)):
            finished.append(other)
    return min(finished, key=lambda response: response.capacity(near, far) or 0.0, default=own)
