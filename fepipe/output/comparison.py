"""Two revisions of a side or ship. Attribute names are the keys of `fepipe compare --json`."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from fepipe.case import Case
from fepipe.errors import InputError
from fepipe.inputs.problems import Key, dotted
from fepipe.inputs.table import Table
from fepipe.results.position import PatchResult
from fepipe.results.run import FORMAT
from fepipe.rules.load_cases import load_cases
from fepipe.rules.result import Check
from fepipe.side.mass import mass_of
from fepipe.verdicts import WORST_FIRST, Verdict


@dataclass(frozen=True)
class Revision:
    """What is known of one. A case file has no positions."""

    path: str
    name: str
    case: Case | None
    verdict: Verdict
    checks: tuple[Check, ...] = ()
    patches: tuple[PatchResult, ...] = ()
    sides: tuple["Revision", ...] = ()  # of a ship, which has no case, checks or patches of its own
    folder: str | None = None  # of a ship's side


_ABSENT = Revision("", "", None, "inconclusive")  # the partner of a side that only one ship has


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
    """Of the worst check with one id."""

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
    if a.case and b.case:
        first, second = dict(_values(a.case, ())), dict(_values(b.case, ()))
        keys = (key for key in first | second if first.get(key) != second.get(key))
        changes = tuple(Change(dotted(key), first.get(key), second.get(key)) for key in keys)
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
    """Its mass is known only if that of every side is."""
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
    """Two ships' sides, by their files' stems or else by their names, each pair with its label."""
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
    """By name. The places that a run numbers as it goes have to be the same places too."""
    if a.sides:
        return [
            pair
            for name, first, second in paired_sides(a, b)
            for pair in paired(_named_after(name, first), _named_after(name, second))
        ]

    def by_identity(revision: Revision) -> dict[object, PatchResult]:
        return {
            (stem, p.member, round(p.x_m, 3), round(p.z_m, 3)) if is_numbered else p.name: p
            for p in revision.patches
            for stem in [p.name.rstrip("0123456789")]
            for is_numbered in [stem.endswith(("place-", "screened-"))]
        }

    first, second = by_identity(a), by_identity(b)
    return [(first.get(key), second.get(key)) for key in first | second]


def _named_after(name: str, side: Revision | None) -> Revision:
    """The side, with its name before that of each position."""
    patches = (replace(p, name=f"{name}: {p.name}") for p in (side or _ABSENT).patches)
    return replace(_ABSENT, patches=tuple(patches))


def _values(value: Any, key: Key) -> Iterator[tuple[Key, Any]]:
    if isinstance(value, Table):
        for name, item in value:
            yield from _values(item, (*key, name))
    elif isinstance(value, tuple) and all(isinstance(item, Table) for item in value):
        for number, item in enumerate(value):
            yield from _values(item, (*key, number))
    elif value is not None:
        yield key, _plain(value)


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return tuple(map(_plain, value))
    return value if type(value) in (bool, int, float, str) else str(value)


def _totals(revision: Revision) -> Totals:
    mass: Any = {}
    if case := revision.case:
        with contextlib.suppress(InputError):  # an earlier release's side, which this one refuses
            mass = mass_of(load_cases(case)[0].side, case.grillage.scantlings)
    is_solved = bool(revision.patches)
    return Totals(
        path=revision.path,
        name=revision.name,
        verdict=revision.verdict,
        is_solved=is_solved,
        **mass,
    )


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
