"""The side, as the layout from which the assessment works."""

from collections.abc import Iterator

from fepipe.layout import member as plain
from fepipe.layout.layout import Axis, Layout
from fepipe.side.carriers import carriers
from fepipe.side.members import Member
from fepipe.side.structure import Side
from fepipe.side.symmetry import is_symmetric

_AXES: tuple[Axis, ...] = ("x", "z")


def layout_of(side: Side) -> Layout:
    carried = [carriers(side, zone) for zone in side.zones]
    members = (
        plain.Member(
            id=id_,
            name=member.name,
            kind=member.kind,
            line=(member.point_at(member.start), member.point_at(member.end)),
            web_thickness=member.web_thickness,
            supports=side.supports(member) if member.is_primary else (),
            bay_ends=side.bay_ends(member) if member.is_primary else (),
            features=tuple(sorted(set(_features(side, member)))) if member.is_primary else (),
            is_gauged=member.is_gauged,
            carries=tuple(number for number, each in enumerate(carried) if member in each),
        )
        for id_, member in side.members_by_id.items()
    )
    return Layout(
        length=side.length,
        height=side.height,
        areas=side.zones,
        members=tuple(members),
        surface=side.surface,
        axes=side.axes,
        symmetry=tuple(axis for axis in _AXES if is_symmetric(side, axis)),
    )


def _features(side: Side, member: Member) -> Iterator[float]:
    """Yield the stations at which the member changes, or what it rests on does."""
    for hole in side.openings:
        if hole.member == member:
            yield hole.station
            if (straight := hole.length - hole.width) > 0:  # its ligaments bend most at its ends
                half = straight / 2 / side.stretch(member, hole.station)
                yield from (hole.station - half, hole.station + half)
    for bracket in side.end_brackets:
        if bracket.member == member:
            length = bracket.length / side.stretch(member, bracket.station)
            yield bracket.station + bracket.towards * length
    yield from (other.position for other in side.crossing(member) if other.is_gauged)
    plates = [(each.start, each.end) for each in member.pieces]
    plates += [each.stations for each in side.web_inserts if each.member == member]
    for start, end in plates:
        yield from (start, (start + end) / 2, end)
    for strake in side.strakes:
        is_insert = strake.fore - strake.aft < side.length
        if strake.gauged_thickness and (is_insert or member.direction == "vertical"):
            yield sum(strake.along(member.direction)) / 2
