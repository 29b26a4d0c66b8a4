"""The tables of the basis, the ice load and the closed-form checks."""

from dataclasses import replace

from fepipe.case import Case
from fepipe.checks.result import Check, Statement
from fepipe.checks.statements import title
from fepipe.fem.structure import Steel
from fepipe.output.report.cells import Cell, Cells, Table
from fepipe.output.stored import Stored
from fepipe.output.wording import Wording, capitalised
from fepipe.results.data import RunResult
from fepipe.rules.standing import RuleValue, Standing

_MEMBERS_NAMED = 3


def basis(stored: Stored, c: Cells) -> Table:
    result, case = stored.result, stored.case
    rows = [
        ("case", c.text(result.name)),
        ("rule", c.phrase(result.rule_edition)),
        ("program", c.text(f"fepipe {result.fepipe}")),
        ("hash", c.text(result.case_sha256)),
    ]
    if case is not None:
        drawings = [c.text(name) for name in case.drawings]
        rows += [
            ("class", c.text(case.ship.polar_class)),
            ("displacement", c.text(c.words.number(case.ship.displacement_t, "g"))),
            ("region", c.text(case.ship.region)),
            *(("drawing", cell) for cell in drawings or [c.say("text.no_drawings")]),
        ]
    return c.table("item value", ([c.say(f"row.{name}"), cell] for name, cell in rows))


def steels(case: Case | None) -> dict[str, Steel]:
    """By name; the main steel's is empty."""
    if case is None:
        return {}
    main = case.material
    yields = {"": main.yield_mpa} | {steel.name: steel.yield_mpa for steel in case.steel}
    return {
        name: Steel(main.youngs_modulus_mpa, main.poisson, stress, main.tangent_modulus_mpa)
        for name, stress in yields.items()
    }


def materials(case: Case | None, c: Cells) -> Table:
    return c.table(
        "steel yield young tangent poisson",
        (
            [
                c.text(name) if name else c.say("row.main_steel"),
                c.number(steel.yield_stress, "g"),
                c.number(steel.youngs_modulus, "g"),
                c.number(steel.tangent_modulus, "g"),
                c.number(steel.poisson, "g"),
            ]
            for name, steel in steels(case).items()
        ),
    )


def load(result: RunResult, c: Cells) -> Table:
    loads = result.loads
    rows = [
        [
            c.sentence(value.name),
            c.text(c.words.formula(value.formula)),
            c.number(value.value, ".4g"),
            c.phrase(value.unit),
            c.phrase(value.clause),
            c.standing(value.standing),
        ]
        for value in getattr(loads, "values", ())
    ]
    factors = (loads.area_factor, loads.peak_pressure_factor, loads.average_pressure_mpa)
    product = " × ".join(c.words.number(factor) for factor in factors)
    last = [c.say("row.required"), c.text(f"AF × PPFs × Pavg = {product}")]
    last += [c.number(loads.required_mpa), c.phrase("MPa"), c.text("1.2.17.3"), c.text(None)]
    return c.table("item formula value unit clause standing", [*rows, last])


def checks(result: RunResult, c: Cells, *, every_member: bool) -> Table:
    def subject(check: Check) -> Cell:
        words = c.words
        lines = [_heading(check, words, every_member)]
        if check.statement is not None:
            lines.append(words.phrase(check.statement.text))
        if (remedy := check.remedy) is not None:
            value = remedy.value if isinstance(remedy.value, str) else words.number(remedy.value)
            lines.append(words.say("row.remedy", f"{value} {words.phrase(remedy.unit)}".strip()))
        return c.text("\n".join(lines))

    def demand(check: Check) -> Cell:
        cell = c.number(check.required, ".5g" if (check.required or 0) >= 1e4 else ".4g")
        sign = "" if check.required is None else "≥ " if check.limit == "least" else "≤ "
        return Cell(sign + cell.text, cell.value, cell.style)

    return c.table(
        "check clause required provided unit utilisation standing verdict",
        (
            [
                subject(check),
                c.phrase(check.clause),
                demand(check),
                c.number(check.provided, ".5g" if (check.provided or 0) >= 1e4 else ".4g"),
                c.phrase(check.unit),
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
                f"{words.formula(str(replace(step, unit='')))} {words.phrase(step.unit)}"
                for step in check.working
            ],
        )
        for check in result.checks
        if check.working
    ]


def unconfirmed(result: RunResult, c: Cells) -> Table:
    """Everything used that is not printed in the rule's text, the least certain first."""
    used: list[RuleValue] = [*getattr(result.loads, "values", ())]
    used += [value for check in result.checks for value in check.values]
    found = {
        (each.name, each.clause): (Standing.UNCONFIRMED, each.key)
        for each in getattr(result, "unconfirmed", ())
    }
    for standing in (Standing.UNCONFIRMED, Standing.USER, Standing.CORROBORATED):
        named = [(value.name, value.clause) for value in used if value.standing == standing]
        named += [(title(k.id), k.clause) for k in result.checks if k.standing == standing]
        for name in named:
            found.setdefault(name, (standing, ""))
    return c.table(
        "item clause standing key",
        (
            [c.sentence(name), c.phrase(clause), c.standing(standing), c.text(key)]
            for (name, clause), (standing, key) in found.items()
        ),
    )


def not_checked(item: Statement | str, words: Wording) -> str:
    if isinstance(item, str):
        return words.phrase(item)
    text = f"{words.phrase(item.clause)}. {words.phrase(item.text)}"
    return f"{text} ({'; '.join(map(words.phrase, item.subjects))})" if item.subjects else text


def _heading(check: Check, words: Wording, every_member: bool) -> str:
    names = [words.phrase(name) for name in check.members]
    if len(names) > _MEMBERS_NAMED and not every_member:
        names = [words.say("row.members", names[0], names[-1], len(names))]
    where = "; ".join([*names, *([check.region] if check.region else [])])
    return capitalised(words.phrase(title(check.id))) + (f" ({where})" if where else "")
