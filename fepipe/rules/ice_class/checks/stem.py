"""The stem's area, modulus and plates (3.10.4.10.1)."""

from collections.abc import Iterator
from dataclasses import replace

from fepipe.messages import message
from fepipe.rules.finding import PLATE_STEP_MM, ROUNDING, Finding, fold, round_up, with_remedy
from fepipe.rules.ice_class.checks.context import Context
from fepipe.rules.ice_class.formulas import plating, stem
from fepipe.rules.ice_class.keys import IceClassStem
from fepipe.rules.ice_class.loads import IceLoad, stem_loads
from fepipe.rules.result import Check, Eased, Remedy, Statement
from fepipe.rules.standing import RuleValue, Standing
from fepipe.rules.statements import statement
from fepipe.rules.working import Working
from fepipe.units import MM_PER_M

_CLAUSE = "3.10.4.10.1"
_AS_TYPED = 1e-3


def stem_checks(context: Context, shell_wear: RuleValue) -> Iterator[Check]:
    if (given := context.keys.stem) is None:
        return
    values = _factors(context, given)
    for key, value in values.items():
        if (own := getattr(given, key)) is not None:
            values[key] = replace(value, value=own, standing=Standing.USER)
    kk, f_cm2, eta = (each.value for each in values.values())
    area = _finding(
        "area", stem.area(kk=kk, eta=eta, f_cm2=f_cm2), given.area_cm2, *values.values()
    )
    if given.kk is None and context.keys.name not in stem.CLASS_FACTORS:
        area = replace(area, if_missed="stem_factor")
    findings = [area]
    for load in stem_loads(context.case, context.side, context.keys):
        work = stem.modulus(eta=eta, p=load.p, b=load.b)
        provided = given.section_modulus_cm3
        findings.append(_finding("section_modulus", work, provided, *load.values, values["eta"]))
        findings += _plates(context, given, load, shell_wear)
    for check in fold(findings):
        assert check.required
        least = round_up(check.required, PLATE_STEP_MM if check.unit == "mm" else 1.0)
        yield from with_remedy([check], Remedy("value", least, check.unit))


def stem_left(context: Context) -> Iterator[Statement]:
    given = context.keys.stem
    if given is None and context.keys.register_region == "A":
        yield statement("needs_ice_class_stem", "3.10.4.10")
    elif given and not _has_plates(context, given):
        yield statement("register_stem_plates", "3.10.4.10")


def eased_stem(context: Context) -> Iterator[Eased]:
    """Yield the factors that the case gives below the rule's. A lost one cannot be compared."""
    if (given := context.keys.stem) is None:
        return
    for key, value in _factors(context, given).items():
        own = getattr(given, key)
        is_lost = key == "kk" and context.keys.name not in stem.CLASS_FACTORS
        is_unknown = (
            key == "eta" and given.steel_yield_mpa is None
        )  # then eta itself names the steel
        least = stem.material_factor(float("inf")) if is_unknown else value.value
        if own and own < least * (1 - _AS_TYPED) - ROUNDING and not is_lost:
            yield Eased(f"ice_class.stem.{key}", _CLAUSE, value.name, least, own, value.unit)


def _factors(context: Context, given: IceClassStem) -> dict[str, RuleValue]:
    """Return the rule's factors, by the keys that can replace them."""
    name = context.keys.register_class
    is_read = name in stem.CLASS_FACTORS and name not in stem.FROM_ONE_SOURCE
    kk = stem.CLASS_FACTORS.get(name, stem.CLASS_FACTORS["Ice3"])
    f_cm2 = stem.displacement_function(context.case.ship.displacement_t)
    eta = stem.material_factor(given.steel_yield_mpa or stem.ORDINARY_STEEL_MPA)
    return {
        key: RuleValue(message(f"value.stem_{key}"), value, unit, clause, standing)
        for key, value, unit, clause, standing in (
            ("kk", kk, "", _CLAUSE, Standing.TEXT if is_read else Standing.UNCONFIRMED),
            ("f_cm2", f_cm2, "cm2", _CLAUSE, Standing.CORROBORATED),
            ("eta", eta, "", "1.1.4.3", Standing.TEXT),
        )
    }


def _has_plates(context: Context, given: IceClassStem) -> bool:
    """Say whether the plates can be checked. That needs the shell of zone AI."""
    is_bow = context.keys.register_region == "A"
    return bool(is_bow and given.plate_thickness_mm and context.side.of_kind("frame"))


def _plates(
    context: Context, given: IceClassStem, load: IceLoad, wear: RuleValue
) -> Iterator[Finding]:
    """Yield the finding on the plates. The closest frames ask most of them."""
    if not (_has_plates(context, given) and given.bracket_spacing_m and given.plate_thickness_mm):
        return
    side = context.side
    spacings = (side.spacings(each, (each.start + each.end) / 2) for each in side.of_kind("frame"))
    a, reh = min(map(max, spacings)) / MM_PER_M, context.case.material.yield_mpa
    c = load.b if context.is_transverse else side.web_frame_spacing_m
    shell = plating.net_thickness(a=a, c=c, p=load.p, reh=reh)
    work = stem.plate_thickness(
        s0=shell.value,
        ds0=wear.value,
        brackets=given.bracket_spacing_m,
        a=a,
        shell_reh=reh,
        reh=given.steel_yield_mpa or stem.ORDINARY_STEEL_MPA,
    )
    found = _finding("plate_thickness", work, given.plate_thickness_mm, *load.values, wear)
    if not found.falls_short:
        found = replace(found, doubt="stem_plate_limit")
    yield replace(found, workings=(shell, work))


def _finding(quantity: str, work: Working, provided: float, *values: RuleValue) -> Finding:
    name, unit, part = f"ice_class_stem.{quantity}", work.steps[-1].unit, message("part.stem")
    return Finding(name, _CLAUSE, work.value, provided, unit, (work,), values, (part,))
