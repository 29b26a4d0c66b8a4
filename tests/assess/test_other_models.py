"""What is allowed holds with another shape of the imperfection, and on a finer mesh."""

from dataclasses import replace

import pytest
import stand_in

from fepipe.assess.error_bar import with_other_models
from fepipe.planning.plans import make_plan

SIDE = """format = 1
[ship]
polar_class = "PC7"
displacement_t = 1000
region = "Mi"
[material]
yield_mpa = 355
[grillage]
length_m = {length}
height_m = {height}
framing = "transverse"
ice_belt_m = [0, {height}]
scantlings = "net"
[grillage.plating]
thickness_mm = {plating}
[grillage.frames]
spacing_m = {spacing}
profile = "{frames}"
[grillage.web_frames]
x_m = [{middle}]
profile = "{web}"
web_angle_deg = {angle}
{more}
[[patch]]
name = "p"
member = "web_frame"
x_m = {middle}
z_m = {z}
"""
LONG = {"length": 3.2, "height": 1.4, "plating": 14.5, "spacing": 0.8, "frames": "FB 200x14"}
LONG |= {"middle": 1.6, "web": "T 330x6.3 + 100x12", "more": 'steel = "B"', "z": 0.7}
SHORT = {"length": 2.4, "height": 1.2, "plating": 10, "spacing": 0.4, "frames": "FB 150x11"}
SHORT |= {"middle": 1.2, "web": "T 300x7.1 + 80x10", "more": "", "z": 0.4}


def solved(folder, side, *, measures_error):
    (case := folder / "side.toml").write_text(SIDE.format(**side), encoding="utf-8")
    plan = make_plan(case, ["p"])
    job = plan.job(plan.positions.patches[0], measures_error=measures_error)
    return job.perform(1, None)[0]


@pytest.mark.long
@pytest.mark.parametrize(
    ("side", "stronger_deg", "weaker_deg"),
    [(LONG, 88.9, 89.1), (SHORT, 89.1, 88.9)],
    ids=["half-waves are weaker", "a long bow is weaker"],
)
def test_the_error_covers_the_other_shape_of_the_bow(tmp_path, side, stronger_deg, weaker_deg):
    """A fifth of a degree changes the shape of the imperfection, and next to nothing else."""
    weaker = solved(tmp_path, side | {"angle": weaker_deg}, measures_error=False)
    found = solved(tmp_path, side | {"angle": stronger_deg}, measures_error=True)
    assert found.capacity_mpa > 1.07 * weaker.capacity_mpa
    assert found.other_bows_capacity_mpa < 1.01 * weaker.capacity_mpa
    assert found.capacity_mpa - found.capacity_error_mpa < weaker.capacity_mpa


@pytest.mark.long
def test_a_strain_that_grows_with_the_mesh_does_not_pass_its_limit(tmp_path):
    side = SHORT | {"angle": 90, "z": 0.6, "more": "[limits]\nplastic_strain_percent = 1.5"}
    assert solved(tmp_path, side, measures_error=False).verdict == "pass"
    found = solved(tmp_path, side, measures_error=True)
    assert found.verdict == "inconclusive" and "finer mesh" in found.reason


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({}, "pass"),
        ({"allowable_by": "frames", "verdict": "fail"}, "inconclusive"),
        ({"capacity_mpa": None, "capacity_lower_bound_mpa": 0.9}, "inconclusive"),
        ({"capacity_mpa": None, "capacity_lower_bound_mpa": 1.5}, "pass"),
    ],
    ids=["sound", "a frame gives way", "stalls under the load", "stalls over the load"],
)
def test_a_doubt_on_another_model_takes_the_pass_away(changes, verdict):
    own = stand_in.patch_result(capacity=2.0, required=1.0, allowables_mpa={"capacity": 1.9})
    other = replace(own, **changes)
    assert with_other_models(own, [other], None).verdict == verdict
    assert with_other_models(own, [], other).verdict == verdict


STRAINED = """format = 1
[ship]
displacement_t = 5000
[material]
yield_mpa = 355
[[load]]
name = "g"
pressure_mpa = {mpa}
height_m = 0.4
length_m = 1.0
[grillage]
length_m = 2.4
height_m = 2.4
framing = "longitudinal"
ice_belt_m = [0, 2.4]
scantlings = "net"
[grillage.plating]
thickness_mm = 18
[grillage.frames]
spacing_m = 0.6
profile = "FB 170x18"
[grillage.web_frames]
x_m = [0.8]
profile = "FB 340x14"
[[patch]]
name = "p"
member = "web_frame"
x_m = 1.75
z_m = 1.2
{more}
"""


def between_the_web_frames(folder, mpa, more=""):
    """A patch that strains the frames while the web frame stays nearly elastic."""
    (case := folder / "side.toml").write_text(STRAINED.format(mpa=mpa, more=more), encoding="utf-8")
    plan = make_plan(case, ["g-p"])
    return plan.job(plan.positions.patches[0])


@pytest.mark.parametrize(
    ("mpa", "more"),
    [(3.0, ""), (2.4, "[limits]\nplastic_strain_percent = 5")],
    ids=["the mean strain", "a limit of the case"],
)
def test_a_proof_does_not_pass_a_strain_that_a_finer_mesh_refuses(tmp_path, mpa, more):
    proof = between_the_web_frames(tmp_path, mpa, more).as_proof()
    unchecked = replace(proof, measures_error=False)
    finer = replace(unchecked, source=proof.source.refined(0.5))
    assert unchecked.perform(1, None)[0].verdict == "pass" != finer.perform(1, None)[0].verdict
    found = proof.perform(1, None)[0]
    assert found.verdict == "inconclusive" and "finer mesh" in found.reason


def test_other_bows_that_only_check_the_strains_add_no_error():
    own = stand_in.patch_result(capacity=9.0, required=1.0, allowables_mpa={"capacity": 8.5})
    own = replace(own, capacity_mpa=None, capacity_lower_bound_mpa=9.0, capacity_error_mpa=0.5)
    stopped = replace(own, capacity_lower_bound_mpa=1.4)
    found = with_other_models(own, [stopped], None, are_cut_short=True)
    assert (found.capacity_error_mpa, found.other_bows_capacity_mpa) == (0.5, None)
