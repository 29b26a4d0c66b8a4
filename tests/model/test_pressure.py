import numpy as np
import pytest

from fepipe.model.patch_load import loaded_areas


def grid(cells, jitter=0.0):
    """Unit squares, with every node moved at random by up to `jitter`."""
    u, v = np.meshgrid(np.arange(cells + 1.0), np.arange(cells + 1.0), indexing="ij")
    points = np.column_stack([u.ravel(), v.ravel()])
    points += np.random.default_rng(1).uniform(-jitter, jitter, points.shape)
    first = (np.arange(cells)[:, None] * (cells + 1) + np.arange(cells)).ravel()
    return points, first[:, None] + [0, cells + 1, cells + 2, 1]


def test_part_of_one_element_gives_the_integrals_of_its_shape_functions():
    points, elements = grid(1)
    shares = loaded_areas(points, elements, (0.0, 0.0), (0.5, 1.0))
    # The integrals of 1 - u and of u from 0 to 1/2 are 3/8 and 1/8; each has two nodes.
    assert shares == pytest.approx([3 / 16, 3 / 16, 1 / 16, 1 / 16])


def test_a_whole_trapezoid_gives_more_to_its_longer_side():
    points = np.array([[0.0, 0.0], [4.0, 0.0], [3.0, 1.0], [1.0, 1.0]])
    shares = loaded_areas(points, np.array([[0, 1, 2, 3]]), (-1.0, -1.0), (5.0, 2.0))
    # h (2a + b) / 12 at each end of the side a.
    assert shares == pytest.approx([10 / 12, 10 / 12, 8 / 12, 8 / 12], rel=1e-3)


@pytest.mark.parametrize("shape", ["distorted", "clockwise", "triangles"])
@pytest.mark.parametrize(("low", "high"), [((1.3, 2.0), (6.1, 4.45)), ((3.4, 3.4), (3.5, 3.6))])
def test_force_and_centre_are_exact_on_any_mesh(shape, low, high):
    points, elements = grid(8, jitter=0.24)
    if shape == "clockwise":
        elements[::2] = elements[::2, ::-1]
    if shape == "triangles":
        elements = np.vstack([elements[:, [0, 1, 2, 2]], elements[:, [0, 2, 3, 3]]])
    shares = loaded_areas(points, elements, low, high)
    assert shares.sum() == pytest.approx((high[0] - low[0]) * (high[1] - low[1]), rel=1e-12)
    assert shares @ points / shares.sum() == pytest.approx(np.add(low, high) / 2, abs=1e-8)
    assert shares.min() >= 0
