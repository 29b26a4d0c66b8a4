"""The keys of [ice_class] that belong to the Register's classes."""

from collections.abc import Iterator
from typing import Annotated, Literal, get_args

from pydantic import Field

from fepipe.inputs.fields import Flag, LoadPressure, LoadSize, StemArea, StemModulus
from fepipe.inputs.problems import Key, Problem
from fepipe.inputs.table import Table
from fepipe.inputs.unvalidated import Unvalidated
from fepipe.inputs.values import Choice, listing, number
from fepipe.rules.class_keys import TABLE, ClassKeys
from fepipe.rules.ice_class.formulas import (
    ENTRANCE_FROM_DEG,
    ICE_CLASSES,
    VERTICAL_UP_TO_DEG,
    IceClass,
)

SideForm = Literal["vertical", "bulb", "sloping"]

NOT_HELD = "of Part II of the Rules, which fepipe does not hold"
SLOPING_KEYS = {
    "conventional_hull": "true if the hull is within table 3.10.1.2.2",
    "pressure_mpa": "by 3.10.3.2",
    "height_m": "by 3.10.3.3",
    "length_m": "by 3.10.3.4",
}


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


class Keys(ClassKeys):
    names = ICE_CLASSES
    regions = ("A", "A1", "B", "C")

    name: IceClass  # the whole table has the choice of names
    side_angle_deg: Annotated[float, number(0, 85, "degrees")] | None = None
    side: Choice[SideForm] | None = None
    station: Annotated[
        tuple[Station, ...], listing(1, 50, "tables, each headed [[ice_class.station]]")
    ] = ()
    conventional_hull: Flag | None = None
    pressure_mpa: LoadPressure | None = None
    height_m: LoadSize | None = None
    length_m: LoadSize | None = None
    stem: IceClassStem | None = None

    @property
    def missing_for_sloping(self) -> list[str]:
        """Keys that stand for formulas which the circular does not print."""
        return [f"{key} ({how})" for key, how in SLOPING_KEYS.items() if vars(self)[key] is None]

    @classmethod
    def problems(cls, draft: Unvalidated) -> Iterator[Problem]:
        for key, what in (
            ("side", '"vertical", "bulb" or "sloping"'),
            ("station", "an [[ice_class.station]] table at each 0.025 of the length"),
        ):
            if not draft.has(TABLE, key):
                yield Problem((TABLE, key), f"is missing. Add it: {what}.")
        yield from _stations(draft)


def _stations(draft: Unvalidated) -> Iterator[Problem]:
    stations = draft.tables(TABLE, "station")
    locations = [x for key in stations if (x := draft.sound(*key, "x_over_l")) is not None]
    if len(set(locations)) < len(locations):
        yield Problem((TABLE, "station"), "two stations have the same x_over_l. Give each once.")
    if (side := draft.choice((TABLE, "side"), get_args(SideForm))) is None:
        return
    given = [key for key in SLOPING_KEYS if draft.has(TABLE, key)]
    if side != "sloping" and given:
        yield Problem(
            (TABLE,),
            f"3.10.3.8 gives the load on this side, so {', '.join(given)} would not be used. "
            "Remove it, or give your own load as a [[load]] table.",
        )
    if side == "sloping" and "conventional_hull" not in given:
        yield Problem(
            (TABLE,),
            "a sloping side needs conventional_hull: "
            f"{SLOPING_KEYS['conventional_hull']} {NOT_HELD}.",
        )
    for station in stations if side != "bulb" else ():
        if fault := _fault(draft, station, side):
            yield Problem(station, fault)


def _fault(draft: Unvalidated, station: Key, side: SideForm) -> str | None:
    if not draft.has(*station, "frame_angle_deg"):
        return "needs frame_angle_deg, the frame's angle from the vertical."
    if (frame := draft.sound(*station, "frame_angle_deg")) is None:
        return None
    is_vertical = frame <= VERTICAL_UP_TO_DEG
    if is_vertical != (side == "vertical"):
        return (
            f"has a frame angle of {frame:g} degrees, and a side is vertical up to "
            f"{VERTICAL_UP_TO_DEG:g}. Give only the stations of the {side} part."
        )
    waterline = draft.sound(*station, "waterline_angle_deg")
    if is_vertical and waterline and waterline <= ENTRANCE_FROM_DEG:
        return (
            f"has a waterline angle of {ENTRANCE_FROM_DEG:g} degrees or less, so it is aft of "
            "the entrance that 3.10.3.8 covers. Remove it."
        )
    return None
