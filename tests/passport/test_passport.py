"""`fepipe passport` from file to folder, with closed forms and with the solver."""

import json
import re
from dataclasses import replace
from math import radians, sin
from pathlib import Path

import numpy as np
import pytest
import stand_in
from first_load import source_of

import fepipe
from fepipe.case import parse_case
from fepipe.cli import main
from fepipe.fem.settings import Settings
from fepipe.layout.patch import Patch
from fepipe.passport import resistance as formulas
from fepipe.passport.impact import Impact
from fepipe.passport.reader import parse_passport
from fepipe.passport.strength.first_yield import FirstYieldJob, FirstYields

EXAMPLE = (Path(__file__).parents[2] / "cases" / "passport.toml").read_text(encoding="utf-8")
CARGO = formulas.Form(140, 22, 50, 35, 30, 0, 0.70, 25)
BULB = """format = 1
[ship]
displacement_t = 20000
length_m = 140
breadth_m = 22
[ice]
thicknesses_m = [1.0]
[impact]
crushing_parameter = [500]
edge_radius_m = 25
[[section]]
name = "Bulb"
frame_angle_deg = 0
waterline_angle_deg = 20
mass_reduction = 2
"""
SOLVER = '[section.solver]\ncase = "side.toml"\n'


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(*changes, text=EXAMPLE):
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    Path("ship.toml").write_text(text, encoding="utf-8")
    return "ship.toml"


def passport(*changes, text=EXAMPLE):
    return fepipe.ice_passport(write(*changes, text=text), jobs=1, report=False)


def knots(normal_speed):
    return normal_speed / sin(radians(20)) / formulas.KNOT


def test_the_example_shows_every_doubt_and_keeps_users_text_as_text(capsys):
    name = "<script>alert(1)</script> [red] $\\frac$ Судно"
    path = write(('"Cargo ship, 140 m, loaded"', f"'{name}'"), ('"Bow shoulder"', f"'{name}'"))
    assert main(["passport", path]) == 0
    printed, folder = capsys.readouterr(), Path("ship-results")
    assert printed.err == ""
    stored = json.loads((folder / "passport.json").read_bytes())
    page = (folder / "passport.html").read_text(encoding="utf-8")
    assert name in printed.out and "<script>" not in page and "&lt;script&gt;" in page
    assert re.findall(r'src="(.{5})', page) == ["data:"] * 5
    assert len(list(folder.glob("*.png"))) == 5
    for part, marks in {
        "performance": ("three angles", "hummocked", "m/s"),
        "safe_distance": ("three angles",),
        "safe_speed": ("4.23", "penetration", "-4.8"),
        "compression": (
            "30 %",
            "Column 10",
            "1.160",
            "4.7 and 4.08",
            "distrust",
            "1.193",
            "Ob Bay",
        ),
    }.items():
        for output in (" ".join(stored[part]["doubts"]), printed.out, page):
            assert all(mark in output for mark in marks)

    assert main(["passport", path, "--json", "--no-report"]) == 0
    assert json.loads(capsys.readouterr().out) == stored
    assert not (folder / "passport.html").exists()


def test_worked_speed_and_distance_of_the_cargo_ship():
    # Hummocks and compression must not shorten the distance.
    result = passport(("width_m = 30", "width_m = 30\nhummocking = 3\nunder_compression = true"))
    assert result.performance.conditions[0].speed_knots[1] == pytest.approx(3.496, rel=1e-3)
    assert result.performance.conditions[-1].speed_knots[3] is None  # 1280 kN against 912
    at = {(p.thickness_m, p.speed_knots): p.safe_distance_m for p in result.safe_distance.points}
    assert at[1, 8] == pytest.approx(473.6, rel=1e-3)
    speed = 8 * formulas.KNOT
    assert at[0, 8] == pytest.approx(60 * speed + 19800 * speed**2 / 1000 + 140)


