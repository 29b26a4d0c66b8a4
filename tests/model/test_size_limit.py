"""The limit on elements holds for the mesh that would be made, and not only for an estimate."""

from pathlib import Path

import pytest
from first_load import build_model, on_its_member, source_of
from test_features import PATCH, detail, make_case

import fepipe
from fepipe.errors import InputError
from fepipe.planning.plans import make_plan
from fepipe.side_model.meshing import filler, mesher
from fepipe.side_model.meshing.size_limit import estimated_elements

CASES = Path(__file__).parents[2] / "cases"


def count(case, patch):
    source = source_of(case)
    return mesher.prepare_mesher(source.side, source.mesh, [on_its_member(source, patch)]).count()


@pytest.mark.parametrize("name", ["midbody", "bow", "double-side"])
@pytest.mark.parametrize("sizes", [(40, 40), (None, None)])
def test_the_estimate_is_low_but_near(name, sizes):
    plan = make_plan(CASES / f"{name}.toml")
    table = plan.case.mesh.model_copy(update={"size_mm": sizes[0], "coarse_size_mm": sizes[1]})
    patch = plan.positions.patches[0]
    case = plan.case.model_copy(update={"mesh": table})
    counted = count(case, patch)
    assert 0.3 < estimated_elements(plan.side, source_of(case).mesh, patch) / counted < 1


def test_a_uniform_mesh_is_counted_exactly():
    case = make_case("[mesh]\nsize_mm = 40\ncoarse_size_mm = 40")
    assert count(case, PATCH) == len(build_model(case, PATCH).element_part)


def test_one_element_over_is_refused_before_any_is_made(monkeypatch):
    # Narrow flanges and slots make far more elements than the sizes ask for.
    case = make_case(detail("slot"), frames='profile = "L 115x10 + 30x10"')
    monkeypatch.setattr(mesher, "MOST_ELEMENTS", count(case, PATCH) - 1)
    monkeypatch.setattr(filler, "fill", lambda *_: pytest.fail("elements were made"))
    with pytest.raises(InputError, match="too many"):
        source_of(case).refuse_oversized([on_its_member(source_of(case), PATCH)])
    with pytest.raises(InputError, match="too many"):
        build_model(case, PATCH)


@pytest.mark.parametrize("command", [fepipe.run, fepipe.sweep])
def test_a_batch_counts_before_it_starts(monkeypatch, tmp_path, command):
    plan = make_plan(CASES / "undersized.toml")
    estimate = estimated_elements(plan.side, plan.source.mesh, plan.positions.patches[0])
    monkeypatch.setattr(mesher, "MOST_ELEMENTS", estimate)
    with pytest.raises(InputError, match="too many"):
        command(plan.path, out=tmp_path / "results")
    assert not (tmp_path / "results").exists()
