"""Load frames that just meet the rule in the solver, and compare their knees with its load.

The solver knows nothing of the formulas for the plastic modulus.

    python scripts/rule_frames.py [--size MM]
"""

import argparse
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq

from fepipe.assess.capacity.curve import Response
from fepipe.fem.prepared import PreparedStructure
from fepipe.fem.step import Guide
from fepipe.fem.structure import Floats, Shells, Steel, Structure
from fepipe.readings import CAPACITY_POINTS_PERCENT, HARDENING_RATIO
from fepipe.rules.polar.formulas import frames, peak_pressure, plating
from fepipe.rules.polar.formulas.area_factor import area_factor
from fepipe.rules.polar.formulas.hull import PolarClass
from fepipe.rules.polar.formulas.ice_load import non_bow_patch
from fepipe.rules.section import Section, plastic_modulus, shear_area
from fepipe.verify.plate_mesh import MIRROR_X, MIRROR_Y, UZ

YIELD_MPA = 355.0
STEEL = Steel(206_000, 0.3, YIELD_MPA, 206_000 / HARDENING_RATIO)  # a case file's defaults
DISPLACEMENT_T = 20_000.0
SPACING_M = 0.4
CAPACITY_POINTS = [percent / 100 for percent in CAPACITY_POINTS_PERCENT]


@dataclass(frozen=True)
class Brief:
    """A midbody frame, all but its web's height."""

    name: str
    polar_class: PolarClass
    span_m: float
    web_thickness_mm: float
    flange_mm: tuple[float, float] = (0.0, 0.0)
    longitudinal: bool = False


BRIEFS = (
    Brief("Flat bar", "PC6", 2.0, 14),
    Brief("Tee", "PC6", 3.0, 10, (80, 12)),
    Brief("Longitudinal tee", "PC6", 2.4, 12, (80, 12), longitudinal=True),
    Brief("Short flat bar", "PC4", 1.4, 16),
)


@dataclass(frozen=True)
class Frame:
    section: Section
    span_mm: float
    loaded_mm: tuple[float, float]  # along the frame and across it
    pressure_mpa: float
    shear_share: float  # a1 or a4


def size_to_rule(brief: Brief) -> Frame:
    """Plating of the rule's thickness, and the web whose modulus equals the required one."""
    patch = non_bow_patch(brief.polar_class, DISPLACEMENT_T)
    factor = area_factor(brief.polar_class, "Mi")
    assert factor is not None
    s, a, b, sy = SPACING_M, brief.span_m, patch.height_m, YIELD_MPA
    base = factor.value * patch.average_pressure_mpa
    on_plate = base * peak_pressure.plating(s, transverse=not brief.longitudinal).value
    if brief.longitudinal:
        shell = plating.longitudinal(s=s, span=a, b=b, p=on_plate, sy=sy)
        p = base * peak_pressure.primary_member(a, patch.width_m).value
        b1 = frames.loaded_height(s=s, b=b).value
        area, loaded = frames.longitudinal_shear_area(a=a, b1=b1, p=p, sy=sy).value, (a, b1)
    else:
        shell = plating.transverse(s=s, span=a, b=b, p=on_plate, sy=sy)
        p = base * peak_pressure.transverse_frame(s, with_stringers=True).value
        area, loaded = frames.transverse_shear_area(a=a, s=s, b=b, p=p, sy=sy).value, (min(a, b), s)
    blank = Section(0, brief.web_thickness_mm, *brief.flange_mm, 0, shell.value, s)

    def surplus(hw: float) -> float:
        section = replace(blank, hw=hw)
        fitted = plastic_modulus(section).value
        common = {"a": a, "p": p, "sy": sy, "required_area": area}
        if brief.longitudinal:
            return fitted - frames.longitudinal_modulus(section, b1=loaded[1], **common).value
        return (
            fitted - frames.transverse_modulus(section, b=b, fitted_modulus=fitted, **common).value
        )

    just_enough_for_shear = 100 * area / blank.twn - blank.tfn + 1e-6
    section = replace(blank, hw=brentq(surplus, just_enough_for_shear, 1000))
    loaded_mm = (1000 * loaded[0], 1000 * loaded[1])
    return Frame(section, 1000 * a, loaded_mm, p, area / shear_area(section).value)


