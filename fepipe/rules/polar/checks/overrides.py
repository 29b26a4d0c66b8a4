"""The values that a case may replace, and the keys of [rule] for them."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from fepipe.case import Case
from fepipe.case.schema.chapter import RuleOverrides
from fepipe.messages import message
from fepipe.rules.polar.formulas import stability
from fepipe.rules.section import FLAT_BAR_SLENDERNESS, WEB_SLENDERNESS
from fepipe.rules.standing import RuleValue, Standing, table


class _Entry(NamedTuple):
    clause: str
    eases: Literal["higher", "lower"]  # the way in which a value asks less of the side
    default: float | None = None  # None where a formula or a table gives it
    unit: str = ""


ENTRIES = {
    "fitted_modulus_factor": _Entry("1.2.5.8", "higher", 1.0),
    "frame_modulus_factor": _Entry("1.2.6.3", "lower", 1.0),
    "longitudinal_shear_factor": _Entry("1.2.7.2", "lower", 1.0),
    "longitudinal_modulus_factor": _Entry("1.2.7.3", "lower", 1.0),
    "flat_bar_slenderness": _Entry("1.2.9.1", "higher", FLAT_BAR_SLENDERNESS),
    "web_slenderness": _Entry("1.2.9.1", "higher", WEB_SLENDERNESS),
    "penetration_factor": _Entry(
        "1.2.9.2",
        "higher",
        stability.PENETRATION_FACTOR,
    ),
    "web_support_spacing_m": _Entry("1.2.9.2", "lower", unit="m"),
    "web_to_shell_thickness": _Entry("1.2.9.3", "lower", stability.WEB_TO_SHELL_THICKNESS),
    "flange_width_to_web_thickness": _Entry(
        "1.2.9.4",
        "lower",
        stability.FLANGE_WIDTH_TO_WEB_THICKNESS,
    ),
    "flange_slenderness": _Entry("1.2.9.4", "higher", stability.FLANGE_SLENDERNESS),
    "shell_material_class": _Entry(table("1.2.12.2"), "lower"),
    "member_material_class": _Entry(table("1.2.12.2"), "lower"),
    "shell_grade": _Entry(table("1.2.12.4"), "lower", unit="mm"),
    "member_grade": _Entry(table("1.2.12.4"), "lower", unit="mm"),
    "bow_shape_coefficient": _Entry("1.2.13.2.1", "lower"),
    "girder_bending_stress_mpa": _Entry("1.2.13.5.1", "higher", unit="MPa"),
    "girder_shear_stress_mpa": _Entry("1.2.13.5.1", "higher", unit="MPa"),
}


def name_of(key: str) -> str:
    return message(f"override.{key}")


def rule_value(overrides: RuleOverrides, key: str, computed: float | None = None) -> RuleValue:
    """Return the case file's number for a key, or else the `computed` one or the default.

    A key that holds a class or a grade leaves `computed` as it is, and changes only its standing.
    """
    entry, given = ENTRIES[key], getattr(overrides, key)
    value = next(each for each in (given, computed, entry.default) if isinstance(each, int | float))
    standing = Standing.TEXT if given is None else Standing.USER
    return RuleValue(name_of(key), value, entry.unit, entry.clause, standing)


def without(case: Case, keys: Iterable[str]) -> Case:
    """Return the case with the built-in values of these keys."""
    return case.model_copy(update={"rule": case.rule.model_copy(update=dict.fromkeys(keys))})


def override_warnings(overrides: RuleOverrides) -> Iterator[str]:
    """Yield a warning for every override, whether it is conservative or not."""
    for key, given in overrides.model_dump(exclude_none=True).items():
        if given != ENTRIES[key].default:
            shown = given if isinstance(given, str) else f"{given:.12g}"
            yield message("warning.override", key=key, value=shown, clause=ENTRIES[key].clause)
