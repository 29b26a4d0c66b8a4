"""Whether a side is its own mirror image, so that mirrored patches need not both be solved."""

from collections import Counter
from collections.abc import Hashable, Iterator
from typing import Literal

from fepipe.layout.directions import other_way
from fepipe.layout.rectangle import Rectangle
from fepipe.side.members import Member
from fepipe.side.structure import Side


def is_symmetric(side: Side, axis: Literal["x", "z"]) -> bool:
    """Say whether the steel is mirrored about the panel's middle. On a slope it never is."""
    if not side.surface.is_flat:
        return False
    mirrored = "vertical" if axis == "x" else "horizontal"
    return Counter(_Image(side, None).parts()) == Counter(_Image(side, mirrored).parts())


class _Image:
    """The side without its names, with the positions of members of one direction mirrored."""

    def __init__(self, side: Side, mirrored: str | None) -> None:
        self.side = side
        self.mirrored = mirrored

    def parts(self) -> Iterator[Hashable]:
        side, inner = self.side, self.side.inner
        for skin, strakes in enumerate((side.strakes, inner.strakes if inner else ())):
            yield from ((skin, each.thickness, each.steel, self._part(each)) for each in strakes)
        for height, distance in inner.line.between(0, side.height) if inner else ():
            yield distance, self._locations("horizontal", height)
        yield from (self._member(each) for member in side.all_members for each in member.sections)
        for plate in side.web_inserts:
            yield (
                self._on(plate.member, *plate.stations),
                plate.levels,
                plate.thickness,
                plate.steel,
            )
        for hole in side.openings:
            size = hole.level, hole.length, hole.width, hole.ring
            yield self._on(hole.member, hole.station), size
        for slot in side.slots:
            collar = slot.collar and (
                self._on(slot.member, *slot.collar.stations),
                slot.collar.levels,
                slot.collar.thickness,
            )
            yield self._on(slot.member, *slot.stations), slot.levels, collar
        for end in side.end_brackets:
            sign = end.towards * self._sign(other_way(end.member.direction))
            yield (
                self._on(end.member, end.station),
                sign,
                end.length,
                end.height,
                end.thickness,
                end.steel,
                end.flange * self._sign(end.member.direction),
            )
        for bracket in side.tripping_brackets:
            member = bracket.member
            sign = bracket.towards * self._sign(member.direction)
            flange = bracket.flange * self._sign(other_way(member.direction))
            sizes = bracket.length, bracket.thickness, bracket.steel, flange
            yield self._on(member, bracket.station), sign, sizes
        for bar in side.web_stiffeners:
            sign = bar.towards * self._sign(bar.member.direction)
            along = self._sign(other_way(bar.member.direction)) if bar.runs_across else 1
            section = bar.section, bar.flange_side * along, bar.steel, bar.element, bar.is_sniped
            yield self._on(bar.member, *bar.stations), sign, bar.levels, section

    def _sign(self, direction: str) -> int:
        return -1 if direction == self.mirrored else 1

    def _locations(self, direction: str, *positions: float) -> frozenset[float]:
        middle = (self.side.length if direction == "vertical" else self.side.height) / 2
        return frozenset(round(self._sign(direction) * (each - middle), 2) for each in positions)

    def _part(self, part: Rectangle) -> Hashable:
        return tuple(self._locations(way, *part.across(way)) for way in ("vertical", "horizontal"))

    def _member(self, member: Member) -> Hashable:
        sign, angle = self._sign(member.direction), member.web_angle_deg
        return (
            (member.kind, member.direction, member.on_inner_side, member.section, member.steel),
            self._locations(member.direction, member.position),
            self._locations(other_way(member.direction), member.start, member.end),
            sign * member.flange_side,
            member.ends_on,
            sign * (angle - 90) if angle else 0,
        )

    def _on(self, member: Member, *stations: float) -> Hashable:
        return self._member(member), self._locations(other_way(member.direction), *stations)
