"""A layout beyond the parametric side: a bilge, a stem, and members that slant."""

import math

import numpy as np
import pytest
from pytest import approx

from fepipe.assess.coverage.places import places_along_members
from fepipe.assess.load_case import LoadCase
from fepipe.layout.footprint import footprint
from fepipe.layout.layout import Area, Layout
from fepipe.layout.member import Member
from fepipe.layout.patch import Patch
from fepipe.layout.rectangle import Rectangle
from fepipe.layout.surface import Surface
from fepipe.rules.design_load import DesignLoad
from fepipe.rules.result import ChapterResult

RADIUS = 2000.0
QUARTER = math.pi / 2 * RADIUS


def surface_of(xs, zs, point, **more):
    return Surface(tuple(xs), tuple(zs), tuple(tuple(point(x, z) for z in zs) for x in xs), **more)


def bilge():
    """The station z is the girth, from the flat bottom to the upright side."""

    def point(x, girth):
        return x, RADIUS * (1 - math.sin(girth / RADIUS)), RADIUS * (1 - math.cos(girth / RADIUS))

    return surface_of((0.0, 5000.0), np.linspace(0, QUARTER, 17), point)


def test_a_bilge_turns_from_the_bottom_to_the_side():
    surface = bilge()
    assert surface.normal(100, 0) == approx([0, 0, 1], abs=1e-3)
    assert surface.normal(100, QUARTER) == approx([0, 1, 0], abs=1e-3)
    assert surface.arc_length("vertical", 100, 0, QUARTER) == approx(QUARTER, rel=1e-6)
    patch = Patch("p", "web_frame", 2.5, 0.4, 2.0, 0.8)
    assert footprint(surface, 5000, QUARTER, patch).edges == approx((1500, 3500, 0, 800), abs=0.01)


def test_a_shell_turns_round_a_stem_from_one_side_to_the_other():
    def point(girth, z):
        return RADIUS * math.sin(girth / RADIUS), RADIUS * (1 - math.cos(girth / RADIUS)), z

    surface = surface_of(np.linspace(0, 2 * QUARTER, 33), (0.0, 3000.0), point)
    normals = surface.normal([0, QUARTER, 2 * QUARTER], 0)
    assert normals == approx(np.array([[0, 1, 0], [-1, 0, 0], [0, -1, 0]]), abs=1e-3)
    assert surface.area((0, 2 * QUARTER), (0, 3000)) == approx(math.pi * RADIUS * 3000, rel=1e-5)


def test_facets_meet_in_a_knuckle():
    def point(x, girth):
        return x, max(1000 - girth, 0.0), max(girth - 1000, 0.0)

    surface = surface_of((0.0, 1.0), (0.0, 1000.0, 2000.0), point, degree=1)
    assert surface.normal(0, [999, 1001]) == approx(np.array([[0, 0, 1], [0, 1, 0]]))


def member(*line, **more):
    return Member(id="m", name="m", kind="web_frame", line=line, web_thickness=12, **more)


def test_a_member_may_slant_and_bend():
    cant = member((0, 0), (500, 1000), (500, 3000))
    assert (cant.direction, cant.point_at(500), cant.point_at(2000)) == (
        "vertical",
        (250, 500),
        (500, 2000),
    )
    assert cant.meets(Rectangle(200, 300, 400, 600)) and not cant.meets(Rectangle(0, 100, 400, 600))
    assert cant.stations_within((100, 400)) == (200, 800)
    assert member((0, 0), (3000, 400)).direction == "horizontal"


class OnePatch(LoadCase):
    name = kind = edition = "test"
    layout = None

    def area_load(self, region):
        return DesignLoad(region, 0.5, 0.5, 1.0, 0.5, 1.0, 1.0, 1.0, 2.0, (), ())

    positions = criteria = checks = None


def test_the_places_follow_a_cant_frame_as_far_as_it_lies_in_the_area():
    cant = member((0, 0), (3000, 6000), supports=(0, 6000), bay_ends=(0, 6000), carries=(0,))
    load_case = OnePatch()
    areas = (Area(0, 2000, 1000, 6000, "belt"),)
    load_case.layout = Layout(length=4000, height=6000, areas=areas, members=(cant,))
    x, z = np.array([patch.centre_mm for patch in places_along_members(load_case)]).T
    assert x == approx(z / 2, abs=1e-3)
    assert (z.min(), z.max()) == approx((1250, 4000))
    assert np.diff(z).max() <= 250 + 1e-3


def test_a_load_case_with_no_checks_cannot_go_unnoticed():
    class Unchecked(LoadCase):
        layout = area_load = positions = criteria = None

    with pytest.raises(TypeError, match="checks"):
        Unchecked()
    with pytest.raises(ValueError, match="has to say so"):
        ChapterResult()
