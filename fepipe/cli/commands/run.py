"""`fepipe run`."""

import argparse
from pathlib import Path

import fepipe
from fepipe.cli.options import add_batch, add_patches, batch_arguments
from fepipe.cli.status import EXIT_STATUS

SUMMARY = "check the side, find the capacity at each position, and give the verdict"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_batch(parser)
    add_patches(parser)
    parser.add_argument("--details", action="store_true", help="print every check and position")
    parser.add_argument(
        "--convergence",
        action="store_true",
        help="repeat the governing position with other meshes, steps and imperfections",
    )
    parser.add_argument(
        "--highest-class",
        action="store_true",
        help="also confirm the highest ice class that the side takes, in each family of classes",
    )


def execute(options: argparse.Namespace) -> int:
    from fepipe.cli import cases, progress, tables
    from fepipe.cli.ship_table import print_ship
    from fepipe.results.ship import ShipResult

    def run(case: Path, out: Path) -> int:
        with progress.display() as listener:
            result = fepipe.run(
                case,
                out=out,
                patches=options.patch,
                convergence=options.convergence,
                highest_class=options.highest_class,
                progress=listener,
                **batch_arguments(options),
            )
        if isinstance(result, ShipResult):
            print_ship(result, out)
        else:
            tables.print_result(result, out, details=options.details)
        return EXIT_STATUS[result.verdict]

    return cases.for_each_case(options, run, options.patch)
