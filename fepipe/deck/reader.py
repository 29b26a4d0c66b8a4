"""Read a deck's file, and check its values against each other."""

from collections.abc import Iterator
from typing import get_args

from fepipe.deck.loads import equipment
from fepipe.deck.schema import DeckCase, Kind, Ship
from fepipe.inputs.comparisons import idle_when_net, needed_as_built, repeated_names
from fepipe.inputs.problems import Key, Problem
from fepipe.inputs.reader import parse_tables
from fepipe.inputs.unvalidated import Unvalidated

_NOT_HELD = "fepipe does not hold"
_LINE = ("line_breaking_load_kn", "towing_load_kn", "turn_deg")
# The keys that only some kinds of fitting take.
_OWN_KEYS: dict[Kind, tuple[str, ...]] = {
    "bollard": (*_LINE, "fins_height_m", "post_spacing_m"),
    "fairlead": _LINE,
    "winch": ("design_load_kn",),
    "windlass": ("chain_breaking_load_kn", "separate_stopper", "sea_load_kn"),
    "chain-stopper": ("chain_breaking_load_kn",),
}


def parse_deck_case(text: str, source: str) -> DeckCase:
    """Raises InputError, which lists every fault."""
    return parse_tables(text, source, DeckCase, _inconsistencies)


def _inconsistencies(draft: Unvalidated) -> Iterator[Problem]:
    yield from _funnel(draft)
    yield from _deck(draft)
    yield from repeated_names(draft, "fitting", str.casefold)  # the names become files
    ship = draft.sound("ship")
    number = f", for an equipment number of {equipment(Ship(**ship)).number:.0f}" if ship else ""
    for fitting in draft.tables("fitting"):
        yield from _sizes(draft, fitting)
        if kind := draft.choice((*fitting, "kind"), get_args(Kind)):
            yield from _idle(draft, fitting, kind)
            yield from _missing(draft, fitting, kind, number)


def _funnel(draft: Unvalidated) -> Iterator[Problem]:
    shielded = ("ship", "funnel", "shielded_area_m2")
    front = draft.sound("ship", "funnel", "front_area_m2")
    if front is not None and (draft.sound(*shielded) or 0) > front:
        yield Problem(shielded, "is more than front_area_m2. Check both.")


def _deck(draft: Unvalidated) -> Iterator[Problem]:
    scantlings, corrosion = ("deck", "scantlings"), ("deck", "corrosion_mm")
    addition = f"the deck's corrosion addition by 1.1.5 of Part II of the Rules, which {_NOT_HELD}"
    yield from needed_as_built(draft, scantlings, corrosion, addition)
    yield from idle_when_net(draft, scantlings, corrosion)
    for girder in draft.tables("deck", "girder"):
        if draft.has(*girder, "x_m") == draft.has(*girder, "y_m"):
            yield Problem(
                girder, "needs either x_m, to run across the deck, or y_m, to run along it."
            )


def _sizes(draft: Unvalidated, fitting: Key) -> Iterator[Problem]:
    for name in ("heading_deg", "elevation_deg"):
        if (ends := draft.sound(*fitting, name)) and not 0 <= ends[1] - ends[0] <= 360:
            yield Problem(
                (*fitting, name), "must rise, and by 360 at most. Write such as [-30, 30]."
            )
    fins, posts = (*fitting, "fins_height_m"), (*fitting, "post_spacing_m")
    height = draft.sound(*fitting, "height_m")
    if height is not None and (draft.sound(*fins) or 0) > height:
        yield Problem(fins, "is above height_m. Measure both from the base.")
    footprint = [draft.sound(*fitting, name) for name in ("length_m", "breadth_m")]
    if all(footprint) and (draft.sound(*posts) or 0) >= max(footprint):
        yield Problem(posts, "puts the posts outside the footprint. Check it.")


def _idle(draft: Unvalidated, fitting: Key, kind: Kind) -> Iterator[Problem]:
    of_others = {name for names in _OWN_KEYS.values() for name in names} - {*_OWN_KEYS[kind]}
    if idle := sorted(name for name in of_others if draft.has(*fitting, name)):
        yield Problem(fitting, f"a {kind} does not use {', '.join(idle)}. Remove it.")


def _missing(draft: Unvalidated, fitting: Key, kind: Kind, number: str) -> Iterator[Problem]:
    """`number` is a clause with the equipment number, by which the rule's tables are entered."""
    wanted: dict[str, str] = {}
    if kind in ("bollard", "fairlead") and not draft.has(*fitting, "towing_load_kn"):
        wanted["line_breaking_load_kn"] = (
            f"the mooring line's from table 3.1.3-1 of Part III, which {_NOT_HELD}{number}. "
            "For a towing fitting, add towing_load_kn by 5.3.7"
        )
    if kind == "fairlead":
        wanted["turn_deg"] = "the most that the fairlead turns the line"
    if kind == "winch":
        wanted["design_load_kn"] = f"the winch's load by 4.3.4 of Part III, which {_NOT_HELD}"
    if kind in ("windlass", "chain-stopper"):
        wanted["chain_breaking_load_kn"] = f"the chain's, whose tables {_NOT_HELD}{number}"
        wanted["heading_deg"] = "the chain's heading, such as [0, 0] for straight ahead"
        wanted["elevation_deg"] = "the chain's slope, such as [-20, -20]"
    if kind == "windlass":
        wanted["sea_load_kn"] = (
            f"the force of the sea by 6.3.5 of Part IX, which {_NOT_HELD}, or 0 if none applies"
        )
    for name, what in wanted.items():
        if not draft.has(*fitting, name):
            yield Problem((*fitting, name), f"is missing. Add {what}.")
