"""The imperfection leads the way in which a member is weaker, on a side and on a yard's mesh."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from first_load import build_model, position_job

from fepipe.case import parse_case
from fepipe.layout.patch import Patch
from fepipe.model.imperfection import bow, deck_bow, weak_ways
from fepipe.planning.plans import make_plan

ROUND_TRIP = Path(__file__).parents[2] / "scripts" / "round_trip.py"
SIDE = """
format = 1
ship = {displacement_t = 1000}
load = [{name = "ice", pressure_mpa = 1.0, height_m = 0.4, length_m = 0.8}]
material = {yield_mpa = 355}
mesh = {size_mm = 100}
[grillage]
length_m = 1.6
height_m = 1.6
framing = "transverse"
ice_belt_m = [0, 1.6]
scantlings = "net"
plating = {thickness_mm = 14}
frames = {spacing_m = 0.4, profile = "FB 140x16"}
"""
UPRIGHT = SIDE.replace("transverse", "longitudinal")
DECK = "[[grillage.deck]]\nz_m = 0.8\nthickness_mm = 6\nwidth_m = 0.6\n"
BULKHEAD = DECK.replace("deck]]\nz_m", "bulkhead]]\nx_m")
TEE = '[grillage.stringers]\nz_m = [0.8]\nprofile = "T 520x7 + 100x12"\n'
WEB_FRAME = TEE.replace("stringers]\nz_m", "web_frames]\nx_m")
ANGLE = TEE.replace('"T ', '"L ')
DOUBLE = "[grillage.stringers]\nz_m = [0.8]\nthickness_mm = 7\n"
DOUBLE += "[grillage.inner_side]\ndistance_m = 0.6\nthickness_mm = 9\n"
KINDS = ("deck", "bulkhead", "stringer", "web_frame")


def flare(degrees):
    return f"[grillage.shape]\nflare_angle_deg = {degrees}\n"


def waterline(degrees):
    return f"[grillage.shape]\nwaterline_angle_deg = {degrees}\n"


def beams(towards, member="deck"):
    keys = f'member = "{member}"\nevery = 1\nprofile = "FB 70x8"\ntowards = "{towards}"\n'
    return f"[[grillage.web_stiffener]]\n{keys}"


def patch_on(text, x_m=0.8):
    return Patch("p", next(kind for kind in KINDS if f".{kind}" in text), x_m, 0.8, 0.8, 0.4)


def moves(model):
    """Return how far forward or up the nodes of the primary web move."""
    (member,) = (each for each in model.members if each.name.startswith((*KINDS, "web frame")))
    nodes = np.unique(model.structure.shells.nodes[model.elements_of("web", member)])
    axis = int(np.ptp(model.nominal[nodes], axis=0)[[0, 2]].argmin()) * 2
    return (model.structure.coordinates - model.nominal)[nodes, axis]


def way_of(model):
    """Return the way in which the web leads on the whole, or 0 if its half-waves cancel."""
    found = moves(model)
    return int(np.sign(found.mean())) if abs(found.mean()) > 0.6 * abs(found).mean() else 0


def without_sweep(text):
    return parse_case(f"{text}\n[analysis]\nsweep_imperfection_scale = 0")


@pytest.mark.parametrize(
    ("text", "way"),
    [
        (SIDE + DECK, 1),
        (SIDE + DECK + flare(30), -1),
        (SIDE + DECK + flare(-20), 1),
        (SIDE + DECK + beams("up"), -1),
        (SIDE + DECK + beams("down") + flare(20), 1),
        (SIDE + DECK + beams("down") + flare(45), -1),
        (UPRIGHT + BULKHEAD + beams("forward", "bulkhead"), -1),
        (SIDE + TEE, 0),
        (SIDE + TEE + "web_angle_deg = 70", 1),
        (SIDE + TEE + flare(30), -1),
        (SIDE + DOUBLE + flare(30), -1),
        (SIDE + ANGLE + 'flange_towards = "up"', -1),
        (SIDE + ANGLE + 'flange_towards = "up"\nweb_angle_deg = 70', 1),
        (UPRIGHT + WEB_FRAME + "web_angle_deg = 110", -1),
    ],
    ids=lambda each: " ".join(each.split("x16")[1].split()[-9:]) if isinstance(each, str) else "",
)
def test_the_way_of_the_bow(text, way):
    assert way_of(build_model(without_sweep(text), patch_on(text))) == way


def test_a_web_frame_bows_and_sweeps_into_the_acute_angle_at_either_end_of_the_ship():
    """Where the side closes in forwards, a transverse web has its acute angle forward of it."""
    fore, aft = (
        np.sort(moves(build_model(parse_case(text), patch_on(text))))
        for text in (UPRIGHT + WEB_FRAME + waterline(degrees) for degrees in (25, -25))
    )
    assert fore.min() > -1e-9 and fore.max() > 526 / 200
    assert fore == pytest.approx(-aft[::-1], abs=0.01)


@pytest.mark.parametrize("way", [1, -1])
def test_an_oblique_frame_sweeps_into_its_acute_angle(way):
    model = build_model(parse_case(SIDE + TEE + waterline(25 * way)), patch_on(TEE))
    x, level, z = model.parametric.T
    on_edge = (x == 400) & (level > 130) & (z > 300) & (z < 500)
    found = (model.structure.coordinates - model.nominal)[on_edge, 0]
    assert len(found) and found == pytest.approx(way * 800 / 1000, rel=0.1)


def test_each_bay_has_its_own_way_and_panels_keep_to_the_acute_angle():
    ways = weak_ways(np.array([-20, 0.5, 20, 20]), 0, np.array([0, 0.2, 0, 1]))
    assert [each.tolist() for each in ways] == [[-1, 0, 1, -1], [-1, 0, 1, 1], [-1, 0, 1, 1]]


@pytest.mark.parametrize("shape", [bow, deck_bow])
def test_a_long_bay_bows_in_full_wherever_the_patch_lies(shape):
    along = np.arange(0.0, 3001, 250)
    found = shape(np.array(500.0), np.array(3000.0), np.pi * along / 3000, np.array(0.5), -1)
    assert found == pytest.approx([0, *[-500 / 200] * 11, 0])


def read_back(text, folder):
    (case := folder / "side.toml").write_text(text)
    path = runpy.run_path(str(ROUND_TRIP))["read_back"](case, "abaqus", folder, "ice-p")
    return make_plan(path)


@pytest.mark.parametrize(
    ("text", "way"),
    [
        (SIDE + DECK + flare(20), -1),
        (SIDE + DECK + beams("up"), -1),
        (SIDE + DECK + beams("down") + flare(20), 1),
        (UPRIGHT + WEB_FRAME + waterline(-25), -1),
    ],
    ids=["flare", "beams", "both", "stern"],
)
def test_a_yards_mesh_takes_the_same_way(text, way, tmp_path):
    patch = patch_on(text)
    own = f'[[patch]]\nname = "p"\nmember = "{patch.member}"\nx_m = 0.8\nz_m = 0.8'
    plan = read_back(text + own, tmp_path)
    assert way_of(plan.source.model([plan.layout.on_nearest(patch)])) == way


@pytest.mark.parametrize(
    ("text", "count"),
    [(DECK + flare(30), 1), (DECK + beams("up"), 1), (ANGLE, 1), (DECK, 0), (TEE, 0)],
    ids=["flare", "beams", "angle", "deck", "tee"],
)
def test_a_reversed_bow_bars_a_pass_where_there_is_a_weak_way(text, count, tmp_path):
    (case := tmp_path / "side.toml").write_text(
        f"{SIDE}{text}[analysis]\nbow_imperfection_scale = -1"
    )
    assert (
        sum("bow_imperfection_scale = -1" in each for each in make_plan(case).deviations) == count
    )


@pytest.mark.long
@pytest.mark.parametrize(
    "text",
    [SIDE + DECK + flare(30), SIDE + DOUBLE + flare(30), UPRIGHT + BULKHEAD + waterline(-30)],
    ids=["deck", "double side", "bulkhead"],
)
def test_the_default_bow_is_weaker_than_the_reversed_one(text):
    default, reverse = (
        position_job(parse_case(f"{text}[analysis]\nbow_imperfection_scale = {sign}"), patch, 1.0)
        .perform(1, None)[0]
        .capacity_mpa
        for sign in (1, -1)
        for patch in [patch_on(text)]
    )
    assert default < 0.99 * reverse
