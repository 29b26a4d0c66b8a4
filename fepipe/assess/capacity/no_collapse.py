"""What is asked of a load path where the rule's formulas decide, and the path only supports them.

Such a rule may let a member yield under its load, so P_ult need not reach that load. But the
structure has to hold it. It has collapsed once the pressure falls, or once a primary member's
plastic deflection has reached the far point of the reading.
"""

from dataclasses import dataclass, replace

from fepipe.assess.capacity.criteria import RequiredPressure, TwoTangents
from fepipe.assess.capacity.history import History
from fepipe.messages import message
from fepipe.results.position import AllowableBy, PatchResult
from fepipe.verdicts import Verdict


@dataclass(frozen=True)
class HeldPressure(TwoTangents):
    """The reading by which a proof stops: it is enough that the pressure has been held."""

    def lower_bound(self, history: History) -> float:
        return min(each.pressure_at(self.far) or max(each.pressure) for each in history.responses)


@dataclass(frozen=True)
class NoCollapse(RequiredPressure):
    """The highest pressure before a collapse, less its error, has to reach the required one."""

    reading: TwoTangents = HeldPressure()
    reserve: float = 1.0

    def judge(self, history: History, result: PatchResult) -> PatchResult:
        held, error = self._held(history), result.capacity_error_mpa or 0.0
        read = result.capacity_mpa or result.capacity_lower_bound_mpa
        if result.capacity_error_method == "bound" and read:  # it is a share of what was read
            error *= held / read
        return super().judge(history, replace(result, held_mpa=held, capacity_error_mpa=error))

    def _held(self, history: History) -> float:
        return self.reading.lower_bound(history)

    def _allowables(self, history: History, result: PatchResult) -> dict[AllowableBy, float]:
        left = max(self._held(history) - (result.capacity_error_mpa or 0.0), 0.0)
        return super()._allowables(history, result) | {"capacity": left}

    def _verdict(
        self, history: History, result: PatchResult, allowables: dict[AllowableBy, float]
    ) -> tuple[Verdict, str]:
        found = {"held": self._held(history), "required": self.mpa}
        if found["held"] >= self.mpa:
            return self._unless_in_doubt(
                history, result, allowables, message("capacity.held", **found)
            )
        if any(each.pressure_at(self.reading.far) is not None for each in history.responses):
            return "fail", message("capacity.collapses", **found, stop=history.stop_reason)
        return "inconclusive", message("capacity.not_reached", **found, stop=history.stop_reason)

    def _least_other_reading(self, history: History) -> float:
        """No reading of the curve's knee bears on a collapse, so no pass is marginal."""
        return self.mpa
