"""Renaming, where a virus scanner may hold a fresh file open for a moment."""

import sys
import time
from pathlib import Path

_WAITS_S = (0.05, 0.1, 0.2, 0.5, 1.0, 2.0) if sys.platform == "win32" else ()


def move(file: Path, target: Path) -> Path:
    """Move a file, and replace any that stands at the target."""
    for wait in _WAITS_S:
        try:
            return file.replace(target)
        except PermissionError:
            time.sleep(wait)
    return file.replace(target)
