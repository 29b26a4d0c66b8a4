"""Mesh seeded random grillages with awkward dimensions, and check every model.

python scripts/random_grillages.py --count 200      mesh seeds 0 to 199
python scripts/random_grillages.py --show 17        print one seed's case file
"""

import argparse
import random
import statistics
import sys
import time

import numpy as np

from fepipe.case import Case, parse_case
from fepipe.fem.structure import Floats
from fepipe.model.build import Model, build_model
from fepipe.model.patch import Patch
from fepipe.model.quality import areas
from fepipe.model.side import Member, Side

# Snapping and cutting back may take away this share of the steel.
MOST_STEEL_LOST = 0.03


def case_text(seed: int) -> str:
    """A case file with one patch. Half the choices aim at a near miss between two members."""
    rng = random.Random(seed)
    spacing = rng.choice([350, 400, 600, rng.randint(300, 800)])
    framing = rng.choice(["transverse", "longitudinal"])
    length = _near_a_frame(rng, rng.randint(4000, 12000), spacing)
    height = _near_a_frame(rng, rng.randint(3000, 8000), spacing)
    frame_depth = rng.randint(140, 400)
    web_depth = rng.randint(max(350, frame_depth + 100), 1200)
    stringer_depth = rng.choice(
        [
            rng.randint(frame_depth + 50, web_depth),
            rng.randint(frame_depth + 50, web_depth),
            web_depth,
            web_depth + rng.randint(-40, 40),
            web_depth + rng.randint(50, 300),
            frame_depth + rng.choice([0, rng.randint(-30, 40)]),
        ]
    )
    stringers = ""
    if has_stringers := rng.random() < 0.75:
        stringers = f"""
[grillage.stringers]
z_m = {_positions(rng, height, spacing)}
profile = "{_profile(rng, stringer_depth, 0.85, 300)}"
"""
    size = rng.randint(60, 130)
    mesh = rng.choice(
        [""] * 4
        + [f"\n[mesh]\nsize_mm = {size}\ncoarse_size_mm = {times * size}\n" for times in (1, 2, 6)]
    )
    width, tall = rng.randint(1500, 3500), rng.randint(400, 1100)
    return f"""format = 1
name = "Random grillage {seed}"

[ship]
polar_class = "PC{rng.randint(1, 7)}"
displacement_t = {rng.randint(5, 60) * 1000}
region = "Mi"

[material]
yield_mpa = {rng.choice([315, 355, 390, 500])}

[grillage]
length_m = {length / 1000}
height_m = {height / 1000}
framing = "{framing}"
ice_belt_m = [0.4, {(height - 400) / 1000}]
scantlings = "net"

[grillage.plating]
thickness_mm = {rng.randint(24, 70) / 2}

[grillage.frames]
spacing_m = {spacing / 1000}
profile = "{_profile(rng, frame_depth, 0.5, 160)}"

[grillage.web_frames]
x_m = {_positions(rng, length, spacing)}
profile = "{_profile(rng, web_depth, 0.85, 350)}"
{stringers}{mesh}
[[patch]]
name = "random"
member = "{rng.choice(["web_frame", "stringer"]) if has_stringers else "web_frame"}"
x_m = {rng.randint(width // 2 + 1, length - width // 2 - 1) / 1000}
z_m = {rng.randint(tall // 2 + 1, height - tall // 2 - 1) / 1000}
width_m = {width / 1000}
height_m = {tall / 1000}
"""


def _near_a_frame(rng: random.Random, place: int, spacing: int) -> int:
    frame = round(place / spacing) * spacing
    miss = rng.choice([1, 15, 30, rng.randint(20, 180)]) * rng.choice([-1, 1])
    return rng.choice([frame, frame, frame + miss, place])


