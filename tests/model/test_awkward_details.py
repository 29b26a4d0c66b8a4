"""Brackets, hoppers and flare: each meshes soundly with few elements, or is refused by name."""

import math
from pathlib import Path

import numpy as np
import pytest
from first_load import build_model, build_side, contact_on, find_positions
from test_features import detail, elastic, make_case, volume

from fepipe.case import parse_case
from fepipe.errors import InputError
from fepipe.layout.patch import Patch
from fepipe.model.quality import aspect_ratios, largest_angles
from fepipe.output.language.wording import Wording
from fepipe.side_model.geometry.mapping import HullMapping
from fepipe.side_model.meshing import edge_counts, filler, mesh
from fepipe.side_model.meshing.brackets import _in_columns

PATCH = Patch("middle", "web_frame", 1.2, 0.8, 1.2, 0.4)
TEE, PLATE = 'profile = "T 500x14 + 140x16"', "thickness_mm = 12"
FLARE = "[grillage.shape]\nflare_angle_deg = {}\n"
BOW = "[grillage.shape]\nflare_angle_deg = [55, 45]\nwaterline_angle_deg = [25, 32]\n"


def side(more="", web_frames=TEE):
    sizes = {"belt": (0.4, 1.2), "plating": 15, "height": 1.6, "x_m": 1.2, "length": 2.4}
    return make_case(more, 'profile = "FB 180x16"', web_frames, **sizes)


def sound(more="", web_frames=TEE):
    model = build_model(side(more, web_frames), PATCH)
    assert [item.text for item in model.audit if not item.ok] == []
    return model


def end_bracket(length, height, **keys):
    return detail("end_bracket", length_mm=length, height_mm=height, thickness_mm=10, **keys)


def tripping(length):
    return detail("tripping_bracket", every=1, length_mm=length, thickness_mm=10)


def hopper(z_m, distance_m, spacing_m=None):
    frames = f'frames = {{ spacing_m = {spacing_m}, profile = "HP 140x8" }}\n' * bool(spacing_m)
    return f"[grillage.inner_side]\nthickness_mm = 11\n{z_m = }\n{distance_m = }\n{frames}"


def excess(model):
    return [item.text for item in model.audit if item.id == "mesh.excess_elements"]


@pytest.fixture(scope="module")
def plain():
    return sound()


@pytest.mark.parametrize(("flare", "length", "height"), [(25, 200, 450), (40, 400, 600)])
def test_a_bracket_on_a_flared_shell_leaves_no_loose_node(flare, length, height):
    model = sound(FLARE.format(flare) + end_bracket(length, height))
    assert len(np.unique(model.structure.shells.nodes)) == len(model.nominal)
    assert np.isfinite(elastic(model, contact_on(model, PATCH).forces)).all()
    # One leg follows the shell and the other lies level, on each of two brackets.
    drawn = length * height * math.cos(math.radians(flare)) * 10
    most_lost = 0.05 if "short of its tip" in model.audit[-1].text else 0.02
    assert 1 - most_lost < volume(model, model.elements_of("bracket")) / drawn < 1.0001


