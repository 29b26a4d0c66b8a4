"""Read a results folder of any version. Results that store no constants are the older ones."""

import contextlib
import hashlib
import os
from dataclasses import replace
from functools import partial
from pathlib import Path

from fepipe.case import Case, parse_case
from fepipe.errors import InputError
from fepipe.inputs.text import read_file
from fepipe.messages import message
from fepipe.output.stored import Stored, StoredShip
from fepipe.results.record import RESULT_FILE, read_record, read_result
from fepipe.results.run import with_margins
from fepipe.results.ship import SHIP_FILE, ShipResult, SideSummary
from fepipe.results.store.outdated import is_withdrawn
from fepipe.results.sweep import SWEEP_FILE, SweepResult
from fepipe.upgrade.release import release_of


def read_results(folder: Path) -> Stored | StoredShip:
    """Read a ship's folder or a side's. Release 0.2 could leave both, and the later one counts."""
    present = (folder / name for name in (SHIP_FILE, RESULT_FILE, SWEEP_FILE))
    latest = max(filter(Path.exists, present), key=lambda path: path.stat().st_mtime, default=None)
    if latest != folder / SHIP_FILE:
        return read_folder(folder)
    ship = read_record(folder / SHIP_FILE, ShipResult)
    stored = StoredShip(path=folder, result=ship, read_side=partial(_read_side, folder))
    if ship.constants:
        return stored
    release, sides = release_of(ship.fepipe), (_with_margins(folder, side) for side in ship.sides)
    ship = replace(ship, constants=release.constants, sides=tuple(sides))
    return replace(stored, result=ship, notices=release.notices, texts=release.texts)


def read_folder(folder: Path) -> Stored:
    """Read a side's run, its sweep, or both if they are of one case and one version."""
    has_run, has_sweep = (os.path.lexists(folder / name) for name in (RESULT_FILE, SWEEP_FILE))
    run = read_result(folder) if has_run else None
    sweep = read_record(folder / SWEEP_FILE, SweepResult) if has_sweep else None
    if (first := run or sweep) is None:
        if is_withdrawn(folder):
            raise InputError(
                f"{folder}: a side has newer results than the ship's last verdict. "
                "Run the ship again, which solves only what has changed."
            )
        raise InputError(
            f"{folder}: is not a results folder, since there is no {RESULT_FILE} in it. "
            "Give the folder that `fepipe run` or `fepipe sweep` wrote."
        )
    text = _case_text(folder / ("case.toml" if run else "sweep.toml"), first.case_sha256)
    stored = Stored(path=folder, run=run, sweep=sweep, case_text=text)
    if sweep and (first.case_sha256, first.fepipe) != (sweep.case_sha256, sweep.fepipe):
        stored = replace(stored, sweep=None, notices=(message("upgrade.other_case"),))
    if all(each.constants for each in (stored.run, stored.sweep) if each):
        return stored
    from fepipe.upgrade.side import upgraded  # it loads the mesher, which no other folder needs

    return upgraded(stored, stored_case(text))


def stored_case(text: str | None) -> Case | None:
    """Parse a folder's copy of its case. Return None if it has none, or if that is refused."""
    with contextlib.suppress(InputError):
        return parse_case(text) if text else None
    return None


def _case_text(path: Path, sha256: str) -> str | None:
    with contextlib.suppress(OSError, InputError):  # the report says that the case is missing
        if hashlib.sha256(path.read_bytes()).hexdigest() == sha256:
            return read_file(path).text
    return None


def _read_side(ship: Path, side: SideSummary) -> Stored | None:
    folder = ship / Path(side.folder or "").name
    if not side.folder or not (folder / RESULT_FILE).exists():
        return None
    stored = read_folder(folder)
    if stored.result.case_sha256 != side.case_sha256:
        raise InputError(f"{folder}: holds another case than the ship's. Run the ship again.")
    return stored


def _with_margins(ship: Path, side: SideSummary) -> SideSummary:
    """Give a side both margins. Release 0.2 stored one, whose meaning went by the verdict."""
    if side.governing_margin_percent is not None or side.margin_percent is None:
        return side
    if side.verdict != "pass":
        return replace(side, governing_margin_percent=side.margin_percent, margin_percent=None)
    with contextlib.suppress(InputError):  # the side's folder may be lost
        run = with_margins(read_result(ship / Path(side.folder or "").name))
        side = replace(side, governing_margin_percent=run.governing_margin_percent)
    return side
