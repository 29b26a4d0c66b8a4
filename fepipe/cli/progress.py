"""Progress on standard error: a live table on a terminal, plain lines elsewhere."""

import contextlib
import sys
import time
from collections.abc import Iterator

from rich.console import Console
from rich.live import Live
from rich.table import Table
from rich.text import Text

from fepipe.cli.text import printable
from fepipe.workers.events import Event, Listener

_SECONDS_BETWEEN_LINES = 5.0
_MOST_ROWS = 16
_BUSY = ("meshing", "solving")


@contextlib.contextmanager
def display() -> Iterator[Listener]:
    """Yield a listener that shows each position's current load and deflection."""
    console = Console(stderr=True)
    if not (sys.stderr.isatty() and console.is_interactive):
        yield _warning_once(_PlainLines())
        return
    table = _LiveTable(console)
    with Live(
        get_renderable=table.render,
        console=console,
        transient=True,
        refresh_per_second=4,
        redirect_stdout=False,
    ):
        yield _warning_once(table)


def _warning_once(listener: Listener) -> Listener:
    """Pass each warning on only once. The closing output says which positions have it."""
    heard: set[str] = set()

    def hear(event: Event) -> None:
        if event.kind != "warning" or event.text not in heard:
            listener(event)
        if event.kind == "warning":
            heard.add(event.text)

    return hear


class _PlainLines:
    """For a log file: each position's first step, then one now and then."""

    def __init__(self) -> None:
        self._next_step_at: dict[str | None, float] = {}

    def __call__(self, event: Event) -> None:
        if event.kind in ("detail", "queued"):
            return
        if event.kind == "step":
            now = time.monotonic()
            if now < self._next_step_at.get(event.patch, now):
                return
            self._next_step_at[event.patch] = now + _SECONDS_BETWEEN_LINES
        with contextlib.suppress(OSError):  # a closed pipe must not cost the results
            print(printable(str(event)), file=sys.stderr, flush=True)


class _LiveTable:
    """One row for each position; in a long batch, for those at work."""

    def __init__(self, console: Console) -> None:
        self._console = console
        self._rows: dict[str, tuple[str, str, str]] = {}

    def __call__(self, event: Event) -> None:
        if event.kind in ("note", "warning"):
            style = "yellow" if event.kind == "warning" else ""
            self._console.print(Text(printable(str(event)), style))
        elif event.kind == "step" and event.patch is not None:
            load, deflection = f"{event.pressure_mpa:.3f} MPa", f"{event.deflection_mm:.2f} mm"
            self._rows[event.patch] = ("solving", load, deflection)
        elif event.kind != "detail" and event.patch is not None:
            state = {"queued": "waiting", "started": "meshing"}.get(event.kind, event.text)
            _, load, deflection = self._rows.get(event.patch, ("", "", ""))
            self._rows[event.patch] = (state, load, deflection)

    def render(self) -> Table:
        table = Table.grid(padding=(0, 2))
        for justify in ("left", "left", "right", "right"):
            table.add_column(justify=justify)
        rows = list(self._rows.copy().items())  # drawn from another thread
        if len(rows) > _MOST_ROWS:
            states = [row[0] for _, row in rows]
            ended = sum(state not in ("waiting", *_BUSY) for state in states)
            table.add_row("finished", f"{ended} of {len(rows)}")
            rows = [(name, row) for name, row in rows if row[0] in _BUSY][:_MOST_ROWS]
        for name, row in rows:
            table.add_row(Text(printable(name)), *row)
        return table
