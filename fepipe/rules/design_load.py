"""The design patch of one hull area."""

from dataclasses import dataclass

from fepipe.rules.polar.formulas import hull
from fepipe.rules.standing import RuleValue


@dataclass(frozen=True)
class DesignLoad:
    """The rule's patch and factors. `values` repeats them, each with its clause and provenance."""

    region: hull.Region  # differs from the case's at the stern of a ship that works stern first
    force_mn: float
    line_load_mn_per_m: float
    width_m: float
    height_m: float
    average_pressure_mpa: float
    area_factor: float
    peak_pressure_factor: float
    web_frame_spacing_m: float
    values: tuple[RuleValue, ...]
    warnings: tuple[str, ...]
    larger: tuple["DesignLoad", ...] = ()  # the area's other loads that have a larger force

    @property
    def size_m(self) -> tuple[float, float]:
        return self.width_m, self.height_m

    @property
    def required_mpa(self) -> float:
        """The pressure AF x PPFs x Pavg, which the capacity has to reach."""
        return self.area_factor * self.peak_pressure_factor * self.average_pressure_mpa


@dataclass(frozen=True)
class UniformPatch:
    """A patch whose pressure includes every factor."""

    pressure_mpa: float
    height_m: float
    length_m: float
    values: tuple[RuleValue, ...]
    warnings: tuple[str, ...]
