"""What happened along one load path, as plain data for criteria to judge."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from fepipe.assess.capacity.curve import Response
from fepipe.readings import COLLAPSE_FALL, COLLAPSE_STRAIN, STRAIN_LIMIT
from fepipe.results.position import FieldStep, Mode, Spot


@dataclass(frozen=True)
class Mechanism:
    mode: Mode
    place: Spot
    sentence: str


@dataclass(frozen=True)
class FrameSag:
    """How far a local frame has moved from the line between its supports."""

    name: str
    mm: float
    allowed_set: float

    @property
    def usage(self) -> float:
        return self.mm / self.allowed_set


@dataclass(frozen=True)
class DesignLoadState:
    """The state at a pressure, and what is left of it after unloading, in mm."""

    mean_plastic_strain: float  # of a mid-surface, over the gauge length
    mid_plastic_strain: float
    plastic_strain: float
    permanent_set: float | None = None
    out_of_plane_set: float | None = None
    permanent_set_share: float | None = None  # of the span, in the member where that is largest
    frame_sag: FrameSag | None = None  # under the pressure
    frame_set: FrameSag | None = None


class FieldSteps:
    """The fields at each step. Most shells never yield, so only the others' strains are stored."""

    def __init__(self) -> None:
        self._steps: list[tuple[FieldStep, NDArray[np.bool_]]] = []

    def append(self, step: FieldStep) -> None:
        has_yielded = step.plastic_strain > 0
        stored = step._replace(
            plastic_strain=step.plastic_strain[has_yielded],
            mid_plastic_strain=step.mid_plastic_strain[has_yielded],
        )
        self._steps.append((stored, has_yielded))

    def __len__(self) -> int:
        return len(self._steps)

    def __getitem__(self, index: int) -> FieldStep:
        step, has_yielded = self._steps[index]
        strains = np.zeros((2, len(has_yielded)), np.float32)
        strains[:, has_yielded] = step.plastic_strain, step.mid_plastic_strain
        return step._replace(plastic_strain=strains[0], mid_plastic_strain=strains[1])

    def __iter__(self) -> Iterator[FieldStep]:
        return (self[index] for index in range(len(self)))


@dataclass
class History:
    responses: list[Response]  # the patch's own member first
    steps: FieldSteps = field(default_factory=FieldSteps)
    mean_strains: list[float] = field(default_factory=list)  # the largest at each step
    # At each step, the part of the pressure that rests on the moment at an upper deck, if any
    upper_deck_mpa: list[float] = field(default_factory=list)
    unloaded: dict[float, DesignLoadState] = field(default_factory=dict)  # by pressure
    first_peak: float | None = None  # the pressure at which it first fell, or had no stable branch
    has_snapped_through: bool = False  # the shell, and with it a frame
    stop_reason: str = ""
    stability_notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    mechanism: Mechanism | None = None
    force_balance: float = 0.0  # the worst of the tightly solved states, over the peak load

    @property
    def own(self) -> Response:
        return self.responses[0]

    @property
    def others(self) -> list[Response]:
        return self.responses[1:]

    @property
    def pressure(self) -> float:
        """At the last point."""
        return self.own.pressure[-1]

    @property
    def has_fallen(self) -> bool:
        return self.pressure <= (1 - COLLAPSE_FALL) * max(self.own.pressure)

    @property
    def has_collapsed(self) -> bool:
        """A fall from an elastic peak may be a plate's snap to another buckled shape.

        The path goes on from there, to find whatever strength the plate has after buckling.
        """
        if self.has_snapped_through or not self.has_fallen:
            return self.has_snapped_through
        _, at_peak = max(self.with_pressures(self.mean_strains))
        return at_peak >= COLLAPSE_STRAIN or self.mean_strains[-1] >= STRAIN_LIMIT

    def with_pressures(self, values: Iterable[float]) -> Iterator[tuple[float, float]]:
        """From a value for each step."""
        return zip(self.own.pressure[1:], values, strict=False)


def pressure_until(points: Iterable[tuple[float, float]], most: float) -> float:
    """The highest pressure until the value beside it exceeds `most`. Both start from zero."""
    peak, before, earlier = 0.0, 0.0, 0.0
    for pressure, value in points:
        if value > most:
            return max(peak, before + (pressure - before) * (most - earlier) / (value - earlier))
        peak, before, earlier = max(peak, pressure), pressure, value
    return peak
