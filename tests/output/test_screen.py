"""The report in Chromium and on paper, and the viewer in a real window: `pytest -m screen`."""

import contextlib
import os
import re
import subprocess
import sys

import numpy as np
import pytest
import stand_in
from desktop import PATIENCE_S, chromium_flags, output_of, screen, started, until
from PIL import ImageGrab
from report_folders import write_folder

import fepipe
from fepipe.results.position import SolverSummary

pytestmark = pytest.mark.screen

MARGIN_PT = 30  # just inside the page's narrowest margin of 12 mm


def chromium(tmp_path, *arguments):
    return output_of("chromium", "--headless", *chromium_flags(tmp_path / "profile"), *arguments)


@pytest.mark.parametrize(("lang", "verdict"), [("en", "PASS"), ("ru", "СООТВЕТСТВУЕТ")])
def test_the_report_prints_on_a4_with_its_pictures_and_nothing_cut_off(tmp_path, lang, verdict):
    name = "<script>document.title='ran'</script>"
    counts = dict.fromkeys(("steps", "iterations", "factorisations", "cut_backs", "unknowns"), 1)
    solver = SolverSummary(
        linear_solver="multifrontal", tolerance=2e-4, force_balance=1e-6, **counts
    )
    patches = [
        stand_in.patch_result("a-long-name-" * 5),
        stand_in.patch_result("trials-web-frame-midspan-2", elements=0, solver=solver),
    ]
    case = stand_in.case_text(more='[document]\nnumber = "11/20"\nrevision = "Б"\n')
    write_folder(tmp_path / "out", patches, case_text=case, name=name)
    page, pdf = fepipe.report(tmp_path / "out", lang=lang).as_uri(), tmp_path / "report.pdf"
    chromium(tmp_path, "--no-pdf-header-footer", f"--print-to-pdf={pdf}", page)
    document = chromium(tmp_path, "--dump-dom", page)
    assert "<script" not in document
    assert "(A4)" in output_of("pdfinfo", pdf)
    first_page = output_of("pdftotext", "-l", "1", pdf, "-")
    assert verdict in first_page
    assert name in first_page
    pages = output_of("pdftotext", pdf, "-").split("\f")[:-1]
    assert len(pages) > 5 and all(re.search(r"11/20 · \w+ Б", each) for each in pages)
    pictures = document.count("data:image/png")
    assert len(output_of("pdfimages", "-list", pdf).splitlines()[2:]) == pictures > 0
    boxes = output_of("pdftotext", "-bbox", pdf, "-")
    width = float(re.search('<page width="([^"]+)"', boxes)[1])
    assert max(map(float, re.findall('xMax="([^"]+)"', boxes))) < width - MARGIN_PT


def test_the_window_answers_to_keys_slider_pick_and_buttons(tmp_path):
    write_folder(tmp_path, origin_x_m=70.0, origin_z_m=2.0)
    with screen() as display:
        # PyVista's deprecations are not of Python's own categories.
        strict = "error:::__main__,error:::fepipe.output.viewer.chart"
        environment = os.environ | {"DISPLAY": display, "PYTHONWARNINGS": strict}

        def do(command):
            return output_of("xdotool", *command.split(), env=environment)

        def find_window():
            # xdotool can give up while windows are still being made.
            with contextlib.suppress(subprocess.CalledProcessError):
                return do("search --name ^fepipe:").split()[0]

        def shows(text):
            return until(lambda: text in do(f"getwindowname {window}"))

        def whole_window():
            return np.asarray(ImageGrab.grab(xdisplay=display))

        def red_pixels():
            middle = ImageGrab.grab((400, 110, 1050, 700), xdisplay=display).convert("RGB")
            red, green, _ = np.asarray(middle, int).transpose(2, 0, 1)
            return ((red > 120) & (green < 110)).sum()

        with started(sys.executable, "-m", "fepipe", "view", tmp_path, env=environment) as viewer:
            window = until(find_window)
            until(lambda: red_pixels() > 500)  # the yielded web, with the inner side hidden
            shows("weak, plastic-strain, 3.000 MPa")

            do("mousemove 640 400 key Left")
            until(lambda: red_pixels() == 0)
            do("key Right")
            until(lambda: red_pixels() > 500)
            before = whole_window()
            # VTK and PyVista have these for stereo, wireframe, flying, closing and the like.
            do("key 3 w f p u i v b C plus e Left")
            shows("1.500 MPa")
            until(lambda: red_pixels() == 0)
            do("key Right")
            until(lambda: np.array_equal(whole_window(), before))

            do("click 3")
            shows("element ")
            place = re.search("x = (.*), y = .*, z = (.*) m - ", do(f"getwindowname {window}"))
            assert abs(float(place[1]) - 74.8) < 1 and abs(float(place[2]) - 5) < 1
            do("key Left")
            shows("1.500 MPa")
            until(lambda: red_pixels() == 0)
            do("mousemove 1465 524 click 1")  # the far end of the step slider
            shows("3.300 MPa")
            do("mousemove 640 400 key Down")
            shows("strong, plastic-strain, 3.600 MPa")
            until(lambda: red_pixels() > 500)
            do("mousemove 22 275 click 1")  # show the inner side
            until(lambda: red_pixels() == 0)
            do("mousemove 22 95 click 1")
            shows("strong, stress")
            do("mousemove 640 400 key q")
            assert viewer.wait(PATIENCE_S) == 0


def test_a_screen_without_glx_is_no_success(tmp_path):
    case = stand_in.write_case(tmp_path)
    with screen("-extension", "GLX") as display:
        ended = subprocess.run(
            [sys.executable, "-m", "fepipe", "view", case, "--patch", "belt-top"],
            env=os.environ | {"DISPLAY": display},
            capture_output=True,
            check=False,
        )
    assert ended.returncode == 2 and b"--screenshot" in ended.stderr
