"""Mesh or solve seeded random sides, one of the rule's positions each, and check every model.

python scripts/random_grillages.py --count 200          mesh seeds 0 to 199
python scripts/random_grillages.py --count 30 --solve   solve seeds 0 to 29
python scripts/random_grillages.py --show 17            print one seed's case file
"""

import argparse
import random
import statistics
import sys
import time
from dataclasses import replace

import numpy as np
from random_sides import FAMILIES, case_text

from fepipe.case import parse_case
from fepipe.errors import InputError
from fepipe.layout.patch import Patch
from fepipe.model.patch_load import patch_load
from fepipe.model.quality import areas
from fepipe.planning.plans import plan_of
from fepipe.rules.load_case import CaseLoad
from fepipe.rules.load_cases import load_cases
from fepipe.side import Side
from fepipe.side.layout import layout_of
from fepipe.side.mass import STEEL_T_PER_MM3, mass_of
from fepipe.side_model.geometry.mapping import ALONG
from fepipe.side_model.model import SideModel, foot_nodes
from fepipe.side_model.source import side_source

# The mass counts level flanges twice where they cross, and knows of no adjustments.
MOST_STEEL_LOST, MOST_STEEL_GAINED = 0.03, 0.001
# It takes every length on the shell, where on a curved side a flange is shorter or longer.
CURVED_STEEL_ERROR = 0.03


def case_and_patch(seed: int, family: str = "any") -> tuple[CaseLoad, Patch]:
    (case,) = load_cases(parse_case(case_text(seed, family), f"seed {seed}"))
    return case, random.Random(seed).choice(plan_of(case).positions.patches)


def meshed_volume(model: SideModel) -> float:
    shells, beams = model.structure.shells, model.structure.beams
    volume = float(areas(model.nominal[shells.nodes]) @ shells.thickness)
    if beams is not None:
        sections = [sum((b - a) * (d - c) for a, b, c, d in s.rectangles) for s in beams.sections]
        lengths = np.linalg.norm(np.diff(model.nominal[beams.nodes], axis=1)[:, 0], axis=1)
        volume += float((lengths * ~model.spines) @ np.array(sections)[beams.section])
    return volume


def drawn_volume(side: Side) -> float:
    """By the drawings, with the steel that a mid-surface model has twice under each flange."""
    webs = [(m.section, side.true_length(m, m.start, m.end)) for m in side.all_members]
    webs += [(b.section, np.ptp(b.stations) + np.ptp(b.levels)) for b in side.web_stiffeners]
    twice = sum(s.web_thickness_mm * s.flange_thickness_mm / 2 * length for s, length in webs)
    return mass_of(side, "net")["mass_t"] / STEEL_T_PER_MM3 + twice


def steel_change(model: SideModel) -> float:
    """Against the side with its decks as wide as they are modelled."""
    return meshed_volume(model) / drawn_volume(replace(model.side, drawn=None)) - 1


def faults(model: SideModel, patch: Patch) -> list[str]:
    """Misses in the audit, and whatever else a sound model would not show."""
    found = [item.text for item in model.audit if not item.ok]
    change, slack = steel_change(model), 0 if model.side.surface.is_flat else CURVED_STEEL_ERROR
    if not -MOST_STEEL_LOST - slack <= change <= MOST_STEEL_GAINED + slack:
        found.append(f"The steel is off by {change:.2%}.")
    forces = (patch_load(model, layout_of(model.side), patch)[:, :3] * model.normals).sum(axis=1)
    if abs(forces.sum() / (patch.width_m * patch.height_m * 1e6) - 1) > 1e-9:
        found.append("The patch's force is wrong.")
    centre = forces @ model.parametric[:, ::2] / forces.sum()
    if model.side.surface.is_flat and abs(centre - patch.centre_mm).max() > 1e-3:
        found.append("The patch's centre is wrong.")
    for member in model.side.members:
        crossings = {other.position for other in model.side.crossing(member)}
        if not crossings <= set(
            model.parametric[foot_nodes(member, model.parametric), ALONG[member.direction]]
        ):
            found.append(f"The {member.name} lacks a node at a crossing.")
    return found


def mesh_seeds(seeds: range, family: str) -> bool:
    nodes, changes, seconds, sound = [], [], [], 0
    for seed in seeds:
        case, patch = case_and_patch(seed, family)
        start = time.process_time()
        try:
            model = side_source(case).model([patch])
        except InputError as error:
            seconds.append(time.process_time() - start)
            print(f"seed {seed}, {patch.name}: {seconds[-1]:.1f} s, refused: {error}", flush=True)
            continue
        seconds.append(time.process_time() - start)
        nodes.append(len(model.parametric))
        changes.append(steel_change(model))
        found = faults(model, patch)
        sound += not found
        size = f"{seconds[-1]:.1f} s, {nodes[-1]} nodes."
        print(f"seed {seed}, {patch.name}: {size}", *found, flush=True)
    print(f"{sound} of {len(seeds)} are sound.")
    print(f"CPU time: median {statistics.median(seconds):.1f} s, most {max(seconds):.1f} s.")
    if nodes:
        print(f"Nodes: median {statistics.median(nodes):.0f}, most {max(nodes)}.")
        print(f"Steel against the drawings: {min(changes):+.2%} to {max(changes):+.2%}.")
    return sound == len(seeds)


def solve_seeds(seeds: range, family: str) -> bool:
    reached = 0
    for seed in seeds:
        case, patch = case_and_patch(seed, family)
        result, _ = plan_of(case).job(patch, with_fields=False).perform(1, None)
        required = result.required_mpa
        reached += result.capacity_mpa is not None
        capacity = f"{result.capacity_mpa:.3g} MPa" if result.capacity_mpa else "no capacity"
        print(
            f"seed {seed}, {patch.name}: {result.elements} elements, {capacity} against "
            f"{required:.3g} required, {result.verdict}, {result.governing_mode}. "
            f"{result.stop_reason}",
            flush=True,
        )
    print(f"{reached} of {len(seeds)} reach a capacity.")
    return reached == len(seeds)


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=200, help="how many seeds")
    parser.add_argument("--family", choices=FAMILIES, default="any", help="which sides to draw")
    parser.add_argument("--solve", action="store_true", help="find each capacity too")
    parser.add_argument("--show", type=int, metavar="SEED", help="print a case file and stop")
    arguments = parser.parse_args()
    if arguments.show is not None:
        print(case_text(arguments.show, arguments.family), end="")
        return 0
    seeds = range(arguments.first, arguments.first + arguments.count)
    return 0 if (solve_seeds if arguments.solve else mesh_seeds)(seeds, arguments.family) else 1


if __name__ == "__main__":
    sys.exit(main())
