"""Every place of the patch is cleared, on sides whose capacity is a known function of the place."""

import math
import random
from dataclasses import replace
from itertools import pairwise

import pytest
import stand_in
from openpyxl import load_workbook

import fepipe
from fepipe.assess.coverage.places import places_along_members
from fepipe.planning.plans import make_plan

SMALL = {
    "length": 6.4,
    "height": 4.0,
    "belt": [0.6, 3.4],
    "web_frames": [3.2],
    "stringers": (2.0,),
    "frame": "FB 260x22",
}


@pytest.fixture
def run(tmp_path, executor, monkeypatch):
    monkeypatch.setattr("fepipe.api.reporting.plot", lambda result, path: None)

    def run_side(strength=lambda patch: 2.0, errors=(0.0, 0.0), elastic=0.8, **changes):
        """`strength` is the capacity over the required pressure.

        `errors` are shares of it: the bound, and what a measurement finds. So is `elastic`, the
        lower bound of the capacity.
        """

        def solve(job, progress):
            required = job.required_mpa
            capacity = strength(job.patch) * required
            error = errors[bool(job.measures_error)] * capacity
            result = stand_in.patch_result(
                capacity=capacity,
                required=required,
                **vars(job.patch),
                capacity_lower_bound_mpa=elastic * capacity,
                capacity_error_mpa=error,
                capacity_error_method="measured" if job.measures_error else "bound",
                allowable_mpa=capacity - error,
                governing_mode="bending" if job.patch.member == "stringer" else "web_shear",
            )
            if capacity - error < required <= capacity:
                result = replace(result, verdict="inconclusive")
            return stand_in.as_proof(job, result) or (result, None)

        executor.solve = solve
        return fepipe.run(stand_in.write_case(tmp_path, **SMALL | changes), out=tmp_path / "out")

    return run_side


def on(result, member):
    return [place for place in result.coverage if place.member.startswith(member)]


def dip(z_m, least, width_m):
    """A notch in the web frame's capacity."""

    def strength(patch):
        away = abs(patch.z_m - z_m) / width_m if patch.member == "web_frame" else math.inf
        return min(2.0, least + (2.0 - least) * away)

    return strength


def test_the_places_span_each_member_in_steps_of_half_the_patch(run):
    result = run()
    width, height = result.loads.width_m, result.loads.height_m
    heights = [place.z_m for place in on(result, "web frame")]
    lengths = [place.x_m for place in on(result, "stringer")]
    assert (heights[0], heights[-1]) == pytest.approx((height / 2, 3.4 - height / 2), abs=1e-5)
    assert (lengths[0], lengths[-1]) == pytest.approx((width / 2, 6.4 - width / 2), abs=1e-5)
    assert max(b - a for a, b in pairwise(heights[1:])) <= height / 2
    assert max(b - a for a, b in pairwise(lengths)) <= width / 2
    assert result.verdict == "pass"
    assert {place.status for place in result.coverage} == {"run", "proved", "twin"}


def test_a_twin_is_the_mirror_image_of_a_place_with_its_own_path(run):
    result = run()
    paths = {p.by: p for p in result.coverage if p.status in ("run", "proved")}
    for twin in (place for place in result.coverage if place.status == "twin"):
        first = paths[twin.by]
        assert abs(twin.x_m - 3.2) == pytest.approx(abs(first.x_m - 3.2), abs=1e-4)
        assert abs(twin.z_m - 2.0) == pytest.approx(abs(first.z_m - 2.0), abs=1e-4)
        assert twin.required_mpa <= twin.cleared_to_mpa < first.cleared_to_mpa


def test_a_narrow_pass_clears_no_twin(run):
    result = run(lambda patch: 1.05)
    assert result.verdict == "pass" and {place.status for place in result.coverage} == {"run"}


@pytest.mark.parametrize("z_m", [1.13, 1.31, 1.5, 1.72])
def test_a_minimum_between_two_places_is_found(run, z_m):
    assert run(dip(z_m, 0.95, 0.5)).verdict == "fail"
    assert run(dip(z_m, 1.2, 0.5)).verdict == "pass"


def test_a_steep_minimum_just_over_the_required_pressure_stays_open(run):
    result = run(dip(1.31, 1.001, 0.5))
    assert {patch.verdict for patch in result.patches} == {"pass"}
    assert result.verdict == "inconclusive" and "not proved" in result.reason
    assert all(abs(p.z_m - 1.31) < 0.05 for p in result.coverage if p.status == "open")


