"""result.json, the VTU series and the plot, each read back."""

import json
import math
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest
import stand_in
from report_folders import write_folder
from stand_in import patch_result

import fepipe
from fepipe.output.curve_plot import curve_figure, write_curve_plot
from fepipe.results.json import as_json
from fepipe.results.position import Curve, SolverSummary
from fepipe.results.record import read_result, write_result
from fepipe.results.run import Loads, RunResult
from fepipe.results.vtu import chosen_steps, write_fields


def run_result(*patches):
    loads = Loads(**dict.fromkeys(Loads.__dataclass_fields__.keys() - {"values"}, 1.0))
    texts = dict.fromkeys(["fepipe", "name", "case_sha256", "rule_edition", "reason"], "Борт")
    return RunResult(**texts, verdict="pass", loads=loads, patches=patches)


def test_a_result_reads_back_equal(tmp_path):
    counts = dict.fromkeys(["unknowns", "steps", "iterations", "factorisations", "cut_backs"], 3)
    solver = SolverSummary(
        linear_solver="multifrontal", tolerance=1e-6, force_balance=1e-9, **counts
    )
    result = run_result(patch_result(solver=solver, governing_curve=Curve((0.0, 1.0), (0.0, 2.0))))
    write_result(result, tmp_path / "result.json")
    assert read_result(tmp_path) == result


def test_numpy_values_and_nan_give_strict_json(tmp_path):
    patch = patch_result(elements=np.int64(7), marginal=np.True_, capacity_early_mpa=np.nan)
    write_result(run_result(patch), tmp_path / "result.json")
    text = (tmp_path / "result.json").read_text("ascii")
    (stored,) = json.loads(text, parse_constant=pytest.fail)["patches"]
    assert (stored["elements"], stored["marginal"], stored["capacity_early_mpa"]) == (7, True, None)


@pytest.mark.parametrize("content", [None, "{", "[]", '{"format": 2}', '{"format": 1}'])
def test_a_missing_or_foreign_result_is_refused(tmp_path, content):
    if content is not None:
        (tmp_path / "result.json").write_text(content)
    with pytest.raises(fepipe.InputError, match=r"result\.json"):
        read_result(tmp_path)


def test_the_series_holds_each_cells_own_values(tmp_path):
    result = patch_result("a.b")
    pressures = result.curve.pressure_mpa
    write_fields(stand_in.fields(pressures[1:]), result, tmp_path)
    entries = list(ElementTree.parse(tmp_path / "a.b.pvd").iter("DataSet"))
    assert entries[-1].get("file") == "a.b.vtu"
    for entry in entries:
        mesh = meshio.read(tmp_path / entry.get("file"))
        pressure = pressures[int(entry.get("timestep"))]
        assert mesh.cells_dict["triangle"].tolist() == [[1, 4, 2]]
        assert mesh.cell_data_dict["thickness_mm"] == {"quad": [18], "triangle": [10]}
        assert mesh.cell_data_dict["von_mises_mpa"]["quad"] == pytest.approx([18 * pressure])
        assert mesh.point_data["displacement_mm"] == pytest.approx(pressure * mesh.points)


def test_the_steps_that_matter_are_kept_from_the_rising_branch():
    pressures = [0.1 * step for step in range(1, 38)] + [3.33, 3.0, 2.02]
    chosen = chosen_steps(pressures, patch_result(capacity=3.33, required=2.02))
    assert {19, 32, 36, 39} <= set(chosen) and len(chosen) <= 7
    assert chosen_steps([0.5], patch_result()) == [0]


def drawn(result):
    lines = curve_figure(result).axes[0].lines
    return {line.get_label().split(",")[0]: line.get_xydata() for line in lines}


def test_the_tangents_meet_at_the_knee_of_a_bilinear_curve():
    lines = drawn(patch_result(capacity=3.0, required=2.0))
    for tangent in ("First tangent", "Second tangent"):
        assert np.interp(10.0, *lines[tangent].T) == pytest.approx(3.0)
    assert lines["P_ult = 3.000 MPa"] == pytest.approx(np.array([[10.0, 3.0]]))
    assert lines["Required"][:, 1].tolist() == [2.0, 2.0]


def test_a_plot_without_a_capacity_shows_the_lower_bound():
    lines = drawn(patch_result(capacity_mpa=None, tangent_points=(), capacity_lower_bound_mpa=1.5))
    assert "P_ult is at least 1.500 MPa" in lines and "Second tangent" not in lines


@pytest.mark.filterwarnings("error")
def test_an_empty_curve_and_odd_text_still_plot(tmp_path):
    nothing = {"capacity_mpa": None, "elastic_stiffness_mpa_per_mm": None, "tangent_points": ()}
    result = patch_result("舷侧", curve=Curve(), reason=r"$\nonsense$", **nothing)
    write_curve_plot(result, tmp_path / "plot.png")
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_a_number_that_is_not_finite_is_written_as_null_and_read_again(tmp_path):
    write_folder(tmp_path, [patch_result(capacity_mpa=math.inf, capacity_lower_bound_mpa=math.nan)])
    (patch,) = read_result(tmp_path).patches
    assert patch.capacity_mpa is None and math.isnan(patch.capacity_lower_bound_mpa)
    assert json.loads(as_json(patch))["capacity_lower_bound_mpa"] is None
