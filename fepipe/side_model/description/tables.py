"""The rows of the side's tables: its extent, offsets, plates, members and supports."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from fepipe.inputs.profiles.profile import Profile
from fepipe.layout.description import Cell
from fepipe.layout.directions import Direction, other_way
from fepipe.layout.rectangle import Rectangle
from fepipe.messages import clauses, message
from fepipe.model.supports import FORE_AND_AFT, TOP_AND_BOTTOM
from fepipe.side import Member, Side, Steel, Strake
from fepipe.side_model.supports import edge_freedoms

Part = TypeVar("Part")
Row = tuple[Cell, ...]

_LETTERS: dict[Direction, str] = {"horizontal": "x", "vertical": "z"}
_SHORTEST_RUN = 4  # evenly spaced values that are written as a range


def grouped(parts: Iterable[Part], key: Callable[[Part], Hashable]) -> list[list[Part]]:
    groups: dict[Hashable, list[Part]] = {}
    for part in parts:
        groups.setdefault(key(part), []).append(part)
    return list(groups.values())


def marked_strakes(side: Side) -> dict[str, Strake]:
    every = (*side.strakes, *(side.inner.strakes if side.inner else ()))
    return {f"P{number}": strake for number, strake in enumerate(every, 1)}


def marked_members(side: Side) -> dict[str, list[Member]]:
    """Return the members by their marks. Members that differ only in position share a mark."""
    groups = grouped(
        (piece for member in side.all_members for piece in member.sections),
        lambda m: (
            *(kind_of(m), m.start, m.end, m.given, m.section, m.steel, m.flange_side),
            *(m.web_angle_deg, m.is_gauged, m.span, m.end_fixity),
        ),
    )
    return {f"M{number}": group for number, group in enumerate(groups, 1)}


def kind_of(member: Member) -> str:
    """Return the member's key under [kind] in the catalogue of messages."""
    prefix = "inner_" if member.on_inner_side else ""
    prefix += "intermediate_" if member.is_intermediate else ""
    is_longitudinal = member.kind == "frame" and member.direction == "horizontal"
    return prefix + ("longitudinal" if is_longitudinal else member.kind)


def way(axis: Direction, sign: float) -> str:
    """Return "forward", "aft", "up" or "down"."""
    return message(f"detail.{_LETTERS[axis]}_{'rising' if sign > 0 else 'falling'}")


@dataclass(frozen=True)
class Describer:
    """A writer of cells, which gives a side's coordinates as the drawing has them."""

    side: Side
    is_as_built: bool

    def coordinates(self, axis: Direction, values: Iterable[float]) -> str:
        """Return a list of coordinates along an axis, with evenly spaced ones as a range."""
        ordered, found = sorted({self.metres(axis, value) for value in values}), []
        while ordered:
            step, count = ordered[min(1, len(ordered) - 1)] - ordered[0], 1
            while count < len(ordered) and abs(ordered[count] - ordered[count - 1] - step) < 1e-6:
                count += 1
            count = count if count >= _SHORTEST_RUN else 1
            first, last, step = (round(each, 3) for each in (ordered[0], ordered[count - 1], step))
            run = message("detail.run", first=first, last=last, step=step)
            found.append(run if count > 1 else message("detail.number", value=first))
            del ordered[:count]
        return message("detail.places", axis=_LETTERS[axis], items=tuple(found))

    def reach(self, axis: Direction, start: float, end: float) -> str:
        first, last = (round(self.metres(axis, each), 3) for each in (start, end))
        return message("detail.reach", axis=_LETTERS[axis], first=first, last=last)

    def box(self, part: Rectangle) -> tuple[str, ...]:
        return tuple(self.reach(axis, *part.along(axis)) for axis in _LETTERS)

    def members(self, members: Sequence[Member]) -> str:
        where = self.coordinates(
            other_way(members[0].direction), (each.position for each in members)
        )
        return message("detail.members", kind=message(f"kind.{kind_of(members[0])}"), places=where)

    def scantling(self, given: Profile | float, net: Profile | float, steel: Steel | None) -> Row:
        """Return four cells: the size as built, its addition, the net size and the steel."""
        thick, thin = (s.web_thickness_mm if isinstance(s, Profile) else s for s in (given, net))
        name = (steel.grade or message("detail.steel", mpa=steel.yield_mpa)) if steel else None
        if self.is_as_built:
            return _size(given), round(thick - thin, 3), _size(net), name
        is_bulb = isinstance(given, Profile) and given.is_bulb
        return _size(given) if is_bulb else None, None, _size(net), name

    def metres(self, axis: Direction, value: float) -> float:
        return self.side.axes.drawing_m(value, value)[axis == "vertical"]


