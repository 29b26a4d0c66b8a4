"""The peak pressure factors of table 1.2.3.4.2."""

from fepipe.rules.standing import RuleValue, Standing


def plating(frame_spacing_m: float, *, transverse: bool) -> RuleValue:
    if transverse:
        return _factor("PPFp", max(1.8 - frame_spacing_m, 1.2))
    return _factor("PPFp", max(2.2 - 1.2 * frame_spacing_m, 1.5))


def transverse_frame(frame_spacing_m: float, *, with_stringers: bool) -> RuleValue:
    if with_stringers:
        return _factor("PPFt", max(1.6 - frame_spacing_m, 1.0))
    return _factor("PPFt", max(1.8 - frame_spacing_m, 1.2))


def bottom_frame(frame_spacing_m: float) -> RuleValue:
    """The circular asks for more here than IACS UR I2, which has 1.0."""
    return _factor("PPFs", max(1.6 - frame_spacing_m, 1.0))


def primary_member(web_frame_spacing_m: float, patch_width_m: float) -> RuleValue:
    """Web frames and load-carrying stringers; side longitudinals take the same factor."""
    return _factor("PPFs", max(2.0 - 2.0 * web_frame_spacing_m / patch_width_m, 1.0))


def _factor(symbol: str, value: float) -> RuleValue:
    return RuleValue(f"peak pressure factor {symbol}", value, "", "table 1.2.3.4.2", Standing.TEXT)
