"""The Russian catalogue stays complete, and what it lacks is shown in English."""

import ast
import re
import string
from pathlib import Path

import pytest
import stand_in

import fepipe
from fepipe.assess import verdict
from fepipe.assess.placement.plan import make_plan
from fepipe.checks.polar.chapter import check_case
from fepipe.checks.statements import PARTS, QUANTITIES, TEXTS, title
from fepipe.model.build import build_model
from fepipe.output.language.catalogue import catalogue
from fepipe.output.language.wording import Wording
from fepipe.rules import readings

PACKAGE = Path(fepipe.__file__).parent
CASES = [
    path
    for path in sorted((Path(__file__).parents[2] / "cases").glob("*.toml"))
    if b"[grillage]" in path.read_bytes()
]
# The modules whose sentences go into result.json.
SPEAKERS = (
    *(f"assess/{name}.py" for name in ("convergence", "loading", "mechanism", "member_curves")),
    *(f"assess/{name}.py" for name in ("bases", "patch_verdict", "position", "verdict")),
    *(
        f"checks/{name}.py"
        for name in ("chapter", "eased", "loads", "other_loads", "overrides", "statements")
    ),
    *(f"model/{name}.py" for name in ("audit", "fittings", "plates", "rule_audit", "sections")),
    "side/summary.py",
)
PHRASES = {
    english: russian
    for name, section in catalogue("patterns.ru.toml").items()
    if name != "genitive"
    for english, russian in section.items()
}


def left_in_english(texts):
    words = Wording("ru")
    for text in texts:
        words.phrase(text)
    return words.untranslated


def prose_in(path):
    """The fixed stretches of each string, but for docstrings and the messages of exceptions."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    silent = {
        inner
        for node in ast.walk(tree)
        if isinstance(node, ast.Raise)
        or (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant))
        for inner in ast.walk(node)
    }
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in silent:
            for stretch in re.split(r"\{\}|[.;] ", node.value):
                if re.search("[a-z]{2} [a-z]+ [a-z]{2}", stretch):
                    yield stretch.strip(" .,:;")


@pytest.mark.parametrize("module", SPEAKERS)
def test_every_sentence_in_the_source_has_a_pattern(module):
    english = "\n".join(PHRASES)
    missing = {text for text in prose_in(PACKAGE / module) if text not in english}
    assert not missing, "add these to fepipe/output/patterns.ru.toml"


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_all_that_an_example_says_before_solving_is_translated(path):
    plan = make_plan(path)
    chapter, side = check_case(plan.case), plan.side
    values = [*plan.load.values, *(value for check in chapter.checks for value in check.values)]
    texts = [*plan.case_warnings, *verdict.left_out(plan.case), *map(str, chapter.not_checked)]
    texts += [text for texts in plan.positions.warnings.values() for text in texts]
    texts += [item.reason for item in plan.positions.not_applicable]
    texts += [text for value in values for text in (value.name, value.unit, value.clause)]
    texts += [f"web of the {member.name}" for member in side.members]
    for check in chapter.checks:
        texts += [check.unit, check.clause, *check.members, *(s.unit for s in check.working)]
    assert not left_in_english(texts)


def test_checks_audit_and_parts_are_translated(tmp_path):
    case = stand_in.write_case(tmp_path, length=4.8, web_frames=[2.4])
    plan = make_plan(case)
    model = build_model(plan.case, plan.positions.patches[0])
    texts = [title(f"{part}.{quantity}") for part in PARTS for quantity in QUANTITIES]
    texts += [*TEXTS.values(), *(item.text for item in model.audit)]
    assert not left_in_english([*texts, *(part.name for part in model.parts)])


def test_no_translation_loses_a_value():
    for english, russian in PHRASES.items():
        holes = len(re.findall(r"\{[#=]?\}", english))
        assert {int(n) for n in re.findall(r"\{(\d)", russian)} == set(range(holes)), english
    for section in catalogue("report.toml").values():
        for pair in section.values():
            english, russian = ({f[1] for f in string.Formatter().parse(t) if f[1]} for t in pair)
            assert english == russian, pair


def test_names_are_declined_and_numbers_take_a_comma_but_clauses_do_not():
    words = Wording("ru")
    note = "the web of the web frame at x = 4.8 m (near x = 4.80 m, z = 1.25 m) buckled at 2.5 MPa"
    assert words.phrase(f"{note}; 3 more events") == (
        "потеря устойчивости при 2,5 МПа: стенка рамного шпангоута x = 4,8 м "
        "(у точки x = 4,80 м; z = 1,25 м); прочих событий: 3"
    )
    assert words.phrase("the web of the frame at z = 1.2 m") == "стенка продольной балки z = 1,2 м"
    assert words.phrase("table 1.2.17.2-2") == "табл. 1.2.17.2-2"
    assert words.formula("max(1.5, 2)") == "max(1,5; 2)"


def test_an_unknown_sentence_stays_whole_and_in_english():
    words = Wording("ru")
    unknown = "The path ended at 2.5 MPa: it does not pass."
    assert words.phrase(f"The mesh is one piece. {unknown}") == f"Сетка связная. {unknown}"
    assert words.untranslated == {unknown}


@pytest.mark.parametrize(("lang", "bound"), [("en", "0.05"), ("ru", "0,05")])
def test_the_method_states_the_numbers_that_the_calculation_uses(lang, bound):
    words, messages = Wording(lang), catalogue("report.toml")
    spare = re.findall(r"(\d+) %", words.say("following.mesh"))
    margins = [1 + int(percent) / 100 for percent in spare]
    assert margins == pytest.approx([readings.MARGIN_UNSTABLE, readings.MARGIN_BUCKLED])
    assert f"P*({bound} %)" in words.say("readings.tangents")
    texts = [text for name in ("following", "readings") for text in messages[name].values()]
    assert not re.findall(r"\d %", str(texts)), "take it from fepipe/rules/readings.py"
