"""A web frame or stringer whose plates change inside a span is one member, in pieces."""

from collections.abc import Sequence
from dataclasses import replace

from fepipe.errors import OWN_MESH
from fepipe.side.context import SideContext
from fepipe.side.framing.placed import Placed, member_name
from fepipe.side.members import Member
from fepipe.side.structure import Side


def joined(context: SideContext, side: Side, placed: Sequence[Placed]) -> list[Member]:
    """Return the shell's members, with pieces joined so that no joint counts as a support."""
    runs: list[list[Placed]] = []
    for each in (each for each in placed if not each.member.on_inner_side):
        last, member = runs[-1][-1] if runs else None, each.member
        if last is None or not _is_joint_in_a_span(side, last.member, member):
            runs.append([each])
        elif _outline(last.member) == _outline(member):
            runs[-1].append(each)
        else:
            runs.append([each])
            context.report(
                each.key if each.key[1] == "member" else last.key,
                f"the {last.member.name} changes its depth, its flange's width or its kind inside "
                "a span, which is not supported. Change only thicknesses and steel there, or put "
                "the change on a deck, a bulkhead or a member that is at least as deep. "
                f"{OWN_MESH}",
                "joint",
            )
    return [_whole(context, [each.member for each in run]) for run in runs]


def _is_joint_in_a_span(side: Side, first: Member, second: Member) -> bool:
    line = first.kind, first.position, first.end
    if not first.is_primary or line != (second.kind, second.position, second.start):
        return False
    return not any(
        other.position == first.end
        and (other.is_plate or other.depth >= max(first.depth, second.depth))
        for other in side.crossing_primaries(first)
    )


def _outline(member: Member) -> tuple[object, ...]:
    height = member.is_plate or member.section.web_height_mm
    return height, member.flange_edges, member.web_angle_deg


def _whole(context: SideContext, pieces: list[Member]) -> Member:
    first, ends = pieces[0], (pieces[0].start, pieces[-1].end)
    if len(pieces) == 1:
        return first
    least = replace(
        first.section,
        web_height_mm=max(piece.section.web_height_mm for piece in pieces),
        web_thickness_mm=min(piece.web_thickness for piece in pieces),
        flange_thickness_mm=min(piece.flange_thickness for piece in pieces),
    )
    return replace(
        first,
        name=member_name(context, first.kind, first.direction, first.position, ends),
        end=ends[1],
        section=least,
        steel=min((piece.steel for piece in pieces), key=lambda steel: steel.yield_mpa),
        is_gauged=any(piece.is_gauged for piece in pieces),
        pieces=tuple(pieces),
    )
