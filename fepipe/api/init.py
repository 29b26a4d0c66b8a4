"""`fepipe.init`."""

import os
from pathlib import Path

from fepipe import case
from fepipe.api import PathLike
from fepipe.errors import InputError
from fepipe.results.store.whole_file import draft_of


def init(template: str | None = None, *, out: PathLike = "case.toml") -> Path:
    """Write a commented case file to start from, and return its path. Never overwrites."""
    text = case.template() if template is None else case.template(template)
    path = Path(out)
    if os.path.lexists(path):
        raise InputError(f"{path}: already exists. Name a new file with --out.")
    with draft_of(path) as draft:
        draft.write_text(text, encoding="utf-8")
    return path
