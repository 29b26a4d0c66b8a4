"""Sides as yards draw them: what is laid out, checked and loaded, and what is refused."""

import re
from pathlib import Path

import pytest
from first_load import build_model, build_side, find_positions
from long_form import INNER, PLATE_WEBS, refusal, table, text_with

import fepipe
from fepipe.assess.coverage.clearing import Coverage
from fepipe.case import parse_case
from fepipe.errors import InputError
from fepipe.planning.plans import make_plan

ROOT = Path(__file__).parents[2]
FAULTS = ROOT / "tests" / "fixtures" / "faults"
NO_WEB_FRAMES = {'[grillage.web_frames]\nx_m = [2.4, 4.8]\nprofile = "T 690x14 + 200x20"\n': ""}
NO_STRINGERS = {'[grillage.stringers]\nz_m = [2.4]\nprofile = "T 490x12 + 150x20"\n': ""}
THIN = "T 490x4 + 150x20"
ON_WEB = {"member": "web_frame", "member_at_m": 2.4}


def model_of(text):
    case = parse_case(text)
    model = build_model(case, find_positions(case).patches[0])
    assert [item.text for item in model.audit if not item.ok] == []
    return model


def saved(folder, *tables, edits=None):
    (path := folder / "side.toml").write_text(text_with(*tables, edits=edits))
    return path


@pytest.mark.parametrize("name", ["section-change", "insert-plate", "no-web-frames"])
def test_it_meshes_soundly(name):
    assert len(model_of((FAULTS / f"{name}.toml").read_text()).element_part) < 12_000


@pytest.mark.parametrize(
    ("name", "missed", "met"),
    [("lug-near-miss", "= 196", "= 200"), ("depth-near-miss", "T 200x10", "T 193x10")],
)
def test_a_near_miss_costs_at_most_twice_the_elements(name, missed, met):
    text = (FAULTS / f"{name}.toml").read_text()
    near, exact = (len(model_of(each).element_part) for each in (text, text.replace(missed, met)))
    assert near <= 2 * exact


def test_a_pattern_of_stiffeners_stops_at_an_opening():
    side = build_side(parse_case((FAULTS / "wing-tank.toml").read_text()))
    hole = next(each for each in side.openings if each.member.kind == "web_frame")
    here = (bar for bar in side.web_stiffeners if bar.member == hole.member)
    ends = [end for bar in here if bar.stations[0] == hole.station for end in bar.levels]
    assert hole.level + hole.width / 2 + 50 in ends
    assert all(abs(end - hole.level) >= hole.width / 2 + 50 for end in ends)


def test_a_joint_in_a_span_is_no_support_and_is_loaded(tmp_path):
    keys = {"action": "change", "kind": "web_frame", "at_m": 2.4, "extent_m": [3.13, 3.71]}
    plan = make_plan(saved(tmp_path, table("member", **keys, profile="T 690x9 + 200x20")))
    (member,) = (m for m in plan.side.of_kind("web_frame") if m.position == 2400)
    assert list(plan.side.supports(member)) == [0, 4800]
    heights = [place.z_m for place in Coverage(plan).listed() if place.x_m == 2.4]
    assert min(abs(z - 3.42) for z in heights) < 0.05


@pytest.mark.parametrize(
    "thinner",
    [
        table("strake", z_m=[2.5, 3.5], x_m=[0.8, 1.6], thickness_mm=8),
        table("web_insert", **ON_WEB, between_m=[3, 4], thickness_mm=4),
        table("member", action="change", kind="stringer", extent_m=[1, 2], profile=THIN),
    ],
)
def test_the_checks_find_a_thin_insert(tmp_path, thinner):
    def failures(*tables):
        checks = fepipe.check(saved(tmp_path, *tables)).checks
        return {c.id for c in checks if c.utilisation and c.utilisation > 1}

    assert failures(thinner) - failures()


def test_a_deck_alone_is_loaded(tmp_path, executor):
    deck = table("deck", z_m=3.0, thickness_mm=16, width_m=1.0, ends_on="girder")
    result = fepipe.run(
        saved(tmp_path, deck, edits=NO_WEB_FRAMES | NO_STRINGERS), out=tmp_path / "o"
    )
    assert len(result.coverage) > 3
    assert all(place.member.startswith("deck") for place in result.coverage)


def test_each_hull_area_along_the_side_has_its_own_pressure(tmp_path):
    zone = table("zone", region="Si", z_m=[1.9, 4.4], x_m=[0, 2.8])
    path = saved(tmp_path, zone, edits={"ice_belt_m = [2.0, 4.4]": "ice_belt_m = [1.9, 4.4]"})
    plan = make_plan(path)
    assert [(z.region, z.aft, z.fore) for z in plan.side.zones] == [
        ("Mi", 2800, 7200),
        ("Si", 0, 2800),
        ("Sl", 0, 2800),
        ("Ml", 2800, 7200),
    ]
    required = {p.x_m: plan.job(p).required_mpa for p in plan.positions.patches}
    by_area = {z.region: load.required_mpa for z, load in plan.load_case.loaded_areas.items()}
    assert required[max(required)] == by_area["Mi"] != by_area["Si"]
    # The patch on the aft web frame reaches into both, and takes each by its area there.
    in_mi = 0.5 - 0.4 / plan.load_case.design_load.width_m
    assert required[2.4] == pytest.approx(in_mi * by_area["Mi"] + (1 - in_mi) * by_area["Si"])


@pytest.mark.parametrize(
    ("more", "edits", "cause"),
    [
        ("", NO_WEB_FRAMES | NO_STRINGERS, "web frame"),
        (
            table(
                "member",
                action="change",
                kind="web_frame",
                extent_m=[0, 1],
                profile="T 800x14 + 200x20",
            ),
            None,
            "changes its depth.* not supported",
        ),
        (
            INNER.replace("= 1.2", "= [3.2, 1.2]\nz_m = [0, 1]"),
            PLATE_WEBS,
            "60 degrees.* not supported",
        ),
        (INNER.replace("= 1.2", "= [2.2, 1.2]"), PLATE_WEBS, "one for each height"),
        (2 * table("web_insert", **ON_WEB, thickness_mm=20), None, "overlaps another"),
        (table("web_insert", **ON_WEB, from_shell_mm=[400, 0], thickness_mm=20), None, "from, to"),
        (table("opening", **ON_WEB, at_m=1, diameter_mm=300, ring="HP 120x7"), None, "flat bar"),
        (table("zone", region="Si", z_m=[2.0, 4.4], x_m=[2, 4]), None, "overlaps"),
    ],
)
def test_refusals(more, edits, cause):
    assert re.search(cause, refusal(more, edits=edits))


@pytest.mark.parametrize(
    "more",
    [
        table("deck", z_m=1.0, thickness_mm=12, width_m=1.0, x_m=[0, 2]),
        table("slot", **ON_WEB, ring="FB 100x10"),
        INNER + "flare_angle_deg = 10",
    ],
)
def test_a_key_of_another_part_is_unsupported_and_no_other_is_offered(more):
    with pytest.raises(InputError, match="is not supported in this table"):
        parse_case(text_with(more))
