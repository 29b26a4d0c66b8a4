"""Checks between the values of [hull_girder], and between those of [stem]."""

from collections.abc import Iterable, Iterator

from fepipe.inputs.problems import Problem
from fepipe.inputs.unvalidated import Unvalidated

_GIRDER, _STEM = "hull_girder", "stem"
_BOW_KEYS = {
    "wedge": ("waterline_angle_deg",),
    "blunt": ("breadth_m", "bow_length_m", "bow_shape_exponent"),
}
_PLATE_KEYS = ("yield_mpa", "plate_net_thickness_mm", "bracket_spacing_m")
_SHELL_KEYS = ("shell_required_net_thickness_mm", "shell_frame_spacing_m", "shell_yield_mpa")


def chapter_problems(draft: Unvalidated) -> Iterator[Problem]:
    yield from _bow_shape(draft)
    yield from _girder(draft)
    yield from _stem(draft)


def _absent(draft: Unvalidated, table: str, keys: Iterable[str]) -> list[str]:
    return [key for key in keys if not draft.has(table, key)]


def _bow_shape(draft: Unvalidated) -> Iterator[Problem]:
    if (bow := draft.choice((_GIRDER, "bow"), tuple(_BOW_KEYS))) is None:
        return
    if missing := _absent(draft, _GIRDER, _BOW_KEYS[bow]):
        yield Problem((_GIRDER,), f"a {bow} bow needs {', '.join(missing)}. Add what is missing.")
    others = (key for other, keys in _BOW_KEYS.items() if other != bow for key in keys)
    if given := [key for key in others if draft.has(_GIRDER, key)]:
        yield Problem((_GIRDER,), f"a {bow} bow does not use {', '.join(given)}. Remove it.")


def _girder(draft: Unvalidated) -> Iterator[Problem]:
    tensile = (_GIRDER, "tensile_mpa")
    if 0 < (draft.sound(*tensile) or 0) < (draft.sound(_GIRDER, "yield_mpa") or 0):
        yield Problem(tensile, "is below yield_mpa. Check both.")
    length = draft.sound(_GIRDER, "length_m")
    for section in draft.tables(_GIRDER, "section"):
        if length and (draft.sound(*section, "x_from_aft_m") or 0) > length:
            yield Problem((*section, "x_from_aft_m"), "is beyond length_m. Check both.")


def _stem(draft: Unvalidated) -> Iterator[Problem]:
    missing = _absent(draft, _STEM, _PLATE_KEYS)
    if missing and draft.says((_STEM, "construction"), "plate"):
        yield Problem((_STEM,), f"a plate stem needs {', '.join(missing)}. Add what is missing.")
    if 0 < len(_absent(draft, _STEM, _SHELL_KEYS)) < len(_SHELL_KEYS):
        yield Problem((_STEM,), f"{', '.join(_SHELL_KEYS)} go together. Give all three, or none.")
