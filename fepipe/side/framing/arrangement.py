"""Lay out the members: the regular rows first, then the case's single changes."""

from typing import get_args

from fepipe.side.context import SideContext
from fepipe.side.framing.changes import apply_change
from fepipe.side.framing.roster import Roster
from fepipe.side.framing.rows import (
    add_frame_rows,
    add_primary_rows,
    remove_web_frames_at_bulkheads,
)
from fepipe.side.members import Kind


def lay_out(context: SideContext) -> Roster:
    roster = Roster(context)
    # Frames give way to primary members, so those are settled first.
    add_primary_rows(roster)
    _apply_changes(roster, of_frames=False)
    remove_web_frames_at_bulkheads(roster)
    add_frame_rows(roster)
    _apply_changes(roster, of_frames=True)
    order = get_args(Kind)
    roster.placed.sort(
        key=lambda p: (order.index(p.member.kind), p.member.position, p.member.start)
    )
    return roster


def _apply_changes(roster: Roster, *, of_frames: bool) -> None:
    for index, table in enumerate(roster.context.case.grillage.member):
        if (table.kind in ("frame", "inner_frame")) == of_frames:
            with roster.context:
                apply_change(roster, ("grillage", "member", index), table)
