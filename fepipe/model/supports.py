"""What table 1.2.17.2-2 fixes on each boundary, and a hinge in place of the top one."""

import numpy as np

from fepipe.fem.structure import Flags, Floats
from fepipe.layout.surface import Surface
from fepipe.messages import message
from fepipe.model.model import Model, TopHinge, X

# ux, uy, uz and the three rotations. The shell's normal is y.
TOP_AND_BOTTOM = np.array([False, True, True, True, True, True])
FORE_AND_AFT = np.array([True, True, False, True, True, True])


def hinge_along_the_top(
    model: Model, nominal: Floats, surface: Surface, height: float, is_at_top: Flags
) -> TopHinge:
    """Return the hinge at the top of the web frames and of any inner side."""
    x = model.parametric[:, X]
    is_counted = np.array([bool(p.member) or p.role == "inner_plating" for p in model.parts])
    nodes = np.unique(model.structure.shells.nodes[is_counted[model.element_part]])
    nodes = nodes[is_at_top[nodes]]

    levers = nominal - surface.point(x, height)
    spin = surface.inboard * surface.tangent("horizontal", x[nodes], height)
    weights = np.zeros(model.structure.fixed.shape)
    weights[nodes] = -np.hstack([np.cross(spin, levers[nodes]), spin])
    warning = message("warning.top_cut_moment")
    return TopHinge(weights, np.linalg.norm(levers, axis=1), warning)
