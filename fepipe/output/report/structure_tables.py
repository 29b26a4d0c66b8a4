"""The tables from which the side could be modelled again: every plate, member and detail."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

from fepipe.case import Case
from fepipe.inputs.profiles.profile import Profile
from fepipe.layout.directions import Direction, other_way
from fepipe.layout.rectangle import Rectangle
from fepipe.messages import message
from fepipe.output.language.wording import Wording
from fepipe.output.picture.scene import FREEDOMS
from fepipe.output.report.cells import Cells
from fepipe.output.tables import Cell, Table
from fepipe.results.run import RunResult
from fepipe.side import Member, Side, Steel, Strake
from fepipe.side_model.supports import FORE_AND_AFT, TOP_AND_BOTTOM, deck_edge_freedoms

Part = TypeVar("Part")

_AXES: tuple[Direction, ...] = ("horizontal", "vertical")
_SHORTEST_RUN = 4  # evenly spaced places that are written as a range


def grouped(parts: Iterable[Part], key: Callable[[Part], Hashable]) -> list[list[Part]]:
    groups: dict[Hashable, list[Part]] = {}
    for part in parts:
        groups.setdefault(key(part), []).append(part)
    return list(groups.values())


def marked_strakes(side: Side) -> dict[str, Strake]:
    every = (*side.strakes, *(side.inner.strakes if side.inner else ()))
    return {f"P{number}": strake for number, strake in enumerate(every, 1)}


def marked_members(side: Side) -> dict[str, list[Member]]:
    """Those that differ only in their position share a mark."""
    groups = grouped(
        (piece for member in side.all_members for piece in member.sections),
        lambda m: (
            *(kind_of(m), m.start, m.end, m.given, m.section, m.steel, m.flange_side),
            *(m.web_angle_deg, m.is_gauged, m.span, m.end_fixity),
        ),
    )
    return {f"M{number}": group for number, group in enumerate(groups, 1)}


def kind_of(member: Member) -> str:
    """A key of the messages' [kind]."""
    prefix = "inner_" * member.on_inner_side + "intermediate_" * member.is_intermediate
    is_longitudinal = member.kind == "frame" and member.direction == "horizontal"
    return prefix + ("longitudinal" if is_longitudinal else member.kind)


class Describer:
    """Places in the drawing's coordinates, and sizes, in one language."""

    def __init__(self, side: Side, c: Cells, *, is_as_built: bool) -> None:
        self.side, self.c, self.words, self._is_as_built = side, c, c.words, is_as_built

    def places(self, axis: Direction, values: Iterable[float]) -> str:
        """`axis` is the one along which they are measured."""
        ordered, found = sorted({self._metres(axis, value) for value in values}), []
        while ordered:
            step, count = ordered[min(1, len(ordered) - 1)] - ordered[0], 1
            while count < len(ordered) and abs(ordered[count] - ordered[count - 1] - step) < 1e-6:
                count += 1
            count = count if count >= _SHORTEST_RUN else 1
            numbers = [self.number(each) for each in (ordered[0], ordered[count - 1], step)]
            found.append(self.words.say("detail.run", *numbers) if count > 1 else numbers[0])
            del ordered[:count]
        return f"{_letter(axis)} = {'; '.join(found)}"

    def reach(self, axis: Direction, start: float, end: float) -> str:
        ends = (self.number(self._metres(axis, each)) for each in (start, end))
        return f"{_letter(axis)} = {self.words.say('detail.reach', *ends)}"

    def box(self, part: Rectangle, between: str = "; ") -> str:
        return between.join(self.reach(axis, *part.along(axis)) for axis in _AXES)

    def members(self, members: Sequence[Member]) -> str:
        first = members[0]
        where = self.places(other_way(first.direction), (each.position for each in members))
        return f"{self.words.sentence(message(f'kind.{kind_of(first)}'))}, {where}"

    def way(self, axis: Direction, sign: float) -> str:
        return self.words.say(f"detail.{_letter(axis)}_{'rising' if sign > 0 else 'falling'}")

    def number(self, value: float) -> str:
        return self.words.number(round(value, 3), ".7g")

    def scantling(
        self, given: Profile | float, net: Profile | float, steel: Steel | None
    ) -> list[Cell]:
        """As built, its addition, net, and its steel."""
        thick, thin = (s.web_thickness_mm if isinstance(s, Profile) else s for s in (given, net))
        built = [self._size(given), self.c.number(round(thick - thin, 3), "g")]
        is_bulb = isinstance(given, Profile) and given.is_bulb
        if not self._is_as_built:
            built = [self._size(given) if is_bulb else self.c.text(None), self.c.text(None)]
        name = None
        if steel:
            name = steel.grade or f"{self.number(steel.yield_mpa)} {self.words.unit('MPa')}"
        return [*built, self._size(net), self.c.text(name)]

    def _size(self, size: Profile | float) -> Cell:
        if not isinstance(size, Profile):
            return self.c.number(size, "g")
        return self.c.text(self.words.formula(str(size if size.is_bulb else size.rounded())))

    def _metres(self, axis: Direction, value: float) -> float:
        return self.side.axes.drawing_m(value, value)[axis == "vertical"]


