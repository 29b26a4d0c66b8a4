"""A ship's sides, one after another, and their summary."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from fepipe.assess.plan import Plan
from fepipe.assess.run import refuse_unworkable
from fepipe.case import parse_case
from fepipe.case.ship import SideFile, WholeShip
from fepipe.errors import InputError, UnfinishedError
from fepipe.messages import message, sentences
from fepipe.planning.plans import plans_of
from fepipe.results.record import RESULT_FILE, read_result, write_result
from fepipe.results.run import RunResult
from fepipe.results.ship import SHIP_FILE, ShipResult, SideSummary
from fepipe.results.store.files import STATE_FOLDER
from fepipe.results.store.finished import Finished
from fepipe.results.store.folder import publishing
from fepipe.results.store.stamp import Stamp
from fepipe.rules.load_case import CaseLoad
from fepipe.rules.load_cases import load_cases
from fepipe.rules.polar.formulas.hull import REGIONS, Region
from fepipe.rules.polar.loads import is_strengthened
from fepipe.side.mass import mass_of
from fepipe.units import MM_PER_M
from fepipe.verdicts import Verdict, worst_verdict
from fepipe.workers.events import Event, Listener
from fepipe.workers.identity import task_key

UNCHANGED = Event("note", "It has not changed, so its results stand.")


def unsolved(file: SideFile, verdict: Verdict = "inconclusive", reason: str = "") -> SideSummary:
    case = parse_case(file.file.text)
    load_case = load_cases(case)[0]
    side = load_case.side
    (aft, low), (fore, high) = (
        side.axes.drawing_m(0, 0),
        side.axes.drawing_m(side.length, side.height),
    )
    bottom, top = (side.axes.drawing_m(0, z)[1] for z in side.ice_belt)
    return SideSummary(
        name=case.name,
        verdict=verdict,
        reason=reason,
        case_sha256=hashlib.sha256(file.file.content).hexdigest(),
        mass_t=mass_of(side, case.grillage.scantlings)["mass_t"],
        mass_scantlings=case.grillage.scantlings,
        areas=_covered_areas(load_case),
        x_m=(aft, fore),
        z_m=(low, high),
        ice_belt_m=(bottom, top),
    )


def _covered_areas(load_case: CaseLoad) -> tuple[Region, ...]:
    """A strip that is lower than its own patch does not speak for a whole hull area."""
    zones = load_case.side.zones
    covered = (
        zone.region
        for zone in zones
        if (load := load_case.area_load(zone.region))
        and (zone is zones[0] or zone.top - zone.bottom >= load.height_m * MM_PER_M)
    )
    return tuple(dict.fromkeys(covered))


def solved(file: SideFile, result: RunResult) -> SideSummary:
    return replace(
        unsolved(file, result.verdict, result.reason),
        folder=file.folder,
        case_sha256=result.case_sha256,
        governing_margin_percent=result.governing_margin_percent,
        margin_percent=result.margin_percent,
        mass_t=result.mass_t or 0.0,
    )


def summarise(
    ship: WholeShip, first: SideFile, sides: Sequence[SideSummary], version: str
) -> ShipResult:
    case = parse_case(first.file.text)
    covered = {area for side in sides for area in side.areas}
    needed = (
        area for area in REGIONS if case.ship.polar_class and is_strengthened(case.ship, area)
    )
    uncovered = tuple(area for area in needed if area not in covered)
    verdict = worst_verdict(side.verdict for side in sides)
    names = tuple(side.name for side in sides if side.verdict == verdict)
    reasons = [
        message("ship.pass") if verdict == "pass" else message(f"ship.{verdict}", names=names)
    ]
    reasons += [message("ship.uncovered", areas=uncovered)] * bool(uncovered)
    return ShipResult(
        fepipe=version,
        name=ship.tables.name,
        rules=case.ship.rules,
        rule_edition=load_cases(case)[0].edition,
        polar_class=case.ship.polar_class,
        displacement_t=case.ship.displacement_t,
        upper_ice_waterline_m=case.ship.upper_ice_waterline_m,
        lower_ice_waterline_m=case.ship.lower_ice_waterline_m,
        document=ship.tables.document.model_dump(exclude_none=True),
        verdict=verdict,
        reason=sentences(*reasons),
        mass_t=round(sum(side.mass_t for side in sides), 6),
        sides=tuple(sides),
        uncovered_areas=uncovered,
    )


def workable_sides(ship: WholeShip, selection: Sequence[str] = ()) -> list[SideFile]:
    return accepted_sides(ship, lambda f: refuse_unworkable(plans_of(f.file, f.path, selection)))


def accepted_sides(ship: WholeShip, refuse: Callable[[SideFile], object]) -> list[SideFile]:
    """Only their text is kept, so memory does not grow with the ship."""

    def checked(file: SideFile) -> SideFile:
        refuse(file)
        return file

    return ship.each_side(checked)


def work_through(
    ship: WholeShip,
    files: Sequence[SideFile],
    out: Path,
    work: Callable[[SideFile], SideSummary],
    *,
    version: str,
    listener: Listener,
    copies: dict[str, bytes] | None = None,
) -> ShipResult:
    """A side that breaks is inconclusive, and does not stop the others."""
    sides = []
    with publishing(out, SHIP_FILE, [SHIP_FILE], copies) as folder:
        for number, file in enumerate(files, 1):
            listener(Event("note", f"Side {number} of {len(files)}: {file.path.name}."))
            try:
                sides.append(work(file))
            except (InputError, UnfinishedError) as error:
                listener(Event("warning", str(error)))
                cause = str(error).rstrip(".")
                sides.append(unsolved(file, reason=message("failure.unfinished", cause=cause)))
        result = summarise(ship, files[0], sides, version)
        write_result(result, folder.staging / SHIP_FILE)
        for warning in folder.make_way():
            listener(Event("warning", warning))
    return result


def run_if_changed(
    plans: Sequence[Plan], out: Path, options: object, run: Callable[[Finished], RunResult]
) -> tuple[RunResult, bool]:
    """The result, and whether it is new. Jobs are kept, so a change of wording solves nothing."""
    stamp = Stamp(out, [RESULT_FILE], task_key((plans[0].sha256, plans[0].selection, options)))
    if stamp.holds():
        return read_result(out), False
    result = run(finished := Finished(out / STATE_FOLDER / "jobs"))
    finished.drop_others()
    if result.verdict != "inconclusive":  # which may be from a crash, and worth another try
        stamp.write()
    return result, True
