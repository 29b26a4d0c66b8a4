"""`fepipe sweep`."""

import argparse
from pathlib import Path

import fepipe
from fepipe.cli.options import add_batch, batch_arguments
from fepipe.cli.status import EXIT_STATUS

SUMMARY = "find the capacity over many patch positions, and name the weakest"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_batch(parser)
    parser.add_argument("--load", metavar="NAME", help="the class or load; default: the first")
    parser.add_argument(
        "--grid", action="store_true", help="solve every position of the grid, with no search"
    )
    parser.add_argument(
        "--step-m", metavar="M", type=float, help="the grid's largest step; default: 0.25"
    )
    parser.add_argument(
        "--positions", metavar="FILE", type=Path, help="a CSV or xlsx file with x_m and z_m"
    )


def execute(options: argparse.Namespace) -> int:
    from fepipe.cli import cases, progress, tables

    def sweep(case: Path, out: Path) -> int:
        with progress.display() as listener:
            result = fepipe.sweep(
                case,
                out=out,
                load=options.load,
                grid=options.grid,
                step_m=options.step_m,
                positions=options.positions,
                progress=listener,
                **batch_arguments(options),
            )
        tables.print_sweep(result, out)
        return EXIT_STATUS[result.verdict]

    return cases.for_each_case(options, sweep)
