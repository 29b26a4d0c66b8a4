"""`fepipe view`."""

import argparse
from pathlib import Path

import fepipe
from fepipe.cli.options import add_side
from fepipe.cli.text import print_event, printable

SUMMARY = "look at a results folder, or at a case's mesh before solving"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("source", metavar="DIR_OR_CASE", type=Path, help="a results folder, a case or a ship file")
    add_side(parser, "the weakest, or a ship file's first")
    add("--patch", metavar="NAME", help="the position to show (default: the governing one)")
    add("--show", metavar="QUANTITY", help="plastic-strain, stress, displacement or thickness")
    add(
        "--hide",
        metavar="PARTS",
        action="append",
        help="shell, inner-side, web-frames, stringers, frames, flanges, other, or none; "
        "may be repeated (default: inner-side)",
    )
    add("--pressure", metavar="MPA", type=float, help="the step nearest this (default: P_ult)")
    add("--magnify", metavar="TIMES", type=float, default=1.0, help="scale the deformation")
    add("--close-up", action="store_true", help="show only the patch and what has yielded")
    add("--screenshot", metavar="FILE.png", type=Path, help="write a picture, and open no window")
    add("--html", metavar="FILE", type=Path, help="write a page for a browser, and open no window")
    add("--lang", choices=("en", "ru"), default="en", help="of that page")


def execute(options: argparse.Namespace) -> int:
    fepipe.view(
        options.source,
        patch=options.patch,
        side=options.side,
        show=options.show,
        hide=options.hide and [name for name in options.hide if name != "none"],
        pressure_mpa=options.pressure,
        magnify=options.magnify,
        close_up=options.close_up,
        screenshot=options.screenshot,
        html=options.html,
        lang=options.lang,
        progress=print_event,
    )
    for written in filter(None, (options.screenshot, options.html)):
        print(printable(f"Wrote {written}."))
    return 0
