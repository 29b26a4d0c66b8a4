"""The closed-form checks of an RS ice class."""

from collections.abc import Iterator

from fepipe.case import Case
from fepipe.case.schema.root import Ship
from fepipe.messages import message
from fepipe.rules.finding import Finding
from fepipe.rules.ice_class import formulas as rule
from fepipe.rules.ice_class.keys import Keys
from fepipe.rules.ice_class.loads import stem_load
from fepipe.rules.polar.formulas.stem import bears_on
from fepipe.rules.result import ChapterResult, Check
from fepipe.rules.statements import statement


def ice_class_checks(case: Case, table: Keys) -> ChapterResult:
    """Check the stem, which is the only part that has a formula here."""
    left = [
        statement("ice_class_scantlings", "3.10.4"),
        statement("ice_class_areas", "3.10.1.3"),
    ]
    ship = case.ship
    regions = (ship.region or "B", *(zone.region for zone in case.grillage.zone))
    if table.stem or bears_on(regions, stern_first=ship.stern_first):
        code = "ice_class_stem_plates" if table.stem else "needs_ice_class_stem"
        left.append(statement(code, "3.10.4.10"))
    return ChapterResult(tuple(_stem_checks(ship, table)), tuple(left))


def _stem_checks(ship: Ship, table: Keys) -> Iterator[Check]:
    if (stem := table.stem) is None:
        return
    pressure_kpa, height_m = stem_load(ship, table)
    area = rule.stem_area(kk=stem.kk, eta=stem.eta, f_cm2=stem.f_cm2)
    modulus = rule.stem_modulus(eta=stem.eta, pressure_kpa=pressure_kpa, height_m=height_m)
    for quantity, work, provided, unit in (
        ("area", area, stem.area_cm2, "cm2"),
        ("section_modulus", modulus, stem.section_modulus_cm3, "cm3"),
    ):
        name = f"ice_class_stem.{quantity}"
        finding = Finding(
            name, "3.10.4.10.1", work.value, provided, unit, (work,), (), (message("part.stem"),)
        )
        yield finding.check()
