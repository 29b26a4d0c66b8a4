"""Checks between a case's load bases."""

from collections.abc import Iterator

from fepipe.inputs.comparisons import idle_when_net, needed_as_built, upside_down
from fepipe.inputs.limits import MOST_POSITIONS
from fepipe.inputs.problems import Key, Problem, dotted
from fepipe.inputs.spelling import show
from fepipe.inputs.unvalidated import Unvalidated
from fepipe.inputs.values import choose, title
from fepipe.rules.ice_class import ICE_CLASSES
from fepipe.rules.polar.hull import POLAR_CLASSES

_POLAR_FLAGS = ("icebreaker", "azimuth_thrusters", "stern_first", "bulbous_bow", "ice_coating")
_POLAR_ONLY: tuple[Key, ...] = (
    *(("ship", key) for key in (*_POLAR_FLAGS, "stem_angle_deg", "bow_station")),
    *(("grillage", "zone"), ("hull_girder",), ("stem",), ("rule",)),
)
_OWN_WEAR = (
    "the shell's wear addition for this load (for an RS ice class, by 3.10.4.1): a Polar Class's "
    "does not apply"
)


def basis_problems(draft: Unvalidated) -> Iterator[Problem]:
    homes: list[Key] = [("ice_class",)] if draft.has("ice_class") else []
    homes += draft.entries("load")
    if draft.is_table("ship") and not draft.has("ship", "polar_class"):
        if not homes and not draft.written("load"):
            yield Problem(
                ("ship", "polar_class"),
                'is missing. Add it: "PC1" to "PC7". Or give [ice_class] or a [[load]] table.',
            )
        for key in _POLAR_ONLY if homes else ():
            if draft.written(*key):
                yield Problem(
                    key, "only a Polar Class uses it. Add ship.polar_class, or remove it."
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
        scantlings, wear = ("grillage", "scantlings"), (*home, "wear_addition_mm")
        yield from idle_when_net(draft, scantlings, wear)
        yield from needed_as_built(draft, scantlings, wear, _OWN_WEAR)


def _names(draft: Unvalidated, homes: list[Key]) -> Iterator[Problem]:
    """No two patches may share a name, and many file systems ignore letter case."""
    names: dict[Key, str] = {}
    for home in homes:
        if name := draft.sound(*home, "name"):
            names[home] = choose(name, ICE_CLASSES) if home == ("ice_class",) else title(name)
    patches = {key: draft.sound(*key, "name") for key in draft.entries("patch")}
    others = names | {key: title(name) for key, name in patches.items() if name}
    taken = {name.casefold() for name in (*POLAR_CLASSES, "belt", "web", "web-frame", "stringer")}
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