def test_a_place_that_breaks_is_open(run):
    result = run(lambda patch: 2.0 / (patch.name != "place-2"))
    assert result.verdict == "inconclusive"
    assert [place.by for place in result.coverage if place.status == "open"] == ["place-2"]


def test_a_side_that_has_failed_traces_no_more(run):
    result = run(lambda patch: 0.5)
    assert result.verdict == "fail" and "open" in {place.status for place in result.coverage}
    assert not [patch for patch in result.patches if patch.name.startswith("place-")]


def test_an_opening_and_a_brackets_toe_get_a_place(run):
    more = '[[grillage.opening]]\nmember = "web_frame"\nat_m = [1.37]\ndiameter_mm = 200\n'
    more += '[[grillage.end_bracket]]\nmember = "stringer"\nlength_mm = 150\nthickness_mm = 12\n'
    result = run(more=more)
    assert 1.37 in [place.z_m for place in on(result, "web frame")]
    assert {3.05, 3.35} <= {place.x_m for place in on(result, "stringer")}


@pytest.mark.parametrize("framing", ["transverse", "longitudinal"])
def test_the_supports_beside_the_belt_are_loaded_and_those_behind_them_are_not(run, framing):
    result = run(
        stringers=(0.5, 3.3, 3.45, 3.9),
        framing=framing,
        spacing=0.7,
        frame="FB 330x30",
        stringer="T 432x20 + 100x16",
    )
    names = {place.member for place in on(result, "stringer")}
    assert names == {f"stringer at z = {z:g} m" for z in (0.5, 3.3, 3.45)}
    (top,) = {place.z_m for place in on(result, "stringer at z = 3.45")}
    assert top == pytest.approx(3.4 - result.loads.height_m / 2)


def test_the_report_maps_and_lists_every_place(run, tmp_path):
    result = run(more="[limits]\nreserve_factor = 1.05\n")
    page = fepipe.report(tmp_path / "out").read_text("utf-8")
    assert f"locations searched: {len(result.coverage)} (" in page and "A grey mark" in page
    assert "PASS, WITH A LOWER RESERVE" in page
    assert ">at least +15.7\N{NO-BREAK SPACE}%" in page  # 1.4 over 1.1, and a twin's 1.1
    rows = load_workbook(tmp_path / "out" / "report.xlsx")["Locations of the patch"].max_row
    assert rows == 1 + len(result.coverage)


def bowl(x_m, z_m, least):
    """The web frame is weakest with the patch here, and twice as strong a patch's size away."""

    def strength(patch):
        if patch.member != "web_frame":
            return 2.0
        away = math.hypot((patch.x_m - x_m) / patch.width_m, (patch.z_m - z_m) / patch.height_m)
        return least + away**2

    return strength


@pytest.mark.parametrize(("x_m", "z_m"), [(2.1, 1.3), (4.4, 2.75)])
def test_the_search_follows_a_weakness_off_the_members_centre_line(run, x_m, z_m):
    failing = bowl(x_m, z_m, 0.95)
    failed = run(failing, length=6.8)
    assert failed.verdict == "fail"
    assert {patch.verdict for patch in failed.patches if patch.x_m == 3.2} == {"pass"}
    passing = run(bowl(x_m, z_m, 1.1), length=6.8)
    assert passing.verdict == "pass" and passing.governing_margin_percent == pytest.approx(
        10, abs=1
    )


def test_the_survey_adds_a_place_in_each_span_of_the_frames(run, executor):
    """Longitudinals every 0.7 m, and a patch of that height, so that each needs its own."""
    executor.survey = lambda task: task.perform(1, None)
    result = run(
        framing="longitudinal", spacing=0.7, frame="T 300x24 + 150x24", plating=26, stringers=()
    )
    height = result.loads.height_m
    for z in (0.7, 1.4, 2.1, 2.8):
        for x in (1.6, 4.8):
            near = (p for p in result.coverage if abs(p.z_m - z) < height / 3)
            assert any(abs(p.x_m - x) < 0.5 for p in near), (x, z)


def test_a_survey_that_fails_bars_a_pass_and_proves_no_margin(run, executor):
    executor.survey = lambda task: 1 / 0
    result = run()
    assert result.verdict == "inconclusive" and result.margin_percent is None


