"""Write the bilge and double bottom of a small Polar Class ship as Abaqus input, in mm, N and MPa.

One side is modelled over three floor spaces, from a side girder round the bilge to the lowest
deck of a double side. There are two elements between longitudinals. The scantlings are net.
"""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from example_meshes import Mesh, Panels, Plate, Point, finish

# In mm. The tank top is as high as the bilge's radius, and the double side is as wide.
AFT_X, STEP_X, STEPS_PER_FLOOR, FLOOR_SPACES = 30_000, 350, 4, 3
GIRDER_Y, RADIUS, STEP_GIRTH = 1_600, 1_000, 200
BILGE_FOOT, BILGE_TOP, DECK = 10, 18, 24  # steps round the girth
LONGITUDINAL_DEPTH = 190
DEPTHS = (0, LONGITUDINAL_DEPTH, 460, 730, RADIUS)
STIFFENER = "0., 100., 0., 50., 0., 10., 8."  # a T 100 x 8 + 50 x 10 that stands on its nodes

BOTTOM_SHELL = Plate("BOTTOM_SHELL", 15)
BILGE_SHELL = Plate("BILGE_SHELL", 16)
SIDE_SHELL = Plate("SIDE_SHELL", 16)
LONGITUDINALS = Plate("LONGITUDINALS", 16)
FLOORS = Plate("FLOORS", 17)
GIRDERS = Plate("GIRDERS", 14)
TANK_TOP = Plate("TANK_TOP", 10)
MARGIN_PLATE = Plate("MARGIN_PLATE", 14)
INNER_SIDE = Plate("INNER_SIDE", 10)
DECK_PLATE = Plate("DECK", 14)

STEPS_X = STEPS_PER_FLOOR * FLOOR_SPACES
WALLS = {0: GIRDERS, BILGE_FOOT: GIRDERS, BILGE_TOP: MARGIN_PLATE, DECK: DECK_PLATE}


def point(step_x: int, girth: int, depth: float) -> Point:
    """Return the point that lies this deep inside the outer shell."""
    turn = math.pi / 2 * min(max((girth - BILGE_FOOT) / (BILGE_TOP - BILGE_FOOT), 0), 1)
    y = GIRDER_Y + STEP_GIRTH * min(girth, BILGE_FOOT) + (RADIUS - depth) * math.sin(turn)
    z = RADIUS + STEP_GIRTH * max(girth - BILGE_TOP, 0) - (RADIUS - depth) * math.cos(turn)
    return AFT_X + step_x * STEP_X, y, z


def add_lengthwise(panels: Panels, step: int) -> None:
    def strip(plate: Plate, start: tuple[int, int], end: tuple[int, int], span: str = "") -> None:
        corners = (step, *start), (step + 1, *start), (step + 1, *end), (step, *end)
        panels.add(plate, [point(*each) for each in corners], span)

    for girth in range(DECK):
        is_bottom, is_side = girth < BILGE_FOOT, girth >= BILGE_TOP
        outer = BOTTOM_SHELL if is_bottom else SIDE_SHELL if is_side else BILGE_SHELL
        strip(outer, (girth, 0), (girth + 1, 0))
        if is_bottom or is_side:
            strip(TANK_TOP if is_bottom else INNER_SIDE, (girth, RADIUS), (girth + 1, RADIUS))
    for girth in range(0, DECK + 1, 2):
        if girth in WALLS:
            for outer_depth, inner_depth in pairwise(DEPTHS):
                strip(WALLS[girth], (girth, outer_depth), (girth, inner_depth))
            up = (0, 1, 0) if girth <= BILGE_FOOT else (0, 0, -1)
            line = [point(each, girth, DEPTHS[2]) for each in (step, step + 1)]
            panels.stiffen("WEB_STIFFENERS", line, up)
            continue
        span = f"longitudinal {girth // 2}, space {step // STEPS_PER_FLOOR}"
        strip(LONGITUDINALS, (girth, 0), (girth, LONGITUDINAL_DEPTH), span)
        if not BILGE_FOOT < girth < BILGE_TOP:
            line = [point(each, girth, RADIUS) for each in (step, step + 1)]
            panels.stiffen(
                "INNER_LONGITUDINALS", line, (0, 0, -1) if girth < BILGE_FOOT else (0, 1, 0)
            )


