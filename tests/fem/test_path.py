"""Path following on small plates whose behaviour theory knows."""

from contextlib import contextmanager

import numpy as np
import pytest

from fepipe.fem.equilibrium import Equilibrium
from fepipe.fem.linear.multifrontal import Factor
from fepipe.fem.prepared import PreparedStructure
from fepipe.fem.settings import Settings
from fepipe.fem.step import PathEnd
from fepipe.fem.structure import Shells, Steel, Structure
from fepipe.fem.tangent import Tangent
from fepipe.verify.buckling import square_in_compression
from fepipe.verify.plate_mesh import ALL, UZ, PlateMesh
from fepipe.verify.tracing import trace


def pressed_plate():
    sheet = PlateMesh.rectangle((800, 400), (12, 8), 12, Steel(206000, 0.3, 355, 1000))
    sheet.hold(np.concatenate([sheet.node[[0, -1]].ravel(), sheet.node[:, [0, -1]].ravel()]), *ALL)
    sheet.load_surface(UZ, 1.0)
    return sheet.structure(large=True), sheet.load


def compressed_square():
    sheet = square_in_compression(16)
    return sheet.structure(large=True), sheet.load


@contextmanager
def path_of(structure, load, threads=1, **settings):
    with PreparedStructure(structure, threads) as prepared:
        yield prepared.path(load, Settings(**settings))


def points_to(path, pressure):
    points = []
    for point in path.follow(path.first_yield(), [pressure]):
        points.append(point)
        if point.load_factor >= pressure:
            return points


def pressed_to(pressure, **settings):
    with path_of(*pressed_plate(), **settings) as path:
        return points_to(path, pressure)[-1]


def test_reactions_balance_the_load():
    point = pressed_to(6.0)
    assert point.load_factor == 6.0
    total = point.reaction[:, :3].sum(axis=0) / (6.0 * 800 * 400)
    np.testing.assert_allclose(total, [0, 0, -1], atol=1e-4)


@pytest.mark.parametrize("settings", [{"reuse_factors": False}, {"threads": 2}], ids=str)
def test_newton_and_threads_find_the_same_state(settings):
    expected = pressed_to(6.0).displacement[:, UZ].max()
    assert pressed_to(6.0, **settings).displacement[:, UZ].max() == pytest.approx(expected, 1e-3)


def test_a_perfect_plate_leaves_the_flat_branch_at_its_buckling_load():
    points = trace(*compressed_square(), 1.5, lambda p: p.load_factor > 5)
    buckled = next(point for point in points if point.buckling_mode is not None)
    assert buckled.load_factor == pytest.approx(4, rel=0.03)
    assert all(point.stable for point in points)
    assert np.abs(points[-1].displacement[:, UZ]).max() > 2.5  # half the thickness


def side_by_side(first, second):
    """One structure of the two, 5 m apart."""
    shells = Shells(
        np.vstack([first.shells.nodes, second.shells.nodes + len(first.coordinates)]),
        np.append(first.shells.thickness, second.shells.thickness),
        np.append(first.shells.steel, second.shells.steel + len(first.steels)),
    )
    return Structure(
        np.vstack([first.coordinates, np.add(second.coordinates, (5000, 0, 0))]),
        shells,
        first.steels + second.steels,
        np.vstack([first.fixed, second.fixed]),
    )


@pytest.mark.parametrize("critical", [3.0, 5.5])
def test_an_elastic_plate_buckles_far_from_the_steel_that_yields(critical):
    """Timoshenko's k = 4, while the pressed plate flows and sets the length of the steps."""
    (pressed, pressure), (far, thrust) = pressed_plate(), compressed_square()
    count = len(pressed.coordinates)
    with path_of(side_by_side(pressed, far), np.vstack([pressure, 4 / critical * thrust])) as path:
        assert path.first_yield() < critical / 3
        points = path.follow(path.first_yield())
        buckled = next(point for point in points if point.buckling_mode is not None)
        assert next(points).stable
    assert buckled.load_factor == pytest.approx(critical, rel=0.03)
    mode = np.abs(buckled.buckling_mode[:, UZ])
    assert mode[:count].max() < 0.01 * mode[count:].max()


