"""The tables of the basis, the ice load and the closed-form checks."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from fepipe.messages import message
from fepipe.output.language.wording import Wording
from fepipe.output.report.cells import Cells
from fepipe.output.report.title_block import dimensions
from fepipe.output.tables import Cell, Table
from fepipe.results.run import Loads, RunResult
from fepipe.rules.result import Check
from fepipe.rules.standing import Standing
from fepipe.rules.statements import title

_SHIP_KEYS = (
    *("polar_class", "region", "icebreaker", "azimuth_thrusters", "stern_first", "bulbous_bow"),
    *("ice_coating", "stem_angle_deg"),
)
_CLASS_KEYS = {"name": "ice_class", "side_angle_deg": "side_angle_deg"}
_STATION_INDEX = re.compile(r"_(\d+)$")  # as in the force F_2 at the second bow station
_STATION = "x/L = {x_over_l:g}, α = {waterline_angle_deg:g}°, β′ = {normal_frame_angle_deg:g}°"


def not_checked(result: RunResult, words: Wording) -> Iterator[str]:
    """Yield the clauses that were not checked, without the advice on how to give their input."""
    for item in result.not_checked:
        cited: Any = item
        while getattr(cited, "id", "") == "clause.subjects":
            cited = cited.arguments["cited"]
        text = getattr(cited, "arguments", {}).get("text")
        code = getattr(text, "id", "").removeprefix("statement.")
        if f"scope.{code}" in words.keys("scope"):
            yield f"{words.say(f'scope.{code}')} ({words.clause(cited.arguments['clause'])})"
        else:
            yield words.sentence(item)


def basis(result: RunResult, c: Cells) -> Table:
    ship, words = result.particulars.ship, c.words
    rows = [("hash", c.text(result.case_sha256))]
    rows += [("mesh_hash", c.text(result.mesh_sha256))] if result.mesh_sha256 else []
    if (result.origin_x_m or result.origin_z_m) and not result.mesh_sha256:
        x, z = (words.number(value, ".7g") for value in (result.origin_x_m, result.origin_z_m))
        rows.append(("origin", c.text(f"x = {x}; z = {z}")))
    ice_class = result.particulars.ice_class
    given = {row: ice_class[key] for key, row in _CLASS_KEYS.items() if key in ice_class}
    for layout in [each.layout for each in result.bases if each.formulas_decide][:1]:
        given["class_region"] = layout.areas[0].region if layout else ""
    given |= {key: ship[key] for key in filter(ship.get, _SHIP_KEYS)}
    for key, value in (*given.items(), *dimensions(result.particulars)):
        value = words.say("text.yes") if value is True else value
        shown = words.name(value) if isinstance(value, str) else words.number(value, ".7g")
        rows.append((key, c.text(shown)))
    for station in ship.get("bow_station", ()):
        rows.append(("bow_station", c.text(words.formula(_STATION.format(**station)))))
    rows += [("drawing", c.verbatim(name)) for name in result.particulars.drawings]
    return c.table("item value", ([c.say(f"row.{name}"), cell] for name, cell in rows))


def steels(result: RunResult, c: Cells) -> Table:
    return c.table(
        "steel yield young tangent poisson",
        (
            [
                c.verbatim(steel.name)
                if steel.name
                else c.text(f"{c.words.say('row.main_steel')} {steel.grade or ''}".strip()),
                c.number(steel.yield_mpa, "g"),
                c.number(steel.youngs_modulus_mpa, "g"),
                c.number(steel.tangent_modulus_mpa, "g"),
                c.number(steel.poisson, "g"),
            ]
            for steel in result.particulars.steels
        ),
    )


def bases(result: RunResult, c: Cells) -> Table:
    """List each load case's verdict, unless the only one is a class, which the title names."""
    are_classes = [each.formulas_decide or not each.borrows_method for each in result.bases]
    shown = () if are_classes == [True] else result.bases
    return c.table(
        "load edition width height required_mpa verdict",
        (
            [
                c.text(each.name),
                c.verbatim(c.words.name(each.rule_edition)),
                c.number(each.loads.width_m),
                c.number(each.loads.height_m),
                c.number(each.loads.required_mpa),
                c.verdict(each.verdict),
            ]
            for each in shown
        ),
    )


def load(result: RunResult, c: Cells) -> Table:
    columns = "item formula value unit clause standing"
    return c.under_each_load(columns, result, lambda each: _load_rows(each.loads, c))


def _as_subscript(found: re.Match[str]) -> str:
    return "".join(chr(ord("₀") + int(digit)) for digit in found[1])


def _load_rows(loads: Loads, c: Cells) -> list[list[Cell]]:
    rows = [
        [
            c.text(_STATION_INDEX.sub(_as_subscript, c.words.sentence(value.name))),
            c.formula(value.formula),
            c.number(value.value, ".4g"),
            c.unit(value.unit),
            c.clause(value.clause),
            c.standing(value.standing),
        ]
        for value in loads.values
    ]
    formula = clause = ""
    if not loads.values or any(value.name == message("value.AF") for value in loads.values):
        factors = (loads.area_factor, loads.peak_pressure_factor, loads.average_pressure_mpa)
        product = "*".join(f"{factor:.5g}" for factor in factors)
        formula, clause = f"AF*PPFs*Pavg = {product}", c.words.cite("1.2.17.3")
    last = [c.say("row.required"), c.formula(formula), c.number(loads.required_mpa)]
    return [*rows, [*last, c.unit("MPa"), c.text(clause), c.text(None)]]


def checks(result: RunResult, c: Cells, *, every_member: bool) -> Table:
    def subject(check: Check) -> Cell:
        words = c.words
        lines = [heading_of(result, check, words, every_member)]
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
                c.clause(check.clause),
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
    """Return each check's formulas, with the numbers put in."""
    return [
        (
            f"{words.clause(check.clause)}. {heading_of(result, check, words)}",
            [
                f"{words.formula(str(replace(step, unit='')))} {words.unit(step.unit)}"
                for step in check.working
            ],
        )
        for check in result.checks
        if check.working
    ]


def unprinted(result: RunResult, c: Cells) -> Table:
    """List the values used that are not printed in the rule's text, the least certain first."""
    found: dict[tuple[Standing, str, str], list[str]] = {}
    for value in (
        *(v for each in result.bases for v in each.loads.values),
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
        "item value clause standing",
        (
            [
                c.sentence(name),
                c.text("; ".join(dict.fromkeys(values))),
                c.clause(clause),
                c.standing(standing),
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
                c.clause(each.clause),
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
        "member part least_net renewal",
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


def heading_of(result: RunResult, check: Check, words: Wording, every_member: bool = False) -> str:
    region = check.region and words.name(check.region)
    where = "; ".join(filter(None, [_members(check.members, words, every_member), region]))
    basis = f"{check.basis}. " if check.basis and len(result.bases) > 1 else ""
    return basis + words.sentence(title(check.id)) + (f" ({where})" if where else "")


def _members(names: tuple[str, ...], words: Wording, every_member: bool) -> str:
    if len(names) > 1 and not every_member:
        return words.say("row.members", words.phrase(names[0]), len(names) - 1)
    return "; ".join(map(words.phrase, names))
