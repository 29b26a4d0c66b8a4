import builtins
import math
import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from first_load import build_model, contact_on, source_of
from scipy.spatial import KDTree

from fepipe.case import parse_case
from fepipe.errors import InputError
from fepipe.layout.patch import Patch
from fepipe.model.quality import areas
from fepipe.model.sizes import MeshSettings
from fepipe.side import Boundaries
from fepipe.side_model.audit.mesh import audit_model
from fepipe.side_model.meshing.mesher import prepare_mesher

PATCH = Patch("web", "web_frame", 4.8, 3.0, 2.669, 0.741)
UNIFORM = "[mesh]\nsize_mm = 100\ncoarse_size_mm = 100"
PERFECT = '[analysis]\nimperfection = "none"'


def make_case(
    more="",
    frames="FB 240x18",
    web_frames="T 590x14 + 200x20",
    stringers="T 432x14 + 200x16",
    x_m="[2.4, 4.8, 7.2]",
    length_m=9.6,
    framing="transverse",
    scantlings='"net"',
):
    more = more if "[mesh]" in more else more + "\n[mesh]"
    more = more.replace("[mesh]", "[mesh]\nbeams_outside_belt = false")
    return parse_case(f"""
format = 1
[ship]
polar_class = "PC6"
displacement_t = 20000
region = "Mi"
[material]
yield_mpa = 355
[grillage]
length_m = {length_m}
height_m = 6.0
framing = "{framing}"
ice_belt_m = [0.8, 5.2]
scantlings = {scantlings}
plating = {{ thickness_mm = 18 }}
frames = {{ spacing_m = 0.4, profile = "{frames}" }}
web_frames = {{ x_m = {x_m}, profile = "{web_frames}" }}
stringers = {{ z_m = [2.0, 4.0], profile = "{stringers}" }}
{more}
""")


def sound_model(*more, **changes):
    model = build_model(make_case(*more, **changes), PATCH)
    assert [item.text for item in model.audit if not item.ok] == []
    return model


@pytest.fixture(scope="module")
def graded():
    return sound_model()


@pytest.fixture(scope="module")
def uniform():
    return sound_model(UNIFORM)


def volume(model):
    shells = model.structure.shells
    return areas(model.parametric[shells.nodes]) @ shells.thickness


def elements_of(model, name):
    index = [part.name for part in model.parts].index(name)
    return model.structure.shells.nodes[model.element_part == index]


def shared_points(model, first, second):
    return model.parametric[np.intersect1d(elements_of(model, first), elements_of(model, second))]


def node_at(model, *point):
    (node,) = np.flatnonzero(abs(model.parametric - point).max(axis=1) < 1e-3)
    return node


def move_at(model, *point):
    return (model.structure.coordinates - model.parametric)[node_at(model, *point)]


PLATING = 9600 * 6000 * 18
FRAMES = 20 * 6000 * 240 * 18
WEB_FRAMES = 3 * 6000 * (600 * 14 + 200 * 20)
STRINGERS = 2 * 9600 * (440 * 14 + 200 * 16)


