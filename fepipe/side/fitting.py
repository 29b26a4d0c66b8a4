"""Repeat each detail table over its members and bays."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise

from fepipe.case import detail_tables as tables
from fepipe.case.limits import MOST_DETAILS
from fepipe.case.problems import Key
from fepipe.side.axes import to_mm
from fepipe.side.detail_clashes import Detail, check_details
from fepipe.side.details import Collar, EndBracket, Opening, Slot, TrippingBracket, WebStiffener
from fepipe.side.members import Member, other_way
from fepipe.side.net import internal_addition, net_thickness
from fepipe.side.sheet import MATCH_MM, Refused, Sheet
from fepipe.side.structure import Side

_SLOT_CLEARANCE_MM = 40.0
_LUG_SHARE = 0.7  # of the frame's depth
_SHORTEST_STIFFENER_MM = 50.0


def fit_details(sheet: Sheet, side: Side) -> Side:
    """The side with its details. Stiffeners come after what they have to keep clear of."""
    fitter = _Fitter(sheet, side)
    for name in ("slot", "end_bracket", "tripping_bracket", "web_stiffener", "opening"):
        for index, table in enumerate(getattr(sheet.case.grillage, name)):
            with sheet:
                fitter.fit(("grillage", name, index), table)
    check_details(sheet, side, fitter.fitted)
    details = [detail for _, detail in fitter.fitted]
    return replace(
        side,
        openings=tuple(each for each in details if isinstance(each, Opening)),
        slots=tuple(each for each in details if isinstance(each, Slot)),
        end_brackets=tuple(each for each in details if isinstance(each, EndBracket)),
        tripping_brackets=tuple(each for each in details if isinstance(each, TrippingBracket)),
        web_stiffeners=tuple(each for each in details if isinstance(each, WebStiffener)),
    )


class _Fitter:
    def __init__(self, sheet: Sheet, side: Side) -> None:
        self.sheet = sheet
        self.side = side
        self.fitted: list[tuple[Key, Detail]] = []
        self._on_web: dict[Member | None, list[Detail]] = defaultdict(list)
        self._frames_at: dict[float, list[Member]] = defaultdict(list)
        for frame in side.of_kind("frame"):
            self._frames_at[frame.position].append(frame)

    def fit(
        self, key: Key, table: tables.WebDetail | tables.EndBracket | tables.TrippingBracket
    ) -> None:
        members = self.sheet.choose(
            self.side.of_kind(table.member),
            table.member.replace("_", " "),
            ((*key, "member_at_m"), table.member_at_m),
            ((*key, "member_between_m"), table.member_between_m),
        )
        placing = [name for name in _PLACING_KEYS if getattr(table, name, None)]
        if table.at_m and placing:
            raise Refused((*key, "at_m"), f"comes with {placing[0]}. Keep one of the two.")
        along = other_way(members[0].direction)
        for place in table.at_m or ():
            station = self.sheet.inside(along, place, (*key, "at_m"))
            if not any(member.covers(station) for member in members):
                raise Refused((*key, "at_m"), f"{self._at(members[0], station)} is off the member.")
        make = getattr(self, f"_{key[1]}s")
        room = MOST_DETAILS - len(self.fitted)
        details = (detail for member in members for detail in make(key, table, member))
        made = list(islice(details, room + 1))
        if len(made) > room:
            self.sheet.stop(
                key,
                f"takes the side over the limit of {MOST_DETAILS:,} holes, brackets and "
                "stiffeners. Narrow it with member_between_m or between_m.",
            )
        if not made:
            raise Refused(
                key, "finds no place on the chosen members. Check its keys, or remove it."
            )
        self.fitted += [(key, detail) for detail in made]
        for detail in made:
            web = detail.support if isinstance(detail, EndBracket) else detail.member
            if isinstance(detail, Slot | EndBracket | TrippingBracket):
                self._on_web[web].append(detail)

    def _at(self, member: Member, station: float) -> str:
        return self.side.axes.station_label(member.direction, station)

    def _name(self, what: str, member: Member, station: float) -> str:
        return f"{what} at {self._at(member, station)} on the {member.name}"

    def _frames(self, member: Member) -> dict[float, Member]:
        """The frames that meet a member, by station; of two in one line, the deeper."""
        frames = (other for other in self.side.crossing(member) if other.kind == "frame")
        ends = self.side.bay_ends(member)
        return {
            frame.position: frame
            for frame in sorted(frames, key=lambda frame: (frame.position, frame.depth))
            if frame.position not in ends
        }

    def _range(self, key: Key, table: tables.Detail, member: Member) -> tuple[float, float]:
        if table.between_m is None:
            return member.start, member.end
        low, high = self.sheet.reach(
            other_way(member.direction), table.between_m, (*key, "between_m")
        )
        return max(low, member.start), min(high, member.end)

    def _stations(
        self,
        key: Key,
        table: tables.Detail,
        member: Member,
        pattern: Sequence[float],
        only: str = "",
    ) -> list[float]:
        """The table's own stations, or its share of a pattern. `only` names a binding pattern."""
        if table.at_m:
            stations = []
            for place in table.at_m:
                wanted = self.sheet.inside(other_way(member.direction), place, (*key, "at_m"))
                near = [each for each in pattern if abs(each - wanted) <= MATCH_MM]
                if only and not near and member.covers(wanted):
                    where = self._at(member, wanted)
                    raise Refused((*key, "at_m"), f"the {member.name} has no {only} at {where}.")
                stations += near[:1] or [wanted] * member.covers(wanted)
            return stations
        low, high = self._range(key, table, member)
        inside = [each for each in pattern if low - MATCH_MM <= each <= high + MATCH_MM]
        every = getattr(table, "every", None) or 1
        # Counted afresh in each bay, so that like bays get like details.
        bays = pairwise(self.side.bay_ends(member)) if every > 1 else [(-math.inf, math.inf)]
        return [
            station
            for start, end in bays
            for station in [each for each in inside if start < each < end][every - 1 :: every]
        ]

    def _thickness(
        self, key: Key, table: tables.Bracket | tables.WebStiffener, given: float
    ) -> float:
        addition = internal_addition(self.sheet, table.corrosion_mm)
        return net_thickness(given, addition, table.gauged_mm, key)

    def _openings(self, key: Key, table: tables.Opening, member: Member) -> Iterator[Opening]:
        length, width = table.length_mm, table.width_mm
        if table.diameter_mm and not (length or width):
            length = width = table.diameter_mm
        elif table.diameter_mm or not (length and width):
            raise Refused(key, "takes diameter_mm, or both length_mm and width_mm. Give one form.")
        if not table.at_m and not table.in_each:
            raise Refused(key, 'has no place. Add at_m, or in_each = "bay" or "frame_space".')
        if table.every and table.in_each == "bay":
            raise Refused((*key, "every"), 'counts frame spaces. Write in_each = "frame_space".')
        lines = set(self.side.bay_ends(member))
        if table.in_each == "frame_space":
            lines |= set(self._frames(member))
        middles = [round((a + b) / 2, 3) for a, b in pairwise(sorted(lines))]
        for station in self._stations(key, table, member, middles):
            level = table.from_shell_mm or member.depth / 2
            name = self._name("opening", member, station)
            yield Opening(name, member, station, level, length, width)

    def _slots(self, key: Key, table: tables.Slot, member: Member) -> Iterator[Slot]:
        if table.collar_thickness_mm and table.collar == "none":
            raise Refused((*key, "collar_thickness_mm"), 'needs collar = "lug" or "full".')
        if table.collar_height_mm and table.collar != "lug":
            raise Refused((*key, "collar_height_mm"), 'needs collar = "lug".')
        frames = self._frames(member)
        for station in self._stations(key, table, member, list(frames), only="frame"):
            frame = frames[station]
            is_tee = frame.is_flanged and not frame.flange_side
            if is_tee and table.collar == "none":
                raise Refused(
                    (*key, "collar"),
                    f"the {frame.name} is a tee, which touches neither edge of its slot. "
                    'Write collar = "lug" or "full".',
                )
            width = table.width_mm or frame.flange_width + _SLOT_CLEARANCE_MM * (1 + is_tee)
            depth = table.depth_mm or round(frame.depth + _SLOT_CLEARANCE_MM, 3)
            sign = frame.flange_side or (1 if frame.direction == "vertical" else -1)
            reach = sign * width / self.side.stretch(member, station)
            far = round(station + (reach / 2 if is_tee else reach), 3)
            near = round(2 * station - far, 3) if is_tee else station
            stations = min(near, far), max(near, far)
            collar = None
            if table.collar != "none":
                thickness = member.web_thickness
                if table.collar_thickness_mm:
                    addition = member.corrosion_addition
                    thickness = net_thickness(table.collar_thickness_mm, addition, None, key)
                collar = Collar(stations, (0.0, depth), thickness)
                if table.collar == "lug":
                    half = (table.collar_height_mm or _LUG_SHARE * frame.depth) / 2
                    levels = round(frame.depth / 2 - half, 3), round(frame.depth / 2 + half, 3)
                    collar = Collar((min(station, far), max(station, far)), levels, thickness)
            yield Slot(self._name("slot", member, station), member, frame, stations, depth, collar)

    def _end_brackets(
        self, key: Key, table: tables.EndBracket, member: Member
    ) -> Iterator[EndBracket]:
        side = self.side
        held = [each for each in side.supports(member) if not side.is_free_end(member, each)]
        signs = self.sheet.signs(
            other_way(member.direction), table.towards or "both", (*key, "towards")
        )
        for station in self._stations(key, table, member, held, only="support"):
            there = (m for m in side.crossing_primaries(member) if m.position == station)
            support = min(there, key=lambda other: other.depth, default=None)
            for sign in signs:
                if station != (member.end if sign > 0 else member.start):
                    yield EndBracket(
                        self._name(f"bracket {_WAYS[member.direction][sign]}", member, station),
                        member,
                        support,
                        station,
                        sign,
                        table.length_mm,
                        table.height_mm or table.length_mm,
                        self._thickness(key, table, table.thickness_mm),
                        self.sheet.steel(table.steel) if table.steel else member.steel,
                    )

    def _tripping_brackets(
        self, key: Key, table: tables.TrippingBracket, member: Member
    ) -> Iterator[TrippingBracket]:
        if not table.at_m and not table.every:
            raise Refused(key, "has no place. Add at_m, or every = 2 for every second frame.")
        frames = self._frames(member)
        for station in self._stations(key, table, member, list(frames)):
            for sign in self._faces(key, table.towards, member):
                frame = self._frame_beside(member, station, sign)
                way = _WAYS[other_way(member.direction)][sign]
                yield TrippingBracket(
                    self._name(f"bracket against tripping {way}", member, station),
                    member,
                    frame,
                    station,
                    sign,
                    frame.depth if frame else 0.0,
                    table.length_mm,
                    self._thickness(key, table, table.thickness_mm),
                    self.sheet.steel(table.steel) if table.steel else member.steel,
                )

    def _faces(self, key: Key, way: str | None, member: Member) -> tuple[int, ...]:
        way = way or ("forward" if member.direction == "vertical" else "down")
        return self.sheet.signs(member.direction, way, (*key, "towards"))

    def _frame_beside(self, member: Member, station: float, sign: int) -> Member | None:
        there = self._frames_at[station]
        return next(
            (m for m in there if m.crosses(member) and m.covers(member.position + sign)), None
        )

    def _web_stiffeners(
        self, key: Key, table: tables.WebStiffener, member: Member
    ) -> Iterator[WebStiffener]:
        if table.profile.kind != "FB":
            raise Refused((*key, "profile"), 'web stiffeners are flat bars, such as "FB 120x12".')
        (sign,) = self._faces(key, table.towards, member)
        for stations, levels in self._stiffener_lines(key, table, member, sign):
            name = self._name("stiffener", member, stations[0])
            if stations[0] != stations[1]:
                name = f"stiffener {levels[0]:g} mm from the shell on the {member.name}"
            yield WebStiffener(
                name,
                member,
                stations,
                levels,
                sign,
                table.profile.web_height_mm,
                self._thickness(key, table, table.profile.web_thickness_mm),
                self.sheet.steel(table.steel) if table.steel else member.steel,
                table.element,
            )

    def _stiffener_lines(
        self, key: Key, table: tables.WebStiffener, member: Member, sign: int
    ) -> Iterator[tuple[tuple[float, float], tuple[float, float]]]:
        ways = [n for n in ("at_m", "every", "spacing_m", "from_shell_mm") if getattr(table, n)]
        if len(ways) != 1:
            raise Refused(
                key,
                "takes one of at_m, every and spacing_m for stiffeners across the web, or "
                "from_shell_mm for stiffeners along it.",
            )
        if table.from_shell_mm:
            start, end = self._range(key, table, member)
            if end > start:
                yield from (((start, end), (level, level)) for level in table.from_shell_mm)
            return
        pattern = list(self._frames(member))
        if table.spacing_m:
            pattern = []
            for start, end in pairwise(self.side.bay_ends(member)):
                parts = math.ceil((end - start) / to_mm(table.spacing_m) - 1e-6)
                pattern += [round(start + (end - start) * i / parts, 3) for i in range(1, parts)]
        for station in self._stations(key, table, member, pattern):
            low, high = self._free_levels(member, station, sign)
            if table.at_m or high - low >= _SHORTEST_STIFFENER_MM:
                yield (station, station), (low, high)

    def _free_levels(self, member: Member, station: float, sign: int) -> tuple[float, float]:
        """What frames and brackets leave of one face of a web, at a station."""
        frame = self._frame_beside(member, station, sign)
        low, high = frame.depth if frame else 0.0, member.depth
        for other in self._on_web[member]:
            if isinstance(other, Slot) and other.member is member:
                tight = other.collar is not None and other.collar.levels[1] == other.depth
                if other.stations[0] < station < other.stations[1] and not tight:
                    low = max(low, other.depth)
            elif isinstance(other, EndBracket) and other.support is member:
                if (other.member.position, other.towards) == (station, sign):
                    low = max(low, other.member.depth + other.height)
            elif (
                isinstance(other, TrippingBracket)
                and other.member is member
                and (other.station, other.towards) == (station, sign)
            ):
                low = high
        inner = self.side.inner
        if inner and member.reaches_inner_side and not inner.frames_inboard:
            for each in inner.members:
                if each.position == station and each.crosses(member):
                    high = min(high, round(member.depth - each.depth, 3))
        return low, high


_PLACING_KEYS = ("between_m", "every", "in_each", "spacing_m")
_WAYS = {"vertical": {-1: "below", 1: "above"}, "horizontal": {-1: "aft", 1: "forward"}}
