"""The table of holes, slots, brackets, stiffeners and inserts. Like ones share a row."""

from collections.abc import Iterator
from typing import NamedTuple

from fepipe.layout.directions import Direction, other_way
from fepipe.output.report.structure_tables import Describer, grouped, kind_of
from fepipe.output.tables import Cell, Table
from fepipe.side import Member


class _Detail(NamedTuple):
    member: Member
    stations: tuple[float, ...]  # one, or its two ends
    text: str
    scantling: tuple[Cell, ...]


def details(d: Describer) -> Table:
    def where(alike: list[_Detail]) -> str:
        axis = alike[0].member.direction
        if len(alike[0].stations) == 1:
            return d.places(axis, (each.stations[0] for each in alike))
        return "; ".join(d.reach(axis, *each.stations) for each in alike)

    on_one = grouped(_details(d), lambda each: (each.member, each.text, each.scantling))
    rows = grouped(on_one, lambda e: (kind_of(e[0].member), where(e), e[0].text, e[0].scantling))
    return d.c.table(
        "detail on at as_built addition net steel",
        (
            [
                d.c.text(row[0][0].text),
                d.c.text(d.members([alike[0].member for alike in row])),
                d.c.text(where(row[0])),
                *row[0][0].scantling,
            ]
            for row in rows
        ),
    )


def _details(d: Describer) -> Iterator[_Detail]:
    side, none = d.side, tuple([d.c.text(None)] * 4)

    def say(key: str, *values: float | str) -> str:
        return d.words.say(
            f"detail.{key}", *(v if isinstance(v, str) else d.number(round(v, 1)) for v in values)
        )

    def flange(width: float, axis: Direction) -> str:
        return f" {say('bracket_flange', abs(width), d.way(axis, width))}" if width else ""

    for hole in side.openings:
        text, made = say("opening", hole.length, hole.width, hole.level), none
        if hole.ring and hole.given_ring:
            text, made = f"{text} {say('ring')}", (*d.scantling(hole.given_ring, hole.ring, None),)
        yield _Detail(hole.member, (hole.station,), text, made)
    for slot in side.slots:
        at, collar, made = slot.frame.position, slot.collar, none
        text = say("slot", *(each - at for each in slot.stations), *slot.levels)
        if collar:
            edges = (each - at for each in collar.stations)
            text += f" {say('collar', *edges, *collar.levels)}"
            made = (*d.scantling(collar.given_thickness, collar.thickness, None),)
        yield _Detail(slot.member, (at,), text, made)
    for end in side.end_brackets:
        along = end.member.direction
        text = say("end_bracket", end.length, end.height, d.way(along, end.towards))
        plate = d.scantling(end.given_thickness, end.thickness, end.steel)
        yield _Detail(
            end.member, (end.station,), text + flange(end.flange, other_way(along)), (*plate,)
        )
    for each in side.tripping_brackets:
        along = each.member.direction
        text = say("tripping", each.length, d.way(other_way(along), each.towards), each.base_level)
        plate = d.scantling(each.given_thickness, each.thickness, each.steel)
        yield _Detail(each.member, (each.station,), text + flange(each.flange, along), (*plate,))
    for bar in side.web_stiffeners:
        face = d.way(other_way(bar.member.direction), bar.towards)
        text = (
            say("stiffener_across", *bar.levels, face)
            if bar.runs_across
            else say("stiffener_along", bar.levels[0], face)
        )
        text += f" {say('sniped')}" * bar.is_sniped + f" {say('rod')}" * (bar.element == "rod")
        profile = d.scantling(bar.given, bar.section, bar.steel)
        yield _Detail(bar.member, bar.stations[: 2 - bar.runs_across], text, (*profile,))
    for insert in side.web_inserts:
        plate = d.scantling(insert.given_thickness, insert.thickness, insert.steel)
        yield _Detail(insert.member, insert.stations, say("insert", *insert.levels), (*plate,))
