"""`fepipe deck`, against worked figures, beam theory and CalculiX."""

import json
import os
import re
import subprocess
from dataclasses import replace
from pathlib import Path

import meshio
import numpy as np
import pytest
from pytest import approx

import fepipe
from fepipe.cli import main
from fepipe.deck import formulas
from fepipe.deck.assess import judge, solve_deck
from fepipe.deck.directions import direction, von_mises, worst_directions
from fepipe.deck.loads import design_loads, doubts, equipment
from fepipe.deck.mesh import audit, build_deck_model
from fepipe.deck.panel import build_panel
from fepipe.deck.reader import parse_deck_case
from fepipe.deck.response import SHIP_AXES, Gauges, load_points, unit_loads
from fepipe.errors import InputError
from fepipe.fem.prepared import PreparedStructure
from fepipe.output.export.input_deck import InputDeck
from fepipe.output.export.keywords import calculix_deck

EXAMPLE = Path(__file__).parents[2] / "cases" / "deck.toml"
BOLLARD = 'kind = "bollard"\nline_breaking_load_kn = 400\n'
CHAIN = "chain_breaking_load_kn = 3000\nheading_deg = [0, 0]\nelevation_deg = [-10, -10]\n"
WINDLASS = f'kind = "windlass"\n{CHAIN}'
TEE = '[[deck.girder]]\ny_m = {}\nprofile = "T 300x12 + 200x16"\n'
SMALL = """\
format = 1
[material]
yield_mpa = 355
[deck]
length_m = 1.8
breadth_m = 1.8
edges = "fixed"
thickness_mm = 12
scantlings = "net"
beams = { direction = "transverse", spacing_m = 0.6, profile = "FB 240x20" }
[[fitting]]
name = "a"
x_m = 0.9
y_m = 0.9
length_m = 0.6
breadth_m = 0.6
height_m = 0.8
"""


def small(more=BOLLARD, *changes):
    text = SMALL + more
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def case_of(*parts):
    return parse_deck_case(small(*parts), "deck.toml")


def ship(displacement=3000, breadth=13, freeboard=1.5, tiers=7.5, area=280, more=""):
    return case_of(
        f"{BOLLARD}[ship]\ndisplacement_t = {displacement}\nbreadth_m = {breadth}\n"
        f"freeboard_m = {freeboard}\nside_area_m2 = {area}\n{more}\ntier = ["
        f"{{height_m = {tiers}, breadth_m = 12}}, {{height_m = 3, breadth_m = {breadth / 4}}}]"
    )


def funnel(breadth):
    return f"funnel = {{breadth_m = {breadth}, front_area_m2 = 160, shielded_area_m2 = 100}}"


@pytest.mark.parametrize(
    ("particulars", "number"),
    [
        ((3000, 13, 1.5, 7.5, 280), 470.0),
        ((25000, 25, 4, 14, 1200), 1875),
        ((25000, 25, 4, 14, 1200, funnel(6.25)), 1875),
        ((110000, 42, 6, 16, 2600, funnel(12)), 4524),
    ],
)
def test_equipment_number(particulars, number):
    assert equipment(ship(*particulars).ship).number == approx(number, rel=1e-3)


@pytest.mark.parametrize(("height", "gain", "doubted"), [(1.4, 0, False), (1.5, 42, True)])
def test_a_bulwark_counts_from_one_and_a_half_metres(height, gain, doubted):
    case = ship(more=f"bulwark = [{{height_m = {height}, side_area_m2 = 30, on_top = true}}]")
    assert equipment(case.ship).number - equipment(ship().ship).number == approx(gain)
    assert any("1.5 m" in doubt for doubt in doubts(case)) == doubted


