"""Repeat each detail table over its members."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from fepipe.case.schema import details as tables
from fepipe.inputs.limits import MOST_DETAILS
from fepipe.inputs.problems import Key
from fepipe.layout.directions import other_way
from fepipe.side.context import Refused, SideContext
from fepipe.side.details import brackets, holes, inserts, stiffeners
from fepipe.side.details.clashes import check_details
from fepipe.side.details.kinds import (
    Detail,
    EndBracket,
    Opening,
    Slot,
    TrippingBracket,
    WebInsert,
    WebStiffener,
    web_of,
)
from fepipe.side.details.site import Site
from fepipe.side.members import Member
from fepipe.side.structure import Side

_Table = (
    tables.Opening
    | tables.Slot
    | tables.EndBracket
    | tables.TrippingBracket
    | tables.WebStiffener
    | tables.WebInsert
)

_TABLES = ("slot", "end_bracket", "tripping_bracket", "opening", "web_stiffener", "web_insert")
_PLACING_KEYS = ("between_m", "every", "in_each", "spacing_m", "at_each")


def fit_details(context: SideContext, side: Side) -> Side:
    """Return the side with its details. Stiffeners are fitted after what they must avoid."""
    fitted: list[tuple[Key, Detail | WebInsert]] = []
    on_web: dict[Member | None, list[Detail]] = defaultdict(list)
    for name in _TABLES:
        for index, table in enumerate(getattr(context.case.grillage, name)):
            key = ("grillage", name, index)
            with context:
                sites = _sites(context, side, key, table)
                made = (each for site in sites for each in _made(site, table, on_web[site.member]))
                for detail in _counted(context, key, made, MOST_DETAILS - len(fitted)):
                    fitted.append((key, detail))
                    if not isinstance(detail, WebStiffener | WebInsert):
                        on_web[web_of(detail)].append(detail)
    bars = [each for _, each in fitted if isinstance(each, WebStiffener)]
    beams = [bar for bar in bars if bar.section.has_flange]
    fitted = [
        (k, stiffeners.on_its_beam(d, beams) if isinstance(d, EndBracket) else d) for k, d in fitted
    ]
    # Of two that clash, the later is blamed, and an opening is the easiest to move.
    fitted.sort(key=lambda each: isinstance(each[1], Opening))
    if not context.widths:
        check_details(context, side, [(k, d) for k, d in fitted if not isinstance(d, WebInsert)])
        inserts.check_overlaps(context, [(k, d) for k, d in fitted if isinstance(d, WebInsert)])
    details = [detail for _, detail in fitted]
    return replace(
        side,
        openings=tuple(each for each in details if isinstance(each, Opening)),
        slots=tuple(each for each in details if isinstance(each, Slot)),
        end_brackets=tuple(each for each in details if isinstance(each, EndBracket)),
        tripping_brackets=tuple(each for each in details if isinstance(each, TrippingBracket)),
        web_stiffeners=tuple(bars),
        web_inserts=tuple(each for each in details if isinstance(each, WebInsert)),
    )


def _sites(context: SideContext, side: Side, key: Key, table: _Table) -> list[Site]:
    members = context.choose(
        side.of_kind(table.member),
        table.member.replace("_", " "),
        ((*key, "member_at_m"), table.member_at_m),
        ((*key, "member_between_m"), table.member_between_m),
    )
    sites = [Site(context, side, key, member) for member in members]
    if isinstance(table, tables.WebInsert):
        return sites
    placing = [name for name in _PLACING_KEYS if getattr(table, name, None)]
    if table.at_m and placing:
        raise Refused((*key, "at_m"), f"comes with {placing[0]}. Keep one of the two.")
    for coordinate in table.at_m or ():
        station = context.inside(other_way(members[0].direction), coordinate, (*key, "at_m"))
        if not any(member.covers(station) for member in members):
            raise Refused((*key, "at_m"), f"{sites[0].label(station)} is off the member.")
    return sites


def _made(site: Site, table: _Table, on_web: Sequence[Detail]) -> Iterator[Detail | WebInsert]:
    match table:
        case tables.Opening():
            return holes.openings(site, table)
        case tables.Slot():
            return holes.slots(site, table)
        case tables.EndBracket():
            return brackets.end_brackets(site, table)
        case tables.TrippingBracket():
            return brackets.tripping_brackets(site, table)
        case tables.WebStiffener():
            return stiffeners.web_stiffeners(site, table, on_web)
        case tables.WebInsert():
            return inserts.web_inserts(site, table)


def _counted(
    context: SideContext, key: Key, details: Iterator[Detail | WebInsert], room: int
) -> list[Detail | WebInsert]:
    made = list(islice(details, room + 1))
    if len(made) > room:
        context.stop(
            key,
            f"takes the side over the limit of {MOST_DETAILS:,} holes, brackets and "
            "stiffeners. Narrow it with member_between_m or between_m.",
        )
    if not made:
        raise Refused(key, "finds no place on the chosen members. Check its keys, or remove it.")
    return made
