"""A results folder, as the report and the viewer read it."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from fepipe.case import Case, read_case
from fepipe.case.text import read_text
from fepipe.errors import InputError
from fepipe.results.data import RunResult
from fepipe.results.position import PatchResult
from fepipe.results.record import read_result


@dataclass(frozen=True)
class Stored:
    """`case` is None unless the folder's copy is the very file that the result names."""

    folder: Path
    result: RunResult
    case: Case | None
    case_text: str | None

    @property
    def yield_mpa(self) -> float | None:
        return None if self.case is None else self.case.material.yield_mpa


def read_folder(folder: Path) -> Stored:
    result, path = read_result(folder), folder / "case.toml"
    try:
        source = path.read_bytes()
        if hashlib.sha256(source).hexdigest() == result.case_sha256:
            return Stored(folder, result, read_case(path), read_text(path))
    except (OSError, InputError):
        pass  # the result stands without its case, and the report says what is missing
    return Stored(folder, result, None, None)


def nearest_step(patch: PatchResult, steps: list[int], pressure_mpa: float) -> int:
    """The stored point of the curve nearest to a pressure, up to the curve's peak."""
    pressures = patch.curve.pressure_mpa
    peak = pressures.index(max(pressures))
    return min(steps, key=lambda step: (step > peak, abs(pressures[step] - pressure_mpa)))


def telling_step(patch: PatchResult, steps: list[int]) -> int:
    """The stored point nearest to the capacity, or the last where there is no capacity."""
    return (
        steps[-1] if patch.capacity_mpa is None else nearest_step(patch, steps, patch.capacity_mpa)
    )
