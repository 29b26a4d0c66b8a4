"""Plastic strain paths at a point, and limit loads."""

from itertools import pairwise

import numpy as np

from fepipe.fem.material import PointState, constants_of, update_stress
from fepipe.fem.structure import Steel
from fepipe.verify.comparison import Comparison
from fepipe.verify.plate_mesh import ALL, MIRROR_X, MIRROR_Y, RX, RY, RZ, UX, UY, UZ, PlateMesh
from fepipe.verify.tracing import trace

_YIELD = 355.0
_NO_HARDENING = Steel(206000, 0.3, _YIELD)
_VIRGIN: PointState = (0.0, 0.0, 0.0, 0.0)
_DUCTILITY = 30  # limit loads are read at this multiple of the elastic displacement


def biaxial_path() -> list[Comparison]:
    steel = constants_of(Steel(250000, 0.25, 5.0))
    corners = [(0, 0), (1, 0), (2, 0), (2, 1), (2, 2), (1, 2), (0, 2), (0, 1), (0, 0)]
    rows = []
    for substeps, reference in ((10, (-3.3494, -5.7473)), (100, (-3.2798, -5.7548))):
        state = _VIRGIN
        for start, end in pairwise(2.5e-5 * np.array(corners)):
            for exx, eyy in np.linspace(start, end, substeps + 1)[1:]:
                stress, _, state = update_stress(steel, (exx, eyy, 0.0), state)
        rows += [
            Comparison(f"Biaxial path, {substeps} substeps, {name}", "NAFEMS", value, found, 1e-3)
            for name, value, found in zip(("sx", "sy"), reference, stress[:2], strict=True)
        ]
    return rows


def tension_and_shear() -> list[Comparison]:
    steel = constants_of(Steel(195000, 0.3, 181.0, 1930.0))
    state, strain, start = _VIRGIN, np.zeros(3), np.zeros(3)
    rows = []
    for name, end, reference, tolerance in (
        ("A", np.array([151.2, 0, 93.1]), (0.0148297, 0.0136014), 1e-3),
        ("B", np.array([257.2, 0, 33.1]), (0.035265, 0.020471), 1e-2),
    ):
        for target in np.linspace(start, end, 201)[1:]:
            strain = np.array(state[:3])  # from the unloaded state, Newton cannot cycle
            for _ in range(20):
                stress, moduli, new = update_stress(steel, (*strain,), state)  # type: ignore[arg-type]
                tangent = np.array(moduli)[[[0, 1, 2], [1, 3, 4], [2, 4, 5]]]
                strain = strain + np.linalg.solve(tangent, target - stress)
            state = new
        start = end
        found = (strain[0], strain[2] / 2)
        rows += [
            Comparison(
                f"Tension and shear, {part} at {name}", "Code_Aster SSNP15", *pair, tolerance
            )
            for part, pair in zip(("exx", "exy"), zip(reference, found, strict=True), strict=True)
        ]
    return rows


def _limit_load(name: str, sheet: PlateMesh) -> Comparison:
    """Compare with 1 the factor at which a sheet levels off under its theoretical limit load."""
    work = _DUCTILITY * np.vdot(sheet.load, sheet.linear_displacement())
    structure = sheet.structure(large=False)
    points = trace(structure, sheet.load, 0.5, lambda p: np.vdot(sheet.load, p.displacement) > work)
    return Comparison(f"{name}, over theory", "limit analysis", 1.0, points[-1].load_factor, 0.02)


def circular_plate() -> list[Comparison]:
    radius, thickness = 1000.0, 10.0

    def shape(s: np.ndarray, t: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
        return radius * s * np.sqrt(1 - t * t / 2), radius * t * np.sqrt(1 - s * s / 2), 0.0

    sheet = PlateMesh(shape, (16, 16), thickness, _NO_HARDENING)
    sheet.hold(sheet.node[0], *MIRROR_X)
    sheet.hold(sheet.node[:, 0], *MIRROR_Y)
    sheet.hold(np.append(sheet.node[-1], sheet.node[:, -1]), UZ)
    sheet.load_surface(UZ, 6.52 * _YIELD * thickness**2 / 4 / radius**2)
    return [_limit_load("Circular plate, 16 x 16", sheet)]


def clamped_strip(divisions: int = 16) -> list[Comparison]:
    span, thickness = 1000.0, 5.0
    sheet = PlateMesh.rectangle((span / 2, 10), (divisions, 1), thickness, _NO_HARDENING)
    sheet.hold(sheet.node, *MIRROR_Y)
    sheet.hold(sheet.node[0], *ALL)
    sheet.hold(sheet.node[-1], *MIRROR_X)
    sheet.load_surface(UZ, 2 / np.sqrt(3) * 16 * _YIELD * thickness**2 / 4 / span**2)
    return [_limit_load(f"Clamped strip, {divisions} on the half span", sheet)]


def web_in_its_plane() -> list[Comparison]:
    depth, thickness = 600.0, 12.0
    bent, sheared = (
        PlateMesh.rectangle((2 * depth, depth), (12, 6), thickness, _NO_HARDENING) for _ in range(2)
    )
    for sheet in (bent, sheared):
        sheet.hold(sheet.node, UZ, RX, RY)

    bent.hold(bent.node[0], UX, RZ)
    bent.hold(bent.node[0, 3], UY)
    bent.load_edge(bent.node[-1, :4], UX, _YIELD * thickness * depth / 2)
    bent.load_edge(bent.node[-1, 3:], UX, -_YIELD * thickness * depth / 2)

    # Edges that may not turn, as beside plating and flange, make the drilling stiffness work.
    node, shear = sheared.node, _YIELD * thickness * depth / np.sqrt(3)
    sheared.hold(np.concatenate([node[0], node[-1], node[:, 0], node[:, -1]]), RZ)
    sheared.hold(node[0], UX, UY)
    sheared.load_edge(node[-1], UY, shear)
    sheared.load_edge(node[:, -1], UX, 2 * shear)
    sheared.load_edge(node[:, 0], UX, -2 * shear)
    return [
        _limit_load("Web in pure bending, 6 deep", bent),
        _limit_load("Web in pure shear, 6 deep", sheared),
    ]
