"""Whether a shell that carries its load as an arch may snap through."""

from fepipe.fem.assembly import Assembly
from fepipe.fem.structure import Floats

# The estimate leaves out yielding and changes of shape. On a dome it was up to 1.9 times too high.
_DOUBT = 2.5


def may_snap(assembly: Assembly, linear: Floats) -> bool:
    """Say whether the load that gives this linear solution is anywhere near a peak.

    At a times that solution the unstrained structure resists with about a - q a^2 times the load.
    That peaks at 1 / (4 q). This spoils the assembly's trial state.
    """
    tiny = assembly.structure.tiny_share(linear)
    forward, backward = (
        linear.ravel() @ assembly.internal_force(assembly.undeformed.moved(share * linear))
        for share in (tiny, -tiny)
    )
    return bool(-4 * _DOUBT * (forward + backward) > tiny * (forward - backward))
