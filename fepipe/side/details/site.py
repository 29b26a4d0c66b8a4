"""One detail table on one member: the coordinates that it chooses, and its steel."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from fepipe.case.schema import details as tables
from fepipe.inputs.problems import Key
from fepipe.layout.directions import other_way
from fepipe.side.context import Refused, SideContext
from fepipe.side.members import Member, Steel
from fepipe.side.net import internal_addition, net_thickness
from fepipe.side.structure import TYPED_MM, Side


@dataclass(frozen=True)
class Site:
    context: SideContext
    side: Side
    key: Key  # of the table
    member: Member

    def label(self, station: float) -> str:
        return self.side.axes.station_label(self.member.direction, station)

    def name(self, what: str, station: float) -> str:
        return f"{what} at {self.label(station)} on the {self.member.name}"

    @cached_property
    def frames(self) -> dict[float, Member]:
        """The frames that meet the member in its bays, by station. Of two, the deeper counts."""
        ends = self.side.bay_ends(self.member)
        return {
            at: max(there[::-1], key=lambda frame: frame.depth)
            for at, there in self._frames_at.items()
            if at not in ends
        }

    @cached_property
    def inner_frames(self) -> dict[float, Member]:
        """The frames of the inner side that pass through the member's web, by station."""
        return {frame.position: frame for frame in self.side.inner_crossing(self.member)}

    def frame_beside(self, station: float, sign: int) -> Member | None:
        """Return the frame that stands against one face of the web, if there is one."""
        there = self._frames_at.get(station, ())
        return next((frame for frame in there if frame.covers(self.member.position + sign)), None)

    @cached_property
    def _frames_at(self) -> dict[float, list[Member]]:
        frames: dict[float, list[Member]] = {}
        for other in self.side.crossing(self.member):
            if other.kind == "frame":
                frames.setdefault(other.position, []).append(other)
        return frames

    def faces(self, way: str | None) -> tuple[int, ...]:
        return self.context.signs(self.member.direction, way, (*self.key, "towards"))

    def reach(self, table: tables.OnMembers) -> tuple[float, float]:
        member = self.member
        if table.between_m is None:
            return member.start, member.end
        key = (*self.key, "between_m")
        low, high = self.context.reach(other_way(member.direction), table.between_m, key)
        return max(low, member.start), min(high, member.end)

    def stations(
        self, table: tables.Detail, pattern: Sequence[float], only: str = ""
    ) -> list[float]:
        """Return the stations that the table gives, or that it chooses from `pattern`.

        If `only` is given, it names what stands at the pattern, and no other station is allowed.
        """
        member, key = self.member, (*self.key, "at_m")
        if table.at_m:
            stations = []
            for coordinate in table.at_m:
                wanted = self.context.inside(other_way(member.direction), coordinate, key)
                near = [each for each in pattern if abs(each - wanted) <= TYPED_MM]
                if only and not near and member.covers(wanted):
                    raise Refused(key, f"the {member.name} has no {only} at {self.label(wanted)}.")
                stations += near[:1] or ([wanted] if member.covers(wanted) else [])
            return stations
        low, high = self.reach(table)
        inside = [each for each in pattern if low - TYPED_MM <= each <= high + TYPED_MM]
        every = getattr(table, "every", None) or 1
        # Counted afresh in each bay, so that like bays get like details.
        bays = pairwise(self.side.bay_ends(member)) if every > 1 else [(-math.inf, math.inf)]
        return [
            station
            for start, end in bays
            for station in [each for each in inside if start < each < end][every - 1 :: every]
        ]

    def addition(self, table: tables.Plate) -> float:
        return internal_addition(self.context, table.corrosion_mm)

    def thickness(self, table: tables.Bracket | tables.WebInsert) -> float:
        return net_thickness(table.thickness_mm, self.addition(table), table.gauged_mm, self.key)

    def steel(self, table: tables.Plate) -> Steel:
        return self.context.steel(table.steel) if table.steel else self.member.steel
