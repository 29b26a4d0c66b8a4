"""Read the file of `fepipe power`, and check its values against each other."""

from collections.abc import Iterator

from fepipe.inputs.problems import Problem
from fepipe.inputs.reader import parse_tables
from fepipe.inputs.unvalidated import Unvalidated
from fepipe.power.classes import BALTIC_CLASSES, TERMS, IceClass, may_omit_form, takes_annex_ii
from fepipe.power.schema import FORM_KEYS, PowerCase, Waterline

_WATERLINES = ("upper_waterline", "lower_waterline")
_OLD = ("ship", "keel_before_september_2003")


def parse_power_case(text: str, file_name: str) -> PowerCase:
    """Parse the file of `fepipe power`, or raise InputError, which lists every fault."""
    return parse_tables(text, file_name, PowerCase, _inconsistencies)


def _inconsistencies(draft: Unvalidated) -> Iterator[Problem]:
    ice_class = draft.choice(("ship", "ice_class"), tuple(TERMS))
    is_old = draft.written(*_OLD) is True
    has_form = any(draft.has(table, key) for table in _WATERLINES for key in FORM_KEYS)
    needs_form = has_form or not may_omit_form(ice_class, is_old)

    stem = ("ship", "stem_angle_deg")
    if draft.written("ship", "bulbous_bow") is True:
        if draft.sound(*stem) not in (None, 90):
            yield Problem(stem, "a bulbous bow counts as 90 degrees. Remove this key.")
    elif needs_form and not draft.has(*stem) and draft.is_table("ship"):
        yield Problem(
            stem, "is missing. Add the stem's angle from the horizontal, or bulbous_bow = true."
        )
    if ice_class:
        yield from _against_the_class(draft, ice_class, is_old)
        if TERMS[ice_class].brash_m and not takes_annex_ii(ice_class, is_old):
            yield from _missing_waterlines(draft, ice_class, FORM_KEYS if needs_form else ())
    for table in _WATERLINES:
        yield from _outside_the_hull(draft, table)
    upper, lower = (draft.sound(f"{which}_waterline", "draught_m") for which in ("upper", "lower"))
    if upper and lower and lower > upper:
        yield Problem(
            ("lower_waterline", "draught_m"),
            f"{lower:g} is deeper than the upper waterline's {upper:g}. Exchange the two tables.",
        )


def _against_the_class(draft: Unvalidated, ice_class: IceClass, is_old: bool) -> Iterator[Problem]:
    is_baltic, displacement = ice_class in BALTIC_CLASSES, ("ship", "displacement_t")
    if not draft.has(*displacement) and (not is_baltic or takes_annex_ii(ice_class, is_old)):
        where = "upper ice waterline" if is_baltic else "summer load line"
        yield Problem(displacement, f"is missing. Add the displacement at the {where}.")
    if is_baltic:
        return
    if is_old:
        yield Problem(_OLD, f"is for the Baltic classes, and not for {ice_class}. Remove this key.")
    if draft.says(drive := ("propulsion", "drive"), "hydraulic"):
        yield Problem(
            drive,
            f"the Register has no factors for a hydraulic drive in class {ice_class}. "
            'Give the propeller, "fixed-pitch" or "controllable-pitch".',
        )


def _missing_waterlines(
    draft: Unvalidated, ice_class: IceClass, form_keys: tuple[str, ...]
) -> Iterator[Problem]:
    for table in _WATERLINES:
        if not draft.has(table):
            yield Problem(
                (table,),
                f"is missing. {ice_class} needs both ice waterlines: add [{table}], with "
                f"{', '.join(('draught_m', *form_keys))}.",
            )
        elif draft.is_table(table):
            for key in (key for key in form_keys if not draft.has(table, key)):
                meaning = Waterline.model_fields[key].description
                yield Problem((table, key), f"is missing. Add {meaning}.")


def _outside_the_hull(draft: Unvalidated, table: str) -> Iterator[Problem]:
    length, breadth = draft.sound("ship", "length_m"), draft.sound("ship", "breadth_m")
    body, bow = draft.sound(table, "parallel_body_m"), draft.sound(table, "bow_length_m")
    area = draft.sound(table, "bow_area_m2")
    if length and body and bow and body + bow > length:
        yield Problem(
            (table, "parallel_body_m"),
            f"{body:g} m and a bow of {bow:g} m exceed the ship's {length:g} m. Check all three.",
        )
    if breadth and bow and area and area > bow * breadth:
        yield Problem(
            (table, "bow_area_m2"),
            f"{area:g} cannot fit in a bow of {bow:g} x {breadth:g} m. Check all three.",
        )
