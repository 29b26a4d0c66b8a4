"""The steel grade of the shell and of the steel behind it (1.2.12)."""

from collections.abc import Iterator
from dataclasses import dataclass

from fepipe.layout.axes import to_mm
from fepipe.layout.directions import SAME_MM
from fepipe.layout.rectangle import Rectangle
from fepipe.rules.polar.checks.context import CheckContext
from fepipe.rules.polar.checks.graded_steel import inboard_steel
from fepipe.rules.polar.checks.overrides import rule_value
from fepipe.rules.polar.checks.wear import wear_addition
from fepipe.rules.polar.formulas import hull, steel_grade
from fepipe.rules.polar.formulas.steel_grade import MaterialClass
from fepipe.rules.polar.formulas.wear import LEAST_INTERNAL_ADDITION_MM
from fepipe.rules.result import Check, Remedy, Statement
from fepipe.rules.standing import RuleValue, weakest
from fepipe.rules.statements import statement
from fepipe.side import Side, Steel, Strake
from fepipe.side.plating import areas_of
from fepipe.verdicts import Verdict

_EXPOSED, _SUBMERGED = "1.2.12.4", "1.2.12.3"
_GIRTHS = 16  # the steps along a strake at which its width is measured


@dataclass(frozen=True)
class _Part:
    kind: str
    steel: Steel
    as_built_mm: float
    material_class: MaterialClass
    clauses: tuple[str, ...]  # of the tables that it may come under
    values: tuple[RuleValue, ...] = ()
    is_single_strake: bool = False  # narrow, and starting where the tables change
    is_strengthened_shell: bool = False


def grade_checks(context: CheckContext) -> Iterator[Check | Statement]:
    if not any(context.loads(zone.region) for zone in context.side.zones):
        return
    names: dict[_Part, list[str]] = {}
    for name, part in _parts(context):
        names.setdefault(part, []).append(name)
    for part, members in names.items():
        if part.steel.grade is not None:
            yield _check(context, part, part.steel.grade, tuple(dict.fromkeys(members)))
    ungraded = tuple(dict.fromkeys(part.steel.name for part in names if part.steel.grade is None))
    if ungraded:
        several = len({part.steel for part in names}) > 1
        yield statement("needs_grade", "1.2.12", ungraded if several else ())


def _parts(context: CheckContext) -> Iterator[tuple[str, _Part]]:
    """Yield each graded part. Net thicknesses get the least additions that the rule allows."""
    case, side = context.case, context.side
    is_net = case.grillage.scantlings == "net"
    waterline_m, boundaries = case.ship.lower_ice_waterline_m, case.grillage.boundaries
    line = None
    if waterline_m is not None:
        line = to_mm(waterline_m - steel_grade.SUBMERGED_FROM_M) - side.axes.origin_z
    has_sheer_strake = boundaries is not None and boundaries.top == "upper_deck"
    for strake in side.strakes:
        is_at_deck = has_sheer_strake and strake.top > side.height - SAME_MM
        zones = side.zones_over(strake)
        classes = [
            steel_grade.shell_class(region, is_sheer_strake=is_at_deck, is_inside=bool(zones))
            for zone in areas_of(strake, side.zones)
            for region in hull.design_regions(
                hull.area(zone.region), stern_first=case.ship.stern_first
            )
        ]
        added = (wear_addition(context, strake),) if is_net else ()
        yield (
            strake.name,
            _Part(
                "plating",
                strake.steel,
                strake.given_thickness + sum(addition.value for addition in added),
                case.rule.shell_material_class or max(classes, key=len),
                _clauses(strake, line),
                added,
                line is not None and _is_single_strake(side, strake, line),
                any(context.loads(zone.region) for zone in zones),
            ),
        )
    material_class = case.rule.member_material_class or steel_grade.MEMBER_CLASS
    for name, kind, steel, given_mm, location in inboard_steel(context):
        thickness = given_mm + (LEAST_INTERNAL_ADDITION_MM if is_net else 0.0)
        yield name, _Part(kind, steel, thickness, material_class, _clauses(location, line))


def _is_single_strake(side: Side, part: Strake, line: float) -> bool:
    """Say whether note 2 of table 1.2.12.4 applies, by the whole strake's greatest width."""
    parts = [each for each in side.strakes if each.name == part.name]
    bottom, top = min(each.bottom for each in parts), max(each.top for each in parts)
    if abs(bottom - line) >= SAME_MM:
        return False
    aft, fore = min(each.aft for each in parts), max(each.fore for each in parts)
    sections = (aft + (fore - aft) * step / _GIRTHS for step in range(_GIRTHS + 1))
    width = max(side.surface.arc_length("vertical", x, bottom, top) for x in sections)
    return width < to_mm(steel_grade.SINGLE_STRAKE_M) + SAME_MM


def _clauses(part: Rectangle, line: float | None) -> tuple[str, ...]:
    """Return the clauses whose tables apply: both, if the part crosses the line or may do so."""
    if line is not None and part.bottom > line - SAME_MM:
        return (_EXPOSED,)
    if line is not None and part.top < line + SAME_MM:
        return (_SUBMERGED,)
    return _EXPOSED, _SUBMERGED


def _required(context: CheckContext, part: _Part, *, higher: bool) -> tuple[str | None, str]:
    """Return the required grade, and the clause that asks for it."""
    steel = part.material_class, part.as_built_mm
    grades = {
        _EXPOSED: steel_grade.required_grade(
            context.case.ship.polar, *steel, higher=higher, is_single_strake=part.is_single_strake
        ),
        _SUBMERGED: steel_grade.submerged_grade(
            *steel, higher=higher, is_shell=part.is_strengthened_shell
        ),
    }
    clause = max(part.clauses, key=lambda each: steel_grade.toughness(grades[each] or "FH"))
    return grades[clause], clause


def _check(context: CheckContext, part: _Part, grade: str, members: tuple[str, ...]) -> Check:
    overrides = context.case.rule
    prefix = "shell" if part.kind == "plating" else "member"
    required: str | None = getattr(overrides, f"{prefix}_grade")
    clause = part.clauses[0]
    values = [rule_value(overrides, f"{prefix}_grade", part.as_built_mm)]
    if required is None:
        number = len(part.material_class)  # I, II or III
        values += (rule_value(overrides, f"{prefix}_material_class", number), *part.values)
        required, clause = _required(context, part, higher=steel_grade.is_higher_strength(grade))
    verdict: Verdict = "inconclusive"
    if required is not None:
        tough = steel_grade.toughness(grade) >= steel_grade.toughness(required)
        verdict = "pass" if tough else "fail"
    return Check(
        f"{part.kind}.steel_grade",
        clause,
        None,
        None,
        "",
        verdict,
        members=members,
        members_not_passing=0 if verdict == "pass" else len(members),
        standing=weakest(*(value.standing for value in values)),
        values=tuple(values),
        statement=statement("compares_grades" if required else "too_thick_for_grades", clause),
        remedy=Remedy("grade", required) if required and verdict == "fail" else None,
        required_grade=required,
        provided_grade=grade,
    )