@pytest.mark.parametrize(
    ("fitting", "expected"),
    [
        (BOLLARD, [460.0, 0.64]),
        (BOLLARD + "fins_height_m = 0.3", [460.0, 0.3]),
        (BOLLARD + "turn_deg = 90", [650.5, 0.64]),
        (BOLLARD + "turn_deg = 20", [460.0, 0.64]),
        (BOLLARD + "towing_load_kn = 700", [460.0, 0.64, 700, 0.64]),
        (BOLLARD.replace("bollard", "fairlead") + "turn_deg = 180", [920.0, 0.8]),
        (f'kind = "chain-stopper"\n{CHAIN}', [2400, 0.8]),
        (WINDLASS + "sea_load_kn = 0", [2400, 0.8]),
        (WINDLASS + "sea_load_kn = 500\nseparate_stopper = true", [1350, 0.8, 500, 0.8]),
    ],
)
def test_design_loads(fitting, expected):
    loads = design_loads(*case_of(fitting).fitting)
    found = [value for load in loads for value in (load.force_kn, load.height_m)]
    assert found == approx(expected, rel=1e-3)


def test_permissible_stresses():
    assert formulas.permissible_stresses(355) == approx((355.0, 213.0))


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        (['kind = "bollard"'], "line_breaking_load_kn: is missing. Add the mooring line's from"),
        (['kind = "winch"'], "design_load_kn: is missing"),
        ([WINDLASS], "sea_load_kn: is missing"),
        ([BOLLARD + "sea_load_kn = 5"], "a bollard does not use sea_load_kn"),
        ([BOLLARD + "heading_deg = [90, 0]"], "heading_deg: must rise"),
        ([BOLLARD, '"net"', '"as-built"'], "deck.corrosion_mm: is missing"),
        ([BOLLARD, "length_m = 0.6", "length_m = 0.4"], "not in line with the structure below"),
        ([BOLLARD, "x_m = 0.9", "x_m = 0.7"], "not in line with the structure below"),
        ([BOLLARD, "y_m = 0.9", "y_m = 1.6"], "reaches the panel's edge"),
        ([BOLLARD + '[[deck.girder]]\nx_m = 0.61\nprofile = "FB 99x9"'], "nearly coincide"),
        ([BOLLARD + '[[deck.girder]]\ny_m = 1\nto_m = 1\nprofile = "FB 99x9"'], "bare plating"),
        ([BOLLARD + TEE.format(0.9) + TEE.format(0.98)], "flanges of the girder at y = 0.9 m"),
        ([BOLLARD, "FB 240x20", "T 240x20 + 700x20"], "deck.beams: the flanges of"),
    ],
)
def test_bad_input(parts, message):
    with pytest.raises(InputError, match=re.escape(message)):
        solve_deck(case_of(*parts))


def test_all_faults_come_at_once():
    fitting = 'kind = "winch"\nturn_deg = 9\nelevation_deg = [9, 0]\n'
    every = r"(?s)4 problems.*height_m.*elevation_deg.*not use turn_deg.*design_load_kn"
    with pytest.raises(InputError, match=every):
        case_of(fitting, "height_m = 0.8", "height_m = 800")
    with pytest.raises(InputError, match=r"(?s)2 problems.*girder\[1\].*fitting\[1\]"):
        build_panel(case_of(BOLLARD + TEE.format(0.9) * 2, "y_m = 0.9\nl", "y_m = 1.6\nl"))


def test_corrosion_comes_off_the_deck_and_two_millimetres_off_a_foundation():
    foundation = "foundation = {height_m = 0.2, thickness_mm = 15}"
    case = case_of(BOLLARD + foundation, '"net"', '"as-built"\ncorrosion_mm = 1.5')
    model = build_deck_model(case, build_panel(case))
    assert set(model.structure.shells.thickness) == {10.5, 18.5, 13.0}


