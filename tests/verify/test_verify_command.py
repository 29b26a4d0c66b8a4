"""`fepipe verify`: its table and its exit status. The benchmarks have their own tests."""

import csv

import pytest

from fepipe.cli import main
from fepipe.verify import linear, table
from fepipe.verify.comparison import Comparison


class Grillage:
    def __init__(self, computed):
        self.row = Comparison("Grillage", "Another solver", 2.0, computed, 0.03)

    def compare(self):
        return [self.row]


@pytest.mark.parametrize(
    ("computed", "status", "word"),
    [(2.02, 0, "met"), (2.2, 1, "MISSED"), (float("nan"), 1, "MISSED")],
)
def test_a_miss_is_in_the_table_and_the_status(monkeypatch, tmp_path, computed, status, word):
    monkeypatch.setattr(table, "BENCHMARKS", [linear.twisted_beam])
    monkeypatch.setattr(table, "GRILLAGES", {"s1": Grillage(computed)})
    assert main(["verify", "--out", str(tmp_path / "table.csv")]) == status
    with (tmp_path / "table.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert {row["Result"] for row in rows[:-1]} == {"met"}
    assert (rows[-1]["Source"], rows[-1]["Tolerance, %"]) == ("Another solver", "3.0")
    assert rows[-1]["Result"] == word


@pytest.mark.parametrize("name", ["table.pdf", "mine.md", "nowhere/table.md"])
def test_a_bad_file_is_refused_before_any_work(monkeypatch, tmp_path, name):
    monkeypatch.delattr(table, "comparisons")
    (tmp_path / "mine.md").write_text("mine")
    assert main(["verify", "--out", str(tmp_path / name)]) == 2
    assert (tmp_path / "mine.md").read_text() == "mine"
