"""`fepipe init`."""

import argparse
from pathlib import Path

import fepipe
from fepipe.cli.text import printable

SUMMARY = "write a commented case file to start from"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "template",
        metavar="TEMPLATE",
        nargs="?",
        help="transverse (default), longitudinal or bow for a Polar Class; register; baltic",
    )
    parser.add_argument(
        "--out", metavar="FILE", type=Path, default="case.toml", help="default: case.toml"
    )


def execute(options: argparse.Namespace) -> int:
    path = fepipe.init(options.template, out=options.out)
    print(printable(f'Wrote {path}. Edit it, then: fepipe run "{path}"'))
    return 0
