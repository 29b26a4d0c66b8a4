"""The solver beside physical tests of girders. `fepipe verify --full` runs them all."""

from collections import Counter
from contextlib import nullcontext
from types import SimpleNamespace

import pytest
from stored_evidence import assert_stored

from fepipe.verify import table
from fepipe.verify.girders.model import DEFAULT, REALISTIC, girder_structure
from fepipe.verify.girders.peaks import against_tests, peak_kn
from fepipe.verify.girders.specimens import specimens

GIRDERS = {girder.row: girder for girder in specimens()}


def test_every_girder_has_a_model_with_one_kilonewton_on_it():
    assert Counter(each.failure for each in GIRDERS.values()) == {"crippling": 61, "shear": 4}
    for girder in GIRDERS.values():
        assert girder_structure(girder, DEFAULT)[1].sum() == pytest.approx(1000)


def test_stocky_webs_are_on_the_safe_side_and_every_row_is_reported():
    *rows, _, _, over = against_tests([GIRDERS[row] for row in ("267", "300")], DEFAULT)
    assert [table.cells(row)[-1] for row in (*rows, over)] == ["reported", "reported", "met"]
    assert all(row.computed < row.reference for row in rows)
    assert_stored("girders", rows, within=0.005)


def test_the_statistics_of_peaks_that_are_known(monkeypatch):
    """The ratios have a mean of 0.9 and a sample deviation of 0.3. One is over 1.1."""
    ratios = {"267": 0.6, "300": 0.9, "G1": 1.2}

    def run(tasks, listener, finish):
        for task in tasks:
            finish(task, ratios[task.girder.row] * task.girder.peak_kn)

    executor = nullcontext(SimpleNamespace(run=run))
    monkeypatch.setattr("fepipe.verify.girders.peaks.open_executor", lambda: executor)
    *_, mean, scatter, over = against_tests([GIRDERS[row] for row in ratios], DEFAULT)
    assert [mean.computed, scatter.computed, over.computed] == pytest.approx([0.9, 1 / 3, 1 / 3])
    assert not over.met


@pytest.mark.long
def test_a_shear_panel_with_its_measured_bow_is_within_a_tenth_of_its_test():
    girder = GIRDERS["G1"]
    assert peak_kn(*girder_structure(girder, REALISTIC)) == pytest.approx(girder.peak_kn, rel=0.1)
