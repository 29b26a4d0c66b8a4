"""The frame formulas against the solver, which knows nothing of them."""

import runpy
from pathlib import Path

import pytest

SCRIPT = runpy.run_path(str(Path(__file__).parents[2] / "scripts" / "rule_frames.py"))


@pytest.mark.parametrize("brief", SCRIPT["BRIEFS"][:3], ids=lambda brief: brief.name)
def test_a_frame_sized_to_the_rule_has_its_knee_near_the_rules_load(brief):
    # The rule's hinges leave out hardening, and all shear in plating and flange, so the knee may
    # lie above its load. It lies below only by the model's shorter lever, about t/2 in hw.
    ratio = SCRIPT["knee"](SCRIPT["size_to_rule"](brief), 30.0, large=False)
    assert 0.95 < ratio < 1.15
