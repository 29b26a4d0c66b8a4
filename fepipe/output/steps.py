"""Which of a position's stored steps to show."""

from fepipe.results.position import PatchResult


def nearest_step(patch: PatchResult, steps: list[int], pressure_mpa: float) -> int:
    """Return the stored point of the curve nearest to a pressure, up to the curve's peak."""
    pressures = patch.curve.pressure_mpa
    peak = pressures.index(max(pressures))
    return min(steps, key=lambda step: (step > peak, abs(pressures[step] - pressure_mpa)))


def telling_step(patch: PatchResult, steps: list[int]) -> int:
    """Return the stored point nearest to the capacity, or the last where there is no capacity."""
    return (
        steps[-1] if patch.capacity_mpa is None else nearest_step(patch, steps, patch.capacity_mpa)
    )