def test_a_patch_across_a_seam_takes_the_pressures_by_area(run):
    """Table 1.2.3.5 gives PC6 the factors 0.45 in Mi and 0.25 in Ml."""
    result = run(belt=[1.6, 4.1], height=4.5)
    belt, height = result.loads.required_mpa, result.loads.height_m
    places = on(result, "web frame")
    assert sum(abs(place.z_m - 1.6) < height / 2.5 for place in places) >= 1
    for place in places:
        above = min(max((place.z_m - 1.6) / height + 0.5, 0), 1)
        expected = belt * (above + (1 - above) * 0.25 / 0.45)
        assert place.required_mpa == pytest.approx(expected, rel=1e-4)


def test_a_users_patch_across_a_seam_keeps_the_larger_pressure(tmp_path):
    plan = make_plan(stand_in.write_case(tmp_path, belt=[3.0, 5.5], own=["seam"]), ["seam"])
    assert plan.required_mpa(*plan.positions.patches) == plan.load_case.design_load.required_mpa


def test_both_sizes_of_patch_cross_the_seam_with_the_bow(run):
    more = '[[grillage.zone]]\nregion = "BIi"\nx_m = [3.6, 6.4]\nz_m = [0.6, 3.4]\n' + "".join(
        f"[[ship.bow_station]]\nx_over_l = {x}\nwaterline_angle_deg = 25\n"
        "normal_frame_angle_deg = 50\n"
        for x in (0.025, 0.075, 0.125, 0.175)
    )
    result = run(more=more, frame="FB 400x34", plating=34)
    across = [p for p in on(result, "stringer") if abs(p.x_m - 3.6) < p.width_m / 3]
    assert len({place.width_m for place in across}) == 2
    assert len({round(place.required_mpa, 3) for place in across}) > 2


def test_the_rules_positions_belong_to_the_ice_belt(tmp_path):
    more = '[[grillage.zone]]\nregion = "Ml"\nz_m = [0, 1.6]\n'
    path = stand_in.write_case(tmp_path, belt=[1.6, 5.2], more=more)
    assert not [patch for patch in make_plan(path).positions.patches if "Ml" in patch.name]
    (named,) = make_plan(path, ["belt-top-Ml"]).positions.patches
    assert named.z_m + named.height_m / 2 == pytest.approx(1.6)


def test_a_mirror_image_loses_its_clearance_when_a_measured_error_takes_it(run):
    result = run(lambda patch: 1.17 if patch.member == "stringer" else 2.0, errors=(0.05, 0.1))
    assert {place.status for place in on(result, "stringer")} == {"run"}
    assert result.margin_percent == pytest.approx(100 * (1.17 * 0.9 - 1), abs=0.11)


def test_a_measured_error_raises_the_bound_of_positions_that_fail_alike(run):
    result = run(lambda patch: 1.5 if patch.member == "stringer" else 1.6, errors=(0.03, 0.08))
    shares = {
        (p.governing_mode, round(p.capacity_error_mpa / p.capacity_mpa, 6)) for p in result.patches
    }
    assert shares == {("bending", 0.08), ("web_shear", 0.03)}


def test_proofs_are_made_again_when_a_large_error_uses_them_up(run):
    result = run(lambda patch: 3.0, errors=(0.03, 0.3))
    assert result.verdict == "pass" and result.margin_percent >= 10
    assert result.governing_margin_percent == pytest.approx(110, abs=0.11)


def test_a_side_that_fails_has_no_margin_for_every_place(run):
    result = run(dip(1.5, 0.9, 0.5))
    assert result.margin_percent is None and result.governing_margin_percent < 0


@pytest.mark.parametrize("seed", range(4))
def test_the_verdict_is_the_same_with_symmetry_switched_off(run, monkeypatch, seed):
    """A mirror image is up to 8 % weaker, as the imperfection may make it."""
    rng = random.Random(seed)
    least = rng.uniform(0.85, 0.95) if seed % 2 else rng.uniform(1.12, 1.3)
    aft, lean = bowl(rng.uniform(2.4, 3.2), rng.uniform(1.0, 3.0), least), rng.uniform(0.92, 1)

    def strength(patch):
        folded = replace(patch, x_m=3.2 - abs(patch.x_m - 3.2))
        return aft(folded) * (lean if patch.x_m > 3.2 else 1)

    with_symmetry = run(strength)
    monkeypatch.setattr("fepipe.side.layout.is_symmetric", lambda *_: False)
    without = run(strength)
    assert "twin" not in {place.status for place in without.coverage}
    assert with_symmetry.verdict == without.verdict == ("fail" if seed % 2 else "pass")


