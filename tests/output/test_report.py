"""The report says what the stored result says, no more, and users' text stays text."""

import base64
import contextlib
import csv
import html
import io
import json
import os
import re
import shutil
import subprocess
import sys

import openpyxl
import pytest
import stand_in
from PIL import Image
from report_folders import LOADS, write_folder

import fepipe
from fepipe.cli import main
from fepipe.results.position import Curve
from fepipe.results.record import write_result
from fepipe.results.run import Convergence, LoadCaseResult, Repeat, ScreenedBay
from fepipe.results.spreadsheet import csv_file
from fepipe.results.sweep import SweepResult, SweptPosition
from fepipe.rules.statements import statement

SECTIONS = (
    "verdict basis structure load model positions stability solver search method evidence case"
)
NAMES = ("<script>alert(1)</script>", "=1+1", "$x^$ {{ 7*7 }} {0} &amp;")


def page_of(folder, lang="en"):
    return fepipe.report(folder, lang=lang).read_text(encoding="utf-8")


def text_of(page):
    body = page.partition("<body>")[2]
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", re.sub("</?sub>", "", body))).split())


def banner_of(page):
    return text_of("<body>" + re.search('<div class="banner.*?</div>', page, re.DOTALL)[0])


def front_of(page):
    """The text that comes before the first table, and so stands on the first page."""
    return text_of(page.partition("<table")[0])


def pictures_of(page):
    found = re.findall('src="data:image/png;base64,([^"]+)"', page)
    return [Image.open(io.BytesIO(base64.b64decode(data))) for data in found]


def one_position(folder, **changes):
    """Without fields, which keeps a test quick."""
    return write_folder(folder, [stand_in.patch_result(elements=0)], **changes)


def write_sweep(folder, run, capacity, **changes):
    patch = stand_in.patch_result("web-frame-7", capacity)
    same = ("name", "member", "x_m", "z_m", "required_mpa", "capacity_mpa", "verdict", "marginal")
    row = SweptPosition(
        **{key: getattr(patch, key) for key in same},
        capacity_lower_bound_mpa=0.0,
        utilisation=patch.required_mpa / capacity,
        governing_member=patch.governing_member,
        mirror_of=None,
    )
    values = {key: getattr(run, key) for key in ("fepipe", "name", "case_sha256", "rule_edition")}
    values["reserve_factor"] = run.reserve_factor
    sweep = SweepResult(
        **values | changes,
        loads=LOADS,
        method="grid",
        step_m=0.5,
        candidates=9,
        verdict=patch.verdict,
        reason="The sweep's reason.",
        weakest=patch.name,
        positions=(row,),
        patches=(patch,),
    )
    write_result(sweep, folder / "sweep.json")
    (folder / "sweep.toml").write_bytes((folder / "case.toml").read_bytes())


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """By a process in which VTK cannot be imported, let alone reach OpenGL."""
    folder = tmp_path_factory.mktemp("report")
    write_folder(folder, left_out=("no brackets",))
    script = (
        "import sys; sys.modules.update(vtk=None, vtkmodules=None, pyvista=None); "
        "import fepipe; fepipe.report(sys.argv[1])"
    )
    environment = {key: value for key, value in os.environ.items() if "DISPLAY" not in key}
    subprocess.run([sys.executable, "-c", script, folder], check=True, env=environment)
    return folder, (folder / "report.html").read_text(encoding="utf-8")


def test_the_page_has_its_sections_in_order_and_needs_no_other_file(written):
    page = written[1]
    assert re.findall('<h2 id="(\\w+)"', page) == SECTIONS.split()
    links = re.findall('(?:src|href)="([^"]+)', page)
    assert [link for link in links if not link.startswith(("#", "data:"))] == ["model.html"]
    assert "<script" not in page


def test_it_opens_with_the_verdict_and_the_least_margin(written):
    banner = banner_of(written[1])
    assert banner.startswith("PASS The stored reason. Governing position weak, with the patch")
    assert "allowable pressure is 3.000 MPa, set by the capacity less its error." in banner
    assert "required 2.000 MPa, that is a margin of +50.0 %" in banner


def test_pictures_are_drawn_without_opengl_and_state_their_own_pressure(written):
    pictures, text = pictures_of(written[1]), text_of(written[1])
    assert len(pictures) == 2 + 4  # the model with and without its inner side; the governing fields
    assert all(len(picture.getcolors()) > 3 for picture in pictures)
    assert "At P = 1.500 MPa, the step nearest to the required 2.000 MPa." in text
    assert "At P = 3.000 MPa, the step nearest to Pult = 3.000 MPa." in text


