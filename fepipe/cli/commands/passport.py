"""`fepipe passport`."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from fepipe.api import results_folder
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
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON")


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
    from rich import box
    from rich.table import Table
    from rich.text import Text

    from fepipe.cli.console import VERDICT_STYLE, Console
    from fepipe.passport.report.chapters import chapters

    console = Console()
    console.say(result.name, "bold")
    for chapter in chapters(result):
        console.say(f"\n{chapter.title}", "bold")
        console.say(chapter.summary)
        for grid in (grid for grid in chapter.tables if not grid.is_detail):
            table = Table(box=box.SIMPLE_HEAD, show_edge=False, padding=(0, 0, 0, 1))
            for heading, cells in zip(grid.headings, zip(*grid.rows, strict=True), strict=True):
                justify = "right" if all(cell.style == "number" for cell in cells) else "left"
                table.add_column(Text(heading), justify=justify, overflow="fold")  # type: ignore[arg-type]
            for row in grid.rows:
                table.add_row(
                    *(Text(printable(c.text), VERDICT_STYLE.get(c.style, "")) for c in row)
                )
            console.say(f"\n{grid.caption}")
            console.print(table)
        console.listing("Doubts:", chapter.doubts)
    console.say("")
    console.listing("Warnings:", result.warnings, "yellow")
    console.say(f"Results: {folder}\n")
    console.listing("DEVIATIONS in a side's case:", result.deviations, "bold yellow")
    console.verdict(result.verdict, result.reason)
