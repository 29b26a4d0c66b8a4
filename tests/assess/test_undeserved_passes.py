"""Sides that a calculation of the rule's four positions alone would pass, and must not."""

import json
import re
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pytest
from first_load import build_model, contact_on

import fepipe
from fepipe.assess.capacity.criteria import StopAt
from fepipe.assess.capacity.deflections import gauges
from fepipe.assess.coverage.clearing import Coverage
from fepipe.assess.placement.patches import rule_patch
from fepipe.case import parse_case
from fepipe.cli.program import main
from fepipe.layout.patch import Patch
from fepipe.planning.plans import make_plan

FAULTS = Path(__file__).parents[1] / "fixtures" / "faults"


def weak_place(name, member, station_m):
    """The path at the run's own place on that member that is nearest to the station."""
    plan = make_plan(FAULTS / f"{name}.toml")
    places = [p for p in Coverage(plan).listed() if p.member.startswith(member.replace("_", " "))]
    if member != "web_frame":  # of the lines beside the member, the one with the highest pressure
        places = [p for p in places if p.required_mpa == max(q.required_mpa for q in places)]
    place = min(places, key=lambda p: abs((p.z_m if member == "web_frame" else p.x_m) - station_m))
    patch = replace(plan.positions.patches[0], member=member, x_m=place.x_m, z_m=place.z_m)
    return plan.job(patch).as_proof().perform(1, None)[0]


@pytest.mark.parametrize(
    ("name", "member", "station_m"),
    [
        ("stringer-above-belt", "stringer", 1.4),
        ("hole-off-centre", "web_frame", 1.6),
    ],
)
def test_a_member_that_the_rules_positions_miss_fails(name, member, station_m):
    result = weak_place(name, member, station_m)
    assert result.verdict == "fail" and result.governing_member.startswith(member.replace("_", " "))


def test_a_coarse_mesh_bars_a_pass(tmp_path, executor):
    result = fepipe.run(FAULTS / "coarse-mesh.toml", out=tmp_path)
    assert result.verdict == "inconclusive" and "mesh.size_mm = 400" in result.deviations[0]


@pytest.mark.long
def test_a_path_that_is_cut_short_bars_a_pass(tmp_path):
    result = fepipe.run(FAULTS / "stop-at.toml", out=tmp_path, report=False)
    assert result.verdict != "pass" and "stop_at_mpa = 1.95" in result.deviations[0]


def test_a_span_shorter_than_its_brackets_allow_bars_a_pass(tmp_path, executor):
    checked = fepipe.check(FAULTS / "short-span.toml")
    assert checked.verdict == "inconclusive"
    assert checked.eased[0].built_in == pytest.approx(3.2 - 2 * 0.05)
    assert "span_m" in fepipe.run(FAULTS / "short-span.toml", out=tmp_path).deviations[0]


def test_a_deck_spans_between_web_frames():
    patch = Patch("p", "deck", 1.75, 1.8, 2, 0.6)
    model = build_model(make_plan(FAULTS / "thin-deck.toml").case, patch)
    assert gauges(model, contact_on(model, patch))[0].span == 3500


@pytest.mark.parametrize(
    ("web_mm", "span"), [(280, 3660), (286.8, 3660), (323.4, 2730), (359, 1825.4), (360, 1800)]
)
def test_the_span_passes_linearly_from_ten_depths_to_the_stringers_spacing(web_mm, span):
    """The web frame is 366 mm deep, and a stringer 6 mm more than its web."""
    text = (FAULTS / "stringer-depth.toml").read_text().replace("T 359x9", f"T {web_mm}x9")
    patch = Patch("p", "web_frame", 2.8, 2.7, 2, 0.6)
    model = build_model(parse_case(f"{text}\n[mesh]\nsize_mm = 200"), patch)
    assert gauges(model, contact_on(model, patch))[0].span == pytest.approx(span, abs=0.1)


def mended(tmp_path, name, *changes):
    text = (FAULTS / f"{name}.toml").read_text()
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    (path := tmp_path / f"{name}.toml").write_text(text)
    return path


def nearest_place(path, member, x_m, z_m):
    """The proof at the run's own place, off the centre lines too, that is nearest to a point."""
    coverage = Coverage(plan := make_plan(path))
    coverage.survey(SimpleNamespace(run_task=lambda task: task.perform(1, None)))
    place = min(
        (each for each in coverage.listed() if each.member.startswith(member.replace("_", " "))),
        key=lambda each: abs(each.x_m - x_m) + abs(each.z_m - z_m),
    )
    patch = rule_patch(plan.load_case, "p", member, place.x_m, place.z_m)
    return plan.job(patch).as_proof().perform(1, None)[0]


