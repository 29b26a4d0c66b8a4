"""What the formulas say of a side under an RS ice class or a given load."""

from collections.abc import Iterator

from fepipe.case import Case
from fepipe.case.schema.loads import GivenLoad, IceClassLoad
from fepipe.checks.finding import Finding
from fepipe.checks.result import ChapterResult, Check
from fepipe.checks.statements import statement
from fepipe.loads.ice_class import stem_load
from fepipe.rules import ice_class as rule


def other_checks(case: Case, table: IceClassLoad | GivenLoad) -> ChapterResult:
    """An ice class's stem, which is all that has a formula here."""
    if isinstance(table, GivenLoad):
        return ChapterResult((), (statement("given_load", table.name),), (), (), None)
    left = [
        statement("ice_class_scantlings", "3.10.4"),
        statement("ice_class_areas", "3.10.1.3"),
        statement("ice_class_stem_plates" if table.stem else "needs_ice_class_stem", "3.10.4.10"),
    ]
    return ChapterResult(tuple(_stem_checks(case, table)), tuple(left), (), (), None)


def _stem_checks(case: Case, table: IceClassLoad) -> Iterator[Check]:
    if (stem := table.stem) is None:
        return
    pressure_kpa, height_m = stem_load(case, table)
    area = rule.stem_area(kk=stem.kk, eta=stem.eta, f_cm2=stem.f_cm2)
    modulus = rule.stem_modulus(eta=stem.eta, pressure_kpa=pressure_kpa, height_m=height_m)
    for quantity, work, provided, unit in (
        ("area", area, stem.area_cm2, "cm2"),
        ("section_modulus", modulus, stem.section_modulus_cm3, "cm3"),
    ):
        name = f"ice_class_stem.{quantity}"
        finding = Finding(name, "3.10.4.10.1", work.value, provided, unit, (work,), (), ("stem",))
        yield finding.check()
