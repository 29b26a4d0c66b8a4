"""The sides that a command is given: a case, a ship's side on its own, or the sides of a ship."""

import contextlib
import contextvars
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fepipe.case.files.inline import named_file
from fepipe.case.reader import parse_case, read_whole
from fepipe.case.ship import SideFile, WholeShip, read_ship
from fepipe.errors import InputError
from fepipe.inputs.opened import note_input
from fepipe.inputs.spelling import did_you_mean, show
from fepipe.inputs.text import TextFile
from fepipe.messages import message


def read_side(path: Path) -> TextFile:
    """Read a whole case. An incomplete side is completed by the ship file that names it."""
    file = read_whole(path)
    with contextlib.suppress(InputError):
        parse_case(file.text)
        return file
    # In a context of its own, so that the files which are merely looked at count as no inputs.
    ships = contextvars.Context().run(_ships_of, path)
    if not ships:
        return file
    if len(ships) > 1:
        raise InputError(
            f"{path}: is no whole case, and is a side of several ships: "
            f"{', '.join(str(ship.path) for ship in ships)}. Give one of those files instead."
        )
    note_input(ships[0].path)
    (side,) = ships[0].each_side(lambda side: side.file)
    remark = message("warning.side_of_ship", file=path.name, ship=ships[0].path.name)
    return side._replace(warnings=(*side.warnings, remark))


def read_sides(path: Path, side: str | None = None) -> list[SideFile]:
    """Read every side of a ship, or the one named. A case is one side, with an empty `folder`."""
    if (ship := read_ship(path)) is None:
        refuse_side_option(path, side)
        return [SideFile("", path, read_side(path))]
    files = ship.each_side(lambda file: file)
    if side is None:
        return files
    names = [(file.folder, parse_case(file.file.text).name) for file in files]
    return [files[find_side(path, side, names)]]


def find_side(ship: Path, wanted: str, names: Sequence[tuple[str | None, str]]) -> int:
    """Return the index of the side whose folder or name is `wanted`."""
    for key in (0, 1):
        found = [
            n for n, pair in enumerate(names) if (pair[key] or "").casefold() == wanted.casefold()
        ]
        if len(found) == 1:
            return found[0]
    choices = [folder or name for folder, name in names]
    raise InputError(
        f"{ship}: --side {show(wanted)} does not name one of its sides."
        f"{did_you_mean(wanted, choices)} The choices are: {', '.join(choices)}."
    )


def refuse_side_option(path: Path, side: str | None) -> None:
    if side is not None:
        raise InputError(f"{path}: is not a ship, so leave out --side.")


def _ships_of(path: Path) -> list[WholeShip]:
    """Return the ships here or one folder up that name this side, each with only this side."""
    for folder in (path.parent, path.resolve().parent.parent):
        files = sorted(filter(Path.is_file, folder.glob("*.toml")))
        if ships := [ship for file in files if (ship := _with_only(file, path))]:
            return ships
    return []


def _with_only(file: Path, side: Path) -> WholeShip | None:
    try:
        ship = read_ship(file)
    except InputError:
        return None
    for entry in ship.tables.side if ship else ():
        with contextlib.suppress(InputError):
            if ship and named_file(file.parent, entry.file).samefile(side):
                return replace(ship, tables=ship.tables.model_copy(update={"side": (entry,)}))
    return None
