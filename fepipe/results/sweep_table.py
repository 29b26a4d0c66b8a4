"""A sweep's table, as a spreadsheet opens it."""

import csv
import dataclasses
from pathlib import Path

from fepipe.results.sweep import SweepResult, SweptPosition

_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")


def write_table(result: SweepResult, path: Path) -> None:
    """In the case file's coordinates, so that the table can be read back as positions."""
    columns = [field.name for field in dataclasses.fields(SweptPosition)]
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        table = csv.DictWriter(file, columns)
        table.writeheader()
        for position in result.positions:
            row = dataclasses.asdict(position)
            row["x_m"] = round(position.x_m + result.origin_x_m, 6)
            row["z_m"] = round(position.z_m + result.origin_z_m, 6)
            table.writerow({column: _inert(value) for column, value in row.items()})


def _inert(value: object) -> object:
    is_formula = isinstance(value, str) and value.startswith(_STARTS_A_FORMULA)
    return f"'{value}" if is_formula else value
