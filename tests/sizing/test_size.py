"""Sizing, with a solver whose capacity is a known function that the search's own model is not."""

import itertools
import json

import pytest
import stand_in

import fepipe
from fepipe.case import read_case
from fepipe.cli import main
from fepipe.planning.plans import make_plan
from fepipe.results.record import read_result

SMALL = {"length": 2.4, "height": 2.0, "belt": [0.5, 1.5], "web_frames": [1.2], "stringers": ()}
WEB = "T 590x14 + 200x20"
WEBS = [f"T {h}x{t} + 120x14" for h in (300, 360, 420, 480) for t in (9, 11, 13)]
FRAMES = ["FB 100x12", "FB 140x12", "FB 200x16"]


def share(side, patch):
    """The capacity over the required pressure."""
    web, frame = side.of_kind("web_frame")[0], side.of_kind("frame")[0]
    beam = (web.depth / 400) ** 0.8 * (web.web_thickness / 11) ** 1.1
    return 1.1 * beam * (frame.section.area_mm2 / 1700) ** 0.2


@pytest.fixture(autouse=True)
def solves(executor, monkeypatch):
    monkeypatch.setattr("fepipe.api.reporting.plot", lambda *_: None)
    monkeypatch.setattr("fepipe.sizing.page._plot", lambda *_: None)
    done = []

    def solve(job, progress):
        done.append(job)
        capacity = share(job.source.side, job.patch) * job.required_mpa
        result = stand_in.patch_result(
            capacity=capacity, required=job.required_mpa, **vars(job.patch)
        )
        return stand_in.as_proof(job, result) or (result, None)

    executor.solve = solve
    return done


def write(folder, sizing="", web=WEB, **changes):
    text = "# Revision C\n" + stand_in.case_text(**SMALL | changes) + sizing
    text = text.replace("PC6", "PC7").replace("20000", "1000")
    folder.mkdir(exist_ok=True)
    (path := folder / "side.toml").write_text(text.replace(f'"{WEB}"', f'"{web}"  # drawn', 1))
    return path


def stock(plates=(12, 14), frames=FRAMES, webs=WEBS, more=""):
    profiles = json.dumps([*frames, *webs])
    return f"[sizing]\nplates_mm = {list(plates)}\nprofiles = {profiles}\n{more}\n"


def size(case):
    return fepipe.size(case, out=case.parent / "out")


def test_a_web_stays_deep_enough_to_keep_its_opening_from_the_shell(tmp_path):
    """A hole of 100 mm in the middle of a web is 500 mm from the shell at a depth of 1100 mm."""
    webs = [f"T {height}x24 + 130x24" for height in (900, 1000, 1100, 1200)]
    hole = '[[grillage.opening]]\nmember = "web_frame"\nat_m = 1.0\ndiameter_mm = 100\n'
    result = size(write(tmp_path, hole + stock(webs=webs), web=webs[-1]))
    sized = read_case(tmp_path / "out" / "sized.toml").grillage.web_frames.profile
    assert (result.verdict, str(sized)) == ("pass", webs[2])


def test_it_finds_the_lightest_of_every_combination(tmp_path):
    result, passing = size(write(tmp_path, stock())), []
    for plate, frame, web in itertools.product((12, 14), FRAMES, WEBS):
        case = write(tmp_path / "each", web=web, frame=frame)
        case.write_text(case.read_text().replace("thickness_mm = 18", f"thickness_mm = {plate}"))
        plan = make_plan(case)
        if share(plan.side, plan.positions.patches[0]) >= 1:
            checked = fepipe.check(case)
            passing += [checked.mass_t] * (checked.verdict == "pass")
    assert 0 < len(passing) < 60
    assert result.verdict == "pass" and result.mass_after_t == pytest.approx(min(passing), rel=0.02)
    assert len(result.trials) <= 72 / 5


