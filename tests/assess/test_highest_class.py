"""`run --highest-class`, with a stand-in for a side that carries a fixed force."""

import json
import shutil
from pathlib import Path

import pytest
import stand_in

import fepipe
from fepipe.cli import main
from fepipe.output.language.wording import Wording
from fepipe.output.report.banner import banner
from fepipe.upgrade.folders import read_folder

# The formulas allow PC2, whatever the primary members carry.
STOUT = {"plating": 27, "frame": "T 300x22 + 160x28"}
SMALL = {"length": 4.8, "height": 1.6, "belt": [0.0, 1.6], "stringers": ()}


def side_text(polar_class="PC6", more=""):
    text = stand_in.case_text(**STOUT, **SMALL, web_frames=[2.4], more=more)
    return text.replace("T 590x14", "T 590x24").replace('"PC6"', f'"{polar_class}"')


def write(folder, polar_class="PC6", more=""):
    (path := folder / "side.toml").write_text(side_text(polar_class, more), encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def force_mn(tmp_path_factory):
    """The factored force of each class."""
    folder, found = tmp_path_factory.mktemp("loads"), {}
    for number in range(1, 8):
        loads = fepipe.check(write(folder, f"PC{number}")).loads
        found[f"PC{number}"] = loads.required_mpa * loads.width_m * loads.height_m
    return found


class Side:
    """A solver for a side that carries `force_mn`. It notes the force that each job asks."""

    def __init__(self, forces):
        self.forces, self.force_mn, self.asked = forces, 0.0, []
        self.before = lambda job: None

    def carries(self, polar_class, share=1.12):
        self.force_mn = share * self.forces[polar_class]

    def __call__(self, job, progress):
        self.before(job)
        patch = job.patch
        area = patch.width_m * patch.height_m
        force = job.required_mpa * area
        self.asked.append(min(self.forces, key=lambda name: abs(self.forces[name] - force)))
        result = stand_in.patch_result(
            patch.name,
            self.force_mn / area,
            job.required_mpa,
            capacity_error_method="measured",
            governing_member="web frame at x = 2.4 m",
            **{key: value for key, value in vars(patch).items() if key != "name"},
        )
        return result, None


@pytest.fixture
def side(executor, force_mn, monkeypatch):
    monkeypatch.setattr("fepipe.api.reporting.plot", lambda *_: None)
    executor.solve = Side(force_mn)
    return executor.solve


def confirm(path):
    result = fepipe.run(path, out=path.parent / "out", highest_class=True)
    return result, result.highest_classes[0]


def trials(polar):
    return [(trial.ice_class, trial.verdict) for trial in polar.confirmed.trials]


def test_the_margins_skip_classes_and_one_position_refutes_the_next(tmp_path, side):
    side.carries("PC4")
    result, polar = confirm(write(tmp_path))
    assert (polar.by_formulas.ice_class, polar.confirmed.ice_class) == ("PC2", "PC4")
    assert trials(polar) == [("PC6", "pass"), ("PC3", "fail"), ("PC4", "pass")]
    assert [side.asked.count(name) for name in ("PC2", "PC3", "PC5")] == [0, 1, 0]
    held = polar.confirmed.held_back
    assert (held.ice_class, held.member, held.check) == ("PC3", "web frame at x = 2.4 m", None)
    assert not (tmp_path / "out" / ".fepipe" / "class").exists()

    plain = fepipe.run(tmp_path / "side.toml", out=tmp_path / "plain")
    assert (result.verdict, result.patches) == (plain.verdict, plain.patches)
    assert plain.highest_classes[0].confirmed is None
    files = [sorted(p.name for p in (tmp_path / each).iterdir()) for each in ("out", "plain")]
    assert files[0] == files[1]


def test_a_class_is_confirmed_by_all_that_a_run_of_its_own_would_solve(tmp_path, side):
    side.carries("PC1")
    _, polar = confirm(write(tmp_path))
    assert trials(polar) == [("PC6", "pass"), ("PC2", "pass")]
    assert polar.confirmed.held_back == polar.by_formulas.held_back
    assert polar.confirmed.held_back.check
    solved, side.asked = side.asked.count("PC2"), []
    own = fepipe.run(write(tmp_path, "PC2"), out=tmp_path / "own")
    assert solved == len(side.asked)
    assert polar.confirmed.trials[1].margin_percent == own.margin_percent


def test_a_weak_place_between_the_rules_positions_refutes_a_class(tmp_path, side, force_mn):
    def weaken(job):
        force = job.required_mpa * job.patch.width_m * job.patch.height_m
        is_weak = job.patch.origin == "place" and force > 1.01 * force_mn["PC3"]
        side.carries("PC3" if is_weak else "PC1")

    side.before = weaken
    _, polar = confirm(write(tmp_path))
    assert trials(polar) == [("PC6", "pass"), ("PC2", "fail"), ("PC3", "pass")]
    assert side.asked.count("PC2") < side.asked.count("PC3")


def test_a_side_that_fails_keeps_its_status_and_gets_a_lower_class(tmp_path, side, capsys):
    side.carries("PC6")
    path, out = write(tmp_path, "PC3"), tmp_path / "out"
    assert main(["run", str(path), "--out", str(out), "--highest-class"]) == 1
    printed = capsys.readouterr().out
    assert "the direct calculation confirms: PC6" in printed
    assert "The web frame at x = 2.4 m governs" in printed
    stored = json.loads((out / "result.json").read_text())
    assert (stored["verdict"], stored["highest_class"]) == ("fail", "PC2")
    assert stored["highest_classes"][0]["confirmed"]["ice_class"] == "PC6"
    assert "PC2" not in side.asked


@pytest.mark.parametrize(
    ("lang", "expected"),
    [
        ("en", ("direct calculation confirms: PC4", "PC3 fails the direct calculation")),
        ("ru", ("подтвержденный прямым расчетом: PC4", "Для класса PC3 не выполнено")),
    ],
)
def test_the_report_opens_with_the_stored_finding(tmp_path, side, lang, expected):
    side.carries("PC4")
    confirm(write(tmp_path, "PC4"))
    stored = read_folder(tmp_path / "out")
    findings = dict(banner(stored, Wording(lang)).facts)["highest"]
    assert all(text in findings for text in expected)


def test_no_class_may_be_confirmed(tmp_path, side):
    side.carries("PC7", 0.5)
    _, polar = confirm(write(tmp_path))
    assert (polar.confirmed.ice_class, polar.confirmed.held_back.ice_class) == (None, "PC7")


def test_a_deviation_confirms_nothing_and_costs_no_trial(tmp_path, side):
    side.carries("PC1")
    result, polar = confirm(write(tmp_path, more='[analysis]\ngeometry = "small"\n'))
    assert (result.verdict, polar.confirmed.ice_class) == ("inconclusive", None)
    assert result.deviations[0] in polar.confirmed.held_back.reason
    assert set(side.asked) == {"PC6"}


def test_a_trial_that_crashes_confirms_nothing_and_spares_the_verdict(tmp_path, side, force_mn):
    def crash(job):
        if job.required_mpa * job.patch.width_m * job.patch.height_m > 1.01 * force_mn["PC3"]:
            raise ZeroDivisionError

    side.carries("PC1")
    side.before = crash
    result, polar = confirm(write(tmp_path))
    assert (result.verdict, polar.confirmed.ice_class) == ("pass", "PC3")
    assert ("PC2", "inconclusive") in trials(polar)


def test_a_given_load_that_fails_does_not_count_against_the_class(tmp_path, side):
    side.carries("PC6")
    load = '[[load]]\nname = "own"\npressure_mpa = 90\nheight_m = 0.5\nlength_m = 2\n'
    result, polar = confirm(write(tmp_path, more=load))
    assert (result.verdict, polar.confirmed.ice_class) == ("fail", "PC6")


def test_an_interrupted_search_solves_nothing_twice(tmp_path, side):
    side.carries("PC1")
    (whole := tmp_path / "whole").mkdir()
    _, expected = confirm(write(whole))
    everything, side.asked = side.asked, []

    def interrupt(job):
        if side.asked.count("PC2") == 3:
            raise KeyboardInterrupt

    side.before = interrupt
    with pytest.raises(KeyboardInterrupt):
        confirm(write(tmp_path))
    side.before = lambda job: None
    assert confirm(write(tmp_path))[1] == expected
    assert side.asked == everything


def test_chosen_positions_cannot_confirm_a_class(tmp_path):
    with pytest.raises(fepipe.InputError, match="cannot be used with --patch"):
        fepipe.run(write(tmp_path), patches=["belt-top"], highest_class=True)


def test_a_ship_takes_the_least_class_of_its_sides(tmp_path, executor, monkeypatch):
    monkeypatch.setattr("fepipe.api.reporting.plot", lambda *_: None)
    solved = []
    executor.solve = lambda job, progress: (
        solved.append(job) or (stand_in.solve(job, progress)[0], None)
    )
    path = (
        shutil.copytree(Path(__file__).parents[2] / "cases" / "ship", tmp_path / "s") / "ship.toml"
    )
    text = path.read_text()
    for name in ("bow", "bow-intermediate"):
        text = text.replace(f'[[side]]\nfile = "{name}.toml"\n', "")
    path.write_text(text)
    stern = path.with_name("stern.toml")
    text = stern.read_text().replace("FB 140x13", "FB 200x16").replace("280x9", "280x14")
    stern.write_text(text.replace("thickness_mm = 15", "thickness_mm = 20"))

    assert fepipe.run(path, out=tmp_path / "out").highest_classes[0].confirmed is None
    ship = fepipe.run(path, out=tmp_path / "out", highest_class=True)
    by_side = {each.name: each.highest_classes[0].confirmed.ice_class for each in ship.sides}
    found = ship.highest_classes[0].confirmed
    assert len(set(by_side.values())) == 2
    assert found.ice_class == max(by_side.values()) == by_side[found.held_back.side]
    assert fepipe.check(path).highest_classes[0].by_formulas == ship.highest_classes[0].by_formulas
    solved.clear()
    assert fepipe.run(path, out=tmp_path / "out", highest_class=True) == ship
    assert not solved
