"""`fepipe check`."""

import argparse
from pathlib import Path

import fepipe
from fepipe.cli.options import add_json
from fepipe.cli.status import EXIT_STATUS
from fepipe.cli.text import print_warnings
from fepipe.results.json import as_json

SUMMARY = "ice loads and closed-form checks, with no mesh and no solver"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", type=Path, help="a case or ship file")
    form = parser.add_mutually_exclusive_group()
    add_json(form)
    form.add_argument("--working", action="store_true", help="show each formula with its numbers")


def execute(options: argparse.Namespace) -> int:
    result = fepipe.check(options.case)
    print_warnings(result.warnings)
    if options.json:
        print(as_json(result))
        return EXIT_STATUS[result.verdict]
    from fepipe.api.check import ShipCheck
    from fepipe.cli.check_table import print_check_result
    from fepipe.cli.ship_table import print_ship

    if not isinstance(result, ShipCheck):
        print_check_result(result, working=options.working)
        return EXIT_STATUS[result.verdict]
    for side in result.results:
        if options.working or side.verdict != "pass":
            print_check_result(side, working=options.working)
    print_ship(result, None)
    return EXIT_STATUS[result.verdict]
