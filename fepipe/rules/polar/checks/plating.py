"""The thickness of every strake (1.2.4)."""

from functools import partial
from operator import attrgetter

from fepipe.rules.design_load import DesignLoad
from fepipe.rules.finding import Finding, Requirement
from fepipe.rules.framing.spans import Panel
from fepipe.rules.polar.checks.context import CheckContext, by_framing, pressure
from fepipe.rules.polar.checks.wear import wear_addition
from fepipe.rules.polar.formulas import hull, peak_pressure, plating
from fepipe.rules.working import Working
from fepipe.side import Strake
from fepipe.units import MM_PER_M


def required_thickness(panel: Panel, load: DesignLoad, yield_mpa: float) -> Requirement:
    """Work out the net thickness that a panel needs.

    A panel that is wider than it is high also spans between its stringers. The transverse formula
    alone asks ever less of such a panel, and nothing at l = s/4. It needs no more than the rule
    asks of a square panel of its width, so the two meet without a step.
    """

    def demand(s: float, span: float, *, transverse: bool) -> Requirement:
        if transverse and span <= s / 4:
            return Requirement(0.0, (), ())
        p = pressure(load, peak_pressure.plating(s, transverse=transverse))
        formula = plating.transverse if transverse else plating.longitudinal
        work = formula(s=s, span=span, b=load.height_m, p=p.value, sy=yield_mpa)
        return Requirement(work.value, (*p.workings, work), p.values)

    s, span = panel.spacing, _span(panel, load)
    angle_deg = 90.0 if hull.is_bottom(load.region) else panel.angle_deg

    def by_rule(span: float) -> Requirement:
        along, across = (partial(demand, s, span, transverse=each) for each in (False, True))
        return by_framing(angle_deg, along, across, "t_net", "mm")

    if span >= s:
        return by_rule(span)
    value = attrgetter("value")
    return max(
        min(demand(span, s, transverse=False), by_rule(s), key=value), by_rule(span), key=value
    )


def _span(panel: Panel, load: DesignLoad) -> float:
    """Return the panel's span, which a tie cuts only as far as it can carry the plating.

    The yield lines give it s^2/2 of plating between two frames. That load, peaking in the middle,
    needs a plastic moment of p s^3/24, and so the force that `Tie.force` gives has to be p s^2/6.
    """
    spacing = panel.spacing * MM_PER_M
    on_plating = pressure(load, peak_pressure.plating(panel.spacing, transverse=True)).value
    wanted = on_plating * spacing**2 / 6
    return min(
        (
            panel.span - (panel.span - cut) * min(tie.force(spacing) / wanted, 1.0)
            for tie, cut in panel.ties
            if cut < panel.span
        ),
        default=panel.span,
    )


def plating_finding(
    context: CheckContext, strake: Strake, panel: Panel, load: DesignLoad
) -> Finding:
    demand = required_thickness(panel, load, strake.steel.yield_mpa)
    workings, values = demand.workings, demand.values
    if strake.addition:
        as_built = Working(t_net=demand.value, ts=strake.addition)
        as_built.let("t", "t_net + ts", demand.value + strake.addition, "mm")
        workings += (as_built,)
        if strake.gauged_thickness is None:
            values += (wear_addition(context, strake),)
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
