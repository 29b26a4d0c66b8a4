"""Hull areas, and the strakes of both skins."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, pairwise

from fepipe.case.schema import members as tables
from fepipe.inputs.problems import Key, dotted
from fepipe.messages import message
from fepipe.rules.standing import RuleValue, Standing
from fepipe.side.context import SideContext
from fepipe.side.net import internal_addition, net_thickness
from fepipe.side.strengthening import HullArea, Strengthening
from fepipe.side.structure import Strake, Zone

_LEAST_STRAKE_MM = 50.0

Plate = tables.Plating | tables.InnerPlating


def zones(context: SideContext, areas: Sequence[HullArea]) -> tuple[Zone, ...]:
    found: dict[Key, Zone] = {}
    for key, region, band, is_strengthened in areas:
        with context:
            found[key] = Zone(region, *context.reach("horizontal", band, key), is_strengthened)
    for (first_key, first), (key, zone) in combinations(found.items(), 2):
        if zone.region == first.region:
            context.report(key, f"{dotted(first_key)} is area {zone.region} too. Give one band.")
        elif zone.bottom < first.top and first.bottom < zone.top:
            context.report(
                key, f"overlaps {dotted(first_key)}. Let one end where the other starts."
            )
    return tuple(found.values())


def outer_strakes(
    context: SideContext, areas: Sequence[Zone], strengthening: Strengthening
) -> tuple[tuple[Strake, ...], tuple[RuleValue, ...]]:
    """The strakes, and the wear additions that were taken off them."""
    grillage = context.case.grillage
    strakes, values = [], []
    for key, table, bottom, top in _bands(
        context, ("grillage", "plating"), grillage.plating, ("grillage", "strake"), grillage.strake
    ):
        assert isinstance(table, tables.Plating)
        addition = 0.0
        if grillage.scantlings == "as-built":
            own = table.wear_addition_mm or grillage.plating.wear_addition_mm
            value = _wear(strengthening, areas, (bottom, top), own)
            addition = value.value
            values += [value] if table.gauged_mm is None else []
        with context:
            steel = table.steel or grillage.plating.steel
            strakes.append(
                _strake(
                    context, message("part.plating"), key, table, (bottom, top), addition, steel
                )
            )
    return tuple(strakes), tuple(dict.fromkeys(values))


def inner_strakes(context: SideContext, inner: tables.InnerSide) -> tuple[Strake, ...]:
    home = ("grillage", "inner_side")
    strakes = []
    for key, table, bottom, top in _bands(context, home, inner, (*home, "strake"), inner.strake):
        assert isinstance(table, tables.InnerPlating)
        addition = internal_addition(context, table.corrosion_mm or inner.corrosion_mm)
        with context:
            steel = table.steel or inner.steel
            strakes.append(
                _strake(
                    context,
                    message("part.inner_plating"),
                    key,
                    table,
                    (bottom, top),
                    addition,
                    steel,
                )
            )
    return tuple(strakes)


def _bands(
    context: SideContext,
    default_key: Key,
    default: Plate,
    home: Key,
    strakes: Sequence[tables.Strake | tables.InnerStrake],
) -> list[tuple[Key, Plate, float, float]]:
    """The strakes from below, with the default plating in the gaps between them."""
    given: list[tuple[Key, Plate, float, float]] = []
    for index, strake in enumerate(strakes):
        with context:
            band = context.reach("horizontal", strake.z_m, (*home, index, "z_m"))
            given.append(((*home, index), strake, *band))
    given.sort(key=lambda band: band[2])
    for (lower_key, _, _, top), (key, _, bottom, _) in pairwise(given):
        if bottom < top:
            context.report((*key, "z_m"), f"overlaps {dotted(lower_key)}. Let them meet at a seam.")
    bands, reached = [], 0.0
    for entry in given:
        if entry[2] > reached:
            bands.append((default_key, default, reached, entry[2]))
        bands.append(entry)
        reached = max(reached, entry[3])
    if reached < context.height:
        bands.append((default_key, default, reached, context.height))
    for _, _, bottom, top in bands:
        if top - bottom < _LEAST_STRAKE_MM:
            context.report(
                home,
                f"the plating above {context.axes.z_label(bottom)} is a strip {top - bottom:g} mm "
                "wide. Let the strakes meet each other and the panel's edges.",
            )
    return bands


def _strake(
    context: SideContext,
    what: str,
    key: Key,
    table: Plate,
    band: tuple[float, float],
    addition: float,
    steel: str | None,
) -> Strake:
    name = what
    if band != (0, context.height):
        name = message("name.partial", name=name, reach=context.axes.reach_label("vertical", *band))
    if label := getattr(table, "name", None):
        name = message("name.labelled", name=name, label=label)
    given, gauged = table.thickness_mm, table.gauged_mm
    net = net_thickness(given, addition, gauged, (*key, "thickness_mm"))
    return Strake(name, dotted(key), *band, net, given, context.steel(steel), addition, gauged)


def _wear(
    rule: Strengthening, areas: Sequence[Zone], band: tuple[float, float], given: float | None
) -> RuleValue:
    """The largest addition of the areas that a strake reaches into, or else the nearest's."""
    own, (bottom, top) = rule.wear_addition_mm or given, band
    if rule.tabulated_wear is None:
        assert own  # the reader asks for one where there is no table
        return RuleValue(message("value.shell_wear"), own, "mm", "", Standing.USER)
    over = [zone for zone in areas if zone.bottom < top and bottom < zone.top]
    over = over or [min(areas, key=lambda zone: max(zone.bottom - top, bottom - zone.top))]
    largest = max((rule.tabulated_wear(zone.region) for zone in over), key=lambda each: each.value)
    return replace(largest, value=own, standing=Standing.USER) if own else largest
