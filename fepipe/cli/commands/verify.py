"""`fepipe verify`."""

import argparse
from pathlib import Path

import fepipe
from fepipe.cli.status import EXIT_STATUS

SUMMARY = "check the solver on this machine against published benchmarks and another solver"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", metavar="FILE", type=Path, help="also write the table, as .md, .csv or .xlsx")
    add("--full", action="store_true", help="also every reference grillage and the girder tests")


def execute(options: argparse.Namespace) -> int:
    from rich.text import Text

    from fepipe.cli import progress
    from fepipe.cli.console import VERDICT_STYLE, Console

    with progress.display() as listener:
        rows = fepipe.verify_solver(out=options.out, full=options.full, progress=listener)
    from fepipe.verify.table import HEADINGS, cells

    console, met = Console(), sum(row.met for row in rows)
    styles = ("" if row.met else VERDICT_STYLE["fail"] for row in rows)
    console.table(
        HEADINGS,
        ([Text(c, style) for c in cells(row)] for row, style in zip(rows, styles, strict=True)),
        numbers=HEADINGS[2:],
    )
    verdict = "pass" if met == len(rows) else "fail"
    summary = f"fepipe {fepipe.__version__}: {met} of {len(rows)} comparisons are within tolerance."
    console.say(summary, VERDICT_STYLE[verdict])
    return EXIT_STATUS[verdict]
