"""The tables of the basis, the ice load and the closed-form checks."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from fepipe.case import Case
from fepipe.case.schema.root import BowStation
from fepipe.fem.structure import Steel
from fepipe.inputs.grades import grade_strength, parse_grade
from fepipe.inputs.spelling import skeleton
from fepipe.messages import message
from fepipe.output.language.wording import Wording
from fepipe.output.report.cells import Cells, each_load_case
from fepipe.output.stored import Stored
from fepipe.output.tables import Cell, Table
from fepipe.results.run import Loads, RunResult
from fepipe.rules.ice_class import formulas as ice_class
from fepipe.rules.load_cases import NO_SOURCE
from fepipe.rules.polar.citations import CIRCULAR, EDITIONS
from fepipe.rules.polar.formulas.hull import is_stern
from fepipe.rules.result import Check
from fepipe.rules.standing import Standing
from fepipe.rules.statements import title

_FEATURES = ("icebreaker", "azimuth_thrusters", "stern_first", "bulbous_bow", "ice_coating")
_PARTICULARS = ("upper_ice_waterline_m", "lower_ice_waterline_m", "stem_angle_deg")


def _station(each: BowStation) -> str:
    angles = f"α = {each.waterline_angle_deg:g}°, β′ = {each.normal_frame_angle_deg:g}°"
    return f"x/L = {each.x_over_l:g}, {angles}"


def not_checked(stored: Stored, words: Wording) -> Iterator[str]:
    """For the surveyor: with no advice on input, and no clause that cannot apply to this side."""
    ship = stored.case.ship if stored.case else None
    at_an_end = ship is None or ship.region == "B" or (ship.stern_first and is_stern(ship.region))
    for item in stored.result.not_checked:
        cited: Any = item
        while getattr(cited, "id", "") == "clause.subjects":
            cited = cited.arguments["cited"]
        text = getattr(cited, "arguments", {}).get("text")
        code = getattr(text, "id", "").removeprefix("statement.")
        if ("stem" in code or "bow" in code) and not at_an_end:
            continue
        if f"scope.{code}" in words.keys("scope"):
            yield f"{words.say(f'scope.{code}')} ({words.phrase(cited.arguments['clause'])})"
        else:
            yield words.sentence(item)


def basis(stored: Stored, c: Cells) -> Table:
    result, case = stored.result, stored.case
    rows = [("hash", c.text(result.case_sha256))]
    if result.origin_x_m or result.origin_z_m:
        x, z = (c.words.number(value, ".7g") for value in (result.origin_x_m, result.origin_z_m))
        rows.append(("origin", c.text(f"x = {x}; z = {z}")))
    if case is not None:
        drawings = [c.verbatim(name) for name in case.drawings]
        rows += [("class", c.text(case.ship.polar_class))] if case.ship.polar_class else []
        rows += [
            ("displacement", c.text(c.words.number(case.ship.displacement_t, ".7g"))),
            ("region", c.text(case.ship.region)),
            *((key, c.say("text.yes")) for key in _FEATURES if getattr(case.ship, key)),
            *(
                (key, c.text(c.words.number(v, "g")))
                for key in _PARTICULARS
                if (v := getattr(case.ship, key))
            ),
            *(
                ("bow_station", c.text(c.words.formula(_station(each))))
                for each in case.ship.bow_station
            ),
            *(("drawing", cell) for cell in drawings),
        ]
    return c.table("item value", ([c.say(f"row.{name}"), cell] for name, cell in rows))


def steels(case: Case | None) -> dict[str, Steel]:
    """By name; the main steel's is empty."""
    if case is None:
        return {}
    main = case.material
    yields = {"": main.yield_mpa} | {steel.name: steel.yield_mpa for steel in case.steel}
    named = (value for key, value in case.grillage.walk() if key == "steel" and value)
    known = {skeleton(steel.name) for steel in case.steel}
    yields |= {parse_grade(n): grade_strength(n) for n in named if skeleton(n) not in known}
    return {
        name: Steel(main.youngs_modulus_mpa, main.poisson, stress, main.tangent_modulus_mpa)
        for name, stress in yields.items()
    }


def materials(case: Case | None, c: Cells) -> Table:
    grade = case.material.grade if case else None
    return c.table(
        "steel yield young tangent poisson",
        (
            [
                c.verbatim(name)
                if name
                else c.text(f"{c.words.say('row.main_steel')} {grade or ''}".strip()),
                c.number(steel.yield_stress, "g"),
                c.number(steel.youngs_modulus, "g"),
                c.number(steel.tangent_modulus, "g"),
                c.number(steel.poisson, "g"),
            ]
            for name, steel in steels(case).items()
        ),
    )


def bases(result: RunResult, c: Cells) -> Table:
    """Empty for a Polar Class alone, whose verdict is the case's."""
    shown = () if [each.kind for each in result.bases] == ["polar_class"] else result.bases
    return c.table(
        "load source width height required_mpa verdict",
        (
            [
                c.text(each.name),
                c.verbatim(source(each.rule_edition, c.words)),
                c.number(each.loads.width_m),
                c.number(each.loads.height_m),
                c.number(each.loads.required_mpa),
                c.verdict(each.verdict),
            ]
            for each in shown
        ),
    )


def source(edition: str, words: Wording) -> str:
    """Any other is a given load's source, in the user's own words."""
    is_ours = edition in (*EDITIONS.values(), CIRCULAR, ice_class.EDITION, NO_SOURCE)
    return words.phrase(edition) if is_ours else edition


def load(result: RunResult, c: Cells) -> Table:
    columns = "item formula value unit clause standing"
    return c.under_each_load(columns, result, lambda each: _load_rows(each.loads, c))