class TestSteel:
    def test_volume_is_the_sum_by_hand(self, graded, uniform):
        expected = PLATING + FRAMES + WEB_FRAMES + STRINGERS
        assert [volume(graded), volume(uniform)] == pytest.approx([expected] * 2, rel=1e-9)

    def test_as_built_thicknesses_are_meshed_net(self):
        model = sound_model(scantlings='"as-built"\ninternal_corrosion_mm = 1.5')
        thickness = dict(zip(model.element_part, model.structure.shells.thickness, strict=True))
        of_members = {thickness[i] for i, part in enumerate(model.side_parts) if part.member}
        assert of_members == {16.5, 12.5, 18.5, 14.5}

    def test_longitudinal_tees(self):
        model = sound_model(framing="longitudinal", frames="T 234x12 + 90x12")
        frames = 12 * 9600 * (240 * 12 + 90 * 12)
        assert volume(model) == pytest.approx(PLATING + frames + WEB_FRAMES + STRINGERS, rel=1e-9)
        weld = shared_points(
            model, "flange of the frame at z = 0.4 m", "web of the web frame at x = 2.4 m"
        )
        assert (weld[:, 2].min(), weld[:, 2].max()) == (355, 445)

    def test_level_flanges_are_welded_and_their_overlap_counts_once(self):
        model = sound_model(stringers="T 592x14 + 160x16")
        stringers = 2 * 9600 * (600 * 14 + 160 * 16) - 6 * 200 * 160 * 16
        assert volume(model) == pytest.approx(PLATING + FRAMES + WEB_FRAMES + stringers, rel=1e-9)
        weld = shared_points(
            model, "flange of the stringer at z = 2 m", "flange of the web frame at x = 2.4 m"
        )
        assert set(weld[:, 0]) == {2300, 2500}
        assert (weld[:, 2].min(), weld[:, 2].max()) == (1920, 2080)

    def test_a_flange_is_welded_to_a_deeper_stringer(self):
        model = sound_model(stringers="FB 700x30")
        weld = shared_points(
            model, "flange of the web frame at x = 4.8 m", "web of the stringer at z = 2 m"
        )
        assert (weld[:, 0].min(), weld[:, 0].max()) == (4700, 4900)

    def test_nearly_equal_depths_meet_at_the_lesser_and_say_so(self):
        model = sound_model(stringers="T 590x14 + 200x16")
        assert model.parametric[:, 1].max() == 598
        assert "web frames are 598 mm deep in place of 600" in model.audit[-1].text

    def test_depths_beyond_the_tolerance_are_kept(self):
        model = sound_model(stringers="T 580x14 + 200x16")
        stringers = 2 * 9600 * (588 * 14 + 200 * 16)
        assert volume(model) == pytest.approx(PLATING + FRAMES + WEB_FRAMES + stringers, rel=1e-9)
        assert model.audit[-1].measured == 0

    def test_slivers_and_frames_under_a_flange_keep_their_places(self):
        model = sound_model(x_m="[2.43, 4.8, 7.297]", length_m=9.63)
        frames = 23 * 6000 * 240 * 18
        expected = (PLATING + STRINGERS) * 9630 / 9600 + frames + WEB_FRAMES
        assert volume(model) == pytest.approx(expected, rel=1e-9)
        assert model.audit[-1].measured == 0

    def test_a_flange_stops_short_of_a_deeper_web_beside_it(self):
        model = sound_model(x_m="[2.45, 4.8, 7.2]", frames="T 234x12 + 120x12")
        flange = model.parametric[elements_of(model, "flange of the frame at x = 2.4 m"), 0]
        assert (flange.min(), flange.max()) == (2340, 2430)
        assert "cut back from 120 to 90 mm" in model.audit[-1].text


