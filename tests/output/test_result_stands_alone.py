"""A result holds all that its report says, whatever becomes of its case or of the program."""

import platform
from pathlib import Path

import numpy as np
import pytest
import stand_in

import fepipe
from fepipe import readings
from fepipe.messages import Message
from fepipe.planning.plans import make_plan
from fepipe.results.record import read_result

CASES = Path(__file__).parents[2] / "cases"
BOW_ZONE = '[[grillage.zone]]\nregion = "B"\nx_m = [7.2, 9.6]\nz_m = [0.8, 5.2]\n'


def test_the_report_outlives_the_case_and_a_change_of_a_constant(tmp_path, executor, monkeypatch):
    case = stand_in.write_case(tmp_path, own=["place-7"], more='[document]\nnumber = "1100-20"\n')
    out, names = tmp_path / "out", ["belt-top", "place-7"]
    result = fepipe.run(case, out=out, patches=names, report=False)
    assert read_result(out) == result
    assert [patch.origin for patch in result.patches] == ["belt-top", ""]
    monkeypatch.setattr(readings, "BOW_RATIO", 777.0)
    assert readings.method_constants()["bow_ratio"] == 777
    (out / "case.toml").unlink()

    page = fepipe.report(out, lang="ru").read_text("utf-8")
    assert "d)/200" in page and "d)/777" not in page
    for stored in ("1100-20", "PC6", "FB 240x18", "206000", "верх пояса", "place-7"):
        assert stored in page
    assert f"python {platform.python_version()}" in page and f"numpy {np.__version__}" in page
    assert "построена заново" not in page


@pytest.mark.parametrize("name", ["tanker", "double-side", "in-service", "bow"])
def test_no_two_messages_of_a_description_share_their_english(name):
    """A result keys its messages by their English, so the second would lose its Russian."""
    plan = make_plan(CASES / f"{name}.toml")
    described = plan.source.description()
    tables = ("extent", "offsets", "plates", "members", "details", "supports")
    cells = [cell for table in tables for row in getattr(described, table) for cell in row]
    russian = {}
    for text in (*cells, *(member.name for member in plan.layout.members)):
        if isinstance(text, Message):
            assert russian.setdefault(text, text.in_russian()) == text.in_russian()
    assert russian


@pytest.mark.parametrize(
    ("region", "more", "has_stem"), [("BIi", BOW_ZONE, True), ("BIi", "", False), ("Mi", "", False)]
)
def test_the_stem_is_listed_as_not_checked_if_any_area_is_the_bow(tmp_path, region, more, has_stem):
    stations = "".join(
        f"[[ship.bow_station]]\nx_over_l = {x}\nwaterline_angle_deg = 30\n"
        "normal_frame_angle_deg = 45\n"
        for x in (0.02, 0.06, 0.10, 0.14)
    )
    text = stand_in.case_text(more=more + (stations if region == "BIi" else ""))
    (case := tmp_path / "side.toml").write_text(text.replace('"Mi"', f'"{region}"'))
    codes = [each.code for each in fepipe.check(case).not_checked]
    assert ("needs_stem" in codes) == has_stem