def extent(d: Describer) -> Iterator[Row]:
    """Yield the rows on the panel, its hull areas, its inner side and its inboard edges."""
    side = d.side
    yield message("detail.panel"), clauses(d.box(Rectangle(0, side.length, 0, side.height)))
    for zone in side.zones:
        yield message("detail.area", region=zone.region), clauses(d.box(zone))
    for run in side.axes.frame_runs:
        place = d.coordinates("horizontal", [run.x])
        numbering = message("detail.frame_run", frame=run.frame, place=place, mm=run.spacing)
        yield message("detail.numbering"), numbering
    if inner := side.inner:
        knuckles = (
            message("detail.knuckle", mm=round(mm, 3), place=d.coordinates("vertical", [z]))
            for z, mm in zip(inner.line.heights, inner.line.distances, strict=True)
        )
        yield message("detail.inner_side"), clauses(knuckles)
        if inner.members:
            stand = "inboard" if inner.frames_inboard else "between"
            yield message("detail.inner_frames"), message(f"detail.{stand}")
    webs = "flat" if side.surface.is_flat else "normal" if side.webs_normal else "ship_axes"
    yield message("detail.shell"), message(f"detail.{webs}")
    for plate in (plate for plate in side.plated_structures if plate.ends_on):
        place = d.coordinates(other_way(plate.direction), [plate.position])
        edge = message(f"detail.{plate.kind}_edge", place=place)
        yield edge, message(f"detail.on_{_ends_on(plate)}")


def offsets(d: Describer) -> Iterator[Row]:
    surface = d.side.surface
    yield "", *(d.coordinates("vertical", [z]) for z in surface.z)
    for x, row in zip(surface.x, surface.points, strict=True):
        yield d.coordinates("horizontal", [x]), *(y for _, y, _ in row)


def plates(d: Describer) -> Iterator[Row]:
    for mark, plate in marked_strakes(d.side).items():
        name = message("part.plating" if plate in d.side.strakes else "part.inner_plating")
        sizes = d.scantling(plate.given_thickness, plate.thickness, plate.steel)
        yield mark, name, message("list.lines", items=d.box(plate)), *sizes, plate.gauged_thickness


def members(d: Describer) -> Iterator[Row]:
    for mark, group in marked_members(d.side).items():
        first = group[0]
        given, net = (
            s.web_thickness_mm if first.is_plate else s for s in (first.given, first.section)
        )
        name = message("list.lines", items=(d.members(group), *_remarks(first)))
        reach = d.reach(first.direction, first.start, first.end)
        yield mark, name, reach, *d.scantling(given, net, first.steel)


def supports(side: Side) -> Iterator[Row]:
    ends = side.boundaries
    edges = [(edge, getattr(ends, edge), FORE_AND_AFT) for edge in ("aft", "fore")]
    edges += [(edge, getattr(ends, edge), TOP_AND_BOTTOM) for edge in ("bottom", "top")]
    cut = {(p.kind, p.ends_on): p for p in side.plated_structures if not p.reaches_inner_side}
    for (kind, ends_on), plate in cut.items():
        beyond = "longitudinal_bulkhead" if ends_on == "bulkhead" else _ends_on(plate) or kind
        edges.append((f"{kind}s", beyond, edge_freedoms(plate)))
    for edge, kind, held in edges:
        freedoms = (message("edge.held" if is_held else "edge.free") for is_held in held)
        yield message(f"edge.{edge}"), message(f"boundary.{kind}"), *freedoms


def _ends_on(plate: Member) -> str | None:
    is_upright = plate.ends_on == "girder" and plate.direction == "vertical"
    return "vertical_girder" if is_upright else plate.ends_on


def _size(size: Profile | float) -> Cell:
    return str(size if size.is_bulb else size.rounded()) if isinstance(size, Profile) else size


def _remarks(member: Member) -> Iterator[str]:
    is_across = member.direction == "vertical" and member.reaches_inner_side  # its width may vary
    if member.is_plated_structure and not is_across:
        yield message("detail.width", mm=member.depth)
    elif member.is_plate:
        yield message("detail.across")
    if member.flange_side:
        yield message("detail.flange_to", way=way(other_way(member.direction), member.flange_side))
    if member.web_angle_deg:
        yield message("detail.web_angle", degrees=round(member.web_angle_deg, 3))
    if member.is_gauged:
        yield message("detail.gauged")
