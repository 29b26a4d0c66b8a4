"""Each panel of a stiffened web has its own bow, and a mesh that can carry it."""

from pathlib import Path

import numpy as np
import pytest
from first_load import build_model
from scipy.interpolate import griddata

from fepipe.assess.placement.patches import rule_patch
from fepipe.case import parse_case
from fepipe.layout.patch import Patch
from fepipe.planning.plans import make_plan

CASE = Path(__file__).parents[1] / "fixtures" / "faults" / "stiffened-web.toml"
ALONG = "from_shell_mm = [350, 700]"


def web(stiffeners=ALONG, spacing="0.3"):
    """The stringer's nodes by station and level, and their moves. It is 1200 by 1057 mm."""
    text = CASE.read_text().replace(ALONG, stiffeners)
    text = text.replace("spacing_m = 0.3", f"spacing_m = {spacing}")
    case = parse_case(f"{text}\n[analysis]\nsweep_imperfection_scale = 0")
    model = build_model(case, Patch("p", "stringer", 0.6, 1.5, 1.2, 0.6))
    on_web = model.parametric[:, 2] == 1500
    return model.parametric[on_web, :2], (model.structure.coordinates - model.nominal)[on_web, 2]


def gap(nodes, first, second):
    """What a straight edge between two points shows at its middle."""
    ends = np.array([first, second])
    at_first, at_second, middle = griddata(*nodes, [*ends, ends.mean(axis=0)])
    return middle - (at_first + at_second) / 2


def test_panels_between_stiffeners_along_a_web_bow_in_turn():
    nodes = web()
    gaps = [
        gap(nodes, (600, low), (600, high)) for low, high in [(0, 350), (350, 700), (700, 1057)]
    ]
    assert gaps == pytest.approx([350 / 200, -350 / 200, 357 / 200], rel=0.03)
    whole = 1057 / 200 * np.sin(np.pi * 350 / 1057)
    assert gap(nodes, (0, 350), (1200, 350)) == pytest.approx(whole, rel=0.01)


@pytest.mark.parametrize(
    ("more", "top"), [("", 1057), ('ends = "sniped"', 1057), ("up_to_mm = 600", 600)]
)
def test_panels_between_stiffeners_across_a_web_bow_in_square_half_waves(more, top):
    nodes = web(f"every = 1\n{more}")

    def gaps(level):
        return np.array([gap(nodes, (x, level), (x + 300, level)) for x in (0, 300, 600, 900)])

    for level, sign in [(150, 1), (450, -1)]:
        own = gaps(level) - gaps(top) * level / top
        # Six flat elements each way can miss the crest by sin(15 degrees) squared.
        assert own == pytest.approx(sign * 300 / 200 * np.array([1, -1, 1, -1]), rel=0.067)


def test_a_rod_bounds_no_panel():
    places, moves = web(f'{ALONG}\nelement = "rod"')
    whole = 1057 / 200 * np.sin(np.pi * places / (1200, 1057)).prod(axis=1)
    assert moves == pytest.approx(whole, abs=1e-6)


def test_a_narrow_panel_has_six_elements_across_it():
    places, _ = web("from_shell_mm = [700, 880]", spacing="0.6")
    levels = places[places[:, 0] == 0, 1]
    assert ((levels > 700) & (levels <= 880)).sum() >= 6


def test_a_web_with_slender_panels_fails():
    """With the panels' bows alone it carries 2.05 MPa, and with the whole web's alone 2.52."""
    plan = make_plan(CASE)
    result, _ = plan.job(rule_patch(plan.load_case, "p", "stringer", 0.6, 1.5)).perform(1, None)
    assert result.verdict == "fail" and result.capacity_mpa == pytest.approx(2.05, rel=0.05)
