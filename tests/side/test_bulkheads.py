"""A bulkhead is a deck that stands upright: in the side, in the model and under the patch."""

from dataclasses import replace

import numpy as np
import pytest
from first_load import build_model, build_side, load_case, position_job

from fepipe.assess.placement.stretches import stretches
from fepipe.case import parse_case, read_case
from fepipe.errors import OWN_MESH, InputError
from fepipe.layout.patch import Patch
from fepipe.side.mass import mass_of
from fepipe.side.symmetry import is_symmetric
from fepipe.side_model.geometry.mapping import HullMapping

SIDE = """
format = 1
ship = {displacement_t = 1000}
material = {yield_mpa = 355}
load = [{name = "ice", pressure_mpa = 1.0, height_m = 0.4, length_m = 0.8}]
mesh = {size_mm = 100}
[grillage]
length_m = 2.4
height_m = 1.6
framing = "longitudinal"
ice_belt_m = [0, 1.6]
scantlings = "net"
plating = {thickness_mm = 14}
frames = {spacing_m = 0.4, profile = "FB 160x14"}
"""
TRANSVERSE = SIDE.replace("longitudinal", "transverse")
WEB_FRAMES = '[grillage.web_frames]\nx_m = [0.8, 1.6]\nprofile = "T 400x12 + 100x14"\n'
STRINGER = '[grillage.stringers]\nz_m = [0.8]\nprofile = "T 300x12 + 100x14"\n'
DECK = "[[grillage.deck]]\nz_m = 0.8\nthickness_mm = 9\nwidth_m = 0.6\n"
INNER = "[grillage.inner_side]\ndistance_m = 0.7\nthickness_mm = 9\n"
HOPPER = INNER.replace("0.7", "[1.1, 0.7]\nz_m = [0, 0.8]")
CURVED = "[grillage.shape]\nwaterline_angle_deg = [15, 30]\nflare_angle_deg = [10, 25]\n"
NORMAL = CURVED + 'webs = "normal"\n'
GIRDER = 'width_m = 0.5\nends_on = "girder"'
PATCH = Patch("p", "bulkhead", 1.2, 0.8, 0.8, 0.4)


def bulkhead(x_m=1.2, mm=9, more="width_m = 0.6"):
    return f"[[grillage.bulkhead]]\nx_m = {x_m}\nthickness_mm = {mm}\n{more}\n"


def detail(table, keys):
    return f'[[grillage.{table}]]\nmember = "bulkhead"\n{keys}\n'


STIFFENERS = detail("web_stiffener", 'every = 1\nprofile = "FB 80x8"')


def side_of(text):
    return build_side(parse_case(text))


def model_of(text):
    model = build_model(parse_case(text), PATCH)
    assert [item.text for item in model.audit if not item.ok] == []
    return model


def web(model, kind):
    member = next(each for each in model.members if each.name.startswith(kind))
    return np.unique(model.structure.shells.nodes[model.elements_of("web", member)])


def solved(text, patch=PATCH, mpa=1.0):
    return position_job(parse_case(text), patch, mpa).perform(1, None)[0]


def positions(side, kind):
    return [member.position for member in side.of_kind(kind)]


def test_it_takes_the_place_of_a_frame_or_a_web_frame():
    side = side_of(TRANSVERSE + WEB_FRAMES + bulkhead(0.4) + bulkhead(1.6))
    assert (positions(side, "frame"), positions(side, "web_frame")) == ([1200, 2000], [800])
    assert side.web_frame_spacing_m == 0.4


def test_it_supports_what_crosses_it_and_is_searched():
    load = load_case(parse_case(SIDE + STRINGER + bulkhead()))
    side = load.side
    for member in (*side.of_kind("frame"), *side.of_kind("stringer")):
        assert side.supports(member) == (0, 1200, 2400)
    assert side.supports(side.members_by_id["bulkhead-1"]) == (0, 800, 1600)
    assert "bulkhead-1" in {each.member.id for each in stretches(load)}


@pytest.mark.parametrize(
    ("text", "widths"),
    [
        (bulkhead(), [1600]),
        (bulkhead(more="width_m = 3"), [3000]),
        (bulkhead(more=GIRDER), [500]),
        (bulkhead() + INNER, [700]),
        (bulkhead(more="") + HOPPER, [1100]),
        (bulkhead() + DECK, [2400, 2400]),
        (bulkhead(more=GIRDER) + DECK, [2400, 500]),
        (bulkhead() + DECK.replace("0.6", '2\nends_on = "girder"'), [2000, 2000]),
    ],
)
def test_the_modelled_width(text, widths):
    assert [each.depth for each in side_of(SIDE + text).plated_structures] == widths


@pytest.mark.parametrize(
    ("text", "area"),
    [(bulkhead(), 1600 * 600), (bulkhead(more="") + HOPPER, 1600 * 700 + 800 * 400 / 2)],
)
def test_its_mass_is_that_of_the_plate_as_drawn(text, area):
    groups = mass_of(side_of(SIDE + text), "net")["mass_by_group_t"]
    assert groups["bulkheads"] == pytest.approx(area * 9 * 7.85e-9, rel=1e-4)


def test_it_is_no_mirror_image_of_one_that_ends_otherwise():
    assert is_symmetric(side_of(SIDE + bulkhead(0.8) + bulkhead(1.6)), "x")
    other = bulkhead(1.6, more='width_m = 1.6\nends_on = "bulkhead"')
    assert not is_symmetric(side_of(SIDE + bulkhead(0.8) + other), "x")


