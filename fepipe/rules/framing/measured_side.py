"""A side that is measured on a mesh, where members need not be straight or parallel."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from fepipe.layout.layout import Layout
from fepipe.rules.finding import Finding
from fepipe.rules.result import Check
from fepipe.rules.statements import statement
from fepipe.side import Side

if TYPE_CHECKING:
    from fepipe.rules.framing.spans import Spans


@dataclass(frozen=True, kw_only=True)
class MeasuredSide(Side, ABC):
    """Each member has its mean position. Lengths, crossings and spans come from the mesh itself."""

    layout: Layout = field(compare=False)
    frame_spacing: float  # the usual one
    # Its members lie at their positions, are even and have no slots, as most formulas assume.
    is_regular: bool

    @abstractmethod
    def spans(self) -> Spans:
        """Measure the panels of plating and the spans of frames in the side's zones."""

    @abstractmethod
    def unread(self, regions: Collection[str]) -> Iterator[Check]:
        """Yield a check with no verdict for whatever these areas load and cannot be measured."""


def unless_on_mesh(side: Side, finding: Finding, code: str) -> Finding:
    """Make a miss inconclusive on a mesh, if the details that would mend it are not read there."""
    return replace(finding, if_missed=code) if isinstance(side, MeasuredSide) else finding


def unread_check(id_: str, code: str, clause: str, members: tuple[str, ...] = ()) -> Check:
    return Check(
        id_,
        clause,
        None,
        None,
        "",
        "inconclusive",
        members=members,
        members_not_passing=len(members),
        statement=statement(code, clause),
    )
