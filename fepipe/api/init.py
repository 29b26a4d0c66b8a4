"""`fepipe.init`."""

from pathlib import Path

from fepipe import case
from fepipe.api import PathLike
from fepipe.errors import InputError


def init(template: str | None = None, *, out: PathLike = "case.toml") -> Path:
    """Write a commented case file to start from, and return its path. Never overwrites."""
    text = case.template() if template is None else case.template(template)
    path = Path(out)
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError as error:
        raise InputError(f"{path}: already exists. Name a new file with --out.") from error
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}.") from error
    return path
