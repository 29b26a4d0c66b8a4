"""The case's own limits on a load path. They judge last, and can only take a pass away."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from fepipe.assess.capacity.criteria import Criterion, TwoTangents, limited
from fepipe.assess.capacity.history import DesignLoadState, History, pressure_until
from fepipe.messages import message
from fepipe.readings import WORST_ERROR
from fepipe.results.position import PatchResult

LimitKey = Literal[
    "plastic_strain_percent", "permanent_set_mm", "permanent_set_percent", "out_of_plane_set_mm"
]


@dataclass(frozen=True)
class Limit(Criterion):
    """On strain or set, at a pressure."""

    key: LimitKey
    most: float
    at_mpa: float

    def unloadings(self) -> tuple[float, ...]:
        return (self.at_mpa,)

    def wants_unloading(self, history: History) -> bool:
        """At each new peak until it is exceeded, to find the pressure at which it is."""
        is_met = all(value <= self.most for _, value in self._points(history))
        is_peak = history.pressure >= max(history.own.pressure)
        return self.key != "plastic_strain_percent" and is_met and is_peak

    def value_in(self, result: PatchResult) -> float:
        """Return the value that a result states for the required pressure."""
        return {
            "plastic_strain_percent": 100 * (result.largest_plastic_strain_at_required or 0.0),
            "permanent_set_mm": result.permanent_set_mm,
            "permanent_set_percent": result.permanent_set_percent,
            "out_of_plane_set_mm": result.permanent_set_out_of_plane_mm,
        }[self.key] or 0.0

    def _value(self, state: DesignLoadState) -> float | None:
        share = state.permanent_set_share
        return {
            "plastic_strain_percent": 100 * state.plastic_strain,
            "permanent_set_mm": state.permanent_set,
            "permanent_set_percent": share and 100 * share,
            "out_of_plane_set_mm": state.out_of_plane_set,
        }[self.key]

    def _points(self, history: History) -> Iterator[tuple[float, float]]:
        """Pressures along the path, with the values that are known there."""
        if self.key == "plastic_strain_percent":
            strains = (100 * float(step.plastic_strain.max()) for step in history.steps)
            return history.with_pressures(strains)
        values = ((at, self._value(state)) for at, state in sorted(history.unloaded.items()))
        return ((at, value) for at, value in values if value is not None)

    def judge(self, history: History, result: PatchResult) -> PatchResult:
        reached = pressure_until(self._points(history), self.most)
        result = limited(result, "limit", reached)
        state = history.unloaded.get(self.at_mpa)
        value = self._value(state) if state else None
        if value is not None and value > self.most and result.verdict != "fail":
            reason = message("limit.exceeded", key=self.key, most=self.most, value=value)
            return replace(result, verdict="fail", reason=reason, marginal=False)
        if (value is None or reached < self.at_mpa) and result.verdict == "pass":
            reason = message("limit.unchecked", key=self.key)
            return replace(result, verdict="inconclusive", reason=reason, marginal=False)
        return result


@dataclass(frozen=True)
class Overload(Criterion):
    """The pressure has to rise to this multiple of the required one, with no peak on the way."""

    factor: float
    required_mpa: float
    reading: TwoTangents
    enough_mpa: float = math.inf  # a proof need not show that more than this is allowable

    def needs_more(self, history: History) -> bool:
        """Until it is known whether this limit or the capacity allows less."""
        allowable = max(min(self.reading.lower_bound(history), self.enough_mpa), self.required_mpa)
        return history.first_peak is None and self._allowed(history) < allowable

    def reads_last(self, history: History) -> bool:
        """Say whether a peak could still count. Any state may then be the one that shows it."""
        return self.needs_more(history)

    def _allowed(self, history: History) -> float:
        """The study of errors is one of P_ult, so its worst stands for that of this pressure."""
        return (history.first_peak or history.pressure) * (1 - WORST_ERROR) / self.factor

    def judge(self, history: History, result: PatchResult) -> PatchResult:
        allowed, wanted = self._allowed(history), self.factor * self.required_mpa
        result = limited(result, "limit", allowed)
        peak = history.first_peak
        if peak is not None and peak < wanted and result.verdict != "fail":
            reason = message("limit.overload_lost", factor=self.factor, wanted=wanted, peak=peak)
            return replace(result, verdict="fail", reason=reason, marginal=False)
        if allowed < self.required_mpa and result.verdict == "pass":
            factor, seen = self.factor, peak or history.pressure
            reason = message("limit.overload_unproved", factor=factor, wanted=wanted, seen=seen)
            return replace(result, verdict="inconclusive", reason=reason, marginal=False)
        return result
