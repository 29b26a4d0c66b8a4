"""Inserts, rings, flanges and sniped ends, against theory or a sum by hand."""

import contextlib
import math
from dataclasses import replace

import numpy as np
import pytest
from test_features import (
    DOUBLE,
    FRAMES,
    INCLINED,
    PLATING,
    STRINGER,
    WEB_FRAME,
    compliance,
    detail,
    elastic,
    nodes_of,
    part,
    shear_capacity,
    sound_model,
    volume,
)

from fepipe.fem.assembly import Assembly, Configuration
from fepipe.fem.structure import Shells

SHEAR_YIELD = 355 / 3**0.5
PLAIN = PLATING + FRAMES + WEB_FRAME


def change(extent_m, profile):
    keys = {"action": "change", "extent_m": extent_m, "profile": profile}
    return detail("member", **keys).replace("member = ", "kind = ")


class TestSteel:
    @pytest.mark.parametrize(
        ("more", "gain"),
        [
            ("[[grillage.strake]]\nz_m = [0.5, 1.4]\nx_m = [0.3, 1.1]\nthickness_mm = 22", 4320e3),
            (change([0.55, 1.35], "T 390x14 + 120x20"), 800 * 400 * 4),
            # The whole web ends at the thinner flange's middle, 3 mm lower.
            (change([0.55, 1.35], "T 390x10 + 120x14"), -800 * 120 * 6 - 2000 * 3 * 10),
            (
                detail("web_insert", between_m=[0.3, 1], from_shell_mm=[0, 250], thickness_mm=15),
                700 * 250 * 5,
            ),
        ],
    )
    def test_a_plate_of_another_thickness(self, more, gain):
        assert volume(sound_model(more)) == pytest.approx(PLAIN + gain)

    @pytest.mark.parametrize("shape", ["", INCLINED])
    def test_a_ring(self, shape):
        hole = {"at_m": 1.0, "length_mm": 240, "width_mm": 140, "from_shell_mm": 260}
        bare, ringed = (
            sound_model(detail("opening", **hole, **ring) + shape)
            for ring in ({}, {"ring": "FB 80x12"})
        )
        ring = (math.pi * 140 + 200) * 80 * 12
        assert volume(ringed) - volume(bare) == pytest.approx(ring, rel=0.02)

    def test_a_stiffeners_flange_loses_only_its_snipes(self):
        flat, angle = (
            sound_model(detail("web_stiffener", from_shell_mm=[260], profile=profile))
            for profile in ("FB 85x8", "L 80x8 + 50x10")
        )
        assert 0.97 < (volume(angle) - volume(flat)) / (2000 * 50 * 10) < 1

    def test_a_stiffener_stands_on_a_shallower_stringer(self):
        bar = detail("web_stiffener", at_m=1.2, profile="FB 50x10")
        model = sound_model(STRINGER + bar)
        # From the stringer's flange to the web frame's, and tapered out to the latter's edge.
        tapered = 100 * (50 + 60) / 2 * 10
        assert volume(model, model.elements_of("stiffener")) == pytest.approx(tapered)

    def test_slots_for_the_inner_frames(self):
        slots = detail("slot", frames="inner_side", width_mm=100, depth_mm=150)
        whole, cut = (
            sound_model(DOUBLE + more, web_frames="thickness_mm = 10") for more in ("", slots)
        )
        assert volume(whole, whole.elements_of("web")) - volume(
            cut, cut.elements_of("web")
        ) == pytest.approx(3 * 100 * 150 * 10, rel=0.01)

    def test_a_hopper(self):
        hopper = "[grillage.inner_side]\nz_m = [0, 1.0]\ndistance_m = [1.55, 0.8]\n"
        model = sound_model(hopper + "thickness_mm = 12", web_frames="thickness_mm = 10")
        inner = model.elements_of("inner_plating")
        assert volume(model, inner) == pytest.approx(1600 * (1250 + 1000) * 12)
        web = (2000 * 800 + 1000 * 750 / 2) * 10
        assert volume(model, ~inner) == pytest.approx(PLATING + FRAMES + web)
        _, y, z = model.nominal[nodes_of(model, inner)].T
        assert y == pytest.approx(np.interp(z, [0, 1000], [1550, 800]), abs=1e-3)

    @pytest.mark.parametrize("at_m", [0.5, 1.0])
    def test_a_manhole_in_a_hopper_keeps_its_outline(self, at_m):
        hole = detail("opening", at_m=at_m, length_mm=600, width_mm=400, from_shell_mm=480)
        bars = detail("web_stiffener", spacing_m=0.7, profile="FB 80x8")
        hopper = "[grillage.inner_side]\nz_m = [0, 1.0]\ndistance_m = [1.9, 0.9]\nthickness_mm = 12"
        model = sound_model(hole + bars + hopper, web_frames="thickness_mm = 10")
        _, y, z = model.nominal[nodes_of(model, part(model, "web of the web frame at x = 0.8 m"))].T
        radii = np.hypot(y - 480, np.maximum(abs(z - 1000 * at_m) - 100, 0))
        assert radii.min() == pytest.approx(200, abs=1) and (radii < 205).sum() > 20

    def test_a_steep_hopper_takes_no_flood_of_elements(self):
        hopper = "[grillage.inner_side]\nz_m = [0, 1.0]\ndistance_m = [2.4, 0.8]\nthickness_mm = 12"
        assert len(sound_model(hopper, web_frames="thickness_mm = 10").element_part) < 6000


