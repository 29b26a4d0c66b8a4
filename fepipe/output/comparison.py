"""Two revisions of a side or ship. Attribute names are the keys of `fepipe compare --json`."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from fepipe.layout.mass import Mass
from fepipe.results.position import PatchResult
from fepipe.results.run import FORMAT, RunResult
from fepipe.rules.result import Check
from fepipe.verdicts import WORST_FIRST, Verdict


@dataclass(frozen=True)
class Revision:
    """One of the two things that are compared. A case file has no positions."""

    path: str
    name: str
    verdict: Verdict
    values: Mapping[str, Any] | None = None  # of its case, by dotted key
    mass: Mass | None = None
    checks: tuple[Check, ...] = ()
    patches: Mapping[object, PatchResult] = field(default_factory=dict)  # as `by_identity` gives
    sides: tuple["Revision", ...] = ()  # of a ship, which has no case, checks or patches of its own
    folder: str | None = None  # of a ship's side


_ABSENT = Revision("", "", "inconclusive")  # the partner of a side that only one ship has


@dataclass(frozen=True, kw_only=True)
class Totals:
    path: str
    name: str
    verdict: Verdict
    is_solved: bool  # if not, the verdict is that of the closed-form checks alone
    mass_t: float | None = None
    mass_by_group_t: dict[str, float] | None = None
    mass_scantlings: str | None = None


@dataclass(frozen=True)
class Change:
    key: str
    a: Any  # None where the key is absent
    b: Any


@dataclass(frozen=True)
class CheckState:
    """The state of the worst check that has one id."""

    utilisation: float | None
    verdict: Verdict


@dataclass(frozen=True)
class ComparedCheck:
    id: str
    a: CheckState | None
    b: CheckState | None


@dataclass(frozen=True)
class PositionState:
    required_mpa: float
    capacity_mpa: float | None
    allowable_mpa: float | None
    verdict: Verdict


@dataclass(frozen=True)
class ComparedPosition:
    name: str
    x_m: float
    z_m: float
    a: PositionState | None
    b: PositionState | None


# Where two ships are compared, each entry of the three lists also names its side.
@dataclass(frozen=True)
class SideChange(Change):
    side: str


@dataclass(frozen=True)
class SideCheck(ComparedCheck):
    side: str


@dataclass(frozen=True)
class SidePosition(ComparedPosition):
    side: str


@dataclass(frozen=True)
class ComparedSide:
    name: str
    a: Totals | None  # None where that ship has no such side
    b: Totals | None


@dataclass(frozen=True, kw_only=True)
class Comparison:
    format: int = FORMAT
    a: Totals
    b: Totals
    changes: tuple[Change, ...] | None  # None if a folder has lost its case
    checks: tuple[ComparedCheck, ...]
    patches: tuple[ComparedPosition, ...]
    plot: str | None = None
    sides: tuple[ComparedSide, ...] = ()


def compare_revisions(a: Revision, b: Revision) -> Comparison:
    if a.sides:
        return _compare_ships(a, b)
    changes = None
    if (first := a.values) and (second := b.values):
        keys = (key for key in {**first, **second} if first.get(key) != second.get(key))
        changes = tuple(Change(key, first.get(key), second.get(key)) for key in keys)
    old, new = _worst_checks(a), _worst_checks(b)
    return Comparison(
        a=_totals(a),
        b=_totals(b),
        changes=changes,
        checks=tuple(ComparedCheck(id_, old.get(id_), new.get(id_)) for id_ in old | new),
        patches=tuple(
            ComparedPosition(either.name, either.x_m, either.z_m, *map(_state, pair))
            for pair in paired(a, b)
            if (either := pair[0] or pair[1])
        ),
    )


def _compare_ships(a: Revision, b: Revision) -> Comparison:
    changes, checks, patches, sides = list[Change](), [], [], []
    are_known = True
    for name, first, second in paired_sides(a, b):
        one = compare_revisions(first or _ABSENT, second or _ABSENT)
        are_known &= one.changes is not None or not (first and second)
        changes += (SideChange(**vars(each), side=name) for each in one.changes or ())
        checks += [SideCheck(**vars(each), side=name) for each in one.checks]
        patches += [SidePosition(**vars(each), side=name) for each in one.patches]
        sides.append(ComparedSide(name, one.a if first else None, one.b if second else None))
    return Comparison(
        a=_ship_totals(a, [side.a for side in sides if side.a]),
        b=_ship_totals(b, [side.b for side in sides if side.b]),
        changes=tuple(changes) if changes or are_known else None,
        checks=tuple(checks),
        patches=tuple(patches),
        sides=tuple(sides),
    )


def _ship_totals(ship: Revision, sides: list[Totals]) -> Totals:
    """Return a ship's totals. Its mass is known only if that of every side is."""
    is_solved = any(side.is_solved for side in sides)
    totals = Totals(path=ship.path, name=ship.name, verdict=ship.verdict, is_solved=is_solved)
    if any(side.mass_t is None for side in sides):
        return totals
    groups: dict[str, float] = {}
    for side in sides:
        for group, tonnes in (side.mass_by_group_t or {}).items():
            groups[group] = round(groups.get(group, 0.0) + tonnes, 6)
    return replace(
        totals,
        mass_t=round(sum(side.mass_t or 0.0 for side in sides), 6),
        mass_by_group_t=groups,
        mass_scantlings=" and ".join(sorted({side.mass_scantlings or "" for side in sides})),
    )


