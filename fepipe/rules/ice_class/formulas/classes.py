"""The Register's ice classes, and the regions and zones of a hull (3.10.1.3)."""

from typing import Literal, cast, get_args

from fepipe.messages import message

IceClass = Literal[
    "Ice1", "Ice2", "Ice3", "Arc4", "Arc5", "Arc6", "Arc7", "Arc8", "Arc9",
    "Icebreaker6", "Icebreaker7", "Icebreaker8", "Icebreaker9",
]  # fmt: skip
ICE_CLASSES: tuple[IceClass, ...] = get_args(IceClass)

Region = Literal["A", "A1", "B", "C"]  # bow, intermediate, midship and stern
REGIONS: tuple[Region, ...] = get_args(Region)
Zone = Literal["I", "II", "III", "IV"]  # ice belt, lower side, bilge strake and bottom
ZONES: tuple[Zone, ...] = get_args(Zone)

EDITION = message("source.register_classes")


def is_light(ice_class: IceClass) -> bool:
    """Say whether the class is one of Ice1 to Ice3."""
    return ice_class in ICE_CLASSES[:3]


def is_icebreaker(ice_class: IceClass) -> bool:
    return ice_class.startswith("Icebreaker")


def ship_class(ice_class: IceClass) -> IceClass:
    """Return the Arc class with an icebreaker's number, or any other class as it is."""
    return cast(IceClass, ice_class.replace("Icebreaker", "Arc"))
