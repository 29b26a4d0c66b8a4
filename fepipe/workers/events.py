"""What a run tells its caller while it works."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Event:
    """One piece of news. A `detail` is for the log: a traceback, or what a library printed."""

    kind: Literal["note", "warning", "detail", "queued", "started", "step", "finished"]
    text: str = ""  # for `finished`, the patch's verdict
    patch: str | None = None
    pressure_mpa: float = 0.0
    deflection_mm: float = 0.0

    def __str__(self) -> str:
        subject = "" if self.patch is None else f"{self.patch}: "
        match self.kind:
            case "step":
                return f"{subject}{self.pressure_mpa:.3f} MPa, {self.deflection_mm:.2f} mm"
            case "queued" | "started":
                return f"{subject}{self.kind}"
            case "warning":
                return f"warning: {subject}{self.text}"
            case _:
                return f"{subject}{self.text}"


Listener = Callable[[Event], None]


def ignore(event: Event) -> None:
    """Do nothing. This is the listener of a caller who wants no progress."""
