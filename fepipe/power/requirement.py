"""The power that a ship needs, how far that figure can be trusted, and the verdict."""

from dataclasses import dataclass

from fepipe.power.classes import ANNEX_II_FLOOR_KW, BALTIC_CLASSES, TERMS, takes_annex_ii
from fepipe.power.formulas import DisplacementPower, displacement_power
from fepipe.power.result import PowerResult, WaterlinePower
from fepipe.power.schema import PowerCase
from fepipe.power.waterlines import out_of_range, waterline_powers
from fepipe.verdicts import Verdict

_EDITION = (
    "Table 2.1.1.3 and the floors are those of the Rules of July 2026. That copy lacks the "
    "formulas and the ranges of 2.1.1.4, which are taken from an earlier circular."
)
_CUBE_ROOT = (
    "The root in f3 is illegible in the source. It is read as a cube root, as in the "
    "Finnish-Swedish ice class rules."
)
_RESTORED = (
    "Formula 2.1.1.4 is partly illegible in the source. It is restored from the Finnish-Swedish "
    "ice class rules, which have the same Ke."
)
_DIAMETER_LIMIT = "The upper limit of Dp/T is illegible in the source, and is read as 0.75."
_FLOOR = (
    "The floor of {:g} kW is printed under formula 2.1.1.3 alone. It is applied to the final "
    "figure, which is the safe reading."
)
_NO_RANGE = (
    "The rules of 2021 set no range for the formula, so it gives the verdict. The ship is outside "
    "the range that the Register gives for it, so finer methods (3.2.5) may be asked for."
)
_UNKNOWN_PITCH = (
    "Annex II gives f1 by the propeller's pitch alone. This drive is taken with a fixed pitch, "
    "which asks more. If the pitch is controllable, say so in propulsion.drive."
)


@dataclass(frozen=True, kw_only=True)
class _Need:
    """The power that a rule asks. It is an interval where a formula is outside its range."""

    least_kw: float
    most_kw: float
    governed_by: str
    floor_kw: float
    by_displacement: DisplacementPower | None = None
    by_channel: tuple[WaterlinePower, ...] = ()
    doubts: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def minimum_power(case: PowerCase, version: str) -> PowerResult:
    ship = case.ship
    if takes_annex_ii(ship.ice_class, ship.keel_before_september_2003):
        need = _by_annex_ii(case)
    elif ship.ice_class in BALTIC_CLASSES:
        need = _by_baltic_channel(case)
    else:
        need = _by_the_register(case)
    is_known = need.least_kw == need.most_kw
    verdict, reason = _judge(case.propulsion.shaft_power_kw, need.least_kw, need.most_kw)
    return PowerResult(
        fepipe=version,
        name=case.name,
        ice_class=ship.ice_class,
        verdict=verdict,
        reason=reason,
        required_kw=need.least_kw if is_known else None,
        governed_by=need.governed_by if is_known else None,
        shaft_power_kw=case.propulsion.shaft_power_kw,
        floor_kw=need.floor_kw,
        by_displacement=need.by_displacement,
        by_channel=need.by_channel,
        doubts=need.doubts,
        warnings=(*need.warnings, *_unused(case, need)),
    )


def _by_the_register(case: PowerCase) -> _Need:
    """Apply 2.1.1.2: the greater formula for Ice2 and Ice3, and the lesser for Arc4."""
    ice_class = case.ship.ice_class
    terms = TERMS[ice_class]
    first = _by_displacement(case, fixed_pitch=case.propulsion.drive == "fixed-pitch")
    channel = waterline_powers(case, "2.1.1.4") if terms.brash_m else ()
    warnings = tuple(f"{each}, where formula 2.1.1.4 holds." for each in out_of_range(channel))

    # A waterline outside the formula's range could need any power.
    least_channel = max((each.power_kw for each in channel if each.is_in_range), default=0.0)
    most_channel = float("inf") if warnings else least_channel
    choose, floor = min if ice_class == "Arc4" else max, terms.floor_kw
    least, most = (max(choose(first.power_kw, p), floor) for p in (least_channel, most_channel))
    governed_by = {least_channel: "2.1.1.4", first.power_kw: "2.1.1.3", floor: "floor"}[least]

    doubts = [_EDITION, _CUBE_ROOT, *([_RESTORED, _DIAMETER_LIMIT] if channel else [])]
    if ice_class == "Arc4" or governed_by == "floor":
        doubts.append(_FLOOR.format(floor))
    return _Need(
        least_kw=least,
        most_kw=most,
        governed_by=governed_by,
        floor_kw=floor,
        by_displacement=first,
        by_channel=channel,
        doubts=tuple(doubts),
        warnings=warnings,
    )


