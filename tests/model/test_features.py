"""Each feature of a real side, on a tiny model, against theory or a sum by hand."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from first_load import build_model, contact_on, solve_position

from fepipe.case import parse_case
from fepipe.errors import InputError
from fepipe.fem.prepared import PreparedStructure
from fepipe.layout.patch import Patch
from fepipe.model.patch_load import patch_load
from fepipe.model.quality import areas
from fepipe.side.layout import layout_of
from fepipe.side_model.audit.rule import element_kinds

PATCH = Patch("middle", "web_frame", 0.8, 1.0, 0.6, 0.4)
YOUNG, SHEAR_MODULUS = 206000, 206000 / 2.6
PLATING, FRAMES, WEB_FRAME = 1600 * 2000 * 16, 4 * 1600 * 120 * 16, 2000 * (400 * 10 + 120 * 20)
INCLINED = "[grillage.shape]\nwaterline_angle_deg = 20\nflare_angle_deg = 35"
CURVED = "[grillage.shape]\nwaterline_angle_deg = [15, 25]\nflare_angle_deg = [25, 35]"
STRINGER = '[grillage.stringers]\nz_m = [1.2]\nprofile = "T 292x10 + 100x16"\n'
DOUBLE = """[grillage.inner_side]
distance_m = 0.8
thickness_mm = 12
frames = { spacing_m = 0.55, profile = "L 95x8 + 60x10" }
"""


POLAR = 'ship = { polar_class = "PC7", displacement_t = 2000, region = "Mi" }'
# A given load keeps to a low belt, where a Polar Class would widen it.
GIVEN = """ship = { displacement_t = 2000 }
load = [{ name = "ice", pressure_mpa = 1, height_m = 0.4, length_m = 0.4 }]"""


def make_case(
    more="",
    frames='profile = "FB 120x16"',
    web_frames='profile = "T 390x10 + 120x20"',
    framing="longitudinal",
    belt=(0.1, 1.9),
    plating=16,
    height=2.0,
    x_m=0.8,
    length=1.6,
    load=POLAR,
):
    return parse_case(f"""
