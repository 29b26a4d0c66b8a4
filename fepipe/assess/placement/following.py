"""The member whose curve a patch gives. The patch need not touch it."""

from dataclasses import replace
from typing import cast

from fepipe.layout.patch import Patch, PatchMember
from fepipe.side import Member, Side
from fepipe.units import MM_PER_M


def followed(side: Side, patch: Patch) -> Member:
    return side.nearest(patch.member, *patch.on_member_mm)


def following(side: Side, patch: Patch, member: Member) -> Patch:
    """The same patch, made to give this member's curve."""
    patch = replace(patch, member=cast(PatchMember, member.kind), member_x_m=None, member_z_m=None)
    if followed(side, patch) == member:
        return patch
    key = "member_x_m" if member.direction == "vertical" else "member_z_m"
    beside = replace(patch, **{key: member.position / MM_PER_M})  # type: ignore[arg-type]
    if followed(side, beside) == member:
        return beside
    x, z = member.place((member.start + member.end) / 2)
    return replace(patch, member_x_m=x / MM_PER_M, member_z_m=z / MM_PER_M)
