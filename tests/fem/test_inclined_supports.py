"""A structure that is turned as a whole, with its supports and load, behaves as it did."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from fepipe.fem.prepared import PreparedStructure
from fepipe.fem.structure import Steel
from fepipe.verify.buckling import square_in_compression
from fepipe.verify.plate_mesh import UZ, PlateMesh
from fepipe.verify.tracing import trace

TURN = Rotation.from_rotvec([0.9, -0.5, 0.7]).as_matrix()


def turn(vectors):
    return (vectors.reshape(-1, 3) @ TURN.T).reshape(vectors.shape)


def turned(structure, load):
    inclined = replace(
        structure,
        coordinates=turn(structure.coordinates),
        support_axes=np.tile(TURN.T, (len(structure.fixed), 1, 1)),
    )
    return inclined, turn(load)


def sliding_plate():
    """Two edges are clamped but slide along themselves. The other two are hinged, and pull in."""
    sheet = PlateMesh.rectangle((800, 400), (10, 6), 12, Steel(206000, 0.3, 355, 1000))
    sheet.hold(sheet.node[:, [0, -1]], 1, 2, 3, 4, 5)
    sheet.hold(sheet.node[[0, -1]], 2, 3)
    sheet.hold(sheet.node[0, 0], 0)
    sheet.load_surface(UZ, 1.0)
    return sheet.structure(large=True), sheet.load


def assert_turned(found, upright, tolerance):
    """Translations and rotations, or forces and moments, each on their own scale."""
    for part in (slice(0, 3), slice(3, 6)):
        expected = turn(upright)[:, part]
        assert found[:, part] == pytest.approx(expected, abs=tolerance * np.abs(expected).max())


def test_the_linear_solution():
    plate, load = sliding_plate()
    tilted, tilted_load = turned(plate, load)
    with PreparedStructure(plate) as upright, PreparedStructure(tilted) as inclined:
        assert_turned(inclined.linear(tilted_load), upright.linear(load), 1e-9)


def test_the_plastic_path_and_its_reactions():
    upright, inclined = (
        trace(*each, 1.0, lambda p: p.load_factor >= 4, [4.0])[-1]
        for each in (sliding_plate(), turned(*sliding_plate()))
    )
    assert upright.displacement[:, UZ].max() > 12  # one thickness
    assert_turned(inclined.displacement, upright.displacement, 2e-3)
    assert_turned(inclined.reaction, upright.reaction, 2e-3)
    in_support_axes = inclined.displacement.reshape(-1, 3) @ TURN
    assert np.abs(in_support_axes.reshape(-1, 6)[sliding_plate()[0].fixed]).max() < 1e-4


def test_a_simply_supported_square_buckles_at_a_factor_of_four():
    sheet = square_in_compression(16)
    points = trace(
        *turned(sheet.structure(large=True), sheet.load),
        1.5,
        lambda point: point.buckling_mode is not None,
    )
    assert points[-1].load_factor == pytest.approx(4, rel=0.03)