class TestShear:
    def test_a_ring_gives_back_what_its_hole_takes(self):
        def pierced(**ring):
            return shear_capacity(detail("opening", at_m=[0.2, 1.0], diameter_mm=140, **ring))

        bare, light, heavy = pierced(), pierced(ring="FB 50x6"), pierced(ring="FB 160x30")
        # A cut through both holes meets the rings four times, and they give at most their yield.
        assert 1.03 * bare < light < bare + 4 * 50 * 6 * 355
        assert heavy > 2 * 400 * 10 * SHEAR_YIELD

    @pytest.mark.parametrize(
        "thinner",
        [
            change([0, 0.3], "T 394x7 + 240x12") + change([0.9, 1.2], "T 394x7 + 240x12"),
            "".join(
                detail("web_insert", between_m=ends, thickness_mm=7)
                for ends in ([0, 0.3], [0.9, 1.2])
            ),
        ],
    )
    def test_the_web_yields_where_it_is_thinner(self, thinner):
        assert shear_capacity(thinner) == pytest.approx(2 * 400 * 7 * SHEAR_YIELD, rel=0.04)


def end_force(ends):
    """What the frame under the patch puts into the stiffener that stands on it, under 1 MPa."""
    model = sound_model(detail("web_stiffener", at_m=0.8, profile="FB 90x12", ends=ends))
    structure = replace(model.structure, coordinates=model.nominal, large_displacement=False)
    chosen, shells = model.elements_of("stiffener"), structure.shells
    own = Shells(shells.nodes[chosen], shells.thickness[chosen], shells.steel[chosen])
    linear = elastic(model, coordinates=model.nominal, large_displacement=False)
    moved = Configuration.undeformed(len(structure.fixed)).moved(linear)
    with contextlib.closing(Assembly(replace(structure, shells=own, beams=None))) as assembly:
        forces = assembly.internal_force(moved).reshape(-1, 6)
    x, y, _ = model.nominal.T
    at_the_end = (y < y[nodes_of(model, chosen)].min() + 1) & (abs(x - 800) > 1)
    return abs(forces[at_the_end, 1].sum())


def test_a_sniped_stiffener_carries_no_end_force():
    # The frame takes about half of the patch's 240 kN.
    assert end_force("sniped") < 1 and 2e3 < end_force("welded") < 120e3


@pytest.mark.parametrize(
    "bracket",
    [
        {"kind": "end_bracket", "length_mm": 400},
        {"kind": "tripping_bracket", "at_m": 0.8, "length_mm": 280},
    ],
)
def test_a_brackets_flange_lies_along_its_free_edge_and_stiffens_it(bracket):
    bare, flanged = (
        sound_model(detail(**bracket, thickness_mm=10, **flange))
        for flange in ({}, {"flange_mm": 70})
    )
    edges = 2 * 400 * 2**0.5 if bracket["kind"] == "end_bracket" else 280 * 2**0.5
    assert 0.7 < (volume(flanged) - volume(bare)) / (edges * 70 * 10) < 1
    soft, stiff = compliance(bare), compliance(flanged)
    assert stiff < soft