def test_heavy_and_failing_starts_end_alike_and_only_scantlings_change(tmp_path):
    case = write(tmp_path / "heavy")
    before, heavy = case.read_text(), size(case)
    light = size(write(tmp_path / "light", web="T 200x8 + 60x8", frame="FB 100x8"))
    assert heavy.verdict == light.verdict == "pass"
    assert light.mass_after_t == pytest.approx(heavy.mass_after_t, rel=0.03)
    out = case.parent / "out"
    lines = zip(before.splitlines(), (out / "sized.toml").read_text().splitlines(), strict=True)
    changed = [new for old, new in lines if old != new]
    assert [line.split()[0] for line in changed] == ["thickness_mm", "profile", "profile"]
    assert changed[-1].startswith('profile = "T ') and changed[-1].endswith("# drawn")
    assert case.read_text() == before
    assert (out / "case.toml").read_bytes() == (out / "sized.toml").read_bytes()
    assert (read_result(out).verdict, read_result(out).mass_t) == ("pass", heavy.mass_after_t)
    assert "1.2.4.2" in heavy.changes[0].held_by[0]
    assert "capacity at" in " ".join(heavy.changes[-1].held_by)
    stored = json.loads((out / "sizing.json").read_bytes())
    assert {"verdict", "mass_before_t", "mass_after_t", "changes", "trials"} <= stored.keys()


def test_every_place_has_the_margin_and_the_bounds_hold(tmp_path):
    bounds = "margin_percent = 30\nleast_thickness_mm = 13\nweb_frames.greatest_depth_mm = 400"
    result = size(write(tmp_path, f"[sizing]\n{bounds}\nkeep = ['frames']\n"))
    places = read_result(tmp_path / "out").coverage
    least = min(place.cleared_to_mpa / place.required_mpa for place in places)
    assert least >= 1.3 - 1e-9
    assert result.margin_percent == pytest.approx(100 * (least - 1), abs=0.1)
    case = read_case(tmp_path / "out" / "sized.toml").grillage
    web = case.web_frames.profile
    assert web.web_height_mm + web.flange_thickness_mm <= 400 and case.plating.thickness_mm == 13
    assert [(each.after, each.held_by) for each in result.unchanged] == [
        ("FB 240x18", ("sizing.keep",))
    ]


def test_a_weak_place_that_only_the_proof_finds_is_sized_for(tmp_path, monkeypatch):
    usual = share
    weaker = lambda side, patch: usual(side, patch) * (0.8 if 1.1 < patch.z_m < 1.3 else 1)  # noqa: E731
    monkeypatch.setitem(globals(), "share", weaker)
    result = size(write(tmp_path, stock(), belt=[0.2, 1.9]))
    assert any(trial.is_proof for trial in result.trials)
    assert result.verdict == read_result(tmp_path / "out").verdict == "pass"


def test_what_the_ice_does_not_size_and_what_is_gauged_stay(tmp_path):
    more = (
        "[[grillage.strake]]\nz_m = [2.7, 3.0]\nthickness_mm = 17\n"
        "[[grillage.member]]\naction = 'change'\nkind = 'frame'\nat_m = 0.4\ngauged_web_mm = 16\n"
        "[[grillage.member]]\naction = 'add'\nkind = 'distributing_stringer'\nat_m = 1.0\n"
        "profile = 'FB 140x14'\n"
    )
    case = write(
        tmp_path, stock(frames=[*FRAMES, "FB 140x14"]), more=more, height=3.0, belt=[0, 2.5]
    )
    case.write_text(case.read_text().replace('"net"', '"as-built"\ninternal_corrosion_mm = 1'))
    result = size(case)
    kept = {each.key: each.held_by for each in result.unchanged}
    assert kept["grillage.strake[1].thickness_mm"] == ("the ice does not size it",)
    sized = read_case(tmp_path / "out" / "sized.toml").grillage
    assert sized.member[1].profile.area_mm2 >= 140 * 14  # the lighter bars pass every clause
    assert kept["grillage.frames.profile"] == ("it is gauged",)


@pytest.mark.parametrize(
    ("sizing", "named"),
    [
        (stock(webs=WEBS[:1]), "Fails at belt-top"),
        (stock(plates=[6, 7]), "Plating: net thickness"),
    ],
    ids=["capacity", "clause"],
)
def test_where_nothing_passes_it_says_what_fails_and_which_bound(tmp_path, capsys, sizing, named):
    assert main(["size", str(write(tmp_path, sizing)), "--out", str(tmp_path / "out")]) == 1
    last = capsys.readouterr().out.splitlines()[-1]
    assert named in last and "held back by sizing." in last


def test_a_deviation_leaves_it_undecided(tmp_path):
    result = size(write(tmp_path, stock(more="[analysis]\nimperfection = 'none'")))
    assert result.verdict == "inconclusive" and result.mass_after_t < result.mass_before_t


