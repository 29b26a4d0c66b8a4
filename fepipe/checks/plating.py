"""The thickness of every strake (1.2.4), and when it is due for renewal (1.2.11)."""

from collections.abc import Iterator
from dataclasses import replace

from fepipe.case.schema import Case, Ship
from fepipe.checks.basis import Basis, Demand, by_framing, pressure
from fepipe.checks.finding import Finding, fold, round_up, with_remedy
from fepipe.checks.layout import Layout, Panel
from fepipe.checks.loads import DesignLoad
from fepipe.checks.result import Check, Remedy
from fepipe.rules import hull, peak_pressure, plating, wear
from fepipe.rules.standing import RuleValue, Standing
from fepipe.rules.working import Working
from fepipe.side import Side, Strake

_PLATE_STEP_MM = 0.5
_NOTHING_LEFT_MM = 0.01  # fails every check, and can still be divided by


def plating_checks(basis: Basis, layout: Layout) -> Iterator[Check]:
    """One check for each strake. Equal strakes in the same hull areas share theirs."""
    groups: dict[object, tuple[Strake, list[Finding]]] = {}
    for index, strake in enumerate(basis.side.strakes):
        panels = [panel for panel in layout.panels if panel.strake == index]
        regions = frozenset(panel.region for panel in panels)
        key = (strake.thickness, strake.addition, strake.steel, regions)
        groups.setdefault(key, (strake, []))[1].extend(
            _finding(basis, strake, panel, load)
            for panel in panels
            for load in basis.loads(panel.region)
        )
    for strake, findings in groups.values():
        for check in fold(findings):
            assert check.required is not None
            thickness = round_up(check.required + strake.addition, _PLATE_STEP_MM)
            yield from with_remedy([check], Remedy("thickness", thickness, "mm"))


def required_thickness(panel: Panel, load: DesignLoad, yield_mpa: float) -> Demand:
    s, span, angle_deg = panel.spacing, panel.span, panel.angle_deg
    if hull.is_bottom(load.region):
        angle_deg = 90.0
    if span <= s / 4 and angle_deg > plating.LONGITUDINAL_UP_TO_DEG:
        # The cap on b leaves nothing of so low a panel, which spans between its stringers.
        s, span, angle_deg = span, s, 0.0

    def demand(*, transverse: bool) -> Demand:
        p = pressure(load, peak_pressure.plating(s, transverse=transverse))
        formula = plating.transverse if transverse else plating.longitudinal
        work = formula(s=s, span=span, b=load.height_m, p=p.value, sy=yield_mpa)
        return Demand(work.value, (*p.workings, work), p.values)

    return by_framing(
        angle_deg, lambda: demand(transverse=False), lambda: demand(transverse=True), "t_net", "mm"
    )


def wear_addition(basis: Basis, strake: Strake) -> RuleValue:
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


def side_in_class(basis: Basis, ship: Ship) -> Side:
    """The same steel, less the wear addition of another ship's class. Quicker than building it."""

    def worn(strake: Strake) -> Strake:
        if not strake.addition or wear_addition(basis, strake).standing is Standing.USER:
            return strake
        addition = tabulated_wear(ship, basis.side, strake).value
        if strake.gauged_thickness is not None:
            return replace(strake, addition=addition)
        net_mm = max(strake.given_thickness - addition, _NOTHING_LEFT_MM)
        return replace(strake, thickness=net_mm, addition=addition)

    return replace(basis.side, strakes=tuple(map(worn, basis.side.strakes)))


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


def _finding(basis: Basis, strake: Strake, panel: Panel, load: DesignLoad) -> Finding:
    demand = required_thickness(panel, load, strake.steel.yield_mpa)
    workings, values = demand.workings, demand.values
    if strake.addition:
        as_built = Working(t_net=demand.value, ts=strake.addition)
        as_built.let("t", "t_net + ts", demand.value + strake.addition, "mm")
        workings += (as_built,)
        if strake.gauged_thickness is None:
            values += (wear_addition(basis, strake),)
    return Finding(
        "plating.net_thickness",
        "1.2.4.2",
        demand.value,
        strake.thickness,
        "mm",
        workings,
        values,
        (strake.name,),
        load.region,
    )
