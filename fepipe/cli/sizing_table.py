"""What `size` prints on standard output."""

from pathlib import Path

from fepipe.cli.console import Console
from fepipe.output.coverage import margin_lines
from fepipe.output.language.wording import Wording
from fepipe.sizing.result import PAGE_FILE, SIZED_FILE, SizingResult


def print_sizing(result: SizingResult, folder: Path) -> None:
    console = Console()
    console.say(result.name, "bold")
    console.table(
        ("Scantling", "Before", "After", "Governed by"),
        (
            (each.key.removeprefix("grillage."), each.before, each.after, "\n".join(each.held_by))
            for each in (*result.changes, *result.unchanged)
        ),
    )
    if result.verdict == "pass":
        _print_gain(result, console)
    else:
        console.say(
            f"After is the nearest side found, of {result.mass_after_t:.2f} t. It is not proved."
        )
    console.say(" ".join(result.not_checked), "yellow")
    console.say(f"Results: {folder / SIZED_FILE}, with {PAGE_FILE} and its full run beside it\n")
    console.verdict(result.verdict, result.reason)


def _print_gain(result: SizingResult, console: Console) -> None:
    saved, before = result.saved_t, result.mass_before_t
    way = "saved" if saved >= 0 else "added"
    console.say(
        f"Steel, {result.mass_scantlings}: {before:.2f} t before and {result.mass_after_t:.2f} t "
        f"after: {abs(saved):.2f} t, or {abs(saved) / before:.1%}, {way}."
    )
    if result.margin_percent is not None:
        lines = margin_lines(result.governing_margin_percent, result.margin_percent, Wording("en"))
        console.say(" ".join([*lines, f"The search took {len(result.trials)} trials."]))