def _load_rows(loads: Loads, c: Cells) -> list[list[Cell]]:
    rows = [
        [
            c.sentence(value.name),
            c.formula(value.formula),
            c.number(value.value, ".4g"),
            c.unit(value.unit),
            c.phrase(value.clause),
            c.standing(value.standing),
        ]
        for value in loads.values
    ]
    formula, clause = "p", ""
    if not loads.values or any(value.name == message("value.AF") for value in loads.values):
        factors = (loads.area_factor, loads.peak_pressure_factor, loads.average_pressure_mpa)
        product = "*".join(f"{factor:.5g}" for factor in factors)
        formula, clause = f"AF*PPFs*Pavg = {product}", c.words.cite("1.2.17.3")
    last = [c.say("row.required"), c.formula(formula), c.number(loads.required_mpa)]
    return [*rows, [*last, c.unit("MPa"), c.text(clause), c.text(None)]]


def checks(result: RunResult, c: Cells, *, every_member: bool) -> Table:
    def subject(check: Check) -> Cell:
        words = c.words
        lines = [_heading(check, words, every_member)]
        if 0 < check.members_not_passing < len(check.members):
            lines.append(
                words.say("row.not_passing", check.members_not_passing, len(check.members))
            )
        if check.statement is not None and check.required_grade is None:
            lines.append(words.phrase(check.statement.text))
        if (remedy := check.remedy) is not None:
            value = remedy.value if isinstance(remedy.value, str) else words.number(remedy.value)
            lines.append(words.say("row.remedy", f"{value} {words.unit(remedy.unit)}".strip()))
        return c.text("\n".join(lines))

    def amount(value: float | None, grade: str | None) -> Cell:
        if grade is not None:
            return Cell(grade, grade, "number")
        return c.number(value, ".0f" if (value or 0) >= 1000 else ".4g")

    def demand(check: Check) -> Cell:
        cell = amount(check.required, check.required_grade)
        sign = "" if check.required is None else "≥ " if check.limit == "least" else "≤ "
        return Cell(sign + cell.text, cell.value, cell.style)

    return c.table(
        "check clause required provided unit utilisation standing verdict",
        (
            [
                subject(check),
                c.phrase(check.clause),
                demand(check),
                amount(check.provided, check.provided_grade),
                c.unit(check.unit),
                c.number(check.utilisation),
                c.standing(check.standing),
                c.verdict(check.verdict),
            ]
            for check in result.checks
        ),
    )


def workings(result: RunResult, words: Wording) -> list[tuple[str, list[str]]]:
    """Each check's formulas, with the numbers put in."""
    return [
        (
            f"{words.phrase(check.clause)}. {_heading(check, words, every_member=False)}",
            [
                f"{words.formula(str(replace(step, unit='')))} {words.unit(step.unit)}"
                for step in check.working
            ],
        )
        for check in result.checks
        if check.working
    ]


def unconfirmed(result: RunResult, c: Cells) -> Table:
    """Everything used that is not printed in the rule's text, the least certain first."""
    keys = {(each.name, each.clause): each.key for each in result.unconfirmed}
    found: dict[tuple[Standing, str, str], list[str]] = {
        (Standing.UNCONFIRMED, *name): [] for name in keys
    }
    for value in (
        *(v for each in each_load_case(result) for v in each.loads.values),
        *(v for check in result.checks for v in check.values),
    ):
        if value.formula and value.standing == Standing.CORROBORATED:
            found[value.standing, message("value.steps"), value.clause] = []
            continue
        shown = f"{c.words.number(value.value)} {c.words.unit(value.unit)}".strip()
        found.setdefault((value.standing, value.name, value.clause), []).append(shown)
    for check in result.checks:
        if all(value.standing != check.standing for value in check.values):  # the formula's own
            found.setdefault((check.standing, title(check.id), check.clause), [])
    return c.table(
        "item value clause standing key",
        (
            [
                c.sentence(name),
                c.text("; ".join(dict.fromkeys(values))),
                c.phrase(clause),
                c.standing(standing),
                c.text(keys.get((name, clause))),
            ]
            for wanted in (Standing.UNCONFIRMED, Standing.USER, Standing.CORROBORATED)
            for (standing, name, clause), values in found.items()
            if standing == wanted
        ),
    )


def eased(result: RunResult, c: Cells) -> Table:
    def amount(value: float | str | None) -> Cell:
        return Cell(value, value, "number") if isinstance(value, str) else c.number(value, "g")

    return c.table(
        "item clause built_in given unit key",
        (
            [
                c.sentence(each.name),
                c.phrase(each.clause),
                amount(each.built_in),
                amount(each.given),
                c.unit(each.unit),
                c.text(each.key),
            ]
            for each in result.eased
        ),
    )


def renewal(result: RunResult, c: Cells, *, every_member: bool) -> Table:
    return c.table(
        "member part net renewal",
        (
            [
                c.text(_members(row.members, c.words, every_member)),
                c.say(f"row.{row.part}"),
                c.number(row.net_mm, ".2f"),
                c.number(row.renewal_mm, ".2f"),
            ]
            for row in result.renewal
        ),
    )


def _heading(check: Check, words: Wording, every_member: bool) -> str:
    where = "; ".join(filter(None, [_members(check.members, words, every_member), check.region]))
    return words.sentence(title(check.id)) + (f" ({where})" if where else "")


def _members(names: tuple[str, ...], words: Wording, every_member: bool) -> str:
    if len(names) > 1 and not every_member:
        return words.say("row.members", words.phrase(names[0]), len(names) - 1)
    return "; ".join(map(words.phrase, names))
