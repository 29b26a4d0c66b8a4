"""Steels that no new work may rest on. The case of an earlier result still opens with them."""

from collections.abc import Iterator

from fepipe.case.schema.root import Case, Material, NamedSteel
from fepipe.inputs.problems import Key, Problem
from fepipe.inputs.spelling import show
from fepipe.rules.polar.formulas.steel_grade import is_hull_grade, yield_stress


def steel_problems(case: Case) -> Iterator[Problem]:
    steels: dict[Key, Material | NamedSteel] = {("material",): case.material}
    steels |= {("steel", index): steel for index, steel in enumerate(case.steel)}
    for key in ("shell_grade", "member_grade"):
        yield from unknown_grade(("rule", key), getattr(case.rule, key))
    for home, steel in steels.items():
        yield from unknown_grade((*home, "grade"), steel.grade)
        if steel.grade and (most := yield_stress(steel.grade)) and steel.yield_mpa > most:
            yield Problem(
                (*home, "yield_mpa"),
                f"{steel.yield_mpa:g} MPa is more than grade {steel.grade} guarantees, which is "
                f"{most:g} MPa. Correct the grade, or leave out yield_mpa.",
            )


def unknown_grade(key: Key, grade: str | None) -> Iterator[Problem]:
    if grade and not is_hull_grade(grade):
        yield Problem(
            key,
            f"{show(grade)} is not a hull steel grade: no strength has that number. Write the "
            'grade that the society certified, such as "DH36", or give yield_mpa alone.',
        )
