"""`fepipe.report`."""

from pathlib import Path

from fepipe.api import PathLike


def report(folder: PathLike, *, lang: str = "en") -> Path:
    """Write report.html, method.html and report.xlsx from a results folder, solving nothing.

    `lang` is "en" or "ru". Returns the path of report.html.
    """
    from fepipe.output.report import write_report

    return write_report(Path(folder), lang)
