"""A ship's sides, one after another, and their summary."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from fepipe.assess.plan import Plan
from fepipe.assess.run import refuse_unworkable
from fepipe.case import Case
from fepipe.case.ship import SideFile, WholeShip
from fepipe.errors import InputError, UnfinishedError
from fepipe.inputs.problems import Key, Problem, refusal
from fepipe.messages import message, sentences
from fepipe.planning.plans import plans_of
from fepipe.planning.workable import mass_under, workable_case
from fepipe.readings import method_constants
from fepipe.results.highest_class import least_of
from fepipe.results.record import RESULT_FILE, read_record, write_result
from fepipe.results.run import RunResult
from fepipe.results.ship import SHIP_FILE, ShipResult, SideSummary
from fepipe.results.store.files import STATE_FOLDER
from fepipe.results.store.finished import Finished
from fepipe.results.store.folder import publishing
from fepipe.results.store.stamp import Stamp
from fepipe.rules.load_case import CaseLoad, WorstOfShip
from fepipe.rules.load_cases import load_cases
from fepipe.units import MM_PER_M
from fepipe.verdicts import Verdict, worst_verdict
from fepipe.workers.events import Event, Listener
from fepipe.workers.identity import task_key, versions

Outcome = TypeVar("Outcome", bound=Any)


def unsolved(file: SideFile, verdict: Verdict = "inconclusive", reason: str = "") -> SideSummary:
    case = workable_case(file.file, file.path)
    classes = _classes(case)
    side = classes[0].side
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
        mass_t=mass_under(classes[0])["mass_t"],
        mass_scantlings=case.grillage.scantlings,
        areas=tuple(area for each in classes for area in _covered_areas(each)),
        x_m=(aft, fore),
        z_m=(low, high),
        ice_belt_m=(bottom, top),
    )


def _classes(case: Case) -> list[CaseLoad]:
    """Return the load cases of the ship's classes, or else the first given load."""
    found = load_cases(case)
    return [each for each in found if each.areas_of_ship()] or [found[0]]


def _covered_areas(load_case: CaseLoad) -> tuple[str, ...]:
    """Return the hull areas that a side speaks for. A strip lower than its patch is not one."""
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
        highest_classes=result.highest_classes,
    )


def summarise(
    ship: WholeShip, files: Sequence[SideFile], sides: Sequence[SideSummary], version: str
) -> ShipResult:
    case = workable_case(files[0].file, files[0].path)
    covered = {area for side in sides for area in side.areas}
    classes, reached = dict[str, CaseLoad](), set[str]()
    for file in files:
        for each in _classes(workable_case(file.file, file.path)):
            classes[each.name] = each
            reached |= {zone.region for zone in each.side.zones}
    needed = dict.fromkeys(area for each in classes.values() for area in each.areas_of_ship())
    others = [each for each in classes.values() if each.formulas_decide]
    uncovered = tuple(area for area in needed if area not in covered)
    verdict = worst_verdict(side.verdict for side in sides)
    names = tuple(side.name for side in sides if side.verdict == verdict)
    reasons = [
        message("ship.pass") if verdict == "pass" else message(f"ship.{verdict}", names=names)
    ]
    if absent := tuple(area for area in uncovered if area not in reached):
        reasons.append(message("ship.uncovered", areas=absent))
    if strips := tuple(area for area in uncovered if area in reached):
        reasons.append(message("ship.strips", areas=strips))
    return ShipResult(
        fepipe=version,
        name=ship.tables.name,
        rules=case.ship.rules,
        rule_edition=load_cases(case)[0].edition,
        polar_class=case.ship.polar_class,
        ice_classes=tuple(each.name for each in others),
        readings=tuple(reading for each in others for reading in each.readings),
        displacement_t=case.ship.displacement_t,
        upper_ice_waterline_m=case.ship.upper_ice_waterline_m,
        lower_ice_waterline_m=case.ship.lower_ice_waterline_m,
        document=ship.tables.document.model_dump(exclude_none=True),
        verdict=verdict,
        reason=sentences(*reasons),
        mass_t=round(sum(side.mass_t for side in sides), 6),
        sides=tuple(sides),
        uncovered_areas=uncovered,
        highest_classes=least_of([(side.name, side.highest_classes) for side in sides]),
        constants=method_constants(),
        versions=versions(),
    )


def workable_sides(ship: WholeShip, selection: Sequence[str] = ()) -> list[SideFile]:
    return accepted_sides(ship, lambda f: refuse_unworkable(plans_of(f.file, f.path, selection)))


def accepted_sides(ship: WholeShip, refuse: Callable[[SideFile], object]) -> list[SideFile]:
    """Return the sides once `refuse` has accepted each. Only their text is kept in memory."""

    def checked(file: SideFile) -> SideFile:
        refuse(file)
        return file

    return agreeing_sides(ship, checked)


def agreeing_sides(ship: WholeShip, prepare: Callable[[SideFile], Outcome]) -> list[Outcome]:
    """Prepare every side, and refuse one whose load rests on another hull than an earlier one's."""
    first: dict[Key, tuple[WorstOfShip, Path]] = {}

    def agreeing(file: SideFile) -> Outcome:
        found = prepare(file)
        for load_case in load_cases(workable_case(file.file, file.path)):
            for own in load_case.worst_of_ship():
                other, path = first.setdefault(own.key, (own, file.path))
                if own.factor != other.factor:
                    worst = max(own, other, key=lambda each: each.factor).value
                    text = (
                        f"is taken as {own.value:g} here and {other.value:g} in {path.name}, but "
                        f"the whole ship has one value. Give {worst:g}, or the ship's own if that "
                        "asks more, in the ship file alone."
                    )
                    raise refusal([Problem(own.key, text)], str(file.path))
        return found

    return ship.each_side(agreeing)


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
    """Work on each side, and write the summary. A side that breaks is only inconclusive."""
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
        result = summarise(ship, files, sides, version)
        write_result(result, folder.staging / SHIP_FILE)
        for warning in folder.make_way():
            listener(Event("warning", warning))
    return result


def unless_unchanged(
    stamp: Stamp, kind: type[Outcome], work: Callable[[], Outcome], listener: Listener
) -> Outcome:
    """Return the stamp's first record if the stamp still holds, or else do the work."""
    if stamp.holds():
        listener(Event("note", "It has not changed, so its results stand."))
        return read_record(stamp.folder / stamp.records[0], kind)
    result = work()
    classes = getattr(result, "highest_classes", ())
    trials = (trial for each in classes if each.confirmed for trial in each.confirmed.trials)
    # An inconclusive verdict may come from a crash, and is then worth a new try.
    if all(each.verdict != "inconclusive" for each in (result, *trials)):
        stamp.write()
    return result


def run_if_changed(
    plan: Plan, out: Path, options: object, run: Callable[[Finished], RunResult], listener: Listener
) -> RunResult:
    """Run a side unless it is unchanged. Jobs are kept, so a change of wording solves nothing."""

    def work() -> RunResult:
        result = run(finished := Finished(out / STATE_FOLDER / "jobs"))
        finished.drop_others()
        return result

    stamp = Stamp(
        out, [RESULT_FILE], task_key((plan.sha256, plan.mesh_sha256, plan.selection, options))
    )
    return unless_unchanged(stamp, RunResult, work, listener)
