"""Hull areas, and the strakes of both skins."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, pairwise

from fepipe.case.bases import load_table
from fepipe.case.schema import members as tables
from fepipe.inputs.problems import Key, dotted
from fepipe.rules.polar import hull, wear
from fepipe.rules.polar.area_factor import area_factor
from fepipe.rules.standing import RuleValue, Standing
from fepipe.side.context import SideContext
from fepipe.side.net import internal_addition, net_thickness
from fepipe.side.structure import Strake, Zone
from fepipe.units import MM_PER_M

_LEAST_STRAKE_MM = 50.0

Plate = tables.Plating | tables.InnerPlating


def zones(sheet: SideContext) -> tuple[Zone, ...]:
    ship, grillage = sheet.case.ship, sheet.case.grillage
    table = load_table(sheet.case)
    belt_key = ("belt_m",) if table and table.belt_m else ("grillage", "ice_belt_m")
    bands: list[tuple[Key, hull.Region, tuple[float, float]]] = [
        (belt_key, ship.region, grillage.ice_belt_m)
    ]
    bands += [
        (("grillage", "zone", i, "z_m"), z.region, z.z_m) for i, z in enumerate(grillage.zone)
    ]
    found: dict[Key, Zone] = {}
    for key, region, band in bands:
        factors = (
            area_factor(
                ship.polar,
                each,
                icebreaker=ship.icebreaker,
                azimuth_thrusters=ship.azimuth_thrusters,
            )
            for each in hull.design_regions(region, stern_first=ship.stern_first)
        )
        with sheet:
            is_strengthened = ship.polar_class is None or any(factors)
            found[key] = Zone(region, *sheet.reach("horizontal", band, key), is_strengthened)
    for (first_key, first), (key, zone) in combinations(found.items(), 2):
        if zone.region == first.region:
            sheet.report(key, f"{dotted(first_key)} is area {zone.region} too. Give one band.")
        elif zone.bottom < first.top and first.bottom < zone.top:
            sheet.report(key, f"overlaps {dotted(first_key)}. Let one end where the other starts.")
    return tuple(found.values())


def outer_strakes(
    sheet: SideContext, areas: Sequence[Zone]
) -> tuple[tuple[Strake, ...], tuple[RuleValue, ...]]:
    """The strakes, and the wear additions that were taken off them."""
    grillage = sheet.case.grillage
    strakes, values = [], []
    for key, table, bottom, top in _bands(
        sheet, ("grillage", "plating"), grillage.plating, ("grillage", "strake"), grillage.strake
    ):
        assert isinstance(table, tables.Plating)
        addition = 0.0
        if grillage.scantlings == "as-built":
            own = table.wear_addition_mm or grillage.plating.wear_addition_mm
            value = _wear(sheet, areas, (bottom, top), own)
            addition = value.value
            values += [value] if table.gauged_mm is None else []
        with sheet:
            steel = table.steel or grillage.plating.steel
            strakes.append(_strake(sheet, "plating", key, table, (bottom, top), addition, steel))
    return tuple(strakes), tuple(dict.fromkeys(values))


def inner_strakes(sheet: SideContext, inner: tables.InnerSide) -> tuple[Strake, ...]:
    home = ("grillage", "inner_side")
    strakes = []
    for key, table, bottom, top in _bands(sheet, home, inner, (*home, "strake"), inner.strake):
        assert isinstance(table, tables.InnerPlating)
        addition = internal_addition(sheet, table.corrosion_mm or inner.corrosion_mm)
        with sheet:
            steel = table.steel or inner.steel
            strakes.append(
                _strake(sheet, "inner side plating", key, table, (bottom, top), addition, steel)
            )
    return tuple(strakes)


def _bands(
    sheet: SideContext,
    default_key: Key,
    default: Plate,
    home: Key,
    strakes: Sequence[tables.Strake | tables.InnerStrake],
) -> list[tuple[Key, Plate, float, float]]:
    """The strakes from below, with the default plating in the gaps between them."""
    given: list[tuple[Key, Plate, float, float]] = []
    for index, strake in enumerate(strakes):
        with sheet:
            band = sheet.reach("horizontal", strake.z_m, (*home, index, "z_m"))
            given.append(((*home, index), strake, *band))
    given.sort(key=lambda band: band[2])
    for (lower_key, _, _, top), (key, _, bottom, _) in pairwise(given):
        if bottom < top:
            sheet.report((*key, "z_m"), f"overlaps {dotted(lower_key)}. Let them meet at a seam.")
    bands, reached = [], 0.0
    for entry in given:
        if entry[2] > reached:
            bands.append((default_key, default, reached, entry[2]))
        bands.append(entry)
        reached = max(reached, entry[3])
    if reached < sheet.height:
        bands.append((default_key, default, reached, sheet.height))
    for _, _, bottom, top in bands:
        if top - bottom < _LEAST_STRAKE_MM:
            sheet.report(
                home,
                f"the plating above {sheet.axes.z_label(bottom)} is a strip {top - bottom:g} mm "
                "wide. Let the strakes meet each other and the panel's edges.",
            )
    return bands


def _strake(
    sheet: SideContext,
    what: str,
    key: Key,
    table: Plate,
    band: tuple[float, float],
    addition: float,
    steel: str | None,
) -> Strake:
    name = what
    if band != (0, sheet.height):
        top_m = (band[1] + sheet.axes.origin_z) / MM_PER_M
        name += f" from {sheet.axes.z_label(band[0])} to {top_m:.7g} m"
    if label := getattr(table, "name", None):
        name += f" ({label})"
    given, gauged = table.thickness_mm, table.gauged_mm
    net = net_thickness(given, addition, gauged, (*key, "thickness_mm"))
    return Strake(name, dotted(key), *band, net, given, sheet.steel(steel), addition, gauged)


def _wear(
    sheet: SideContext, areas: Sequence[Zone], band: tuple[float, float], own: float | None
) -> RuleValue:
    """The largest addition of the areas that a strake reaches into, or else the nearest's."""
    ship, (bottom, top) = sheet.case.ship, band
    if own and ship.polar_class is None:
        return RuleValue("shell wear addition", own, "mm", "", Standing.USER)
    over = [zone for zone in areas if zone.bottom < top and bottom < zone.top]
    over = over or [min(areas, key=lambda zone: max(zone.bottom - top, bottom - zone.top))]
    additions = (
        wear.shell_addition(ship.polar, region, coated=ship.ice_coating)
        for zone in over
        for region in hull.design_regions(zone.region, stern_first=ship.stern_first)
    )
    largest = max(additions, key=lambda addition: addition.value)
    return replace(largest, value=own, standing=Standing.USER) if own else largest