def extent(d: Describer, case: Case) -> Table:
    """The panel, its hull areas and its inner side."""
    side, c, say = d.side, d.c, d.words.say

    rows = [(say("detail.panel"), d.box(Rectangle(0, side.length, 0, side.height)))]
    rows += [(say("detail.area", zone.region), d.box(zone)) for zone in side.zones]
    for run in side.axes.frame_runs:
        numbers = d.number(run.frame), d.places("horizontal", [run.x]), d.number(run.spacing)
        rows.append((say("detail.numbering"), say("detail.frame_run", *numbers)))
    if inner := side.inner:
        knuckles = zip(inner.line.heights, inner.line.distances, strict=True)
        line = (f"{d.number(mm)} ({d.places('vertical', [z])})" for z, mm in knuckles)
        rows.append((say("detail.inner_side"), "; ".join(line)))
        if inner.members:
            stand = "inboard" if inner.frames_inboard else "between"
            rows.append((say("detail.inner_frames"), say(f"detail.{stand}")))
    webs = "flat" if side.surface.is_flat else "normal" if side.webs_normal else "ship_axes"
    rows.append((say("detail.shell"), say(f"detail.{webs}")))
    for deck in case.grillage.deck:
        if deck.ends_on:
            rows.append(
                (say("detail.deck_edge", d.number(deck.z_m)), say(f"detail.on_{deck.ends_on}"))
            )
    return c.table("item value", ([c.text(name), c.text(text)] for name, text in rows))


def offsets(d: Describer) -> Table:
    surface, c = d.side.surface, d.c
    return Table(
        ["", *(d.places("vertical", [z]) for z in surface.z)],
        [
            [c.text(d.places("horizontal", [x])), *(c.number(y, "z.0f") for _, y, _ in row)]
            for x, row in zip(surface.x, surface.points, strict=True)
        ],
    )


def plates(d: Describer) -> Table:
    c = d.c
    return c.table(
        "mark plate extent as_built addition net steel gauged",
        (
            [
                c.text(mark),
                c.sentence(
                    message("part.plating" if p in d.side.strakes else "part.inner_plating")
                ),
                c.text(d.box(p, "\n")),
                *d.scantling(p.given_thickness, p.thickness, p.steel),
                c.number(p.gauged_thickness, "g"),
            ]
            for mark, p in marked_strakes(d.side).items()
        ),
    )


def members(d: Describer) -> Table:
    def row(mark: str, group: list[Member]) -> list[Cell]:
        first = group[0]
        given, net = (
            s.web_thickness_mm if first.is_plate else s for s in (first.given, first.section)
        )
        return [
            d.c.text(mark),
            d.c.text("\n".join([d.members(group), *_remarks(d, first)])),
            d.c.text(d.reach(first.direction, first.start, first.end)),
            *d.scantling(given, net, first.steel),
        ]

    rows = (row(*each) for each in marked_members(d.side).items())
    return d.c.table("mark member extent as_built addition net steel", rows)


def supports(side: Side, c: Cells) -> Table:
    ends = side.boundaries
    edges = [
        ("aft", ends.aft, FORE_AND_AFT),
        ("fore", ends.fore, FORE_AND_AFT),
        ("bottom", ends.bottom, TOP_AND_BOTTOM),
        ("top", ends.top, TOP_AND_BOTTOM),
    ]
    kinds = {None: "deck", "girder": "girder", "bulkhead": "longitudinal_bulkhead"}
    cut_decks = {kinds[d.ends_on]: d for d in side.of_kind("deck") if not d.reaches_inner_side}
    edges += [("decks", kind, deck_edge_freedoms(deck)) for kind, deck in cut_decks.items()]
    rows = [
        [
            c.say(f"edge.{edge}"),
            c.phrase(message(f"boundary.{kind}")),
            *(c.say("row.held" if is_held else "row.free") for is_held in held),
        ]
        for edge, kind, held in edges
    ]
    return Table([c.words.say("column.edge"), c.words.say("column.boundary"), *FREEDOMS], rows)


def mass(result: RunResult, c: Cells) -> Table:
    groups = {**result.mass_by_group_t, "all": result.mass_t} if result.mass_t else {}
    row = [c.number(tonnes, ".2f") for tonnes in groups.values()]
    return Table([c.words.say(f"group.{name}") for name in groups], [row] * bool(row))


def _remarks(d: Describer, member: Member) -> Iterator[str]:
    words: Wording = d.words
    if member.kind == "deck":
        yield words.say("detail.width", d.number(member.depth))
    elif member.is_plate:
        yield words.say("detail.across")
    if member.flange_side:
        yield words.say("detail.flange_to", d.way(other_way(member.direction), member.flange_side))
    if member.web_angle_deg:
        yield words.say("detail.web_angle", d.number(member.web_angle_deg))
    if member.is_gauged:
        yield words.say("detail.gauged")


def _letter(axis: Direction) -> str:
    return "z" if axis == "vertical" else "x"
