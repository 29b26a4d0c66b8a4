"""A case with a mesh of its own, through each command."""

import hashlib
import runpy
from pathlib import Path

import pytest
from yard_meshes import CASE, PLATES, small_side, write_case

import fepipe
from fepipe.cli import main
from fepipe.planning.plans import make_plan

ROOT = Path(__file__).parents[2]
SMALL_SIDE = ROOT / "tests" / "fixtures" / "small-side.toml"


@pytest.fixture
def case(tmp_path):
    return write_case(tmp_path, small_side())


def test_mesh_lists_what_was_found(case, capsys):
    assert main(["mesh", str(case), "--patch", "belt-top"]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert "web-frame-1, web frame at x = 1.2 m: T 300x16 + 200x20" in printed
    assert "Wetted side: its mean normal is x = 0, y = -1, z = 0" in printed
    assert "Cut at the aft edge: x = 0 m" in printed


def test_size_refuses_a_mesh(case, tmp_path):
    with pytest.raises(fepipe.InputError, match=r"has a mesh of its own in \[model\]"):
        fepipe.size(case, out=tmp_path / "sized")


def test_an_export_is_read_back_as_one_model_however_it_is_written(tmp_path):
    script = runpy.run_path(str(ROOT / "scripts" / "round_trip.py"))
    paths = [
        script["read_back"](SMALL_SIDE, to, tmp_path, "belt-top") for to in ("nastran", "abaqus")
    ]
    paths.append(script["disguised"](paths[-1]))
    own, back, *others = (make_plan(path, ["belt-top"]) for path in (SMALL_SIDE, *paths))
    assert script["members"](back) == script["members"](own)
    assert max(script["difference_mm"](back, other) for other in others) < 1e-3
    model = back.source.model(back.positions.patches)
    assert len(model.element_part) == len(back.source.found.is_shell)
    assert all(item.ok for item in model.audit)


def test_a_ship_takes_a_mesh_beside_a_parametric_side(case, tmp_path):
    (tmp_path / "own.toml").write_bytes(SMALL_SIDE.read_bytes())
    case.write_text(CASE.replace("displacement_t = 1000\n", ""))
    sides = '[[side]]\nfile = "side.toml"\n[[side]]\nfile = "own.toml"\n'
    (ship := tmp_path / "ship.toml").write_text(
        f"format = 1\n[ship]\ndisplacement_t = 1000\n{sides}"
    )
    meshed, own = fepipe.check(ship).sides
    assert (meshed.verdict, meshed.areas, meshed.z_m) == (own.verdict, own.areas, own.z_m)
    assert meshed.mass_t == pytest.approx(own.mass_t, rel=0.02)


def test_two_revisions_of_a_mesh_are_compared(case, tmp_path):
    thinner = write_case(tmp_path / "thinner", small_side(), plates=PLATES | {"SHELL": 9})
    comparison = fepipe.compare(case, thinner)
    assert (comparison.a.verdict, comparison.b.verdict) == ("pass", "fail")
    assert [change.key for change in comparison.changes] == ["model.file (SHA-256)"]


@pytest.mark.long
def test_a_run_keeps_its_mesh_and_goes_on_to_a_report(case, tmp_path):
    out = tmp_path / "results"
    result = fepipe.run(case, out=out, patches=["belt-top"], jobs=1, lang="ru")
    mesh = (tmp_path / "side.inp").read_bytes()
    assert (out / "side.inp").read_bytes() == mesh and len(result.mesh_sha256) == 64
    assert result.case_sha256 == hashlib.sha256(CASE.encode()).hexdigest()
    assert result.patches[0].verdict == "pass" and "(element " in result.patches[0].governed_by
    assert not [warning for warning in result.warnings if "report" in warning]
    assert result.mesh_sha256 in (out / "report.html").read_text("utf-8")
    fepipe.view(out, screenshot=tmp_path / "view.png")
    assert fepipe.export(out / "case.toml", "abaqus", out=tmp_path / "again.inp").is_file()


@pytest.mark.long
def test_a_sweep_takes_the_ships_coordinates_and_keeps_the_mesh(tmp_path):
    case = write_case(tmp_path, small_side(), move=lambda p: (p[0] + 50_000, p[1] - 4000, p[2]))
    (places := tmp_path / "places.csv").write_text("x_m,z_m\n51.2,0.8\n")
    result = fepipe.sweep(case, out=tmp_path / "out", positions=places, jobs=1)
    (patch,) = result.patches
    assert (patch.x_m + result.origin_x_m, patch.z_m) == pytest.approx((51.2, 0.8))
    assert patch.verdict == "pass"
    assert all((tmp_path / "out" / name).is_file() for name in ("side.inp", "report.html"))