def test_the_workbook_holds_numbers_and_the_method_stands_alone(written):
    book = openpyxl.load_workbook(written[0] / "report.xlsx")
    rows = list(book["Capacity by position"].values)
    assert rows[2] == (2, "weak", "web frame at x = 4.8 m", 2, 3, 3, 50, "pass")
    assert ("Simplifications of the model", "No brackets") in list(book["Verdict"].values)
    method = text_of((written[0] / "method.html").read_text(encoding="utf-8"))
    assert "negative pivots" in method
    assert "PASS" not in method


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_names_stay_text_in_the_page_and_the_tables(tmp_path, lang):
    drawings = ", ".join(f"'{name}'" for name in NAMES)
    case = stand_in.case_text().replace("[ship]", f"drawings = [{drawings}]\n[ship]")
    patch = stand_in.patch_result(elements=0, governing_member=NAMES[2], warnings=NAMES)
    write_folder(tmp_path, [patch], case_text=case, name=NAMES[0], fepipe='"}</style><script>')
    page = page_of(tmp_path, lang)
    assert "<script" not in page + (tmp_path / "method.html").read_text(encoding="utf-8")
    assert all(name in text_of(page) for name in NAMES)
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert set(NAMES) <= {cell.value for cell in cells}
    assert not [cell for cell in cells if cell.data_type == "f"]


def test_csv_disarms_formulas_and_keeps_negative_numbers():
    rows = csv.reader(io.StringIO(csv_file([["=1+1", "@a", -1.5]]).decode("utf-8-sig")))
    assert list(rows) == [["'=1+1", "'@a", "-1.5"]]


def test_a_broken_position_and_a_deviation_are_shown_and_nothing_is_claimed(tmp_path):
    broken = stand_in.patch_result(
        "broken",
        elements=0,
        capacity_mpa=None,
        allowable_mpa=0.0,
        elastic_stiffness_mpa_per_mm=None,
        tangent_points=(),
        curve=Curve(),
        verdict="inconclusive",
        reason="The calculation did not finish: no pivot.",
    )
    patches = [stand_in.patch_result(elements=0), broken]
    write_folder(tmp_path, patches, verdict="inconclusive", deviations=("A stored deviation.",))
    page = page_of(tmp_path)
    assert banner_of(page).startswith("INCONCLUSIVE")
    assert "Governing position broken" in banner_of(page)
    assert "margin of" not in banner_of(page)
    assert "A stored deviation." in page.partition('id="basis"')[0]
    assert "no pivot" in page.partition('id="table-warnings"')[2]


def test_a_marginal_pass_says_so_in_the_banner(tmp_path):
    write_folder(tmp_path, [stand_in.patch_result(elements=0, marginal=True)])
    assert banner_of(page_of(tmp_path)).startswith("PASS, MARGINAL")


@pytest.mark.parametrize("command", ["run", "sweep"])
def test_an_eased_value_stands_beside_every_verdict(
    tmp_path, monkeypatch, executor, capsys, command
):
    case, out = tmp_path / "side.toml", tmp_path / "out"
    text = stand_in.case_text(length=4.8, web_frames=[2.4], frame="FB 240x20")
    text = text.replace('"net"', '"as-built"\ninternal_corrosion_mm = 1').replace("x14", "x16")
    case.write_text(text.replace("thickness_mm = 18", "thickness_mm = 18\nwear_addition_mm = 1.5"))
    assert main([command, str(case), "--out", str(out), "--jobs", "1"]) == 3
    assert "wear_addition_mm = 1.5 mm, built in 3 mm" in capsys.readouterr().out.splitlines()[-2]

    record = out / ("result.json" if command == "run" else "sweep.json")
    stored = json.loads(record.read_bytes())
    assert [(each["built_in"], each["given"]) for each in stored.pop("eased")] == [(3, 1.5)]
    as_of_0_1 = {"verdict": "pass", "fepipe": "0.1.0", "constants": {}}
    record.write_text(json.dumps(stored | as_of_0_1))
    for fields in out.glob("*.vtu"):
        fields.unlink()
    page = page_of(out)
    assert banner_of(page).startswith("PASS, WITH RELAXED RULE VALUES")
    row = "Shell wear addition table 1.2.11.2 3 1.5 mm grillage.plating.wear_addition_mm"
    assert row in text_of(page.partition('id="basis"')[0])
    assert row in text_of((out / "method.html").read_text(encoding="utf-8"))


