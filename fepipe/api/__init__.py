"""One module for each command. Each imports only what it needs, to keep start-up short."""

import os
from pathlib import Path

PathLike = str | os.PathLike[str]


def results_folder(case: PathLike, out: PathLike | None) -> Path:
    """Where `run` and `sweep` put their results."""
    return Path(f"{Path(case).stem}-results" if out is None else out)