class TestMesh:
    def test_equal_sizes_give_rectangles_counted_by_hand(self, uniform):
        # Rows over the depth: 3 to the frames' edge, 2 more to the stringers', 2 more to the top.
        count = 96 * 60 + 20 * 60 * 3 + 3 * 60 * (7 + 2) + 2 * 96 * (5 + 2)
        corners = uniform.parametric[uniform.structure.shells.nodes]
        assert len(corners) == count
        assert (np.diff(corners, axis=1).round(3) != 0).sum(axis=2).max() == 1

    def test_fine_under_the_patch_and_along_the_whole_loaded_span(self, graded):
        plating = graded.parametric[elements_of(graded, "shell plating")]
        loaded = (abs(plating - [4800, 0, 3000]) < [1335, 1, 371]).all(axis=2).any(axis=1)
        assert areas(plating[loaded]).max() <= (1.2 * 80) ** 2
        stations = graded.parametric[contact_on(graded, PATCH).member.foot, 2]
        lengths = np.diff(stations)
        assert lengths.mean() <= 4 * 14 and lengths.max() <= 1.6 * 4 * 14
        assert max(lengths[0], lengths[-1]) < 0.5 * lengths.mean()  # gathered at the supports
        assert np.ptp(plating, axis=1).max() > 200

    def test_grading_saves_half_of_the_nodes(self, graded):
        fine = sound_model("[mesh]\nsize_mm = 80\ncoarse_size_mm = 80")
        assert len(graded.parametric) < 0.5 * len(fine.parametric)

    def test_halving_the_size_refines_every_loaded_part(self, graded):
        halved = sound_model("[mesh]\nsize_mm = 40")
        for role in ("web", "flange"):
            name = f"{role} of the web frame at x = 4.8 m"
            assert len(elements_of(halved, name)) > 3 * len(elements_of(graded, name))
        loaded = [np.count_nonzero(contact_on(model, PATCH).forces) for model in (graded, halved)]
        assert loaded[1] > 2.5 * loaded[0]  # under 4, for the transitions and the patch's rim

    def test_least_counts_override_a_large_size(self):
        model = sound_model("[mesh]\nsize_mm = 1000")
        frame = model.parametric[elements_of(model, "web of the frame at x = 4.4 m")]
        assert ((frame[..., 2].min(axis=1) <= 3001) & (frame[..., 2].max(axis=1) > 3001)).sum() >= 3
        plating = model.parametric[elements_of(model, "shell plating")]
        loaded = (abs(plating.mean(axis=1) - [4800, 0, 3000]) < [1335, 1, 371]).all(axis=1)
        assert np.ptp(plating[loaded, :, 0], axis=1).max() <= 100.001

    @pytest.mark.parametrize("axis", [0, 2])
    def test_a_symmetric_case_has_a_symmetric_mesh(self, axis):
        points = sound_model(PERFECT).parametric
        mirrored = points.copy()
        mirrored[:, axis] = points[:, axis].max() - points[:, axis]
        distances, _ = KDTree(points).query(mirrored)
        assert distances.max() < 0.01

    def test_threads_get_the_same_mesh(self, graded):
        with ThreadPoolExecutor(2) as pool:
            for model in pool.map(build_model, [make_case()] * 2, [PATCH] * 2):
                assert np.array_equal(model.structure.coordinates, graded.structure.coordinates)
                assert np.array_equal(model.structure.shells.nodes, graded.structure.shells.nodes)

    def test_a_line_runs_end_to_end_through_every_crossing(self, graded):
        (nodes,) = (m.foot for m in graded.members if m.name == "stringer at z = 2 m")
        stations = graded.parametric[nodes, 0]
        assert set(range(0, 9601, 400)) <= set(stations)
        assert (np.diff(stations) > 0).all()
        assert (graded.structure.coordinates[nodes, 1:] == [0, 2000]).all()


class TestLoadAndSupports:
    def test_one_megapascal_acts_inboard_at_the_centre(self, graded):
        load = contact_on(graded, PATCH).forces
        assert load.sum(axis=0) == pytest.approx([0, 2669 * 741, 0, 0, 0, 0], rel=1e-12)
        centre = load[:, 1] @ graded.structure.coordinates / load[:, 1].sum()
        assert centre == pytest.approx([4800, 0, 3000], abs=1e-6)

    def test_table_1_2_17_2_2(self, uniform):
        def held(*point):
            return uniform.structure.fixed[node_at(uniform, *point)].astype(int).tolist()

        assert held(100, 0, 0) == held(4900, 600, 6000) == [0, 1, 1, 1, 1, 1]
        assert held(0, 0, 100) == held(9600, 440, 2100) == [1, 1, 0, 1, 1, 1]
        assert held(0, 0, 6000) == [1] * 6
        on_decks = 2 * (97 + 20 * 3 + 3 * 9)
        on_bulkheads = 2 * (59 + 2 * 7)
        assert uniform.structure.fixed.any(axis=1).sum() == on_decks + on_bulkheads


