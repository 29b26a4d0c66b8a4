"""The load cases besides a Polar Class: an RS ice class, and loads given as they are."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from fepipe.case.schema.chapter import StemArea, StemModulus
from fepipe.case.schema.members import Wear
from fepipe.inputs.coordinates import Band
from fepipe.inputs.fields import Flag, Name
from fepipe.inputs.spelling import show
from fepipe.inputs.table import Table
from fepipe.inputs.values import Choice, listing, number, title
from fepipe.rules.ice_class.formulas import IceClass

SideForm = Literal["vertical", "bulb", "sloping"]

_Pressure = Annotated[float, number(0.02, 100, "MPa")]
_Size = Annotated[float, number(0.02, 40, "m")]
NOT_HELD = "of Part II of the Rules, which fepipe does not hold"
SLOPING_KEYS = {
    "conventional_hull": "true if the hull is within table 3.10.1.2.2",
    "pressure_mpa": "by 3.10.3.2",
    "height_m": "by 3.10.3.3",
    "length_m": "by 3.10.3.4",
}


def _load_name(value: Any) -> str:
    name = title(value)
    if not re.fullmatch(r"[^\W_][\w-]{0,29}", name):
        raise ValueError(
            f"{show(name)} cannot start the names of result files. Use up to 30 letters, digits, "
            "hyphens and underscores, and put a longer description in `source`."
        )
    return name


class BeltLoad(Table):
    """What any such load may have of its own, in place of the grillage's."""

    belt_m: Band | None = None
    wear_addition_mm: Wear | None = None


class GivenLoad(BeltLoad):
    name: Annotated[str, BeforeValidator(_load_name)] = Field(
        description="a short name, which starts the names of its patches"
    )
    source: Name | None = None
    pressure_mpa: _Pressure = Field(description="the pressure to carry, with every factor in it")
    height_m: _Size = Field(description="the patch's height")
    length_m: _Size = Field(description="the patch's length along the ship")


class Station(Table):
    x_over_l: Annotated[float, number(0, 0.5)] = Field(
        description="the distance from the forward perpendicular, over the waterline's length"
    )
    waterline_angle_deg: Annotated[float, number(2, 90, "degrees")] = Field(
        description="the angle between the waterline and the centreline"
    )
    frame_angle_deg: Annotated[float, number(0, 85, "degrees")] | None = None


class IceClassStem(Table):
    area_cm2: StemArea
    section_modulus_cm3: StemModulus
    kk: Annotated[float, number(0.05, 10)] = Field(
        description=f"the class factor kk from 3.10.4.10.1 {NOT_HELD}"
    )
    f_cm2: Annotated[float, number(10, 20_000, "cm2")] = Field(
        description=f"the function of displacement f from 3.10.4.10.1 {NOT_HELD}"
    )
    eta: Annotated[float, number(0.3, 1)] = Field(
        description=f"the material factor from table 1.1.4.3 {NOT_HELD}"
    )


class IceClassLoad(BeltLoad):
    name: Choice[IceClass] = Field(description='"Ice1" to "Ice3", or "Arc4" to "Arc7"')
    side: Choice[SideForm] = Field(description='"vertical", "bulb" or "sloping"')
    station: Annotated[
        tuple[Station, ...], listing(1, 50, "tables, each headed [[ice_class.station]]")
    ] = Field(description="an [[ice_class.station]] table at each 0.025 of the length")
    conventional_hull: Flag | None = None
    pressure_mpa: _Pressure | None = None
    height_m: _Size | None = None
    length_m: _Size | None = None
    stem: IceClassStem | None = None

    @property
    def missing_for_sloping(self) -> list[str]:
        """Keys that stand for formulas which the circular does not print."""
        return [f"{key} ({how})" for key, how in SLOPING_KEYS.items() if vars(self)[key] is None]