def test_thrust_balances_resistance_and_the_icebreaker_caps_the_speed():
    _, small, large, channel = passport().performance.conditions
    for speed, ice in (
        (small.speed_knots[3], lambda v: formulas.small_floes(CARGO, 1.1, 15, 9, 900, v)),
        (large.speed_knots[3], lambda v: formulas.large_floes(CARGO, 1, 100, v)),
    ):
        net = np.interp(speed, [0, 3, 6, 9, 12, 15], [912, 832, 713, 545, 315, 0])
        assert net == pytest.approx(ice(speed))
    assert channel.speed_knots[0] == 11


def test_worked_permissible_speed_from_a_file():
    # 1260 kPa for 600 cm3, so this modulus allows a peak of 1200 kPa.
    frames = f"""[section.scantlings]
framing = "transverse"
spacing_m = 0.4
span_m = 2.5
yield_mpa = 315
elastic_modulus_cm3 = {600 * 1200 * 0.874019 / 1260}
web_area_cm2 = 30
moment_coefficient = [0.15]
shear_coefficient = [0.5]
"""
    result = passport(text=BULB + frames)
    assert result.safe_speed.ship.permissible[0].speed_knots == pytest.approx(5.646, rel=1e-3)
    assert result.verdict is None
    assert any("does not cover the plating" in doubt for doubt in result.safe_speed.doubts)
    deep = passport(("radius_m = 25", "radius_m = 1"), text=BULB + frames)
    assert any("OUT OF RANGE" in doubt for doubt in deep.safe_speed.doubts)


def test_the_slowest_section_sets_the_ships_curve():
    both = (
        "frame_angle_deg = 0\n\n",
        "frame_angle_deg = 0\nwaterline_angle_deg = 9\nmass_reduction = 2\n",
    )
    speeds = passport(both, ("[0.4, 1.2", "[0.3, 1.2")).safe_speed
    assert {limit.section for limit in speeds.ship.permissible} == {"Bow shoulder", "Midship"}
    for index, limit in enumerate(speeds.ship.permissible):
        assert limit.speed_knots == min(s.permissible[index].speed_knots for s in speeds.sections)
        assert limit.speed_knots <= speeds.ship.dangerous[index].speed_knots


@pytest.mark.parametrize(
    ("change", "status"),
    [(('"Barents"', '"kara"'), 1), (("seas =", "#"), 1), (("plating_thickness_mm = 17", ""), 3)],
)
def test_exit_status(change, status):
    assert main(["passport", write(change), "--no-report"]) == status


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("width_m = 30", "width_m = 20", "narrower than the ship"),
        ("floe_size_m = 20", "floe_size_m = 21", "outside 0.5 to 20 m"),
        ("size_m = 100", "size_m = 501", "outside 0.5 to 500 m"),
        ("size_m = 100", "size_m = 100\nhummocking = 1", "has no place in the formula"),
        ("size_m = 100", "size_m = 20", "floes[2].concentration_tenths: is missing"),
        ("frame_angle_deg = 3\n", "frame_angle_deg = 6\n", "sloping side"),
        ("density_kg_per_m3 = 900", "", "ice.density_kg_per_m3: is missing"),
        ("thrust_kn = [912", "#", "propulsion.thrust_kn: is missing"),
        ("12, 15]", "12, 14]", "to the open-water speed"),
        ("crushing_parameter = [", "#", "ap for each of ice.thicknesses_m"),
        ("[700, ", "[", "one entry for each of the 6"),
        ("[0.3, 0.5,", "[0.5, 0.3,", "must rise"),
        ("edge_radius_m = 25", "", "one shape of edge"),
        ("ice_poisson = 0.34", "", "impact.ice_poisson: is missing"),
        ("mass_reduction = 2.2", "", "section[1].mass_reduction: is missing"),
        ("delay_s = 60", "delay_s = 60\nmargin_m = 100", "at least the ship's length"),
        ("delay_s", "dealy_s", "Did you mean delay_s?"),
        ("1.2, 2.2]", "1.2, 2.0]", "must cover the loaded heights"),
        ('section = "Midship"', 'section = "Midshp"', "Did you mean Midship?"),
        ('"Bow shoulder"', '"Midship"', "is already the name"),
        ('"Barents"', '"Ob Bay"', "is not a choice"),
        ("# [section.solver]\n# case", "[section.solver]\ncase", "there is no such file"),
        ('# [section.solver]\n# case = "', "[section.solver]\ncase = 1 #", "is not text"),
    ],
)
def test_bad_input_is_refused_by_name_before_anything_is_written(old, new, message, capsys):
    assert main(["passport", write((old, new))]) == 2
    assert message in capsys.readouterr().err
    assert not Path("ship-results").exists()


