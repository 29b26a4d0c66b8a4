"""The insert plate that one table puts in one web."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from fepipe.case.schema import details as tables
from fepipe.inputs.problems import Key
from fepipe.layout.rectangle import overlap
from fepipe.messages import message
from fepipe.side.context import Refused, SideContext
from fepipe.side.details.kinds import WebInsert
from fepipe.side.details.site import Site
from fepipe.side.members import Member

_NARROWEST_MM = 100.0


def web_inserts(site: Site, table: tables.WebInsert) -> Iterator[WebInsert]:
    member, (start, end) = site.member, site.reach(table)
    low, high = table.from_shell_mm or (0.0, member.depth)
    high = min(high, member.depth)
    if end <= start:
        return
    if min(high - low, end - start) < _NARROWEST_MM:
        raise Refused(
            site.key,
            f"covers less than {_NARROWEST_MM:g} mm of the {member.name}, whose web is "
            f"{member.depth:g} mm deep. Write between_m and from_shell_mm as [from, to].",
        )
    reach = site.side.axes.reach_label(member.direction, start, end)
    yield WebInsert(
        message("name.partial", name=message("part.insert", member=member.name), reach=reach),
        member,
        (start, end),
        (low, high),
        site.thickness(table),
        table.thickness_mm,
        site.steel(table),
        site.addition(table),
        table.gauged_mm is not None,
    )


def check_overlaps(context: SideContext, inserts: Sequence[tuple[Key, WebInsert]]) -> None:
    on_web: dict[Member, list[WebInsert]] = defaultdict(list)
    for key, insert in inserts:
        for other in on_web[insert.member]:
            if overlap(insert.stations, other.stations) and overlap(insert.levels, other.levels):
                text = f"the {insert.name} overlaps another. Let them meet at a seam."
                context.report(key, text, "overlap")
        on_web[insert.member].append(insert)
