"""Polar Classes, hull areas (1.2.2), and which design patch each area takes."""

from typing import Literal, get_args

PolarClass = Literal["PC1", "PC2", "PC3", "PC4", "PC5", "PC6", "PC7"]
Region = Literal["B", "BIi", "BIl", "BIb", "Mi", "Ml", "Mb", "Si", "Sl", "Sb"]

POLAR_CLASSES: tuple[PolarClass, ...] = get_args(PolarClass)
REGIONS: tuple[Region, ...] = get_args(Region)
# The column in the tables of wear additions and of steel grades
CLASS_GROUP = {"PC1": 0, "PC2": 0, "PC3": 0, "PC4": 1, "PC5": 1, "PC6": 2, "PC7": 2}

_BOW_INTERMEDIATE_AT_SAME_HEIGHT: dict[Region, Region] = {"Si": "BIi", "Sl": "BIl", "Sb": "BIb"}


def is_stern(region: Region) -> bool:
    return region in _BOW_INTERMEDIATE_AT_SAME_HEIGHT


def is_bottom(region: str) -> bool:
    return region in ("BIb", "Mb", "Sb")


def takes_bow_patch(polar_class: PolarClass, region: Region) -> bool:
    """Say whether the area is the bow, or the bow intermediate belt of PC6 or PC7 (1.2.3.3)."""
    return region == "B" or (region == "BIi" and polar_class in ("PC6", "PC7"))


def design_regions(region: Region, *, stern_first: bool) -> tuple[Region, ...]:
    """Return the areas whose demands `region` has to meet.

    Clause 1.2.2.6 designs the stern of a ship that works stern first as a bow and a bow
    intermediate area. It does not divide the stern between them, so both are taken.
    """
    if stern_first and is_stern(region):
        return ("B", _BOW_INTERMEDIATE_AT_SAME_HEIGHT[region], region)
    return (region,)


def area(label: str) -> Region:
    """Return the hull area that a side's label stands for under a Polar Class."""
    assert label in REGIONS
    return label
