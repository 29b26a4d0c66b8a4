"""Options that several commands share."""

import argparse
from pathlib import Path
from typing import Any


def add_json(parser: argparse._ActionsContainer) -> None:
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON")


def add_patches(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--patch",
        metavar="NAME",
        action="append",
        default=[],
        help="only this position; may be repeated",
    )


def add_side(parser: argparse.ArgumentParser, default: str) -> None:
    text = f"of a ship, the side with this file stem or name; default: {default}"
    parser.add_argument("--side", metavar="NAME", help=text)


def add_batch(parser: argparse.ArgumentParser) -> None:
    """Add the options for the cases, where their results go, and where they are solved."""
    parser.add_argument("cases", metavar="CASE", type=Path, nargs="+", help="one or more files")
    parser.add_argument(
        "--out",
        metavar="DIR",
        type=Path,
        help="default: <case>-results in the current folder; with several cases, their parent",
    )
    add_workers(parser)


def add_workers(parser: argparse.ArgumentParser) -> None:
    """Add the options for where positions are solved, and for the report that follows."""
    parser.add_argument(
        "--jobs", metavar="N", type=int, help="positions at once; default: by cores and memory"
    )
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="solve on a dask cluster, such as tcp://host:8786"
    )
    parser.add_argument("--no-report", action="store_true", help="write the results, but no report")
    parser.add_argument("--lang", choices=("en", "ru"), default="en", help="of the report")


def batch_arguments(options: argparse.Namespace) -> dict[str, Any]:
    """Return the options of `add_workers`, as the functions take them."""
    return {
        "jobs": options.jobs,
        "scheduler": options.scheduler,
        "report": not options.no_report,
        "lang": options.lang,
    }
