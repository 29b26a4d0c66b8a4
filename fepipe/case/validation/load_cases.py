"""Checks between a case's load cases, and between the values of [ice_class]."""

from collections.abc import Iterator
from typing import get_args

from fepipe.case.schema.loads import NOT_HELD, SLOPING_KEYS, SideForm
from fepipe.case.schema.root import Case
from fepipe.inputs.comparisons import idle_when_net, needed_as_built, upside_down
from fepipe.inputs.limits import MOST_POSITIONS
from fepipe.inputs.problems import Key, Problem, dotted
from fepipe.inputs.spelling import show
from fepipe.inputs.unvalidated import Unvalidated
from fepipe.inputs.values import choose, title
from fepipe.rules.ice_class.formulas import ENTRANCE_FROM_DEG, ICE_CLASSES, VERTICAL_UP_TO_DEG
from fepipe.rules.polar.formulas.hull import POLAR_CLASSES

_POLAR_FLAGS = ("icebreaker", "azimuth_thrusters", "stern_first", "bulbous_bow", "ice_coating")
_POLAR_ONLY: tuple[Key, ...] = (
    *(("ship", key) for key in (*_POLAR_FLAGS, "stem_angle_deg", "bow_station")),
    *(("grillage", "zone"), ("hull_girder",), ("stem",), ("rule",)),
)
_OWN_WEAR = (
    "the shell's wear addition for this load (for an RS ice class, by 3.10.4.1): a Polar Class's "
    "does not apply"
)
_TABLE = "ice_class"


def load_case_problems(draft: Unvalidated) -> Iterator[Problem]:
    homes: list[Key] = [("ice_class",)] if draft.has("ice_class") else []
    homes += draft.entries("load")
    if draft.is_table("ship") and not draft.has("ship", "polar_class"):
        if not homes and not draft.written("load"):
            yield Problem(
                ("ship", "polar_class"),
                'is missing. Add it: "PC1" to "PC7". Or give [ice_class] or a [[load]] table.',
            )
        for key in _POLAR_ONLY if homes else ():
            if draft.written(*key):
                yield Problem(
                    key, "only a Polar Class uses it. Add ship.polar_class, or remove it."
                )
    yield from _names(draft, homes)
    bases = len(homes) + draft.has("ship", "polar_class")
    if (patches := len(draft.entries("patch"))) * bases > MOST_POSITIONS:
        yield Problem(
            ("patch",),
            f"{patches} patches under {bases} loads are over the limit of {MOST_POSITIONS:,} "
            "positions. Split the case.",
        )
    for home in homes:
        yield from upside_down(draft, (*home, "belt_m"))
        scantlings, wear = ("grillage", "scantlings"), (*home, "wear_addition_mm")
        yield from idle_when_net(draft, scantlings, wear)
        yield from needed_as_built(draft, scantlings, wear, _OWN_WEAR)


def _names(draft: Unvalidated, homes: list[Key]) -> Iterator[Problem]:
    """Keep the names of all patches distinct. Many file systems ignore letter case."""
    names: dict[Key, str] = {}
    for home in homes:
        if name := draft.sound(*home, "name"):
            names[home] = choose(name, ICE_CLASSES) if home == ("ice_class",) else title(name)
    patches = {key: draft.sound(*key, "name") for key in draft.entries("patch")}
    others = names | {key: title(name) for key, name in patches.items() if name}
    taken = {name.casefold() for name in (*POLAR_CLASSES, "belt", "web", "web-frame", "stringer")}
    for home, name in names.items():
        if name.casefold() in taken or name.casefold() == "screened":
            yield Problem((*home, "name"), f"{show(name)} is taken. Choose another name.")
        taken.add(name.casefold())
        for key, other in others.items():
            if other.casefold().startswith(f"{name.casefold()}-"):
                yield Problem(
                    (*key, "name"),
                    f"{show(other)} starts as the patches of {dotted(home)} do. Rename it.",
                )


def reserved_name_problems(case: Case) -> Iterator[Problem]:
    """Refuse a load whose patches would be named like the places of the Polar Class.

    Only new work is refused, so that the case of an earlier result still opens.
    """
    for index, load in enumerate(case.load if case.ship.polar_class else ()):
        if load.name.casefold() == "place":
            yield Problem(
                ("load", index, "name"), f"{show(load.name)} is taken. Choose another name."
            )


def ice_class_problems(draft: Unvalidated) -> Iterator[Problem]:
    stations = draft.tables(_TABLE, "station")
    locations = [x for key in stations if (x := draft.sound(*key, "x_over_l")) is not None]
    if len(set(locations)) < len(locations):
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
