"""A structure's tables, drawings and maps come from a stored description and a layout alone."""

import json
from dataclasses import dataclass, replace
from pathlib import Path
from types import SimpleNamespace

import pytest
import stand_in
from pytest import approx

from fepipe.layout.axes import Axes
from fepipe.layout.description import Description
from fepipe.layout.layout import Area, Layout
from fepipe.layout.member import Member
from fepipe.layout.surface import Surface
from fepipe.output.language.wording import Wording
from fepipe.output.report import figures
from fepipe.output.report.cells import Cells
from fepipe.output.report.drawings import elevation
from fepipe.output.report.structure_tables import structure
from fepipe.output.side_maps import coverage_map, patch_outline, sweep_map
from fepipe.planning.plans import make_plan
from fepipe.results.json import as_json, from_plain
from fepipe.results.sweep import swept_position

CASES = Path(__file__).parents[2] / "cases"
CANT = Member(
    id="cant",
    name="cant frame",
    kind="web_frame",
    line=((1000, 0), (2000, 1000), (2000, 3000)),
    web_thickness=12,
)
LAYOUT = Layout(
    length=5000,
    height=3000,
    areas=(Area(0, 5000, 0, 3000, "B"),),
    members=(CANT,),
    axes=Axes(40000, 2000),
)


@dataclass(frozen=True)
class Record:
    description: Description


def stored(description):
    text = as_json(Record(description), with_messages=True)
    return from_plain(json.loads(text), Record).description


def described(name):
    return make_plan(CASES / f"{name}.toml").source.description()


@pytest.mark.parametrize("name", ["bow", "hopper", "in-service", "tween-deck"])
@pytest.mark.parametrize("lang", ["en", "ru"])
def test_a_stored_description_gives_the_same_tables_in_each_language(name, lang):
    fresh, c = described(name), Cells(Wording(lang))
    assert stored(fresh) == fresh
    assert structure(stored(fresh), c) == structure(fresh, c)
    assert not c.words.untranslated


def test_russian_tables_take_commas_but_keep_numbers_and_a_users_text():
    rows = (("P1", "Plate 1.5", "x", "FB 200x10.5", 1.5, 9.0, "A 3.2", None),)
    table = structure(stored(Description(plates=rows)), Cells(Wording("ru")))["plates"]
    assert [cell.text for cell in table.rows[0][3:7]] == ["FB 200x10,5", "1,5", "9", "A 3.2"]
    assert table.values()[1][1] == "Plate 1.5" and table.values()[1][4:6] == [1.5, 9.0]


def test_an_empty_description_gives_no_rows_and_an_elevation_of_the_layout():
    words = Wording("en")
    assert not any(table.rows for table in structure(stored(Description()), Cells(words)).values())
    assert len(figures.drawings(Description(), LAYOUT, [], words)) == 1
    (axes,) = elevation(Description(), LAYOUT, [], words).axes
    lines = [path.vertices.tolist() for each in axes.collections for path in each.get_paths()]
    assert [[41, 2], [42, 3], [42, 5]] in lines


def test_a_patch_on_a_sloping_shell_is_drawn_foreshortened():
    sloping = Surface.of_offsets((0, 5000), (0, 3000), ((0, 2250), (0, 2250)))  # 3 in 4
    patch = replace(stand_in.patch_result(), x_m=2.0, z_m=1.5, width_m=2.0, height_m=1.0)
    box = patch_outline(replace(LAYOUT, surface=sloping), patch).get_path().get_extents()
    assert box.extents == approx([41.0, 3.1, 43.0, 3.9])


def marks_of(figure):
    found = (each for each in figure.axes[0].collections if each.get_zorder() >= 3)
    return {each.get_label(): each for each in found if len(each.get_offsets())}


def test_a_sweeps_map_shows_a_position_that_is_only_proved_in_grey():
    weakest = stand_in.patch_result("weakest", 9.0)
    proved = replace(weakest, name="proved", x_m=1.0, z_m=0.5, capacity_mpa=None, verdict="pass")
    rows = [swept_position(each.patch, each) for each in (weakest, proved)]
    sweep = SimpleNamespace(name="", positions=rows, patches=[weakest], weakest="weakest")
    figure, label = sweep_map(sweep, LAYOUT, Wording("en")), "passes on a lower bound"
    assert label in [text.get_text() for text in figure.legends[0].get_texts()]
    assert marks_of(figure)[label].get_offsets().tolist() == [[41.0, 2.5]]
    assert marks_of(figure)[label].get_facecolor().tolist() == [[0.75, 0.75, 0.75, 1.0]]


def test_the_coverage_map_colours_a_mirror_image_only_if_its_original_has_a_capacity():
    def place(status, by, x_m):
        return SimpleNamespace(
            status=status,
            by=by,
            x_m=x_m,
            z_m=1.0,
            required_mpa=1.0,
            cleared_to_mpa=2.0,
            cleared_share=2.0,
        )

    places = [place("proved", "a", 1), place("twin", "a", 4), place("twin", "b", 3)]
    marks = marks_of(coverage_map([*places, place("open", None, 2)], LAYOUT, Wording("en")))
    assert marks.pop("not proved").get_offsets().tolist() == [[42.0, 3.0]]
    twins, _ = marks.values()
    assert [len(set(colour[:3])) == 1 for colour in twins.get_facecolor()] == [True, False]
