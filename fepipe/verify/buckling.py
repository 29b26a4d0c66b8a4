"""Elastic buckling of simply supported plates, found where the tangent's inertia changes."""

from collections.abc import Callable

import numpy as np

from fepipe.fem.assembly import Assembly
from fepipe.fem.linear.multifrontal import Factor, Ordering
from fepipe.fem.structure import Steel
from fepipe.verify.comparison import Comparison
from fepipe.verify.plate_mesh import RX, RY, UX, UY, UZ, PlateMesh

_STEEL = Steel(206000, 0.3)
_WIDTH, _THICKNESS = 1000.0, 5.0
# Force on an edge as long as the plate is wide, at a buckling coefficient of 1
_UNIT_FORCE = (
    np.pi**2 * _STEEL.youngs_modulus * _THICKNESS**3 / (12 * (1 - _STEEL.poisson**2) * _WIDTH)
)


def _plate(length: float, divisions: tuple[int, int], *, free_edge: bool = False) -> PlateMesh:
    sheet = PlateMesh.rectangle((length, _WIDTH), divisions, _THICKNESS, _STEEL)
    sheet.hold(sheet.node[[0, -1]], UZ, RX)
    sheet.hold(sheet.node[:, [0] if free_edge else [0, -1]], UZ, RY)
    sheet.hold(sheet.node[0, 0], UY)
    sheet.hold(sheet.node[0], UX)
    return sheet


def square_in_compression(divisions: int = 32) -> PlateMesh:
    sheet = _plate(_WIDTH, (divisions, divisions))
    sheet.load_edge(sheet.node[-1], UX, -_UNIT_FORCE)
    return sheet


def _outstand_in_compression() -> PlateMesh:
    sheet = _plate(20 * _WIDTH, (64, 16), free_edge=True)
    sheet.load_edge(sheet.node[-1], UX, -_UNIT_FORCE)
    return sheet


def _square_in_shear() -> PlateMesh:
    sheet = _plate(_WIDTH, (32, 32))
    for edge, unknown in ((sheet.node, UY), (sheet.node.T, UX)):
        sheet.load_edge(edge[-1], unknown, _UNIT_FORCE)
        sheet.load_edge(edge[0], unknown, -_UNIT_FORCE)
    sheet.hold(sheet.node[0], UY)
    return sheet


def _critical_factor(sheet: PlateMesh) -> float:
    """Bisect for the load at which the flat state gets a negative pivot."""
    flat = sheet.linear_displacement()
    assembly = Assembly(sheet.structure(large=True))
    factor = Factor(Ordering(assembly.pattern, 1))
    stable, unstable = 0.1, 100.0
    while unstable > 1.0005 * stable:
        middle = np.sqrt(stable * unstable)
        if factor.factorise(assembly.tangent(assembly.undeformed.moved(middle * flat))):
            unstable = middle
        else:
            stable = middle
    return float(stable + unstable) / 2


def plate_buckling() -> list[Comparison]:
    cases: list[tuple[str, Callable[[], PlateMesh], float]] = [
        ("square in compression, 32 x 32", square_in_compression, 4.0),
        ("long with a free edge, 64 x 16", _outstand_in_compression, 0.43),
        ("square in shear, 32 x 32", _square_in_shear, 9.34),
    ]
    return [
        Comparison(f"Buckling k, {name}", "plate theory", k, _critical_factor(plate()), 0.02)
        for name, plate, k in cases
    ]
