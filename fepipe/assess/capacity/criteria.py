"""What is asked of a load path. A criterion steers the path, ends it, and judges what it shows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from fepipe.assess.capacity.curve import Response, governing
from fepipe.assess.capacity.history import History
from fepipe.messages import message, sentences
from fepipe.results.position import PatchResult
from fepipe.rules.readings import (
    CAPACITY_POINTS_PERCENT,
    MARGIN_BUCKLED,
    RESERVE_FACTOR,
    STRAIN_GUARD,
)
from fepipe.verdicts import Verdict

_LONGEST_STEP = 0.2  # of the plastic deflection at the far capacity point
_OVERSHOOT = 1.01  # a step aims this far past the last point, so as not to stop just short

LimitKey = Literal["plastic_strain_percent", "permanent_set_mm", "out_of_plane_set_mm"]


class Criterion:
    """This one asks for nothing. They judge in their order, each given the result so far."""

    def stops(self) -> tuple[float, ...]:
        """The pressures at which a point must fall."""
        return self.unloadings()

    def unloadings(self) -> tuple[float, ...]:
        """The pressures whose state it needs in `History.unloaded`."""
        return ()

    def allowed_share(
        self, history: History, pressure: float, deflections: Sequence[float], step_scale: float
    ) -> float:
        """Of a step that would end at this pressure, with these deflections of the responses."""
        return 1.0

    def reason_to_stop(self, history: History) -> str | None:
        return None

    def judge(self, history: History, result: PatchResult) -> PatchResult:
        return result


@dataclass(frozen=True)
class TwoTangents(Criterion):
    """Reads P_ult. Its two points are plastic deflections, as shares of the span."""

    near: float = CAPACITY_POINTS_PERCENT[0] / 100
    far: float = CAPACITY_POINTS_PERCENT[1] / 100

    def weakest(self, history: History) -> Response:
        return governing(history.own, history.others, self.near, self.far)

    def lower_bound(self, history: History) -> float:
        """Of P_ult, whichever member comes to govern."""
        return min(each.lower_bound(self.near, self.far) for each in history.responses)

    def allowed_share(
        self, history: History, pressure: float, deflections: Sequence[float], step_scale: float
    ) -> float:
        """Shorten a step so that it ends near a capacity point, where the curve is read."""
        allowed = 1.0
        for response, deflection in zip(history.responses, deflections, strict=True):
            now = response.plastic_share(response.pressure[-1], response.deflection[-1])
            then = response.plastic_share(pressure, deflection)
            if then <= now or now >= self.far:
                continue
            target = self.near if now < 0.95 * self.near else _OVERSHOOT * self.far
            room = min(target - now, _LONGEST_STEP * step_scale * self.far)
            allowed = min(allowed, room / (then - now))
        return allowed

    def reason_to_stop(self, history: History) -> str | None:
        if history.own.reached(self.far) is not None:
            return message("stop.deflection", percent=100 * self.far)
        weakest = self.weakest(history)
        capacity = weakest.capacity(self.near, self.far)
        if capacity is None or capacity > history.own.least_capacity(self.near):
            return None
        # In a collapse every member counts, and the path itself ends there.
        return None if history.has_fallen else message("stop.other_member", member=weakest.name)

    def judge(self, history: History, result: PatchResult) -> PatchResult:
        near, far, weakest = self.near, self.far, self.weakest(history)
        capacity = weakest.capacity(near, far)
        elastic = min(each.least_capacity(near) for each in history.responses)
        return replace(
            result,
            capacity_mpa=capacity,
            capacity_lower_bound_mpa=self.lower_bound(history) if capacity is None else elastic,
            capacity_early_mpa=weakest.capacity(near / 2, far / 2),
            twice_elastic_slope_mpa=weakest.twice_elastic_slope(),
            governing_member=weakest.name,
            elastic_stiffness_mpa_per_mm=1 / weakest.compliance if weakest.compliance > 0 else None,
            tangent_points=weakest.tangent_points(near, far),
            governing_curve=None if weakest is history.own else weakest.curve,
        )


@dataclass(frozen=True)
class RequiredPressure(Criterion):
    """The capacity that `reading` has found must reach it (1.2.17.3). Only this gives a pass."""

    mpa: float
    reading: TwoTangents = TwoTangents()
    reserve: float = RESERVE_FACTOR

    def unloadings(self) -> tuple[float, ...]:
        return (self.mpa,)

    def judge(self, history: History, result: PatchResult) -> PatchResult:
        if state := history.unloaded.get(self.mpa):
            result = replace(
                result,
                plastic_strain_at_required=state.mid_plastic_strain,
                largest_plastic_strain_at_required=state.plastic_strain,
                permanent_set_mm=state.permanent_set,
                permanent_set_out_of_plane_mm=state.out_of_plane_set,
            )
        verdict, reason = self._verdict(history, result)
        other = self._least_other_reading(history)
        if marginal := verdict == "pass" and other < self.mpa:
            reason = sentences(reason, message("capacity.marginal", other=other))
        return replace(
            result,
            required_mpa=self.mpa,
            cleared_to_mpa=self._cleared_to(history, result),
            verdict=verdict,
            reason=reason,
            marginal=marginal,
        )

    def _held(self, history: History) -> float:
        """The least P* at the near point, or else the highest pressure yet."""
        near = self.reading.near
        return min(each.pressure_at(near) or max(each.pressure) for each in history.responses)

    def _cleared_to(self, history: History, result: PatchResult) -> float:
        """A path with no P_ult may yet buckle, so the mesh's error is taken off its bound."""
        strength = result.capacity_mpa or result.capacity_lower_bound_mpa / MARGIN_BUCKLED
        guard = history.pressure_until_strain(STRAIN_GUARD)
        return min(strength, self._held(history) / self.reserve, guard)

    def _verdict(self, history: History, result: PatchResult) -> tuple[Verdict, str]:
        capacity, bound, required = result.capacity_mpa, result.capacity_lower_bound_mpa, self.mpa
        own, near, far, stop = history.own, self.reading.near, self.reading.far, history.stop_reason
        if capacity is None:
            if bound < required:
                return "inconclusive", message(
                    "capacity.bound_below", stop=stop, bound=bound, required=required
                )
            reason = message("capacity.bound_reaches", stop=stop, bound=bound, required=required)
        elif capacity < required:
            return "fail", message("capacity.below", capacity=capacity, required=required)
        elif own.capacity(near, far) is None and own.lower_bound(near, far) < required:
            return "inconclusive", message(
                "capacity.own_unproved", other=result.governing_member, own=own.name, stop=stop
            )
        else:
            reason = message("capacity.reaches", capacity=capacity, required=required)
        if (strain := result.plastic_strain_at_required or 0.0) > STRAIN_GUARD:
            return "inconclusive", message(
                "capacity.strain_guard",
                required=required,
                percent=100 * strain,
                limit=100 * STRAIN_GUARD,
            )
        if (held := self._held(history)) < self.reserve * required:
            return "inconclusive", message(
                "capacity.no_reserve", held=held, reserve=self.reserve, required=required
            )
        return "pass", reason

    def _least_other_reading(self, history: History) -> float:
        near, far = self.reading.near, self.reading.far
        readings = (
            reading
            for response in (history.own, self.reading.weakest(history))
            for reading in (response.capacity(near / 2, far / 2), response.twice_elastic_slope())
        )
        return min((each for each in readings if each is not None), default=self.mpa)