def _by_baltic_channel(case: PowerCase) -> _Need:
    """Apply 3.2.2, or 3.2.4 to an older ship that gives no hull form."""
    clause = "3.2.2" if all(line.form for line in case.waterlines.values()) else "3.2.4"
    channel, floor = waterline_powers(case, clause), TERMS[case.ship.ice_class].floor_kw
    required = max(floor, *(each.power_kw for each in channel))
    warnings = tuple(f"{each}, the Register's range." for each in out_of_range(channel))
    return _Need(
        least_kw=required,
        most_kw=required,
        governed_by="floor" if required == floor else clause,
        floor_kw=floor,
        by_channel=channel,
        doubts=(_NO_RANGE,) if warnings else (),
        warnings=warnings,
    )


def _by_annex_ii(case: PowerCase) -> _Need:
    drive = case.propulsion.drive
    found = _by_displacement(case, fixed_pitch=drive != "controllable-pitch")
    required = max(found.power_kw, ANNEX_II_FLOOR_KW)
    return _Need(
        least_kw=required,
        most_kw=required,
        governed_by="floor" if required == ANNEX_II_FLOOR_KW else "Annex II",
        floor_kw=ANNEX_II_FLOOR_KW,
        by_displacement=found,
        doubts=(_UNKNOWN_PITCH,) if drive in ("electric", "hydraulic") else (),
    )


def _by_displacement(case: PowerCase, *, fixed_pitch: bool) -> DisplacementPower:
    """Take f4 and P0 from the rule's table, or from `[rule]` if those ask more."""
    ship, terms = case.ship, TERMS[case.ship.ice_class]
    assert ship.displacement_t is not None
    displacement = min(ship.displacement_t, terms.most_displacement_t)
    table = terms.f4_and_p0(displacement)
    own = (case.rule.f4_kw_per_t, case.rule.p0_kw) if case.rule else table
    return displacement_power(
        *max(own, table, key=lambda pair: pair[0] * displacement + pair[1]),
        displacement=displacement,
        breadth=ship.breadth_m,
        stem_angle=ship.phi1_deg,
        fixed_pitch=fixed_pitch,
    )


def _unused(case: PowerCase, need: _Need) -> list[str]:
    """Return a warning for each table of the file that has no effect."""
    found, ice_class, own, used = [], case.ship.ice_class, case.rule, need.by_displacement
    if own and used is None:
        found.append(f"[rule] is not used: the formula for {ice_class} has no f4 and no P0.")
    elif own and used and (own.f4_kw_per_t, own.p0_kw) != (used.f4_kw_per_t, used.p0_kw):
        table = "Annex II" if ice_class in BALTIC_CLASSES else "table 2.1.1.3"
        found.append(f"[rule] is not used: its f4 and P0 ask less than those of {table}.")
    if case.waterlines and not need.by_channel:
        formula = "Annex II" if ice_class in BALTIC_CLASSES else "formula 2.1.1.3"
        found.append(f"The waterlines are not used: this {ice_class} ship takes {formula} alone.")
    return found


def _judge(fitted: float | None, least: float, most: float) -> tuple[Verdict | None, str]:
    """Judge the fitted power against a requirement that lies between `least` and `most`."""
    if fitted is not None and fitted < least:
        need = f"{'the required' if least == most else 'the least possible need,'} {least:.1f} kW"
        return "fail", f"The shaft power, {fitted:g} kW, is below {need}."
    if fitted is not None and fitted >= most:
        need = f"{'the required' if least == most else 'the greatest possible need,'} {most:.1f} kW"
        return "pass", f"The shaft power, {fitted:g} kW, reaches {need}."
    if least == most:
        return None, f"{least:.1f} kW is required. Give propulsion.shaft_power_kw for a verdict."
    bounds = f"at least {least:.1f} kW" + (
        "" if most == float("inf") else f", at most {most:.1f} kW"
    )
    return "inconclusive", (
        f"The ship is outside the range of formula 2.1.1.4, so the need is not known: {bounds}."
    )