@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "place", "weak", "strong"),
    [
        (
            "off-centre-web-frame",
            ("web_frame", 2.6, 0.5),
            "T 260x7.5 + 100x10",
            "T 320x13 + 120x14",
        ),
        ("seam-of-two-areas", ("stringer", 2.75, 1.5), "T 215x9 + 100x11", "T 320x14 + 120x14"),
    ],
)
def test_a_place_off_the_centre_line_or_across_a_seam_fails(tmp_path, name, place, weak, strong):
    assert nearest_place(FAULTS / f"{name}.toml", *place).verdict == "fail"
    assert nearest_place(mended(tmp_path, name, (weak, strong)), *place).verdict == "pass"


def at_the_required_pressure(path, *place):
    plan = make_plan(path)
    job = plan.job(rule_patch(plan.load_case, "p", *place), measures_error=False)
    return replace(job, criteria=(*job.criteria, StopAt(job.required_mpa))).perform(1, None)[0]


@pytest.mark.parametrize(
    ("name", "place"),
    [
        ("light-frame-outside-belt", ("web_frame", 1.5, 1.3)),
        pytest.param("fixity-from-light-frame", ("stringer", 1.5, 1.7), marks=pytest.mark.long),
        pytest.param("frame-ends-on-bare-plate", ("web_frame", 1.5, 1.0), marks=pytest.mark.long),
        pytest.param("token-brackets-cut-span", ("web_frame", 1.5, 1.5), marks=pytest.mark.long),
    ],
)
def test_a_frame_that_gives_way_fails_the_position(name, place):
    result = at_the_required_pressure(FAULTS / f"{name}.toml", *place)
    assert (result.verdict, result.allowable_by) == ("fail", "frames")
    assert result.frame_set_mm > 2 * result.frame_set_limit_mm and "gives way" in result.reason


def test_the_same_frame_holds_with_its_section_carried_through(tmp_path):
    path = mended(tmp_path, "light-frame-outside-belt", ("FB 80x8", "FB 210x15"))
    assert at_the_required_pressure(path, "web_frame", 1.5, 1.3).frame_usage < 0.5


def test_both_margins_stand_together(tmp_path, executor, capsys):
    """The stand-in gives 1.5 times the required pressure, and a proof allows 1.4 over 1.1."""
    assert main(["run", str(FAULTS / "two-margins.toml"), "--out", str(tmp_path)]) == 0
    stored = json.loads((tmp_path / "result.json").read_text())
    assert stored["governing_margin_percent"] == 50.0 and 15.7 <= stored["margin_percent"] <= 27.2
    both = r"position (is )?\+50.0.%.* patch lies.* at least \+" + str(stored["margin_percent"])
    assert re.search(both, " ".join(capsys.readouterr().out.split()))
    assert re.search(
        both, re.sub(r"(<[^>]*>|\s)+", " ", fepipe.report(tmp_path).read_text("utf-8"))
    )


@pytest.mark.long
def test_no_margin_is_stated_above_that_of_a_position(tmp_path):
    result = fepipe.run(FAULTS / "margin-above-a-position.toml", out=tmp_path, report=False)
    least = min(100 * (p.allowable_mpa / p.required_mpa - 1) for p in result.patches)
    assert result.verdict == "pass"
    assert result.margin_percent <= result.governing_margin_percent <= least
    shares = {p.governing_mode: [] for p in result.patches}
    for p in result.patches:
        shares[p.governing_mode].append((p.capacity_error_mpa / p.capacity_mpa, p))
    for alike in shares.values():
        measured = [share for share, p in alike if p.capacity_error_method == "measured"]
        bounds = [share for share, p in alike if p.capacity_error_method == "bound"]
        assert min(bounds, default=1.0) >= max(measured, default=0.0) - 1e-9


@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "by"),
    [
        ("short-area-at-bulkhead", "capacity"),
        ("frame-shear-near-support", "frames"),
        ("thin-insert-in-the-shell", "limit"),
    ],
)
def test_the_survey_finds_a_place_that_fails(name, by):
    """Only the places that the survey adds are solved."""
    coverage = Coverage(plan := make_plan(FAULTS / f"{name}.toml"))
    tasks = []
    coverage.survey(SimpleNamespace(run_task=lambda task: tasks.append(task) or []))
    added = sorted(tasks[0].perform(1, None), key=lambda p: (-plan.required_mpa(p), p.width_m))
    results = (plan.job(patch).as_proof().perform(1, None)[0] for patch in added)
    assert any((result.verdict, result.allowable_by) == ("fail", by) for result in results)


@pytest.mark.long
def test_a_frame_that_gives_way_on_a_finer_mesh_bars_the_pass(tmp_path):
    result = fepipe.run(FAULTS / "frame-set-near-its-limit.toml", out=tmp_path, report=False)
    assert result.verdict == "inconclusive" and result.margin_percent is None
    assert any("finer mesh" in p.reason and "gives way" in p.reason for p in result.patches)