def test_no_value_of_a_wrong_kind_breaks_the_reader():
    lines = EXAMPLE.splitlines()
    for index, line in enumerate(lines):
        if key := re.match(r"(\w+) =", line):
            for value in ("nan", '[["a"], 1]', "{ a = 1 }"):
                text = "\n".join([*lines[:index], f"{key[1]} = {value}", *lines[index + 1 :]])
                with pytest.raises(fepipe.InputError, match=key[1]):
                    parse_passport(text, "ship")


def test_a_section_with_no_name_cannot_take_the_place_of_another():
    text = EXAMPLE.replace("Bow shoulder", "Midship").replace("Midship", " ")
    with pytest.raises(fepipe.InputError, match=r"section\[2\].name: .* already the name"):
        parse_passport(text, "ship")


def test_thin_ice_buckles_before_it_harms_a_strong_side():
    stronger = [("_cm3 = 400", "_cm3 = 1500"), ("_cm2 = 32", "_cm2 = 60"), ("mm = 18", "mm = 30")]
    limit = passport(("[0.3, 0.5, 0.75", "[0.1, 0.5, 0.75"), *stronger).safe_speed.ship.dangerous[0]
    rigidity = 3e6 * 0.1**3 / (12 * (1 - 0.34**2))
    assert limit.ice_buckles and limit.speed_knots > 40
    assert limit.peak_force_mn == pytest.approx(4.23e-3 * (1.025 * 9.81 * rigidity**3) ** 0.25)


def test_a_file_of_the_users_is_not_overwritten():
    Path("ship-results").mkdir()
    Path("ship-results/passport.html").write_text("mine")
    assert main(["passport", write()]) == 2
    assert Path("ship-results/passport.html").read_text() == "mine"


@pytest.fixture
def solver(monkeypatch, executor, tmp_path):
    """P_ult is 2 MPa under a patch up to 2 m long, and otherwise 1.6; first yield is half."""

    def capacity(patch):
        return 2.0 if patch.width_m <= 2 else 1.6

    def solve(job, progress):
        patch = job.patch
        if isinstance(job, FirstYieldJob):
            if "singular" in patch.name:
                raise ZeroDivisionError("no pivot")
            return FirstYields(
                {"plating": capacity(patch) / 2 * (0.9 if job.may_be_refused else 1)}
            ), None
        if "raises" in patch.name:
            raise ZeroDivisionError("no pivot")
        result = stand_in.patch_result(patch.name, capacity(patch), job.required_mpa)
        return replace(result, width_m=patch.width_m, height_m=patch.height_m), None

    executor.solve = solve
    stand_in.write_case(tmp_path)


def test_the_solvers_strength_steps_down_with_the_contacts_length(solver):
    result = passport(text=BULB + SOLVER + "lengths_m = [2, 9]\n")
    impact, ship = Impact(10000, 500, 1, 25), result.safe_speed.ship
    permissible = impact.speed_limit(lambda xi: 0.9 * (1000 if xi < 4 else 800)).speed
    assert ship.permissible[0].speed_knots == pytest.approx(knots(permissible))
    dangerous = impact.speed_limit(lambda xi: 1600 / (0.763910 if xi < 81 else 0.874019), 2).speed
    assert ship.dangerous[0].speed_knots == pytest.approx(knots(dangerous), rel=1e-4)
    assert any("-10 % in the plating" in doubt for doubt in result.strength[0].doubts)
    short = passport(text=BULB + SOLVER + "lengths_m = [2]\n").safe_speed
    assert any("outgrows the longest patch" in doubt for doubt in short.doubts)
    assert Path("ship-results/passport-side-1.toml").read_text() == stand_in.case_text()


