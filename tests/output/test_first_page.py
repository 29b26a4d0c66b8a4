"""What a surveyor looks for first: the verdict with all that qualifies it, and whose it is."""

import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import stand_in
from report_folders import double_side, write_folder, write_ship

import fepipe
from fepipe.messages import message
from fepipe.output.coverage import search_line
from fepipe.output.language.wording import Wording
from fepipe.output.report import drawings, figures, remarks
from fepipe.output.report.typesetting import css_string, formula
from fepipe.planning.plans import make_plan
from fepipe.results.run import CoveredPlace
from fepipe.rules.result import Check
from fepipe.rules.standing import Standing
from fepipe.upgrade.folders import read_folder

ROOT, WORDS = Path(__file__).parents[2], Wording("en")


def text_of(page):
    return " ".join(re.sub("<[^>]+>", " ", re.sub("</?sub>", "", page)).split())


def place(status, by):
    return CoveredPlace(
        x_m=1, z_m=1, member="deck", status=status, by=by, cleared_to_mpa=2.5, required_mpa=2
    )


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    document = '[document]\nnumber = "11/20"\nrevision = "B"\napproved_by = "Chief designer"\n'
    case = stand_in.case_text(more=document).replace("[ship]", "[ship]\nlength_m = 141.5")
    warnings = (
        message("warning.upper_deck_moment"),
        message("placing.moved", axis="x", first=1.0, second=2.0),
    )
    weak = stand_in.patch_result("weak", 2.6, elements=0, warnings=warnings)
    early = replace(
        stand_in.patch_result("belt-top", 3.0, elements=0),
        capacity_mpa=None,
        capacity_lower_bound_mpa=3.1,
        reason="No capacity was found.",  # as release 0.2 put it
        stop_reason=message("stop.no_convergence"),
    )
    places = (place("run", "weak"), place("proved", "belt-top"), place("proved", "place-1"))
    result = write_folder(
        folder,
        [weak, early],
        case_text=case,
        coverage=places,
        governing_margin_percent=30.0,
        margin_percent=25.0,
        warnings=("A warning that the program does not know.",),
    )
    return result, fepipe.report(folder).read_text("utf-8")


def test_the_first_page_has_both_margins_the_ship_the_signatures_and_the_warnings(written):
    front = text_of(written[1].partition("<body>")[2].partition("<table")[0])
    for part in (
        "Length, m 141.5",
        "Approved by Chief designer Signature and date",
        "Margin at the governing position +30.0 %",
        "Margin wherever the patch lies at least +25.0 %",
        "weak: The pass needs the web frames to be clamped",
        "A warning that the program does not know.",
    ):
        assert part in front
    assert "overhang" not in front and "overhang" in written[1]


def test_a_ships_first_page_says_why_its_governing_side_does_not_pass(tmp_path):
    record = write_ship(tmp_path) / "ship.json"
    ship = json.loads(record.read_bytes())
    ship["sides"][0] |= {"verdict": "inconclusive", "reason": "A location is not proved."}
    record.write_text(json.dumps(ship | {"verdict": "inconclusive"}))
    front = fepipe.report(tmp_path).read_text("utf-8").partition("<table")[0]
    assert "Bow: A location is not proved." in front


def test_every_printed_page_has_the_number_and_the_revision_as_text(written):
    (header,) = re.findall("@top-right { content: (.*?); }", written[1])
    assert header == css_string("Document 11/20 · Revision B")
    assert not set(css_string('"; } </style>\n')[1:-1]) & set('";}<>/\n')


def test_a_position_with_no_capacity_has_a_figure_and_a_reason(written):
    text = text_of(written[1])
    assert "2.000 ≥ 3.100" in text and "No capacity" not in text
    assert "belt-top: Pult is at least 3.100 MPa. The loading ended before Pult: no conv" in text


def test_the_counts_agree_with_the_rows_of_the_table(written):
    assert re.findall(r"\d+", search_line(written[0], WORDS)) == ["2", "3", "2", "1"]


def test_the_annex_says_when_it_is_not_of_the_program_that_gave_the_results(written):
    assert "calculated with fepipe 1.2.3, so these figures do not verify them" in written[1]


def test_the_report_has_none_of_the_programs_own_words(written):
    text = text_of(written[1].partition("<body>")[2].partition('<h2 id="case"')[0])
    own = r"full path|short path|twin|cleared|a miss|standing|eased|bars? a pass|guard"
    assert not re.findall(rf"\b({own})\b", text, re.IGNORECASE)


