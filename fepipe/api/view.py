"""`fepipe.view`."""

import math
import tempfile
from collections.abc import Sequence
from pathlib import Path

from fepipe.api import PathLike
from fepipe.errors import InputError
from fepipe.output.stored import read_folder
from fepipe.output.target import named_target, set_aside
from fepipe.output.viewer.state import State, Subject
from fepipe.results.governing import governing_position
from fepipe.results.store.whole_file import draft_of


def view(
    source: PathLike,
    *,
    patch: str | None = None,
    show: str | None = None,
    hide: Sequence[str] | None = None,
    pressure_mpa: float | None = None,
    magnify: float = 1.0,
    close_up: bool = False,
    screenshot: PathLike | None = None,
) -> None:
    """Show a results folder, or the mesh of a case file, until the window is closed.

    With `screenshot`, write that PNG instead, which needs neither a screen nor OpenGL. The other
    arguments set what is shown first: by default the governing position near its capacity.
    """
    for option, value in (("--pressure", pressure_mpa), ("--magnify", magnify)):
        if value is not None and not 0 <= value < math.inf:
            raise InputError(f"{option} is {value:g}, but must be zero or more.")
    picture = None if screenshot is None else _picture_file(Path(screenshot))
    with tempfile.TemporaryDirectory(prefix="fepipe-view-") as scratch:
        if Path(source).is_dir():
            subject, first = _solved(Path(source))
        else:
            subject, first = _meshed(Path(source), patch, picture is None, Path(scratch))
        hidden = [hide] if isinstance(hide, str) else hide
        state = State(subject, patch or first, show, hidden, pressure_mpa, magnify, close_up)
        if picture is None:
            from fepipe.output.viewer.launch import open_window

            open_window(state)
        else:
            _save(state, picture)


def _picture_file(path: Path) -> Path:
    if path.suffix.lower() != ".png":
        raise InputError(f"--screenshot: {path} must end in .png.")
    return named_target(path, "--screenshot")


def _solved(folder: Path) -> tuple[Subject, str]:
    stored = read_folder(folder)
    patches = tuple(p for p in stored.result.patches if (folder / f"{p.name}.vtu").is_file())
    if (first := governing_position(patches)) is None:
        raise InputError(f"{folder}: no position has stored fields, so there is nothing to show.")
    return Subject(stored.result.name, folder, patches, stored.yield_mpa), first.name


def _meshed(case: Path, patch: str | None, all_: bool, scratch: Path) -> tuple[Subject, str]:
    from fepipe.assess.meshes import build_meshes
    from fepipe.assess.placement.plan import make_plan

    chosen = make_plan(case, [patch] if patch else ())
    first = chosen.positions.patches[0].name
    plan = make_plan(case, () if all_ else [first], chosen.load_case.name)
    build_meshes([plan], scratch)
    patches = tuple(plan.positions.patches)
    return Subject(plan.case.name, scratch, patches, plan.case.material.yield_mpa), first


def _save(state: State, path: Path) -> None:
    from fepipe.output.viewer.screenshot import is_screenshot, screenshot

    picture = screenshot(state)
    with draft_of(path) as draft:
        draft.write_bytes(picture)
        set_aside(path, is_screenshot)
