"""The closed-form checks that belong to each kind of load case."""

from collections.abc import Iterator

from fepipe.case.schema.loads import IceClassLoad
from fepipe.case.schema.root import Ship
from fepipe.messages import message
from fepipe.rules.finding import Finding
from fepipe.rules.ice_class import formulas as rule
from fepipe.rules.ice_class.loads import stem_load
from fepipe.rules.load_cases import GivenLoadCase, IceClassCase, LoadCase, PolarClassCase
from fepipe.rules.polar.checks.chapter import polar_checks
from fepipe.rules.polar.checks.eased import eased_wear
from fepipe.rules.result import ChapterResult, Check, Eased
from fepipe.rules.statements import statement


def check_load_case(load_case: LoadCase) -> ChapterResult:
    match load_case:
        case PolarClassCase():
            return polar_checks(load_case.case, load_case.side)
        case IceClassCase():
            return ice_class_checks(load_case.case.ship, load_case.table)
        case GivenLoadCase():
            return ChapterResult((), (statement("given_load", load_case.name),), (), None)
    return ChapterResult((), (), (), None)


def eased_in_model(load_case: LoadCase) -> tuple[Eased, ...]:
    """Only a Polar Class has built-in values to replace, and only its wear reaches the model."""
    is_polar = load_case.kind == "polar_class"
    return eased_wear(load_case.case, load_case.side) if is_polar else ()


def ice_class_checks(ship: Ship, table: IceClassLoad) -> ChapterResult:
    """The stem, which is all that has a formula here."""
    left = [
        statement("ice_class_scantlings", "3.10.4"),
        statement("ice_class_areas", "3.10.1.3"),
        statement("ice_class_stem_plates" if table.stem else "needs_ice_class_stem", "3.10.4.10"),
    ]
    return ChapterResult(tuple(_stem_checks(ship, table)), tuple(left), (), None)


def _stem_checks(ship: Ship, table: IceClassLoad) -> Iterator[Check]:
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
