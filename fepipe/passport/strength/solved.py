"""p(b) of a side from the solver: first yield of each kind of member, and P_ult."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from fepipe.assess import verdict
from fepipe.assess.batch.batch import Batch
from fepipe.assess.position import PositionJob
from fepipe.errors import InputError
from fepipe.inputs.limits import MOST_POSITIONS
from fepipe.inputs.spelling import show
from fepipe.layout.footprint import NoRoom, moved_inside
from fepipe.layout.patch import Patch
from fepipe.passport.assess import SolvedSide
from fepipe.passport.result import MemberKind, MeshCheck, SectionStrength, Strength
from fepipe.passport.schema import Solver
from fepipe.passport.seas import Sea
from fepipe.passport.strength.first_yield import FirstYieldJob
from fepipe.planning.plans import CasePlan, make_plan, parametric_plans
from fepipe.results.governing import proved_mpa
from fepipe.results.position import PatchResult
from fepipe.side_model.source import SideSource
from fepipe.units import MM_PER_M
from fepipe.workers.events import Event, Listener

_HOT_SPOT = (
    "First yield is read at the most stressed point of a linear solution. At a corner, a hole or "
    "a member's end that stress grows as the mesh is refined, and the speed goes with up to the "
    "fourth power of the pressure."
)
_P_ULT = (
    "P_ult is the capacity of the web frames and stringers, as `fepipe run` reads it. Only the "
    "case's own positions are solved, and no weaker bay is searched for."
)


@dataclass(frozen=True)
class SidePlan:
    """A side's case, with a patch of each size at each of its positions."""

    plan: CasePlan
    patches: tuple[Patch, ...]
    positions_left_out: tuple[str, ...]
    thicknesses: Sequence[float]
    seas: Sequence[Sea]


def plan_side(
    solver: Solver, folder: Path, thicknesses: Sequence[float], seas: Sequence[Sea]
) -> SidePlan:
    """Refuses bad input, before anything is solved."""
    why = "a passport needs a side that is given by [grillage]."
    (plan,) = parametric_plans([make_plan(folder / solver.case)], why)
    positions = {patch.name: patch for patch in plan.positions.patches}
    if unknown := [name for name in solver.patches if name not in positions]:
        raise InputError(
            f"solver.patches: {plan.path} has no patch {' or '.join(map(show, unknown))}. "
            f"The choices are: {', '.join(positions)}."
        )
    patches: dict[Patch, str] = {}
    whole = plan.side.length / MM_PER_M
    sizes = [(length, height) for height in thicknesses for length in solver.lengths_m or (whole,)]
    sizes += [(whole, sea.height_m) for sea in seas]  # compression acts all along the side
    chosen = solver.patches or tuple(positions)
    if len(sizes) * len(chosen) > MOST_POSITIONS:
        raise InputError(
            f"solver: {len(sizes)} sizes of patch at {len(chosen)} locations are over the limit of "
            f"{MOST_POSITIONS:,} positions. Give fewer lengths_m, patches or ice.thicknesses_m."
        )
    for length, height in sizes:
        for name in chosen:
            label = f"{name}, {length:.10g} x {height:.10g} m"
            patches.setdefault(_resized(plan, positions[name], length, height), label)
    named = tuple(replace(patch, name=label) for patch, label in patches.items())
    left_out = tuple(name for name in positions if name not in chosen)
    return SidePlan(plan, named, left_out, thicknesses, seas)


def solve_side(side: SidePlan, section: str, batch: Batch, listener: Listener) -> SolvedSide:
    """A patch of a sea's height is judged against that sea's line load, as `run` judges its own.

    An impact requires no pressure.
    """
    plan = side.plan
    required = {sea.height_m: sea.line_load_mn_per_m / sea.height_m for sea in side.seas}
    jobs = [plan.job_at(patch, required.get(patch.height_m)) for patch in side.patches]
    listener(Event("note", f"Solving {section} under {len(jobs)} patches."))
    results = batch.run(jobs)
    batch.raise_if_all_failed(plan.path)
    points = _ultimate(results)
    doubts = [_P_ULT, *_path_doubts(results), *plan.case_warnings]
    doubts += [f"Left out of the model: {item}." for item in plan.source.left_out()]
    unsolved = [f"{r.name}: {r.stop_reason}" for r in results if not proved_mpa(r)]
    checks: tuple[MeshCheck, ...] = ()
    solved = [job for job, result in zip(jobs, results, strict=True) if proved_mpa(result)]
    if struck := [job for job in solved if job.patch.height_m in side.thicknesses]:
        listener(Event("note", "Finding first yield, and how it depends on the mesh."))
        assert isinstance(plan.source, SideSource)
        yields, checks, failures = _first_yield(plan.source, struck, batch)
        points += yields
        unsolved += failures
        doubts.append(" ".join([_HOT_SPOT, _mesh_sentence(checks)]))
    deviations = verdict.deviations(plan, results)
    if side.positions_left_out:
        deviations += (f"solver.patches leaves out {', '.join(side.positions_left_out)}.",)
    strength = SectionStrength(
        section, tuple(points), tuple(doubts), checks, plan.sha256, deviations, tuple(unsolved)
    )
    return SolvedSide(strength, results, plan.case.grillage.framing)