@pytest.mark.parametrize(
    ("keys", "held"), [("width_m = 0.6", [1, 1, 0, 1, 1, 1]), (GIRDER, [1, 0, 0, 0, 0, 0])]
)
def test_its_cut_edge_is_held_only_where_what_it_ends_on_is_stiff(keys, held):
    model = model_of(SIDE + bulkhead(more=keys))
    _, level, z = model.parametric.T
    on_edge = (level == level.max()) & (z > 0) & (z < 1600)
    assert np.unique(model.structure.fixed[on_edge], axis=0).tolist() == [held]


@pytest.mark.parametrize(
    "text",
    [
        SIDE + bulkhead() + CURVED + STRINGER + STIFFENERS,
        TRANSVERSE + bulkhead() + NORMAL + DECK,
        SIDE + bulkhead(more="") + NORMAL + INNER,
        SIDE + bulkhead(more="") + HOPPER + DECK + detail("opening", "at_m = 1\ndiameter_mm = 200"),
    ],
    ids=["curved", "normal", "double", "hopper"],
)
def test_it_stays_in_a_transverse_plane_on_any_side(text):
    model = model_of(text)
    assert model.nominal[web(model, "bulkhead"), 0] == pytest.approx(1200)
    if DECK in text:
        assert model.nominal[web(model, "deck"), 2] == pytest.approx(800)


def test_a_web_frame_beside_it_stays_normal():
    shape = '[grillage.shape]\nwaterline_angle_deg = 30\nwebs = "normal"\n'
    model = model_of(SIDE + WEB_FRAMES.replace("0.8, ", "") + bulkhead(0.8) + shape)
    size = np.ptp(model.nominal[web(model, "web frame")], axis=0)
    assert size[:2] == pytest.approx([407 / 2, 407 * 3**0.5 / 2], abs=0.01)


@pytest.mark.parametrize(
    ("text", "reason", "is_a_shape"),
    [
        (bulkhead(0), "0 mm from the panel's edge", False),
        (bulkhead(more=""), "width_m: is missing", False),
        (bulkhead() + bulkhead(), "0 mm apart", False),
        (bulkhead(0.85) + WEB_FRAMES, r"bulkhead\[1\]: .* 50 mm apart", False),
        (bulkhead(more="width_m = 0.2") + STRINGER, "narrower than the stringer", True),
        (bulkhead(more="width_m = 0.9") + HOPPER, "neither reaches the inner side", True),
        (bulkhead(more="width_m = 0.6\nextent_m = [0, 1]"), "extent_m: is not supported", True),
        (bulkhead(0.68) + WEB_FRAMES + NORMAL, "runs into the bulkhead", True),
        (bulkhead() + "[[grillage.breasthook]]\nz_m = 1", "not a known key", True),
        (bulkhead() + "[grillage.shape]\nflare_angle_deg = 80", "outside -70 to 70", True),
    ],
)
def test_only_the_refusal_of_a_real_shape_points_to_the_mesh(text, reason, is_a_shape):
    with pytest.raises(InputError, match=reason) as refusal:
        HullMapping(side_of(SIDE + text))
    assert (OWN_MESH in str(refusal.value)) == is_a_shape


def test_it_is_read_from_a_table_of_members(tmp_path):
    (tmp_path / "m.csv").write_text("kind,x,thickness,width,ends_on\nbulkhead,1.2,9,0.5,girder\n")
    (tmp_path / "side.toml").write_text(SIDE + 'members_file = "m.csv"\n')
    typed = side_of(SIDE + bulkhead(more=GIRDER))
    assert build_side(read_case(tmp_path / "side.toml")).members == typed.members


def test_only_a_narrow_one_needs_a_moment_at_the_upper_deck():
    for keys, needs_moment in (("width_m = 0.6", False), (GIRDER, True)):
        assert model_of(SIDE + bulkhead(more=keys)).top_hinge.weights.any() == needs_moment


def test_a_thin_one_fails_by_buckling():
    result = solved(SIDE + bulkhead(mm=4), mpa=2.0)
    assert (result.verdict, result.governing_member) == ("fail", "bulkhead at x = 1.2 m")
    assert result.governing_mode == "web_buckling"


@pytest.mark.long
def test_a_sound_one_passes():
    assert solved(SIDE + bulkhead(mm=12) + STIFFENERS, mpa=2.0).verdict == "pass"


@pytest.mark.long
@pytest.mark.parametrize("keys", ["width_m = 0.6", GIRDER])
def test_it_is_as_strong_as_a_deck_in_the_same_side_turned_upright(keys):
    turned = TRANSVERSE.replace("length_m = 2.4\nheight_m = 1.6", "length_m = 1.6\nheight_m = 2.4")
    turned = turned.replace("[0, 1.6]", "[0, 2.4]") + bulkhead(mm=6, more=keys)
    turned = turned.replace("bulkhead]]\nx_m", "deck]]\nz_m")
    deck = solved(turned, Patch("p", "deck", 0.8, 1.2, 0.4, 0.8))
    upright = solved(SIDE + bulkhead(mm=6, more=keys))
    assert upright.capacity_mpa == pytest.approx(deck.capacity_mpa, rel=0.005)


@pytest.mark.long
def test_a_mirrored_side_is_as_strong():
    aft, fore = (
        solved(SIDE + bulkhead(x, 6) + shape, replace(PATCH, x_m=x))
        for x, angles in ((0.9, [10, 25]), (1.5, [-25, -10]))
        for shape in [f'[grillage.shape]\nwaterline_angle_deg = {angles}\nwebs = "normal"']
    )
    assert fore.capacity_mpa == pytest.approx(aft.capacity_mpa, rel=0.005)
