"""Standard output for tables and sentences."""

import contextlib
import sys
from collections.abc import Iterable

import rich.console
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

    def verdict(self, verdict: str | None, reason: str) -> None:
        """None is for a result that has nothing to pass or fail."""
        if verdict is None:
            self.say(reason)
        else:
            self.say(f"Verdict: {verdict.upper()}. {reason}", VERDICT_STYLE[verdict])

    def on_broken_pipe(self) -> None:
        # rich would exit with status 1, which here means that the grillage fails.
        with contextlib.suppress(SystemExit):
            super().on_broken_pipe()
