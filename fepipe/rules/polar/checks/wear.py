"""The wear addition of each strake (1.2.11.2): the table's, or the case's own."""

from dataclasses import replace

from fepipe.case.schema.root import Case, Ship
from fepipe.rules.polar.checks.context import CheckContext
from fepipe.rules.polar.loads import shell_wear
from fepipe.rules.standing import RuleValue, Standing
from fepipe.side import Side, Strake
from fepipe.side.plating import areas_of


def wear_addition(context: CheckContext, strake: Strake) -> RuleValue:
    """Return t_s: the addition that was taken off, or that net scantlings still need."""
    tabulated = tabulated_wear(context.case.ship, context.side, strake)
    if own_wear_key(context.case, strake):
        return replace(tabulated, value=strake.addition, standing=Standing.USER)
    return tabulated


def own_wear_key(case: Case, strake: Strake) -> str | None:
    """Return the key that gives this strake its wear addition, if the case has one."""
    grillage = case.grillage
    tables = {f"grillage.strake[{number}]": each for number, each in enumerate(grillage.strake, 1)}
    if strake.key in tables and tables[strake.key].wear_addition_mm:
        return f"{strake.key}.wear_addition_mm"
    home = "model" if strake.key == "model" else "grillage.plating"
    return f"{home}.wear_addition_mm" if grillage.plating.wear_addition_mm else None


def tabulated_wear(ship: Ship, side: Side, strake: Strake) -> RuleValue:
    """Return the largest addition of the areas that the strake reaches, or of the nearest."""
    zones = areas_of(strake, side.zones)
    return max((shell_wear(ship, zone.region) for zone in zones), key=lambda each: each.value)
