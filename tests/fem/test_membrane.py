"""Mid-plane stress recovery."""

import numpy as np

from fepipe.fem.membrane import MembraneStress
from fepipe.fem.structure import Steel
from fepipe.verify.plate_mesh import ALL, UX, UZ, PlateMesh


def test_a_strip_shows_its_tension_and_none_of_its_bending():
    sheet = PlateMesh.rectangle((400, 100), (4, 2), 10, Steel(206000, 0.0))
    sheet.hold(sheet.node[0], *ALL)
    sheet.load_edge(sheet.node[-1], UX, 50 * 100 * 10)
    sheet.load_edge(sheet.node[-1], UZ, 300)
    solution = sheet.linear_displacement()
    stress = MembraneStress(sheet.structure(large=False))(np.array([solution, -2 * solution]))
    np.testing.assert_allclose(stress, [[[50, 0, 0]] * 8, [[-100, 0, 0]] * 8], atol=1e-6)