def test_every_load_case_has_its_reason_screening_and_study(tmp_path):
    def basis(name, kind, patch):
        place = dict.fromkeys(("from_m", "to_m", "x_m", "z_m", "index"), 1.0)
        bay = ScreenedBay(member=f"bay of {name}", kind="stringer", status="screened", **place)
        repeat = Repeat(
            id="mesh",
            change=f"repeat of {name}",
            elements=1,
            capacity_mpa=None,
            capacity_change_percent=None,
            verdict="inconclusive",
            reason=f"The repeat of {name} broke.",
        )
        study = Convergence(
            patch=patch, verdict_survives=False, reason=f"Study of {name}.", repeats=(repeat,)
        )
        return LoadCaseResult(
            name=name,
            kind=kind,
            rule_edition="P_ult of 1 m2",
            verdict="pass",
            reason=f"Reason of {name}.",
            loads=LOADS,
            patches=(patch,),
            screening=(bay,),
            convergence=study,
        )

    bases = (basis("PC6", "polar_class", "a"), basis("trial", "given", "trial-a"))
    patches = [stand_in.patch_result(each.patches[0], elements=0) for each in bases]
    write_folder(tmp_path, patches, bases=bases)
    page = page_of(tmp_path)
    for name in ("PC6", "trial"):
        assert f"Load {name}. Reason of {name}." in banner_of(page)
        for text in ("Load {0} bay of {0}", "repeat of {} 1", "Study of {}.", "of {} broke"):
            assert text.format(name) in text_of(page)
    assert "P_ult of 1 m2" in page  # the user's words are not typeset
    assert "applied under trial," in (tmp_path / "method.html").read_text(encoding="utf-8")


def test_a_full_disk_leaves_the_earlier_report_and_picture(tmp_path):
    resource = pytest.importorskip("resource")
    write_folder(tmp_path, [stand_in.patch_result()])
    view = ["view", str(tmp_path), "--screenshot", str(tmp_path / "a.png")]
    assert main(["report", str(tmp_path)]) == main(view) == 0

    def files():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    before, limits = files(), resource.getrlimit(resource.RLIMIT_FSIZE)
    with contextlib.redirect_stderr(io.StringIO()):
        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, limits[1]))
        try:
            statuses = main(["report", str(tmp_path), "--lang", "ru"]), main(view)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert 0 not in statuses
    assert files() == before


def test_damaged_fields_and_an_edited_case_cost_only_their_own_parts(tmp_path):
    write_folder(tmp_path, [stand_in.patch_result()])
    for path in tmp_path.rglob("*.vtu"):
        path.write_text("damaged")
    (tmp_path / "case.toml").write_text(stand_in.case_text().replace("PC6", "PC1"))
    text = text_of(page_of(tmp_path))
    assert "The pictures could not be drawn" in text
    assert "not the file that was run" in text
    assert "PC1" not in text
    assert "+50.0" in text


def test_a_sweep_that_fails_overrules_the_run_that_passed(tmp_path):
    write_sweep(tmp_path, one_position(tmp_path, name=NAMES[2]), capacity=1.6)
    banner = banner_of(page_of(tmp_path))
    assert banner.startswith("FAIL")
    assert "Governing position web-frame-7" in banner
    assert "-20.0 %" in banner


def test_a_sweep_alone_claims_only_its_positions(tmp_path):
    write_sweep(tmp_path, one_position(tmp_path), capacity=2.6)
    (tmp_path / "result.json").unlink()
    assert "swept positions alone" in banner_of(page_of(tmp_path))


def test_a_sweep_of_another_case_is_named_but_not_mixed_in(tmp_path):
    write_sweep(tmp_path, one_position(tmp_path), capacity=1.6, case_sha256="0" * 64)
    page = page_of(tmp_path)
    assert "different case" in front_of(page)
    assert "web-frame-7" not in page


def test_bad_input_is_refused_and_an_edited_report_is_kept(tmp_path):
    with pytest.raises(fepipe.InputError, match=r"result\.json"):
        fepipe.report(tmp_path)
    one_position(tmp_path)
    with pytest.raises(fepipe.InputError, match="en, ru"):
        fepipe.report(tmp_path, lang="de")
    (tmp_path / "report.html").write_text("mine")
    with pytest.raises(fepipe.InputError, match=r"report\.html"):
        fepipe.report(tmp_path)
    assert (tmp_path / "report.html").read_text() == "mine"


def test_an_older_folder_is_described_by_its_own_method_and_is_to_be_run_again(tmp_path):
    write_folder(tmp_path / "old", fepipe="0.1.0")
    write_folder(tmp_path / "new", fepipe="0.3.0")
    old, new = (fepipe.report(tmp_path / name).read_text("utf-8") for name in ("old", "new"))
    for words in ("Run the case again", "the second tangent is the line through"):
        assert words in old and words not in new
    assert "The patch is moved along every" in new and "The patch is moved along every" not in old


