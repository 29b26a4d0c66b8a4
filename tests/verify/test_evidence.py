"""The annex holds every benchmark. The benchmarks' own tests compare its figures."""

from stored_evidence import CURE

import fepipe
from fepipe.output.language.wording import Wording
from fepipe.output.report import evidence
from fepipe.output.report.cells import Cells
from fepipe.verify.catalogue import BENCHMARKS
from fepipe.verify.girders.specimens import specimens
from fepipe.verify.grillages import GRILLAGES


def test_it_is_of_this_version_and_leaves_nothing_out():
    def groups(part):
        return {row.group for row in evidence.rows(part)}

    assert evidence.version() == fepipe.__version__, CURE
    assert groups("published") == {each.__module__.rpartition(".")[2] for each in BENCHMARKS}, CURE
    assert groups("grillages") == set(GRILLAGES), CURE
    measured = [(row.group, row.reference) for row in evidence.rows("girders")]
    assert measured == [(each.failure, each.peak_kn) for each in specimens()], CURE


def test_the_tables_give_the_worst_deviation_and_the_statistics(monkeypatch):
    """The girders' ratios have a mean of 0.9 and a sample deviation of 0.3."""
    made = {
        "published": [
            evidence.Row("linear", "", "exact", 1, 1, error, most)
            for error, most in ((0.01, 0.02), (-0.025, 0.03))
        ],
        "grillages": [],
        "girders": [evidence.Row("shear", "", "", 10, kn, 0) for kn in (6, 9, 12)],
    }
    monkeypatch.setattr(evidence, "rows", made.get)
    tables = evidence.tables(Cells(Wording("ru")))
    texts = {
        name: [[cell.text for cell in row[1:]] for row in t.rows] for name, t in tables.items()
    }
    assert texts["published"] == [["точное решение", "2", "-2,50", "3"]]
    assert texts["girders"][-1] == ["3", "0,90", "0,33", "0,60", "1,20"]
