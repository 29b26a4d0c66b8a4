"""Coordinates as the drawings give them: in metres, or by frame number."""

import re
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import BeforeValidator, PlainSerializer, PlainValidator

from fepipe.inputs.spelling import show
from fepipe.inputs.values import in_range, listing, number, one_or_many

_DECIMAL = r"\d{1,6}(?:[.,]\d{1,6})?"
_FRAME = re.compile(
    rf"\s*(?:#|№|fr(?:ame)?\.?|шп(?:\.|ангоут)?)\s*№?\s*(-?{_DECIMAL})\s*(?:([-+])\s*({_DECIMAL})\s*(mm?|мм?)?)?\s*",
    re.IGNORECASE,
)
_LARGEST_OFFSET_M = 5.0
LARGEST_HALF_BREADTH_M = 50


@dataclass(frozen=True)
class FrameNumber:
    """A numbered frame, and a distance forward of it."""

    frame: float
    offset_m: float = 0.0

    def __str__(self) -> str:
        return f"#{self.frame:g}" + (f"{self.offset_m:+g}" if self.offset_m else "")


def parse_coordinate(value: Any) -> float | FrameNumber:
    if isinstance(value, FrameNumber):
        return value
    if not isinstance(value, str):
        return in_range(value, -50, 500, "m")
    match = _FRAME.fullmatch(value.replace("−", "-"))
    if match is None:
        raise ValueError(
            f"{show(value)} is neither a number nor a frame. Write metres without quotes, or a "
            'frame such as "#104" or "#104+0.2".'
        )
    frame, sign, offset, unit = (part and part.replace(",", ".") for part in match.groups())
    offset_m = float(sign + offset) if offset else 0.0
    offset_m /= 1000 if unit and len(unit) == 2 else 1
    if abs(offset_m) > _LARGEST_OFFSET_M:
        raise ValueError(
            f"{show(value)} is {abs(offset_m):g} m from its frame. Write the distance in metres, "
            'or add its unit, as in "#104+200 mm".'
        )
    return FrameNumber(float(frame), offset_m)


def _written(coordinate: float | FrameNumber) -> float | str:
    return str(coordinate) if isinstance(coordinate, FrameNumber) else coordinate


Coordinate = Annotated[
    float | FrameNumber, PlainValidator(parse_coordinate), PlainSerializer(_written)
]
Height = Annotated[float, number(0, 60, "m")]
Band = Annotated[tuple[Height, Height], listing(2, 2, "[bottom, top], such as [0.8, 5.2]")]
Reach = Annotated[tuple[Coordinate, Coordinate], listing(2, 2, "[from, to], such as [0.8, 5.2]")]
CoordinateList = Annotated[
    tuple[Coordinate, ...],
    listing(1, 500, "places such as [2.4, 4.8]"),
    BeforeValidator(one_or_many),
]
