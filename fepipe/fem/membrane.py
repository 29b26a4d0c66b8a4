"""Mid-plane stresses of a linear elastic solution."""

import numpy as np

from fepipe.fem.shell_geometry import shell_geometry
from fepipe.fem.structure import Floats, Structure


class MembraneStress:
    """sxx, syy and sxy at each shell's centre, where the enhanced modes vanish.

    They are in the shell's own axes, or in two others near its plane, each (elements, 3).
    """

    def __init__(self, structure: Structure, *axes: Floats) -> None:
        self._shells = shell_geometry(structure)
        in_plane = self._shells["frame"][:, :2]
        self._turn = np.stack(axes, axis=1) @ in_plane.swapaxes(1, 2) if axes else np.eye(2)

    def __call__(self, displacement: Floats) -> Floats:
        """Of a displacement (nodes, 6), or a stack of them. The result is (..., elements, 3)."""
        shells = self._shells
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
        mean, half, sxy = bulk * (exx + eyy), rigidity * (exx - eyy), rigidity * shear
        tensor = np.stack([mean + half, sxy, sxy, mean - half], axis=-1).reshape(*sxy.shape, 2, 2)
        tensor = self._turn @ tensor @ self._turn.swapaxes(-1, -2)
        return np.asarray(tensor[..., [0, 1, 0], [0, 1, 1]])
