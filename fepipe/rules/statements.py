"""The wording of checks and statements, by id and by code."""

from fepipe.messages import message
from fepipe.rules.polar.formulas.frames import LEAST_HEIGHT_OVER_SPACING
from fepipe.rules.polar.formulas.ice_load import STEM_ANGLE_LIMIT_DEG
from fepipe.rules.polar.formulas.steel_grade import THICKEST_MM
from fepipe.rules.result import Statement

OPENING_FROM_SHELL_MM = 500.0  # Part II, 3.10.2.4.8

_ARGUMENTS = {
    "patch_too_low": {"limit": LEAST_HEIGHT_OVER_SPACING},
    "too_thick_for_grades": {"limit": THICKEST_MM},
    "opening_near_shell": {"limit": OPENING_FROM_SHELL_MM},
    "opening_purpose": {"limit": OPENING_FROM_SHELL_MM},
    "pipe_opening": {"limit": OPENING_FROM_SHELL_MM},
    "no_ramming": {"limit": STEM_ANGLE_LIMIT_DEG},
}


def statement(code: str, clause: str, subjects: tuple[str, ...] = ()) -> Statement:
    text = message(f"statement.{code}", **_ARGUMENTS.get(code, {}))
    return Statement(code, clause, text, subjects)


def title(check_id: str) -> str:
    """Return the title of a check, whose id is "<part>.<quantity>"."""
    part, _, quantity = check_id.partition(".")
    return message(f"check.{part}", quantity=message(f"quantity.{quantity}"))
