"""The case's verdict, and each thing that must bar a pass."""

import pytest
from first_load import load_case
from stand_in import case_text, patch_result

import fepipe
from fepipe.assess.verdict import case_verdict, deviations
from fepipe.audit_item import AuditItem
from fepipe.case import parse_case
from fepipe.planning.plans import plan_of


def plan_for(text, selection=()):
    return plan_of(load_case(parse_case(text)), selection)


def deviations_of(line):
    is_material = line.startswith(("youngs", "poisson", "tangent"))
    text = case_text(material=line) if is_material else case_text(more=f"[analysis]\n{line}")
    return deviations(plan_for(text), [patch_result()])


@pytest.mark.parametrize(
    ("verdicts", "deviating", "expected"),
    [
        (["pass", "pass"], False, "pass"),
        (["pass", "pass"], True, "inconclusive"),
        (["pass", "inconclusive"], False, "inconclusive"),
        (["inconclusive", "fail", "pass"], False, "fail"),
        (["fail"], True, "fail"),
        ([], False, "inconclusive"),
    ],
)
def test_case_verdict(verdicts, deviating, expected):
    patches = [patch_result(verdict=verdict) for verdict in verdicts]
    assert case_verdict(patches, ["a deviation"] if deviating else [])[0] == expected


def test_a_marginal_pass_is_named_in_the_reason():
    outcome, reason = case_verdict([patch_result("a"), patch_result("b", marginal=True)], [])
    assert outcome == "pass" and "marginally at b" in reason


@pytest.mark.parametrize(
    "line",
    [
        'geometry = "small"',
        'imperfection = "none"',
        "bow_imperfection_scale = 0.99",
        "sweep_imperfection_scale = -0.5",
        "sweep_imperfection_scale = 0",
        "capacity_points_percent = [0.6, 1.0]",
        "capacity_points_percent = [0.25, 1.1]",
        "capacity_points_percent = [0.5, 0.6]",
        "capacity_points_percent = [0.1, 1.0]",
        "tangent_modulus_mpa = 2061",
        "youngs_modulus_mpa = 230000",
        "youngs_modulus_mpa = 70000",
        "poisson = 0.45",
    ],
)
def test_a_deviation_names_its_key(line):
    (found,) = deviations_of(line)
    assert line.split()[0] in found


@pytest.mark.parametrize(
    "line",
    [
        "",
        "bow_imperfection_scale = -1",
        "sweep_imperfection_scale = 2",
        "capacity_points_percent = [0.25, 0.5]",
        "capacity_points_percent = [0.15, 0.3]",
        "stop_at_mpa = 3",
        "tangent_modulus_mpa = 2060",
        "youngs_modulus_mpa = 210000",
    ],
)
def test_what_is_no_deviation(line):
    assert deviations_of(line) == ()


def test_a_reversed_sweep_is_a_deviation_where_a_primary_member_trips_one_way():
    reverse = "[analysis]\nsweep_imperfection_scale = -1\n"
    (found,) = deviations(plan_for(case_text(stringer="L 432x14 + 120x16", more=reverse)), [])
    assert "sweep_imperfection_scale = -1" in found
    assert deviations(plan_for(case_text(more=reverse)), []) == ()


def test_selecting_patches_is_a_deviation():
    (found,) = deviations(plan_for(case_text(), ["belt-top"]), [patch_result()])
    assert "--patch" in found


def test_an_audit_miss_is_a_deviation():
    miss = AuditItem("aspect_ratio", "1.2.17.2", 3.0, 4.2, False, "Aspect ratio 4.2.")
    (found,) = deviations(plan_for(case_text()), [patch_result("a", audit=(miss,))])
    assert "Aspect ratio 4.2." in found and " a " in found


def test_what_the_model_leaves_out_is_stated():
    assert "webs are solid and fully welded; no brackets" in plan_for(case_text()).source.left_out()


@pytest.mark.parametrize(
    ("waterline_deg", "frame_deg", "loads"),
    [(12, 60, ["PC3", "PC3-BIi", "PC3-Si", "PC3-BIl"]), (50, 20, ["PC3"])],
)
def test_a_stern_that_goes_first_runs_a_larger_force_too(
    waterline_deg, frame_deg, loads, tmp_path, executor
):
    """As a bow the fine stern has fa = 0.15 and the full one 0.6. As a stern: 0.36 x 0.65.

    The bow intermediate area takes that same patch, with a larger factor.
    """
    station = f"waterline_angle_deg = {waterline_deg}, normal_frame_angle_deg = {frame_deg}"
    stations = ", ".join(f"{{ x_over_l = {x}, {station} }}" for x in (0.02, 0.06, 0.1, 0.14))
    stern = f'region = "Si"\nstern_first = true\nbow_station = [{stations}]'
    text = case_text().replace('region = "Mi"', stern).replace("PC6", "PC3")
    (case := tmp_path / "stern.toml").write_text(text)
    result = fepipe.run(case, out=tmp_path / "out")
    assert [each.name for each in result.bases] == loads and result.deviations == ()
    first, *others = (each.loads for each in result.bases)
    for other in others:
        assert other.required_mpa < first.required_mpa
        assert other.force_mn * other.area_factor > first.force_mn * first.area_factor
        assert "PC3-Si-belt-top" in {patch.name for patch in result.patches}


@pytest.mark.parametrize(
    ("line", "count"),
    [
        ("size_mm = 80", 0),
        ("size_mm = 81", 1),
        ("coarse_size_mm = 240", 0),
        ("coarse_size_mm = 250", 1),
    ],
)
def test_a_mesh_coarser_than_the_default_is_a_deviation(line, count):
    found = deviations(plan_for(case_text(more=f"[mesh]\n{line}")), [])
    assert [line in text for text in found] == [True] * count
