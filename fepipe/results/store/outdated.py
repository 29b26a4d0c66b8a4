"""Which of a folder's files would go on showing an older verdict beside a new result.

A folder holds the results of one ship, or else the run, sweep and sizing of one case.
"""

import contextlib
import json
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

from fepipe.inputs.opened import is_input
from fepipe.results.record import RESULT_FILE
from fepipe.results.ship import SHIP_FILE
from fepipe.results.store.files import STATE_FOLDER, list_name, listed_files, own_digests
from fepipe.results.store.moving import move
from fepipe.results.sweep import SWEEP_FILE, SWEEP_MAP

REPORT_FILE, SIZING_FILE, SIZING_PAGE = "report.html", "sizing.json", "sizing.html"
MODEL_FILE, MODEL_MARK = "model.html", "fepipe view"  # the page names its generator
_OF_A_SIDE = (RESULT_FILE, SWEEP_FILE, SIZING_FILE)
RECORDS = (*_OF_A_SIDE, SHIP_FILE)

_SHOWN_IN = {SIZING_FILE: (SIZING_PAGE,), SWEEP_FILE: (SWEEP_MAP,)}  # besides the record itself
_REPORT_PATTERNS = ("report*.html", "method*.html", "report*.xlsx")
_REPORT_MARK = b'content: "fepipe '  # the page's footer
_WITHDRAWN = f"{STATE_FOLDER}/withdrawn-{SHIP_FILE}"

Stored = dict[str, Any]


def rivals(record: str) -> tuple[str, ...]:
    """Return the records that can never stand beside this one."""
    return _OF_A_SIDE if record == SHIP_FILE else (SHIP_FILE,) if record in _OF_A_SIDE else ()


def outdated_files(folder: Path, staged: Path, replaced: Collection[str]) -> set[str]:
    """Return the files that `staged` outdates, except its own kind and the `replaced` ones."""
    record = staged.name
    if record == REPORT_FILE:
        return _unlisted_reports(folder) | _stray_model(folder)
    if record not in RECORDS or not (new := _stored(staged)):
        return set()
    found = _unlisted_reports(folder) | _edited_reports(folder) | _stray_model(folder)
    for other in RECORDS:
        old = _stored(folder / other) if other not in (record, *replaced) else {}
        if old and (other in rivals(record) or not _stands_beside(folder, other, old, record, new)):
            found |= _files_of(folder, other)
    earlier = _sides(_stored(folder / SHIP_FILE) or _stored(folder / _WITHDRAWN))
    for side in earlier.keys() - _sides(new).keys():
        names = {f"{side}/{name}" for name in _all_results(folder / side)}
        if not any(is_input(folder / name) for name in names):  # or else it is of this very case
            found |= names
    return found


def withdraw_summary(folder: Path, staged: Path) -> None:
    """Remove a ship's verdict if the staged result of one of its sides contradicts it."""
    home, new = folder.resolve().parent, _stored(staged)
    ship = _stored(home / SHIP_FILE) if new and staged.name in (RESULT_FILE, SWEEP_FILE) else {}
    side = _sides(ship).get(folder.resolve().name)
    if side and not _agrees({**side, "fepipe": ship["fepipe"]}, staged.name, new):
        for name in own_digests(home, REPORT_FILE):
            (home / name).unlink()
        (home / STATE_FOLDER).mkdir(exist_ok=True)
        move(home / SHIP_FILE, home / _WITHDRAWN)  # which still tells the sides' folders


def is_withdrawn(folder: Path) -> bool:
    return (folder / _WITHDRAWN).exists()


def forget_summary(folder: Path) -> None:
    (folder / _WITHDRAWN).unlink(missing_ok=True)


def is_model_page(path: Path) -> bool:
    """Say whether a file is a view for a browser that this program wrote."""
    if path.is_symlink() or not path.is_file():
        return False
    with contextlib.suppress(OSError), path.open("rb") as file:
        return f'name="generator" content="{MODEL_MARK}"'.encode() in file.read(500)
    return False


def _stands_beside(folder: Path, other: str, old: Stored, record: str, new: Stored) -> bool:
    if record == SIZING_FILE:  # its own run has arrived before it
        return True
    if other == SIZING_FILE:
        return _agrees({**_stored(folder / RESULT_FILE), "verdict": old["verdict"]}, record, new)
    return _is_same_case(old, new)


def _agrees(summary: Stored, record: str, new: Stored) -> bool:
    """Say whether a verdict that rests on a run still holds. Only a failed sweep overturns it."""
    has_a_say = record == RESULT_FILE or new["verdict"] == "fail"
    return _is_same_case(summary, new) and (
        summary.get("verdict") == new["verdict"] or not has_a_say
    )


def _is_same_case(old: Stored, new: Stored) -> bool:
    return all(old.get(key) == new.get(key) for key in ("case_sha256", "fepipe"))


def _stored(path: Path) -> Stored:
    """Return a record's keys, or none if the file is not the program's but the user's own."""
    try:
        found = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return {}
    return found if isinstance(found, dict) and {"fepipe", "verdict"} <= found.keys() else {}


def _sides(ship: Stored) -> dict[str, Stored]:
    """Return a ship's sides by folder, without any whose name leads outside the ship's folder."""
    named = ((side.get("folder"), side) for side in ship.get("sides", ()))
    return {name: side for name, side in named if name and name != ".." and Path(name).name == name}


def _files_of(folder: Path, record: str) -> set[str]:
    shown = (name for name in (record, *_SHOWN_IN.get(record, ())) if (folder / name).is_file())
    return {*own_digests(folder, record), *shown}


def _all_results(folder: Path) -> Iterator[str]:
    for record in (each for each in _OF_A_SIDE if _stored(folder / each)):
        yield from _files_of(folder, record)
    yield from (*own_digests(folder, REPORT_FILE), *_edited_reports(folder))
    yield from _unlisted_reports(folder) | _stray_model(folder)


def _edited_reports(folder: Path) -> set[str]:
    listed = {name for name, _ in listed_files(folder / list_name(REPORT_FILE))}
    return (listed & _report_files(folder)) - own_digests(folder, REPORT_FILE).keys()


def _unlisted_reports(folder: Path) -> set[str]:
    """Return the files of a report that was copied here without its list of hashes."""
    if (folder / list_name(REPORT_FILE)).exists():
        return set()
    names = _report_files(folder)
    pages = (folder / name for name in names if name.endswith(".html"))
    return names if any(_REPORT_MARK in page.read_bytes() for page in pages) else set()


def _stray_model(folder: Path) -> set[str]:
    """Return the model's page if it was edited, copied here, or written by `fepipe view`."""
    if not is_model_page(folder / MODEL_FILE):
        return set()
    return {MODEL_FILE} - own_digests(folder, REPORT_FILE).keys()


def _report_files(folder: Path) -> set[str]:
    """Return the names of the report's files, such as report.html and method.ru.html."""
    patterns = (each.replace("*", lang) for each in _REPORT_PATTERNS for lang in ("", ".??"))
    return {path.name for each in patterns for path in folder.glob(each) if path.is_file()}
