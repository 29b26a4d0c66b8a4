"""Fill the kernel cache, so that worker processes do not each compile the same code."""

import numpy as np

from fepipe.fem.assembly import Assembly, Configuration
from fepipe.fem.compiled import mark_compiled
from fepipe.fem.linear.multifrontal import Multifrontal
from fepipe.fem.structure import Beams, BeamSection, Shells, Steel, Structure


def compile_kernels() -> None:
    """Evaluate one element of each kind, and solve with its stiffness in both precisions."""
    corners = np.array([[0.0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]])
    shells = Shells(np.array([[0, 1, 2, 3]]), np.ones(1), np.zeros(1, np.int64))
    first, rod = np.zeros(1, np.int64), BeamSection(((0, 1, 0, 1),), rod=True)
    beams = Beams(np.array([[0, 1]]), np.array([[0.0, 0, 1]]), first, first, (rod,))
    structure = Structure(
        corners, shells, (Steel(1.0, 0.3),), np.ones((4, 6), bool), np.zeros((4, 6)), beams=beams
    )
    assembly, at = Assembly(structure), Configuration.undeformed(4).moved(np.zeros(24))
    assembly.internal_force(at)
    stiffness, solver = assembly.tangent(at), Multifrontal(assembly.pattern, 1)
    for single in (True, False):
        solver.factorise(stiffness, single=single)
        assembly.pattern.times(stiffness, solver.solve(np.zeros(24)))
    mark_compiled()
