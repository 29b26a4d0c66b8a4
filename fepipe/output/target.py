"""The file that the user names for an output, which must not cost them one of their own."""

import contextlib
import os
from collections.abc import Callable
from pathlib import Path

from fepipe.errors import InputError


def free_target(path: Path, option: str, is_ours: Callable[[Path], bool]) -> Path:
    """Where to write, through any link. What stands there must be empty or an earlier output."""
    if not os.path.lexists(path):
        return path
    with contextlib.suppress(OSError):  # what cannot be read is not known to be ours
        target = Path(os.path.realpath(path)) if path.is_symlink() else path
        if not os.path.lexists(target) or (
            target.is_file() and (target.stat().st_size == 0 or is_ours(target))
        ):
            return target
    raise InputError(
        f"{path}: already exists, and is not from this command. Move it away, or choose "
        f"another {option}."
    )
