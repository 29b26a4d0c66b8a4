"""Read the file of `fepipe power`, and check its values against each other."""

from collections.abc import Iterator

from fepipe.inputs.problems import Problem
from fepipe.inputs.reader import parse_tables
from fepipe.inputs.unvalidated import Unvalidated
from fepipe.power.formulas import CHANNEL_THICKNESS_M, FLOOR_KW
from fepipe.power.schema import PowerCase, Waterline


def parse_power_case(text: str, file_name: str) -> PowerCase:
    """Parse the file of `fepipe power`, or raise InputError, which lists every fault."""
    return parse_tables(text, file_name, PowerCase, _inconsistencies)


def _inconsistencies(draft: Unvalidated) -> Iterator[Problem]:
    stem = ("ship", "stem_angle_deg")
    if draft.written("ship", "bulbous_bow") is True:
        if draft.sound(*stem) not in (None, 90):
            yield Problem(stem, "a bulbous bow counts as 90 degrees. Remove this key.")
    elif not draft.has(*stem) and draft.is_table("ship"):
        yield Problem(
            stem, "is missing. Add the stem's angle from the horizontal, or bulbous_bow = true."
        )

    ice_class = draft.choice(("ship", "ice_class"), tuple(FLOOR_KW))
    for table in ("upper_waterline", "lower_waterline"):
        if ice_class in CHANNEL_THICKNESS_M and not draft.has(table):
            yield Problem(
                (table,),
                f"is missing. {ice_class} needs both ice waterlines: add [{table}], with "
                f"{', '.join(Waterline.model_fields)}.",
            )
        yield from _outside_the_hull(draft, table)
    upper, lower = (draft.sound(f"{which}_waterline", "draught_m") for which in ("upper", "lower"))
    if upper and lower and lower > upper:
        yield Problem(
            ("lower_waterline", "draught_m"),
            f"{lower:g} is deeper than the upper waterline's {upper:g}. Exchange the two tables.",
        )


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