@pytest.mark.parametrize("more", ["", "foundation = {height_m = 0.2, thickness_mm = 15}"])
def test_nodal_forces_are_the_pull_on_each_post(more):
    case = case_of(f"{BOLLARD}post_spacing_m = 0.4\n{more}")
    model = build_deck_model(case, build_panel(case))
    (seat,) = model.panel.seats
    points = list(load_points(seat, 0.64))
    height = 840 if more else 640
    posts = [(700, 900), (1100, 900), (900, 700), (900, 1100)]
    assert np.array(points) @ SHIP_AXES.T == approx(np.array([(*at, height) for at in posts]))
    forces = unit_loads(model, seat, points[0])[..., :3]
    assert forces.sum(axis=1) == approx(SHIP_AXES, abs=1e-9)
    arms = model.structure.coordinates - points[0]
    assert np.cross(arms, forces).sum(axis=1) == approx(np.zeros((3, 3)), abs=1e-6)


@pytest.mark.parametrize(
    "sector", [((0, 360), (-90, 90)), ((-40, 25), (-10, 31)), ((7, 7), (3, 3))]
)
def test_no_direction_is_worse_than_the_one_found(sector):
    rng = np.random.default_rng(1)
    stresses = rng.normal(size=(3, 40, 3))
    worst = worst_directions(stresses, *sector)
    tried = direction(*(rng.uniform(*ends, 20000) for ends in sector))
    sampled = von_mises(np.tensordot(tried, stresses, 1)).max(axis=0)
    assert (worst.von_mises >= sampled * (1 - 1e-6)).all()
    assert worst.von_mises == approx(sampled, rel=0.02)
    pulls = direction(worst.heading_deg, worst.elevation_deg)
    assert von_mises(np.einsum("ga,agi->gi", pulls, stresses)) == approx(worst.von_mises)


def test_two_crossing_girders_agree_with_beam_theory():
    """Girders of 4 and 6 m on simple supports share a force so that they deflect alike.

    The plating is made a thousandth as thick, so that no effective breadth has to be assumed.
    """
    case = case_of(
        'kind = "winch"\ndesign_load_kn = 100\n[[deck.girder]]\nx_m = 3\nprofile = "FB 300x20"\n'
        '[[deck.girder]]\ny_m = 2\nprofile = "FB 300x20"',
        *("length_m = 1.8", "length_m = 6", "breadth_m = 1.8", "breadth_m = 4"),
        *('"fixed"', '"simple"', "beams =", "# beams =", "x_m = 0.9", "x_m = 3"),
        *("y_m = 0.9", "y_m = 2", "_m = 0.6", "_m = 0.1"),
    )
    model = build_deck_model(case, build_panel(case))
    shells = model.structure.shells
    thickness = np.where(model.element_plate == 0, 0.012, shells.thickness)
    structure = replace(model.structure, shells=replace(shells, thickness=thickness))
    (seat,) = model.panel.seats
    upwards = 1e5 * unit_loads(model, seat, next(load_points(seat, 0.8)))[2:]
    with PreparedStructure(structure) as prepared:
        moves = prepared.linear(upwards)

    young, inertia, area = 206_000, 20 * 300**3 / 12, 20 * 300
    spans = np.array([4000.0, 6000.0])
    give = spans**3 / (48 * young * inertia) + spans / (4 * 5 / 6 * area * young / 2.6)
    deflection = 1e5 / (1 / give).sum()
    print(f"deflection: {-moves[0, :, 1].min():.4g} against {deflection:.4g}")
    assert -moves[0, :, 1].min() == approx(deflection, rel=0.02)
    gauges = Gauges(model)
    stress = von_mises(gauges.stresses(moves))[0, gauges.shells :]
    x, y, _ = gauges.places[gauges.shells :].T
    for share, span, stations in zip(deflection / give, spans, (y, x), strict=True):
        rod = abs(stations - span / 4).argmin()
        bending = share / 2 * stations[rod] * 150 / inertia
        print(f"edge stress: {stress[rod]:.4g} against {bending:.4g}")
        assert stress[rod] == approx(bending, rel=0.02)


