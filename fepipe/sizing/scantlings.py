"""Which of a case's thicknesses and profiles may change, and the case with other sizes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import get_args

from fepipe.assess.placement.stretches import stretches
from fepipe.case.schema.sizing import Group
from fepipe.errors import InputError
from fepipe.inputs.editing import with_values
from fepipe.inputs.problems import Key, dotted
from fepipe.inputs.profiles.profile import Profile
from fepipe.inputs.spelling import did_you_mean, show
from fepipe.messages import message
from fepipe.planning.plans import CasePlan
from fepipe.side import Member, Side, Strake
from fepipe.side.mass import STEEL_T_PER_MM3, group_of, volume_per_size
from fepipe.side.members import foot

Size = float | Profile  # a plate's thickness, or a profile
Design = tuple[Size, ...]  # one for each scantling that may change

_SINGLE_TABLES = ("plating", "frames", "intermediate_frames", "web_frames", "stringers")
_LISTED_TABLES = ("strake", "deck", "bulkhead", "member")


@dataclass(frozen=True)
class Scantling:
    """One size, which all of these tables take."""

    tables: tuple[Key, ...]
    group: Group
    start: Size
    addition_mm: float  # the largest
    yield_mpa: float  # the highest
    tonnes_per_size: float  # for each mm of thickness, or mm2 of area
    kept_by: str | None = None  # why it may not change
    floor_by: str | None = None  # why it may only grow

    @property
    def paths(self) -> list[Key]:
        field = "profile" if isinstance(self.start, Profile) else "thickness_mm"
        return [(*table, field) for table in self.tables]

    @property
    def keys(self) -> list[str]:
        return [dotted(path) for path in self.paths]

    def mass_t(self, size: Size) -> float:
        return self.tonnes_per_size * (size.area_mm2 if isinstance(size, Profile) else size)

    def sizes(self, part: Member | Strake) -> bool:
        return _table_of(part) in map(dotted, self.tables)

    def parts(self, side: Side) -> list[Member | Strake]:
        return [part for part in _parts(side) if self.sizes(part)]


def find_scantlings(plans: Sequence[CasePlan]) -> list[Scantling]:
    """Return the outer shell's scantlings. Members of one group that start alike stay alike."""
    case, side = plans[0].case, plans[0].side
    by_table: dict[str, list[Member | Strake]] = defaultdict(list)
    for part in _parts(side):
        by_table[_table_of(part)].append(part)
    tables = [key for key in _tables(plans[0]) if dotted(key) in by_table]
    keep = _kept(plans[0], tables)
    in_ice = {part.name + part.key for plan in plans for part in _in_ice(plan)}
    found: dict[object, Scantling] = {}
    for table in tables:
        parts = by_table[dotted(table)]
        own, loaded = _scantling(side, table, parts), [p.name + p.key in in_ice for p in parts]
        if any(p.gauged_thickness if isinstance(p, Strake) else p.is_gauged for p in parts):
            own = replace(own, kept_by=message("sizing.gauged"))
        elif not any(loaded):
            own = replace(own, kept_by=message("sizing.outside"))
        elif {own.group, dotted(table)} & keep:
            own = replace(own, kept_by="sizing.keep")
        elif own.group == "plating" and not all(loaded):
            own = replace(own, floor_by=message("sizing.outside"))
        elif _has_no_clause(parts[0], has_class=bool(case.ship.polar_class or case.ice_class)):
            own = replace(own, floor_by=message("sizing.unchecked"))
        alike = table if own.group == "plating" else (own.group, own.start, own.kept_by)
        found[alike] = _joined(found[alike], own) if alike in found else own
    return list(found.values())


def with_design(text: str, scantlings: Sequence[Scantling], design: Design) -> str:
    """Return the case's text with the design's sizes, keeping its comments and order."""
    changed = (pair for pair in zip(scantlings, design, strict=True) if pair[0].start != pair[1])
    return with_values(text, {key: written(size) for each, size in changed for key in each.paths})


def written(size: Size) -> float | str:
    """Return a size as the case file writes it."""
    if not isinstance(size, Profile):
        return int(size) if size.is_integer() else size
    if not size.is_rolled:
        return str(size)
    height, flange = size.height_mm, size.flange_thickness_mm
    return f"L {height:g}x{size.flange_width_mm:g}x{size.web_thickness_mm:g}x{flange:g}"


def _has_no_clause(part: Member | Strake, *, has_class: bool) -> bool:
    """Say whether no clause sizes the part, as none sizes a load-distributing stringer."""
    if isinstance(part, Member) and part.kind != "frame":
        return not part.is_primary
    return not has_class


def _parts(side: Side) -> list[Member | Strake]:
    return [*side.strakes, *(piece for member in side.members for piece in member.sections)]


def _table_of(part: Member | Strake) -> str:
    return part.key if isinstance(part, Strake) else part.given_by


def _tables(plan: CasePlan) -> Iterator[Key]:
    yield from (("grillage", name) for name in _SINGLE_TABLES)
    for name in _LISTED_TABLES:
        yield from (("grillage", name, n) for n in range(len(getattr(plan.case.grillage, name))))


def _kept(plan: CasePlan, tables: Sequence[Key]) -> set[str]:
    known = list(dict.fromkeys([*get_args(Group), *map(dotted, tables)]))
    for name in plan.case.sizing.keep:
        if name not in known:
            raise InputError(
                f"{plan.path}: sizing.keep: {show(name)} is no part of this side."
                f"{did_you_mean(name, known)} The choices are: {', '.join(known[:20])}."
            )
    return set(plan.case.sizing.keep)


def _in_ice(plan: CasePlan) -> Iterator[Member | Strake]:
    zones = plan.load_case.loaded_areas
    for part in _parts(plan.side):
        if any(zone.meets(part if isinstance(part, Strake) else foot(part)) for zone in zones):
            yield part
    for stretch in stretches(plan.load_case):
        yield from plan.side.members_by_id[stretch.member.id].sections
    if plan.load_case.formulas_decide:  # its framing may reach further than its patch
        yield from plan.load_case.admissible().members


def _scantling(side: Side, table: Key, parts: Sequence[Member | Strake]) -> Scantling:
    first = parts[0]
    start: Size
    if isinstance(first, Strake):
        group, start = "plating", first.given_thickness
    else:
        group = group_of(first)
        start = first.given.web_thickness_mm if first.is_plate else first.given
    return Scantling(
        (table,),
        group,  # type: ignore[arg-type]
        start,
        max(p.addition if isinstance(p, Strake) else p.corrosion_addition for p in parts),
        max(part.steel.yield_mpa for part in parts),
        STEEL_T_PER_MM3 * sum(volume_per_size(side, part) for part in parts),
    )


def _joined(first: Scantling, second: Scantling) -> Scantling:
    return replace(
        first,
        tables=first.tables + second.tables,
        floor_by=first.floor_by or second.floor_by,
        addition_mm=max(first.addition_mm, second.addition_mm),
        yield_mpa=max(first.yield_mpa, second.yield_mpa),
        tonnes_per_size=first.tonnes_per_size + second.tonnes_per_size,
    )