def test_it_resumes_after_a_kill_and_solves_nothing_twice(tmp_path, executor, solves):
    whole, count, solve = size(write(tmp_path / "whole", stock())), len(solves), executor.solve

    def killed(job, progress):
        if len(solves) == count + 5:
            raise KeyboardInterrupt
        return solve(job, progress)

    case, executor.solve = write(tmp_path / "killed", stock()), killed
    with pytest.raises(KeyboardInterrupt):
        size(case)
    assert not (case.parent / "out" / "sized.toml").exists()
    executor.solve = solve
    assert size(case) == whole and len(solves) == 2 * count


@pytest.mark.parametrize(
    ("sizing", "cause"),
    [
        ("keep = ['platting']", "Did you mean plating"),
        ("greatest_depth_mm = 30", "leave no choice for grillage.frames.profile"),
        ("frames.profiles = ['HP 200x10']", "no profile of the kind of FB"),
        ("margin_percent = -5", "outside 0 to 100"),
    ],
)
def test_bad_bounds_are_refused_before_any_solve(tmp_path, solves, sizing, cause):
    with pytest.raises(fepipe.InputError, match=cause):
        size(write(tmp_path, f"[sizing]\n{sizing}\n"))
    assert not solves


def test_the_case_and_a_users_file_are_never_replaced(tmp_path, solves):
    case = write(tmp_path).rename(tmp_path / "sized.toml")
    for path in (case, write(tmp_path)):
        with pytest.raises(fepipe.InputError, match=r"sized\.toml"):
            fepipe.size(path, out=tmp_path)
    assert not solves


def test_compare_sets_a_case_beside_results_and_overlays_curves(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    case = write(tmp_path, web=WEBS[0])
    fepipe.run(case, out="a", patches=["belt-top"])
    fepipe.run(write(tmp_path / "b", web=WEBS[-1]), out="b", patches=["belt-top"])
    (tmp_path / "compare.png").write_text("mine")
    assert main(["compare", "a", "b", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["changes"] == [{"key": "grillage.web_frames.profile", "a": WEBS[0], "b": WEBS[-1]}]
    web_t = (480 * 13 - 300 * 9) * 2000 * 7.85e-9
    assert found["b"]["mass_t"] - found["a"]["mass_t"] == pytest.approx(web_t, abs=1e-5)
    assert [(p["a"]["verdict"], p["b"]["verdict"]) for p in found["patches"]] == [("fail", "pass")]
    assert (tmp_path / "compare.png.1.bak").read_text() == "mine"
    assert main(["compare", str(case), "b"]) == 0
    assert "by the closed-form checks alone" in capsys.readouterr().out
    assert not (tmp_path / "compare.png.2.bak").exists()


def test_a_tripping_bracket_is_not_squeezed_to_a_sliver(tmp_path):
    bracket = '[[grillage.tripping_bracket]]\nmember = "web_frame"\nat_m = 0.8\n'
    bracket += "length_mm = 750\nthickness_mm = 10\n"
    sizing = stock(frames=["FB 200x16"], webs=[f"T {h}x16 + 120x16" for h in (300, 400, 450, 500)])
    depths = []
    for more in ("", bracket):
        case = write(tmp_path / str(len(more)), more + sizing, framing="longitudinal")
        assert size(case).verdict == "pass"
        depths.append(read_case(case.parent / "out/sized.toml").grillage.web_frames.profile)
    assert [each.web_height_mm for each in depths] == [300, 450]  # 200 + 750 / 3


def test_a_proof_ends_soon_after_a_place_falls_short(tmp_path, executor, solves):
    solve = executor.solve

    def weak_at_the_second_place(job, progress):
        result, fields = solve(job, progress)
        is_thin = job.source.side.of_kind("web_frame")[0].web_thickness < 13
        if is_thin and job.patch.name == "place-2":
            result = stand_in.patch_result(
                capacity=0.9 * job.required_mpa, required=job.required_mpa, **vars(job.patch)
            )
        return result, fields

    executor.solve = weak_at_the_second_place
    sizing = stock(frames=["FB 200x16"], webs=["T 480x11 + 120x14", "T 480x13 + 120x14"])
    case = write(
        tmp_path, sizing, length=8.0, height=3.0, belt=[0.3, 2.5], web_frames=[2, 3.2, 5.2]
    )
    assert size(case).verdict == "pass"
    places = [job for job in solves if job.patch.name.startswith("place-")]
    thin = [job for job in places if job.source.side.of_kind("web_frame")[0].web_thickness < 13]
    assert len(thin) == 8 and len(places) > 3 * 8
