"""Checks between a case's load cases, and between the values of [ice_class]."""

from collections.abc import Iterator

from fepipe.case.schema.loads import IceClassLoad
from fepipe.case.schema.root import Case
from fepipe.inputs.comparisons import idle_when_net, needed_as_built, upside_down
from fepipe.inputs.limits import MOST_POSITIONS
from fepipe.inputs.problems import Key, Problem, dotted
from fepipe.inputs.spelling import show
from fepipe.inputs.unvalidated import Unvalidated
from fepipe.inputs.values import choose, title
from fepipe.rules.class_keys import TABLE
from fepipe.rules.families import CLASS_NAMES, REGIONS, keys_of
from fepipe.rules.polar.formulas import hull

_POLAR_FLAGS = ("icebreaker", "azimuth_thrusters", "stern_first", "bulbous_bow", "ice_coating")
_POLAR_ONLY: tuple[Key, ...] = (
    *(("ship", key) for key in (*_POLAR_FLAGS, "stem_angle_deg", "bow_station")),
    *(("grillage", "zone"), ("model", "zone"), ("hull_girder",), ("stem",), ("rule",)),
)
_OWN_WEAR = "the shell's wear addition for this load: a Polar Class's does not apply"


def structure_key(draft: Unvalidated) -> str:
    return "model" if draft.has("model") else "grillage"


def load_case_problems(draft: Unvalidated) -> Iterator[Problem]:
    homes: list[Key] = [("ice_class",)] if draft.has("ice_class") else []
    homes += draft.entries("load")
    if draft.is_table("ship") and not draft.has("ship", "polar_class"):
        if not homes and not draft.written("load"):
            yield Problem(
                ("ship", "polar_class"),
                'is missing. Add it: "PC1" to "PC7". Or give [ice_class] or a [[load]] table.',
            )
        name = draft.choice((TABLE, "name"), CLASS_NAMES)
        shared = [("ship", key) for key in keys_of(name).ship_keys] if name else []
        for key in _POLAR_ONLY if homes else ():
            if draft.written(*key) and key not in shared:
                yield Problem(
                    key, "only a Polar Class uses it. Add ship.polar_class, or remove it."
                )
    if draft.has("ship", "polar_class") and not draft.has("ship", "region"):
        yield Problem(
            ("ship", "region"),
            f"is missing. Add it: the hull area, one of {', '.join(hull.REGIONS)}.",
        )
    yield from _names(draft, homes)
    bases = len(homes) + draft.has("ship", "polar_class")
    if (patches := len(draft.entries("patch"))) * bases > MOST_POSITIONS:
        yield Problem(
            ("patch",),
            f"{patches} patches under {bases} loads are over the limit of {MOST_POSITIONS:,} "
            "positions. Split the case.",
        )
    for home in homes:
        yield from upside_down(draft, (*home, "belt_m"))
        scantlings, wear = (structure_key(draft), "scantlings"), (*home, "wear_addition_mm")
        yield from idle_when_net(draft, scantlings, wear)
        if home != (TABLE,):
            yield from needed_as_built(draft, scantlings, wear, _OWN_WEAR)


def _names(draft: Unvalidated, homes: list[Key]) -> Iterator[Problem]:
    """Keep the names of all patches distinct. Many file systems ignore letter case."""
    names: dict[Key, str] = {}
    for home in homes:
        if name := draft.sound(*home, "name"):
            names[home] = choose(name, CLASS_NAMES) if home == ("ice_class",) else title(name)
    patches = {key: draft.sound(*key, "name") for key in draft.entries("patch")}
    others = names | {key: title(name) for key, name in patches.items() if name}
    starts = (*hull.POLAR_CLASSES, "belt", "web", "web-frame", "stringer")
    taken = {name.casefold() for name in starts}
    for home, name in names.items():
        if name.casefold() in taken or name.casefold() == "screened":
            yield Problem((*home, "name"), f"{show(name)} is taken. Choose another name.")
        taken.add(name.casefold())
        for key, other in others.items():
            if other.casefold().startswith(f"{name.casefold()}-"):
                yield Problem(
                    (*key, "name"),
                    f"{show(other)} starts as the patches of {dotted(home)} do. Rename it.",
                )


def reserved_name_problems(case: Case) -> Iterator[Problem]:
    """Refuse a load whose patches would be named like the places of the Polar Class.

    Only new work is refused, so that the case of an earlier result still opens.
    """
    for index, load in enumerate(case.load if case.ship.polar_class else ()):
        if load.name.casefold() == "place":
            yield Problem(
                ("load", index, "name"), f"{show(load.name)} is taken. Choose another name."
            )


def ice_class_problems(draft: Unvalidated) -> Iterator[Problem]:
    """Refuse the keys and regions of another family, and ask the class's own family for more."""
    if (name := draft.choice((TABLE, "name"), CLASS_NAMES)) is None:
        return
    keys = keys_of(name)
    for key in IceClassLoad.model_fields:
        if key not in keys.model_fields and draft.has(TABLE, key):
            yield Problem((TABLE, key), f"class {name} does not use it. Remove it.")
    region = draft.choice((TABLE, "region"), REGIONS)
    if region and region not in keys.regions:
        listed = ", ".join(map(show, keys.regions))
        yield Problem(
            (TABLE, "region"), f"{show(region)} is not a region of {name}. Write one of {listed}."
        )
    yield from keys.problems(draft)
