"""Whether a shell that carries its load as an arch may snap through."""

import numpy as np

from fepipe.fem.assembly import Assembly
from fepipe.fem.structure import Floats

# The estimate leaves out yielding and changes of shape. On a dome it was up to 1.9 times too high.
_DOUBT = 2.5


def may_snap(assembly: Assembly, linear: Floats) -> bool:
    """Say whether the load that gives this linear solution is anywhere near a peak.

    At a times that solution the unstrained structure resists with about a - q a^2 times the load.
    That peaks at 1 / (4 q). This spoils the assembly's trial state.
    """
    extent = np.ptp(assembly.structure.coordinates, axis=0).max()
    tiny = 1e-6 * extent / max(np.abs(linear[:, :3]).max(), 1e-30)
    forward, backward = (
        linear.ravel() @ assembly.internal_force(assembly.undeformed.moved(share * linear))
        for share in (tiny, -tiny)
    )
    return bool(-4 * _DOUBT * (forward + backward) > tiny * (forward - backward))
