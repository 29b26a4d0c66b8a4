"""The viewer, as far as it goes without a screen."""

import re
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pytest
import stand_in
import yard_meshes
from PIL import Image, ImageColor
from report_folders import CELLS, double_side, write_folder

import fepipe
from fepipe.cli import main
from fepipe.output.picture import scene
from fepipe.output.viewer.state import State
from fepipe.output.viewer.subject import Subject
from fepipe.results.vtu import read_fields, write_part_names, write_vtu
from fepipe.upgrade.folders import read_folder


@pytest.fixture(scope="module")
def subject(tmp_path_factory):
    folder = tmp_path_factory.mktemp("view")
    patches = write_folder(folder).patches
    return Subject("Side", folder, patches, 355.0, read_folder(folder).read_fields)


def share_of(path, colour):
    pixels = np.asarray(Image.open(path).convert("RGB"))
    return (pixels == ImageColor.getrgb(colour)).all(axis=2).mean()


def test_the_marker_follows_the_step_and_a_pick_gives_its_values(subject):
    state = State(subject, "weak")
    assert state.marker == (10.0, 3.0)  # the capacity
    assert State(subject, "weak", pressure_mpa=1.4).marker == (5.0, 1.5)
    text = state.describe(CELLS**2 + CELLS**2 // 2)
    for expected in ("Web of the web frame", "14 mm", "357.0 MPa", "1.000 %", "0.500 %"):
        assert expected in text


def test_a_pick_is_in_the_drawings_coordinates(tmp_path, monkeypatch):
    shown = []
    monkeypatch.setattr("fepipe.output.viewer.launch.open_window", shown.append)
    write_folder(tmp_path / "out", origin_x_m=70.0, origin_z_m=2.0)
    fepipe.view(tmp_path / "out")
    assert "x = 70.40, y = 0.00, z = 2.25 m" in shown[0].describe(0)

    # An imported mesh has the drawing's coordinates already, although its layout has an origin.
    sets = yard_meshes.small_side()
    case = yard_meshes.write_case(tmp_path, sets, move=lambda p: (p[0] + 30_000, p[1], p[2]))
    fepipe.view(case, patch="belt-top")
    assert shown[1].subject.origin_m[0] == 30
    in_file = np.concatenate(list(sets.values())) / 1000 + (30, 0, 0)
    for element in range(0, len(shown[1].fields.quads), 50):
        text = shown[1].describe(element)
        centre = np.array(re.search("x = (.*), y = (.*), z = (.*) m", text).groups(), float)
        corners = in_file[int(re.search(r"element (\d+) of the mesh file", text)[1]) - 1]
        assert np.allclose(centre, centre.clip(corners.min(axis=0), corners.max(axis=0)), 0, 0.02)


def test_the_files_own_numbers_stay_with_their_elements_and_instances(tmp_path):
    own = {"file_elements": np.array([[7, 1], [7, 0]]), "file_instances": ("HULL-1", "DECK-1")}
    fields = replace(stand_in.fields([1.0]), **own, load_n_per_mpa=np.ones((5, 3)))
    write_vtu(fields, None, tmp_path / "a.vtu")
    write_part_names(fields, tmp_path / "a.parts.txt")
    position = stand_in.patch_result("a").patch
    state = State(Subject("", tmp_path, (position,), None, partial(read_fields, tmp_path)), "a")
    assert "Bracket" in state.describe(1) and "element DECK-1.7 of" in state.describe(1)


def test_a_screenshot_needs_neither_screen_nor_vtk(subject, tmp_path, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.setitem(sys.modules, "pyvista", None)
    assert main(["view", str(subject.folder), "--screenshot", str(tmp_path / "a.png")]) == 0
    assert share_of(tmp_path / "a.png", scene.SUPPORT_COLOURS[0]) > 1e-4


def test_a_screenshot_replaces_its_own_kind_and_keeps_any_other(subject, tmp_path):
    path = tmp_path / "a.png"
    fepipe.view(subject.folder, screenshot=path)
    first, size = path.read_bytes(), Image.open(path).size
    fepipe.view(subject.folder, show="stress", screenshot=path)
    assert path.read_bytes() != first
    Image.new("RGB", size).save(path)
    for number, mine in enumerate((path.read_bytes(), b"no picture"), 1):
        path.write_bytes(mine)
        fepipe.view(subject.folder, screenshot=path)
        assert path.read_bytes() == first
        assert (tmp_path / f"a.png.{number}.bak").read_bytes() == mine


def test_a_parts_group_is_stored_and_is_not_read_from_its_name(tmp_path):
    fields = replace(double_side(), part_names=("PSHELL 1", "deck (inner bottom)", "PSHELL 3"))
    write_vtu(fields, None, tmp_path / "a.vtu")
    write_part_names(fields, tmp_path / "a.parts.txt")
    assert read_fields(tmp_path, "a", []).part_groups == ("shell", "web-frames", "inner-side")


def test_the_parts_of_an_older_folder_are_grouped_by_name():
    fields = read_folder(Path(__file__).parents[1] / "fixtures" / "format-1").read_fields(
        "belt-top", []
    )
    assert scene.groups_in(fields) == ["shell", "web-frames", "frames", "flanges"]


def test_the_window_opens_on_a_patch_of_a_later_load_case(tmp_path, monkeypatch):
    load = '[[load]]\nname = "trial"\npressure_mpa = 1\nheight_m = 0.4\nlength_m = 1\n'
    small = {"length": 3.2, "height": 2.0, "belt": [0.4, 1.6], "web_frames": [1.6], "stringers": ()}
    shown = []
    monkeypatch.setattr("fepipe.output.viewer.launch.open_window", shown.append)
    fepipe.view(stand_in.write_case(tmp_path, more=load, **small), patch="trial-belt-top")
    assert shown[0].names == ["trial-belt-top", "trial-belt-bottom", "trial-web-frame-midspan"]


def test_fields_with_no_load_are_refused():
    with pytest.raises(fepipe.InputError, match="no load"):
        scene.inboard(stand_in.fields([1.0]))


def test_a_case_is_shown_before_it_is_solved(tmp_path):
    case = stand_in.write_case(
        tmp_path, length=4.8, height=2.4, belt=[0.4, 2.0], web_frames=[2.4], stringers=()
    )
    fepipe.view(case, screenshot=tmp_path / "a.png")
    assert share_of(tmp_path / "a.png", scene.SUPPORT_COLOURS[1]) > 1e-4
    with pytest.raises(fepipe.InputError, match="Choose from thickness"):
        fepipe.view(case, show="stress", screenshot=tmp_path / "a.png")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"patch": "nowhere"}, "Choose from strong, weak"),
        ({"hide": ["hull"]}, "--hide"),
        ({"hide": scene.GROUPS}, "nothing to show"),
        ({"magnify": float("nan")}, "--magnify"),
        ({"screenshot": "result.json"}, "must end in"),
        ({"html": "result.json"}, "must end in"),
        ({"html": "a.html", "lang": "de"}, "one of en, ru"),
        ({"lang": "ru"}, "needs --html"),
    ],
)
def test_bad_options_are_named(subject, options, message):
    with pytest.raises(fepipe.InputError, match=message):
        fepipe.view(subject.folder, **options)


def test_a_window_that_crashes_is_a_message(subject, tmp_path, monkeypatch):
    (tmp_path / "pyvista.py").write_text("import os; os._exit(139)")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("WAYLAND_DISPLAY", "never-opened")
    with pytest.raises(fepipe.InputError, match=r"status 139\n.*--screenshot"):
        fepipe.view(subject.folder)


def test_vtk_reads_the_series_that_paraview_is_given(subject):
    import pyvista

    reader = pyvista.get_reader(subject.folder / "weak.pvd")
    reader.set_active_time_value(2)
    mesh = reader.read()[0]
    assert mesh.n_cells == 3 * CELLS**2 + 2
    assert (mesh.cell_data["pressure_mpa"] == 3).all()
    assert mesh.point_data["displacement_mm"].max() == pytest.approx(9)
