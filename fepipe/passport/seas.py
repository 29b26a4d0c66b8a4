"""Compression of a vertical side, at 5 % exceedance (Tryaskin et al. 2024, tables 2 and 3)."""

from dataclasses import dataclass
from typing import Literal

SeaName = Literal["Baltic", "Barents", "Kara", "Laptev", "East Siberian", "Chukchi", "Caspian"]


@dataclass(frozen=True)
class Sea:
    name: SeaName
    line_load_mn_per_m: float  # column 10
    height_m: float  # column 19
    pressure_mpa: float  # column 20
    thickness_m: float  # the limiting one, in column 18
    thickness_in_table_2_m: float
    doubt: str = ""


_FEW_DATA = "the authors distrust this sea's loads, for want of data."

SEAS = (
    Sea("Baltic", 0.759, 0.480, 1.712, 0.88, 1.0, _FEW_DATA),
    Sea(
        *("Barents", 1.750, 0.704, 3.239, 1.27, 1.1),
        "the source's safe load of 1.042 MN/m recomputes to 1.160. The check does not use it, "
        "but the row may hold another slip.",
    ),
    Sea("Kara", 5.020, 1.285, 4.050, 2.44, 2.5),
    Sea("Laptev", 9.078, 2.153, 4.213, 4.08, 4.7),
    Sea("East Siberian", 7.770, 1.850, 4.232, 3.20, 3.2),
    Sea(
        *("Chukchi", 7.124, 1.935, 3.871, 3.85, 3.7),
        "the height is printed as 1.193 m. The table's Weibull law gives the 1.935 m used here.",
    ),
    Sea("Caspian", 0.944, 0.716, 1.447, 1.00, 1.1, _FEW_DATA),
)
SEA_NAMES = tuple(sea.name for sea in SEAS)
