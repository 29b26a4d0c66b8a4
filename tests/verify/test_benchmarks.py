"""The published cases, each within the tolerance that stands beside it."""

import pytest
from stored_evidence import assert_stored

from fepipe.verify.catalogue import BENCHMARKS


@pytest.mark.parametrize("benchmark_case", BENCHMARKS, ids=lambda case: case.__name__)
def test_published_benchmark(benchmark_case):
    rows = benchmark_case()
    assert rows
    assert [row for row in rows if not row.met] == []
    assert_stored("published", rows, within=0.0005)
