"""The wear addition of each strake (1.2.11.2): the table's, or the case's own."""

from dataclasses import replace

from fepipe.case.schema.root import Case, Ship
from fepipe.checks.polar.context import CheckContext
from fepipe.rules.polar import hull, wear
from fepipe.rules.standing import RuleValue, Standing
from fepipe.side import Side, Strake


def wear_addition(basis: CheckContext, strake: Strake) -> RuleValue:
    """t_s: the one that was taken off, or with net scantlings the one that has to be added."""
    tabulated = tabulated_wear(basis.case.ship, basis.side, strake)
    if own_wear_key(basis.case, strake):
        return replace(tabulated, value=strake.addition, standing=Standing.USER)
    return tabulated


def own_wear_key(case: Case, strake: Strake) -> str | None:
    """The key that gives this strake its wear addition, if the case has one."""
    grillage = case.grillage
    tables = {f"grillage.strake[{number}]": each for number, each in enumerate(grillage.strake, 1)}
    if strake.key in tables and tables[strake.key].wear_addition_mm:
        return f"{strake.key}.wear_addition_mm"
    return "grillage.plating.wear_addition_mm" if grillage.plating.wear_addition_mm else None


def tabulated_wear(ship: Ship, side: Side, strake: Strake) -> RuleValue:
    """The largest of the areas that the strake reaches into, or else the nearest area's."""
    zones = side.zones_over(strake.bottom, strake.top) or [
        min(side.zones, key=lambda zone: max(zone.bottom - strake.top, strake.bottom - zone.top))
    ]
    return max(
        (
            wear.shell_addition(ship.polar, region, coated=ship.ice_coating)
            for zone in zones
            for region in hull.design_regions(zone.region, stern_first=ship.stern_first)
        ),
        key=lambda addition: addition.value,
    )
