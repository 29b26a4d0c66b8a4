"""The rows on holes, slots, brackets, stiffeners and inserts. Details that are alike share one."""

from collections.abc import Iterator
from typing import NamedTuple

from fepipe.layout.directions import Direction, other_way
from fepipe.layout.rectangle import Interval
from fepipe.messages import clauses, message, sentences
from fepipe.side import Member
from fepipe.side_model.description.tables import Describer, Row, grouped, kind_of, way

_NO_STEEL: Row = (None,) * 4


class _Detail(NamedTuple):
    member: Member
    stations: tuple[float, ...]  # one, or its two ends
    text: tuple[str, ...]  # its sentences
    scantling: Row


def details(d: Describer) -> Iterator[Row]:
    def where(alike: list[_Detail]) -> str:
        axis = alike[0].member.direction
        if len(alike[0].stations) == 1:
            return d.coordinates(axis, (each.stations[0] for each in alike))
        return clauses(d.reach(axis, *each.stations) for each in alike)

    on_one = grouped(_details(d), lambda each: (each.member, each.text, each.scantling))
    for row in grouped(on_one, lambda e: (kind_of(e[0].member), where(e), *e[0][2:])):
        first, members = row[0][0], [alike[0].member for alike in row]
        yield sentences(*first.text), d.members(members), where(row[0]), *first.scantling


def _details(d: Describer) -> Iterator[_Detail]:
    side = d.side
    for hole in side.openings:
        text = _say("opening", length=hole.length, width=hole.width, level=hole.level)
        made = _NO_STEEL
        if hole.ring and hole.given_ring:
            text, made = text + _say("ring"), d.scantling(hole.given_ring, hole.ring, None)
        yield _Detail(hole.member, (hole.station,), text, made)
    for slot in side.slots:
        at, made = slot.frame.position, _NO_STEEL
        text = _beside("slot", at, slot.stations, slot.levels)
        if collar := slot.collar:
            text += _beside("collar", at, collar.stations, collar.levels)
            made = d.scantling(collar.given_thickness, collar.thickness, None)
        yield _Detail(slot.member, (at,), text, made)
    for end in side.end_brackets:
        along, pointing = end.member.direction, way(end.member.direction, end.towards)
        text = _say("end_bracket", length=end.length, height=end.height, way=pointing)
        text += _flange(end.flange, other_way(along))
        made = d.scantling(end.given_thickness, end.thickness, end.steel)
        yield _Detail(end.member, (end.station,), text, made)
    for each in side.tripping_brackets:
        along, face = each.member.direction, way(other_way(each.member.direction), each.towards)
        text = _say("tripping", length=each.length, way=face, level=each.base_level)
        made = d.scantling(each.given_thickness, each.thickness, each.steel)
        yield _Detail(each.member, (each.station,), text + _flange(each.flange, along), made)
    for bar in side.web_stiffeners:
        (low, high), face = bar.levels, way(other_way(bar.member.direction), bar.towards)
        text = _say("stiffener_along", level=low, way=face)
        if bar.runs_across:
            text = _say("stiffener_across", low=low, high=high, way=face)
        text += _say("sniped") * bar.is_sniped + _say("rod") * (bar.element == "rod")
        made = d.scantling(bar.given, bar.section, bar.steel)
        yield _Detail(bar.member, bar.stations[: 2 - bar.runs_across], text, made)
    for insert in side.web_inserts:
        text = _say("insert", low=insert.levels[0], high=insert.levels[1])
        made = d.scantling(insert.given_thickness, insert.thickness, insert.steel)
        yield _Detail(insert.member, insert.stations, text, made)


def _say(key: str, **values: float | str) -> tuple[str, ...]:
    """Return one sentence, with its sizes rounded to a tenth of a millimetre."""
    rounded = {name: v if isinstance(v, str) else round(v, 1) for name, v in values.items()}
    return (message(f"detail.{key}", **rounded),)


def _beside(key: str, at: float, stations: Interval, levels: Interval) -> tuple[str, ...]:
    return _say(key, first=stations[0] - at, last=stations[1] - at, low=levels[0], high=levels[1])


def _flange(width: float, axis: Direction) -> tuple[str, ...]:
    return _say("bracket_flange", width=abs(width), way=way(axis, width)) if width else ()