class TestImperfection:
    def test_a_flat_bar_only_sweeps(self, uniform):
        assert move_at(uniform, 400, 240, 1000) == pytest.approx([2, 0, 0])
        assert move_at(uniform, 400, 80, 2500) == pytest.approx([2 / 3 * 0.5**0.5, 0, 0])

    def test_a_tee_bows_and_sweeps_in_each_bay(self, uniform):
        bow = 3 * math.sin(math.pi * 340 / 600) * math.sin(3 * math.pi * 0.15)
        sweep = 2 * 340 / 600 * math.sin(math.pi * 0.15)
        for z in (300, 2300, 4300):
            assert move_at(uniform, 4800, 340, z) == pytest.approx([bow + sweep, 0, 0])

    def test_a_flange_moves_with_its_web(self, uniform):
        for z in (1900, 2000, 2100):
            assert move_at(uniform, 1200, 440, z) == pytest.approx([0, 0, 2.4])

    def test_a_welded_node_moves_with_the_primary_member(self, uniform):
        bow = 2.2 * math.sin(math.pi * 240 / 440) * math.sin(5 * math.pi / 6)
        assert move_at(uniform, 400, 240, 2000) == pytest.approx([0, 0, bow + 2.4 * 240 / 440 / 2])

    def test_a_node_on_two_flanges_takes_both_moves(self):
        model = sound_model(UNIFORM, stringers="T 592x14 + 200x16")
        both = [2 * math.sin(math.pi / 20), 0, 2.4 * math.sin(math.pi / 24)]
        assert move_at(model, 2500, 600, 2100) == pytest.approx(both)

    def test_scales_and_none(self):
        scaled = "\n[analysis]\nbow_imperfection_scale = 0\nsweep_imperfection_scale = -2"
        model = sound_model(UNIFORM + scaled)
        assert move_at(model, 4800, 240, 1000) == pytest.approx([-2 * 2 * 240 / 600, 0, 0])
        model = sound_model(PERFECT)
        assert np.array_equal(model.structure.coordinates, model.parametric)


class TestAudit:
    @staticmethod
    def misses(model, keep=slice(None), parametric=None, nodes=None, fixed=None, thicker=1):
        parametric = model.parametric if parametric is None else parametric
        nodes = model.structure.shells.nodes if nodes is None else nodes
        shells = model.structure.shells
        structure = replace(
            model.structure,
            coordinates=parametric,
            shells=replace(shells, nodes=nodes[keep], thickness=thicker * shells.thickness[keep]),
            fixed=model.structure.fixed if fixed is None else fixed,
        )
        changed = {
            "parametric": parametric,
            "nominal": parametric,
            "element_part": model.element_part[keep],
        }
        plates = prepare_mesher(model.side, MeshSettings(80, 240, False), ()).plan.plates
        mesh = SimpleNamespace(coordinates=parametric, elements=nodes[keep])
        items = audit_model(replace(model, structure=structure, **changed), mesh, plates, 150)
        return {item.id for item in items if not item.ok}

    def test_finds_an_unwelded_frame(self, uniform):
        index = [part.name for part in uniform.parts].index("web of the frame at x = 0.4 m")
        frame = uniform.element_part == index
        nodes = uniform.structure.shells.nodes.copy()
        own, renumbered = np.unique(nodes[frame].ravel(), return_inverse=True)
        nodes[frame] = renumbered.reshape(-1, 4) + len(uniform.parametric)
        parametric = np.vstack([uniform.parametric, uniform.parametric[own] + [0.01, 0, 0]])
        fixed = np.vstack([uniform.structure.fixed, uniform.structure.fixed[own]])
        misses = self.misses(uniform, parametric=parametric, nodes=nodes, fixed=fixed)
        assert misses == {"mesh.connected", "mesh.conforming"}

    def test_finds_an_element_missing_from_a_web(self, uniform):
        nodes = uniform.structure.shells.nodes
        keep = abs(uniform.parametric[nodes].mean(axis=1) - [150, 120, 2000]).max(axis=1) > 1
        assert self.misses(uniform, keep) == {"mesh.conforming", "mesh.elements_over_web"}

    def test_finds_a_frame_that_passes_through_a_stringer_unwelded(self, uniform):
        nodes = uniform.structure.shells.nodes.copy()
        node, frame = (
            node_at(uniform, 400, 80, 2000),
            np.ptp(uniform.parametric[nodes, 0], axis=1) == 0,
        )
        nodes[frame[:, None] & (nodes == node)] = len(uniform.parametric)
        parametric = np.vstack([uniform.parametric, [400, 85, 2000]])
        fixed = np.vstack([uniform.structure.fixed, [False] * 6])
        assert self.misses(uniform, parametric=parametric, nodes=nodes, fixed=fixed) == {
            "mesh.conforming"
        }

    def test_finds_steel_thicker_than_net(self, uniform):
        assert self.misses(uniform, thicker=1.01) == {"model.net_thickness"}

    @pytest.mark.parametrize("ends", [("web_frame", "deck"), ("bulkhead", "stringer")])
    def test_finds_a_model_that_stops_short(self, uniform, ends):
        short = Boundaries(aft=ends[0], top=ends[1], is_stated=True)
        model = replace(uniform, side=replace(uniform.side, boundaries=short))
        assert self.misses(model) == {"model.extent"}

    def test_finds_a_flattened_corner(self, uniform):
        parametric = uniform.parametric.copy()
        parametric[node_at(uniform, 200, 0, 200)] += [45, 0, 45]
        assert self.misses(uniform, parametric=parametric) == {"mesh.largest_angle_deg"}

    def test_finds_a_long_element_and_a_loose_support(self, uniform):
        parametric = uniform.parametric.copy()
        parametric[node_at(uniform, 100, 0, 100), 0] = 30
        fixed = uniform.structure.fixed.copy()
        fixed[node_at(uniform, 0, 0, 100), 0] = False
        misses = self.misses(uniform, parametric=parametric, fixed=fixed)
        assert misses == {"mesh.aspect_ratio", "model.supports"}


