"""The members that have been laid out so far."""

from dataclasses import dataclass, field

from fepipe.inputs.limits import MOST_MEMBER_CHANGES, MOST_MEMBERS
from fepipe.inputs.problems import Key
from fepipe.side.context import SideContext
from fepipe.side.framing.placed import Placed
from fepipe.side.members import Member


@dataclass
class Roster:
    """The members laid out so far, kept within the limits on members and on changes."""

    context: SideContext
    placed: list[Placed] = field(default_factory=list)
    omitted: list[Member] = field(default_factory=list)  # frames too near the far boundary
    _changes: int = 0

    def members(self, *, inner: bool) -> tuple[Member, ...]:
        return tuple(p.member for p in self.placed if p.member.on_inner_side == inner)

    def add(self, placed: Placed) -> None:
        self.placed.append(placed)
        self.keep_within_limit(placed.key)

    def keep_within_limit(self, key: Key) -> None:
        if len(self.placed) > MOST_MEMBERS:
            self.context.stop(
                key,
                f"takes the side over the limit of {MOST_MEMBERS:,} members. Check the spacings, "
                "or model a shorter part of the side.",
            )

    def count_changes(self, key: Key, count: int) -> None:
        self._changes += count
        if self._changes > MOST_MEMBER_CHANGES:
            self.context.stop(
                key,
                f"takes the changed members over the limit of {MOST_MEMBER_CHANGES:,}. "
                "Give each member all of its changes in one table.",
            )
