"""Beams and rods, against beam theory and thin-walled section theory."""

from dataclasses import replace

import numpy as np
import pytest
from test_shell import CORNERS, STEEL, dense_tangent, rigid_move

from fepipe.fem.assembly import Assembly, Configuration
from fepipe.fem.beam_section import section_constants
from fepipe.fem.prepared import PreparedStructure
from fepipe.fem.structure import BeamSection, Steel
from fepipe.verify.beams import cantilever
from fepipe.verify.tracing import trace

BAR = BeamSection(((-5, 5, 0, 100),))
ANGLE = BeamSection(((-2, 2, 0, 196), (-2, 98, 196, 200)))


def straight(section, steel, length=2000, count=32, large=False):
    nodes = np.linspace((0, 0, 0), (length, 0, 0), count + 1)
    return replace(cantilever(nodes, section, steel), large_displacement=large)


def at_the_tip(structure, load):
    return np.pad([load], ((len(structure.fixed) - 1, 0), (0, 0))).astype(float)


def tip(structure, load):
    with PreparedStructure(structure) as prepared:
        return prepared.linear(at_the_tip(structure, load))[-1]


def test_torsion_constant_of_a_rectangle_meets_saint_venants_series():
    odd = np.arange(1, 99, 2)
    factor = (1 - 192 / np.pi**5 / 10 * np.sum(np.tanh(odd * np.pi * 5) / odd**5)) / 3
    constants = section_constants(BAR)
    assert constants.torsion_constant == pytest.approx(factor * 100 * 10**3, rel=1e-3)
    assert constants.shear_centre == pytest.approx((0, 50), abs=1e-6)


def test_a_thin_angle_has_its_shear_centre_where_the_legs_meet():
    constants = section_constants(ANGLE)
    assert constants.shear_centre == pytest.approx((0, 198), abs=0.5)
    assert constants.torsion_constant == pytest.approx(296 * 4**3 / 3, rel=0.02)


def test_an_eccentric_cantilever_bends_and_twists_as_beam_theory_says():
    young, inertia = STEEL.youngs_modulus, 10 * 100**3 / 12
    shear = young / 2.6
    deflection = 2000**3 / (3 * young * inertia) + 2000 / (5 / 6 * shear * 1000)
    assert tip(straight(BAR, STEEL), (0, 0, 1, 0, 0, 0))[2] == pytest.approx(deflection, rel=1e-3)
    stretch = 2000 / young * (1 / 1000 + 50**2 / inertia)  # pulled at its foot
    assert tip(straight(BAR, STEEL), (1, 0, 0, 0, 0, 0))[0] == pytest.approx(stretch, rel=1e-6)
    twist = 50 * 2000 / (shear * section_constants(BAR).torsion_constant)
    assert tip(straight(BAR, STEEL), (0, 1, 0, 0, 0, 0))[3] == pytest.approx(twist, rel=1e-6)


def test_a_beam_levels_off_at_its_plastic_moment():
    structure = straight(BAR, Steel(206000, 0.3, 355, 1.0), count=2)
    load = at_the_tip(structure, (0, 0, 0, 0, 355 * 10 * 100**2 / 4, 0))
    points = trace(structure, load, 0.5, lambda point: point.displacement[-1, 4] > 2)
    assert points[-1].load_factor == pytest.approx(1, rel=1e-3)


def test_a_rod_carries_axial_force_alone():
    assembly = Assembly(straight(replace(BAR, rod=True), STEEL, length=100, count=1))
    move = np.array([[0, 0, 0, 0, 0, 0], [1, 2, 3, 0.1, 0.2, 0.3]])
    force = assembly.internal_force(Configuration.undeformed(2).moved(move))
    stress = 355 + 1000 * (0.01 - 355 / 206000)
    np.testing.assert_allclose(force[6:], [1000 * stress, 0, 0, 0, 0, 0], atol=1e-6)


def test_rigid_rotation_is_free_and_the_tangent_matches_finite_differences():
    structure = cantilever(CORNERS[:2], ANGLE, STEEL)
    assembly = Assembly(replace(structure, fixed=np.zeros((2, 6), bool)))
    at = Configuration.undeformed(2).moved(rigid_move(np.array([0.7, -1.9, 1.1]), 2))
    assert np.abs(assembly.internal_force(at)).max() < 1e-3
    scale = np.tile([1, 1, 1, 0.05, 0.05, 0.05], 2)
    at = at.moved(scale * np.random.default_rng(0).normal(size=12))

    def change(step):
        return assembly.internal_force(at.moved(step)) - assembly.internal_force(at.moved(-step))

    differences = scale * np.array([change(step) for step in np.diag(1e-5 * scale)]) / 2e-5
    tangent = dense_tangent(assembly, at) * np.outer(scale, scale)
    assert np.abs(tangent - (differences + differences.T) / 2).max() < 1e-7 * np.abs(tangent).max()
