"""The load bases besides a Polar Class: an RS ice class, and loads given as they are."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from fepipe.case.fields import Flag, Name
from fepipe.case.member_tables import Wear
from fepipe.case.places import Band
from fepipe.case.spelling import show
from fepipe.case.table import Table
from fepipe.case.values import listing, number, one_of, title
from fepipe.rules.ice_class import ENTRANCE_FROM_DEG, ICE_CLASSES, VERTICAL_UP_TO_DEG, IceClass

_Pressure = Annotated[float, number(0.02, 100, "MPa")]
_Size = Annotated[float, number(0.02, 40, "m")]
_NOT_HELD = "of Part II of the Rules, which fepipe does not hold"
_SLOPING_KEYS = {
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


class LoadBasis(Table):
    """What any basis may have of its own, in place of the grillage's."""

    belt_m: Band | None = None
    wear_addition_mm: Wear | None = None


class GivenLoad(LoadBasis):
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
    area_cm2: Annotated[float, number(10, 50_000, "cm2")] = Field(
        description="the area of the stem's cross-section"
    )
    section_modulus_cm3: Annotated[float, number(10, 5_000_000, "cm3")] = Field(
        description="its modulus about the athwartships axis"
    )
    kk: Annotated[float, number(0.05, 10)] = Field(
        description=f"the class factor kk from 3.10.4.10.1 {_NOT_HELD}"
    )
    f_cm2: Annotated[float, number(10, 20_000, "cm2")] = Field(
        description=f"the function of displacement f from 3.10.4.10.1 {_NOT_HELD}"
    )
    eta: Annotated[float, number(0.3, 1)] = Field(
        description=f"the material factor from table 1.1.4.3 {_NOT_HELD}"
    )


class IceClassLoad(LoadBasis):
    name: Annotated[IceClass, one_of(*ICE_CLASSES)] = Field(
        description='"Ice1" to "Ice3", or "Arc4" to "Arc7"'
    )
    side: Annotated[
        Literal["vertical", "bulb", "sloping"], one_of("vertical", "bulb", "sloping")
    ] = Field(description='"vertical", "bulb" or "sloping"')
    station: Annotated[
        tuple[Station, ...], listing(1, 50, "tables, each headed [[ice_class.station]]")
    ] = Field(description="an [[ice_class.station]] table at each 0.025 of the length")
    conventional_hull: Flag | None = None
    pressure_mpa: _Pressure | None = None
    height_m: _Size | None = None
    length_m: _Size | None = None
    stem: IceClassStem | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len({station.x_over_l for station in self.station}) < len(self.station):
            raise ValueError("two stations have the same x_over_l. Give each once.")
        given = [key for key in _SLOPING_KEYS if getattr(self, key) is not None]
        if self.side != "sloping" and given:
            raise ValueError(
                f"3.10.3.8 gives the load on this side, so {', '.join(given)} would not be used. "
                "Remove it, or give your own load as a [[load]] table."
            )
        if self.side == "sloping" and self.conventional_hull is None:
            raise ValueError(
                "a sloping side needs conventional_hull: "
                f"{_SLOPING_KEYS['conventional_hull']} {_NOT_HELD}."
            )
        for index, station in enumerate(self.station, start=1):
            if fault := self._fault(station):
                raise ValueError(f"station {index} {fault}")
        return self

    def _fault(self, station: Station) -> str | None:
        frame = station.frame_angle_deg
        if self.side == "bulb":
            return None
        if frame is None:
            return "needs frame_angle_deg, the frame's angle from the vertical."
        is_vertical = frame <= VERTICAL_UP_TO_DEG
        if is_vertical != (self.side == "vertical"):
            return (
                f"has a frame angle of {frame:g} degrees, and a side is vertical up to "
                f"{VERTICAL_UP_TO_DEG:g}. Give only the stations of the {self.side} part."
            )
        if is_vertical and station.waterline_angle_deg <= ENTRANCE_FROM_DEG:
            return (
                f"has a waterline angle of {ENTRANCE_FROM_DEG:g} degrees or less, so it is aft of "
                "the entrance that 3.10.3.8 covers. Remove it."
            )
        return None

    @property
    def missing_for_sloping(self) -> list[str]:
        """Keys that stand for formulas which the circular does not print."""
        return [f"{key} ({how})" for key, how in _SLOPING_KEYS.items() if vars(self)[key] is None]
