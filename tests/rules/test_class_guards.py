"""What holds under every family of classes: the guards, two classes at once, and ship files."""

import shutil
from pathlib import Path

import pytest
import stand_in
from pytest import approx

import fepipe
from fepipe.case import parse_case, template
from fepipe.rules.framing.primaries import primary_spans
from fepipe.rules.load_cases import load_cases
from fepipe.sizing.choice import Chooser
from fepipe.sizing.scantlings import find_scantlings
from fepipe.sizing.variant import Variant

CASES = Path(__file__).parents[2] / "cases"
ON_A_STRINGER = """[grillage.boundaries]
aft = "bulkhead"
fore = "bulkhead"
bottom = "deck"
top = "stringer"
"""
families = pytest.mark.parametrize("family", ["register", "baltic"])


def edited(family, *pairs):
    text = template(family)
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def load_case(text):
    return load_cases(parse_case(text))[0]


@families
@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("[ice_class]", "[ice_class]\nbelt_m = [5.0, 6.0]", "the ice waterlines put it at"),
        ("height_m = 4.0", "height_m = 3.3", "inside the ice belt"),
        (
            "[grillage.plating]",
            ON_A_STRINGER + "[grillage.plating]",
            "ends on a stringer",
        ),
        (
            "[ice_class]",
            "[ice_class]\nwear_addition_mm = 1.5",
            "ice_class.wear_addition_mm asks less",
        ),
    ],
)
def test_what_contradicts_the_rule_bars_a_pass(family, old, new, said):
    found = load_case(edited(family, old, new)).checks()
    assert found.verdict != "pass" and said in " ".join(found.deviations)


@pytest.mark.parametrize(
    ("family", "line", "said"),
    [
        ("baltic", "side_angle_deg = 8", "side_angle_deg: class IA does not use it"),
        ("register", "forefoot = true", "forefoot: class Arc4 does not use it"),
    ],
)
def test_a_key_of_another_family_is_refused(family, line, said):
    with pytest.raises(fepipe.InputError, match=said):
        parse_case(edited(family, "[ice_class]", f"[ice_class]\n{line}"))


def spans(text, kind):
    loaded = load_case(text).scantlings().loaded
    member = next(piece for piece in loaded.pieces if piece.kind == kind)
    return list(primary_spans(loaded, member))


def test_a_stringer_and_a_web_frame_never_carry_each_other():
    equal = edited("register", "T 360x10", "T 420x10")
    assert [span.length for span in spans(equal, "web_frame")] == [4.0]
    assert [span.length for span in spans(equal, "stringer")] == [2.0] * 3
    deep = edited("register", "T 360x10", "T 700x12")
    assert [span.length for span in spans(deep, "web_frame")] == [2.0] * 2
    assert [span.length for span in spans(deep, "stringer")] == [6.0]


def test_a_span_knows_what_it_carries():
    (web,), stringer = (
        spans(template("register"), "web_frame"),
        spans(template("register"), "stringer")[0],
    )
    assert (web.gaps, web.stringers_z_m, web.fixities) == ((2.0, 2.0), (5.4,), (1.0, 1.0))
    assert (stringer.frames, stringer.frame_spacing) == (4, approx(0.4))


@pytest.mark.long
def test_sizing_meets_two_classes_at_once(tmp_path):
    """The frames of IA Super's bow need more than those of a PC6 ship's midbody."""
    ia_super = (
        '[ice_class]\nname = "IA Super"\nregion = "bow"\nupper_bow_belt = false\nforefoot = false\n'
    )

    def lightest(more):
        text = stand_in.case_text(more=more, frame="T 200x12 + 80x12")
        start = Variant(text.replace("[ship]", "[ship]\npower_kw = 30000"), tmp_path)
        free = find_scantlings(start.plans)
        chooser = Chooser(start, free, tmp_path)
        return chooser.variant(chooser.choose(chooser.first, (), (), or_best=False))

    polar, both = lightest(""), lightest(ia_super)

    assert not polar.unmet and not both.unmet
    missed = {check.id for check in Variant(polar.text + ia_super, tmp_path).unmet}
    assert "frame.section_modulus" in missed


def test_sizing_leaves_aside_a_doubt_that_no_size_can_settle(tmp_path):
    """The Register's simplified route gives a flat bar a value, and never a pass."""
    text = edited(
        "register",
        "HP 200x10",
        "FB 240x24",
        "z_m = [5.4]",
        "z_m = [4.7, 6.0]",
        "T 360x10",
        "T 480x12",
        "T 420x12 + 140x14",
        "T 500x14 + 150x14",
        "height_m = 4.0",
        "height_m = 3.8",
    )
    assert load_case(text).checks().verdict == "inconclusive"
    assert not Variant(text, tmp_path).unmet


def test_a_strip_that_does_not_cover_its_zone_is_still_checked(tmp_path):
    side = shutil.copytree(CASES / "arc5", tmp_path / "arc5") / "midbody.toml"
    thin = "[[grillage.strake]]\nz_m = [2.2, 2.35]\nthickness_mm = 7\n"
    side.write_text(side.read_text() + thin)
    failed = {(c.id, c.region) for c in fepipe.check(side).checks if c.verdict == "fail"}
    assert ("plating.net_thickness", "BII") in failed


def test_a_ship_shares_its_class_and_names_what_no_side_covers(tmp_path):
    ship = fepipe.check(CASES / "arc5" / "ship.toml")
    assert (ship.verdict, ship.ice_classes) == ("pass", ("Arc5",))
    assert [side.areas for side in ship.sides] == [("AI",), ("BI",), ("CI",)]
    assert {"AII", "A1I", "BII"} < set(ship.uncovered_areas) and "BIV" not in ship.uncovered_areas
    assert "A1IV, BIII. " in ship.reason and ship.reason.endswith("cover them: AII, BII, CII.")

    side = shutil.copytree(CASES / "arc5", tmp_path / "arc5") / "stern.toml"
    side.write_text(side.read_text().replace("[ice_class]", '[ice_class]\nname = "Arc4"'))
    with pytest.raises(fepipe.InputError, match=r'ice_class\.name: "Arc4" contradicts "Arc5"'):
        fepipe.check(side.with_name("ship.toml"))


@pytest.mark.long
@pytest.mark.parametrize("name", ["baltic.toml", "arc5/ship.toml"])
def test_the_method_statement_is_that_of_the_class(name, executor, tmp_path):
    assert fepipe.run(CASES / name, out=tmp_path / "out").verdict == "pass"
    fepipe.report(tmp_path / "out", lang="ru")
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "соответствие определяется формулами" in page and "PPFs" not in page
