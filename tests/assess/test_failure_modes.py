"""What governs, the permanent set and the guards on a pass, on sides made to fail one way."""

from functools import cache

import numpy as np
import pytest
from first_load import solve_position

from fepipe.assess.capacity.solve import solve
from fepipe.case import parse_case
from fepipe.errors import InputError
from fepipe.fem.prepared import PreparedStructure
from fepipe.fem.structure import Steel
from fepipe.layout.patch import Patch
from fepipe.side_model import build
from fepipe.verify.plate_mesh import ALL, UX, PlateMesh

SIDE = """
format = 1
ship = {{polar_class = "PC7", displacement_t = 10000, region = "Mi"}}
material = {{yield_mpa = 355}}
mesh = {{size_mm = 100, coarse_size_mm = 200}}
limits = {{reserve_factor = 1.0}}
[grillage]
length_m = 3.2
height_m = {height}
framing = "longitudinal"
ice_belt_m = [0.1, {top}]
scantlings = "net"
plating = {{thickness_mm = {plating}}}
frames = {{spacing_m = 0.4, profile = "{frames}"}}
web_frames = {{x_m = [1.6], profile = "{web}"}}
"""


def side_and_patch(web, height, frames="FB 120x12", plating=14, width=0.4):
    text = SIDE.format(web=web, height=height, top=height - 0.1, frames=frames, plating=plating)
    return parse_case(text, "side.toml"), Patch("p", "web_frame", 1.6, height / 2, width, 0.6)


@cache
def solved(*side, required=0.5, **changes):
    return solve_position(*side_and_patch(*side, **changes), required)[0]


STOCKY = ("T 250x16 + 100x12", 4.0)
SHEARED = ("T 250x10 + 200x25", 1.6)
SLENDER = ("T 700x6 + 160x16", 2.4)


@pytest.mark.parametrize(
    ("side", "mode", "part"),
    [
        (STOCKY, "bending", "web frame"),
        (SHEARED, "web_shear", "web of the web frame"),
        (SLENDER, "web_buckling", "web of the web frame"),
        (("FB 400x14", 4.0, "FB 60x8"), "tripping", "web of the web frame"),
        (("T 500x24 + 200x25", 1.6, "FB 140x14", 20, 2.4), "local_frames", "the frame"),
        (("T 500x24 + 200x25", 1.6, "T 300x20 + 100x20", 8, 1.6), "plating", "plating"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_weak_link_is_named(side, mode, part):
    result = solved(*side)
    assert result.governing_mode == mode
    assert part in result.governing_place.part
    assert result.governing_place.part in result.governed_by


def test_an_elastic_side_has_no_permanent_set():
    result = solved(*STOCKY)
    assert (result.permanent_set_mm, result.largest_plastic_strain_at_required) == (0, 0)


def test_unloading_a_bar_leaves_its_plastic_strain_and_the_path_goes_on():
    sheet = PlateMesh.rectangle((1000, 100), (4, 1), 10, Steel(206000, 0.3, 355, 1000))
    sheet.hold(sheet.node, *ALL[2:])
    sheet.hold(sheet.node[0], UX)
    sheet.hold(sheet.node[0, 0], 1)
    sheet.load_edge(sheet.node[-1], UX, 1000.0)
    left = {}
    with PreparedStructure(sheet.structure(large=False)) as prepared:
        path = prepared.path(sheet.load)
        for point in path.follow(300, [365, 375]):
            left[point.load_factor] = path.unloaded()[-1, UX]
            if point.load_factor >= 375:
                break
    plastic = 1000 * np.array([10, 20]) * (1 / 1000 - 1 / 206000)
    np.testing.assert_allclose([left[365], left[375]], plastic, rtol=2e-3)


def test_the_permanent_set_is_near_the_plastic_deflection():
    required = 0.96 * solved(*SHEARED).capacity_mpa
    result = solved(*SHEARED, required=required)
    deflection = np.interp(required, result.curve.pressure_mpa, result.curve.deflection_mm)
    plastic = deflection - required / result.elastic_stiffness_mpa_per_mm
    assert result.permanent_set_mm == pytest.approx(plastic, rel=0.1)
    assert result.permanent_set_out_of_plane_mm > 0
    assert result.largest_plastic_strain_at_required >= result.plastic_strain_at_required > 0


def test_a_narrow_pass_has_its_error_measured_whatever_its_mode(monkeypatch):
    wide, paths = solved(*SHEARED), []

    def noting(*given):
        paths.append(found := solve(*given))
        return found

    monkeypatch.setattr("fepipe.assess.capacity.solve.solve", noting)
    narrow = solved.__wrapped__(*SHEARED, required=0.96 * wide.capacity_mpa)
    assert (wide.capacity_error_method, narrow.capacity_error_method) == ("bound", "measured")
    own, finer, *bowed = (result for result, _ in paths)
    assert (narrow.capacity_mpa, narrow.finer_capacity_mpa) == (
        own.capacity_mpa,
        finer.capacity_mpa,
    )
    assert finer.elements > 1.2 * own.elements and finer.governing_mode == own.governing_mode
    change = abs(own.capacity_mpa - finer.capacity_mpa)
    assert 0 < change < wide.capacity_error_mpa  # within the accuracy study's bound
    roache = 1.25 * 1.5 / (1.5 - 1) * change  # his index for the coarser of two meshes
    loss = own.capacity_mpa - min(each.capacity_mpa for each in (own, *bowed))
    assert len(bowed) == 2
    assert narrow.capacity_error_mpa == pytest.approx(roache + 0.01 * narrow.capacity_mpa + loss)


def test_a_finer_model_that_is_refused_is_no_bad_input(monkeypatch):
    def build_only_the_users(source, patch):
        if source.mesh.subdivision:
            raise InputError("too many elements")
        return build.build_model(source, patch)

    required = 0.99 * solved(*SHEARED).allowable_mpa
    monkeypatch.setattr("fepipe.side_model.source.build_model", build_only_the_users)
    result = solved.__wrapped__(*SHEARED, required=required)
    assert result.verdict == "inconclusive"
    assert "no finer model" in result.reason
