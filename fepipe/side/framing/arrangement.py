"""Lay out the members: the regular rows first, then the case's single changes."""

from typing import get_args

from fepipe.side.context import SideContext
from fepipe.side.framing.changes import apply_change
from fepipe.side.framing.roster import Roster
from fepipe.side.framing.rows import add_frame_rows, add_primary_rows
from fepipe.side.members import Kind


def lay_out(context: SideContext) -> Roster:
    roster = Roster(context)
    # Frames give way to primary members, so those are settled first.
    for add_rows, of_frames in ((add_primary_rows, False), (add_frame_rows, True)):
        add_rows(roster)
        for index, table in enumerate(context.case.grillage.member):
            if (table.kind in ("frame", "inner_frame")) == of_frames:
                with context:
                    apply_change(roster, ("grillage", "member", index), table)
    order = get_args(Kind)
    roster.placed.sort(
        key=lambda p: (order.index(p.member.kind), p.member.position, p.member.start)
    )
    return roster
