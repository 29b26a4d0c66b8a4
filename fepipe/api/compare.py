"""`fepipe.compare`."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import fepipe
from fepipe.api import PathLike
from fepipe.case.ship import SideFile, read_ship
from fepipe.case.sides import find_side, read_side, refuse_side_option
from fepipe.errors import InputError
from fepipe.inputs.opened import guarding_inputs
from fepipe.inputs.problems import Key, dotted
from fepipe.inputs.table import Table
from fepipe.inputs.text import TextFile
from fepipe.layout.mass import Mass
from fepipe.output.comparison import Comparison, Revision, by_identity, compare_revisions
from fepipe.output.stored import Stored, StoredShip
from fepipe.planning.checked import CheckResult
from fepipe.planning.checks import check_side
from fepipe.planning.ship import agreeing_sides, summarise, unsolved
from fepipe.results.run import RunResult
from fepipe.results.ship import SideSummary
from fepipe.upgrade.folders import read_results, stored_case


@guarding_inputs()
def compare(
    a: PathLike, b: PathLike, *, out: PathLike | None = None, side: str | None = None
) -> Comparison:
    """Set two case files, ship files or results folders side by side, solving nothing.

    `out` is a PNG file for their curves, which is written if either has any. Two ships are
    compared side for side, unless `side` names one.
    """
    first, second = _revision(Path(a)), _revision(Path(b))
    if not (first.sides or second.sides):
        refuse_side_option(Path(a), side)
    elif side is not None or not (first.sides and second.sides):
        first, second = _one_side(first, side, second), _one_side(second, side, first)
    result = compare_revisions(first, second)
    if out is None or not result.patches:
        return result
    from fepipe.output.comparison_plot import write_comparison_plot

    write_comparison_plot(first, second, Path(out))
    return replace(result, plot=str(out))


def _one_side(revision: Revision, wanted: str | None, other: Revision) -> Revision:
    """Return a ship's `wanted` side, or else the side that has the `other` revision's name."""
    if not (sides := revision.sides):
        return revision
    if wanted is not None:
        names = [(each.folder, each.name) for each in sides]
        return sides[find_side(Path(revision.path), wanted, names)]
    alike = [each for each in sides if each.name == other.name] or sides
    if len(alike) > 1:
        raise InputError(
            f"{revision.path}: is a ship, and {other.path} is one side. Choose the ship's side "
            f"with --side: {', '.join(each.folder or each.name for each in alike)}."
        )
    return alike[0]


def _revision(path: Path) -> Revision:
    if path.is_dir():
        if isinstance(stored := read_results(path), Stored):
            return _solved(stored)
        sides = tuple(_solved_side(stored, each) for each in stored.result.sides)
        return Revision(str(path), stored.result.name, stored.result.verdict, sides=sides)
    if (ship := read_ship(path)) is None:
        return _checked(read_side(path), path)

    def checked(file: SideFile) -> tuple[SideFile, Revision]:
        return file, replace(_checked(file.file, file.path), folder=file.folder)

    files, sides = zip(*agreeing_sides(ship, checked), strict=True)
    summaries = [unsolved(file, each.verdict) for file, each in zip(files, sides, strict=True)]
    whole = summarise(ship, files, summaries, fepipe.__version__)
    return Revision(str(path), whole.name, whole.verdict, sides=sides)


def _checked(file: TextFile, path: Path) -> Revision:
    return _side(path, check_side(file, path, fepipe.__version__), file.text)


def _solved(stored: Stored) -> Revision:
    revision = _side(stored.path, stored.result, stored.case_text)
    return replace(revision, patches=by_identity(stored.result))


def _solved_side(ship: StoredShip, side: SideSummary) -> Revision:
    if (stored := ship.read_side(side)) is None:
        return Revision(str(ship.path), side.name, side.verdict, folder=side.folder)
    return replace(_solved(stored), folder=side.folder)


def _side(path: Path, result: CheckResult | RunResult, case_text: str | None) -> Revision:
    values = dict(_values(stored_case(case_text), ()))
    if result.mesh_sha256:
        values["model.file (SHA-256)"] = result.mesh_sha256[:16]
    mass: Any = {key: getattr(result, key) for key in Mass.__annotations__ if result.mass_t}
    return Revision(str(path), result.name, result.verdict, values, mass, result.checks)


def _values(value: Any, key: Key) -> Iterator[tuple[str, Any]]:
    """Yield the dotted key and the plain value of all that a case's table holds."""
    if isinstance(value, Table):
        for name, item in value:
            yield from _values(item, (*key, name))
    elif isinstance(value, tuple) and all(isinstance(item, Table) for item in value):
        for number, item in enumerate(value):
            yield from _values(item, (*key, number))
    elif value is not None:
        yield dotted(key), _plain(value)


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return tuple(map(_plain, value))
    return value if type(value) in (bool, int, float, str) else str(value)
