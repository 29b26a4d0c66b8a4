"""The report for a class society, made from a stored results folder alone."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from fepipe.errors import InputError
from fepipe.workers.events import Event, Listener

if TYPE_CHECKING:
    from fepipe.output.stored import Stored, StoredShip

REPORT_FILE, METHOD_FILE, TABLES_FILE = "report.html", "method.html", "report.xlsx"


def write_report(
    folder: Path,
    read: Callable[[Path], "Stored | StoredShip"],
    lang: str,
    out: Path | None,
    listener: Listener,
) -> Path:
    """Write the report, its method statement, its tables and its model. Return the report's path.

    The first three also get a name with the language in it, which the other language leaves alone.
    """
    from fepipe.output.language.wording import LANGUAGES, Wording
    from fepipe.output.report.page import Pages
    from fepipe.output.report.ship import ShipPages
    from fepipe.output.stored import Stored
    from fepipe.output.viewer.browser.beside_report import stage_model
    from fepipe.results.store.files import digest, link_or_copy
    from fepipe.results.store.folder import add_report
    from fepipe.results.store.outdated import RECORDS
    from fepipe.results.store.stamp import Stamp

    def write(staging: Path) -> None:
        stored = read(folder)
        words = Wording(lang, stored.result.rules, stored.result.constants, stored.texts)
        pages = Pages(stored, words) if isinstance(stored, Stored) else ShipPages(stored, words)
        (staging / METHOD_FILE).write_bytes(pages.method())
        (staging / TABLES_FILE).write_bytes(pages.workbook())
        has_model = stage_model(stored, lang, staging, out or folder, listener)
        with (staging / REPORT_FILE).open("wb") as file:
            file.writelines(pages.report(has_model))
        for name in (REPORT_FILE, METHOD_FILE, TABLES_FILE):
            link_or_copy(staging / name, staging / name.replace(".", f".{lang}."))
        warn(pages.omissions)

    def warn(warnings: Iterable[str]) -> None:
        for warning in warnings:
            listener(Event("warning", warning))

    # A bad language, or a folder that holds no results, is refused before a lock is made in it.
    Wording(lang)
    read(folder)
    others = [f".{other}." for other in LANGUAGES if other != lang]

    def is_translation(name: str) -> bool:
        return any(mark in name for mark in others)

    if out is None or (out.exists() and out.samefile(folder)):
        warn(add_report(folder, write, is_translation))
        return (out or folder) / REPORT_FILE
    if any((out / name).exists() for name in RECORDS):
        raise InputError(f"{out}: holds other results than this report's. Choose another --out.")
    # There the other language's files may be of other results, and must then go.
    records = (folder / name for name in RECORDS if (folder / name).is_file())
    stamp = Stamp(out, [REPORT_FILE], " ".join(map(digest, records)))
    warn(add_report(out, write, is_translation if stamp.holds() else lambda _: False))
    stamp.write()
    return out / REPORT_FILE
