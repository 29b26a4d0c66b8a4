"""Checks between the values of [ice_class]."""

from collections.abc import Iterator
from typing import get_args

from fepipe.case.schema.loads import NOT_HELD, SLOPING_KEYS, SideForm
from fepipe.inputs.problems import Key, Problem
from fepipe.inputs.unvalidated import Unvalidated
from fepipe.rules.ice_class import ENTRANCE_FROM_DEG, VERTICAL_UP_TO_DEG

_TABLE = "ice_class"


def ice_class_problems(draft: Unvalidated) -> Iterator[Problem]:
    stations = draft.tables(_TABLE, "station")
    places = [x for key in stations if (x := draft.sound(*key, "x_over_l")) is not None]
    if len(set(places)) < len(places):
        yield Problem((_TABLE, "station"), "two stations have the same x_over_l. Give each once.")
    if (side := draft.choice((_TABLE, "side"), get_args(SideForm))) is None:
        return
    given = [key for key in SLOPING_KEYS if draft.has(_TABLE, key)]
    if side != "sloping" and given:
        yield Problem(
            (_TABLE,),
            f"3.10.3.8 gives the load on this side, so {', '.join(given)} would not be used. "
            "Remove it, or give your own load as a [[load]] table.",
        )
    if side == "sloping" and "conventional_hull" not in given:
        yield Problem(
            (_TABLE,),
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
