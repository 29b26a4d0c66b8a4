"""The loaded shell, its hull areas, its members and its symmetry."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from fepipe.errors import InputError
from fepipe.layout.axes import Axes
from fepipe.layout.directions import Direction
from fepipe.layout.member import Member
from fepipe.layout.patch import Patch
from fepipe.layout.rectangle import Rectangle
from fepipe.layout.surface import Surface

Axis = Literal["x", "z"]


@dataclass(frozen=True)
class Area(Rectangle):
    """A rectangle of the shell that lies in one hull area."""

    region: str  # the rule's label for the hull area
    is_strengthened: bool = True  # False where the rule asks nothing of it
    is_named: bool = True  # False where the case leaves it unsaid, and it follows from the rule


@dataclass(frozen=True, kw_only=True)
class Layout:
    """All that the search and the verdict know of a structure.

    The station x runs from 0 to `length`, and z from 0 to `height`.
    """

    length: float
    height: float
    areas: tuple[Area, ...]  # the ice belt comes first, and they do not overlap
    members: tuple[Member, ...]
    surface: Surface = field(default_factory=Surface)
    axes: Axes = field(default_factory=Axes)
    # The steel and the supports stay the same when each of these stations is reversed.
    symmetry: tuple[Axis, ...] = ()
    is_fanned: bool = False  # its lines of one x fan out towards a stem, and are no frame lines

    def member(self, id_: str) -> Member:
        return self._by_id[id_]

    def of_kind(self, kind: str) -> tuple[Member, ...]:
        return tuple(member for member in self.members if member.kind == kind)

    def nearest(self, kind: str, x: float, z: float) -> Member:
        """Return the member of this kind that is nearest to a point. Of two, the first counts."""
        if not (members := self.of_kind(kind)):
            raise InputError(
                f"a patch asks for the nearest {kind.replace('_', ' ')}, but the side has none; "
                "add one, or change the patch's `member`"
            )
        return min(members, key=lambda member: round(member.distance(x, z), 6))

    def on_nearest(self, patch: Patch) -> Patch:
        """Return the patch, made to give the curve of the nearest member of its kind."""
        return replace(patch, member_id=self.nearest(patch.member, *patch.centre_mm).id)

    def is_symmetric(self, axis: Axis, areas: Iterable[Area] | None = None) -> bool:
        """Say whether both the structure and these areas, by default all, are mirrored."""
        far = self.length if axis == "x" else self.height
        way: Direction = "horizontal" if axis == "x" else "vertical"
        own, mirrored = Counter[object](), Counter[object]()
        for area in self.areas if areas is None else areas:
            for count, sign in ((own, 1), (mirrored, -1)):
                ends = frozenset(round(sign * (at - far / 2), 2) for at in area.along(way))
                count[area.region, ends, tuple(round(at, 2) for at in area.across(way))] += 1
        return axis in self.symmetry and own == mirrored

    @cached_property
    def _by_id(self) -> dict[str, Member]:
        return {member.id: member for member in self.members}