def quarter_model(frame: Frame, size_mm: float, *, large: bool) -> tuple[Structure, Floats]:
    """From mid-span (x = 0) to a clamped end, and from the web's mid-plane (y = 0) to mid-bay.

    The web stands on the plating's mid-surface, as in the product's models. Node 0 is its foot
    at mid-span, and the load factor is the share of the rule's pressure.
    """
    section, (loaded_x, loaded_y) = frame.section, np.divide(frame.loaded_mm, 2)

    def divide(*stops: float) -> Floats:
        edges = np.unique([0.0, *stops])
        pieces = (
            np.linspace(low, high, max(round((high - low) / size_mm), 1) + 1)[1:]
            for low, high in pairwise(edges)
        )
        return np.concatenate([[0.0], *pieces])

    x, depth = divide(loaded_x, frame.span_mm / 2), section.hw + section.tfn / 2
    walls = [
        ([(y, 0.0) for y in divide(loaded_y, 500 * section.s)], section.tpn),
        ([(0.0, z) for z in divide(depth)], section.twn / 2),
    ]
    if section.bf:
        walls.append(([(y, depth) for y in divide(section.bf / 2)], section.tfn))
    outline = list(dict.fromkeys(point for points, _ in walls for point in points))
    coordinates = np.array([(along, *point) for along in x for point in outline])
    node = np.arange(len(coordinates)).reshape(len(x), len(outline))

    quads, thickness, load = [], [], np.zeros((node.size, 6))
    for points, wall_mm in walls:
        for first, second in pairwise(points):
            j, k = outline.index(first), outline.index(second)
            for i in range(len(x) - 1):
                quads.append([node[i, j], node[i + 1, j], node[i + 1, k], node[i, k]])
                thickness.append(wall_mm)
                if second[1] == 0 and x[i + 1] <= loaded_x and second[0] <= loaded_y:
                    area = (x[i + 1] - x[i]) * (second[0] - first[0])
                    load[quads[-1], UZ] += frame.pressure_mpa * area / 4

    fixed = np.zeros((node.size, 6), bool)
    fixed[np.ix_(node[0], MIRROR_X)] = True
    fixed[np.ix_(np.flatnonzero(np.isin(coordinates[:, 1], (0, 500 * section.s))), MIRROR_Y)] = True
    fixed[node[-1]] = True
    shells = Shells(np.array(quads), np.array(thickness, float), np.zeros(len(quads), np.int64))
    return Structure(coordinates, shells, (STEEL,), fixed, large), load


def knee(frame: Frame, size_mm: float, *, large: bool) -> float:
    """The capacity by the product's two tangents, over the rule's pressure."""
    structure, load = quarter_model(frame, size_mm, large=large)
    with PreparedStructure(structure) as prepared:
        path = prepared.path(load)
        response = Response("frame", frame.span_mm, path.linear_displacement[0, UZ])
        longest_mm = 0.002 * frame.span_mm

        class ShortSteps(Guide):
            def allowed_share(self, move: Floats, load_change: float) -> float:
                return min(1.0, longest_mm / abs(float(move[0, UZ])))

        for point in path.follow(path.first_yield(), guide=ShortSteps()):
            response.add(point.load_factor, point.displacement[0, UZ])
            if (capacity := response.capacity(*CAPACITY_POINTS)) is not None:
                return capacity
    raise RuntimeError(f"the path ended before the knee: {path.ending}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=float, default=15.0, help="element size, mm")
    size_mm = parser.parse_args().size
    print("| Frame | Class | Span, m | Profile, mm | Plating, mm | Shear used | Small | Large |")
    print("|---|---|---|---|---|---|---|---|")
    for brief in BRIEFS:
        frame = size_to_rule(brief)
        section = frame.section
        flange = f" + {section.bf:g}x{section.tfn:g}" if section.bf else ""
        small, large = (knee(frame, size_mm, large=each) for each in (False, True))
        print(
            f"| {brief.name} | {brief.polar_class} | {brief.span_m:.1f} "
            f"| {section.hw:.1f}x{section.twn:g}{flange} | {section.tpn:.1f} "
            f"| {frame.shear_share:.2f} | {small:.2f} | {large:.2f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
