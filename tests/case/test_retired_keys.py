"""A stored case that gives a retired key still opens, and new work says that the key is idle."""

from pathlib import Path

import pytest

import fepipe
from fepipe.case import parse_case
from fepipe.errors import InputError

SIDE = (Path(__file__).parents[1] / "fixtures/small-side.toml").read_text("utf-8")
WARNING = "analysis.linear_solver has no effect any more. You can delete it from the case."


def with_solver(name, folder):
    path = folder / "side.toml"
    path.write_text(f'{SIDE}\n[analysis]\nlinear_solver = "{name}"\n', "utf-8")
    return path


@pytest.mark.parametrize("name", ["auto", "pardiso", "scipy"])
def test_a_case_that_names_a_solver_is_the_same_case_with_a_warning(name, tmp_path):
    path = with_solver(name, tmp_path)
    assert parse_case(path.read_text("utf-8")).model_dump() == parse_case(SIDE).model_dump()
    assert WARNING in fepipe.check(path).warnings
    path.write_text(SIDE, "utf-8")
    assert WARNING not in fepipe.check(path).warnings


def test_a_case_that_names_pardiso_runs(tmp_path):
    path = with_solver("pardiso", tmp_path)
    result = fepipe.run(path, out=tmp_path / "out", patches=["belt-top"], jobs=1, report=False)
    assert WARNING in result.warnings
    assert result.patches[0].solver.linear_solver == "multifrontal"


def test_an_analysis_that_is_no_table_is_still_refused():
    with pytest.raises(InputError, match="analysis"):
        parse_case(f'analysis = "linear_solver"\n{SIDE}')
