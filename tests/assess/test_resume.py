"""A batch that is stopped resumes, and only from results of the very same calculation."""

import pytest
from stand_in import write_case

import fepipe
from fepipe.results.store.folder import add_report
from fepipe.workers import identity

NAMES = ["a", "b", "c"]


@pytest.fixture
def case(tmp_path, monkeypatch, executor):
    """After a run that was interrupted as its last position started."""
    monkeypatch.chdir(tmp_path)
    path = write_case(tmp_path, own=NAMES)

    def interrupt(event):
        if (event.kind, event.patch) == ("started", "c"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fepipe.run(path, out="out", patches=NAMES, jobs=1, report=False, progress=interrupt)
    return path


def solved_by_a_rerun(case, out="out"):
    events = []
    fepipe.run(case, out=out, patches=NAMES, jobs=1, report=False, progress=events.append)
    return [event.patch for event in events if event.kind == "started" and event.patch in NAMES]


def test_a_resumed_run_gives_the_files_of_an_unbroken_one(case, tmp_path):
    assert solved_by_a_rerun(case) == ["c"]
    assert solved_by_a_rerun(case, "whole") == NAMES
    for path in (tmp_path / "whole").rglob("*.*"):
        if path.is_file() and path.name != "run.log" and ".fepipe" not in path.parts:
            twin = tmp_path / "out" / path.relative_to(tmp_path / "whole")
            assert twin.read_bytes() == path.read_bytes()
    assert solved_by_a_rerun(case) == NAMES  # a finished run leaves nothing to resume


def test_a_changed_case_reuses_nothing(case):
    case.write_text(case.read_text().replace("thickness_mm = 18", "thickness_mm = 17"))
    assert solved_by_a_rerun(case) == NAMES


@pytest.mark.parametrize("part", ["code_hash", "versions"])
def test_another_program_reuses_nothing(case, monkeypatch, part):
    monkeypatch.setattr(identity, part, lambda: {"numpy": "0"} if part == "versions" else "other")
    assert solved_by_a_rerun(case) == NAMES


def test_a_damaged_result_is_solved_again(case, tmp_path):
    (damaged,) = (tmp_path / "out").rglob("a.vtu")
    damaged.write_bytes(damaged.read_bytes()[:100])
    assert solved_by_a_rerun(case) == ["a", "c"]


def test_a_run_and_a_sweep_share_a_folder_and_drop_its_stale_report(case, tmp_path):
    out = tmp_path / "out"
    solved_by_a_rerun(case)
    add_report(out, lambda into: (into / "report.html").write_bytes(b"of the run alone"))
    fepipe.sweep(case, out=out, jobs=1, step_m=5)
    assert (out / "result.json").exists() and not (out / "report.html").exists()
    solved_by_a_rerun(case)
    assert (out / "sweep.json").exists()


def test_a_changed_comment_costs_no_position(case):
    case.write_text(case.read_text() + "# Checked.\n")
    assert solved_by_a_rerun(case) == ["c"]
