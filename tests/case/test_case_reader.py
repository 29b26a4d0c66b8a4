"""Good case files, however they were saved or typed."""

import pickle
import re
from pathlib import Path

import pytest
import stand_in
from first_load import design_load
from pydantic import ValidationError

import fepipe
from fepipe.case import TEMPLATES, parse_case, read_case, template
from fepipe.errors import InputError
from fepipe.inputs.profiles.profile import Profile
from fepipe.output.language.wording import Wording
from fepipe.planning.plans import make_plan

CASES = Path(__file__).parents[2] / "cases"
TEXT = template().replace("Midbody side", "Борт судна")


def test_values_and_defaults():
    case = parse_case(TEXT)
    assert case.name == "Борт судна, transverse framing"
    assert case.grillage.web_frames.x_m == (2.1, 4.2, 6.3)
    assert case.grillage.web_frames.profile == Profile("T", 480, 14, 160, 18)
    assert case.material.model_dump() == {
        "yield_mpa": 355,
        "youngs_modulus_mpa": 206000,
        "grade": None,
        "poisson": 0.3,
        "tangent_modulus_mpa": 206,
    }
    assert (case.mesh.size_mm, case.mesh.coarse_size_mm, case.patch) == (None, None, ())
    assert case.analysis.model_dump() == {
        "geometry": "large",
        "imperfection": "auto",
        "bow_imperfection_scale": 1,
        "sweep_imperfection_scale": 1,
        "capacity_points_percent": (0.5, 1),
        "stop_at_mpa": None,
        "step_scale": 1,
    }


def test_tangent_modulus_follows_youngs_modulus():
    text = TEXT.replace("# youngs_modulus_mpa = 206000", "youngs_modulus_mpa = 200000")
    assert parse_case(text).material.tangent_modulus_mpa == 200


def test_case_is_frozen_and_can_go_to_a_worker():
    case = parse_case(TEXT)
    assert pickle.loads(pickle.dumps(case)) == case
    with pytest.raises(ValidationError):
        case.ship.region = "B"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"]
)
def test_encodings_and_line_ends(tmp_path, encoding, newline):
    path = tmp_path / "мой борт.toml"
    path.write_bytes(TEXT.replace("\n", newline).encode(encoding))
    assert read_case(path) == parse_case(TEXT)


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ('"PC6"', '"pc6"'),
        ('"PC6"', '"PC 6"'),
        ('"PC6"', '"PC-6"'),
        ('"PC6"', '"\u0420\u04216"'),
        ('"Mi"', '"\u041ci"'),
        ('"Mi"', '" MI "'),
        ('"transverse"', '"Transverse"'),
        ("yield_mpa = 355", "yield_mpa\u00a0=\u00a0355.0"),
    ],
)
def test_spellings(clean, typed):
    assert clean in TEXT
    assert parse_case(TEXT.replace(clean, typed)) == parse_case(TEXT)


@pytest.mark.parametrize("name", TEMPLATES)
def test_template_loads_with_its_optional_lines_too(name):
    text = template(name)
    case = parse_case(text)
    assert case.ice_class or design_load(case).warnings == ()
    everything = re.sub(r"(?m)^# (\[|\w+ = )", r"\1", text).replace('= "net"', '= "as-built"')
    assert [patch.name for patch in parse_case(everything).patch] == ["extra"]


def test_decimal_commas_in_a_comment_are_no_fault():
    text = TEXT.replace("[2.1, 4.2, 6.3]", "[2, 4, 6]  # was x_m = [2,4, 6]")
    assert parse_case(text).grillage.web_frames.x_m == (2, 4, 6)


def test_unknown_template():
    with pytest.raises(InputError, match="Did you mean longitudinal"):
        template("longitudnal")


SIDES = [path for path in sorted(CASES.glob("*.toml")) if b"[grillage]" in path.read_bytes()]


@pytest.mark.parametrize("path", SIDES, ids=lambda path: path.name)
def test_example_loads(path):
    assert design_load(read_case(path)).required_mpa > 0


@pytest.mark.parametrize(("typed", "count"), [("[2,5]", 1), ("[2, 5]", 0), ("[2.5,5.0]", 0)])
def test_a_list_that_may_hold_a_decimal_comma_gets_a_warning(tmp_path, typed, count):
    path = tmp_path / "side.toml"
    text = re.sub(r"(?m)^x_m = .*", f"x_m = {typed}", stand_in.case_text(), count=1)
    path.write_text(text, encoding="utf-8")
    for warnings in (fepipe.check(path).warnings, make_plan(path).case_warnings):
        found = [each for each in warnings if each.startswith(f"x_m = {typed} is read as whole")]
        assert len(found) == count
        assert all("целые числа" in Wording("ru").sentence(each) for each in found)