def test_the_audit_sees_a_stretched_mesh_and_bars_a_pass():
    case = case_of(BOLLARD.replace("400", "40"))
    model, (solved,) = solve_deck(case)
    assert judge(case, model, [solved.result], "", "").verdict == "pass"
    stretched = replace(model.structure, coordinates=model.structure.coordinates * [5, 1, 1])
    model = replace(model, structure=stretched)
    assert [item.ok for item in audit(model)] == [False, True]
    assert judge(case, model, [solved.result], "", "").verdict == "inconclusive"


def test_the_command(tmp_path, capsys):
    case, out = tmp_path / "deck.toml", tmp_path / "out"
    case.write_text(small(BOLLARD + "elevation_deg = [0, 0]", "FB 240x20", "FB 120x10"))
    assert main(["deck", str(case), "--json", "--out", str(out)]) == 1
    result = json.loads(capsys.readouterr().out)
    assert result == json.loads((out / "deck.json").read_text())
    (load,) = result["loads"]
    assert load["base_moment_kn_m"] == approx(294.4)
    assert load["part"].startswith("free edge of the beam")
    forces = meshio.read(out / "a+mooring.vtu").point_data["force_n"]
    assert forces.sum(axis=0) == approx(460e3 * direction(load["heading_deg"], 0.0), abs=1e-3)
    case.write_text(small('kind = "bollard"'))
    assert main(["deck", str(case), "--out", str(out)]) == 2
    assert (out / "deck.json").exists()


def test_the_example_passes():
    assert fepipe.deck_supports(EXAMPLE).verdict == "pass"


@pytest.mark.peer
def test_a_bollard_foundation_agrees_with_calculix(tmp_path):
    """The same mesh and nodal forces. Each stress is the mean of CalculiX's own eight points.

    CalculiX joins plates by rigid knots, which stress them through the thickness. A shell has no
    such stress, so the three components in the plane are compared.
    """
    model, (bollard, _) = solve_deck(parse_deck_case(EXAMPLE.read_text("utf-8"), "example"))
    structure = model.structure
    everywhere = np.arange(len(structure.coordinates))
    text = (
        "\n".join(calculix_deck(InputDeck(structure, bollard.forces, 1.0, everywhere, ()))) + "\n"
    )
    printing = "".join(f"*EL PRINT,ELSET={name}\nS\n" for name in {*re.findall(r"SHELLS\d+", text)})
    text = re.sub(r"\*STATIC\n.*\n", "*STATIC\n", text).replace("*END STEP", printing + "*END STEP")
    (tmp_path / "job.inp").write_text(text)
    one_thread = os.environ | {"OMP_NUM_THREADS": "1"}
    subprocess.run(["ccx", "job"], cwd=tmp_path, env=one_thread, check=True, capture_output=True)
    rows = [line.split() for line in (tmp_path / "job.dat").read_text().splitlines()]
    rows = [row for row in rows if row and row[0].isdigit()]
    moves = np.array([row[1:] for row in rows if len(row) == 4], float)
    points = np.array([row[:8] for row in rows if len(row) >= 8], float)
    tensors = np.zeros((len(bollard.von_mises), 3))
    np.add.at(tensors, points[:, 0].astype(int) - 1, points[:, [2, 3, 5]] / 8)
    ours, theirs = bollard.von_mises, von_mises(tensors)

    gaps = abs(ours / theirs - 1)[np.maximum(ours, theirs) > ours.max() / 2]
    print(f"{len(gaps)} shells above half the peak: {(gaps > 0.03).sum()} differ by over 3 %,")
    print(f"and at most by {gaps.max():.1%}")
    is_foundation = np.array(["foundation" in p.name for p in model.plates])[model.element_plate]
    for name, own, peer in (
        ("foundation", ours[is_foundation].max(), theirs[is_foundation].max()),
        ("deck", ours[~is_foundation].max(), theirs[~is_foundation].max()),
        ("deflection", bollard.result.deflection_mm, abs(moves[:, 1]).max()),
    ):
        print(f"{name}: {own:.4g} against {peer:.4g}")
        assert own == approx(peer, rel=0.03), name
