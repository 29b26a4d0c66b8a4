"""Parts of case format 1 that this version refuses by name."""

from collections.abc import Iterator

from fepipe.case.draft import Draft
from fepipe.case.problems import Problem
from fepipe.case.profiles import kind_of

_NOT_YET = "not supported in this version"
_PROFILES = {"L": "angle (L)", "HP": "bulb (HP)"}


def unsupported(draft: Draft) -> Iterator[Problem]:
    if draft.written("grillage", "inner_side") is not None:
        yield Problem(
            ("grillage", "inner_side"),
            f"a double side is {_NOT_YET}. Only a single side can be assessed.",
        )
    for table in ("web_frames", "stringers"):
        if draft.written("grillage", table, "thickness_mm") is not None:
            yield Problem(
                ("grillage", table, "thickness_mm"),
                f"a plate web across a double side is {_NOT_YET}. Give an FB or T profile.",
            )
    for table in ("frames", "web_frames", "stringers"):
        profile = draft.written("grillage", table, "profile")
        if isinstance(profile, str) and (name := _PROFILES.get(kind_of(profile))):
            yield Problem(
                ("grillage", table, "profile"),
                f"{name} profiles are {_NOT_YET}. Only FB and T profiles can be assessed.",
            )
    if draft.written("mesh", "beams_outside_belt") is True:
        yield Problem(
            ("mesh", "beams_outside_belt"),
            f"beam elements are {_NOT_YET}. Write false, which keeps every frame as shells.",
        )