class TestRefusals:
    def test_an_overhanging_patch(self):
        with pytest.raises(InputError, match=r"'web' overhangs the model by 70\.5 mm"):
            build_model(make_case(), replace(PATCH, z_m=0.3))

    def test_a_mesh_too_large_to_solve(self):
        with pytest.raises(InputError, match=r"mesh\.size_mm"):
            build_model(make_case("[mesh]\nsize_mm = 5\ncoarse_size_mm = 5"), PATCH)

    def test_an_imperfection_that_folds_elements(self, monkeypatch):
        """The frames would follow the sweep and so mend it, unless they are kept from that."""
        monkeypatch.setattr(
            "fepipe.side_model.build.with_frames_following", lambda moves, *_: moves
        )
        case = make_case("[analysis]\nsweep_imperfection_scale = 10", frames="T 426x12 + 20x12")
        with pytest.raises(InputError, match="sweep_imperfection_scale"):
            build_model(case, PATCH)

    def test_missing_system_libraries(self, monkeypatch):
        real_import = builtins.__import__

        def failing_import(name, *rest, **named):
            if name == "gmsh":
                raise OSError("libGLU.so.1: cannot open shared object file")
            return real_import(name, *rest, **named)

        monkeypatch.setattr(builtins, "__import__", failing_import)
        with pytest.raises(InputError, match=r"(?s)libGLU.*[Ii]nstall"):
            build_model(make_case(), PATCH)


def test_a_callers_gmsh_session_survives():
    code = """
import pickle, sys, gmsh
from fepipe.side_model.build import build_model
gmsh.initialize()
gmsh.model.add("theirs")
gmsh.option.setNumber("Mesh.ElementOrder", 2)
model = build_model(*pickle.load(sys.stdin.buffer))
assert len(model.element_part) == 12324
assert gmsh.model.getCurrent() == "theirs" and gmsh.option.getNumber("Mesh.ElementOrder") == 2
"""
    arguments = pickle.dumps(
        (source := source_of(make_case(UNIFORM)), [source.layout.on_nearest(PATCH)])
    )
    assert (
        subprocess.run([sys.executable, "-c", code], input=arguments, check=False).returncode == 0
    )


def test_a_new_worker_builds_the_same_model_as_a_busy_one_and_loads_no_schema():
    code = """
import pickle, sys
source, patches = pickle.load(sys.stdin.buffer)
pickle.dump(source.model(patches).structure, sys.stdout.buffer)
assert "pydantic" not in sys.modules
"""
    source = source_of(make_case())
    patches = [source.layout.on_nearest(PATCH)]
    for earlier in (source.refined(1.5), *source.other_imperfections()):
        earlier.model([source.layout.on_nearest(replace(PATCH, x_m=2.4))])
    ours = source.model(patches).structure
    job = pickle.dumps((source, patches))
    done = subprocess.run([sys.executable, "-c", code], input=job, capture_output=True, check=True)
    theirs = pickle.loads(done.stdout)
    assert np.array_equal(ours.shells.nodes, theirs.shells.nodes)
    assert np.allclose(ours.coordinates, theirs.coordinates, rtol=0, atol=1e-6)


def test_a_closed_pipe_still_raises_after_meshing(graded):
    read_end, write_end = os.pipe()
    os.close(read_end)
    with pytest.raises(OSError, match=r"Broken pipe|Invalid argument"):  # the latter on Windows
        os.write(write_end, b"x")
    os.close(write_end)