format = 1
{load}
material = {{ yield_mpa = 355 }}
[grillage]
length_m = {length}
height_m = {height}
framing = "{framing}"
ice_belt_m = {list(belt)}
scantlings = "net"
plating = {{ thickness_mm = {plating} }}
frames = {{ spacing_m = 0.4, {frames} }}
web_frames = {{ x_m = [{x_m}], {web_frames} }}
{more}
""")


def sound_model(*more, patch=PATCH, **changes):
    model = build_model(make_case(*more, **changes), patch)
    assert [item.text for item in model.audit if not item.ok] == []
    return model


def detail(kind, **keys):
    lines = [f"{key} = {value!r}" for key, value in ({"member": "web_frame"} | keys).items()]
    return "\n".join([f"[[grillage.{kind}]]", *lines, ""])


def volume(model, chosen=slice(None)):
    shells = model.structure.shells
    return areas(model.nominal[shells.nodes[chosen]]) @ shells.thickness[chosen]


def part(model, name):
    return model.element_part == [each.name for each in model.parts].index(name)


def nodes_of(model, chosen):
    return np.unique(model.structure.shells.nodes[chosen])


def elastic(model, load=None, **changes):
    """The displacements under the load, or else under PATCH, with these changes of structure."""
    with PreparedStructure(replace(model.structure, **changes)) as prepared:
        return prepared.linear(contact_on(model, PATCH).forces if load is None else load)


def compliance(model):
    return np.vdot(contact_on(model, PATCH).forces, elastic(model))


def capacity(case, patch=PATCH):
    return solve_position(case, patch, 0.5)[0].capacity_mpa


def shear_capacity(more=""):
    """In N, of a short, deep web with thin plating and tiny frames: it shears at both ends."""
    case = make_case(
        more + '[analysis]\ngeometry = "small"\nimperfection = "none"\n[mesh]\nsize_mm = 80\n',
        frames='profile = "FB 50x5"',
        web_frames='profile = "T 394x10 + 240x12"',
        framing="transverse",
        plating=8,
        height=1.2,
        belt=(0.1, 1.1),
    )
    return capacity(case, Patch("web", "web_frame", 0.8, 0.6, 0.02, 0.5)) * 20 * 500


class TestSteelAgainstASumByHand:
    def test_strakes_and_their_steels(self):
        model = sound_model(
            '[[steel]]\nname = "mild"\nyield_mpa = 235\n'
            '[[grillage.strake]]\nz_m = [1.47, 2.0]\nthickness_mm = 11\nsteel = "mild"'
        )
        yields = np.array([steel.yield_stress for steel in model.structure.steels])
        mild = yields[model.structure.shells.steel] == 235
        assert volume(model, mild) == pytest.approx(1600 * 530 * 11)
        assert volume(model, ~mild) == pytest.approx(1600 * 1470 * 16 + FRAMES + WEB_FRAME)

    def test_intermediate_frames_a_distributing_stringer_and_a_deck(self):
        model = sound_model(
            '[grillage.intermediate_frames]\nz_m = [0.33, 1.5]\nprofile = "L 95x9 + 50x10"\n'
            '[[grillage.member]]\naction = "add"\nkind = "distributing_stringer"\nat_m = 0.7\n'
            'profile = "FB 60x10"\n[[grillage.deck]]\nz_m = 1.5\nthickness_mm = 9\nwidth_m = 0.7\n'
            "[mesh]\nbeams_outside_belt = false",
            framing="transverse",
        )
        more = 2 * 2000 * 120 * 16 + 4 * 1170 * (100 * 9 + 50 * 10) + 1600 * (60 * 10 + 1600 * 9)
        assert volume(model) == pytest.approx(PLATING + WEB_FRAME + more)
        on_edge = (model.parametric[:, 1:] == [1600, 1500]).all(axis=1)
        assert model.structure.fixed[on_edge, 1].tolist() == [True] * on_edge.sum() != []

    def test_a_double_side_whose_plate_bows_between_the_skins(self):
        model = sound_model(
            DOUBLE + "[mesh]\nbeams_outside_belt = false", web_frames="thickness_mm = 10"
        )
        inner = 1600 * 2000 * 12 + 3 * 1600 * (100 * 8 + 60 * 10)
        assert volume(model) == pytest.approx(PLATING + FRAMES + 2000 * 800 * 10 + inner)
        web = nodes_of(model, part(model, "web of the web frame at x = 0.8 m"))
        _, y, z = model.parametric[web].T
        bow = 4 * np.sin(np.pi * y / 800) * np.sin(3 * np.pi * z / 2000)
        assert model.structure.coordinates[web, 0] - 800 == pytest.approx(bow, abs=1e-9)

    @pytest.mark.parametrize(("collar", "filled"), [("none", 0), ("lug", 84), ("full", 160)])
    def test_slots(self, collar, filled):
        model = sound_model(detail("slot", collar=collar))
        lost = 4 * 40 * (160 - filled) * 10
        assert volume(model) == pytest.approx(PLATING + FRAMES + WEB_FRAME - lost)

    def test_brackets_and_stiffeners_together(self):
        model = sound_model(
            detail("end_bracket", length_mm=300, height_mm=200, thickness_mm=12)
            + detail("tripping_bracket", at_m=0.8, length_mm=210, thickness_mm=9)
            + detail("web_stiffener", at_m=[0.8, 1.0], profile="FB 100x8", towards="aft")
            + detail("web_stiffener", from_shell_mm=[260], profile="FB 70x8", towards="aft")
        )
        brackets = 300 * 200 * 12 + 210 * 280 * 9 / 2
        stiffeners = (280 + 400) * 100 * 8 + 2000 * 70 * 8
        assert volume(model, model.elements_of("bracket")) == pytest.approx(brackets)
        assert volume(model, model.elements_of("stiffener")) == pytest.approx(stiffeners)

    def test_rods(self):
        model = sound_model(detail("web_stiffener", every=1, profile="FB 100x8", element="rod"))
        beams = model.structure.beams
        assert [section.rod for section in beams.sections] == [True]
        assert abs(np.diff(model.nominal[beams.nodes], axis=1)).sum() == pytest.approx(4 * 280)

    def test_a_hole_is_as_deep_and_as_long_as_the_true_one_and_no_smaller(self):
        model = sound_model(detail("opening", at_m=1.0, length_mm=260, width_mm=160))
        lost = (PLATING + FRAMES + WEB_FRAME - volume(model)) / 10
        assert 1 <= lost / (100 * 160 + math.pi * 80**2) < 1.01
        web = model.parametric[nodes_of(model, part(model, "web of the web frame at x = 0.8 m"))]
        beyond = np.maximum(abs(web[:, 1:] - [200, 1000]) - [0, 50], 0)
        assert np.hypot(*beyond.T).min() >= 80 - 1e-3


def test_a_webs_elements_gather_where_a_loaded_frame_bears_on_it():
    model = sound_model(patch=replace(PATCH, z_m=0.8))
    web = model.parametric[model.structure.shells.nodes[model.elements_of("web", model.members[0])]]
    loaded, idle = (
        areas(web[(abs(web - [800, 120, z]).sum(axis=2) < 1e-6).any(axis=1)]).mean()
        for z in (800, 1600)
    )
    assert loaded < 0.5 * idle


class TestInclinedShell:
    def test_the_force_is_the_pressure_times_the_true_area_along_the_normal(self):
        model = sound_model(INCLINED + "\n[mesh]\nsize_mm = 80\ncoarse_size_mm = 80")
        plating = model.nominal[model.structure.shells.nodes[model.elements_of("plating")][0]]
        normal = np.cross(plating[1] - plating[0], plating[3] - plating[0])
        normal *= np.sign(normal[1]) / np.linalg.norm(normal)
        slopes = np.tan(np.radians([20, 35]))
        assert abs(normal[::2] / normal[1]) == pytest.approx(slopes)
        forces = contact_on(model, PATCH).forces[:, :3]
        assert forces.sum(axis=0) == pytest.approx(600 * 400 * normal)
        # A node in the middle of the patch carries 1 MPa on a quarter of its elements.
        node = abs(model.parametric - [800, 0, 1000]).sum(axis=1).argmin()
        around = model.structure.shells.nodes[model.elements_of("plating")]
        share = areas(model.nominal[around[(around == node).any(axis=1)]]).sum() / 4
        assert forces[node] @ normal == pytest.approx(share, rel=1e-6)

    @pytest.mark.parametrize("webs", ["ship-axes", "normal"])
    def test_crossing_members_keep_their_true_depths_on_a_curve(self, webs):
        model = sound_model(STRINGER + CURVED + f'\nwebs = "{webs}"', framing="transverse")
        for member in model.side.members:
            web = nodes_of(model, part(model, f"web of the {member.name}"))
            edge = web[model.parametric[web, 1] > model.parametric[web, 1].max() - 1e-6]
            stations = model.parametric[edge, 2 if member.direction == "vertical" else 0]
            place = member.point_at(stations)
            reach = model.nominal[edge] - model.side.surface.point(*place)
            depths = (reach * model.side.web_direction(member, stations)).sum(axis=1)
            assert depths == pytest.approx(member.depth, abs=0.01)

    def test_a_hole_stays_round_and_a_flange_keeps_its_area(self):
        hole = detail("opening", at_m=1.0, diameter_mm=140, from_shell_mm=250)
        whole, pierced = sound_model(INCLINED), sound_model(hole + INCLINED)
        assert 1 <= (volume(whole) - volume(pierced)) / 10 / (math.pi * 70**2) < 1.02
        girth = 2000 / math.cos(math.radians(35))
        assert volume(whole, whole.elements_of("flange")) == pytest.approx(girth * 120 * 20, 1e-4)

    def test_a_leaning_frame(self):
        model = sound_model(frames='profile = "FB 120x16", web_angle_deg = 60')
        web = model.nominal[nodes_of(model, part(model, "web of the frame at z = 0.8 m"))]
        assert web[:, 2] - 800 == pytest.approx(web[:, 1] / math.tan(math.pi / 3), abs=1e-3)
        assert web[:, 1].max() == pytest.approx(120 * math.sin(math.pi / 3), abs=1e-3)


class TestBeams:
    @pytest.mark.parametrize("profile", ["FB 160x16", "T 150x10 + 80x14"])
    def test_frames_that_end_as_beams_bend_like_shells(self, profile):
        # With no patch in view the change falls in the span, where the moment is large.
        sags, sizes = [], []
        for beams in ("true", "false"):
            mesh = f"[mesh]\nsize_mm = 50\ncoarse_size_mm = 100\nbeams_outside_belt = {beams}"
            model = build_model(
                make_case(
                    mesh,
                    f'profile = "{profile}"',
                    framing="transverse",
                    belt=(0.0, 1.3),
                    plating=8,
                    load=GIVEN,
                ),
                None,
            )
            load = patch_load(model, layout_of(model.side), replace(PATCH, x_m=0.4, width_m=0.1))
            sags.append(np.vdot(load, elastic(model, load)))
            sizes.append(len(load))
        assert sizes[0] < sizes[1]
        assert sags[0] == pytest.approx(sags[1], rel=0.03)

    def test_loaded_spans_stay_shells_and_the_audit_finds_beams_in_the_belt(self):
        patch = replace(PATCH, x_m=0.4, z_m=0.7, width_m=0.2)
        model = sound_model(
            STRINGER + "[mesh]\nsize_mm = 50",
            patch=patch,
            framing="transverse",
            belt=(0.0, 0.9),
            load=GIVEN,
        )
        loaded = model.parametric[nodes_of(model, part(model, "web of the frame at x = 0.4 m")), 2]
        assert loaded.min() == 0
        assert 1200 < loaded.max() < 2000
        wider = replace(model.side, zones=(replace(model.side.zones[0], top=1900),))
        assert not element_kinds(replace(model, side=wider)).ok


class TestStiffness:
    def test_a_double_side_bends_as_a_clamped_timoshenko_beam(self):
        case = make_case(
            "[grillage.inner_side]\ndistance_m = 0.8\nthickness_mm = 16\n[mesh]\nsize_mm = 100\n"
            "coarse_size_mm = 200\nbeams_outside_belt = false",
            web_frames="thickness_mm = 10",
            height=16.0,
            length=0.5,
            x_m=0.25,
            belt=(0.1, 15.9),
        )
        model = build_model(case, None)
        fixed = model.structure.fixed & (abs(model.parametric[:, [2]] - 8000) == 8000)
        fixed[model.parametric[:, 2] == 0, 0] = True
        middle = abs(model.parametric[:, ::2] - [250, 8000]).max(axis=1) < 1e-6
        load = np.zeros(fixed.shape)
        load[middle, 1] = 1 / middle.sum()
        sag = np.vdot(load, elastic(model, load, fixed=fixed))
        inertia = 2 * 500 * 16 * 400**2 + 10 * 800**3 / 12
        theory = 16000**3 / (192 * YOUNG * inertia) + 16000 / (4 * SHEAR_MODULUS * 800 * 10)
        assert sag == pytest.approx(theory, rel=0.02)  # the skins are too narrow for shear lag

    @pytest.mark.parametrize("towards", ["aft", "forward"])
    def test_an_angle_is_swept_the_way_that_the_load_trips_it(self, towards):
        angle = f'profile = "L 390x10 + 120x20", flange_towards = "{towards}"'
        model = sound_model(web_frames=angle)
        heel = abs(model.parametric - [800, 400, 1000]).sum(axis=1).argmin()
        swept = (model.structure.coordinates - model.nominal)[heel, 0]
        tripped = elastic(model, coordinates=model.nominal)[heel, 0]
        assert swept * tripped > 0

    def test_end_brackets_stiffen_a_web_frame(self):
        brackets = detail("end_bracket", length_mm=400, thickness_mm=12)
        plain, bracketed = (compliance(sound_model(more)) for more in ("", brackets))
        assert bracketed < 0.99 * plain


class TestCapacity:
    def test_holes_take_away_their_share_of_the_shear_capacity(self):
        solid = shear_capacity("")
        pierced = shear_capacity(detail("opening", at_m=[0.2, 1.0], diameter_mm=140))
        per_mm = 2 * 10 * 355 / 3**0.5
        assert solid == pytest.approx(400 * per_mm, rel=0.03)
        # Flange and plating bridge each hole, at most with plastic hinges at both its ends.
        bridges = 2 * 2 * (240 * 12**2 + 400 * 8**2) / 4 * 355 / 140
        assert 260 * per_mm < pierced < 260 * per_mm + bridges

    def test_a_mirrored_side_has_the_same_capacity(self):
        found = []
        for x_m, way, sign in ((0.7, "aft", 1), (0.9, "forward", -1)):
            more = detail("opening", at_m=0.6, diameter_mm=150, from_shell_mm=240)
            more += detail("tripping_bracket", at_m=1.2, length_mm=200, thickness_mm=9, towards=way)
            more += f"[grillage.shape]\nwaterline_angle_deg = {10 * sign}\n[mesh]\nsize_mm = 100\n"
            angle = f'profile = "L 390x10 + 120x20", flange_towards = "{way}"'
            case = make_case(more, 'profile = "FB 160x20"', angle, x_m=x_m)
            found.append(capacity(case, replace(PATCH, x_m=x_m)))
        assert found[0] == pytest.approx(found[1], rel=0.005)


def test_rows_under_the_patch_follow_the_web_thickness_and_the_size():
    for mesh, highest in (("", 40), ("[mesh]\nsize_mm = 40", 20)):
        model = sound_model(mesh)
        web = model.parametric[model.structure.shells.nodes[part(model, model.parts[1].name)]]
        under = abs(web[..., 2].mean(axis=1) - 1000) < 100
        assert np.ptp(web[under, :, 1], axis=1).max() <= 1.2 * highest


@pytest.mark.parametrize("size_mm", [30, 80])
def test_a_seam_or_a_grid_line_beside_a_slot_leaves_no_sliver(size_mm, monkeypatch):
    monkeypatch.setattr("fepipe.side_model.meshing.mesher.gathering", lambda *_: {})
    more = detail("slot", width_mm=172) + f"[mesh]\nsize_mm = {size_mm}\n"
    model = sound_model(more + "[[grillage.strake]]\nz_m = [1.429, 2.0]\nthickness_mm = 11")
    stations = model.parametric[model.members[0].foot, model.members[0].axis]
    assert np.diff(stations).min() > 10


@pytest.mark.parametrize(
    ("bracket", "count"),
    [
        (detail("tripping_bracket", at_m=0.8, length_mm=210, thickness_mm=9), 1),
        (detail("end_bracket", member="frame", at_m=0.8, length_mm=200, thickness_mm=9), 4),
    ],
)
def test_a_stiffener_along_the_web_stops_short_of_a_bracket(bracket, count):
    model = sound_model(bracket + detail("web_stiffener", from_shell_mm=[260], profile="FB 70x8"))
    steel = (2000 - count * 2 * 40) * 70 * 8
    assert volume(model, model.elements_of("stiffener")) == pytest.approx(steel)


def test_a_hole_whose_rectangle_takes_in_a_bracket_is_refused_by_name():
    more = detail("end_bracket", member="frame", length_mm=80, thickness_mm=10)
    more += detail("opening", at_m=1.11, diameter_mm=200, from_shell_mm=300)
    with pytest.raises(InputError, match=r"opening at z = 1\.11 m on the web frame .* hemmed in"):
        build_model(make_case(more, web_frames='profile = "T 490x10 + 120x20"'), PATCH)


def test_a_web_keeps_its_five_rows_beside_holes_far_from_the_patch():
    text = (Path(__file__).parents[2] / "cases" / "midbody.toml").read_text(encoding="utf-8")
    text += detail(
        "opening", member="stringer", at_m=[4.375, 4.725], diameter_mm=200, from_shell_mm=300
    )
    model = build_model(parse_case(text), Patch("top", "web_frame", 5.6, 4.3, 2.5, 0.7))
    assert [item.text for item in model.audit if not item.ok] == []
