"""`fepipe deck`."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

import fepipe
from fepipe.cli.options import add_json
from fepipe.cli.status import EXIT_STATUS
from fepipe.results.json import as_json

if TYPE_CHECKING:
    from fepipe.deck.result import DeckResult

SUMMARY = "check the deck under bollards, fairleads, winches, windlasses and chain stoppers"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", type=Path, help="the deck's file")
    add_json(parser)
    parser.add_argument(
        "--out", metavar="DIR", type=Path, help="write the result and the stress fields here"
    )


def execute(options: argparse.Namespace) -> int:
    from fepipe.cli import progress

    with progress.display() as listener:
        result = fepipe.deck_supports(options.case, out=options.out, progress=listener)
    if options.json:
        print(as_json(result))
    else:
        _print(result)
    return EXIT_STATUS[result.verdict]


def _print(result: "DeckResult") -> None:
    from fepipe.cli.console import VERDICT_STYLE, Console

    console = Console()
    console.say(result.name, "bold")
    if found := result.equipment:
        console.say(
            f"Equipment number {found.number:.1f}, with h = {found.height_m:g} m, Sfun = "
            f"{found.funnel_area_m2:g} m2 and A = {found.side_area_m2:g} m2. "
            "It does not hold for tugs or floating cranes."
        )
    for load in result.loads:
        x, y, z = load.place_m
        console.say(
            f"\n{load.fitting}, {load.load}: {load.force_kn:.1f} kN at {load.height_m:g} m above "
            f"the base ({load.clause})\n"
            f"  Worst direction: heading {load.heading_deg:.1f}, elevation "
            f"{load.elevation_deg:.1f} degrees\n"
            f"  In the {load.part}, at x = {x:.3f}, y = {y:.3f}, z = {z:.3f} m"
        )
        console.say(
            f"  {load.von_mises_mpa:.1f} of {load.permissible_mpa:g} MPa, use "
            f"{load.utilisation:.3f}: {load.verdict}",
            VERDICT_STYLE[load.verdict],
        )
    console.listing(f"\nMesh of {result.elements} shells:", (item.text for item in result.audit))
    console.listing("Not checked:", result.not_checked)
    console.listing("Doubts:", result.doubts, "yellow")
    console.listing("DEVIATIONS from the rule's calculation:", result.deviations, "bold yellow")
    console.verdict(result.verdict, result.reason)
