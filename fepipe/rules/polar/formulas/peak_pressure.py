"""The peak pressure factors of table 1.2.3.4.2."""

from dataclasses import replace

from fepipe.messages import message
from fepipe.rules.polar.citations import Rules
from fepipe.rules.standing import RuleValue, Standing, table
from fepipe.rules.working import Working

SPREAD_RELIEF = 0.2  # the difference of the two values of PPFt, at any spacing


def plating(frame_spacing_m: float, *, transverse: bool) -> RuleValue:
    s = frame_spacing_m
    if transverse:
        return _factor("PPFp", "max(1.8 - s, 1.2)", max(1.8 - s, 1.2), s=s)
    return _factor("PPFp", "max(2.2 - 1.2*s, 1.5)", max(2.2 - 1.2 * s, 1.5), s=s)


def may_spread_load(*, has_stringer: bool, rules: Rules) -> bool:
    """Say whether a load-distributing stringer would give a span the lower PPFt.

    UR I2 and the Register's Rules of 2026 ask for that stringer alone. The circular of 2017 asks
    for a load-carrying one, and a side has to meet both of the Register's editions.
    """
    return rules == "IACS" or has_stringer


def transverse_frame(frame_spacing_m: float, *, with_stringers: bool) -> RuleValue:
    s = frame_spacing_m
    if with_stringers:
        return _factor("PPFt", "max(1.6 - s, 1)", max(1.6 - s, 1.0), s=s)
    return _factor("PPFt", "max(1.8 - s, 1.2)", max(1.8 - s, 1.2), s=s)


def partly_spread(frame_spacing_m: float, share: float) -> RuleValue:
    """Return PPFt where a load-distributing stringer gives only this share of its relief."""
    s = frame_spacing_m
    if share in (0, 1):
        return transverse_frame(s, with_stringers=bool(share))
    value = transverse_frame(s, with_stringers=False).value - SPREAD_RELIEF * share
    return _factor("PPFt", "max(1.8 - s, 1.2) - 0.2*k", value, s=s, k=share)


def bottom_frame(frame_spacing_m: float, rules: Rules = "RS") -> RuleValue:
    if rules == "IACS":
        return _factor("PPFs", "1", 1.0)
    return _factor("PPFs", "max(1.6 - s, 1)", max(1.6 - frame_spacing_m, 1.0), s=frame_spacing_m)


def in_a_grillage() -> RuleValue:
    """Return PPFs for web frames and stringers that carry each other, which is 1 by I2.8.2."""
    return replace(_factor("PPFs", "1", 1.0), clause="I2.8.2")


def primary_member(web_frame_spacing_m: float, patch_width_m: float) -> RuleValue:
    """Return PPFs for web frames, load-carrying stringers and side longitudinals."""
    sw, w = web_frame_spacing_m, patch_width_m
    return _factor("PPFs", "max(2 - 2*Sw/w, 1)", max(2.0 - 2.0 * sw / w, 1.0), Sw=sw, w=w)


def _factor(symbol: str, formula: str, value: float, **known: float) -> RuleValue:
    work = Working(**known)
    work.let(symbol, formula, value)
    name, equation = message("value.PPF", symbol=symbol), work.steps[0].equation
    return RuleValue(name, value, "", table("1.2.3.4.2"), Standing.TEXT, equation)
