"""Beams and girders that cannot be built where the deck's file puts them."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from fepipe.side import Member
from fepipe.units import MM_PER_M

SAME_LINE_MM = 20.0  # closer lines would need slivers between them


def clashes(members: Sequence[Member], length: float, breadth: float) -> list[str]:
    """The first fault of each table, since a row of beams would repeat its own."""
    faults: dict[str, str] = {}
    for member, fault in (*_too_close(members), *_loose_ends(members, length, breadth)):
        faults.setdefault(member.key, fault)
    return [f"{key}: {fault}" for key, fault in faults.items()]


def _too_close(members: Sequence[Member]) -> Iterator[tuple[Member, str]]:
    for first, second in combinations(members, 2):
        if first.direction != second.direction:
            continue
        both, gap = f"the {first.name} and the {second.name}", abs(first.position - second.position)
        side_by_side = min(first.end, second.end) > max(first.start, second.start)
        if gap < SAME_LINE_MM and (side_by_side or gap):
            cure = f"Put a girder on a beam's line or {SAME_LINE_MM:g} mm clear, and give it once."
            yield first, f"{both} nearly coincide. {cure}"
        elif side_by_side and _flanges_overlap(first, second):
            yield first, f"the flanges of {both} overlap. Move them apart, or narrow them."


def _flanges_overlap(first: Member, second: Member) -> bool:
    """The model would count the steel that they share twice."""
    if not (first.is_flanged and second.is_flanged):
        return False
    lows, highs = zip(
        *([each.position + edge for edge in each.flange_edges] for each in (first, second)),
        strict=True,
    )
    reach = (first.flange_thickness + second.flange_thickness) / 2
    return bool(abs(first.depth - second.depth) < reach and max(lows) < min(highs) - 1e-6)


def _loose_ends(
    members: Sequence[Member], length: float, breadth: float
) -> Iterator[tuple[Member, str]]:
    for member in members:
        held = {0.0, member.along(length, breadth)}
        held.update(other.position for other in members if other.crosses(member))
        if loose := [end for end in (member.start, member.end) if end not in held]:
            cure = "End each girder on a beam, on another girder or on the panel's edge."
            where = f"{loose[0] / MM_PER_M:g} m"
            yield member, f"the {member.name} ends at {where}, on bare plating. {cure}"
