"""Standard output for tables and sentences."""

import contextlib
import sys
from collections.abc import Collection, Iterable, Sequence

import rich.console
from rich import box
from rich.table import Table
from rich.text import Text

from fepipe.cli.text import printable

VERDICT_STYLE = {"pass": "bold green", "fail": "bold red", "inconclusive": "bold yellow"}
_WIDTH_OF_A_FILE = 160


class Console(rich.console.Console):
    """Standard output, on which users' text is never markup."""

    def __init__(self) -> None:
        super().__init__(width=None if sys.stdout.isatty() else _WIDTH_OF_A_FILE)

    def say(self, text: str, style: str = "") -> None:
        self.print(Text(printable(text), style), soft_wrap=True)

    def listing(self, heading: str, items: Iterable[str], style: str = "") -> None:
        if lines := [f"  - {item}" for item in items]:
            self.say("\n".join([heading, *lines]), style)

    def table(
        self,
        headings: Sequence[str],
        rows: Iterable[Sequence[object]],
        numbers: Collection[str] = (),
        spaced: bool = True,
    ) -> None:
        """Print a table if it has rows, without the columns that hold only None.

        `numbers` are the headings of the columns to align on the right. A `spaced` table has a
        blank line above and below.
        """
        cells = list(rows)
        shown = [n for n in range(len(headings)) if any(row[n] is not None for row in cells)]
        table = Table(box=box.SIMPLE_HEAD, show_edge=spaced, pad_edge=False, collapse_padding=True)
        for heading in (headings[n] for n in shown):
            table.add_column(
                Text(heading), justify="right" if heading in numbers else "left", overflow="fold"
            )
        for row in cells:
            table.add_row(*(_cell(row[n]) for n in shown))
        if cells:
            self.print(table)

    def verdict(self, verdict: str | None, reason: str) -> None:
        """Print the verdict, which is None for a result that has nothing to pass or fail."""
        if verdict is None:
            self.say(reason)
        else:
            self.say(f"Verdict: {verdict.upper()}. {reason}", VERDICT_STYLE[verdict])

    def on_broken_pipe(self) -> None:
        # rich would exit with status 1, which here means that the grillage fails.
        with contextlib.suppress(SystemExit):
            super().on_broken_pipe()


def _cell(value: object) -> Text:
    if isinstance(value, Text):
        return value
    text = "-" if value is None else printable(str(value))
    return Text(text, VERDICT_STYLE.get(text, ""))
