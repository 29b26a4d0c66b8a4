"""The input file of `fepipe power`, format 1. Attributes carry the file's own names."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Literal, get_args

from pydantic import Field

from fepipe.case.draft import Draft
from fepipe.case.fields import Flag, Name
from fepipe.case.kinds import POWER
from fepipe.case.problems import Problem
from fepipe.case.reader import parse_tables
from fepipe.case.table import Table, WholeFile
from fepipe.case.text import read_text
from fepipe.case.values import choose, number, one_of, whole_number
from fepipe.power.formulas import CHANNEL_THICKNESS_M, FLOOR_KW, IceClass

Drive = Literal["fixed-pitch", "controllable-pitch", "electric"]
Angle = Annotated[float, number(2, 90, "degrees")]

_FROM_THE_RULES = "from table 2.1.1.3 of Part VII of the Rules, which fepipe does not hold"


class Ship(Table):
    ice_class: Annotated[IceClass, one_of(*FLOOR_KW)] = Field(
        description='"Ice2", "Ice3", or "Arc4" to "Arc9"'
    )
    displacement_t: Annotated[float, number(300, 600_000, "t")] = Field(
        description="the displacement at the summer load line"
    )
    length_m: Annotated[float, number(15, 500, "m")] = Field(
        description="the length between perpendiculars"
    )
    breadth_m: Annotated[float, number(4, 80, "m")] = Field(description="the greatest breadth")
    stem_angle_deg: Angle | None = None
    bulbous_bow: Flag = False


class Propulsion(Table):
    propellers: Annotated[int, whole_number(1, 3)] = Field(description="1, 2 or 3")
    drive: Annotated[Drive, one_of(*get_args(Drive))] = Field(
        description='"fixed-pitch", "controllable-pitch" or "electric"'
    )
    propeller_diameter_m: Annotated[float, number(0.5, 12, "m")] = Field(description="Dp")
    shaft_power_kw: Annotated[float, number(100, 200_000, "kW")] | None = None


class Rule(Table):
    f4_kw_per_t: Annotated[float, number(0.01, 3, "kW/t")] = Field(
        description=f"f4, {_FROM_THE_RULES}"
    )
    p0_kw: Annotated[float, number(0, 100_000, "kW")] = Field(description=f"P0, {_FROM_THE_RULES}")


class Waterline(Table):
    draught_m: Annotated[float, number(1, 30, "m")] = Field(description="T, at this waterline")
    parallel_body_m: Annotated[float, number(0, 500, "m")] = Field(
        description="Lpar, the length of the parallel middle body"
    )
    bow_length_m: Annotated[float, number(1, 250, "m")] = Field(
        description="Lbow, the length forward of the parallel body"
    )
    bow_area_m2: Annotated[float, number(5, 10_000, "m2")] = Field(
        description="Awf, the waterplane's area forward of the parallel body"
    )
    waterline_angle_deg: Angle = Field(
        description="alpha, the waterline's angle at B/4 from the centreline"
    )
    buttock_angle_deg: Angle = Field(
        description="phi2, the bow's rake from the horizontal at B/4 from the centreline"
    )


class PowerCase(WholeFile):
    file_kind = POWER

    format: Literal[1] = Field(description="format = 1, above the first table")
    name: Name = "Unnamed case"
    ship: Ship
    propulsion: Propulsion
    rule: Rule
    upper_waterline: Waterline | None = None
    lower_waterline: Waterline | None = None


def read_power_case(path: Path) -> PowerCase:
    """Raises InputError, which lists every fault."""
    return parse_tables(read_text(path, POWER.start), str(path), PowerCase, _inconsistencies)


def _inconsistencies(draft: Draft) -> Iterator[Problem]:
    stem = ("ship", "stem_angle_deg")
    if draft.written("ship", "bulbous_bow") is True:
        if draft.sound(*stem) not in (None, 90):
            yield Problem(stem, "a bulbous bow counts as 90 degrees. Remove this key.")
    elif draft.written(*stem) is None and isinstance(draft.written("ship"), dict):
        yield Problem(
            stem, "is missing. Add the stem's angle from the horizontal, or bulbous_bow = true."
        )

    written = draft.sound("ship", "ice_class")
    ice_class = written and choose(written, tuple(FLOOR_KW))
    for table in ("upper_waterline", "lower_waterline"):
        if ice_class in CHANNEL_THICKNESS_M and draft.written(table) is None:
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


def _outside_the_hull(draft: Draft, table: str) -> Iterator[Problem]:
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
