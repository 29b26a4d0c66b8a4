"""Copy a case with some of its keys changed, and tell which keys a refusal names."""

import re
from collections.abc import Iterable
from typing import Any

from fepipe.case import Case

_NAMED_KEY = re.compile(r"^\s*([a-z_]+(?:\.\w+|\[\d+\])*): (is missing)?", re.MULTILINE)


def with_keys(case: Case, values: dict[str, Any]) -> Case:
    """Return the case with these values, by keys such as `grillage.zone[1].z_m`.

    None takes a key away. Nothing is validated, and a key that the case has no table for is
    ignored.
    """
    for key, value in values.items():
        case = _changed(case, re.findall(r"\w+", key), value)
    return case


def without(case: Case, keys: Iterable[str]) -> Case:
    return with_keys(case, dict.fromkeys(keys))


def _changed(home: Any, parts: list[str], value: Any) -> Any:
    first, *rest = parts
    if isinstance(home, tuple) and first.isdigit() and rest:
        return tuple(
            _changed(each, rest, value) if number == int(first) else each
            for number, each in enumerate(home, 1)
        )
    if (field := getattr(type(home), "model_fields", {}).get(first)) is None:
        return home
    if rest:
        value = _changed(getattr(home, first), rest, value)
    elif value is None:
        value = getattr(home, first) if field.is_required() else field.default
    return home.model_copy(update={first: value})


def named_keys(error: Exception, *, only_missing: bool = False) -> tuple[str, ...]:
    """Return the keys with which the lines of a refusal start."""
    found = _NAMED_KEY.findall(str(error))
    return tuple(dict.fromkeys(key for key, missing in found if missing or not only_missing))
