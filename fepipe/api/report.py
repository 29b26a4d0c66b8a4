"""`fepipe.report`."""

from pathlib import Path

from fepipe.api import PathLike
from fepipe.inputs.opened import guarding_inputs
from fepipe.workers.events import Listener, ignore


@guarding_inputs()
def report(
    folder: PathLike,
    *,
    lang: str = "en",
    out: PathLike | None = None,
    progress: Listener | None = None,
) -> Path:
    """Write report.html, method.html, report.xlsx and model.html from a results folder.

    It solves nothing.
    `lang` is "en" or "ru", and `out` is another folder to write into. Returns report.html's path.
    `progress` gets a warning for each part that had to be left out.
    """
    from fepipe.output.report import write_report
    from fepipe.upgrade.folders import read_results

    into = None if out is None else Path(out)
    return write_report(Path(folder), read_results, lang, into, progress or ignore)
