"""`fepipe.view`."""

import math
import tempfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from fepipe.api import PathLike
from fepipe.api.sides import first_side, tell_choice
from fepipe.case.ship import SideFile
from fepipe.case.sides import find_side, refuse_side_option
from fepipe.errors import InputError
from fepipe.inputs.opened import guarding_inputs
from fepipe.layout.layout import Layout
from fepipe.layout.patch import Patch
from fepipe.output.picture.scene import with_outline
from fepipe.output.stored import Stored
from fepipe.output.target import named_target, set_aside
from fepipe.output.viewer.state import State, Subject
from fepipe.results.governing import governing_position
from fepipe.results.position import Fields
from fepipe.results.ship import SideSummary
from fepipe.results.store.whole_file import draft_of
from fepipe.results.vtu import read_fields
from fepipe.upgrade.folders import read_results
from fepipe.verdicts import WORST_FIRST
from fepipe.workers.events import Event, Listener, ignore


@guarding_inputs()
def view(
    source: PathLike,
    *,
    patch: str | None = None,
    side: str | None = None,
    show: str | None = None,
    hide: Sequence[str] | None = None,
    pressure_mpa: float | None = None,
    magnify: float = 1.0,
    close_up: bool = False,
    screenshot: PathLike | None = None,
    progress: Listener | None = None,
) -> None:
    """Show a results folder, or the mesh of a case file, until the window is closed.

    With `screenshot`, write that PNG instead, which needs neither a screen nor OpenGL. The other
    arguments set what is shown first: by default the governing position near its capacity.
    Of a ship it shows `side`: by default the weakest of its results, or the first of its file.
    """
    for option, value in (("--pressure", pressure_mpa), ("--magnify", magnify)):
        if value is not None and not 0 <= value < math.inf:
            raise InputError(f"{option} is {value:g}, but must be zero or more.")
    path, listener = Path(source), progress or ignore
    if screenshot is not None and Path(screenshot).suffix.lower() != ".png":
        raise InputError(f"--screenshot: {screenshot} must end in .png.")
    with tempfile.TemporaryDirectory(prefix="fepipe-view-") as scratch:
        if path.is_dir():
            subject, first = _solved(_stored_side(path, side, listener), listener)
        else:
            file = first_side(path, side, listener)
            subject, first = _meshed(file, patch, screenshot is None, Path(scratch))
        hidden = [hide] if isinstance(hide, str) else hide
        state = State(subject, patch or first, show, hidden, pressure_mpa, magnify, close_up)
        if screenshot is None:
            from fepipe.output.viewer.launch import open_window

            open_window(state)
        else:
            _save(state, named_target(Path(screenshot), "--screenshot"))


def _stored_side(folder: Path, side: str | None, listener: Listener) -> Stored:
    if isinstance(whole := read_results(folder), Stored):
        refuse_side_option(folder, side)
        return whole
    ship = whole.result
    if side is None:
        chosen = min(ship.sides, key=_weakness)
        others = (each.folder for each in ship.sides if each.folder and each is not chosen)
        tell_choice(chosen.folder or "", others, listener)
    else:
        chosen = ship.sides[find_side(folder, side, [(s.folder, s.name) for s in ship.sides])]
    if (stored := whole.read_side(chosen)) is None:
        raise InputError(f"{folder}: holds no results of the side {chosen.name}.")
    return stored


def _weakness(side: SideSummary) -> tuple[bool, int, float]:
    """Return a key that is least for the weakest of the sides that have results."""
    return side.folder is None, WORST_FIRST.index(side.verdict), side.governing_margin_percent or 0


def _solved(stored: Stored, listener: Listener) -> tuple[Subject, str]:
    folder, patches = stored.path, tuple(filter(stored.has_fields, stored.meshed))
    if (first := governing_position(patches)) is None:
        raise InputError(f"{folder}: no position has stored fields, so there is nothing to show.")
    if (worst := governing_position(stored.result.patches)) and worst is not first:
        text = f"The governing position, {worst.name}, has no fields in {folder} to show."
        listener(Event("warning", text))
    name, yield_mpa = stored.result.name, stored.result.particulars.yield_mpa
    return Subject(name, folder, patches, yield_mpa, stored.read_fields), first.name


def _meshed(file: SideFile, patch: str | None, all_: bool, scratch: Path) -> tuple[Subject, str]:
    from fepipe.assess.meshes import build_meshes
    from fepipe.planning.plans import plan_among, plans_of

    chosen = plan_among(plans_of(file.file, file.path, [patch] if patch else ()))
    first = chosen.positions.patches[0].name
    plans = plans_of(file.file, file.path, () if all_ else [first])
    plan = plan_among(plans, chosen.load_case.name)
    build_meshes([plan], scratch)
    patches = plan.positions.patches
    read = partial(_read_mesh, scratch, plan.layout, patches)
    return Subject(plan.name, scratch, patches, plan.particulars.yield_mpa, read), first


def _read_mesh(
    folder: Path, layout: Layout, patches: Sequence[Patch], name: str, step_files: list[Path]
) -> Fields:
    """Read a position's mesh. It is no closure, since the window's process gets it by pickle."""
    (named,) = (each for each in patches if each.name == name)
    return with_outline(read_fields(folder, name, step_files), layout, named)


def _save(state: State, path: Path) -> None:
    from fepipe.output.viewer.screenshot import is_screenshot, screenshot

    picture = screenshot(state)
    with draft_of(path) as draft:
        draft.write_bytes(picture)
        set_aside(path, is_screenshot)
