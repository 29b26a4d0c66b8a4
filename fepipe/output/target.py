"""The file that the user names for an output, which must not cost them one of their own."""

import itertools
import os
from collections.abc import Callable
from pathlib import Path

from fepipe.errors import InputError
from fepipe.inputs.opened import is_input
from fepipe.results.store.moving import move


def named_target(path: Path, option: str) -> Path:
    """Return where to write, through any link. Call this once the inputs have been read."""
    if is_input(path):
        raise InputError(f"{path}: is an input of this command. Choose another {option}.")
    target = Path(os.path.realpath(path)) if os.path.lexists(path) else path
    if os.path.lexists(target) and not target.is_file():
        raise InputError(f"{path}: is not an ordinary file. Choose another {option}.")
    return target


def set_aside(target: Path, is_ours: Callable[[Path], bool]) -> Path | None:
    """Give a new name to what stands there, unless it is empty or an earlier output."""
    try:
        if target.stat().st_size == 0 or is_ours(target):
            return None
    except FileNotFoundError:
        return None
    except OSError:
        pass  # what cannot be read is not known to be ours
    names = (target.with_name(f"{target.name}.{number}.bak") for number in itertools.count(1))
    return move(target, next(name for name in names if not os.path.lexists(name)))
