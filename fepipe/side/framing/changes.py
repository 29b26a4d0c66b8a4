"""[[grillage.member]]: add, change or remove single members."""

from collections.abc import Iterator

from fepipe.case.schema import members as tables
from fepipe.inputs.problems import Key, dotted
from fepipe.layout.directions import SAME_MM, other_way
from fepipe.layout.rectangle import Interval
from fepipe.side.context import Refused, SideContext
from fepipe.side.framing.placed import (
    Placed,
    Scantling,
    direction_of,
    make_member,
    scantling_keys,
    scantling_of,
)
from fepipe.side.framing.roster import Roster
from fepipe.side.members import Fixity


def apply_change(roster: Roster, key: Key, table: tables.SingleMember) -> None:
    context, grillage = roster.context, roster.context.case.grillage
    direction, given = direction_of(grillage, table.kind), scantling_of(table)
    if table.kind == "inner_frame" and grillage.inner_side is None:
        raise Refused((*key, "kind"), "the side is single. Add [grillage.inner_side].")
    extent = table.extent_m and context.reach(
        other_way(direction), table.extent_m, (*key, "extent_m")
    )
    if table.action == "add":
        if not table.at_m or table.between_m:
            raise Refused(key, "an added member takes its places from at_m alone. Give that.")
        for coordinate in table.at_m:
            position = context.inside(direction, coordinate, (*key, "at_m"))
            roster.add(make_member(context, key, table.kind, position, extent, given))
        return
    if table.action == "remove" and given.model_fields_set:
        idle = sorted(given.model_fields_set)[0]
        raise Refused((*key, idle), "has no effect on a member that is removed. Remove it.")
    if table.action == "change" and not given.model_fields_set:
        raise Refused(key, "changes nothing. Give the profile or another key to change.")
    if not table.at_m and not table.between_m and not extent:
        raise Refused(key, "does not say which members. Add at_m, between_m or extent_m.")
    what = table.kind.replace("_", " ")
    chosen = context.choose(
        [p.member for p in roster.placed if p.kind.removeprefix("intermediate_") == table.kind],
        what,
        ((*key, "at_m"), table.at_m),
        ((*key, "between_m"), table.between_m),
    )
    if extent:
        chosen = [m for m in chosen if m.start < extent[1] and extent[0] < m.end]
        if not chosen:
            raise Refused((*key, "extent_m"), f"no chosen {what} reaches into this range.")
    roster.count_changes(key, len(chosen))
    changed = set(chosen)
    roster.placed = [
        piece
        for each in roster.placed
        for piece in (
            _edit(context, each, key, table, extent) if each.member in changed else [each]
        )
    ]
    roster.keep_within_limit(key)


def _edit(
    context: SideContext, old: Placed, key: Key, table: tables.SingleMember, extent: Interval | None
) -> Iterator[Placed]:
    """Yield what is left of a member outside the extent, and what it becomes inside."""
    member, kind, given_by = old.member, old.kind, old.member.given_by
    low, high = extent or (member.start, member.end)
    low, high = max(low, member.start), min(high, member.end)
    for rest in ((member.start, low), (high, member.end)):
        if rest[1] - rest[0] > SAME_MM:
            left = _cut(old, rest, "fixed" if table.action == "change" else "simple")
            yield make_member(context, old.key, kind, member.position, rest, left, given_by)
    if table.action == "change":
        keys = scantling_keys(_cut(old, (low, high), "fixed"))
        if table.profile or table.thickness_mm:
            given_by = dotted(key)
            # These described the section that is being replaced.
            stale = {"profile", "thickness_mm", "gauged_web_mm", "gauged_flange_mm"}
            if table.profile is None or not table.profile.is_one_sided:
                stale.add("flange_towards")
            keys = {name: value for name, value in keys.items() if name not in stale}
        merged = Scantling.model_construct(**keys | scantling_keys(table))
        yield make_member(context, key, kind, member.position, (low, high), merged, given_by)


def _cut(old: Placed, part: Interval, at_cut: Fixity) -> Scantling:
    """Return the scantling of a part of a frame. The case's `ends` do not apply at a cut."""
    if (ends := old.scantling.ends) is None:
        return old.scantling
    whole = old.member.start, old.member.end
    kept = (
        given if at == end else at_cut for given, at, end in zip(ends, part, whole, strict=True)
    )
    return old.scantling.model_copy(update={"ends": tuple(kept)})
