"""`fepipe.compare`."""

from dataclasses import replace
from pathlib import Path

import fepipe
from fepipe.api import PathLike
from fepipe.api.check import check_side
from fepipe.case.reader import parse_case
from fepipe.case.ship import SideFile, read_ship
from fepipe.case.sides import find_side, read_side, refuse_side_option
from fepipe.errors import InputError
from fepipe.inputs.opened import guarding_inputs
from fepipe.inputs.text import TextFile
from fepipe.output.comparison import Comparison, Revision, compare_revisions
from fepipe.output.stored import Stored, read_folder, read_ship_folder, read_side_folder
from fepipe.planning.ship import summarise, unsolved
from fepipe.results.ship import SideSummary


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
    """Of a ship, the side that is `wanted`, or else the one that the `other` revision is."""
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
        if (stored := read_ship_folder(path)) is None:
            return _solved(read_folder(path))
        sides = tuple(_solved_side(path, each) for each in stored.sides)
        return Revision(str(path), stored.name, None, stored.verdict, sides=sides)
    if (ship := read_ship(path)) is None:
        return _checked(read_side(path), path)

    def checked(file: SideFile) -> tuple[SideFile, Revision]:
        return file, replace(_checked(file.file, file.path), folder=file.folder)

    files, sides = zip(*ship.each_side(checked), strict=True)
    summaries = [unsolved(file, each.verdict) for file, each in zip(files, sides, strict=True)]
    whole = summarise(ship, files[0], summaries, fepipe.__version__)
    return Revision(str(path), whole.name, None, whole.verdict, sides=sides)


def _checked(file: TextFile, path: Path) -> Revision:
    checked = check_side(file, path)
    return Revision(str(path), checked.name, parse_case(file.text), checked.verdict, checked.checks)


def _solved(stored: Stored) -> Revision:
    run = stored.result
    return Revision(str(stored.folder), run.name, stored.case, run.verdict, run.checks, run.patches)


def _solved_side(ship: Path, side: SideSummary) -> Revision:
    if (stored := read_side_folder(ship, side)) is None:
        return Revision(str(ship), side.name, None, side.verdict, folder=side.folder)
    return replace(_solved(stored), folder=side.folder)
