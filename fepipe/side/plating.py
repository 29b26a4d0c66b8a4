"""The strakes and insert plates of both skins."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from fepipe.case.schema import members as tables
from fepipe.inputs.problems import Key, dotted
from fepipe.layout.directions import other_way
from fepipe.layout.rectangle import Rectangle
from fepipe.messages import message
from fepipe.rules.standing import RuleValue, Standing
from fepipe.side.context import SideContext
from fepipe.side.net import internal_addition, net_thickness
from fepipe.side.strengthening import Strengthening
from fepipe.side.structure import Strake, Zone

_LEAST_STRAKE_MM = 50.0


@dataclass(frozen=True)
class _Plate(Rectangle):
    """The plate that one table gives, or a part of that plate."""

    name: str
    key: Key
    table: tables.Plating | tables.InnerPlating


def outer_strakes(
    context: SideContext, areas: Sequence[Zone], strengthening: Strengthening
) -> tuple[tuple[Strake, ...], tuple[RuleValue, ...]]:
    """Return the strakes, and the wear additions that were taken off them."""
    grillage = context.case.grillage
    whole = _whole(context, message("part.plating"), ("grillage", "plating"), grillage.plating)
    strakes, values = [], []
    for plate in _laid(context, whole, ("grillage", "strake"), grillage.strake):
        table, addition = plate.table, 0.0
        assert isinstance(table, tables.Plating)
        if grillage.scantlings == "as-built":
            own = table.wear_addition_mm or grillage.plating.wear_addition_mm
            value = wear_of(strengthening, areas, plate, own)
            addition = value.value
            values += [value] if table.gauged_mm is None else []
        with context:
            strakes.append(_strake(context, plate, addition, grillage.plating.steel))
    return tuple(strakes), tuple(dict.fromkeys(values))


def inner_strakes(context: SideContext, inner: tables.InnerSide) -> tuple[Strake, ...]:
    whole = _whole(context, message("part.inner_plating"), ("grillage", "inner_side"), inner)
    strakes = []
    for plate in _laid(context, whole, (*whole.key, "strake"), inner.strake):
        assert isinstance(plate.table, tables.InnerPlating)
        addition = internal_addition(context, plate.table.corrosion_mm or inner.corrosion_mm)
        with context:
            strakes.append(_strake(context, plate, addition, inner.steel))
    return tuple(strakes)


def areas_of(part: Rectangle, areas: Sequence[Zone]) -> list[Zone]:
    """Return the areas that the part reaches into, or else the nearest area."""
    return [zone for zone in areas if zone.meets(part)] or [min(areas, key=part.gap)]


def _whole(
    context: SideContext, name: str, key: Key, table: tables.Plating | tables.InnerPlating
) -> _Plate:
    return _Plate(0.0, context.length, 0.0, context.height, name, key, table)


def _laid(
    context: SideContext,
    whole: _Plate,
    home: Key,
    given: Sequence[tables.Strake | tables.InnerStrake],
) -> list[_Plate]:
    """Cut the strakes into the default plating and the inserts into both; list from below."""
    strakes, inserts = list[_Plate](), list[_Plate]()
    for index, table in enumerate(given):
        with context:
            region = context.rectangle(table.x_m, table.z_m, (*home, index, "z_m"))
            plate = _Plate(*region.edges, whole.name, (*home, index), table)
            (inserts if table.x_m else strakes).append(plate)
    for plates in (strakes, inserts):
        for first, second in combinations(sorted(plates, key=lambda each: each.bottom), 2):
            if first.meets(second):
                text = f"overlaps {dotted(first.key)}. Let them meet at a seam."
                context.report((*second.key, "z_m"), text)
    laid = [_named(context, plate) for plate in _cut_in([whole], strakes)]
    laid = _cut_in(laid, [_named(context, plate) for plate in inserts])
    for plate in laid:
        if (width := min(plate.top - plate.bottom, plate.fore - plate.aft)) < _LEAST_STRAKE_MM:
            where = f" at {context.axes.x_label(plate.aft)}" if inserts else ""
            context.report(
                home,
                f"the plating above {context.axes.z_label(plate.bottom)}{where} is a strip "
                f"{width:g} mm wide. Let the strakes meet each other and the panel's edges.",
            )
    return sorted(laid, key=lambda plate: (plate.bottom, plate.aft))


def _cut_in(plates: list[_Plate], others: Sequence[_Plate]) -> list[_Plate]:
    for other in others:
        plates = [*(part for plate in plates for part in plate.without(other)), other]
    return plates


def _named(context: SideContext, plate: _Plate) -> _Plate:
    name = plate.name
    for direction in ("vertical", "horizontal"):
        ends = plate.along(direction)
        if ends != (0, context.extent(other_way(direction))):
            reach = context.axes.reach_label(direction, *ends)
            name = message("name.partial", name=name, reach=reach)
    if label := getattr(plate.table, "name", None):
        name = message("name.labelled", name=name, label=label)
    return replace(plate, name=name)


def _strake(context: SideContext, plate: _Plate, addition: float, steel: str | None) -> Strake:
    given, gauged = plate.table.thickness_mm, plate.table.gauged_mm
    net = net_thickness(given, addition, gauged, (*plate.key, "thickness_mm"))
    made_of = context.steel(plate.table.steel or steel)
    return Strake(
        *plate.edges, plate.name, dotted(plate.key), net, given, made_of, addition, gauged
    )


def wear_of(
    rule: Strengthening, areas: Sequence[Zone], plate: Rectangle, given: float | None
) -> RuleValue:
    """Return the plate's own wear addition, or else the largest one of its hull areas."""
    own = rule.wear_addition_mm or (given if rule.takes_wear_of_plates else None)
    if rule.tabulated_wear is None:
        assert own  # the reader asks for one where there is no table
        return RuleValue(message("value.shell_wear"), own, "mm", "", Standing.USER)
    tabulated = (rule.tabulated_wear(zone.region) for zone in areas_of(plate, areas))
    largest = max(tabulated, key=lambda each: each.value)
    return replace(largest, value=own, standing=Standing.USER) if own else largest