DRAWN = """internal_corrosion_mm = 1
coordinates = {aft_x_m = 48, bottom_z_m = 0, aft_frame = 60, frame_spacing_m = 0.8}
opening = [{member = "web_frame", at_m = [1.0], diameter_mm = 200, from_shell_mm = 400}]
end_bracket = [{member = "web_frame", length_mm = 500, thickness_mm = 13}]
"""
DOCUMENT = '[document]\nnumber = "1100-20"\nrevision = 2\ndate = 2026-03-01\n'


def test_the_body_has_a_title_block_and_every_scantling_and_numbers_all_it_shows(tmp_path):
    case = stand_in.case_text(web_frames=[50.4, 52.8, 55.2], more=DOCUMENT)
    one_position(tmp_path, case_text=case.replace('"net"\n', f'"as-built"\n{DRAWN}'))
    page = page_of(tmp_path).partition('<h2 id="case"')[0]
    text = text_of(page)
    for part in (
        "Document 1100-20 Revision 2 Date 2026-03-01",
        "P1 Plating x = 48 to 57.6 z = 0 to 6 18 3 15 355 MPa",  # I2 table 4: 3 mm in Mi of PC6
        "Web frame, x = 50.4; 52.8; 55.2 z = 0 to 6 T 590x14 + 200x20 1 T 590x13 + 200x19",
        "Frame, x = 48.4 to 50, every 0.4;",
        "Opening 200 long and 200 wide, centred 400 from the shell.",
        "aft bulkhead fixed fixed free fixed fixed fixed",  # table 1.2.17.2-2
    ):
        assert part in text
    for kind, tag in (("Figure", "<figcaption"), ("Table", "<table")):
        numbers = list(map(int, re.findall(rf"{kind} (\d+)\. ", text)))
        assert numbers == list(range(1, page.count(tag) + 1))


def test_the_scope_gives_no_advice_on_input(tmp_path):
    codes = (("needs_stem", "1.2.14"), ("needs_hull_girder", "1.2.13"))
    one_position(tmp_path, not_checked=tuple(str(statement(*each)) for each in codes))
    text = text_of(page_of(tmp_path).partition('id="structure"')[0])
    assert "Strength of the hull girder (1.2.13)" in text and "add [" not in text
    assert "The stem (1.2.14)" in text  # whatever the ship's region, since the result lists it


def test_both_languages_stand_side_by_side_and_out_takes_another_folder(tmp_path):
    one_position(folder := tmp_path / "results")
    english, russian = page_of(folder), page_of(folder, "ru")
    assert (folder / "report.en.html").read_text("utf-8") == english
    assert (folder / "report.ru.html").read_text("utf-8") == russian
    assert "верх пояса" in russian and "belt-top" not in russian
    assert main(["report", str(folder), "--out", str(tmp_path / "sent")]) == 0
    assert (tmp_path / "sent" / "report.html").read_text("utf-8") == english
    assert (folder / "report.html").read_text("utf-8") == russian


def test_it_says_which_fields_are_missing(tmp_path, capsys):
    write_folder(tmp_path)
    for name in ("weak.vtu", "strong.vtu"):
        (tmp_path / name).unlink()
    assert main(["report", str(tmp_path)]) == 0
    text = text_of((tmp_path / "report.html").read_text("utf-8").partition('id="basis"')[0])
    assert "lacks strong.vtu, weak.vtu" in text and "weak.vtu" in capsys.readouterr().err


def test_a_folder_copied_without_its_state_gets_a_report_and_loses_none(tmp_path):
    one_position(folder := tmp_path / "results")
    english = page_of(folder)
    shutil.rmtree(folder / ".fepipe")
    assert 'lang="ru"' in page_of(folder, "ru")
    assert next(folder.glob("earlier-*/report.html")).read_text("utf-8") == english


def test_another_folder_never_mixes_the_reports_of_two_results(tmp_path):
    one_position(first := tmp_path / "first")
    one_position(second := tmp_path / "second", verdict="fail")
    sent = tmp_path / "sent"
    for folder, lang, kept in ((first, "ru", 1), (first, "en", 2), (second, "en", 1)):
        fepipe.report(folder, lang=lang, out=sent)
        assert len(list(sent.glob("report.*.html"))) == kept
    with pytest.raises(fepipe.InputError, match="holds other results"):
        fepipe.report(first, out=second)
