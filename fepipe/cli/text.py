"""Users' text on a terminal."""

import re
import sys
from collections.abc import Iterable

from fepipe.workers.events import Event

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Spell out control characters, which a terminal would obey."""
    return _CONTROL.sub(lambda found: f"\\x{ord(found[0]):02x}", text)


def print_event(event: Event) -> None:
    """Print an event of a command that solves nothing."""
    print(printable(str(event)), file=sys.stderr)


def print_warnings(warnings: Iterable[str]) -> None:
    """Print warnings on standard error, so that JSON on standard output stays whole."""
    for warning in warnings:
        print(printable(f"Warning: {warning}"), file=sys.stderr)
