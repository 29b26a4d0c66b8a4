"""p(b) of a side from the solver: first yield of each kind of member, and P_ult."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from fepipe.assess import verdict
from fepipe.assess.batch import batch as batches
from fepipe.assess.batch.job import Job
from fepipe.assess.placement.plan import Plan, make_plan
from fepipe.errors import InputError
from fepipe.inputs.limits import MOST_POSITIONS
from fepipe.inputs.spelling import show
from fepipe.model.patch import Patch
from fepipe.passport.assess import SolvedSide
from fepipe.passport.result import MeshCheck, SectionStrength, Strength
from fepipe.passport.schema import Solver
from fepipe.passport.seas import Sea
from fepipe.results.position import PatchResult
from fepipe.results.store.folder import ResultsFolder
from fepipe.units import MM_PER_M
from fepipe.workers.events import Event, Listener

# An impact requires no pressure, so its path is given one that it cannot reach and stop at.
_OUT_OF_REACH_MPA = 1000.0
_SAME_MM = 1e-3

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

    plan: Plan
    patches: tuple[Patch, ...]
    positions_left_out: tuple[str, ...]
    thicknesses: Sequence[float]
    seas: Sequence[Sea]


def plan_side(
    solver: Solver, folder: Path, thicknesses: Sequence[float], seas: Sequence[Sea]
) -> SidePlan:
    """Refuses bad input, before anything is solved."""
    plan = make_plan(folder / solver.case)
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
            f"solver: {len(sizes)} sizes of patch at {len(chosen)} places are over the limit of "
            f"{MOST_POSITIONS:,} positions. Give fewer lengths_m, patches or ice.thicknesses_m."
        )
    for length, height in sizes:
        for name in chosen:
            label = f"{name}, {length:.10g} x {height:.10g} m"
            patches.setdefault(_resized(plan, positions[name], length, height), label)
    named = tuple(replace(patch, name=label) for patch, label in patches.items())
    left_out = tuple(name for name in positions if name not in chosen)
    return SidePlan(plan, named, left_out, thicknesses, seas)


def solve_side(
    side: SidePlan, section: str, folder: ResultsFolder, where: batches.Where, listener: Listener
) -> SolvedSide:
    """A patch of a sea's height is judged against that sea's line load, as `run` judges its own."""
    case = side.plan.case
    required = {sea.height_m: sea.line_load_mn_per_m / sea.height_m for sea in side.seas}
    jobs = [
        Job(batches.solve, case, p, required.get(p.height_m, _OUT_OF_REACH_MPA), p.name, False)
        for p in side.patches
    ]

    def hear(event: Event) -> None:
        listener(replace(event, text="solved") if event.kind == "finished" else event)

    listener(Event("note", f"Solving {section} under {len(jobs)} patches."))
    with batches.open_batch(side.plan, folder, where, hear) as batch:
        results = batch.run(jobs)
        batch.raise_if_all_failed()

    points = _ultimate(results)
    doubts = [_P_ULT, *_path_doubts(results), *side.plan.case_warnings]
    doubts += [f"Left out of the model: {item}." for item in verdict.left_out(case)]
    checks: tuple[MeshCheck, ...] = ()
    solved = [p for p, result in zip(side.patches, results, strict=True) if _capacity(result)]
    if struck := [patch for patch in solved if patch.height_m in side.thicknesses]:
        yields, checks = _first_yield(side.plan, struck, listener)
        points += yields
        doubts.append(" ".join([_HOT_SPOT, _mesh_sentence(checks)]))
    unsolved = tuple(f"{r.name}: {r.stop_reason}" for r in results if not _capacity(r))
    deviations = verdict.deviations(case, results)
    if side.positions_left_out:
        deviations += (f"solver.patches leaves out {', '.join(side.positions_left_out)}.",)
    strength = SectionStrength(
        section, tuple(points), tuple(doubts), checks, side.plan.sha256, deviations, unsolved
    )
    return SolvedSide(strength, results, case.grillage.framing)


def _resized(plan: Plan, patch: Patch, length: float, height: float) -> Patch:
    """About the same centre, moved inside the model if need be."""
    side, (x, z) = plan.side, patch.centre_mm

    def inside(direction: str, line: float, centre: float, far: float, size: float) -> float:
        half = size * MM_PER_M / 2
        low = side.surface.advance(direction, line, 0.0, half)
        high = side.surface.advance(direction, line, far, -half)
        if low > high + _SAME_MM:
            raise InputError(
                f"a contact of {length:g} x {height:g} m cannot fit in the model of {plan.path}. "
                "Model a larger part of the side, or ask for a smaller contact."
            )
        return min(max(centre, low), high)

    z = inside("vertical", x, z, side.height, height)
    x = inside("horizontal", z, x, side.length, length)
    return Patch("", patch.member, x / MM_PER_M, z / MM_PER_M, length, height)


def _capacity(result: PatchResult) -> float:
    """Zero where nothing is known."""
    return result.capacity_mpa or result.capacity_lower_bound_mpa


def _ultimate(results: Sequence[PatchResult]) -> list[Strength]:
    least: dict[tuple[float, float], float] = {}
    for result in results:
        size = result.height_m, result.width_m
        least[size] = min(_capacity(result), least.get(size, float("inf")))
    return [
        Strength(
            member="primary members",
            source="solver",
            height_m=height,
            length_m=length,
            first_yield_mpa=None,
            ultimate_mpa=pressure,
        )
        for (height, length), pressure in least.items()
    ]


def _first_yield(
    plan: Plan, patches: Sequence[Patch], listener: Listener
) -> tuple[list[Strength], tuple[MeshCheck, ...]]:
    from fepipe.passport.strength import first_yield

    batches.prepare_kernels(listener)
    listener(Event("note", "Finding first yield, and how it depends on the mesh."))
    found = {patch: first_yield.first_yields(plan.case, patch) for patch in patches}
    least: dict[Strength, float] = {}
    for patch, pressures in found.items():
        for member, pressure in pressures.items():
            point = Strength(
                member=member,
                source="solver",
                height_m=patch.height_m,
                length_m=patch.width_m,
                first_yield_mpa=None,
            )
            least[point] = min(pressure, least.get(point, pressure))
    weakest = min(patches, key=lambda patch: min(found[patch].values()))
    try:
        checks = first_yield.mesh_checks(plan.case, weakest)
    except InputError:  # the finer mesh would be too large
        checks = ()
    # A mesh made for P_ult misses part of a peak of stress, which would overstate the speed.
    falls = {c.member: min(c.at_half_size_mpa / c.first_yield_mpa, 1.0) for c in checks}
    return [
        replace(point, first_yield_mpa=pressure * falls.get(point.member, 1.0))
        for point, pressure in least.items()
    ], checks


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
