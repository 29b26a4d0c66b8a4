"""The page for a browser, used with the mouse in headless Chromium: `pytest -m screen`."""

import io
import shutil
from dataclasses import replace

import numpy as np
import pytest
import stand_in
import yard_meshes
from desktop import PATIENCE_S, until
from PIL import Image
from report_folders import double_side, write_folder, write_ship

import fepipe
from fepipe.results.vtu import write_part_names

pytestmark = pytest.mark.screen


@pytest.fixture(scope="module")
def chromium():
    from playwright.sync_api import sync_playwright

    flags = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)


@pytest.fixture
def page(chromium, tmp_path):
    """It must ask for no other file and meet no error. Its last picture is left to look at."""
    tab = chromium.new_page(viewport={"width": 1200, "height": 760}, offline=True)
    tab.set_default_timeout(1000 * PATIENCE_S)
    faults = []
    tab.on("pageerror", faults.append)
    tab.on("console", lambda said: said.type == "error" and faults.append(said.text))
    tab.on("request", lambda asked: asked.is_navigation_request() or faults.append(asked.url))
    yield tab
    tab.screenshot(path=tmp_path / "page.png")
    tab.close()
    assert not faults


def picture(page):
    shot = page.screenshot(clip=page.locator("#model").bounding_box())
    return np.asarray(Image.open(io.BytesIO(shot)).convert("RGB"), int)


def yielded(page):
    """The rows and columns of the pixels in the red of 1 % of plastic strain."""
    red, green, blue = picture(page).transpose(2, 0, 1)
    return np.argwhere((red > 130) & (green < 30) & (blue < 45))


def pixel(page, right=0.0, up=0.0):
    """A point from the middle of the model's picture, in shares of the picture's height."""
    box = page.locator("#model").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    return x + right * box["height"], y - up * box["height"]


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.wait_for_timeout(300)  # a move after a pause must count too
    page.mouse.move(*end)
    page.mouse.up()


def click(page, text):
    page.get_by_role("button", name=text, exact=True).click()


def picked(page):
    rows = (row.split("\t") for row in page.locator("#picked tr").all_inner_texts())
    return {"part": page.inner_text("#picked h2"), **dict(rows)}


def shows(page, text):
    page.get_by_text(text).first.wait_for()


def visit(page, path):
    page.goto(path.as_uri())
    until(lambda: (picture(page) < 250).any(axis=2).mean() > 0.05)
    page.evaluate("new Promise((done) => setTimeout(done, 100))")  # then vtk.js fits once more


def test_a_reader_goes_from_the_report_through_the_results(page, tmp_path):
    write_folder(tmp_path, origin_x_m=70.0, origin_z_m=2.0)
    page.goto(fepipe.report(tmp_path).as_uri())
    page.get_by_role("link", name="The model in 3D").click()
    shows(page, "P = 3.000 MPa, δ = 10.0 mm")
    until(lambda: len(yielded(page)) > 500)
    page.get_by_label("Inner side").check()
    page.get_by_label("Web frames").uncheck()
    until(lambda: not len(yielded(page)))
    page.get_by_label("Web frames").check()

    # The web is 6 m high and fills 10/11 of the picture. Its elements are 0.5 m high.
    click(page, "From aft")
    page.mouse.click(*pixel(page, -0.006, 0.25 / 6.6))
    values = picked(page)
    assert values.pop("Element")
    moves = np.array(values.pop("Displacement x, y, z, mm").split(", "), float)
    assert moves == pytest.approx([0, 9 * np.sin(np.radians([90, 105])).mean(), 0], abs=0.01)
    assert values == {
        "part": "Web of the web frame at x = 4.8 m",
        "Centre x, y, z, m": "74.80, 0.49, 5.25",
        "Net thickness, mm": "14",
        "von Mises stress, MPa": "357.0",
        "Plastic strain, %": "1.000",
        "The same at the mid-surface, %": "0.500",
    }

    marker = page.get_attribute("#marker", "cy")
    page.keyboard.press("ArrowLeft")
    shows(page, "P = 1.500 MPa")
    assert picked(page)["von Mises stress, MPa"] == "178.5"
    assert float(page.get_attribute("#marker", "cy")) > float(marker)
    until(lambda: not len(yielded(page)))
    page.locator("#curve .step").last.click()
    shows(page, "P = 3.300 MPa")
    slider = page.locator("#step").bounding_box()
    left, middle = slider["x"], slider["y"] + slider["height"] / 2
    drag(page, (left + slider["width"] - 6, middle), (left, middle))
    shows(page, "Step 1 of")

    page.get_by_label("Position").select_option(label="strong – pass")
    shows(page, "P = 3.600 MPa")
    page.get_by_label("Stress").check()
    shows(page, "Largest in the model: 428.4 MPa")
    click(page, "Show where")
    assert picked(page)["von Mises stress, MPa"] == "428.4"
    until(lambda: len(yielded(page)) > 500)
    click(page, "Hide this part")
    until(lambda: not len(yielded(page)))
    click(page, "Show hidden parts (1)")
    until(lambda: len(yielded(page)) > 500)


