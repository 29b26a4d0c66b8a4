"""Mid-plane stresses of a linear elastic solution."""

import numpy as np

from fepipe.fem.shell_geometry import shell_geometry
from fepipe.fem.structure import Floats, Structure


def membrane_stress(structure: Structure, displacement: Floats) -> Floats:
    """sxx, syy and sxy at each shell's centre, in its own axes, where the enhanced modes vanish.

    `displacement` is (nodes, 6), or a stack of such solutions; the result is (..., elements, 3).
    """
    shells = shell_geometry(structure)
    nodal = displacement[..., shells["nodes"], :]
    axes = shells["frame"].swapaxes(1, 2)
    move, turn = nodal[..., :3] @ axes, nodal[..., 3:] @ axes
    warp = shells["corners"][:, :, 2]
    u, v = move[..., 0] - warp * turn[..., 1], move[..., 1] + warp * turn[..., 0]
    along, across = np.moveaxis(shells["centre_gradient"], 2, 0)
    exx, eyy, shear = (
        each.sum(axis=-1) for each in (along * u, across * v, across * u + along * v)
    )
    bulk, rigidity = shells["steel"][:, 0], shells["steel"][:, 1]
    mean, half = bulk * (exx + eyy), rigidity * (exx - eyy)
    return np.stack([mean + half, mean - half, rigidity * shear], axis=-1)
