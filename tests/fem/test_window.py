"""Loose steps in a window, and leaps, against the whole model solved tightly in fine steps."""

from functools import cache

import numpy as np
import pytest

from fepipe.fem.prepared import PreparedStructure
from fepipe.fem.settings import Settings
from fepipe.fem.step import Guide
from fepipe.fem.structure import Steel
from fepipe.verify.plate_mesh import ALL, UZ, PlateMesh

STOP = 25.0  # MPa, at which the steel under the load has yielded through


class ReadsNothing(Guide):
    def reads(self, displacement, load_factor):
        return False


@cache
def long_plate():
    """A long clamped strip that is pressed near one end, so that most of it stays elastic."""
    sheet = PlateMesh.rectangle((6000, 300), (240, 12), 20, Steel(206000, 0.3, 355, 1000))
    sheet.hold(sheet.node[:, [0, -1]].ravel(), *ALL)
    sheet.load_surface(UZ, 1.0)
    load = sheet.load.copy()
    load[np.concatenate([sheet.node[:20], sheet.node[30:]]).ravel()] = 0
    return sheet.structure(large=True), load


def followed(guide, **settings):
    structure, load = long_plate()
    with PreparedStructure(structure, 1) as prepared:
        path, points = prepared.path(load, Settings(**settings)), []
        for point in path.follow(path.first_yield(), [STOP], guide):
            points.append(point)
            if point.load_factor >= STOP:
                return path, points
    raise AssertionError(path.ending)


@cache
def reference():
    return followed(Guide(), step_scale=0.5, is_cautious=True)[1]


def deflection(point):
    return np.abs(point.displacement[:, 2]).max()


def test_loose_steps_in_a_window_lead_to_the_whole_models_state():
    path, points = followed(ReadsNothing())
    assert path.stepper.approach.factorisations and not path.stepper.approach.is_whole
    assert any(point.is_loose for point in points)
    assert deflection(points[-1]) > 2 * STOP * np.abs(path.linear_displacement[:, 2]).max()
    assert deflection(points[-1]) == pytest.approx(deflection(reference()[-1]), rel=0.02)


def test_a_stop_is_solved_tightly_and_checked_on_the_whole_model():
    path, points = followed(ReadsNothing())
    force = STOP * long_plate()[1][:, 2].sum()
    assert not points[-1].is_loose and path.is_checked
    assert points[-1].reaction[:, 2].sum() == pytest.approx(-force, rel=2e-4)


@pytest.mark.parametrize("over_first_yield", [0.9, 1.5], ids=["elastic factor", "window"])
def test_a_leap_meets_the_path_while_little_steel_has_yielded(over_first_yield):
    structure, load = long_plate()
    with PreparedStructure(structure, 1) as prepared:
        path = prepared.path(load, Settings())
        least = over_first_yield * path.first_yield()
        wanted = next(each for each in reference() if each.load_factor > least)
        point = path.leap(wanted.load_factor, lambda displacement, load_factor: True)
        assert path.is_checked
        assert bool(path.stepper.approach.factorisations) == (over_first_yield > 1)
    assert deflection(point) == pytest.approx(deflection(wanted), rel=0.01)


def test_a_leap_gives_no_point_that_its_reader_holds_unsafe():
    structure, load = long_plate()
    with PreparedStructure(structure, 1) as prepared:
        path = prepared.path(load, Settings())
        safe, unsafe = (path.leap(stop, lambda _, factor: factor < 1.5) for stop in (1.0, 2.0))
    assert safe.load_factor == 1.0 and unsafe is None
