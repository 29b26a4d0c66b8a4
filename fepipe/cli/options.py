"""Options that several commands share."""

import argparse


def add_patches(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--patch",
        metavar="NAME",
        action="append",
        default=[],
        help="only this position; may be repeated",
    )
