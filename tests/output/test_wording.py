"""The Russian catalogue stays complete, and what it lacks is shown in English."""

import ast
import json
import pickle
import re
import shutil
import string
from pathlib import Path

import pytest
import stand_in
from first_load import build_model, check_case

import fepipe
from fepipe import readings
from fepipe.messages import Message, message, templates
from fepipe.output.language.catalogue import catalogue
from fepipe.output.language.wording import Wording
from fepipe.planning.plans import make_plan
from fepipe.rules.statements import title

PACKAGE = Path(fepipe.__file__).parent
FIXTURES = Path(__file__).parents[1] / "fixtures"
CASES = [
    path
    for path in sorted((Path(__file__).parents[2] / "cases").glob("*.toml"))
    if b"[grillage]" in path.read_bytes()
]


# The modules whose sentences go into result.json.
def left_in_english(texts):
    """Those that have no Russian, and those whose Russian holds an English phrase."""
    words = Wording("ru")
    russian = (re.sub(r"\w+ strake", "", words.phrase(text)) for text in texts)  # a user's name
    mixed = {text for text in russian if re.search("[a-z]{2} [a-z]{2}", text)}
    return words.untranslated | mixed


def fields_of(template):
    return {field[1] for field in string.Formatter().parse(template) if field[1]}


def test_every_message_in_the_source_is_in_the_catalogue_with_its_arguments():
    calls = [
        node
        for path in PACKAGE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "message"
    ]
    assert len(calls) > 100
    for call in calls:
        id_, given = call.args[0], {keyword.arg for keyword in call.keywords}
        if isinstance(id_, ast.Constant) and None not in given:
            assert fields_of(templates("en")[id_.value]) == given, id_.value


def test_no_sentence_of_a_result_is_written_in_the_source():
    """These packages speak only in results, so any prose in them has missed the catalogue."""
    for folder in ("assess/capacity", "checks", "loads", "model/audit"):
        for path in (PACKAGE / folder).rglob("*.py"):
            tree = ast.parse(path.read_bytes())
            silent = (ast.Raise, ast.Assert)
            skipped = {i for n in ast.walk(tree) if isinstance(n, silent) for i in ast.walk(n)}
            skipped |= {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
            texts = (n for n in ast.walk(tree) if isinstance(n, ast.Constant) and n not in skipped)
            assert not [
                n.value for n in texts if re.search("[a-z]{2} [a-z]+ [a-z]{2}", str(n.value))
            ]


def test_a_real_run_is_translated_by_its_ids_and_not_by_its_english(tmp_path):
    result = fepipe.run(
        FIXTURES / "small-side.toml", out=tmp_path, patches=["belt-top"], report=False
    )
    stored, (patch,) = json.loads((tmp_path / "result.json").read_bytes()), result.patches
    assert stored["patches"][0]["reason"] == patch.reason
    assert stored["messages"][patch.reason] == {
        "id": "capacity.reaches",
        "arguments": {"capacity": patch.capacity_mpa, "required": patch.required_mpa},
    }
    page = fepipe.report(tmp_path, lang="ru").read_text("utf-8")
    assert f"Несущая способность {patch.capacity_mpa:.3f}".replace(".", ",") in page
    assert Wording("ru").say("text.untranslated") not in page


def test_a_folder_without_messages_keeps_its_english_sentences_and_says_so(tmp_path):
    folder = shutil.copytree(FIXTURES / "format-1", tmp_path / "old")
    page = fepipe.report(folder, lang="ru").read_text("utf-8")
    assert "The mesh is one piece." in page and Wording("ru").say("text.untranslated") in page


def test_a_message_of_a_later_release_stays_in_english():
    words = Wording("ru")
    later = Message("It is new.", "capacity.new", {}), Message("Odd.", "capacity.reaches", {})
    assert [words.phrase(each) for each in later] == list(later)
    assert words.untranslated == set(later)


def test_a_message_is_declined_and_keeps_a_users_words():
    place = message("name.at", kind=message("kind.deck"), place=message("place.z", metres=1.5))
    web = message("part.web", member=message("name.labelled", name=place, label="web frame 2.5"))
    assert web == "web of the deck at z = 1.5 m (web frame 2.5)"
    assert pickle.loads(pickle.dumps(web)).in_russian() == "стенка палубы z = 1,5 м (web frame 2.5)"


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_all_that_an_example_says_before_solving_is_translated(path):
    plan = make_plan(path)
    chapter, side = check_case(plan.case), plan.side
    values = [
        *plan.load_case.design_load.values,
        *(value for check in chapter.checks for value in check.values),
    ]
    texts = [*plan.case_warnings, *plan.source.left_out(), *map(str, chapter.not_checked)]
    texts += [text for texts in plan.positions.warnings.values() for text in texts]
    texts += [item.reason for item in plan.positions.not_applicable]
    texts += [text for value in values for text in (value.name, value.clause)]
    texts += [message("part.web", member=member.name) for member in side.members]
    for check in chapter.checks:
        texts += [check.clause, *check.members, title(check.id)]
    units = {each.unit for each in (*values, *(s for c in chapter.checks for s in (c, *c.working)))}
    assert all(Wording("ru").unit(unit) != unit for unit in units - {""})
    assert not left_in_english(texts)


def test_audit_and_parts_are_translated(tmp_path):
    case = stand_in.write_case(tmp_path, length=4.8, web_frames=[2.4])
    plan = make_plan(case)
    model = build_model(plan.case, plan.positions.patches[0])
    texts = [item.text for item in model.audit]
    assert not left_in_english([*texts, *(part.name for part in model.parts)])


def test_no_translation_loses_a_value():
    assert templates("en").keys() == templates("ru").keys()
    for id_, forms in templates("ru").items():
        for russian in [forms] if isinstance(forms, str) else forms:
            assert fields_of(russian) == fields_of(templates("en")[id_]), id_
    for section in catalogue("report.toml").values():
        for english, russian in section.values():
            assert fields_of(english) == fields_of(russian), english


def test_numbers_take_a_comma_but_clauses_do_not():
    assert Wording("ru").formula("max(1.5, 2), 1.2.17.2") == "max(1,5; 2); 1.2.17.2"
    assert Wording("ru").clause("4.1") == "4.1"


@pytest.mark.parametrize(("lang", "bound"), [("en", "0.05"), ("ru", "0,05")])
def test_the_method_states_the_numbers_that_the_calculation_uses(lang, bound):
    words, messages = Wording(lang, constants=readings.method_constants()), catalogue("report.toml")
    shares = [int(each) / 100 for each in re.findall(r"(\d+) %", words.say("following.mesh"))]
    assert shares == pytest.approx([readings.LEAST_ERROR, readings.WORST_ERROR])
    assert f"P*({bound} %)" in words.say("readings.tangents")
    texts = [text for name in ("following", "readings") for text in messages[name].values()]
    assert not re.findall(r"\d %", str(texts)), "take it from fepipe/readings.py"
