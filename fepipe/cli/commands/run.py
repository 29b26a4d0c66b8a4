"""`fepipe run`."""

import argparse
from pathlib import Path

import fepipe
from fepipe.cli.options import add_patches
from fepipe.cli.status import EXIT_STATUS

SUMMARY = "find the capacity at each position, and give the verdict"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", type=Path, help="the case file")
    add_patches(parser)
    parser.add_argument(
        "--out", metavar="DIR", type=Path, help="default: <case>-results in the current folder"
    )
    parser.add_argument(
        "--jobs", metavar="N", type=int, help="positions at once; default: by cores and memory"
    )
    parser.add_argument("--no-report", action="store_true", help="write no report.html")


def execute(options: argparse.Namespace) -> int:
    from fepipe.api.run import results_folder
    from fepipe.cli import progress, tables

    out = results_folder(options.case, options.out)
    with progress.display() as listener:
        result = fepipe.run(
            options.case, out=out, patches=options.patch, jobs=options.jobs, progress=listener
        )
    tables.print_result(result, out)
    return EXIT_STATUS[result.verdict]