AWKWARD = {
    "long end bracket": (end_bracket(700, 100), TEE),
    "token end bracket": (end_bracket(700, 20), TEE),
    "token tripping bracket": (tripping(20), TEE),
    "low tripping bracket": (tripping(400), 'profile = "T 240x14 + 140x16"'),
    "flanged brackets on a bow": (BOW + end_bracket(250, 200, member="frame", flange_mm=50), TEE),
    "steep hopper": (hopper([0.5, 1.1], [1.25, 0.22]), PLATE),
    "hopper on flare": (
        hopper([1.2, 1.4], [1.0, 0.7], 0.6)
        + FLARE.format("40\nwaterline_angle_deg = 20")
        + detail("slot", collar="lug")
        + detail("opening", at_m=1.0, length_mm=250, width_mm=150),
        PLATE,
    ),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_an_awkward_detail_meshes_soundly_and_in_proportion(plain, name):
    assert len(sound(*AWKWARD[name]).element_part) < 4 * len(plain.element_part)


def test_inner_frames_just_out_of_line_on_a_hopper_cost_little():
    in_line, missed = (sound(hopper([0.4, 1.2], [1.4, 0.6], at), PLATE) for at in (0.4, 0.403))
    assert len(missed.element_part) < 1.5 * len(in_line.element_part)


@pytest.mark.parametrize("height", [150, 250])
def test_brackets_and_inner_frames_keep_their_size_where_a_hopper_widens_the_side(height):
    bare = hopper([0, 1.6], [1.6, 0.6], 0.55)
    model = sound(bare + end_bracket(200, height, member="frame", at_m=1.2), PLATE)
    drawn = 6 * 200 * height / 2 * 10
    assert volume(model, model.elements_of("bracket")) == pytest.approx(drawn, rel=1e-4)
    for number, part in enumerate(model.side_parts):
        if part.role == "web" and part.member.on_inner_side:
            nodes = model.structure.shells.nodes[model.element_part == number]
            assert np.ptp(model.nominal[nodes, 1]) == pytest.approx(part.member.depth, abs=0.01)


@pytest.mark.parametrize("ends", ["welded", "sniped"])
def test_a_stiffener_starts_at_the_tip_of_the_bracket_under_it_on_a_flared_double_side(ends):
    bars = detail("web_stiffener", every=1, profile="FB 100x10", ends=ends)
    more = FLARE.format("30\nwaterline_angle_deg = [25, 35]") + bars
    model = sound(hopper([0, 1.6], [1.6, 1]) + more + end_bracket(200, 200, member="frame"), PLATE)
    assert model.elements_of("stiffener").any()


def test_the_audit_names_a_token_bracket_for_its_elements_and_its_lost_tip(plain):
    model = sound(end_bracket(700, 20))
    (text,) = excess(model)
    assert "one of 20 mm on the bracket on the web frame" in text
    assert "bracket on the web frame at x = 1.2 m stops short of its tip" in model.audit[-1].text
    assert 0.5 < volume(model, model.elements_of("bracket")) / (700 * 20 * 10) < 1
    assert excess(plain) == []
    words = Wording("ru")
    words.phrase(text), words.phrase(model.audit[-1].text)
    assert not words.untranslated


def test_a_detail_that_floods_the_mesh_is_refused_before_any_element_is_made(monkeypatch):
    monkeypatch.setattr(filler, "fill", lambda *_: pytest.fail("elements were made"))
    monkeypatch.setattr("fepipe.side_model.meshing.mesher._FLOOD_ELEMENTS", 0)
    monkeypatch.setattr("fepipe.side_model.meshing.mesher._FLOOD_MULTIPLE", 2)
    case = make_case(frames='profile = "T 115x10 + 20x10"', length=2.4, x_m=1.2)
    with pytest.raises(InputError, match=r"short edges, .* on the flange of the frame"):
        build_model(case, PATCH)


def test_shapes_that_never_improve_end_the_effort_and_fail_the_audit(monkeypatch, plain):
    monkeypatch.setattr(mesh, "MAX_ASPECT_RATIO", 1.0)
    monkeypatch.setattr("fepipe.model.audit.MAX_ASPECT_RATIO", 1.0)
    monkeypatch.setattr(edge_counts.EdgeCounts, "even_up", lambda *_: None)
    model = build_model(side(), PATCH)
    assert [item.id for item in model.audit if not item.ok] == ["mesh.aspect_ratio"]
    assert len(model.element_part) < 4 * len(plain.element_part)


@pytest.mark.parametrize("corner_deg", [35, 90, 145])
@pytest.mark.parametrize(("long", "short"), [(4, 4), (8, 3), (12, 2)])
def test_columns_fill_a_slanted_bracket_within_its_outline(corner_deg, long, short):
    way = np.array([math.cos(math.radians(corner_deg)), math.sin(math.radians(corner_deg))])
    ring = np.array([*([i, 0.0] for i in range(long + 1)), *(j * way for j in range(short, 0, -1))])
    legs = list(range(long + 1)), [0, *range(len(ring) - 1, long, -1)]
    filling = _in_columns(ring, *legs, is_anticlockwise=True)
    corners = np.vstack([ring, filling.inner])[filling.quads]
    (x1, y1), (x2, y2) = (corners[:, 2] - corners[:, 0]).T, (corners[:, 3] - corners[:, 1]).T
    assert 0.9 < (x1 * y2 - x2 * y1).sum() / (long * short * way[1]) < 1 + 1e-9
    assert aspect_ratios(corners).max() <= 3
    assert largest_angles(corners).max() <= 170


def test_true_levels_are_distances_from_the_shell_and_can_be_undone():
    shape = HullMapping(build_side(side(hopper([0.5, 1.1], [1.25, 0.5]) + BOW, PLATE)))
    flat = np.random.default_rng(0).uniform(0, (2400, 500, 1600), (50, 3))
    flat[0] = 1200, 500, 200
    true = shape.with_true_levels(flat)
    assert true[0, 1] == pytest.approx(1250)
    assert shape.with_flat_levels(true) == pytest.approx(flat)


def test_a_frames_short_elements_follow_the_bow_of_the_web_that_it_passes():
    path = Path(__file__).parents[1] / "fixtures" / "sides" / "bow-squeezes-flange.toml"
    case = parse_case(path.read_text())
    (patch,) = find_positions(case, ["web-frame-midspan-2"]).patches
    assert all(item.ok for item in build_model(case, patch).audit)