def add_floor(panels: Panels, step: int) -> None:
    is_inner = 0 < step < STEPS_X
    for girth in range(DECK):
        is_bilge = BILGE_FOOT <= girth < BILGE_TOP
        span = f"floor {step}, part {(girth >= BILGE_FOOT) + (girth >= BILGE_TOP)}" * is_inner
        for row, (outer, inner) in enumerate(pairwise(DEPTHS[:2] if is_bilge else DEPTHS)):
            corners = (girth, outer), (girth + 1, outer), (girth + 1, inner), (girth, inner)
            takes_hole = is_inner and row == 0
            panels.add(FLOORS, [point(step, *each) for each in corners], span, takes_hole)
        if girth % 2 == 0 and girth not in WALLS and not is_bilge:
            line = [point(step, girth, depth) for depth in DEPTHS[1:]]
            panels.stiffen("WEB_STIFFENERS", line, (1 if step < STEPS_X else -1, 0, 0))
    outline = [point(step, girth, DEPTHS[1]) for girth in range(BILGE_FOOT, BILGE_TOP + 1)]
    outline += [point(step, BILGE_TOP, depth) for depth in DEPTHS[2:]]
    outline += [point(step, BILGE_FOOT, depth) for depth in DEPTHS[-2:1:-1]]
    panels.add(FLOORS, outline, f"floor {step}, part 1" * is_inner)


def bilge() -> Mesh:
    panels = Panels(size_mm=270)
    for step in range(STEPS_X):
        add_lengthwise(panels, step)
    for step in range(0, STEPS_X + 1, STEPS_PER_FLOOR):
        add_floor(panels, step)
    return panels.mesh()


def row(*values: float) -> str:
    return ", ".join(f"{value + 0:.8g}" for value in values)


def keywords(mesh: Mesh) -> Iterator[str]:
    yield from ("*Heading", "Bilge and double bottom, with net scantlings. Units: mm, N, MPa.")
    yield from ("** Written by scripts/bilge_mesh.py.", "*Part, name=HULL", "*Node")
    yield from (row(number, *np.round(xyz, 2)) for number, xyz in sorted(mesh.nodes.items()))
    for plate in mesh.plates():
        own = [(n, *x.nodes) for n, x in enumerate(mesh.shells, start=1) if x.plate == plate]
        for count in sorted({len(each) - 1 for each in own}):
            yield f"*Element, type=S{count}R, elset={plate.name}"
            yield from (row(*each) for each in own if len(each) == count + 1)
        yield f"*Shell Section, elset={plate.name}, material=STEEL"
        yield row(plate.thickness, 5)
    yield from ("*Elset, elset=OUTER_SHELL", "BOTTOM_SHELL, BILGE_SHELL, SIDE_SHELL")

    groups: dict[tuple[str, str], list[str]] = {}
    for number, beam in enumerate(mesh.beams, start=10_001):
        axis = np.subtract(*(mesh.nodes[node] for node in beam.nodes[::-1]))
        first_axis = np.cross(beam.up, axis / np.linalg.norm(axis)).round(6)
        groups.setdefault((beam.name, row(*first_axis)), []).append(row(number, *beam.nodes))
    for number, ((name, direction), lines) in enumerate(groups.items(), start=1):
        yield from (f"*Element, type=B31, elset={name}_{number}", *lines)
        yield f"*Beam Section, elset={name}_{number}, material=STEEL, section=I"
        yield from (STIFFENER, direction)
    yield from ("*End Part", "*Assembly, name=SHIP", "*Instance, name=HULL-1, part=HULL")
    yield from (
        "*End Instance",
        "*End Assembly",
        "*Material, name=STEEL",
        "*Elastic",
        "206000., 0.3",
    )


if __name__ == "__main__":
    model = bilge()
    path = finish(model, __doc__, "bilge.inp")
    path.write_text("\n".join(keywords(model)) + "\n", encoding="ascii", newline="\n")
