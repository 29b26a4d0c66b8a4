"""`fepipe.size`."""

import functools
from dataclasses import replace
from pathlib import Path

import fepipe
from fepipe.api import PathLike, reporting
from fepipe.case.ship import SideFile, WholeShip, read_ship
from fepipe.inputs.editing import with_values
from fepipe.inputs.opened import guarding_inputs
from fepipe.inputs.problems import Key
from fepipe.inputs.syntax import plain_text
from fepipe.planning.plans import make_plans, parametric_plans, plans_of
from fepipe.planning.ship import accepted_sides, solved, unless_unchanged, work_through
from fepipe.results.record import RESULT_FILE, read_result
from fepipe.results.ship import ShipResult, SideSummary
from fepipe.results.store.stamp import Stamp
from fepipe.sizing.page import sizing_page
from fepipe.sizing.result import SIZED_FILE, SIZING_FILE, SizingResult
from fepipe.sizing.run import Sizer
from fepipe.workers.events import Listener, ignore
from fepipe.workers.executor import open_executor
from fepipe.workers.identity import task_key

_NO_MESH = (
    "`fepipe size` changes the scantlings of a [grillage]. Change the mesh's own thicknesses, and "
    "use `fepipe run` and `fepipe compare`."
)


@guarding_inputs()
def size(
    case: PathLike,
    *,
    out: PathLike | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    report: bool = True,
    lang: str = "en",
    progress: Listener | None = None,
) -> SizingResult | ShipResult:
    """Find the lightest scantlings that pass, and write them with their full results.

    `out` is `<case stem>-sized` in the current folder by default, and `case` is never changed.
    A ship file gives the ship's summary. The other arguments are those of `run`.
    """
    listener, path, folder = progress or ignore, Path(case), sized_folder(case, out)
    reporting.check_language(lang)
    ship = read_ship(path)

    def size_side(sizer: Sizer) -> SizingResult:
        with open_executor(jobs, scheduler) as executor:
            result = sizer.run(
                version=fepipe.__version__,
                executor=executor,
                listener=listener,
                plot=reporting.plot,
                page=functools.partial(sizing_page, lang=lang),
                keep_jobs=ship is not None,
            )
        if report:
            reporting.report_on(sizer.out, lang, listener)
        return result

    if ship is None:
        return size_side(Sizer(parametric_plans(make_plans(path), _NO_MESH), folder))

    def sizer_of(file: SideFile) -> Sizer:
        return Sizer(
            parametric_plans(plans_of(file.file, file.path), _NO_MESH), folder / file.folder
        )

    def work(file: SideFile) -> SideSummary:
        into = folder / file.folder
        stamp = Stamp(into, [SIZING_FILE, RESULT_FILE], task_key((file.file.text, report, lang)))
        sized = unless_unchanged(stamp, SizingResult, lambda: size_side(sizer_of(file)), listener)
        summary = solved(file, read_result(into))
        if sized.verdict != "pass":
            summary = replace(summary, governing_margin_percent=None, margin_percent=None)
        return replace(
            summary, verdict=sized.verdict, reason=sized.reason, mass_before_t=sized.mass_before_t
        )

    files = accepted_sides(ship, sizer_of)
    copies = {SIZED_FILE: _sized_ship(ship, files)}
    with open_executor(jobs, scheduler) as executor, executor.shared():
        whole = work_through(
            ship, files, folder, work, version=fepipe.__version__, listener=listener, copies=copies
        )
    if report:
        reporting.report_on(folder, lang, listener)
    return whole


def sized_folder(case: PathLike, out: PathLike | None) -> Path:
    return Path(f"{Path(case).stem}-sized" if out is None else out)


def _sized_ship(ship: WholeShip, files: list[SideFile]) -> bytes:
    """Return the ship file, with its sized sides."""
    sized = (f"{file.folder}/{SIZED_FILE}" for file in files)
    paths: dict[Key, str] = {("side", number, "file"): path for number, path in enumerate(sized)}
    return with_values(plain_text(ship.file.text), paths).encode()
