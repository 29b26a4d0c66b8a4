"""What is asked of a load path. A criterion steers the path, ends it, and judges what it shows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from fepipe.assess.capacity.curve import Response, governing
from fepipe.assess.capacity.history import History, pressure_until
from fepipe.messages import message, sentences
from fepipe.readings import (
    CAPACITY_POINTS_PERCENT,
    ERROR_BOUNDS,
    RESERVE_FACTOR,
    STRAIN_GAUGE_MM,
    STRAIN_GUARD,
    WORST_ERROR,
)
from fepipe.results.governing import proved_mpa
from fepipe.results.position import AllowableBy, PatchResult
from fepipe.verdicts import Verdict

_LONGEST_STEP = 0.2  # of the plastic deflection at the far capacity point
_ON_TARGET = 0.95  # a step that ends so far on the way to the near point has reached it
_OVERSHOOT = 1.01  # a step aims this far past the last point, so as not to stop just short


class Criterion:
    """This one asks for nothing. They judge in their order, each given the result so far."""

    is_final = False  # whether its reason to stop holds even while another needs more

    def stops(self) -> tuple[float, ...]:
        """The pressures at which a point must fall."""
        return self.unloadings()

    def unloadings(self) -> tuple[float, ...]:
        """The pressures whose state it needs in `History.unloaded`."""
        return ()

    def wants_unloading(self, history: History) -> bool:
        """Whether it needs the state at the last point there too."""
        return False

    def allowed_share(
        self, history: History, pressure: float, deflections: Sequence[float], step_scale: float
    ) -> float:
        """Of a step that would end at this pressure, with these deflections of the responses."""
        return 1.0

    def reason_to_stop(self, history: History) -> str | None:
        return None

    def needs_more(self, history: History) -> bool:
        return False

    def reads_last(self, history: History) -> bool:
        """Say whether it reads a result from the last point of the curves."""
        return bool(self.reason_to_stop(history)) or self.wants_unloading(history)

    def judge(self, history: History, result: PatchResult) -> PatchResult:
        return result


def judged(history: History, result: PatchResult, criteria: Sequence[Criterion]) -> PatchResult:
    for criterion in criteria:
        result = criterion.judge(history, result)
    return result


def with_allowables(result: PatchResult, each: dict[AllowableBy, float]) -> PatchResult:
    """Return the result with the pressure that each condition allows. The least of them holds."""
    least = min(each, key=each.__getitem__)
    return replace(result, allowable_mpa=each[least], allowable_by=least, allowables_mpa=each)


def limited(result: PatchResult, by: AllowableBy, mpa: float) -> PatchResult:
    """Return the result with one more condition on its allowable pressure."""
    each = result.allowables_mpa
    return with_allowables(result, {**each, by: min(mpa, each.get(by, mpa))}) if each else result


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
            now = response.last_share()
            then = response.plastic_share(pressure, deflection)
            if then <= now or now >= self.far:
                continue
            target = self.near if now < _ON_TARGET * self.near else _OVERSHOOT * self.far
            room = min(target - now, _LONGEST_STEP * step_scale * self.far)
            allowed = min(allowed, room / (then - now))
        return allowed

    def reads_last(self, history: History) -> bool:
        points = (_ON_TARGET * self.near, self.far)
        steps = ((each.last_share(1), each.last_share()) for each in history.responses)
        passes_a_point = any(start < at <= end for start, end in steps for at in points)
        return passes_a_point or super().reads_last(history)

    def reason_to_stop(self, history: History) -> str | None:
        if history.own.reached(self.far) is not None:
            return message("stop.deflection", percent=100 * self.far)
        weakest = self.weakest(history)
        capacity = weakest.capacity(self.near, self.far)
        if capacity is None or capacity > history.own.least_capacity(self.near):
            return None
        # In a collapse every member counts, and the path itself ends there.
        return None if history.has_collapsed else message("stop.other_member", member=weakest.name)

    def judge(self, history: History, result: PatchResult) -> PatchResult:
        near, far, weakest = self.near, self.far, self.weakest(history)
        capacity = weakest.capacity(near, far)
        elastic = min(each.least_capacity(near) for each in history.responses)
        bound, share = elastic, ERROR_BOUNDS.get(result.governing_mode or "", WORST_ERROR)
        if capacity is None:  # it may yet fail in any way
            bound, share = self.lower_bound(history), WORST_ERROR
        return replace(
            result,
            capacity_mpa=capacity,
            capacity_lower_bound_mpa=bound,
            capacity_error_mpa=share * (bound if capacity is None else capacity),
            capacity_error_method="bound",
            capacity_early_mpa=weakest.capacity(near / 2, far / 2),
            twice_elastic_slope_mpa=weakest.twice_elastic_slope(history.own),
            governing_member=weakest.name,
            governing_web_parts=weakest.web_parts,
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
                mean_plastic_strain_at_required=state.mean_plastic_strain,
                largest_plastic_strain_at_required=state.plastic_strain,
                permanent_set_mm=state.permanent_set,
                permanent_set_percent=state.permanent_set_share and 100 * state.permanent_set_share,
                permanent_set_out_of_plane_mm=state.out_of_plane_set,
            )
        allowables = self._allowables(history, result)
        verdict, reason = self._verdict(history, result, allowables)
        other = self._least_other_reading(history)
        if marginal := verdict == "pass" and other < self.mpa:
            reason = sentences(reason, message("capacity.marginal", other=other))
        return replace(
            with_allowables(result, allowables),
            required_mpa=self.mpa,
            verdict=verdict,
            reason=reason,
            marginal=marginal,
        )

    def _held(self, history: History) -> float:
        """The least P* at the near point, or else the highest pressure yet."""
        near = self.reading.near
        return min(each.pressure_at(near) or max(each.pressure) for each in history.responses)

    def _allowables(self, history: History, result: PatchResult) -> dict[AllowableBy, float]:
        """The highest required pressure that each condition of a pass allows."""
        strength = min(
            proved_mpa(result), history.own.lower_bound(self.reading.near, self.reading.far)
        )
        return {
            "capacity": max(strength - (result.capacity_error_mpa or 0.0), 0.0),
            "strain": pressure_until(history.with_pressures(history.mean_strains), STRAIN_GUARD),
            "reserve": self._held(history) / self.reserve,
        }

    def _verdict(
        self, history: History, result: PatchResult, allowables: dict[AllowableBy, float]
    ) -> tuple[Verdict, str]:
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
        return self._unless_in_doubt(history, result, allowables, reason)

    def _unless_in_doubt(
        self,
        history: History,
        result: PatchResult,
        allowables: dict[AllowableBy, float],
        reason: str,
    ) -> tuple[Verdict, str]:
        """Return a pass with this reason, unless the error, the strain or the reserve bars it."""
        required = self.mpa
        if allowables["capacity"] < required:
            left, error = allowables["capacity"], result.capacity_error_mpa
            return "inconclusive", message(
                "capacity.within_error",
                strength=left + (error or 0),
                error=error,
                required=required,
            )
        if allowables["strain"] < required:
            return "inconclusive", message(
                "capacity.strained",
                required=required,
                pressure=allowables["strain"],
                limit=100 * STRAIN_GUARD,
                gauge=STRAIN_GAUGE_MM,
            )
        if allowables["reserve"] < required:
            held = self._held(history)
            return "inconclusive", message(
                "capacity.no_reserve", held=held, reserve=self.reserve, required=required
            )
        return "pass", reason

    def _least_other_reading(self, history: History) -> float:
        own, near, far = history.own, self.reading.near, self.reading.far
        readings = (
            reading
            for response in (own, self.reading.weakest(history))
            for reading in (response.capacity(near / 2, far / 2), response.twice_elastic_slope(own))
        )
        return min((each for each in readings if each is not None), default=self.mpa)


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
    is_final = True

    def stops(self) -> tuple[float, ...]:
        return (self.mpa,)

    def reason_to_stop(self, history: History) -> str | None:
        return message("stop.pressure", mpa=self.mpa) if history.pressure >= self.mpa else None
