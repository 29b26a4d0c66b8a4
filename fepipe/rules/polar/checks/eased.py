"""The case's overrides that ask less of the side than the built-in values do."""

from collections.abc import Iterator, Sequence

from fepipe.case import Case
from fepipe.messages import message
from fepipe.rules.finding import ROUNDING
from fepipe.rules.framing.spans import lay_out
from fepipe.rules.polar.checks.clauses import every_clause
from fepipe.rules.polar.checks.context import CheckContext
from fepipe.rules.polar.checks.overrides import ENTRIES, name_of, without
from fepipe.rules.polar.checks.wear import own_wear_key, tabulated_wear
from fepipe.rules.polar.formulas import steel_grade
from fepipe.rules.result import Check, Eased
from fepipe.side import Side
from fepipe.side.structure import TYPED_MM
from fepipe.units import MM_PER_M

_TYPED_M = TYPED_MM / MM_PER_M
_GRADES = ("shell_grade", "member_grade")


def eased_values(case: Case, side: Side) -> tuple[Eased, ...]:
    return (*eased_wear(case, side), *_eased_belt(case), *_eased_rule(case, side))


def _eased_belt(case: Case) -> Iterator[Eased]:
    """Yield the case's own belt if it covers less of the panel than the waterlines' belt does."""
    ship = case.ship
    by_rule = ship.belt_by_waterlines_m and ship.waterline_belt_m(ship.polar_region)
    if not by_rule:
        return
    bottom, (low, high) = case.grillage.coordinates.bottom_z_m, case.ice_belt_m
    lowest, highest = max(by_rule[0], bottom), min(by_rule[1], bottom + case.grillage.height_m)
    if low > lowest + _TYPED_M or high < highest - _TYPED_M:
        shown = (f"[{start:g}, {end:g}]" for start, end in (by_rule, (low, high)))
        key = f"{case.structure_key}.ice_belt_m"
        yield Eased(key, "1.2.2.1", message("value.ice_belt"), *shown)


def eased_wear(case: Case, side: Side) -> tuple[Eased, ...]:
    if case.grillage.scantlings == "net":
        return ()
    found = []
    for strake in side.strakes:
        key, table = own_wear_key(case, strake), tabulated_wear(case.ship, side, strake)
        if key and strake.gauged_thickness is None and strake.addition < table.value:
            found.append(Eased(key, table.clause, table.name, table.value, strake.addition, "mm"))
    return tuple(dict.fromkeys(found))


def _eased_rule(case: Case, side: Side) -> Iterator[Eased]:
    given = case.rule.model_dump(exclude_none=True)
    checks = _checks_without(case, side, [key for key in given if ENTRIES[key].default is None])
    for key, value in given.items():
        yield from (_grade if key in _GRADES else _number)(key, value, checks)


def _checks_without(case: Case, side: Side, keys: Sequence[str]) -> list[Check]:
    """Run the checks without these overrides, to find built-in values that depend on the side."""
    if not keys:
        return []
    plain = without(case, keys)
    context = CheckContext(plain, side)
    outcomes = every_clause(context, lay_out(context.side), remedies=False)
    return [each for each in outcomes if isinstance(each, Check)]


def _number(key: str, given: float | str, checks: Sequence[Check]) -> Iterator[Eased]:
    """Yield the override if it asks less than the strictest built-in value. Classes are 1 to 3."""
    entry = ENTRIES[key]
    used = [value.value for check in checks for value in check.values if value.name == name_of(key)]
    if not (used := used if entry.default is None else [entry.default]):
        return
    number = len(given) if isinstance(given, str) else given
    built_in = min(used) if entry.eases == "higher" else max(used)
    gain = number - built_in if entry.eases == "higher" else built_in - number
    if gain > ROUNDING * built_in:
        shown = "I" * int(built_in) if isinstance(given, str) else built_in
        yield Eased(f"rule.{key}", entry.clause, name_of(key), shown, given, entry.unit)


def _grade(key: str, given: str, checks: Sequence[Check]) -> Iterator[Eased]:
    """Yield the given grade if it is less tough than the table's, or if the table has none."""
    entry = ENTRIES[key]
    asked = [c.required_grade for c in checks if any(v.name == name_of(key) for v in c.values)]
    if not asked:
        return
    built_in = None if None in asked else max(filter(None, asked), key=steel_grade.toughness)
    if built_in is None or steel_grade.toughness(given) < steel_grade.toughness(built_in):
        yield Eased(f"rule.{key}", entry.clause, message(f"value.{key}"), built_in, given)
