"""The renderer that needs no OpenGL, and its colour scales."""

from dataclasses import replace

import numpy as np
import pytest
from PIL import ImageColor
from report_folders import double_side
from scipy.spatial.transform import Rotation

from fepipe.layout.layout import Layout
from fepipe.layout.patch import Patch
from fepipe.layout.surface import Surface
from fepipe.output.picture import scales, scene
from fepipe.output.picture.drawing import Drawing, oblique
from fepipe.output.picture.raster import NOTHING, nearest_triangles
from fepipe.results.vtu import read_fields, write_part_names, write_vtu


def test_a_triangle_covers_its_area_and_is_clipped_to_the_picture():
    inside = np.array([[[10.1, 10.3, 0], [190.2, 33.7, 0], [47.9, 171.4, 0]]])
    area = np.linalg.norm(np.cross(*(inside[0, 1:] - inside[0, 0]))) / 2
    assert (nearest_triangles(inside, 200, 200) == 0).sum() == pytest.approx(area, rel=0.002)
    beyond = np.array([[[-500, -10, 0], [900, -10, 0], [20, 900, 0]]], float)
    assert (nearest_triangles(beyond, 40, 30) == 0).all()
    edge_on = np.array([[[0, 5.5, 0], [9, 5.5, 1], [4, 5.5, 2]]], float)
    assert (nearest_triangles(edge_on, 10, 10) == NOTHING).all()


def test_triangles_that_cut_each_other_are_each_seen_where_they_are_nearer():
    plan = np.array([[-100, -100], [500, -100], [-100, 500]], float)
    rising, falling = (np.column_stack([plan, sign * (plan[:, 0] - 50)]) for sign in (1, -1))
    seen = nearest_triangles(np.array([rising, falling]), 100, 100)
    assert (seen[:, :50] == 0).all()
    assert (seen[:, 50:] == 1).all()


def test_the_faintest_yielding_is_not_drawn_as_elastic_and_a_peak_hides_nothing():
    scale = scales.scale("plastic-strain", double_side(), 355)
    assert list(scale.bands([0, 1e-9, 0.07, 0.3, 3, 19])) == [0, 1, 2, 4, 7, 8]


def test_only_yielded_steel_has_the_top_stress_colour():
    scale = scales.scale("stress", double_side(), 355.1)
    top = len(scale.colours) - 1
    assert list(scale.bands(np.float32([354, 355.1, 600]))) == [top - 1, top, top]


def test_hiding_the_inner_side_uncovers_a_yielded_web():
    fields = double_side()
    scale = scales.scale("plastic-strain", fields, 355)
    values = scales.values("plastic-strain", fields, fields.steps[-1])

    def coloured(hidden):
        elements = scene.shown_elements(fields, hidden)
        drawing = Drawing(fields, elements, fields.coordinates_mm, oblique(fields), (400, 300))
        pixels = np.asarray(drawing.paint(values, scale).convert("RGB"), int).reshape(-1, 3)
        return (np.ptp(pixels, axis=1) > 3 * np.ptp(ImageColor.getrgb(scale.colours[0]))).sum()

    assert coloured(()) == 0
    assert coloured(scene.HIDDEN_AT_FIRST) > 200


def test_a_flared_shell_is_seen_from_the_same_side_as_an_upright_one():
    upright = double_side()
    turn = Rotation.from_euler("xz", (30, 25), degrees=True)
    flared = replace(
        upright,
        coordinates_mm=turn.apply(upright.coordinates_mm),
        load_n_per_mpa=turn.apply(upright.load_n_per_mpa),
    )
    assert oblique(flared) == pytest.approx(turn.apply(oblique(upright)))


def test_a_patch_on_a_flat_bottom_is_outlined_and_seen():
    upright, turn = double_side(), Rotation.from_euler("x", 90, degrees=True)
    bottom = replace(
        upright,
        coordinates_mm=turn.apply(upright.coordinates_mm),
        load_n_per_mpa=turn.apply(upright.load_n_per_mpa),
    )
    x, z = (0, 9600), (0, 6000)
    surface = Surface(x, z, tuple(tuple((along, -up, 0) for up in z) for along in x))
    layout = Layout(length=9600, height=6000, areas=(), members=(), surface=surface)
    bottom = scene.with_outline(bottom, layout, Patch("a", "web_frame", 4.8, 3.0, 2.0, 0.5))
    outline = scene.patch_outline(bottom, bottom.coordinates_mm + np.array([0, 0, 7]))
    assert outline.min(axis=0) == pytest.approx([3800, -3250, 7])
    assert outline.max(axis=0) == pytest.approx([5800, -2750, 7])
    assert oblique(bottom) == pytest.approx(turn.apply(oblique(upright)))
    assert (scene.near_the_damage(bottom, None) == scene.near_the_damage(upright, None)).all()


def test_fields_come_back_from_their_file_with_beams_apart_from_shells(tmp_path):
    fields = double_side()
    write_vtu(fields, fields.steps[1], tmp_path / "a.vtu")
    write_part_names(fields, tmp_path / "a.parts.txt")
    back = read_fields(tmp_path, "a", [tmp_path / "a.vtu"])
    assert back.part_names == fields.part_names
    for name in ("quads", "beams", "element_part", "fixed", "thickness_mm"):
        assert np.array_equal(getattr(back, name), getattr(fields, name))
    assert np.array_equal(back.steps[0].plastic_strain, fields.steps[1].plastic_strain)
