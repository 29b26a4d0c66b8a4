"""The page for a browser, as far as it goes without one. test_browser.py clicks on it."""

import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import stand_in
from report_folders import CELLS, double_side, write_folder, write_ship

import fepipe
from fepipe.cli import main
from fepipe.messages import message
from fepipe.output.language.catalogue import catalogue
from fepipe.output.picture import scene
from fepipe.output.picture.scales import QUANTITIES
from fepipe.output.viewer.browser import page as pages
from fepipe.results.position import GROUPS
from fepipe.results.vtu import write_part_names

FIXTURES = Path(__file__).parents[1] / "fixtures"


@pytest.fixture(autouse=True)
def no_pictures(monkeypatch):
    """The report's own pictures would take most of these tests' time."""
    for name in ("curve", "material_curve", "model", "results"):
        monkeypatch.setattr(f"fepipe.output.report.figures.{name}", lambda *_, **__: None)


def data_of(page, name="about"):
    return json.loads(re.search(f'id="{name}">(.*?)</script>', page.read_text("utf-8"))[1])


def included(page):
    """The positions of each side that the page can show."""
    return {
        side["title"]: [p["name"].split()[0] for p in side["positions"] if p["content"] is not None]
        for side in data_of(page)["sides"]
    }


def test_the_page_holds_the_worst_positions_that_fit_and_says_so(tmp_path, monkeypatch):
    write_folder(tmp_path, [stand_in.patch_result(f"p{n}", 4 - n / 10) for n in range(4)])
    page = tmp_path / "a.html"
    assert main(["view", str(tmp_path), "--html", str(page)]) == 0
    assert included(page) == {"Side": ["p3", "p2", "p1", "p0"]} and not data_of(page)["notes"]
    one = len(json.dumps(data_of(page, "content-0"), separators=(",", ":")))
    assert page.stat().st_size - 4 * one + pages.MOST_CONTENT_BYTES < 10e6

    monkeypatch.setattr(pages, "MOST_CONTENT_BYTES", 2.5 * one)
    fepipe.view(tmp_path, html=page, patch="p0")
    assert included(page) == {"Side": ["p3", "p0"]}
    assert "--patch" in data_of(page)["notes"][0]

    monkeypatch.setattr(pages, "MOST_CONTENT_BYTES", 0.9 * one)
    fepipe.view(tmp_path, html=page, pressure_mpa=1.8)
    assert [step["pressure"] for step in data_of(page, "content-0")["steps"]] == [1.85]
    assert "--pressure" in data_of(page)["notes"][0]


def test_each_side_of_a_ship_comes_before_any_second_position(tmp_path, monkeypatch):
    write_ship(tmp_path)
    page = tmp_path / "a.html"
    monkeypatch.setattr(pages, "MOST_POSITIONS", 3)
    fepipe.view(tmp_path, html=page)
    assert list(included(page).items()) == [("Stern", ["weak", "strong"]), ("Bow", ["weak"])]
    fepipe.view(tmp_path, html=page, side="bow")
    assert included(page) == {"Bow": ["weak", "strong"]}
    monkeypatch.setattr(pages, "MOST_POSITIONS", 1)
    assert 'href="model.html"' in fepipe.report(tmp_path).read_text("utf-8")
    assert included(tmp_path / "model.html") == {"Stern": ["weak"]}
    assert "--side" in data_of(tmp_path / "model.html")["notes"][0]


def test_the_page_names_the_parts_in_the_reports_language(tmp_path):
    write_folder(tmp_path, [stand_in.patch_result("a")])
    names = (message("part.shell_plating"), "Deck 2", message("part.inner_plating"))
    write_part_names(replace(double_side(), part_names=names), tmp_path / "a.parts.txt")
    fepipe.report(tmp_path, lang="ru", out=tmp_path / "sent")
    parts = data_of(tmp_path / "sent" / "model.html", "content-0")["parts"]
    expected = ["Наружная обшивка", "Deck 2", "Обшивка второго борта"]
    assert [part["name"] for part in parts] == expected


def test_damaged_fields_cost_only_their_own_position(tmp_path):
    write_folder(tmp_path)
    (tmp_path / "strong.vtu").write_text("damaged")
    fepipe.report(tmp_path)
    assert included(tmp_path / "model.html") == {"Side": ["weak"]}
    assert "strong could not be read" in data_of(tmp_path / "model.html")["notes"][0]

    (tmp_path / "weak.vtu").write_text("damaged")
    events = []
    assert "model.html" not in fepipe.report(tmp_path, progress=events.append).read_text("utf-8")
    assert "No model.html was written" in str(events)
    assert not (tmp_path / "model.html").exists()


def test_a_users_own_model_html_stays_and_does_not_cost_the_report(tmp_path):
    write_folder(tmp_path, [stand_in.patch_result()])
    page, events = tmp_path / "model.html", []
    page.write_text("mine")
    assert "model.html" not in fepipe.report(tmp_path, progress=events.append).read_text("utf-8")
    assert page.read_text() == "mine" and "not fepipe's own" in str(events)
    for _ in range(2):
        fepipe.view(tmp_path, html=page)
    assert [each.read_text() for each in tmp_path.glob("*.bak")] == ["mine"]


@pytest.mark.parametrize("is_listed", [True, False])
def test_no_page_of_an_earlier_run_stands_beside_a_new_result(tmp_path, executor, is_listed):
    case, out = stand_in.write_case(tmp_path), tmp_path / "out"
    write_folder(out, [stand_in.patch_result("earlier")])
    if is_listed:
        fepipe.report(out)
    else:
        fepipe.view(out, html=out / "model.html")
    for name in ("result.json", "case.toml"):  # they are on no list, and so are in a run's way
        (out / name).unlink()
    assert (out / "model.html").is_file()
    fepipe.run(case, out=out, patches=["belt-top"])
    assert not (out / "model.html").exists()
    assert len(list(out.glob("earlier-*/model.html"))) == (not is_listed)


def test_a_report_sets_aside_a_page_that_view_wrote_in_its_place(tmp_path):
    write_folder(tmp_path, [stand_in.patch_result()])
    fepipe.view(tmp_path, html=tmp_path / "model.html", show="stress")
    fepipe.report(tmp_path)
    assert data_of(tmp_path / "model.html")["quantity"] == "plastic-strain"
    assert data_of(next(tmp_path.glob("earlier-*/model.html")))["quantity"] == "stress"


def test_a_folder_of_the_first_release_gets_a_page_with_its_notices(tmp_path):
    fepipe.view(FIXTURES / "format-1", html=(page := tmp_path / "a.html"))
    assert data_of(page, "content-0")["groups"] == ["shell", "web-frames", "frames", "flanges"]
    assert data_of(page)["sides"][0]["notices"]


def test_every_group_and_quantity_has_its_name_on_the_page():
    assert {*GROUPS, *QUANTITIES} <= catalogue("report.toml")["viewer"].keys()


def test_a_parts_edges_are_its_border_alone():
    assert scene.part_edges(double_side()).sum() == 3 * 4 * CELLS
    triangle_and_quad = scene.part_edges(stand_in.fields([1.0]))
    assert np.array_equal(triangle_and_quad, [[1, 1, 0, 1], [1, 1, 1, 1]])
