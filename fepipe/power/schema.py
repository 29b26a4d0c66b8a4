"""The input file of `fepipe power`, format 1. Attributes carry the file's own names."""

from typing import Annotated, Literal

from pydantic import Field

from fepipe.inputs.fields import (
    Displacement,
    Flag,
    PropellerDiameter,
    ShaftPower,
    ShipBreadth,
    ShipLength,
)
from fepipe.inputs.kinds import POWER
from fepipe.inputs.table import Table, WholeFile
from fepipe.inputs.values import Choice, number, whole_number
from fepipe.power.classes import IceClass
from fepipe.power.formulas import BULB_STEM_ANGLE_DEG

Drive = Literal["fixed-pitch", "controllable-pitch", "electric", "hydraulic"]
Angle = Annotated[float, number(2, 90, "degrees")]

_FROM_THE_RULES = "in place of table 2.1.1.3 of Part VII; or leave out [rule]"


class Ship(Table):
    ice_class: Choice[IceClass] = Field(
        description='"Ice2", "Ice3", "Arc4" to "Arc9", "IA Super", "IA", "IB" or "IC"'
    )
    displacement_t: Displacement | None = Field(
        None,
        description="D, at the summer load line, or for a Baltic class at the upper ice waterline",
    )
    length_m: ShipLength = Field(description="the length between perpendiculars")
    breadth_m: ShipBreadth = Field(description="the greatest breadth")
    stem_angle_deg: Angle | None = None
    bulbous_bow: Flag = False
    keel_before_september_2003: Flag = False

    @property
    def phi1_deg(self) -> float:
        return self.stem_angle_deg or BULB_STEM_ANGLE_DEG


class Propulsion(Table):
    propellers: Annotated[int, whole_number(1, 3)] = Field(description="1, 2 or 3")
    drive: Choice[Drive] = Field(
        description='"fixed-pitch", "controllable-pitch", "electric" or "hydraulic"'
    )
    propeller_diameter_m: PropellerDiameter = Field(description="Dp")
    shaft_power_kw: ShaftPower | None = None


class Rule(Table):
    f4_kw_per_t: Annotated[float, number(0.01, 3, "kW/t")] = Field(
        description=f"f4, {_FROM_THE_RULES}"
    )
    p0_kw: Annotated[float, number(0, 100_000, "kW")] = Field(description=f"P0, {_FROM_THE_RULES}")


class Waterline(Table):
    """Only an older ship of class IA Super or IA may leave out the hull's form."""

    draught_m: Annotated[float, number(1, 30, "m")] = Field(description="T, at this waterline")
    parallel_body_m: Annotated[float, number(0, 500, "m")] | None = Field(
        None, description="Lpar, the length of the parallel middle body"
    )
    bow_length_m: Annotated[float, number(1, 250, "m")] | None = Field(
        None, description="Lbow, the length forward of the parallel body"
    )
    bow_area_m2: Annotated[float, number(5, 10_000, "m2")] | None = Field(
        None, description="Awf, the waterplane's area forward of the parallel body"
    )
    waterline_angle_deg: Angle | None = Field(
        None, description="alpha, the waterline's angle at B/4 from the centreline"
    )
    buttock_angle_deg: Angle | None = Field(
        None, description="phi2, the bow's rake from the horizontal at B/4 from the centreline"
    )

    @property
    def form(self) -> dict[str, float]:
        """The hull's form, by its keys without their units. It is whole or empty."""
        given = self.model_dump(include=set(FORM_KEYS), exclude_none=True)
        return {key.rpartition("_")[0]: value for key, value in given.items()}


FORM_KEYS = tuple(key for key in Waterline.model_fields if key != "draught_m")


class PowerCase(WholeFile):
    file_kind = POWER

    ship: Ship
    propulsion: Propulsion
    rule: Rule | None = None
    upper_waterline: Waterline | None = None
    lower_waterline: Waterline | None = None

    @property
    def waterlines(self) -> dict[str, Waterline]:
        lines = {"upper": self.upper_waterline, "lower": self.lower_waterline}
        return {name: line for name, line in lines.items() if line is not None}
