"""From a deck case to its verdict."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fepipe.deck import formulas
from fepipe.deck.directions import direction, von_mises, worst_directions
from fepipe.deck.loads import FittingLoad, design_loads, doubts, equipment
from fepipe.deck.mesh import DeckModel, audit, build_deck_model
from fepipe.deck.panel import Seat, build_panel
from fepipe.deck.response import SHIP_AXES, Gauges, load_points, unit_loads
from fepipe.deck.result import DeckResult, LoadResult
from fepipe.deck.schema import DeckCase
from fepipe.fem.prepared import PreparedStructure
from fepipe.fem.structure import Floats
from fepipe.units import MM_PER_M
from fepipe.verdicts import with_deviations

_N_PER_KN = 1000.0
_COARSEST_MM = 150.0  # the product's own bound: the rule leaves the size to judgement
_NOT_CHECKED = (
    "The fittings themselves, their bolts and welds, and their wear allowance (Part III, 4.3.5)",
    "Buckling, and the bending stress of plates, which mid-plane stress leaves out",
    "Loads on several fittings at once, and any other load on the deck",
    "Openings and slots in webs: every web is solid and fully welded",
)


@dataclass(frozen=True)
class SolvedLoad:
    """A load in its worst direction, with its fields in the model's axes."""

    result: LoadResult
    forces: Floats  # (nodes, 6)
    displacement: Floats  # (nodes, 6)
    von_mises: Floats  # (shells,)
    envelope: Floats  # (shells,), each in its own worst direction


def solve_deck(case: DeckCase, threads: int = 1) -> tuple[DeckModel, list[SolvedLoad]]:
    """Solve every load on a deck. Raise InputError for a case that cannot be built."""
    loads = [tuple(design_loads(fitting)) for fitting in case.fitting]
    model = build_deck_model(case, build_panel(case))
    gauges = Gauges(model)
    # All of a fitting's loads act at one height.
    points = [
        (seat, own, list(load_points(seat, own[0].height_m)))
        for seat, own in zip(model.panel.seats, loads, strict=True)
    ]
    forces = np.array([unit_loads(model, seat, at) for seat, _, each in points for at in each])
    with PreparedStructure(model.structure, threads) as prepared:
        units = zip(forces, prepared.linear(forces), strict=True)
    solved = []
    for seat, own, places in points:
        tried = [(at, *next(units)) for at in places]
        solved += [_worst(gauges, seat, load, tried) for load in own]
    return model, solved


def judge(
    case: DeckCase, model: DeckModel, loads: Sequence[LoadResult], version: str, sha256: str
) -> DeckResult:
    items = audit(model)
    deviations = [f"The model does not meet clause {i.clause}. {i.text}" for i in items if not i.ok]
    if case.mesh.size_mm > _COARSEST_MM:
        deviations.append(f"mesh.size_mm is above {_COARSEST_MM:g}, which averages peaks away.")
    worst = max(loads, key=lambda load: load.utilisation)
    verdict = with_deviations(worst.verdict, deviations)
    reason = (
        f"The {worst.load} load on {worst.fitting} brings the {worst.part} to "
        f"{worst.von_mises_mpa:.1f} MPa, against {worst.permissible_mpa:g} MPa."
    )
    if verdict != worst.verdict:
        reason += " A deviation bars a pass."
    normal, shear = formulas.permissible_stresses(case.material.yield_mpa)
    return DeckResult(
        fepipe=version,
        name=case.name,
        case_sha256=sha256,
        verdict=verdict,
        reason=reason,
        equipment=equipment(case.ship) if case.ship else None,
        permissible_normal_mpa=normal,
        permissible_shear_mpa=shear,
        loads=tuple(loads),
        elements=len(model.element_plate),
        audit=items,
        deviations=tuple(deviations),
        doubts=tuple(doubts(case)),
        not_checked=_NOT_CHECKED,
        warnings=model.notes,
    )


def _worst(
    gauges: Gauges, seat: Seat, load: FittingLoad, tried: Sequence[tuple[Floats, Floats, Floats]]
) -> SolvedLoad:
    """Return a load's worst case. `tried` has each point, its unit loads and their moves."""
    newtons = load.force_kn * _N_PER_KN
    stresses = [newtons * gauges.stresses(moves) for _, _, moves in tried]
    found = [worst_directions(each, load.heading_deg, load.elevation_deg) for each in stresses]
    peaks = np.array([each.von_mises for each in found])
    if not np.isfinite(peaks).all():
        raise ArithmeticError("the elastic solution is not finite")
    post, gauge = divmod(int((peaks / gauges.yield_mpa).argmax()), peaks.shape[1])
    stress, heading, elevation = (float(each[gauge]) for each in found[post])
    point, forces, moves = tried[post]
    pull = direction(heading, elevation)
    displacement = newtons * np.tensordot(pull, moves, 1)
    permissible, _ = formulas.permissible_stresses(float(gauges.yield_mpa[gauge]))
    result = LoadResult(
        fitting=seat.fitting.name,
        load=load.name,
        clause=load.clause,
        force_kn=load.force_kn,
        height_m=load.height_m,
        base_moment_kn_m=load.force_kn * load.height_m,
        heading_range_deg=load.heading_deg,
        elevation_range_deg=load.elevation_deg,
        heading_deg=heading,
        elevation_deg=elevation,
        load_point_m=_metres(SHIP_AXES @ point),
        von_mises_mpa=stress,
        permissible_mpa=permissible,
        utilisation=stress / permissible,
        part=gauges.part(gauge),
        place_m=_metres(gauges.places[gauge]),
        deflection_mm=float(abs(displacement[:, :3] @ SHIP_AXES[2]).max()),
        verdict="pass" if stress <= permissible else "fail",
    )
    return SolvedLoad(
        result,
        newtons * np.tensordot(pull, forces, 1),
        displacement,
        von_mises(np.tensordot(pull, stresses[post], 1))[: gauges.shells],
        peaks.max(axis=0)[: gauges.shells],
    )


def _metres(point: Floats) -> tuple[float, ...]:
    return tuple(round(value / MM_PER_M, 4) + 0.0 for value in point.tolist())