def test_each_box_changes_the_picture_and_changes_it_back(page, tmp_path):
    write_folder(tmp_path, [stand_in.patch_result()])
    fepipe.view(tmp_path, html=tmp_path / "a.html")
    visit(page, tmp_path / "a.html")
    until(lambda: len(yielded(page)))
    first = picture(page)
    for name in ("Supports", "Mesh", "Only near the patch", "Shell"):
        page.get_by_label(name).click()
        until(lambda: (picture(page) != first).any(axis=2).mean() > 1e-3)
        page.get_by_label(name).click()
        until(lambda: (picture(page) != first).any(axis=2).mean() < 1e-4)


def test_the_mouse_turns_moves_and_zooms_the_model(page, tmp_path):
    write_folder(tmp_path)
    fepipe.view(tmp_path, html=tmp_path / "a.html")
    visit(page, tmp_path / "a.html")
    click(page, "From aft")

    def is_web(width, height, right=0.0):
        """Say if the yielded 0.9 x 2 m have this size in m of the first picture, and this shift."""
        red, box = yielded(page), page.locator("#model").bounding_box()
        if not len(red):
            return False
        seen = [*np.ptp(red, axis=0)[::-1], red[:, 1].mean() - box["width"] / 2]
        return np.allclose(np.array(seen) * 6.6 / box["height"], (width, height, right), atol=0.08)

    until(lambda: is_web(0.9, 2.0))
    page.keyboard.down("Shift")
    drag(page, pixel(page), pixel(page, 1 / 6.6))
    page.keyboard.up("Shift")
    until(lambda: is_web(0.9, 2.0, 1.0))
    click(page, "Fit")
    page.get_by_label("Shell").uncheck()
    # The picture's width is a whole turn, so a sixth of it halves the web's width.
    box = page.locator("#model").bounding_box()
    drag(page, pixel(page), pixel(page, box["width"] / box["height"] / 6))
    until(lambda: is_web(0.45, 2.0))
    assert not page.locator("#picked tr").count(), "a drag is no click"
    before = len(yielded(page))
    page.mouse.move(*pixel(page))
    page.mouse.wheel(0, -300)
    until(lambda: len(yielded(page)) > 1.1 * before)

    click(page, "From aft")
    page.get_by_label("Deformation").press("End")  # 100 times the web's 9 mm
    until(lambda: len(red := yielded(page)) and red[:, 1].mean() < box["width"] / 2 - 60)


def test_an_unsolved_mesh_gives_the_files_own_numbers_and_coordinates(page, tmp_path):
    sets = yard_meshes.small_side()
    case = yard_meshes.write_case(tmp_path, sets, move=lambda p: (p[0] + 30_000, p[1], p[2]))
    fepipe.view(case, html=tmp_path / "a.html")
    visit(page, tmp_path / "a.html")
    shows(page, "This model is not solved.")
    assert not page.locator("#curve, #step").count()
    click(page, "From outside")
    page.mouse.click(*pixel(page, 0.2, 0.1))
    values = picked(page)
    assert values["part"] == "Shell plating"
    assert float(values["Net thickness, mm"]) == yard_meshes.PLATES["SHELL"]
    corners = np.array(sets["SHELL"][int(values["Element of the mesh file"]) - 1])
    centre = 1000 * np.array(values["Centre x, y, z, m"].split(", "), float) - (30_000, 0, 0)
    assert ((corners.min(axis=0) - 1 < centre) & (centre < corners.max(axis=0) + 1)).all()


def test_a_ship_in_russian_has_each_side_in_its_own_coordinates(page, tmp_path):
    write_ship(tmp_path)
    fepipe.report(tmp_path, lang="ru")
    visit(page, tmp_path / "model.html")
    for side, pressure, x in (("Stern", "2,400", "14,80"), ("Bow", "3,000", "94,80")):
        page.get_by_label("Участок борта").select_option(label=side)
        shows(page, f"P = {pressure} МПа")
        click(page, "С кормы")
        page.mouse.click(*pixel(page, -0.006, 0.25 / 6.6))
        assert picked(page)["Центр x, y, z, м"] == f"{x}; 0,49; 3,25"


def test_a_users_names_stay_text(page, tmp_path):
    name = "</script><!--<script><img src=x onerror=alert(1)> {{ 7*7 }} {0} $& &amp; \u2028\"'"
    patch = stand_in.patch_result("a", governing_member=name, reason=name)
    write_folder(tmp_path, [patch], name=name)
    write_part_names(replace(double_side(), part_names=(name,) * 3), tmp_path / "a.parts.txt")
    fepipe.view(tmp_path, html=tmp_path / "a.html")
    visit(page, tmp_path / "a.html")
    page.mouse.click(*pixel(page))
    for place in ("title", "h1", "#outcome span", "#curve figcaption span", "#picked h2"):
        assert page.locator(place).first.text_content().strip() == name
    assert not page.locator("img").count()


def test_a_browser_without_webgl_says_so(page, tmp_path):
    fepipe.view(write_ship(tmp_path), html=tmp_path / "a.html")
    page.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
    page.goto((tmp_path / "a.html").as_uri())
    assert "WebGL" in page.inner_text("body")