def _resized(plan: CasePlan, patch: Patch, length: float, height: float) -> Patch:
    """About the same centre, moved inside the model if need be."""
    try:
        x, z = moved_inside(plan.layout, *patch.centre_mm, (length, height))
    except NoRoom:
        raise InputError(
            f"a contact of {length:g} x {height:g} m cannot fit in the model of {plan.path}. "
            "Model a larger part of the side, or ask for a smaller contact."
        ) from None
    return plan.layout.on_nearest(
        Patch("", patch.member, x / MM_PER_M, z / MM_PER_M, length, height)
    )


def _ultimate(results: Sequence[PatchResult]) -> list[Strength]:
    least: dict[tuple[float, float], float] = {}
    for result in results:
        size = result.height_m, result.width_m
        least[size] = min(proved_mpa(result), least.get(size, float("inf")))
    return [
        replace(_point("primary members", *size), ultimate_mpa=pressure)
        for size, pressure in least.items()
    ]


def _first_yield(
    source: SideSource, struck: Sequence[PositionJob], batch: Batch
) -> tuple[list[Strength], tuple[MeshCheck, ...], list[str]]:
    """The points, the mesh's effect on them, and the solves that broke."""
    jobs = [
        FirstYieldJob(
            label=f"{j.label}, first yield", source=j.source, patch=j.patch, settings=j.settings
        )
        for j in struck
    ]
    found = batch.run(jobs)
    least: dict[Strength, float] = {}
    for job, record in zip(jobs, found, strict=True):
        for member, pressure in record.mpa.items():
            point = _point(member, job.patch.height_m, job.patch.width_m)
            least[point] = min(pressure, least.get(point, pressure))
    checks: tuple[MeshCheck, ...] = ()
    if not any(record.failure for record in found):
        job, own = min(zip(jobs, found, strict=True), key=lambda pair: min(pair[1].mpa.values()))
        finer = source.refined(0.5)
        label = f"{job.label}, finer mesh"
        found += batch.run([replace(job, label=label, source=finer, may_be_refused=True)])
        checks = tuple(
            MeshCheck(member, source.fine_size_mm, own.mpa[member], halved)
            for member, halved in found[-1].mpa.items()
        )
    if failures := [record.failure for record in found if record.failure]:
        # The solve that is missing may be the weakest, so no speed is known.
        sizes = dict.fromkeys((job.patch.height_m, job.patch.width_m) for job in jobs)
        unknown = (replace(_point("primary members", *size), ultimate_mpa=0.0) for size in sizes)
        return list(unknown), (), failures
    # A mesh made for P_ult misses part of a peak of stress, which would overstate the speed.
    falls = {c.member: min(c.at_half_size_mpa / c.first_yield_mpa, 1.0) for c in checks}
    points = [
        replace(point, first_yield_mpa=pressure * falls.get(point.member, 1.0))
        for point, pressure in least.items()
    ]
    return points, checks, []


def _point(member: MemberKind, height: float, length: float) -> Strength:
    return Strength(
        member=member, source="solver", height_m=height, length_m=length, first_yield_mpa=None
    )


def _mesh_sentence(checks: Sequence[MeshCheck]) -> str:
    if not checks:
        return "A mesh of half the size could not be built, so the effect was not measured."
    changes = ", ".join(
        f"{100 * (check.at_half_size_mpa / check.first_yield_mpa - 1):+.0f} % in the {check.member}"
        for check in checks
    )
    return (
        f"Under the weakest patch, halving the elements from {checks[0].size_mm:g} mm changes "
        f"first yield by {changes}. Each fall is taken off that member's whole curve, and a "
        "finer mesh still may take more."
    )


def _path_doubts(results: Sequence[PatchResult]) -> list[str]:
    doubts = [
        f"{result.name}: no P_ult was found ({result.stop_reason}), so its lower bound is used."
        for result in results
        if result.capacity_mpa is None and result.capacity_lower_bound_mpa
    ]
    if unstable := sum(result.lost_stability for result in results):
        doubts.append(
            f"Stability was lost under {unstable} of {len(results)} patches. P_ult then falls as "
            "the mesh is refined: repeat with a smaller mesh.size_mm."
        )
    return doubts + [f"{result.name}: {text}" for result in results for text in result.warnings]
