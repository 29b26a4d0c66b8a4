"""Whether the figures in the report's annex are still those that the solver gives."""

import pytest

from fepipe.output.report import evidence

CURE = "the report's annex is out of date: run scripts/evidence.py"


def assert_stored(part, rows, within):
    """`within` is on the error, which is a share of the reference."""
    stored = {row.name: row for row in evidence.rows(part)}
    for row in rows:
        assert row.name in stored, CURE
        assert stored[row.name].error == pytest.approx(row.error, abs=within), CURE
        assert (stored[row.name].tolerance or float("inf")) == row.tolerance, CURE
