"""Fill the kernel cache, so that worker processes do not each compile the same code."""

import numpy as np

from fepipe.fem.compiled import mark_compiled
from fepipe.fem.linear.sparsity import add_products
from fepipe.fem.prepared import PreparedStructure
from fepipe.fem.structure import Beams, BeamSection, Shells, Steel, Structure


def compile_kernels() -> None:
    """Evaluate one element of each kind, and solve with its stiffness in both precisions."""
    corners = np.array([[0.0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]])
    shells = Shells(np.array([[0, 1, 2, 3]]), np.ones(1), np.zeros(1, np.int64))
    first, rod = np.zeros(1, np.int64), BeamSection(((0, 1, 0, 1),), rod=True)
    beams = Beams(np.array([[0, 1]]), np.array([[0.0, 0, 1]]), first, first, (rod,))
    structure = Structure(corners, shells, (Steel(1.0, 0.3),), np.ones((4, 6), bool), beams=beams)
    with PreparedStructure(structure) as prepared:
        assembly, zero = prepared.assembly, np.zeros(24)
        assembly.internal_force(assembly.undeformed.moved(zero))
        values = prepared.elastic.matrix()
        assembly.pattern.times(values.astype(np.float32), zero)
        prepared.elastic.factor(values, single=True).solve(zero)
        prepared.linear(zero)
        add_products(np.zeros((0, 4), np.int64), *np.zeros((3, 1, 6, 6)))
    mark_compiled()
