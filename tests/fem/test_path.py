"""Path following on small plates whose behaviour theory knows."""

from unittest.mock import Mock

import numpy as np
import pytest
from solvers import SOLVERS

from fepipe.fem.equilibrium import Equilibrium
from fepipe.fem.path import LoadPath
from fepipe.fem.settings import Settings
from fepipe.fem.static import LinearStatic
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
    return sheet.structure(large=True)


def pressed_to(pressure, **settings):
    def finished(point):
        return point.load_factor >= pressure

    return trace(pressed_plate(), 1.0, finished, [pressure], Settings(**settings))[-1]


def test_reactions_balance_the_load():
    point = pressed_to(6.0)
    assert point.load_factor == 6.0
    total = point.reaction[:, :3].sum(axis=0) / (6.0 * 800 * 400)
    np.testing.assert_allclose(total, [0, 0, -1], atol=1e-4)


@pytest.mark.parametrize(
    "settings",
    [{"reuse_factors": False}, {"threads": 2}, *({"linear_solver": name} for name in SOLVERS[1:])],
    ids=str,
)
def test_newton_the_other_solver_and_threads_find_the_same_state(settings):
    expected = pressed_to(6.0).displacement[:, UZ].max()
    assert pressed_to(6.0, **settings).displacement[:, UZ].max() == pytest.approx(expected, 1e-3)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_perfect_plate_leaves_the_flat_branch_at_its_buckling_load(solver):
    structure = square_in_compression(16).structure(large=True)
    points = trace(structure, 1.5, lambda p: p.load_factor > 5, (), Settings(linear_solver=solver))
    buckled = next(point for point in points if point.buckling_mode is not None)
    assert buckled.load_factor == pytest.approx(4, rel=0.03)
    assert all(point.stable for point in points)
    assert np.abs(points[-1].displacement[:, UZ]).max() > 2.5  # half the thickness


def side_by_side(first, second, factor):
    """One structure of the two, 5 m apart, with the second's load times the factor."""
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
        np.vstack([first.load, factor * second.load]),
    )


@pytest.mark.parametrize("critical", [3.0, 5.5])
def test_an_elastic_plate_buckles_far_from_the_steel_that_yields(critical):
    """Timoshenko's k = 4, while the pressed plate flows and sets the length of the steps."""
    pressed, far = pressed_plate(), square_in_compression(16).structure(large=True)
    count = len(pressed.coordinates)
    with LoadPath(side_by_side(pressed, far, 4 / critical)) as path:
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
    with LoadPath(square_in_compression(16).structure(large=True)) as path:
        loads = [point.load_factor for point in path.follow(1.5)]
    assert path.ending == PathEnd.NO_STABLE_BRANCH
    assert max(loads) == pytest.approx(4, rel=0.03)


def test_a_path_that_stops_converging_ends_with_its_points(monkeypatch):
    find = Equilibrium.find
    monkeypatch.setattr(
        Equilibrium, "find", lambda self, *a, **k: None if self.peak > 2 else find(self, *a, **k)
    )
    with LoadPath(pressed_plate()) as path:
        loads = [point.load_factor for point in path.follow(1.0)]
    assert path.ending == PathEnd.NO_CONVERGENCE
    assert loads == sorted(loads)
    assert loads[-1] > 2


def test_single_precision_gives_the_elastic_solution_in_full():
    with LoadPath(pressed_plate()) as path, LinearStatic(pressed_plate()) as static:
        exact = static.solve(pressed_plate().load)
        assert np.abs(path.linear_displacement - exact).max() < 1e-9 * np.abs(exact).max()


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_structure_that_nothing_holds_is_refused(solver):
    sheet = PlateMesh.rectangle((800, 400), (6, 4), 12, Steel(206000, 0.3))
    sheet.load_surface(UZ, 1.0)
    with pytest.raises(np.linalg.LinAlgError, match="singular"):
        LinearStatic(sheet.structure(large=False), solver)
    with pytest.raises(np.linalg.LinAlgError, match="singular"):
        LoadPath(sheet.structure(large=False), Settings(linear_solver=solver))


def test_first_yield_of_a_bar_in_tension():
    sheet = PlateMesh.rectangle((400, 100), (4, 1), 10, Steel(206000, 0.0, 355))
    sheet.hold(sheet.node[0], *ALL)
    sheet.load_edge(sheet.node[-1], 0, 1000.0)
    with LoadPath(sheet.structure(large=True)) as path:
        assert path.first_yield() == pytest.approx(355, rel=1e-4)


@pytest.mark.parametrize("user", [LoadPath, LinearStatic])
def test_a_first_factorisation_that_fails_frees_its_solver(user, monkeypatch):
    solver = Mock(factorise=Mock(side_effect=np.linalg.LinAlgError))
    monkeypatch.setattr(f"{user.__module__}.linear_solver", lambda *_: solver)
    with pytest.raises(np.linalg.LinAlgError):
        user(pressed_plate())
    solver.close.assert_called_once()
