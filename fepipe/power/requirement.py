"""The power that a ship needs, how far that figure can be trusted, and the verdict."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass

from fepipe.power.formulas import (
    CHANNEL_THICKNESS_M,
    FLOOR_KW,
    ChannelPower,
    DisplacementPower,
    IceClass,
    channel_power,
    displacement_power,
)
from fepipe.power.schema import PowerCase, Waterline
from fepipe.verdicts import Verdict

_BULB_STEM_ANGLE_DEG = 90.0
_ROUNDING = 1e-9

_EDITION = (
    "Table 2.1.1.3 and the floors are those of the Rules of July 2026. That copy lacks the "
    "formulas and the ranges of 2.1.1.4, which are taken from an earlier circular."
)
_CUBE_ROOT = "The root in f3 is illegible in the source, and is read as a cube root."
_RESTORED = (
    "Formula 2.1.1.4 is partly illegible in the source. It is restored from the Finnish-Swedish "
    "ice class rules, which have the same Ke."
)
_DIAMETER_LIMIT = "The upper limit of Dp/T is illegible in the source, and is read as 0.75."
_FLOOR = (
    "The floor of {:g} kW is printed under formula 2.1.1.3 alone. It is applied to the final "
    "figure, which is the safe reading."
)


@dataclass(frozen=True)
class Validity:
    """One row of table 2.1.1.4-2."""

    quantity: str
    value: float
    least: float
    most: float
    ok: bool


@dataclass(frozen=True)
class WaterlinePower(ChannelPower):
    waterline: str  # "upper" or "lower"
    validity: tuple[Validity, ...]


@dataclass(frozen=True, kw_only=True)
class PowerResult:
    """Attribute names are the keys that `fepipe power --json` prints."""

    format: int = 1
    fepipe: str
    name: str
    ice_class: IceClass
    verdict: Verdict | None  # None where there is no shaft power to judge, and nothing is amiss
    reason: str
    required_kw: float | None  # None where it rests on a formula outside its range
    governed_by: str | None  # "2.1.1.3", "2.1.1.4" or "floor"
    shaft_power_kw: float | None
    floor_kw: float
    by_displacement: DisplacementPower
    by_channel: tuple[WaterlinePower, ...]
    doubts: tuple[str, ...]
    warnings: tuple[str, ...]


def minimum_power(case: PowerCase, version: str) -> PowerResult:
    """Apply 2.1.1.2: the greater formula for Ice2 and Ice3, and the lesser for Arc4."""
    ship, ice_class = case.ship, case.ship.ice_class
    floor = FLOOR_KW[ice_class]
    own = (case.rule.f4_kw_per_t, case.rule.p0_kw) if case.rule else None
    first = displacement_power(
        ice_class,
        displacement=ship.displacement_t,
        breadth=ship.breadth_m,
        stem_angle=_stem_angle(case),
        fixed_pitch=case.propulsion.drive == "fixed-pitch",
        own=own,
    )
    lines = {"upper": case.upper_waterline, "lower": case.lower_waterline}
    given = {name: line for name, line in lines.items() if line is not None}
    uses_channel = ice_class in CHANNEL_THICKNESS_M
    channel = tuple(_at(case, name, line) for name, line in given.items() if uses_channel)
    warnings = [*_out_of_range(channel)]

    # A waterline outside the formula's range could need any power, so the need is an interval.
    sound = [each.power_kw for each in channel if all(row.ok for row in each.validity)]
    least_channel = max(sound, default=0.0)
    most_channel = float("inf") if warnings else least_channel
    choose = min if ice_class == "Arc4" else max
    least, most = (max(choose(first.power_kw, p), floor) for p in (least_channel, most_channel))
    required = least if least == most else None
    governed_by = {least_channel: "2.1.1.4", first.power_kw: "2.1.1.3", floor: "floor"}[least]

    if own and own != (first.f4_kw_per_t, first.p0_kw):
        warnings.append("[rule] is not used: its f4 and P0 ask less than those of table 2.1.1.3.")
    if given and not uses_channel:
        warnings.append(f"The waterlines are not used: {ice_class} takes formula 2.1.1.3 alone.")
    doubts = [_EDITION, _CUBE_ROOT, *([_RESTORED, _DIAMETER_LIMIT] if channel else [])]
    if ice_class == "Arc4" or governed_by == "floor":
        doubts.append(_FLOOR.format(floor))
    verdict, reason = _judge(case.propulsion.shaft_power_kw, least, most)
    return PowerResult(
        fepipe=version,
        name=case.name,
        ice_class=ice_class,
        verdict=verdict,
        reason=reason,
        required_kw=required,
        governed_by=None if required is None else governed_by,
        shaft_power_kw=case.propulsion.shaft_power_kw,
        floor_kw=floor,
        by_displacement=first,
        by_channel=channel,
        doubts=tuple(doubts),
        warnings=tuple(warnings),
    )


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


def _stem_angle(case: PowerCase) -> float:
    return case.ship.stem_angle_deg or _BULB_STEM_ANGLE_DEG


def _at(case: PowerCase, name: str, line: Waterline) -> WaterlinePower:
    length, breadth, propulsion = case.ship.length_m, case.ship.breadth_m, case.propulsion
    power = channel_power(
        case.ship.ice_class,
        length=length,
        breadth=breadth,
        draught=line.draught_m,
        parallel_body=line.parallel_body_m,
        bow_area=line.bow_area_m2,
        waterline_angle=line.waterline_angle_deg,
        buttock_angle=line.buttock_angle_deg,
        propellers=propulsion.propellers,
        fixed_pitch=propulsion.drive == "fixed-pitch",
        propeller_diameter=propulsion.propeller_diameter_m,
    )
    rows = (
        ("alpha, degrees", line.waterline_angle_deg, 15, 55),
        ("phi1, degrees", _stem_angle(case), 25, 90),
        ("phi2, degrees", line.buttock_angle_deg, 10, 90),
        ("L, m", length, 65, 250),
        ("B, m", breadth, 11, 40),
        ("T, m", line.draught_m, 4, 15),
        ("Lbow/L", line.bow_length_m / length, 0.15, 0.40),
        ("Lpar/L", line.parallel_body_m / length, 0.25, 0.75),
        ("Dp/T", propulsion.propeller_diameter_m / line.draught_m, 0.45, 0.75),
        ("Awf/(L B)", line.bow_area_m2 / (length * breadth), 0.09, 0.27),
    )
    validity = tuple(
        Validity(quantity, value, least, most, least - _ROUNDING <= value <= most + _ROUNDING)
        for quantity, value, least, most in rows
    )
    return WaterlinePower(**asdict(power), waterline=name, validity=validity)


def _out_of_range(channel: tuple[WaterlinePower, ...]) -> Iterator[str]:
    for each in channel:
        for row in each.validity:
            if not row.ok:
                yield (
                    f"{each.waterline}_waterline: {row.quantity} = {row.value:.4g} is outside "
                    f"{row.least:g} to {row.most:g}, where formula 2.1.1.4 holds."
                )