def test_remarks_of_one_kind_share_a_line():
    found = [remarks.Remark("It snapped.", "snap", name) for name in "abcde"]
    found += [remarks.Remark("It snapped later.", "snap", "f"), remarks.Remark("Odd.", "Odd.")]
    assert remarks.lines(found, WORDS) == [
        "a, b, c and 2 more: It snapped. Further findings of this kind: 1.",
        "Odd.",
    ]


@pytest.mark.parametrize("inboard", [1, -1])
def test_the_bow_lies_to_the_right_on_either_side_of_the_ship(inboard):
    fields = double_side()
    fields = replace(fields, load_n_per_mpa=inboard * fields.load_n_per_mpa)
    (right, _, away), words = figures.view_from_inboard(fields, WORDS)
    assert right[0] > 0.5 and inboard * away[1] < -0.5
    assert ("mirrored" in words) == (inboard == 1)


def test_a_section_shows_the_scantlings_that_the_case_gives():
    plan = make_plan(ROOT / "tests/fixtures/small-side.toml")
    described, grillage = plan.source.description(), plan.case.grillage
    sizes, _ = drawings.scantlings(described)
    (axes,) = drawings.section(described.sections[0], sizes, plan.layout, WORDS).axes
    shown = {text.get_text().partition(": ")[2] for text in axes.texts}
    assert f"t = {grillage.plating.thickness_mm:g}" in shown
    assert str(plan.side.of_kind("web_frame")[0].given) in shown


def test_a_sections_labels_stand_over_their_parts_unless_they_would_touch():
    assert drawings._spread([0.2, 0.7]) == pytest.approx([0.2, 0.7])
    assert drawings._spread([0.2, 0.6, 0.6]) == pytest.approx([0.2, 0.51, 0.69])


def test_a_patchs_number_points_at_its_own_centre_and_lengths_are_positive():
    plan, xs = make_plan(ROOT / "tests/fixtures/small-side.toml"), (1.0, 1.01, 1.5)
    patches = [replace(stand_in.patch_result(), x_m=x, z_m=1.0) for x in xs]
    axes = drawings.elevation(plan.source.description(), plan.layout, patches, WORDS).axes[0]
    tags = {text.get_text(): text for text in axes.texts}
    assert np.allclose([tags[number].xy for number in "123"], [(x, 1.0) for x in xs])
    assert tags["1"].xyann != tags["2"].xyann
    assert not [text for text in tags if text.startswith("-")]


def test_a_symbol_is_not_taken_for_a_unit():
    assert formula("j = m1 + m2 = t_net = 2 m2") == "j = m1 + m2 = t<sub>net</sub> = 2 m²"


@pytest.mark.parametrize(("mesh", "least_z"), [(None, 10), ("0" * 64, 0)])
def test_only_a_described_sides_pictures_are_moved_to_the_drawings_origin(tmp_path, mesh, least_z):
    """The made-up model is 6 m high, and a yard's mesh has the ship's coordinates already."""
    patch = stand_in.patch_result()
    write_folder(tmp_path, [patch], origin_z_m=10.0, mesh_sha256=mesh)
    note = figures.results(read_folder(tmp_path), patch, WORDS).note
    assert least_z <= float(re.search(r"z = ([\d.]+)", note)[1]) < least_z + 6


def test_steel_far_inboard_is_cut_away_unless_it_has_yielded_that_far():
    """The web is 900 mm deep, and yields over its whole depth."""
    fields = double_side()
    shell, web, inner = (fields.element_part == part for part in range(3))
    unloaded, loaded = (figures.near_the_shell(fields, step) for step in (None, fields.steps[-1]))
    assert unloaded[shell].all() and unloaded[web].mean() == pytest.approx(2 / 3)
    assert loaded[web].all() and not loaded[inner].any()


@pytest.mark.parametrize(("standing", "count"), [(Standing.TEXT, 0), (Standing.UNCONFIRMED, 1)])
def test_a_check_on_a_value_that_was_not_verified_qualifies_the_verdict(tmp_path, standing, count):
    check = Check("plating.net_thickness", "1.2.4.2", 10, 12, "mm", "pass", standing=standing)
    write_folder(tmp_path, [stand_in.patch_result(elements=0)], checks=(check,))
    found = remarks.warnings(read_folder(tmp_path), WORDS)
    assert sum("not verified" in each.text for each in found) == count
