"""Made-up results folders, for the tests of the report and the viewer."""

import hashlib

import numpy as np
import stand_in

from fepipe.results.position import Fields, FieldStep
from fepipe.results.record import write_result
from fepipe.results.run import Loads, RunResult
from fepipe.results.ship import ShipResult, SideSummary
from fepipe.results.vtu import write_fields, write_part_names

CELLS = 12
LOADS = Loads(
    force_mn=4.0,
    line_load_mn_per_m=2.0,
    width_m=2.0,
    height_m=0.5,
    average_pressure_mpa=4.0,
    area_factor=0.5,
    peak_pressure_factor=1.0,
    required_mpa=2.0,
)


def double_side(pressures=(1.0, 2.0, 3.0)):
    """Two skins of 9.6 x 6 m and a web between them, which yields in its middle at 3 MPa."""
    u, v = (grid.ravel() for grid in np.meshgrid(*[np.linspace(0, 1, CELLS + 1)] * 2))
    sheets = [(9600 * u, 0 * u, 6000 * v), (4800 + 0 * u, 900 * u, 6000 * v)]
    sheets.append((9600 * u, 900 + 0 * u, 6000 * v))
    points = np.concatenate([np.column_stack(sheet) for sheet in sheets])
    corner = np.flatnonzero((u < 1) & (v < 1))[:, None] + [0, 1, CELLS + 2, CELLS + 1]
    quads = np.concatenate([corner + sheet * len(u) for sheet in range(3)])
    part = np.repeat(range(3), len(corner))
    yields = (part == 1) & (abs(points[quads, 2].mean(axis=1) - 3000) < 1000)
    loaded = (abs(points - (4800, 0, 3000)) < (1700, 1, 600)).all(axis=1)
    sag = np.outer(np.sin(np.pi * points[:, 2] / 6000), [0, 1, 0])

    def step(pressure):
        strain = np.float32(0.01 * yields * (pressure >= 3))
        stress = np.float32(pressure * np.where(yields, 119, 40))
        return FieldStep(pressure, np.float32(3 * pressure * sag), stress, strain, strain / 2)

    return Fields(
        coordinates_mm=points,
        quads=quads,
        beams=np.array([[0, 1], [1, 2]]),
        thickness_mm=np.array([18.0, 14.0, 10.0])[part],
        element_part=part,
        part_names=("shell plating", "web of the web frame at x = 4.8 m", "inner side plating"),
        part_groups=("shell", "web-frames", "inner-side"),
        fixed=np.outer(points[:, 2] % 6000 == 0, [False, *[True] * 5]),
        load_n_per_mpa=np.outer(loaded, [0, 1.0, 0]),
        steps=tuple(map(step, pressures)),
    )


def write_folder(folder, patches=None, *, case_text=None, **changes):
    source = (case_text or stand_in.case_text()).encode()
    patches = patches or [stand_in.patch_result("strong", 3.6), stand_in.patch_result("weak", 3.0)]
    values = {
        "fepipe": "1.2.3",
        "name": "Side",
        "case_sha256": hashlib.sha256(source).hexdigest(),
        "rule_edition": "The edition",
        "verdict": "pass",
        "reason": "The stored reason.",
        "reserve_factor": 1.1,
        "loads": LOADS,
        "patches": tuple(patches),
    }
    result = RunResult(**values | changes)
    folder.mkdir(exist_ok=True)
    (folder / "case.toml").write_bytes(source)
    write_result(result, folder / "result.json")
    for patch in patches:
        if patch.elements:
            fields = double_side(patch.curve.pressure_mpa[1:])
            write_fields(fields, patch, folder)
            write_part_names(fields, folder / f"{patch.name}.parts.txt")
    return result


def write_ship(folder):
    """A bow from x = 90 m, and a weaker stern from x = 10 m. Returns the folder."""
    sides = []
    for name, aft, capacity in (("Bow", 90.0, 3.0), ("Stern", 10.0, 2.4)):
        patches = [stand_in.patch_result("strong", 3.6), stand_in.patch_result("weak", capacity)]
        run = write_folder(folder / name.lower(), patches, name=name, origin_x_m=aft)
        shared = {key: getattr(run, key) for key in ("name", "verdict", "reason", "case_sha256")}
        sides.append(
            SideSummary(
                **shared,
                folder=name.lower(),
                governing_margin_percent=50 * capacity - 100,
                mass_t=1.0,
                mass_scantlings="net",
                areas=(),
                x_m=(aft, aft + 9.6),
                z_m=(0.0, 6.0),
                ice_belt_m=(1.0, 5.0),
            )
        )
    ship = ShipResult(
        **{key: getattr(run, key) for key in ("fepipe", "rule_edition", "verdict", "reason")},
        name="Ship",
        polar_class="PC6",
        displacement_t=5000.0,
        upper_ice_waterline_m=None,
        lower_ice_waterline_m=None,
        document={},
        mass_t=2.0,
        sides=tuple(sides),
        uncovered_areas=(),
    )
    write_result(ship, folder / "ship.json")
    return folder
