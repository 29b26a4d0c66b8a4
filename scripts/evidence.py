"""Solve the benchmarks again, and store their answers for the report's annex.

python scripts/evidence.py                  all three parts, in about two minutes on one core
python scripts/evidence.py --only grillages one part; the others keep their stored rows
"""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import fepipe
from fepipe.output.report import evidence
from fepipe.verify.catalogue import BENCHMARKS
from fepipe.verify.comparison import Comparison
from fepipe.verify.girders.model import DEFAULT
from fepipe.verify.girders.peaks import against_tests
from fepipe.verify.girders.specimens import specimens
from fepipe.verify.grillages import GRILLAGES
from fepipe.workers.executor import open_executor

HEAD = "# Written by scripts/evidence.py. The tests in tests/verify fail when it is out of date.\n"
Rows = Iterator[dict[str, Any]]


def stored(group: str, row: Comparison) -> dict[str, Any]:
    numbers = {"reference": row.reference, "computed": row.computed, "error": round(row.error, 5)}
    found = {key: float(f"{value + 0.0:.5g}") for key, value in numbers.items()}
    return {"group": group, "name": row.name, "source": row.source, **found}


def published() -> Rows:
    for benchmark in BENCHMARKS:
        group = benchmark.__module__.rpartition(".")[2]
        yield from (stored(group, row) | {"tolerance": row.tolerance} for row in benchmark())


def grillages() -> Rows:
    for name, grillage in GRILLAGES.items():
        yield from (stored(name, row) | {"tolerance": row.tolerance} for row in grillage.compare())


def girders() -> Rows:
    tested = specimens()
    for girder, row in zip(tested, against_tests(tested, DEFAULT), strict=False):
        yield stored(girder.failure, row)


def main() -> None:
    parts = {part.__name__: part for part in (published, grillages, girders)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts, nargs="+", default=list(parts))
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    text = f'{HEAD}version = "{fepipe.__version__}"\n'
    with open_executor(options.jobs) as executor, executor.shared():
        for name, part in parts.items():
            kept = () if name in options.only else evidence.rows(name)
            text += f"\n{name} = [\n"
            for row in [each._asdict() for each in kept] or part():
                pairs = (f"{k} = {json.dumps(v)}" for k, v in row.items() if v is not None)
                text += f"  {{{', '.join(pairs)}}},\n"
            text += "]\n"
    Path(evidence.__file__).with_name(evidence.FILE).write_text(text, "utf-8")


if __name__ == "__main__":
    main()
