"""The files that a run writes for each position."""

import csv
from collections.abc import Iterable
from pathlib import Path

from fepipe.results.position import Curve, Fields, PatchResult

# The case reader admits only patch names that are safe as file names, and none with a `+`.
PLOT_FILE, _CURVE_FILE, _GOVERNING_FILE = "{}.png", "{}.csv", "{}+governing.csv"
_FIELD_FILES = ("{}.vtu", "{}.pvd", "{}.parts.txt", "{}.parts.json", "steps/{}.[0-9]*.vtu")


def patch_file_patterns(names: Iterable[str]) -> list[str]:
    files = (_CURVE_FILE, _GOVERNING_FILE, PLOT_FILE, *_FIELD_FILES)
    return [file.format(name) for name in names for file in files]


def write_patch_files(result: PatchResult, fields: Fields | None, folder: Path) -> None:
    """Write a position's curves and fields. The caller draws its plot."""
    write_curve(result.curve, folder / _CURVE_FILE.format(result.name))
    if result.governing_curve is not None:
        write_curve(result.governing_curve, folder / _GOVERNING_FILE.format(result.name))
    if fields is not None:
        from fepipe.results.vtu import write_fields, write_part_names

        write_fields(fields, result, folder)
        write_part_names(fields, folder / f"{result.name}.parts.txt")


def write_curve(curve: Curve, path: Path) -> None:
    """Write one row for each converged step, from the origin."""
    with path.open("w", encoding="ascii", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(["pressure_mpa", "deflection_mm"])
        for pressure, deflection in zip(curve.pressure_mpa, curve.deflection_mm, strict=True):
            rows.writerow([float(pressure), float(deflection)])
