"""One member, made from the keys that the case's tables have given it."""

from dataclasses import dataclass
from typing import Any, get_args

from fepipe.case.schema import members as tables
from fepipe.case.schema.grillage import Grillage
from fepipe.errors import OWN_MESH
from fepipe.inputs.problems import Key, dotted
from fepipe.inputs.profiles.profile import Profile
from fepipe.layout.axes import to_mm
from fepipe.layout.directions import Direction, other_way
from fepipe.layout.rectangle import Interval
from fepipe.messages import message
from fepipe.side.context import Refused, SideContext
from fepipe.side.members import Kind, Member
from fepipe.side.net import internal_addition, member_section, net_thickness

_PRIMARIES = ("web_frame", "stringer")
_SELECTORS = {"action", "kind", "at_m", "between_m", "extent_m"}
_SCANTLING_KEYS = set(tables.SingleMember.model_fields) - _SELECTORS
# From each kind as the case file calls it.
_KINDS: dict[str, Kind] = {kind: kind for kind in get_args(Kind)}
_KINDS |= {"inner_frame": "frame", "intermediate_frame": "frame"}


class Scantling(tables.FrameScantling):
    """Every key that any member can carry, so that one table can be laid over another."""

    thickness_mm: float | None = None


@dataclass(frozen=True)
class Placed:
    """A member, with the table that last changed it and the keys that it has gathered."""

    member: Member
    key: Key
    scantling: Scantling

    @property
    def kind(self) -> str:
        """The member's kind, as the case file calls it."""
        if self.member.on_inner_side:
            return "inner_frame"
        return "intermediate_frame" if self.member.is_intermediate else self.member.kind


def scantling_keys(table: object) -> dict[str, Any]:
    values = {name: getattr(table, name, None) for name in _SCANTLING_KEYS}
    return {name: value for name, value in values.items() if value is not None}


def scantling_of(table: object) -> Scantling:
    return Scantling.model_construct(**scantling_keys(table))


def direction_of(grillage: Grillage, kind: str) -> Direction:
    if not kind.endswith("frame"):
        return "vertical" if kind == "bulkhead" else "horizontal"
    inner = grillage.inner_side
    own = inner.frames.framing if kind == "inner_frame" and inner and inner.frames else None
    is_vertical = kind == "web_frame" or (own or grillage.framing) == "transverse"
    return "vertical" if is_vertical else "horizontal"


def make_member(
    context: SideContext,
    key: Key,
    kind: str,
    position: float,
    extent: Interval | None,
    given: Scantling,
    given_by: str | None = None,
) -> Placed:
    direction = direction_of(context.case.grillage, kind)
    start, end = extent or (0.0, context.extent(other_way(direction)))
    heights = (start, end) if direction == "vertical" else (position, position)
    profile = _profile(context, key, kind, given, heights)
    is_plate = given.profile is None
    if (given.span_m or given.ends) and kind not in ("frame", "intermediate_frame"):
        raise Refused(key, "span_m and ends are for the shell's frames only. Remove them.")
    if (is_plate or kind == "inner_frame") and given.web_angle_deg is not None:
        raise Refused(
            (*key, "web_angle_deg"), f"plates and inner frames cannot be turned. {OWN_MESH}"
        )
    flange_side = 0
    if profile.is_one_sided:
        (flange_side,) = context.signs(direction, given.flange_towards, (*key, "flange_towards"))
    elif given.flange_towards:
        raise Refused((*key, "flange_towards"), "is for angles and bulbs only. Remove it.")
    is_row = kind == "intermediate_frame" and key[1] != "member"
    name = member_name(context, kind, direction, position, None if is_row else (start, end))
    addition = internal_addition(context, given.corrosion_mm)
    member = Member(
        name=name,
        key=dotted(key),
        kind=_KINDS[kind],
        direction=direction,
        position=position,
        start=start,
        end=end,
        section=member_section(profile, addition, given.gauged_web_mm, given.gauged_flange_mm, key),
        given=profile,
        steel=context.steel(given.steel),
        corrosion_addition=addition,
        is_gauged=bool(given.gauged_web_mm or given.gauged_flange_mm),
        has_ungauged_web=bool(given.gauged_flange_mm and not given.gauged_web_mm),
        flange_side=flange_side,
        web_angle_deg=given.web_angle_deg,
        is_plate=is_plate,
        reaches_inner_side=is_plate,
        on_inner_side=kind == "inner_frame",
        is_intermediate=kind == "intermediate_frame",
        span=given.span_m and to_mm(given.span_m),
        end_fixity=given.ends,
        given_by=given_by or dotted(key),
    )
    return Placed(member, key, given)


def member_name(
    context: SideContext, kind: str, direction: Direction, position: float, extent: Interval | None
) -> str:
    word = kind if direction == "vertical" else kind.replace("frame", "longitudinal")
    label = context.axes.position_label(direction, position)
    name = message("name.at", kind=message(f"kind.{word}"), place=label)
    if extent is None or extent == (0.0, context.extent(other_way(direction))):
        return name
    return message("name.partial", name=name, reach=context.axes.reach_label(direction, *extent))


def _profile(
    context: SideContext, key: Key, kind: str, given: Scantling, heights: Interval
) -> Profile:
    inner = context.inner_line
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
            "Give a profile, add [grillage.inner_side], or enter it as a deck or a bulkhead.",
        )
    return Profile("FB", inner.greatest(*heights), given.thickness_mm)


def make_plated_structure(
    context: SideContext, key: Key, kind: Kind, position: float, table: tables.PlatedStructure
) -> Placed:
    """Make a deck or a bulkhead, from one boundary of the panel to the other."""
    direction = direction_of(context.case.grillage, kind)
    length = context.extent(other_way(direction))
    heights = (0.0, length) if direction == "vertical" else (position, position)
    across = context.inner_line.greatest(*heights) if context.inner_line else None
    width = to_mm(table.width_m) if table.width_m else across
    if not width:
        raise Refused((*key, "width_m"), "is missing. Add how far inboard the model takes it.")
    if across and width > across:
        raise Refused(
            (*key, "width_m"),
            "reaches past the inner side, where the model ends. Leave it out to end there. "
            f"{OWN_MESH}",
        )
    addition = internal_addition(context, table.corrosion_mm)
    net = net_thickness(table.thickness_mm, addition, table.gauged_mm, (*key, "thickness_mm"))
    given = Profile("FB", width, table.thickness_mm)
    if dotted(key) in context.widths:
        width = across or context.widths[dotted(key)]
    name = member_name(context, kind, direction, position, None)
    member = Member(
        name=message("name.labelled", name=name, label=table.name) if table.name else name,
        key=dotted(key),
        kind=kind,
        direction=direction,
        position=position,
        start=0.0,
        end=length,
        section=Profile("FB", width, net),
        given=given,
        steel=context.steel(table.steel),
        corrosion_addition=addition,
        is_gauged=table.gauged_mm is not None,
        is_plate=True,
        reaches_inner_side=width == across,
        ends_on=table.ends_on,
        given_by=dotted(key),
    )
    return Placed(member, key, Scantling())
