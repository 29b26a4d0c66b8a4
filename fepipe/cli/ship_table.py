"""A ship's summary on standard output."""

from pathlib import Path

from fepipe.cli.console import Console
from fepipe.messages import message
from fepipe.output.highest_class import class_lines
from fepipe.results.ship import ShipResult


def print_ship(result: ShipResult, folder: Path | None) -> None:
    """Print a ship's summary. With no folder, the summary is of the closed-form checks alone."""
    console = Console()
    console.say(result.name, "bold")
    console.table(
        ("Side", "Areas", "x, m", "Margin", "Everywhere", "Before, t", "Steel, t", "Verdict"),
        (
            (
                side.name,
                " ".join(side.areas),
                "{:g} to {:g}".format(*side.x_m),
                _percent("", side.governing_margin_percent),
                _percent("at least ", side.margin_percent),
                side.mass_before_t and f"{side.mass_before_t:.2f}",
                f"{side.mass_t:.2f}",
                side.verdict,
            )
            for side in result.sides
        ),
    )
    console.say(f"Steel of all sides: {result.mass_t:.2f} t.")
    others = (f"{side.name}: {side.reason}" for side in result.sides if side.verdict != "pass")
    console.listing("Not passed:", others)
    if folder is None or any(each.confirmed for each in result.highest_classes):
        console.listing("Ice classes, for these sides:", class_lines(result.highest_classes))
    if any(side.mass_before_t for side in result.sides):
        console.say(message("sizing.other_rules"), "yellow")
    console.say(f"Results: {folder}\n" if folder else "These are the closed-form checks alone.")
    console.verdict(result.verdict, result.reason)


def _percent(before: str, margin: float | None) -> str | None:
    return None if margin is None else f"{before}{margin:+.1f} %"
