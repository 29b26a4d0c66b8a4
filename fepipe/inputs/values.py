"""Validators for single values. Each failure says what is wrong and what to write."""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated, Any, TypeVar, get_args

from pydantic import BeforeValidator, GetCoreSchemaHandler

from fepipe.inputs.spelling import did_you_mean, show, skeleton
from fepipe.rules.polar.formulas.hull import REGIONS

_RULE_PATCH_NAMES = ("belt-top", "belt-bottom", "web-frame-midspan", "stringer-midspan")

_RULE_PATCH = re.compile(
    rf"({'|'.join(_RULE_PATCH_NAMES)})(-({'|'.join(REGIONS)}))?(-\d+)?", re.IGNORECASE
)
_LONGEST_NAME = 200
_LONGEST_PATCH_NAME = 60
_WINDOWS_DEVICES = {"con", "prn", "aux", "nul"} | {
    f"{port}{number}" for port in ("com", "lpt") for number in range(10)
}

# For each unit, those that get typed in its place, with the factor that converts them.
_MISTAKEN_UNITS: dict[str, tuple[tuple[str, float], ...]] = {
    "m": (("mm", 1e-3),),
    "mm": (("m", 1e3),),
    "MPa": (("Pa", 1e-6), ("kPa", 1e-3), ("GPa", 1e3)),
    "t": (("thousands of tonnes", 1e3), ("kg", 1e-3)),
    "degrees": (("radians", 180 / math.pi),),
    "m2": (("mm2", 1e-6),),
    "m3": (("cm3", 1e-6),),
    "cm2": (("m2", 1e4), ("mm2", 1e-2)),
    "cm3": (("m3", 1e6), ("mm3", 1e-3)),
    "kN": (("N", 1e-3), ("MN", 1e3)),
    "MN": (("kN", 1e-3),),
    "MN m": (("kN m", 1e-3),),
    "kW": (("W", 1e-3), ("MW", 1e3)),
    "kg/m3": (("t/m3", 1e3),),
}


class Described:
    """A validator, with the JSON Schema keywords that say the same."""

    def __init__(self, check: Callable[[Any], Any], keywords: dict[str, Any]) -> None:
        self._check, self.keywords = check, keywords

    def __call__(self, value: Any) -> Any:
        return self._check(value)


def number(low: float, high: float, unit: str = "", *, beyond: str = "") -> BeforeValidator:
    """Accept a finite number in a range that is wide for real ships but bars a wrong unit.

    `beyond` is a sentence on what to do if the true value does lie outside the range.
    """
    check = partial(in_range, low=low, high=high, unit=unit, beyond=beyond)
    return BeforeValidator(Described(check, {"minimum": low, "maximum": high}))


def in_range(value: Any, low: float, high: float, unit: str = "", beyond: str = "") -> float:
    span = f"{low:.10g} to {high:.10g} {unit}".rstrip()
    if isinstance(value, bool) or not isinstance(value, int | float):
        how = ", without quotes or a unit" if isinstance(value, str) else ""
        raise ValueError(f"{show(value)} is not a number. Write one from {span}{how}.")
    if low <= value <= high:
        return float(value)
    if not abs(value) < 1e300:
        raise ValueError(f"{show(value)} is not a finite number. Write one from {span}.")
    for other_unit, factor in _MISTAKEN_UNITS.get(unit, ()):
        if low <= value * factor <= high:
            raise ValueError(
                f"{show(value)} is outside {span}. "
                f"If it is in {other_unit}, write {value * factor:.6g}."
            )
    raise ValueError(
        f"{show(value)} is outside {span}. Write a value in that range. {beyond}".rstrip()
    )


def whole_number(low: int, high: int) -> BeforeValidator:
    def check(value: Any) -> int:
        if not in_range(value, low, high).is_integer():
            raise ValueError(f"{show(value)} is not a whole number. Write one such as 2.")
        return int(value)

    return BeforeValidator(Described(check, {"minimum": low, "maximum": high}))


def choose(value: Any, options: Sequence[str]) -> Any:
    """Return the option that `value` spells, whatever its letter case, spacing or alphabet."""
    if isinstance(value, str):
        for option in options:
            if skeleton(option) == skeleton(value):
                return option
    # Between short codes such as PC7 and PC8 a guess would mislead.
    hint = did_you_mean(value, options) if isinstance(value, str) and len(value) > 4 else ""
    listed = ", ".join(show(option) for option in options)
    raise ValueError(f"{show(value)} is not a choice here.{hint} Write one of {listed}.")


class _Choosing:
    """Takes the options from the Literal that it annotates."""

    def __get_pydantic_core_schema__(self, annotation: Any, handler: GetCoreSchemaHandler) -> Any:
        options = get_args(annotation)
        check = Described(lambda value: choose(value, options), {"enum": [*options]})
        return BeforeValidator(check).__get_pydantic_core_schema__(annotation, handler)


_Options = TypeVar("_Options")
Choice = Annotated[_Options, _Choosing()]


def listing(least: int, most: int, what: str) -> BeforeValidator:
    """Accept a list of `least` to `most` entries. `what` describes it, with an example."""

    def check(value: Any) -> Any:
        if not isinstance(value, list | tuple):
            raise ValueError(f"{show(value)} is not a list. Write {what}.")
        if not least <= len(value) <= most:
            needed = str(least) if least == most else f"{least} to {most}"
            raise ValueError(f"takes {needed} entries, not {len(value)}. Write {what}.")
        return value

    return BeforeValidator(Described(check, {"minItems": least, "maxItems": most}))


def one_or_many(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise ValueError(f"{show(value)} is neither true nor false. Write one, without quotes.")
    return value


def title(value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError(f"{show(value)} is not text. Put it in double quotes.")
    text = unicodedata.normalize("NFC", " ".join(value.split()))
    if len(text) > _LONGEST_NAME:
        raise ValueError(f"is too long. Keep it within {_LONGEST_NAME} characters.")
    if any(unicodedata.category(letter) == "Cc" for letter in text):
        raise ValueError(
            f"{show(value)} holds a control character. Remove it; a backslash is written \\\\."
        )
    return text


def patch_name(value: Any) -> str:
    """Accept a name that can be a file's on any system, and that no rule patch can take."""
    name = title(value)
    if (
        not 0 < len(name) <= _LONGEST_PATCH_NAME
        or not all(letter.isalnum() or letter in " -_." for letter in name)
        or not name[0].isalnum()
        or name.endswith(".")
    ):
        raise ValueError(
            f"{show(name)} cannot name the patch's result files. Use up to {_LONGEST_PATCH_NAME} "
            "letters, digits, spaces, hyphens, underscores and inner dots, and start with a "
            "letter or a digit."
        )
    folded = name.casefold()
    if folded.partition(".")[0].strip() in _WINDOWS_DEVICES:
        raise ValueError(f"{show(name)} cannot be a file's name on Windows. Choose another name.")
    if _RULE_PATCH.fullmatch(folded):
        raise ValueError(
            f"{show(name)} is kept for one of the rule's patches, which run anyway. "
            "Choose another name."
        )
    return name