def _positions(rng: random.Random, extent: int, spacing: int) -> list[float]:
    bays = max(2, round(extent / rng.randint(1600, 3200)))
    return [_near_a_frame(rng, extent * bay // bays, spacing) / 1000 for bay in range(1, bays)]


def _profile(rng: random.Random, depth: int, tee_chance: float, widest_flange: int) -> str:
    web = rng.randint(10, 24)
    if rng.random() > tee_chance:
        return f"FB {depth}x{max(web, depth // 25)}"
    flange = 2 * rng.randint(6, 14)
    return f"T {depth - flange // 2}x{web} + {rng.randint(60, widest_flange)}x{flange}"


def case_and_patch(seed: int) -> tuple[Case, Patch]:
    case = parse_case(case_text(seed), f"seed {seed}")
    given = case.patch[0]
    assert given.width_m is not None
    assert given.height_m is not None
    return case, Patch(
        given.name, given.member, given.x_m, given.z_m, given.width_m, given.height_m
    )


def steel_volume(side: Side) -> float:
    """By the members' own dimensions. Where level flanges overlap, the thicker counts."""
    volume = side.length * side.height * side.plating_thickness
    volume += sum(side.length_of(m) * m.depth * m.web_thickness for m in side.members)
    for depth in {member.depth for member in side.members}:
        level = [member for member in side.members if member.depth == depth]
        widths, upright = _strips([m for m in level if m.direction == "vertical"], side.length)
        heights, flat = _strips([m for m in level if m.direction == "horizontal"], side.height)
        volume += float(widths @ np.maximum.outer(upright, flat) @ heights)
    return volume


def _strips(members: list[Member], extent: float) -> tuple[Floats, Floats]:
    """Width and thickness of each strip between the edges of these parallel flanges."""
    edges = [m.position + sign * m.flange_width / 2 for m in members for sign in (-1, 1)]
    lines = np.unique([0.0, extent, *edges])
    middles = (lines[1:] + lines[:-1]) / 2
    thickness = np.zeros(len(middles))
    for member in members:
        covered = abs(middles - member.position) < member.flange_width / 2
        thickness = np.maximum(thickness, covered * member.flange_thickness)
    return np.diff(lines), thickness


def steel_change(model: Model) -> float:
    """The mesh's steel over the members', less one."""
    shells = model.structure.shells
    return (
        float(areas(model.perfect[shells.nodes]) @ shells.thickness) / steel_volume(model.side) - 1
    )


def faults(model: Model, patch: Patch) -> list[str]:
    """Misses in the audit, and whatever else a sound model would not show."""
    found = [item.text for item in model.audit if not item.ok]
    change = steel_change(model)
    adjusted = model.audit[-1].measured != 0
    if not (-MOST_STEEL_LOST if adjusted else -1e-7) <= change <= 1e-7:
        found.append(f"The steel is off by {change:.4%}.")
    forces = model.structure.load[:, 1]
    if abs(forces.sum() / (patch.width_m * patch.height_m * 1e6) - 1) > 1e-9:
        found.append("The patch's force is wrong.")
    if abs(forces @ model.perfect[:, ::2] / forces.sum() - patch.centre_mm).max() > 1e-5:
        found.append("The patch's centre is wrong.")
    for member in model.side.members:
        if not set(model.side.bay_ends(member)) <= set(model.line(member)[1]):
            found.append(f"The {member.name} lacks a node at a crossing.")
    return found


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=200, help="how many seeds")
    parser.add_argument("--show", type=int, metavar="SEED", help="print a case file and stop")
    arguments = parser.parse_args()
    if arguments.show is not None:
        print(case_text(arguments.show), end="")
        return 0

    nodes, seconds, changes, failed = [], [], [], 0
    for seed in range(arguments.first, arguments.first + arguments.count):
        case, patch = case_and_patch(seed)
        start = time.process_time()
        model = build_model(case, patch)
        seconds.append(time.process_time() - start)
        nodes.append(len(model.perfect))
        changes.append(steel_change(model))
        found = faults(model, patch)
        failed += bool(found)
        print(f"seed {seed}: {nodes[-1]} nodes, {seconds[-1]:.2f} s.", *found, flush=True)
    print(
        f"{len(nodes) - failed} of {len(nodes)} are sound. "
        f"Nodes: median {statistics.median(nodes):.0f}, most {max(nodes)}. "
        f"Processor time: median {statistics.median(seconds):.2f} s, most {max(seconds):.2f} s. "
        f"Steel: {min(changes):+.2%} to {max(changes):+.2%}."
    )
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