@pytest.mark.parametrize("seed", range(2))
def test_a_mirrored_and_shifted_side_has_the_mirrored_places(run, executor, seed):
    rng, executor.survey = random.Random(seed), lambda task: task.perform(1, None)
    frames = sorted(round(0.4 * n, 1) for n in rng.sample(range(2, 15), 2))
    weak = bowl(frames[0] + 0.4, rng.uniform(1.0, 3.0), 1.15)
    first = run(weak, web_frames=frames)
    second = run(
        lambda patch: weak(replace(patch, x_m=6.4 - patch.x_m)),
        web_frames=[round(46.4 - x, 1) for x in reversed(frames)],
        more="[grillage.coordinates]\naft_x_m = 40\n",
    )
    assert first.verdict == second.verdict == "pass"
    assert second.margin_percent == pytest.approx(first.margin_percent, abs=0.5)
    assert len(second.coverage) == pytest.approx(len(first.coverage), rel=0.1)


@pytest.mark.parametrize(("weak_z_m", "verdict"), [(1.2, "fail"), (5.3, "fail"), (5.9, "pass")])
def test_a_belt_that_is_too_low_is_searched_as_far_as_either_edge_could_lie(run, weak_z_m, verdict):
    """PC6 has at least 2.5 m, so the belt may reach down to 0.9 m or up to 5.7 m."""
    result = run(
        lambda patch: 0.9 if abs(patch.z_m - weak_z_m) < 0.2 else 2.0,
        belt=[3.2, 3.4],
        height=6.0,
        stringers=(2.0, 4.0),
    )
    assert result.verdict == verdict


def test_the_edges_inside_a_widened_belt_get_no_places_of_their_own(tmp_path):
    path = stand_in.write_case(tmp_path, **SMALL | {"belt": [1.7, 2.2]})
    places = places_along_members(make_plan(path).load_case)
    assert {place.z_m for place in places if place.member == "stringer"} == {2.0}


def test_a_rule_position_that_reaches_into_a_stronger_area_takes_both_by_area(tmp_path):
    """Table 1.2.3.5 gives PC6 the factors 0.45 in Mi and 0.40 in Si."""
    more = '[[grillage.zone]]\nregion = "Si"\nx_m = [0, 2.4]\nz_m = [0.8, 5.2]\n'
    plan = make_plan(stand_in.write_case(tmp_path, more=more, web_frames=[2.4, 6.0]))
    required = {patch.name: plan.required_mpa(patch) for patch in plan.positions.patches}
    assert required["belt-top-Si"] / required["belt-top"] == pytest.approx(0.425 / 0.45)


@pytest.mark.parametrize("measured", [0.12, 0.16, 0.2])
def test_a_large_measured_error_opens_no_gap_between_a_proof_and_a_full_path(run, measured):
    result = run(dip(1.31, 1.38, 1.0), errors=(0.05, measured), elastic=0.99)
    assert result.verdict == "pass"


def test_an_area_at_a_bulkhead_that_is_shorter_than_the_patch_gets_its_own_pressure(run, executor):
    """The area goes on beyond the bulkhead, so the patch can lie in it alone."""
    executor.survey = lambda task: task.perform(1, None)
    more = '[[grillage.zone]]\nregion = "Si"\nx_m = [0, 4.8]\nz_m = [0.6, 3.4]\n'
    result = run(more=more, web_frames=[2.4, 4.8])
    beyond = [p for p in on(result, "stringer") if p.x_m - p.width_m / 2 > 4.799]
    assert result.loads.width_m > 1.6
    assert max(p.required_mpa for p in beyond) == pytest.approx(result.loads.required_mpa)


def test_the_place_that_a_strain_holds_down_governs(tmp_path, executor):
    def solve(job, progress):
        share = 1.1 + 0.2 * abs(job.patch.z_m - 1.0)
        result = stand_in.patch_result(
            capacity=3.0 * job.required_mpa, required=job.required_mpa, **vars(job.patch)
        )
        result, _ = stand_in.as_proof(job, result) or (result, None)
        if share * job.required_mpa < result.allowable_mpa:
            result = replace(result, allowable_mpa=share * job.required_mpa, allowable_by="strain")
        return result, None

    executor.solve = solve
    case = stand_in.write_case(tmp_path, **SMALL | {"belt": [0.2, 3.4]})
    result = fepipe.run(case, out=tmp_path / "out", report=False)
    assert (result.verdict, result.governing_margin_percent) == ("pass", pytest.approx(10, abs=1))
