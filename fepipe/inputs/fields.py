"""Kinds of value that several tables share."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, PlainSerializer, PlainValidator

from fepipe.inputs.profiles.notation import parse_profile
from fepipe.inputs.profiles.profile import Profile
from fepipe.inputs.values import Choice, flag, listing, number, title
from fepipe.rules.polar.formulas.wear import LEAST_INTERNAL_ADDITION_MM

Flag = Annotated[bool, BeforeValidator(flag)]
Name = Annotated[str, BeforeValidator(title)]
Section = Annotated[Profile, PlainValidator(parse_profile), PlainSerializer(str)]
Thickness = Annotated[float, number(3, 150, "mm")]
Size = Annotated[float, number(20, 4000, "mm")]
Corrosion = Annotated[float, number(LEAST_INTERNAL_ADDITION_MM, 10, "mm")]
Wear = Annotated[float, number(1, 15, "mm")]
LoadPressure = Annotated[float, number(0.02, 100, "MPa")]
LoadSize = Annotated[float, number(0.02, 40, "m")]
StemArea = Annotated[
    float, number(10, 50_000, "cm2"), Field(description="the area of the stem's cross-section")
]
StemModulus = Annotated[
    float,
    number(10, 5_000_000, "cm3"),
    Field(description="its modulus about the athwartships axis"),
]
YieldStress = Annotated[float, number(150, 1200, "MPa")]
Displacement = Annotated[float, number(300, 600_000, "t")]
ShipLength = Annotated[float, number(15, 500, "m")]
ShipBreadth = Annotated[float, number(4, 80, "m")]
ShaftPower = Annotated[float, number(100, 200_000, "kW")]
PropellerDiameter = Annotated[float, number(0.5, 12, "m")]
NetOrAsBuilt = Choice[Literal["net", "as-built"]]
Spacing = Annotated[float, number(0.1, 2, "m")]
Framing = Choice[Literal["transverse", "longitudinal"]]
Way = Choice[Literal["aft", "forward", "down", "up"]]
Ways = Choice[Literal["aft", "forward", "down", "up", "both"]]


def tables(header: str, most: int = 500) -> BeforeValidator:
    return listing(0, most, f"tables, each headed [[{header}]]")
