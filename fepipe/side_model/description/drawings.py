"""The marks on the side's elevation, and the outlines of a section along each kind of member."""

from collections.abc import Iterator

from fepipe.layout.description import Outline, Section, Style
from fepipe.layout.directions import other_way
from fepipe.layout.member import PRIMARY_KINDS
from fepipe.layout.rectangle import Interval
from fepipe.side import Member, Side
from fepipe.side.layout import layout_of
from fepipe.side_model.description.tables import marked_members, marked_strakes


def elevation(side: Side) -> Iterator[Outline]:
    """Yield each plate of the outer shell, and a point on one member of each mark."""
    for mark, strake in zip(marked_strakes(side), side.strakes, strict=False):
        yield _box("seam", strake.along("horizontal"), strake.along("vertical"), mark=mark)
    for number, (mark, group) in enumerate(marked_members(side).items()):
        if not (member := group[-1]).on_inner_side:
            station = member.start + (member.end - member.start) * (0.1 + 0.07 * (number % 4))
            x, z = member.point_at(station)
            yield Outline("thin", (x,), (z,), mark=mark)


def sections(side: Side) -> Iterator[Section]:
    """Yield a section along the member of each kind that is nearest the middle of the ice belt."""
    layout, middle = layout_of(side), (side.length / 2, sum(side.ice_belt) / 2)
    for kind in filter(side.of_kind, (*PRIMARY_KINDS, "frame")):
        yield _section(side, side.members_by_id[layout.nearest(kind, *middle).id])


def _box(style: Style, x: Interval, y: Interval, radius: float = 0, mark: str = "") -> Outline:
    return Outline(style, (*x, *x[::-1], x[0]), (y[0], y[0], y[1], y[1], y[0]), radius, mark)


def _section(side: Side, member: Member) -> Section:
    """Return the member in the plane of its web, with the shell drawn straight along the bottom."""
    knuckles = side.inner.line.heights if side.inner and member.direction == "vertical" else ()
    stations = tuple(sorted({member.start, member.end, *filter(member.covers, knuckles)}))
    tops, length = tuple(side.depth_at(member, at) for at in stations), side.length_of(member)
    outlines = [
        Outline("plate", (member.start, *stations, member.end), (0.0, *tops, 0.0)),
        *[Outline("thick", stations, tops)] * member.is_flanged,
        Outline("shell", (0.0, length), (0.0, 0.0)),
        *_details(side, member),
        *_marks(side, member),
    ]
    holes = [hole for hole in side.openings if hole.member == member]
    levels = {0.0, *tops, *(hole.level for hole in holes)}
    for other in side.all_members:
        if other.direction != member.direction and other.covers(member.position):
            outlines.append(cut := _cut(side, member, other))
            if side.inner or not other.is_plated_structure:  # such a plate is not drawn to its end
                levels.add(cut.y[-1])
    if side.inner:
        whole = tuple(sorted({0.0, length, *knuckles}))
        inner = tuple(side.inner.line.at(member.point_at(at)[1]) for at in whole)
        outlines.append(Outline("thick", whole, inner))
        levels.update(inner)
    ticks = sorted({*side.bay_ends(member), *(hole.station for hole in holes)})
    return Section(member.name, member.direction, (*outlines,), (*ticks,), (*sorted(levels),))


def _marks(side: Side, member: Member) -> Iterator[Outline]:
    """Yield a point on each piece of the member, and on each mark that its section cuts."""
    for mark, group in marked_members(side).items():
        for piece in (each for each in group if each in member.sections):
            at = piece.start + 0.45 * (piece.end - piece.start)
            yield Outline("thin", (at,), (0.7 * side.depth_at(member, at),), mark=mark)
        crossing = (each for each in group if each.direction != member.direction)
        if others := [each for each in crossing if each.covers(member.position)]:
            cut = _cut(side, member, others[2 * len(others) // 3])
            yield Outline("thin", cut.x[:1], (sum(cut.y[:2]) / 2,), mark=mark)
    for mark, strake in marked_strakes(side).items():
        low, high = strake.along(other_way(member.direction))
        if low <= member.position < high:
            start, end = strake.along(member.direction)
            at, level = start + 0.15 * (end - start), 0.0
            if side.inner and strake not in side.strakes:
                at = start + 0.3 * (end - start)
                level = side.inner.line.at(member.point_at(at)[1])
            yield Outline("thin", (at,), (level,), mark=mark)


def _cut(side: Side, member: Member, other: Member) -> Outline:
    """Return the web and the flange of another member, which the member's section cuts."""
    foot, way = 0.0, 1
    if side.inner and other.on_inner_side:
        foot = side.inner.line.at(member.point_at(other.position)[1])
        way = 1 if side.inner.frames_inboard else -1
    top = foot + way * side.depth_at(other, member.position)
    if other.is_plated_structure and not side.inner:  # its whole width would dwarf the member
        top = min(top, 2.5 * member.depth)
    x = tuple(other.position + off for off in (0, 0, *other.flange_edges * other.is_flanged))
    return Outline("medium" if other.is_primary else "thin", x, (foot, *[top] * (len(x) - 1)))


def _details(side: Side, member: Member) -> Iterator[Outline]:
    """Yield the outlines of the details in the member's web, and of those that stand on it."""
    for insert in (each for each in side.web_inserts if each.member == member):
        yield _box("fitting", insert.stations, insert.levels)
    for slot in (each for each in side.slots if each.member == member):
        yield _box("hole", slot.stations, slot.levels)
        if slot.collar:
            yield _box("fitting", slot.collar.stations, slot.collar.levels)
    for hole in (each for each in side.openings if each.member == member):
        x = hole.station - hole.length / 2, hole.station + hole.length / 2
        y = hole.level - hole.width / 2, hole.level + hole.width / 2
        yield _box("rimmed" if hole.ring else "hole", x, y, hole.radius)
    for end in (each for each in side.end_brackets if each.member == member):
        toe, top = end.station + end.towards * end.length, member.depth
        yield Outline("fitting", (end.station, toe, end.station), (top, top, top + end.height))
    for each in (each for each in side.tripping_brackets if each.member == member):
        yield Outline("red", (each.station, each.station), (each.base_level, member.depth))
    for bar in (each for each in side.web_stiffeners if each.member == member):
        yield Outline("dashed", bar.stations, bar.levels)
