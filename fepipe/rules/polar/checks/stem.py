"""The stem (1.2.14), as far as the case describes it."""

from collections.abc import Iterator
from dataclasses import replace

from fepipe.case.schema.chapter import Stem
from fepipe.messages import message
from fepipe.rules.finding import PLATE_STEP_MM, Finding, round_up
from fepipe.rules.framing.spans import Spans
from fepipe.rules.polar.checks.context import CheckContext
from fepipe.rules.polar.checks.plating import required_thickness
from fepipe.rules.polar.formulas import hull
from fepipe.rules.polar.formulas import stem as rule
from fepipe.rules.polar.formulas.ice_load import BowNotCovered, step_name
from fepipe.rules.polar.loads import bow_patch
from fepipe.rules.result import Check, Remedy, Statement
from fepipe.rules.standing import RuleValue
from fepipe.rules.statements import statement
from fepipe.rules.working import Working

_STEPS = {"mm": PLATE_STEP_MM, "m": 0.01, "cm2": 1.0, "cm3": 1.0}
_OWN_SPACING_FROM = 0.9


def stem_checks(context: CheckContext, layout: Spans) -> Iterator[Check | Statement]:
    ship, stem = context.case.ship, context.case.stem
    regions = (hull.area(zone.region) for zone in context.side.zones)
    if stem is None and not rule.bears_on(regions, stern_first=ship.stern_first):
        return
    if ship.rules == "IACS":
        yield statement("stem_by_society", "1.2.14")
        return
    if stem is None:
        yield statement("needs_stem", "1.2.14")
        return
    yield _construction(context, stem)
    area = rule.area(ship.polar, displacement_t=ship.displacement_t, icebreaker=ship.icebreaker)
    yield _check("area", "1.2.14.7", area, stem.area_cm2, "cm2")
    yield _section_modulus(context, stem)
    yield from _plates(context, layout, stem)
    yield from _stiffening(context, stem)


def _construction(context: CheckContext, stem: Stem) -> Check:
    ship, clause = context.case.ship, "1.2.14.2"
    check = Check(
        "stem.construction", clause, None, None, "", "pass", members=(message("part.stem"),)
    )
    if stem.construction == "solid" or rule.may_be_of_plates(
        ship.polar, icebreaker=ship.icebreaker
    ):
        return replace(check, statement=statement("stem_construction_allowed", clause))
    why = statement("stem_must_be_solid", clause)
    return replace(check, verdict="fail", members_not_passing=1, statement=why)


def _section_modulus(context: CheckContext, stem: Stem) -> Check | Statement:
    ship, clause = context.case.ship, "1.2.14.7"
    # The stations of a panel that goes first astern describe the stern.
    if not ship.bow_station or (ship.stern_first and hull.is_stern(ship.polar_region)):
        return statement("needs_bow_stations", clause)
    try:
        patch, _ = bow_patch(ship, at_bow=True)
    except BowNotCovered:
        provided = stem.section_modulus_cm3
        outside = Finding(
            "stem.section_modulus", clause, None, provided, "cm3", members=(message("part.stem"),)
        )
        return replace(outside, doubt="bow_not_covered").check()
    modulus = rule.section_modulus(bow_line_load_mn_per_m=patch.line_load_mn_per_m)
    used = tuple(value for value in patch.values if value.name == step_name("Q"))
    return _check("section_modulus", clause, modulus, stem.section_modulus_cm3, "cm3", used)


def _plates(context: CheckContext, layout: Spans, stem: Stem) -> Iterator[Check | Statement]:
    if stem.construction != "plate":
        return
    assert stem.bracket_spacing_m and stem.yield_mpa and stem.plate_net_thickness_mm
    demands = [
        rule.plate_thickness(
            shell_mm=shell_mm,
            bracket_spacing_m=stem.bracket_spacing_m,
            s=spacing_m,
            shell_sy=yield_mpa,
            stem_sy=stem.yield_mpa,
        )
        for shell_mm, spacing_m, yield_mpa in _bow_shell(context, layout, stem)
    ]
    if not demands:
        yield statement("needs_bow_shell", "1.2.14.7")
        return
    plate = max(demands, key=lambda work: work.value)
    yield _check("plate_thickness", "1.2.14.7", plate, stem.plate_net_thickness_mm, "mm")
    if stem.bracket_net_thickness_mm is not None:
        bracket = rule.bracket_thickness(stem_plate_mm=plate.value)
        yield _check("bracket_thickness", "1.2.14.4", bracket, stem.bracket_net_thickness_mm, "mm")


def _bow_shell(
    context: CheckContext, layout: Spans, stem: Stem
) -> Iterator[tuple[float, float, float]]:
    """Yield the required net thickness, frame spacing and yield stress of the bow's plating."""
    if stem.shell_required_net_thickness_mm and stem.shell_frame_spacing_m and stem.shell_yield_mpa:
        yield stem.shell_required_net_thickness_mm, stem.shell_frame_spacing_m, stem.shell_yield_mpa
    in_bow = [panel for panel in layout.panels if panel.region == "B"]
    widest = max((panel.spacing for panel in in_bow), default=0.0)
    for panel in in_bow:
        # A narrow panel beside a web frame has a high t/s, but is not the shell's frame spacing.
        # So a panel counts as it is down to 0.9 of the widest, and as the widest below 0.8 of it.
        spacing = max(panel.spacing, min(2 * _OWN_SPACING_FROM * widest - panel.spacing, widest))
        yield_mpa = context.side.strakes[panel.strake].steel.yield_mpa
        for load in context.loads("B"):
            demand = required_thickness(replace(panel, spacing=spacing), load, yield_mpa)
            yield demand.value, spacing, yield_mpa


def _stiffening(context: CheckContext, stem: Stem) -> Iterator[Check | Statement]:
    ship = context.case.ship
    web_m = rule.centreline_web_depth_m(ship.polar, icebreaker=ship.icebreaker)
    sizes = [
        ("bracket_spacing", "1.2.14.4", rule.GREATEST_BRACKET_SPACING_M, stem.bracket_spacing_m),
        ("bracket_depth", "1.2.14.4", rule.LEAST_BRACKET_DEPTH_M, stem.bracket_depth_m),
    ]
    if web_m is None:
        yield statement("stem_bulkhead", "1.2.14.3")
    else:
        sizes.append(("centreline_web_depth", "1.2.14.3", web_m, stem.centreline_web_depth_m))
    missing = [f"{quantity}_m" for quantity, _, _, given in sizes if given is None]
    if stem.construction == "plate" and stem.bracket_net_thickness_mm is None:
        missing.append("bracket_net_thickness_mm")
    if missing:
        yield statement("needs_stem_brackets", "1.2.14.4", tuple(missing))
    for quantity, clause, required, given in sizes:
        if given is not None:
            yield _check(quantity, clause, required, given, "m")


def _check(
    quantity: str,
    clause: str,
    demand: Working | float,
    provided: float,
    unit: str,
    values: tuple[RuleValue, ...] = (),
) -> Check:
    workings, required = ((demand,), demand.value) if isinstance(demand, Working) else ((), demand)
    finding = Finding(
        f"stem.{quantity}",
        clause,
        required,
        provided,
        unit,
        workings,
        values,
        (message("part.stem"),),
    )
    check = (
        replace(finding, limit="greatest") if quantity == "bracket_spacing" else finding
    ).check()
    if check.verdict == "pass":
        return check
    change = "thickness" if unit == "mm" else "value"
    remedy = Remedy(change, round_up(required, _STEPS[unit]), unit)  # type: ignore[arg-type]
    return replace(check, remedy=remedy)
