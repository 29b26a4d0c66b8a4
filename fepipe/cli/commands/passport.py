"""`fepipe passport`."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from fepipe.api import results_folder
from fepipe.cli.options import add_json
from fepipe.cli.status import EXIT_STATUS
from fepipe.cli.text import printable
from fepipe.results.json import as_json

if TYPE_CHECKING:
    from fepipe.passport.result import PassportResult

SUMMARY = "speeds in ice, the safe distance behind an icebreaker, and ice compression"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", type=Path, help="the ship's passport file")
    parser.add_argument(
        "--out", metavar="DIR", type=Path, help="default: <case>-results in the current folder"
    )
    parser.add_argument(
        "--jobs", metavar="N", type=int, help="patches solved at once; default: by cores and memory"
    )
    parser.add_argument("--no-report", action="store_true", help="write no report and no plots")
    add_json(parser)


def execute(options: argparse.Namespace) -> int:
    from fepipe.api.passport import ice_passport
    from fepipe.cli import progress

    out = results_folder(options.case, options.out)
    with progress.display() as listener:
        result = ice_passport(
            options.case,
            out=out,
            jobs=options.jobs,
            report=not options.no_report,
            progress=listener,
        )
    if options.json:
        print(as_json(result))
    else:
        _print(result, out)
    return EXIT_STATUS[result.verdict or "pass"]


def _print(result: "PassportResult", folder: Path) -> None:
    from rich.text import Text

    from fepipe.cli.console import VERDICT_STYLE, Console
    from fepipe.passport.report.chapters import chapters

    console = Console()
    console.say(result.name, "bold")
    for chapter in chapters(result):
        console.say(f"\n{chapter.title}", "bold")
        console.say(chapter.summary)
        for grid in (grid for grid in chapter.tables if not grid.is_detail):
            columns = zip(grid.headings, zip(*grid.rows, strict=True), strict=True)
            numbers = [name for name, cells in columns if all(c.style == "number" for c in cells)]
            rows = (
                [Text(printable(cell.text), VERDICT_STYLE.get(cell.style, "")) for cell in row]
                for row in grid.rows
            )
            console.say(f"\n{grid.caption}")
            console.table(grid.headings, rows, numbers)
        console.listing("Doubts:", chapter.doubts)
    console.say("")
    console.listing("Warnings:", result.warnings, "yellow")
    console.say(f"Results: {folder}\n")
    console.listing("DEVIATIONS in a side's case:", result.deviations, "bold yellow")
    console.verdict(result.verdict, result.reason)
