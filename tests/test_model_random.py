import runpy
from pathlib import Path

import pytest

from fepipe.model.build import build_model

SCRIPT = runpy.run_path(str(Path(__file__).parents[1] / "scripts" / "random_grillages.py"))


# Seed 164 has a frame under the flange of a stringer of its own depth.
@pytest.mark.parametrize("seed", [1, 4, 5, 8, 9, 12, 13, 24, 164])
def test_an_awkward_grillage_meshes_soundly(seed):
    case, patch = SCRIPT["case_and_patch"](seed)
    assert SCRIPT["faults"](build_model(case, patch), patch) == []


def test_a_seed_always_gives_the_same_case():
    assert SCRIPT["case_text"](7) == SCRIPT["case_text"](7) != SCRIPT["case_text"](8)
