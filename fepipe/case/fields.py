"""Kinds of value that several tables share."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, PlainSerializer, PlainValidator

from fepipe.case.profiles import Profile, parse_profile
from fepipe.case.values import flag, listing, number, one_of, title
from fepipe.rules.wear import LEAST_INTERNAL_ADDITION_MM

Flag = Annotated[bool, BeforeValidator(flag)]
Name = Annotated[str, BeforeValidator(title)]
Section = Annotated[Profile, PlainValidator(parse_profile), PlainSerializer(str)]
Thickness = Annotated[float, number(3, 150, "mm")]
Size = Annotated[float, number(20, 4000, "mm")]
Corrosion = Annotated[float, number(LEAST_INTERNAL_ADDITION_MM, 10, "mm")]
Spacing = Annotated[float, number(0.1, 2, "m")]
Framing = Annotated[Literal["transverse", "longitudinal"], one_of("transverse", "longitudinal")]
Way = Annotated[Literal["aft", "forward", "down", "up"], one_of("aft", "forward", "down", "up")]
Ways = Annotated[
    Literal["aft", "forward", "down", "up", "both"], one_of("aft", "forward", "down", "up", "both")
]


def tables(header: str, most: int = 500) -> BeforeValidator:
    return listing(0, most, f"tables, each headed [[{header}]]")
