"""Where a patch lies on the shell, and the forces that it puts on the nodes."""

import numpy as np

from fepipe.errors import InputError
from fepipe.fem.structure import Floats, Indices
from fepipe.model.geometry.mapping import X, Z
from fepipe.model.geometry.sections import Interval
from fepipe.model.patch import Patch
from fepipe.model.pressure import loaded_areas
from fepipe.side import Side
from fepipe.units import MM_PER_M

Footprint = tuple[Interval, Interval]  # stations in x and in z

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def footprint(side: Side, patch: Patch) -> Footprint:
    """The patch has its width along the waterline, and its whole area, on the surface.

    Where frame lines cross waterlines at a slant, it is a little longer along them for that.
    """
    (x, z), surface = patch.centre_mm, side.surface
    width, height = patch.width_m * MM_PER_M, patch.height_m * MM_PER_M
    aft, fore = (surface.advance("horizontal", z, x, sign * width / 2) for sign in (-1, 1))
    low, high = (surface.advance("vertical", x, z, sign * height / 2) for sign in (-1, 1))
    overhang = max(-aft, -low, fore - side.length, high - side.height)
    if overhang > 0.01:
        raise InputError(
            f"patch {patch.name!r} overhangs the model by {overhang:.4g} mm; "
            "move it inside, or make it smaller"
        )
    for _ in range(0 if surface.is_flat else 4):
        tall = (high - low) * width * height / _area(side, (aft, fore), (low, high))
        low = max(min((low + high - tall) / 2, side.height - tall), 0.0)
        high = min(low + tall, side.height)
    return (aft, fore), (low, high)


def patch_forces(side: Side, patch: Patch, flat: Floats, plating: Indices) -> Floats:
    """Of 1 MPa normal to the shell, (nodes, 3). Their sizes add up to the patch's whole force."""
    (aft, fore), (low, high) = footprint(side, patch)
    shares = loaded_areas(flat[:, [X, Z]], plating, (aft, low), (fore, high))
    shares *= _area_ratio(side, flat[:, X], flat[:, Z])
    shares *= patch.width_m * patch.height_m * MM_PER_M**2 / shares.sum()
    return shares[:, None] * side.surface.normal(flat[:, X], flat[:, Z])


def _area(side: Side, x: Interval, z: Interval) -> float:
    xs, zs = ((low + high) / 2 + (high - low) / 2 * _POINTS for low, high in (x, z))
    ratios = _area_ratio(side, xs[:, None], zs[None])
    return float(_WEIGHTS @ ratios @ _WEIGHTS) * (x[1] - x[0]) * (z[1] - z[0]) / 4


def _area_ratio(side: Side, x: Floats, z: Floats) -> Floats:
    along_x, along_z = side.surface.slopes(x, z)
    return np.sqrt(1 + along_x**2 + along_z**2)