@dataclass(frozen=True)
class Limit(Criterion):
    """One of the case's own limits, at a pressure. It can only take a pass away."""

    key: LimitKey
    most: float
    at_mpa: float

    def unloadings(self) -> tuple[float, ...]:
        return (self.at_mpa,)

    def judge(self, history: History, result: PatchResult) -> PatchResult:
        value = None
        if state := history.unloaded.get(self.at_mpa):
            value = {
                "plastic_strain_percent": 100 * state.plastic_strain,
                "permanent_set_mm": state.permanent_set,
                "out_of_plane_set_mm": state.out_of_plane_set,
            }[self.key]
        if value is not None and value > self.most and result.verdict != "fail":
            reason = message("limit.exceeded", key=self.key, most=self.most, value=value)
            return replace(result, verdict="fail", reason=reason, marginal=False)
        if value is None and result.verdict == "pass":
            reason = message("limit.unchecked", key=self.key)
            return replace(result, verdict="inconclusive", reason=reason, marginal=False)
        return result


@dataclass(frozen=True)
class Proof(Criterion):
    """Ends the path once P_ult is known to reach this pressure, and else lets it run to P_ult."""

    mpa: float
    reading: TwoTangents = TwoTangents()

    def stops(self) -> tuple[float, ...]:
        return (self.mpa,)

    def reason_to_stop(self, history: History) -> str | None:
        is_proved = self.reading.lower_bound(history) >= self.mpa
        return message("stop.proved", mpa=self.mpa) if is_proved else None


@dataclass(frozen=True)
class StopAt(Criterion):
    mpa: float

    def stops(self) -> tuple[float, ...]:
        return (self.mpa,)

    def reason_to_stop(self, history: History) -> str | None:
        return message("stop.pressure", mpa=self.mpa) if history.pressure >= self.mpa else None
