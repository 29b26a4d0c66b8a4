"""The least shaft power. The first ship's 3872 kW is sample 9 of the Finnish regulation."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import fepipe
from fepipe.cli import main

EXAMPLE = Path(__file__).parents[2] / "cases" / "power.toml"

WATERLINE = """
draught_m = {t}
parallel_body_m = {parallel}
bow_length_m = {bow}
bow_area_m2 = {area}
waterline_angle_deg = {alpha}
buttock_angle_deg = {phi2}
"""
CASE = """format = 1
[ship]
ice_class = "{ice_class}"
displacement_t = {d}
length_m = {length}
breadth_m = {b}
{stem}
[propulsion]
propellers = {propellers}
drive = "{drive}"
propeller_diameter_m = {dp}
{fitted}
{rule}
"""
FIRST = {
    **{"ice_class": "Ice3", "length": 150, "b": 25, "t": 9, "parallel": 70, "area": 500, "dp": 5},
    **{"alpha": 24, "phi2": 30, "stem": "bulbous_bow = true", "drive": "fixed-pitch", "bow": 45},
    **{"d": 25000, "rule": "", "propellers": 1},
}
SECOND = {
    **{"ice_class": "Ice2", "length": 90, "b": 15, "t": 5.5, "parallel": 45, "area": 200},
    **{"dp": 3.2, "alpha": 30, "phi2": 45, "stem": "stem_angle_deg = 40", "bow": 22},
    **{"drive": "controllable-pitch", "d": 5500},
}
SMALL = {
    **{"length": 65, "b": 11, "t": 4, "parallel": 20, "area": 100, "dp": 3, "bow": 20, "d": 1800},
    **{"alpha": 20, "phi2": 20, "stem": "stem_angle_deg = 30", "drive": "electric"},
}
THIRD = {
    **{"length": 240, "b": 40, "t": 14, "parallel": 130, "area": 1800, "dp": 7.5, "alpha": 35},
    **{"phi2": 60, "bow": 60, "d": 110000},
}


@pytest.fixture
def write(tmp_path):
    def write(*, kw=None, lower=None, waterlines=True, **changes):
        values = FIRST | changes | {"fitted": f"shaft_power_kw = {kw}" if kw else ""}
        text = CASE.format(**values)
        if waterlines:
            text += "[upper_waterline]" + WATERLINE.format(**values)
            text += "[lower_waterline]" + WATERLINE.format(**values | (lower or {}))
        path = tmp_path / "power.toml"
        path.write_text(text, encoding="utf-8")
        return path

    return write


@pytest.mark.parametrize(
    ("ship", "expected"),
    [
        (FIRST, (54.84, 0.4624, 0.4623, 4.732, 10.08, 418.7, 3872, 1.1, 1.026, 6625, 6625)),
        (SECOND, (63.43, 0.5533, 0.8664, 3.26, 10.65, 163.8, 1330, 0.85, 1.02, 858.1, 1330)),
        (THIRD, (71.68, 0.6195, 1.254, 5.917, 9.261, 1368, 15250, 1.1, 1.114, 16510, 16510)),
    ],
)
def test_worked_cases(write, ship, expected):
    result = fepipe.shaft_power(write(**ship))
    b, a = result.by_channel[0], result.by_displacement
    found = (b.psi_deg, b.c_mu, b.c_psi, b.hf_m, b.draught_term, b.resistance_kn, b.power_kw)
    found += (a.f1_f2, a.f3, a.power_kw, result.required_kw)
    assert found == pytest.approx(expected, rel=1e-3)
    assert (result.verdict, result.warnings) == (None, ())


def test_arc4_takes_the_lesser_formula_which_gives_the_published_4941_kw(write):
    result = fepipe.shaft_power(write(ice_class="Arc4", drive="controllable-pitch"))
    assert (result.required_kw, result.governed_by) == (pytest.approx(4941, rel=1e-3), "2.1.1.4")
    assert any("floor of 1000 kW" in doubt for doubt in result.doubts)
    assert any("Dp/T" in doubt for doubt in result.doubts)


@pytest.mark.parametrize(
    ("ice_class", "floor"),
    [
        *((each, 1000) for each in ("Ice2", "Ice3", "Arc4")),
        *(("Arc5", 2600), ("Arc6", 3500), ("Arc7", 5000), ("Arc8", 7200), ("Arc9", 10_000)),
    ],
)
def test_floors(write, ice_class, floor):
    result = fepipe.shaft_power(write(**SMALL, ice_class=ice_class))
    assert (result.required_kw, result.governed_by) == (floor, "floor")
    assert any("floor of" in doubt for doubt in result.doubts)
    assert ("waterlines are not used" in "".join(result.warnings)) == (floor > 1000)


def test_arctic_classes_do_not_cap_the_displacement(write):
    result = fepipe.shaft_power(write(**THIRD, ice_class="Arc5", waterlines=False))
    by_hand = 1.1 * 1.2 * 40 / 110000 ** (1 / 3) * (0.20 * 110000 + 5200)
    assert result.required_kw == pytest.approx(by_hand)


@pytest.mark.parametrize(
    ("ice_class", "below", "above"),
    [
        *(("Ice2", 5400, 5400), ("Ice3", 6970, 6970), ("Arc4", 8540, 8540)),
        *(("Arc5", 11200, 11200), ("Arc6", 13900, 13900), ("Arc7", 16600, 16600)),
        *(("Arc8", 19400, 19100), ("Arc9", 22500, 22500)),
    ],
)
def test_the_two_rows_of_the_table_at_30_000_t(write, ice_class, below, above):
    terms = (
        fepipe.shaft_power(write(ice_class=ice_class, d=d)).by_displacement
        for d in (29_999, 30_000)
    )
    assert [t.f4_kw_per_t * 30_000 + t.p0_kw for t in terms] == pytest.approx([below, above])


@pytest.mark.parametrize(("f4", "taken"), [(0.1, 0.22), (0.22, 0.22), (0.3, 0.3)])
def test_the_files_own_coefficients_can_only_ask_more(write, f4, taken):
    result = fepipe.shaft_power(write(rule=f"[rule]\nf4_kw_per_t = {f4}\np0_kw = 370"))
    assert (result.by_displacement.f4_kw_per_t, bool(result.warnings)) == (taken, f4 != taken)


def test_the_harder_waterline_governs(write):
    result = fepipe.shaft_power(write(**SECOND, lower={"t": 5, "phi2": 80}))
    upper, lower = result.by_channel
    assert result.required_kw == lower.power_kw > upper.power_kw


@pytest.mark.parametrize(("draught", "term"), [(4, 5), (15, 20)])
def test_the_bounds_inside_the_channel_formula(write, draught, term):
    path = write(t=draught, alpha=20, phi2=10, propellers=3, drive="electric")
    found = fepipe.shaft_power(path).by_channel[0]
    assert (found.c_mu, found.c_psi, found.draught_term, found.ke) == (0.45, 0, term, 1.18)


@pytest.mark.parametrize(
    ("changes", "quantity"),
    [
        ({"alpha": 56}, "alpha"),
        ({"stem": "stem_angle_deg = 24"}, "phi1"),
        ({"phi2": 9}, "phi2"),
        ({"length": 251}, "L, m"),
        ({"b": 41}, "B, m"),
        ({"t": 15.5, "dp": 7}, "T, m"),
        ({"bow": 61}, "Lbow/L"),
        ({"parallel": 37}, "Lpar/L"),
        ({"lower": {"t": 6.5}}, "Dp/T"),
        ({"area": 330}, "Awf/(L B)"),
    ],
)
def test_no_power_passes_outside_the_formulas_range(write, changes, quantity):
    result = fepipe.shaft_power(write(kw=100_000, **changes))
    assert (result.verdict, result.required_kw) == ("inconclusive", None)
    assert quantity in result.warnings[0]


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"kw": 6625}, 0),
        ({"kw": 6624}, 1),
        ({}, 0),
        ({"alpha": 56}, 3),
        ({"alpha": 56, "kw": 6624}, 1),
        ({"alpha": 56, "kw": 8171, "ice_class": "Arc4"}, 0),  # 1.1 x 1.026 x 7240
        ({"alpha": 56, "kw": 8170, "ice_class": "Arc4"}, 3),
        ({"alpha": 56, "kw": 999, "ice_class": "Arc4"}, 1),
    ],
)
def test_exit_status_and_json(write, capsys, changes, status):
    path = str(write(**changes))
    assert main(["power", path, "--json"]) == status
    printed = json.loads(capsys.readouterr().out)
    assert main(["power", path]) == status
    table = capsys.readouterr().out
    assert all(text in table for text in [printed["reason"], *printed["doubts"]])


def test_every_fault_is_listed_with_its_cure(write, capsys):
    path = write(stem="", dp=5000, lower={"t": 10}, rule="[rule]\nf4_kw_pert = 0.22")
    assert main(["power", str(path)]) == 2
    message = capsys.readouterr().err
    for text in (
        "Did you mean f4_kw_per_t",
        "P0, in place of table 2.1.1.3",
        "If it is in mm, write 5.",
    ):
        assert text in message
    assert "ship.stem_angle_deg: is missing" in message
    assert "deeper than the upper" in message


def test_both_waterlines_are_needed_however_the_class_is_spelt(write):
    with pytest.raises(fepipe.InputError, match="lower_waterline: is missing"):
        fepipe.shaft_power(write(ice_class="arc 4", waterlines=False))


# Table I-1 of the Finnish-Swedish rules of 2021: the powers by 3.2.2 and by 3.2.4
BULB, RAKED = "bulbous_bow = true", "stem_angle_deg = 30"
OLD = "\nkeel_before_september_2003 = true"
SAMPLES = [
    ("IA Super", 24, BULB, 25, "controllable-pitch", 7840, 9192),
    ("IA", 24, BULB, 25, "controllable-pitch", 4941, 6614),
    ("IB", 24, BULB, 25, "controllable-pitch", 3478, None),
    ("IC", 24, BULB, 25, "controllable-pitch", 2253, None),
    ("IA Super", 24, RAKED, 25, "controllable-pitch", 6799, 8466),
    ("IA Super", 24, BULB, 22, "controllable-pitch", 6406, 7645),
    ("IA", 36, RAKED, 25, "controllable-pitch", 5343, 6614),
    ("IA", 20, RAKED, 25, "controllable-pitch", 5017, 6614),
    ("IB", 24, BULB, 25, "fixed-pitch", 3872, None),
]
DRAUGHTS = "[upper_waterline]\ndraught_m = 9\n[lower_waterline]\ndraught_m = 9\n"


# Two invented ships, which a separate script worked out from chapter 3 of the Baltic rules.
SHIP_A = {"ice_class": "IA Super", "length": 170, "b": 27, "dp": 5.8, "drive": "controllable-pitch"}
SHIP_A |= {"t": 9.5, "bow": 48, "parallel": 85, "area": 820, "alpha": 27, "phi2": 42}
SHIP_A["lower"] = {"t": 6, "bow": 50, "parallel": 75, "area": 760, "alpha": 22, "phi2": 35}
SHIP_B = {"ice_class": "IC", "length": 86, "b": 13.6, "dp": 3, "stem": "stem_angle_deg = 55"}
SHIP_B |= {"t": 5.4, "bow": 18, "parallel": 52, "area": 170, "alpha": 34, "phi2": 58}
SHIP_B["lower"] = {"t": 3.2, "bow": 19, "parallel": 46, "area": 150, "alpha": 26, "phi2": 24}


@pytest.mark.parametrize(
    ("ship", "line", "expected"),
    [
        (SHIP_A, 0, (63.242, 0.51685, 0.85739, 5.4562, 10.873, 145.21, 72.628, 944.05, 10152)),
        (SHIP_A, 1, (61.854, 0.45318, 0.79211, 5.4562, 5, 151.09, 69.149, 832.40, 8405.5)),
        (SHIP_B, 0, (70.739, 0.60738, 1.2098, 3.1166, 15.829, 0, 0, 170.17, 1672.3)),
        (SHIP_B, 1, (45.445, 0.45, 0.020899, 3.1166, 5, 0, 0, 97.734, 727.88)),
    ],
)
def test_baltic_ships_whose_waterlines_differ(write, ship, line, expected):
    result = fepipe.shaft_power(write(**ship))
    e = result.by_channel[line]
    terms = e.psi_deg, e.c_mu, e.c_psi, e.hf_m, e.draught_term, e.c1_kn, e.c2_kn, e.resistance_kn
    assert (*terms, e.power_kw) == pytest.approx(expected, rel=1e-3)
    assert result.required_kw == result.by_channel[0].power_kw


@pytest.mark.parametrize(("ice_class", "alpha", "stem", "b", "drive", "new", "old"), SAMPLES)
def test_the_samples_of_the_baltic_annex(write, ice_class, alpha, stem, b, drive, new, old):
    ship = {"ice_class": ice_class, "alpha": alpha, "b": b, "drive": drive}
    result = fepipe.shaft_power(write(**ship, stem=stem))
    assert (result.required_kw, result.governed_by) == (pytest.approx(new, rel=1e-3), "3.2.2")
    assert (result.by_displacement, result.doubts, result.warnings) == (None, (), ())
    if old:
        assert fepipe.shaft_power(write(**ship, stem=stem + OLD)).required_kw == result.required_kw
        result = fepipe.shaft_power(write(**ship, stem=stem + OLD, waterlines=False, rule=DRAUGHTS))
        assert (result.required_kw, result.governed_by) == (pytest.approx(old, rel=1e-3), "3.2.4")


@pytest.mark.parametrize(
    ("ship", "kw", "clause"),
    [
        (FIRST | {"ice_class": "IB"}, 6625, "Annex II"),
        (FIRST | {"ice_class": "IB", "drive": "electric"}, 6625, "Annex II"),
        (SECOND | {"ice_class": "IC"}, 858.1, "Annex II"),
        (FIRST | THIRD | {"ice_class": "IB"}, 16510, "Annex II"),
        (SMALL | {"ice_class": "IC"}, 740, "floor"),
    ],
)
def test_an_older_ib_or_ic_ship_goes_by_its_displacement(write, ship, kw, clause):
    result = fepipe.shaft_power(write(**ship | {"stem": ship["stem"] + OLD}, waterlines=False))
    assert (result.required_kw, result.governed_by) == (pytest.approx(kw, rel=1e-3), clause)


@pytest.mark.parametrize(
    ("ice_class", "floor"), [("IA Super", 2800), ("IA", 1000), ("IB", 1000), ("IC", 1000)]
)
def test_baltic_floors(write, ice_class, floor):
    result = fepipe.shaft_power(write(**SMALL, ice_class=ice_class))
    assert (result.required_kw, result.governed_by) == (floor, "floor")


@pytest.mark.parametrize(("kw", "status"), [(100_000, 0), (2000, 1)])
def test_the_baltic_formula_decides_outside_the_registers_range_too(write, capsys, kw, status):
    path = write(ice_class="ia super", alpha=56, kw=kw, drive="hydraulic", lower={"t": 6})
    path.write_text(path.read_text().replace("displacement_t = 25000", ""))
    assert main(["power", str(path)]) == status
    printed = capsys.readouterr()
    assert "alpha, degrees = 56 is outside 15 to 55" in printed.err
    assert "Dp/T" not in printed.err  # it is 0.83 at the lower waterline
    assert all(text in printed.out for text in ("(3.2.5)", "Ke 2.03", "C1 "))


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"ice_class": "IA", "rule": DRAUGHTS}, "upper_waterline.bow_area_m2: is missing"),
        (
            {"ice_class": "IA", "stem": BULB + OLD, "rule": DRAUGHTS + "bow_length_m = 45"},
            "upper_waterline.bow_length_m: is missing",
        ),
        ({"ice_class": "IB"}, "IB needs both ice waterlines"),
        ({"ice_class": "Arc5", "stem": BULB + OLD}, "is for the Baltic classes"),
        ({"ice_class": "Arc5", "drive": "hydraulic"}, "no factors for a hydraulic drive"),
    ],
)
def test_each_class_asks_for_what_its_formula_needs(write, changes, fault):
    with pytest.raises(fepipe.InputError, match=fault):
        fepipe.shaft_power(write(**changes, waterlines=False))


@pytest.mark.parametrize(("ice_class", "stem"), [("Arc5", BULB), ("IC", BULB + OLD)])
def test_the_displacement_is_needed_where_a_formula_has_it(write, ice_class, stem):
    path = write(ice_class=ice_class, stem=stem, waterlines=False)
    path.write_text(path.read_text().replace("displacement_t = 25000", ""))
    with pytest.raises(fepipe.InputError, match="displacement_t: is missing"):
        fepipe.shaft_power(path)


def test_the_example_passes_without_a_heavy_import():
    script = (
        "import sys; from fepipe.cli import main; status = main(['power', sys.argv[1]]);"
        "heavy = {'scipy', 'numba', 'gmsh', 'matplotlib'} & set(sys.modules);"
        "sys.exit(str(heavy) if heavy else status)"
    )
    done = subprocess.run([sys.executable, "-c", script, EXAMPLE], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
