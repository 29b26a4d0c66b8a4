"""The design patch of one hull area."""

from dataclasses import dataclass

from fepipe.rules.standing import RuleValue


@dataclass(frozen=True)
class DesignLoad:
    """The rule's patch and factors. `values` repeats them, each with its clause and provenance."""

    region: str  # the area's label; on a stern that goes first, that of the area whose load it is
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

    def in_area(self, region: str, web_frame_spacing_m: float) -> DesignLoad:
        line_load = self.pressure_mpa * self.height_m
        return DesignLoad(
            region=region,
            force_mn=line_load * self.length_m,
            line_load_mn_per_m=line_load,
            width_m=self.length_m,
            height_m=self.height_m,
            average_pressure_mpa=self.pressure_mpa,
            area_factor=1.0,
            peak_pressure_factor=1.0,
            web_frame_spacing_m=web_frame_spacing_m,
            values=self.values,
            warnings=self.warnings,
        )
