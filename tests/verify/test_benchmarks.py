"""The published cases, each within the tolerance that stands beside it."""

import pytest
from solvers import SOLVERS

from fepipe.verify.buckling import plate_buckling
from fepipe.verify.catalogue import BENCHMARKS


@pytest.mark.parametrize("benchmark_case", BENCHMARKS, ids=lambda case: case.__name__)
def test_published_benchmark(benchmark_case):
    rows = benchmark_case()
    assert rows
    assert [row for row in rows if not row.met] == []


@pytest.mark.parametrize("solver", SOLVERS)
def test_inertia_changes_at_the_buckling_load_with_each_solver(solver):
    assert [row for row in plate_buckling(solver) if not row.met] == []