def test_an_unstable_branch_that_cannot_be_left_ends_the_path(monkeypatch):
    monkeypatch.setattr(
        Tangent,
        "unstable_mode",
        lambda tangent: tangent.solve(tangent.load_response, np.sign(tangent.load_response)),
    )  # in the plate's plane: no way out
    with path_of(*compressed_square()) as path:
        loads = [point.load_factor for point in path.follow(1.5)]
    assert path.ending == PathEnd.NO_STABLE_BRANCH
    assert max(loads) == pytest.approx(4, rel=0.03)


def test_a_path_that_stops_converging_ends_with_its_points(monkeypatch):
    find = Equilibrium.find
    monkeypatch.setattr(
        Equilibrium,
        "find",
        lambda self, *a, **k: None if self.count.peak > 2 else find(self, *a, **k),
    )
    with path_of(*pressed_plate()) as path:
        loads = [point.load_factor for point in path.follow(1.0)]
    assert path.ending == PathEnd.NO_CONVERGENCE
    assert loads == sorted(loads)
    assert loads[-1] > 2


def test_single_precision_gives_the_elastic_solution_in_full():
    structure, load = pressed_plate()
    with PreparedStructure(structure) as prepared:
        path, exact = prepared.path(load), prepared.linear(load)
        assert np.abs(path.linear_displacement - exact).max() < 1e-9 * np.abs(exact).max()


@pytest.mark.parametrize("solve", [PreparedStructure.linear, PreparedStructure.path])
def test_a_structure_that_nothing_holds_is_refused(solve):
    sheet = PlateMesh.rectangle((800, 400), (6, 4), 12, Steel(206000, 0.3))
    sheet.load_surface(UZ, 1.0)
    with PreparedStructure(sheet.structure(large=False)) as prepared:
        for _ in range(2):  # a kept factor must not hide the fault
            with pytest.raises(np.linalg.LinAlgError, match="singular"):
                solve(prepared, sheet.load)


def test_first_yield_of_a_bar_in_tension():
    sheet = PlateMesh.rectangle((400, 100), (4, 1), 10, Steel(206000, 0.0, 355))
    sheet.hold(sheet.node[0], *ALL)
    sheet.load_edge(sheet.node[-1], 0, 1000.0)
    with path_of(sheet.structure(large=True), sheet.load) as path:
        assert path.first_yield() == pytest.approx(355, rel=1e-4)


@pytest.mark.parametrize("reuse_factors", [True, False])
@pytest.mark.parametrize("keeps_factor", [False, True])
def test_a_later_path_has_the_digits_of_a_fresh_one(keeps_factor, reuse_factors):
    structure, load = pressed_plate()
    lopsided, settings = (
        load * structure.coordinates[:, :1] / -400,
        Settings(reuse_factors=reuse_factors),
    )
    with PreparedStructure(structure) as fresh:
        expected = points_to(fresh.path(load, settings), 5.0)
    with PreparedStructure(structure) as fresh:
        linear = fresh.linear(load)
    with PreparedStructure(structure, keeps_factor=keeps_factor) as used:
        points_to(used.path(lopsided, settings), 5.0)
        assert used.assembly.has_yielded
        np.testing.assert_array_equal(used.linear(load), linear)
        found = points_to(used.path(load, settings), 5.0)
        np.testing.assert_array_equal(used.linear(load), linear)
    for point, wanted in zip(found, expected, strict=True):
        assert point.load_factor == wanted.load_factor
        np.testing.assert_array_equal(point.displacement, wanted.displacement)
        np.testing.assert_array_equal(point.reaction, wanted.reaction)


@pytest.mark.parametrize(("keeps_factor", "elastic", "factors"), [(True, 1, 2), (False, 2, 1)])
def test_paths_share_an_elastic_factor_only_if_asked(monkeypatch, keeps_factor, elastic, factors):
    """Otherwise the paths have a single factor, which their tangents overwrite."""
    calls, factorise = [], Factor.factorise

    def noting(factor, values, **precision):
        calls.append((factor, values.copy()))
        return factorise(factor, values, **precision)

    monkeypatch.setattr(Factor, "factorise", noting)
    structure, load = pressed_plate()
    with PreparedStructure(structure, keeps_factor=keeps_factor) as prepared:
        for _ in range(2):
            points_to(prepared.path(load), 4.0)
    assert sum(np.array_equal(values, calls[0][1]) for _, values in calls) == elastic
    assert len({factor for factor, _ in calls}) == factors
