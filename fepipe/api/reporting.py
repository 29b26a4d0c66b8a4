"""The report that follows a run or a sweep."""

from pathlib import Path

from fepipe.api.report import report
from fepipe.output.language.wording import Wording
from fepipe.results.position import PatchResult
from fepipe.workers.events import Event, Listener


def check_language(lang: str) -> None:
    """Refuse an unknown language before the work, and not after it."""
    Wording(lang)


def plot(result: PatchResult, path: Path) -> None:
    from fepipe.output.curve_plot import write_curve_plot

    write_curve_plot(result, path)


def report_on(folder: Path, lang: str, listener: Listener) -> None:
    """Write the report. A fault in it is only a warning, since it must not hide the verdict."""
    listener(Event("note", "Writing the report."))
    try:
        report(folder, lang=lang, progress=listener)
    except Exception as error:
        listener(Event("warning", f"No report was written; try `fepipe report`. {error}"))
