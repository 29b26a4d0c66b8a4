"""Mid-plane stresses of a linear elastic solution."""

import numpy as np
from scipy import sparse

from fepipe.fem.shell_geometry import shell_geometry
from fepipe.fem.structure import Floats, Structure


class MembraneStress:
    """sxx, syy and sxy at each shell's centre, where the enhanced modes vanish.

    They are in the shell's own axes, or in two others near its plane, each (elements, 3).
    """

    def __init__(self, structure: Structure, *axes: Floats) -> None:
        shells = shell_geometry(structure)
        # What each of a shell's 24 unknowns gives, as (unknown, element, ...)
        x, y = (shells["frame"][:, None, axis] for axis in range(2))
        warp = shells["corners"][:, :, 2:]
        u, v = (np.dstack([a + 0 * warp, b * warp]) for a, b in ((x, -y), (y, x)))
        along, across = np.moveaxis(shells["centre_gradient"][..., None], 2, 0)
        exx, eyy, shear = (
            each.reshape(-1, 24).T for each in (along * u, across * v, across * u + along * v)
        )
        bulk, rigidity = shells["steel"][:, 0], shells["steel"][:, 1]
        mean, half, sxy = bulk * (exx + eyy), rigidity * (exx - eyy), rigidity * shear
        tensor = np.stack([mean + half, sxy, sxy, mean - half], axis=-1).reshape(*sxy.shape, 2, 2)
        if axes:
            turn = np.stack(axes, axis=1) @ shells["frame"][:, :2].swapaxes(1, 2)
            tensor = turn @ tensor @ turn.swapaxes(1, 2)
        entries = np.moveaxis(tensor[..., [0, 1, 0], [0, 1, 1]], 0, -1).ravel()
        unknowns = (6 * shells["nodes"][:, :, None] + np.arange(6)).reshape(-1, 24).repeat(3, 0)
        self._used, columns = np.unique(unknowns.ravel(), return_inverse=True)
        self._matrix = sparse.csr_array((entries, columns, np.arange(0, len(entries) + 1, 24)))

    def __call__(self, displacement: Floats) -> Floats:
        """Of a displacement (nodes, 6), or a stack of them. The result is (..., elements, 3)."""
        stack = displacement.shape[:-2]
        stresses = self._matrix @ displacement.reshape(*stack, -1)[..., self._used].T
        return np.asarray(stresses.T.reshape(*stack, -1, 3))