def paired_sides(a: Revision, b: Revision) -> list[tuple[str, Revision | None, Revision | None]]:
    """Pair and label two ships' sides, by their files' stems or else by their names."""
    partners: dict[int, int] = {}
    for key in ("folder", "name"):
        for n, first in enumerate(a.sides):
            for m, second in enumerate(b.sides):
                is_free = n not in partners and m not in partners.values()
                if is_free and getattr(first, key) and getattr(first, key) == getattr(second, key):
                    partners[n] = m
    return [
        *(
            (side.folder or side.name, side, b.sides[partners[n]] if n in partners else None)
            for n, side in enumerate(a.sides)
        ),
        *(
            (side.folder or side.name, None, side)
            for m, side in enumerate(b.sides)
            if m not in partners.values()
        ),
    ]


def paired(a: Revision, b: Revision) -> list[tuple[PatchResult | None, PatchResult | None]]:
    """Pair the positions of two revisions. Those of a ship get their side's name."""
    if not a.sides:
        return [(a.patches.get(key), b.patches.get(key)) for key in {**a.patches, **b.patches}]

    def named(side: str, patch: PatchResult | None) -> PatchResult | None:
        return patch and replace(patch, name=f"{side}: {patch.name}")

    return [
        (named(side, one), named(side, other))
        for side, first, second in paired_sides(a, b)
        for one, other in paired(first or _ABSENT, second or _ABSENT)
    ]


def by_identity(run: RunResult) -> dict[object, PatchResult]:
    """Key the positions by name, or by load and place if the run numbered them as it went."""
    # The first class may differ between the revisions, and its positions are still paired.
    others = (each for n, each in enumerate(run.bases) if n or each.borrows_method)
    loads = {name: each.name for each in others for name in each.patches}

    def identity(p: PatchResult) -> object:
        place = loads.get(p.name), p.origin, p.member, round(p.x_m, 3), round(p.z_m, 3)
        return place if p.origin in ("place", "screened") else p.name

    return {identity(patch): patch for patch in run.patches}


def _totals(one: Revision) -> Totals:
    mass: Any = one.mass or {}
    is_solved = bool(one.patches)
    return Totals(path=one.path, name=one.name, verdict=one.verdict, is_solved=is_solved, **mass)


def _worst_checks(revision: Revision) -> dict[str, CheckState]:
    by_id: dict[str, list[CheckState]] = {}
    for check in revision.checks:
        by_id.setdefault(check.id, []).append(CheckState(check.utilisation, check.verdict))
    return {
        id_: min(states, key=lambda s: (WORST_FIRST.index(s.verdict), -(s.utilisation or 0.0)))
        for id_, states in by_id.items()
    }


def _state(patch: PatchResult | None) -> PositionState | None:
    if patch is None:
        return None
    return PositionState(patch.required_mpa, patch.capacity_mpa, patch.allowable_mpa, patch.verdict)
