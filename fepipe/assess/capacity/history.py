"""What happened along one load path, as plain data for criteria to judge."""

from dataclasses import dataclass, field

from fepipe.assess.capacity.curve import Response
from fepipe.results.position import FieldStep, Mode, Place
from fepipe.rules.readings import COLLAPSE_FALL


@dataclass(frozen=True)
class Mechanism:
    mode: Mode
    place: Place
    sentence: str


@dataclass(frozen=True)
class DesignLoadState:
    """The state at a pressure, and what is left of it after unloading, in mm."""

    mid_plastic_strain: float
    plastic_strain: float
    permanent_set: float | None = None
    out_of_plane_set: float | None = None


@dataclass
class History:
    responses: list[Response]  # the patch's own member first
    steps: list[FieldStep] = field(default_factory=list)
    unloaded: dict[float, DesignLoadState] = field(default_factory=dict)  # by pressure
    stop_reason: str = ""
    stability_notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    mechanism: Mechanism | None = None
    force_balance: float = 0.0  # the worst along the path, over the peak load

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

    def pressure_until_strain(self, most: float) -> float:
        """The highest until a mid-surface has this plastic strain."""
        peak, before, strained = 0.0, 0.0, 0.0
        for step in self.steps:
            if (strain := float(step.mid_plastic_strain.max())) > most:
                share = (most - strained) / (strain - strained)
                return max(peak, before + share * (step.pressure_mpa - before))
            peak, before, strained = max(peak, step.pressure_mpa), step.pressure_mpa, strain
        return max(self.own.pressure)
