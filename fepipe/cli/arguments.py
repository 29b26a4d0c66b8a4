"""The commands and their options."""

import argparse
from pathlib import Path

import fepipe

NOT_IN_THIS_VERSION = ("check", "sweep", "view", "report", "export", "verify")


def parser() -> argparse.ArgumentParser:
    """Abbreviations are off, since a new option would change what one means."""
    top = argparse.ArgumentParser(
        prog="fepipe",
        description="Ultimate capacity of a Polar Class side grillage, and the rule's verdict.",
        epilog="Exit status: 0 pass, 1 fail, 2 bad input, 3 inconclusive or an internal error.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"fepipe {fepipe.__version__}")
    commands = top.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)

    init = command("init", "write a commented case file to start from")
    init.add_argument(
        "template", metavar="TEMPLATE", nargs="?", help="transverse (default), longitudinal or bow"
    )
    init.add_argument(
        "--out", metavar="FILE", type=Path, default="case.toml", help="default: case.toml"
    )

    mesh = command("mesh", "build and audit the model of each position, without solving")
    run = command("run", "find the capacity at each position, and give the verdict")
    for each in (mesh, run):
        each.add_argument("case", metavar="CASE", type=Path, help="the case file")
        each.add_argument(
            "--patch",
            metavar="NAME",
            action="append",
            default=[],
            help="only this position; may be repeated",
        )
    mesh.add_argument("--out", metavar="DIR", type=Path, help="write each mesh here as VTU")
    run.add_argument(
        "--out", metavar="DIR", type=Path, help="default: <case>-results in the current folder"
    )
    run.add_argument(
        "--jobs", metavar="N", type=int, help="positions at once; default: by cores and memory"
    )
    run.add_argument(
        "--no-report", action="store_true", help="no effect: this version writes no report"
    )
    return top