@pytest.mark.parametrize("name", ["raises", "singular"], ids=["its path", "its first yield"])
def test_a_patch_that_is_not_solved_leaves_no_speed(solver, tmp_path, name):
    own = f'[[patch]]\nname = "{name}"\nmember = "web_frame"\nx_m = 4.8\nz_m = 2.5\n'
    stand_in.write_case(tmp_path, more=own)
    assert main(["passport", write(text=BULB + SOLVER), "--jobs", "1"]) == 3
    stored = json.loads(Path("ship-results/passport.json").read_bytes())
    assert stored["safe_speed"]["ship"]["permissible"] == [None]
    assert stored["safe_speed"]["ship"]["dangerous"] == [None]
    assert Path("ship-results/passport.html").exists()


def test_primary_members_take_part_in_the_compression_check(solver):
    solved = ("[compression]", SOLVER + "[compression]")
    baltic, barents, *_ = passport(solved).compression.seas
    assert (baltic.verdict, baltic.framing_capacity_mn_per_m) == ("pass", 1.6 * 0.48)
    assert (barents.verdict, barents.reason) == ("fail", "Too weak: primary members.")
    fewer = ('"side.toml"', '"side.toml"\npatches = ["belt-top"]')
    result = passport(solved, fewer, (', "Barents"', ""))
    assert result.verdict == "inconclusive" and "leaves out belt-bottom" in result.deviations[0]


@pytest.mark.parametrize(
    ("line", "message"),
    [("lengths_m = [12]", "cannot fit in the model"), ('patches = ["x"]', "The choices are")],
)
def test_a_contact_that_the_side_cannot_take_is_refused(solver, line, message):
    with pytest.raises(fepipe.InputError, match=message):
        passport(text=BULB + SOLVER + line)


SMALL_SIDE = stand_in.case_text(
    stringers=(), length=3.2, height=2.4, belt=[0.4, 2.0], web_frames=[1.6]
).replace("T 590x14 + 200x20", "T 300x14 + 120x16")


def test_the_platings_first_yield_is_near_that_of_a_clamped_strip():
    # Stout frames hold the strip's edges still. There the stress along them is 0.3 of that across.
    stout = SMALL_SIDE.replace("FB 240x18", "T 280x30 + 150x40").replace("mm = 18", "mm = 10")
    stout = stout.replace("T 300x14 + 120x16", "T 900x40 + 400x40")
    case = parse_case(stout + "[mesh]\nsize_mm = 50\n")
    patch = Patch("all", "web_frame", 1.6, 1.2, 2.0, 1.4, "web-frame-1")
    job = FirstYieldJob(label="all", source=source_of(case), patch=patch, settings=Settings())
    found = job.perform(1, None)[0].mpa
    strip = 2 * 355 * (10 / 400) ** 2 / (1 - 0.3 + 0.3**2) ** 0.5
    assert found["plating"] == pytest.approx(strip, rel=0.05)


def test_speeds_from_the_real_solver():
    Path("side.toml").write_text(SMALL_SIDE + "[mesh]\nsize_mm = 130\n", encoding="utf-8")
    result = passport(text=BULB + SOLVER + 'patches = ["web-frame-midspan"]\nlengths_m = [1.2]\n')
    (section,), ship = result.strength, result.safe_speed.ship
    (ultimate,) = (point.ultimate_mpa for point in section.points if point.ultimate_mpa)
    yields = {p.member: p.first_yield_mpa for p in section.points if p.first_yield_mpa}
    assert yields.keys() == {"plating", "frames", "primary members"}
    assert 0 < yields["primary members"] < ultimate
    assert 0 < ship.permissible[0].speed_knots < ship.dangerous[0].speed_knots
    for check in section.mesh_checks:
        lesser = min(check.first_yield_mpa, check.at_half_size_mpa)
        assert yields[check.member] == pytest.approx(lesser)
    assert len(section.mesh_checks) == 3
