"""The supports of a deck's inboard edge, and those of an inclined or curved shell."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from first_load import (
    build_model,
    contact_on,
    find_positions,
    load_case,
    required_pressure,
    solve_position,
)

from fepipe.assess.placement.patches import rule_patch
from fepipe.case import parse_case, read_case
from fepipe.layout.patch import Patch
from fepipe.side_model import supports
from fepipe.verify.tracing import trace

FAULTS = Path(__file__).parents[1] / "fixtures" / "faults"
SHELF = (FAULTS / "deck-ends-on-girder.toml").read_text()


def solved(text, member, x_m, z_m, required_mpa):
    case = parse_case(text)
    patch = rule_patch(load_case(case), "p", member, x_m, z_m)
    return solve_position(case, patch, required_mpa)[0]


@pytest.mark.parametrize(
    ("ends_on", "fixed"),
    [
        ('ends_on = "girder"', [0, 0, 1, 0, 0, 0]),
        ('ends_on = "bulkhead"', [0, 0, 1, 0, 0, 0]),
        ("", [0, 1, 1, 1, 1, 1]),
    ],
)
def test_a_decks_edge_is_fixed_only_where_its_support_is_stiff(ends_on, fixed):
    model = build_model(parse_case(SHELF.replace('ends_on = "girder"', ends_on)), None)
    x, level, _ = model.parametric.T
    on_edge, at_an_end = level == level.max(), (x == 0) | (x == 6000)
    assert {*map(tuple, model.structure.fixed[on_edge & ~at_an_end])} == {tuple(fixed)}
    assert model.structure.fixed[on_edge & at_an_end].sum() == 2 * 6
    assert audit_of_supports(model).ok


def audit_of_supports(model):
    return next(item for item in model.audit if item.id == "model.supports")


@pytest.mark.parametrize(
    ("row", "freedom"), [("TOP_AND_BOTTOM", 0), ("FORE_AND_AFT", 4), ("VERTICALLY", 1)]
)
def test_the_audit_finds_a_model_that_was_built_with_a_wrong_row(monkeypatch, row, freedom):
    monkeypatch.setattr(supports, row, getattr(supports, row) ^ (np.arange(6) == freedom))
    assert not audit_of_supports(build_model(parse_case(SHELF), None)).ok


@pytest.mark.long
def test_a_shelf_on_a_girder_bends_like_a_stringer():
    """The stringer has a flange of 70x8. The case gives no size for the girder, so it adds none."""
    stringer = '[grillage.stringers]\nz_m = [1.0]\nprofile = "T 196x7 + 70x8"'
    flanged = solved(SHELF.split("[[grillage.deck]]")[0] + stringer, "stringer", 3, 1, 1.024)
    shelf = solved(SHELF, "deck", 3, 1, 1.024)
    assert shelf.verdict == flanged.verdict == "fail"
    assert 0.85 < shelf.capacity_mpa / flanged.capacity_mpa < 1


def small_side(shape="", along=1.0, up=1.0):
    """Its true size is 2.4 by 1.6 m. `along` and `up` foreshorten that into ship axes."""
    return parse_case(f"""format = 1
        ship = {{polar_class = "PC7", displacement_t = 1000, region = "Mi"}}
        material.yield_mpa = 355
        [grillage]
        length_m = {2.4 * along}
        height_m = {1.6 * up}
        framing = "longitudinal"
        ice_belt_m = [0.0, {1.6 * up}]
        scantlings = "net"
        plating.thickness_mm = 20
        frames = {{spacing_m = {0.4 * up}, profile = "FB 160x16"}}
        web_frames = {{x_m = [{1.2 * along}], profile = "T 300x14 + 140x20"}}
        {shape}""")


@pytest.mark.parametrize(
    ("angle", "along", "up"), [("waterline_angle_deg", 0.8, 1), ("flare_angle_deg", 1, 0.8)]
)
def test_a_rigidly_tilted_side_gives_the_upright_sides_curve(angle, along, up):
    """The upright side is the same mesh turned back, with the table's supports in ship axes."""
    shape = f'shape = {{{angle} = {math.degrees(math.acos(0.8))}, webs = "normal"}}'
    patch = Patch("p", "web_frame", 1.2 * along, 0.8 * up, 1.0, 0.5)
    model = build_model(small_side(shape, along, up), patch)
    tilted, surface = model.structure, model.side.surface
    x, z = (surface.tangent(way, 0.0, 0.0) for way in ("horizontal", "vertical"))
    back = np.column_stack([x, np.cross(z, x), z])
    upright = replace(tilted, coordinates=tilted.coordinates @ back, support_axes=None)
    contact = contact_on(model, patch)
    turned_back = (contact.forces.reshape(-1, 3) @ back).reshape(-1, 6)
    plating = upright.coordinates[model.parametric[:, 1] == 0]
    assert np.ptp(plating, axis=0) == pytest.approx([2400, 0, 1600], abs=1e-3)

    def curve(structure, load, inboard):
        pressures = [3.0, 5.0, 5.5]  # P_ult is about 5.4 MPa
        points = trace(structure, load, 2.0, lambda point: point.load_factor >= 5.5, pressures)
        moves = (p.displacement[:, :3] for p in points if p.load_factor in pressures)
        return [(move[contact.member.foot] @ inboard).max() for move in moves]

    expected = curve(upright, turned_back, [0, 1, 0])
    assert curve(tilted, contact.forces, back[:, 1]) == pytest.approx(expected, rel=2e-3)


def test_an_upright_side_has_the_ships_axes():
    assert build_model(small_side(), None).structure.support_axes is None


@pytest.mark.parametrize("webs", ["normal", "ship-axes"])
def test_neither_the_plating_nor_a_web_can_slide_on_its_support(webs):
    """The plating cannot move along its normal, and a web's end cannot move in the web's plane."""
    shape = f'shape = {{waterline_angle_deg = [20, 30], flare_angle_deg = 35, webs = "{webs}"}}'
    model = build_model(small_side(shape), None)
    structure = model.structure
    axes, fixed = structure.support_axes, structure.fixed
    assert axes @ axes.swapaxes(1, 2) == pytest.approx(np.broadcast_to(np.eye(3), axes.shape))
    assert np.linalg.det(axes) == pytest.approx(1)
    slides = fixed.sum(axis=1) == 5
    free = axes[np.arange(len(axes)), fixed.argmin(axis=1)]

    elements = structure.shells.nodes
    corners = structure.coordinates[elements]
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    out_of_plane = np.abs(np.einsum("enk,ek->en", free[elements], normals))
    is_web = model.elements_of("web")
    assert out_of_plane[is_web][slides[elements[is_web]]].min() > 0.999
    bare = slides & ~np.isin(np.arange(len(axes)), elements[~model.elements_of("plating")])
    assert np.abs((free * model.normals).sum(axis=1)[bare]).max() < 1e-12


@pytest.mark.long
def test_a_flared_bows_allowable_pressure_is_set_by_its_capacity():
    """A stringer that slid on the bulkhead would tear at its foot, at two thirds of P_ult."""
    case = read_case(FAULTS / "flared-supports.toml")
    (patch,) = find_positions(case, ["stringer-midspan"]).patches
    result = solve_position(case, patch, required_pressure(case, patch))[0]
    assert (result.verdict, result.allowable_by) == ("pass", "capacity")
    assert result.allowable_mpa > 0.9 * result.capacity_mpa
