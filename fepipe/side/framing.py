"""Lay out the members: the regular rows first, then the case's single changes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, get_args

from fepipe.case import member_tables as tables
from fepipe.case.limits import MOST_MEMBER_CHANGES, MOST_MEMBERS
from fepipe.case.problems import Key, dotted
from fepipe.case.profiles import Profile
from fepipe.side.axes import MM_PER_M, to_mm
from fepipe.side.members import SAME_MM, Direction, Kind, Member, other_way
from fepipe.side.net import internal_addition, member_section, net_thickness
from fepipe.side.sheet import MATCH_MM, Refused, Sheet
from fepipe.side.structure import SAME_PLACE_MM

_ROUNDED_MM = 0.5  # how far a position that was rounded to the millimetre can be off
_PRIMARIES = ("web_frame", "stringer")
_SELECTORS = {"action", "kind", "at_m", "between_m", "extent_m"}
_GAUGED = {"gauged_web_mm", "gauged_flange_mm"}
_SCANTLING_KEYS = set(tables.SingleMember.model_fields) - _SELECTORS


class _Scantling(tables.FrameScantling):
    """Every key that any member can carry, so that one table can be laid over another."""

    thickness_mm: float | None = None


@dataclass(frozen=True)
class Placed:
    """A member, with the table that last set it and the keys that it has gathered."""

    member: Member
    key: Key
    scantling: _Scantling


@dataclass(frozen=True)
class Framing:
    placed: tuple[Placed, ...]
    omitted: tuple[Member, ...]

    def members(self, *, inner: bool) -> tuple[Member, ...]:
        return tuple(p.member for p in self.placed if p.member.on_inner_side == inner)


def frame_direction(framing: str) -> Direction:
    return "vertical" if framing == "transverse" else "horizontal"


def lay_out(sheet: Sheet) -> Framing:
    layout = _Layout(sheet)
    changes = [(("grillage", "member", i), t) for i, t in enumerate(sheet.case.grillage.member)]
    layout.add_primary_rows()
    # Frames give way to primary members, so those are settled first.
    for key, table in changes:
        if table.kind not in ("frame", "inner_frame"):
            with sheet:
                layout.apply(key, table)
    layout.add_frame_rows()
    for key, table in changes:
        if table.kind in ("frame", "inner_frame"):
            with sheet:
                layout.apply(key, table)
    order = get_args(Kind)
    layout.placed.sort(
        key=lambda p: (order.index(p.member.kind), p.member.position, p.member.start)
    )
    return Framing(tuple(layout.placed), tuple(layout.omitted))


class _Layout:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.grillage = sheet.case.grillage
        self.placed: list[Placed] = []
        self.omitted: list[Member] = []
        self._changes = 0

    def add_primary_rows(self) -> None:
        sheet, grillage = self.sheet, self.grillage
        rows = [("web_frame", "x_m", grillage.web_frames), ("stringer", "z_m", grillage.stringers)]
        for kind, axis, table in rows:
            key = ("grillage", f"{kind}s")
            for place in getattr(table, axis, ()):
                with sheet:
                    position = sheet.inside(self._direction(kind), place, (*key, axis))
                    self._add(self._make(key, kind, position, None, _keys_of(table)))
        for index, deck in enumerate(grillage.deck):
            with sheet:
                self._add(self._deck(("grillage", "deck", index), deck))

    def add_frame_rows(self) -> None:
        grillage, sheet = self.grillage, self.sheet
        with sheet:
            key: Key = ("grillage", "frames")
            grid = self._grid(key, "frame", grillage.frames)
            self._add_row(key, "frame", grid, None, grillage.frames)
            if table := grillage.intermediate_frames:
                key = ("grillage", "intermediate_frames")
                band = sheet.reach("horizontal", table.z_m, (*key, "z_m"))
                lines = (0.0, *grid, sheet.extent(self._direction("frame")))
                # A last space that is only a remainder has no room for one.
                room = to_mm(grillage.frames.spacing_m) / 2
                middles = [
                    round((a + b) / 2, 3)
                    for a, b in pairwise(lines)
                    if b < lines[-1] or b - a > min(room, (a - lines[-3]) / 2)
                ]
                if grillage.framing == "transverse":
                    self._add_row(key, "intermediate_frame", middles, band, table)
                else:
                    inside = [z for z in middles if band[0] <= z <= band[1]]
                    self._add_row(key, "intermediate_frame", inside, None, table)
        if grillage.inner_side and (inner := grillage.inner_side.frames):
            with sheet:
                key = ("grillage", "inner_side", "frames")
                grid = self._grid(key, "inner_frame", inner)
                self._add_row(key, "inner_frame", grid, None, inner)

    def apply(self, key: Key, table: tables.SingleMember) -> None:
        direction, given = self._direction(table.kind), _keys_of(table)
        if table.kind == "inner_frame" and self.grillage.inner_side is None:
            raise Refused((*key, "kind"), "the side is single. Add [grillage.inner_side].")
        extent = table.extent_m and self.sheet.reach(
            other_way(direction), table.extent_m, (*key, "extent_m")
        )
        if table.action == "add":
            if not table.at_m or table.between_m:
                raise Refused(key, "an added member takes its places from at_m alone. Give that.")
            for place in table.at_m:
                position = self.sheet.inside(direction, place, (*key, "at_m"))
                self._add(self._make(key, table.kind, position, extent, given))
            return
        if table.action == "remove" and given.model_fields_set:
            idle = sorted(given.model_fields_set)[0]
            raise Refused((*key, idle), "has no effect on a member that is removed. Remove it.")
        if table.action == "change" and not given.model_fields_set:
            raise Refused(key, "changes nothing. Give the profile or another key to change.")
        if not table.at_m and not table.between_m and not extent:
            raise Refused(key, "does not say which members. Add at_m, between_m or extent_m.")
        what = table.kind.replace("_", " ")
        chosen = self.sheet.choose(
            [
                p.member
                for p in self.placed
                if _kind_of(p.member).removeprefix("intermediate_") == table.kind
            ],
            what,
            ((*key, "at_m"), table.at_m),
            ((*key, "between_m"), table.between_m),
        )
        if extent:
            chosen = [m for m in chosen if m.start < extent[1] and extent[0] < m.end]
            if not chosen:
                raise Refused((*key, "extent_m"), f"no chosen {what} reaches into this range.")
        self._changes += len(chosen)
        if self._changes > MOST_MEMBER_CHANGES:
            self.sheet.stop(
                key,
                f"takes the changed members over the limit of {MOST_MEMBER_CHANGES:,}. "
                "Give each member all of its changes in one table.",
            )
        changed = set(chosen)
        self.placed = [
            piece
            for each in self.placed
            for piece in (
                self._edit(each, key, table, extent) if each.member in changed else [each]
            )
        ]
        self._keep_within_limit(key)

    def _add(self, placed: Placed) -> None:
        self.placed.append(placed)
        self._keep_within_limit(placed.key)

    def _keep_within_limit(self, key: Key) -> None:
        if len(self.placed) > MOST_MEMBERS:
            self.sheet.stop(
                key,
                f"takes the side over the limit of {MOST_MEMBERS:,} members. Check the spacings, "
                "or model a shorter part of the side.",
            )

    def _edit(
        self, old: Placed, key: Key, table: tables.SingleMember, extent: tuple[float, float] | None
    ) -> Iterator[Placed]:
        """What is left of a member outside the extent, and what it becomes inside."""
        member, kind = old.member, _kind_of(old.member)
        low, high = extent or (member.start, member.end)
        low, high = max(low, member.start), min(high, member.end)
        for rest in ((member.start, low), (high, member.end)):
            if rest[1] - rest[0] > SAME_MM:
                yield self._make(old.key, kind, member.position, rest, old.scantling)
        if table.action == "change":
            keys = _set_keys(old.scantling)
            if table.profile or table.thickness_mm:
                # These described the section that is being replaced.
                stale = {"profile", "thickness_mm", *_GAUGED}
                if table.profile is None or table.profile.kind in ("FB", "T"):
                    stale.add("flange_towards")
                keys = {name: value for name, value in keys.items() if name not in stale}
            merged = _Scantling.model_construct(**keys | _set_keys(table))
            yield self._make(key, kind, member.position, (low, high), merged)

    def _direction(self, kind: str) -> Direction:
        if kind == "web_frame":
            return "vertical"
        if not kind.endswith("frame"):
            return "horizontal"
        inner = self.grillage.inner_side
        own = inner.frames.framing if kind == "inner_frame" and inner and inner.frames else None
        return frame_direction(own or self.grillage.framing)

    def _grid(self, key: Key, kind: str, table: tables.Frames | tables.InnerFrames) -> list[float]:
        direction = self._direction(kind)
        runs = [(0.0, table.spacing_m)]
        for index, change in enumerate(table.spacing_change):
            change_key = (*key, "spacing_change", index, "from_m")
            start = self.sheet.inside(direction, change.from_m, change_key)
            if not runs[-1][0] < start < self.sheet.extent(direction):
                raise Refused(change_key, "is not between the change before it and the far edge.")
            runs.append((start, change.spacing_m))
        grid = []
        ends = [start for start, _ in runs[1:]] + [self.sheet.extent(direction)]
        for (start, spacing_m), end in zip(runs, ends, strict=True):
            # A run's last frame gives way to the next run's first.
            stop = end - (SAME_PLACE_MM if end < ends[-1] else SAME_MM)
            steps = range(int((end - start) / (spacing_m * MM_PER_M)) + 2)
            places = (round(start + to_mm(step * spacing_m), 3) for step in steps)
            grid += [place for place in places if 0 < place < stop]
        if not grid:
            raise Refused((*key, "spacing_m"), "leaves no frame in the panel. Reduce it.")
        return grid

    def _add_row(
        self,
        key: Key,
        kind: str,
        positions: Sequence[float],
        extent: tuple[float, float] | None,
        table: tables.Scantling,
    ) -> None:
        direction = self._direction(kind)
        start, end = extent or (0.0, self.sheet.extent(other_way(direction)))
        takers = [
            p.member
            for p in self.placed
            if p.member.direction == direction
            and (p.member.reaches_inner_side if kind == "inner_frame" else p.member.kind != "frame")
        ]
        if not positions:
            raise Refused(key, "leaves no frame in the panel. Check its keys.")
        for position in positions:
            whole = self._make(key, kind, position, extent, _keys_of(table))
            if self.sheet.extent(direction) - position < SAME_PLACE_MM:
                self.omitted += [whole.member] * (kind != "inner_frame")
                continue
            # A frame that only just misses one stays, to be removed by the case or refused.
            there = [m for m in takers if abs(m.position - position) <= _ROUNDED_MM]
            # Where a primary member stops short, the frame carries on in its line.
            line = there[0].position if there else position
            edges = [start, *(e for m in sorted(there, key=_start) for e in (m.start, m.end)), end]
            for low, high in zip(edges[::2], edges[1::2], strict=True):
                piece = max(low, start), min(high, end)
                if piece[1] - piece[0] > MATCH_MM:
                    self._add(self._make(key, kind, line, piece, whole.scantling))

    def _make(
        self,
        key: Key,
        kind: str,
        position: float,
        extent: tuple[float, float] | None,
        given: _Scantling,
    ) -> Placed:
        sheet, direction = self.sheet, self._direction(kind)
        whole = (0.0, sheet.extent(other_way(direction)))
        start, end = extent or whole
        profile = self._profile(key, kind, given)
        is_plate = given.profile is None
        if (given.span_m or given.ends) and kind not in ("frame", "intermediate_frame"):
            raise Refused(key, "span_m and ends are for the shell's frames only. Remove them.")
        if (is_plate or kind == "inner_frame") and given.web_angle_deg is not None:
            raise Refused((*key, "web_angle_deg"), "plates and inner frames cannot be turned.")
        flange_side = 0
        if profile.kind in ("L", "HP"):
            way = given.flange_towards or ("forward" if direction == "vertical" else "down")
            (flange_side,) = sheet.signs(direction, way, (*key, "flange_towards"))
        elif given.flange_towards:
            raise Refused((*key, "flange_towards"), "is for angles and bulbs only. Remove it.")
        name = f"{_WORDS[kind]} at {sheet.axes.position_label(direction, position)}"
        if (start, end) != whole and (kind != "intermediate_frame" or key[1] == "member"):
            first, last = (sheet.axes.station_label(direction, each) for each in (start, end))
            name += f" from {first} to {last[4:]}"
        addition = internal_addition(sheet, given.corrosion_mm)
        member = Member(
            name=name,
            key=dotted(key),
            kind=_KINDS[kind],
            direction=direction,
            position=position,
            start=start,
            end=end,
            section=member_section(profile, addition, given, key),
            given=profile,
            steel=sheet.steel(given.steel),
            corrosion_addition=addition,
            is_gauged=bool(given.gauged_web_mm or given.gauged_flange_mm),
            flange_side=flange_side,
            web_angle_deg=given.web_angle_deg,
            is_plate=is_plate,
            reaches_inner_side=is_plate,
            on_inner_side=kind == "inner_frame",
            is_intermediate=kind == "intermediate_frame",
            span=given.span_m and to_mm(given.span_m),
            end_fixity=given.ends,
        )
        return Placed(member, key, given)

    def _profile(self, key: Key, kind: str, given: _Scantling) -> Profile:
        inner = self.grillage.inner_side
        if given.thickness_mm is None:
            if given.profile is None:
                plate = ", or thickness_mm for a plate" if inner and kind in _PRIMARIES else ""
                raise Refused((*key, "profile"), f'is missing. Add one such as "FB 240x18"{plate}.')
            return given.profile
        key = (*key, "thickness_mm")
        if given.profile is not None:
            raise Refused(key, "comes with a profile. Keep one of the two.")
        if inner is None or kind not in _PRIMARIES:
            raise Refused(
                key,
                "is for a web frame or stringer that is a plate across a double side. "
                "Give a profile, or add [grillage.inner_side].",
            )
        return Profile("FB", to_mm(inner.distance_m), given.thickness_mm)

    def _deck(self, key: Key, deck: tables.Deck) -> Placed:
        sheet, inner = self.sheet, self.grillage.inner_side
        width_m = deck.width_m or (inner and inner.distance_m)
        if not width_m:
            raise Refused((*key, "width_m"), "is missing. Add how far inboard the model takes it.")
        if inner and width_m > inner.distance_m:
            raise Refused(
                (*key, "width_m"),
                "reaches past the inner side, where the model ends. Leave it out to end there.",
            )
        position = sheet.inside("horizontal", deck.z_m, (*key, "z_m"))
        addition = internal_addition(sheet, deck.corrosion_mm)
        net = net_thickness(deck.thickness_mm, addition, deck.gauged_mm, (*key, "thickness_mm"))
        given = Profile("FB", to_mm(width_m), deck.thickness_mm)
        member = Member(
            name=f"deck at {sheet.axes.z_label(position)}"
            + (f" ({deck.name})" if deck.name else ""),
            key=dotted(key),
            kind="deck",
            direction="horizontal",
            position=position,
            start=0.0,
            end=sheet.length,
            section=replace(given, web_thickness_mm=net),
            given=given,
            steel=sheet.steel(deck.steel),
            corrosion_addition=addition,
            is_gauged=deck.gauged_mm is not None,
            is_plate=True,
            reaches_inner_side=inner is not None and width_m == inner.distance_m,
        )
        return Placed(member, key, _Scantling())


_KINDS: dict[str, Kind] = {kind: kind for kind in get_args(Kind)}
_KINDS |= {"inner_frame": "frame", "intermediate_frame": "frame"}
_WORDS = {kind: kind.replace("_", " ") for kind in _KINDS}
_WORDS |= {"distributing_stringer": "load-distributing stringer"}


def _start(member: Member) -> float:
    return member.start


def _kind_of(member: Member) -> str:
    """As the case file calls it."""
    if member.on_inner_side:
        return "inner_frame"
    return "intermediate_frame" if member.is_intermediate else member.kind


def _set_keys(table: object) -> dict[str, Any]:
    values = {name: getattr(table, name, None) for name in _SCANTLING_KEYS}
    return {name: value for name, value in values.items() if value is not None}


def _keys_of(table: object) -> _Scantling:
    return _Scantling.model_construct(**_set_keys(table))
