"""A sweep's table, as a spreadsheet opens it."""

import dataclasses
from pathlib import Path

from fepipe.results.spreadsheet import csv_file
from fepipe.results.sweep import SweepResult, SweptPosition


def write_table(result: SweepResult, path: Path) -> None:
    """Write the table in the case file's coordinates, so that it can be read back as positions."""
    columns = [field.name for field in dataclasses.fields(SweptPosition)]
    rows = (
        dataclasses.replace(
            row,
            x_m=round(row.x_m + result.origin_x_m, 6),
            z_m=round(row.z_m + result.origin_z_m, 6),
        )
        for row in result.positions
    )
    path.write_bytes(csv_file([columns, *map(dataclasses.astuple, rows)]))
