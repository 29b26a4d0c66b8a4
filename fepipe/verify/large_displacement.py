"""Elastic shells at large displacements."""

import numpy as np

from fepipe.fem.structure import Floats, Steel
from fepipe.verify.comparison import Comparison, worst_point
from fepipe.verify.plate_mesh import ALL, MIRROR_X, MIRROR_Y, RX, RY, RZ, UX, UY, UZ, PlateMesh
from fepipe.verify.tracing import TENTHS, displacements_at_tenths, trace

_SZE = "Sze, Liu and Lo 2004"
_SHEAR_SHORTENING = (0.103, 0.381, 0.763, 1.184, 1.604, 2.002, 2.370, 2.705, 3.010, 3.286)
_SHEAR_DEFLECTION = (1.309, 2.493, 3.488, 4.292, 4.933, 5.444, 5.855, 6.190, 6.467, 6.698)
# fmt: off
_THICK_ROOF = (  # load over 3000, central deflection
    (0.1980, 1.638), (0.4686, 4.477), (0.6381, 7.057), (0.7246, 9.339), (0.7421, 11.293),
    (0.7023, 12.903), (0.6182, 14.188), (0.5055, 15.217), (0.3830, 16.125), (0.2717, 17.094),
    (0.1940, 18.299), (0.1729, 19.852), (0.2303, 21.780), (0.3871, 24.049), (0.5093, 25.293),
    (0.6644, 26.601), (0.8549, 27.964), (1.0835, 29.374),
)
_THIN_ROOF = (
    (0.1182, 5.271), (0.1837, 10.799), (0.1953, 12.892), (0.1901, 14.472), (0.1671, 15.501),
    (0.0923, 16.602), (0.0083, 17.008), (-0.0622, 15.780), (-0.0861, 14.767), (-0.1142, 14.451),
    (-0.1288, 15.778), (-0.1196, 18.320), (-0.0825, 21.420), (-0.0006, 24.824), (0.1427, 28.302),
    (0.3559, 31.720), (0.6417, 35.024), (1.0313, 38.450),
)
# fmt: on


def _strip(length: float) -> PlateMesh:
    sheet = PlateMesh.rectangle((length, 1), (16, 1), 0.1, Steel(1.2e6, 0.0))
    sheet.hold(sheet.node[0], *ALL)
    return sheet


def cantilever_under_shear() -> list[Comparison]:
    sheet = _strip(10)
    sheet.load_edge(sheet.node[-1], UZ, 4.0)
    tip = displacements_at_tenths(sheet.structure(large=True), sheet.load, sheet.node[-1, 0])
    name = "Cantilever under end shear, 16 x 1"
    return [
        worst_point(f"{name}, shortening", _SZE, _SHEAR_SHORTENING, -tip[:, UX], 0.02),
        worst_point(f"{name}, deflection", _SZE, _SHEAR_DEFLECTION, tip[:, UZ], 0.02),
    ]


def cantilever_rolled_up() -> list[Comparison]:
    sheet = _strip(12)
    sheet.hold(sheet.node, UY, RX, RZ)  # a moment on a fixed axis is conservative only in a plane
    sheet.load_edge(sheet.node[-1], RY, -50 * np.pi / 3)
    tip = displacements_at_tenths(sheet.structure(large=True), sheet.load, sheet.node[-1, 0])
    angle = 2 * np.pi * np.array(TENTHS)
    name = "Cantilever rolled into a circle, 16 x 1"
    shortening, deflection = 12 * (1 - np.sin(angle) / angle), 12 * (1 - np.cos(angle)) / angle
    return [
        worst_point(f"{name}, shortening", "exact", shortening, -tip[:, UX], 0.02),
        worst_point(f"{name}, deflection", "exact", deflection, tip[:, UZ], 0.02),
    ]


def thick_hinged_roof() -> list[Comparison]:
    return [_hinged_roof(12.7, 16, np.array(_THICK_ROOF))]


def thin_hinged_roof() -> list[Comparison]:
    return [_hinged_roof(6.35, 24, np.array(_THIN_ROOF))]


def _hinged_roof(thickness: float, divisions: int, reference: Floats) -> Comparison:
    """Measure how far the path is from the published points, with each axis over its range."""
    sheet = PlateMesh(
        lambda s, t: (254 * s, 2540 * np.sin(0.1 * t), 2540 * np.cos(0.1 * t)),
        (divisions, divisions),
        thickness,
        Steel(3102.75, 0.3),
    )
    sheet.hold(sheet.node[0], *MIRROR_X)
    sheet.hold(sheet.node[:, 0], *MIRROR_Y)
    sheet.hold(sheet.node[:, -1], UX, UY, UZ)
    sheet.load[0, UZ] = -3000 / 4
    points = trace(
        sheet.structure(large=True), sheet.load, 0.02, lambda point: point.load_factor > 1.1
    )
    curve = np.array([(0, 0), *((p.load_factor, -p.displacement[0, UZ]) for p in points)])

    ranges = np.ptp(np.vstack([reference, (0, 0)]), axis=0)
    along = np.linspace(0, len(curve) - 1, 200 * len(curve))
    dense = np.column_stack([np.interp(along, np.arange(len(curve)), axis) for axis in curve.T])
    distance = np.linalg.norm((dense[:, None] - reference) / ranges, axis=2).min(axis=0).max()
    name = f"Hinged roof, t = {thickness}, {divisions} x {divisions}, distance from the curve"
    return Comparison(name, _SZE, 0.0, float(distance), 0.02, scale=1.0)
