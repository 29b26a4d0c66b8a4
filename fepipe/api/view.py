"""`fepipe.view`."""

import math
import tempfile
from collections.abc import Callable, Iterable, Sequence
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
from fepipe.output.language.wording import Wording
from fepipe.output.picture.scene import with_outline
from fepipe.output.stored import Stored, StoredShip
from fepipe.output.target import named_target, set_aside
from fepipe.output.viewer.state import State
from fepipe.output.viewer.subject import Subject, side_subjects, solved_subject, weakest_first
from fepipe.results.position import Fields
from fepipe.results.store.outdated import is_model_page
from fepipe.results.store.whole_file import draft_of
from fepipe.results.vtu import read_fields
from fepipe.upgrade.folders import read_results
from fepipe.workers.events import Listener, ignore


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
    html: PathLike | None = None,
    lang: str = "en",
    progress: Listener | None = None,
) -> None:
    """Show a results folder, or the mesh of a case file, until the window is closed.

    With `screenshot`, write that PNG instead, and with `html` a page for a browser in the language
    `lang`. Neither needs a screen or OpenGL. The other arguments set what is shown first: by
    default the governing position near its capacity.
    Of a ship it shows `side`: by default the weakest of its results, or the first of its file.
    Without `side`, the page of a ship's results has the other sides too.
    """
    for option, value in (("--pressure", pressure_mpa), ("--magnify", magnify)):
        if value is not None and not 0 <= value < math.inf:
            raise InputError(f"{option} is {value:g}, but must be zero or more.")
    path, listener = Path(source), progress or ignore
    if screenshot is not None and Path(screenshot).suffix.lower() != ".png":
        raise InputError(f"--screenshot: {screenshot} must end in .png.")
    if html is not None and Path(html).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--html: {html} must end in .html.")
    words = Wording(lang)
    if html is None and lang != "en":
        raise InputError("--lang needs --html. The window and the screenshot are in English.")
    with tempfile.TemporaryDirectory(prefix="fepipe-view-") as scratch:
        others: Iterable[Subject] = ()
        if path.is_dir():
            whole = read_results(path)
            subject, others = _solved(whole, side, html is not None, listener)
            title = whole.result.name if side is None else subject.title
            words = Wording(lang, whole.result.rules)
        else:
            is_all_wanted = screenshot is None or html is not None
            subject = _meshed(first_side(path, side, listener), patch, is_all_wanted, Path(scratch))
            title = subject.title
        hidden, first = [hide] if isinstance(hide, str) else hide, patch or subject.worst_first[0]
        state = State(subject, first, show, hidden, pressure_mpa, magnify, close_up)
        if screenshot is not None:
            from fepipe.output.viewer.screenshot import is_screenshot
            from fepipe.output.viewer.screenshot import screenshot as picture

            _save(picture(state), named_target(Path(screenshot), "--screenshot"), is_screenshot)
        if html is not None:
            from fepipe.output.viewer.browser.page import model_page

            page = model_page(title, state, words, others)
            _save(page, named_target(Path(html), "--html"), is_model_page)
        if screenshot is None and html is None:
            from fepipe.output.viewer.launch import open_window

            open_window(state)


def _solved(
    whole: Stored | StoredShip, side: str | None, takes_all: bool, listener: Listener
) -> tuple[Subject, Iterable[Subject]]:
    """Return the side to show first, and a ship's other sides if none was named."""
    others: Iterable[Subject] = ()
    if isinstance(whole, Stored):
        refuse_side_option(whole.path, side)
        stored: Stored | None = whole
    else:
        chosen, *rest = sides = weakest_first(whole.result)
        if side is not None:
            chosen = sides[find_side(whole.path, side, [(s.folder, s.name) for s in sides])]
        elif takes_all:
            others = side_subjects(whole, rest, listener)
        else:
            tell_choice(
                chosen.folder or "", (each.folder for each in rest if each.folder), listener
            )
        stored = whole.read_side(chosen)
    if stored is None:
        raise InputError(f"{whole.path}: holds no results of the side {chosen.name}.")
    if (subject := solved_subject(stored, listener)) is None:
        raise InputError(
            f"{stored.path}: no position has stored fields, so there is nothing to show."
        )
    return subject, others


def _meshed(file: SideFile, patch: str | None, all_: bool, scratch: Path) -> Subject:
    from fepipe.assess.meshes import build_meshes
    from fepipe.planning.plans import plan_among, plans_of

    chosen = plan_among(plans_of(file.file, file.path, [patch] if patch else ()))
    first = chosen.positions.patches[0].name
    plans = plans_of(file.file, file.path, () if all_ else [first])
    plan = plan_among(plans, chosen.load_case.name)
    build_meshes([plan], scratch)
    patches = plan.positions.patches
    read = partial(_read_mesh, scratch, plan.layout, patches)
    origin_m, yield_mpa = plan.layout.axes.drawing_m(0, 0), plan.particulars.yield_mpa
    return Subject(plan.name, scratch, patches, yield_mpa, read, origin_m, bool(plan.mesh_sha256))


def _read_mesh(
    folder: Path, layout: Layout, patches: Sequence[Patch], name: str, step_files: list[Path]
) -> Fields:
    """Read a position's mesh. It is no closure, since the window's process gets it by pickle."""
    (named,) = (each for each in patches if each.name == name)
    return with_outline(read_fields(folder, name, step_files), layout, named)


def _save(content: bytes, path: Path, is_ours: Callable[[Path], bool]) -> None:
    with draft_of(path) as draft:
        draft.write_bytes(content)
        set_aside(path, is_ours)
