"""The primary members on which the frames and plating of a hull area rest."""

from itertools import pairwise

from fepipe.side.members import SAME_MM, Member
from fepipe.side.structure import Side, Zone


def carriers(side: Side, zone: Zone) -> list[Member]:
    """Those that reach into it, and the stringers and decks that take its load from beside it."""
    level = [member for member in side.members if member.direction == "horizontal"]
    bottom, top = zone.bottom + SAME_MM, zone.top - SAME_MM
    beside: set[Member] = set()
    for frame in side.of_kind("frame") if side.frame_direction == "vertical" else ():
        for start, end in pairwise(side.supports(frame)):
            if start < top and end > bottom:
                beside.update(m for m in level if start <= m.position <= end and m.crosses(frame))
    cuts = sorted({0.0, side.length, *(end for m in level for end in (m.start, m.end))})
    for aft, fore in pairwise(cuts):
        here = sorted((m for m in level if m.covers((aft + fore) / 2)), key=lambda m: m.position)
        beside.update([m for m in here if m.position <= bottom][-1:])
        beside.update([m for m in here if m.position >= top][:1])

    def is_within(member: Member) -> bool:
        if member.direction == "vertical":
            return member.start < top and member.end > bottom
        return bottom <= member.position <= top

    return [m for m in side.members if m.is_primary and (m in beside or is_within(m))]
