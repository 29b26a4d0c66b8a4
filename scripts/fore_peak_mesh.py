"""Write the fore peak of a small PC7 ship as Nastran bulk data, in m, N and Pa.

Both sides are modelled, from a platform to a deck, and from three frames aft of the collision
bulkhead to the raked stem. There is one element between frames. The scantlings are net.
"""

import math
import textwrap
from collections.abc import Iterator
from itertools import pairwise

from example_meshes import Mesh, Panels, Plate, Point, finish

# In mm. The stem advances by one frame space from each level to the next.
AFT_X, SPACING = 52_150, 350
PLATFORM_Z, RISE = 2_000, 500
BULKHEAD, STEM_FOOT = 3, 8  # frames
STRINGER, DECK = 3, 6  # levels
ENTRANCE_DEG, CANT_DEG = 40, 30
FRAME_DEPTH, STRINGER_BEYOND_FRAMES, FLANGE_WIDTH = 250, 350, 160
NOSE = 175  # by so much is the first frame space behind the stem longer than the others
BEAM_DEPTH, BEAM_THICKNESS = 120, 10
ELEMENT_SIZE = 420

SIDE_SHELL = Plate("SIDE_SHELL", 19)
STEM_SHELL = Plate("STEM_SHELL", 26)
STEM_WEB = Plate("STEM_WEB", 22)
FRAMES = Plate("FRAMES", 22)
CANT_FRAMES = Plate("CANT_FRAMES", 22)
BRACKETS = Plate("BRACKETS", 22)
BREASTHOOKS = Plate("BREASTHOOKS", 20)
STRINGER_WEB = Plate("STRINGER_WEB", 22)
STRINGER_FLANGE = Plate("STRINGER_FLANGE", 22)
COLLISION_BULKHEAD = Plate("COLLISION_BULKHEAD", 14)
BULKHEAD_EDGE = Plate("BULKHEAD_EDGE", 22)
DECKS = {0: Plate("PLATFORM", 16), DECK: Plate("DECK", 16)}


def across(frame: int, level: int, side: int) -> list[Point]:
    """Return a frame's points at one level: the shell, its toe, and on to the centreline."""
    spaces = STEM_FOOT + level - frame
    x, z = AFT_X + frame * SPACING + NOSE * (spaces == 0), PLATFORM_Z + level * RISE
    behind = spaces * SPACING + NOSE * (spaces > 0)
    y = math.tan(math.radians(ENTRANCE_DEG)) * behind * (1 - behind / 14_000)
    cant = math.radians(CANT_DEG if frame > BULKHEAD else 0)
    inboard = FRAME_DEPTH * math.cos(cant) if spaces else 0.0
    breadths = [y - inboard]
    if spaces > 2:
        edge = breadths[0] - STRINGER_BEYOND_FRAMES
        count = max(round(edge / ELEMENT_SIZE), 1)
        breadths += [edge * step / count for step in range(count, 0, -1)]
    toe_x = x - inboard * math.tan(cant)
    if spaces == 1:  # the frame's bracket carries on in its plane
        return [(x, side * y, z), (toe_x, side * breadths[0], z), (x - y * math.tan(cant), 0.0, z)]
    return [(x, side * y, z), *((toe_x, side * each, z) for each in (*breadths, 0.0))]


def add_shell_and_frames(panels: Panels, side: int) -> None:
    for level in range(DECK):
        stem = STEM_FOOT + level
        for frame in range(stem + 1):
            low, high = across(frame, level, side), across(frame, level + 1, side)
            ahead = across(min(frame + 1, stem), level, side), across(frame + 1, level + 1, side)
            plate = STEM_SHELL if frame >= stem - 1 else SIDE_SHELL
            panels.add(plate, [low[0], ahead[0][0], ahead[1][0], high[0]][::side])
            if frame == BULKHEAD:
                add_strip(panels, low, high, BULKHEAD_EDGE, BULKHEAD_EDGE, COLLISION_BULKHEAD)
                if level:
                    panels.stiffen("BULKHEAD_STIFFENERS", low[1:], (1, 0, 0))
            elif 0 < frame < stem:
                span = f"frame {frame}, side {side}, tier {level // STRINGER}"
                plate = CANT_FRAMES if frame > BULKHEAD else FRAMES
                if frame < stem - 1 or not level:
                    panels.add(plate, [low[0], low[1], high[1], high[0]], span)
                    continue
                # The frame ends on a breasthook. Its bracket reaches the web of the stem.
                x, y, z = ((a + b) / 2 for a, b in zip(low[1], high[1], strict=True))
                panels.add(plate, [low[0], low[1], (x, y, z), high[0]], span)
                panels.add(plate, [(x, y, z), high[1], high[0]], span)
                panels.add(BRACKETS, [low[1], low[2], (x, y, z)])


def add_strip(panels: Panels, first: list[Point], second: list[Point], *plates: Plate) -> None:
    """Fill the space between two lines of points: two rows by the shell, and then the rest."""
    rows = 2 if min(len(first), len(second)) > 3 else 1
    for row in range(rows):
        panels.add(plates[row], [first[row], first[row + 1], second[row + 1], second[row]])
    # Each rung joins the points that are next in turn, which leaves a triangle where one is spare.
    first, second = first[rows:], second[rows:]
    count = max(len(first), len(second)) - 1
    rungs = [
        [line[math.ceil(step * (len(line) - 1) / count)] for line in (first, second)]
        for step in range(count + 1)
    ]
    for (a, b), (c, d) in pairwise(rungs):
        if len({a, b, c, d}) > 2:
            panels.add(plates[2], [a, c, d, b])


def add_level(panels: Panels, level: int, side: int) -> None:
    """Add a deck, or a breasthook with any stringer that runs aft from it."""
    stem = STEM_FOOT + level
    hook = 0 if level in DECKS else stem - (3 if level == STRINGER else 2)
    plate = DECKS.get(level, BREASTHOOKS)
    for frame in range(hook, stem):
        aft = across(frame, level, side)
        add_strip(panels, aft, across(frame + 1, level, side), plate, plate, plate)
        if level in DECKS and frame not in (0, BULKHEAD) and frame < stem - 2:
            panels.stiffen("DECK_BEAMS", aft[1:], (0, 0, 1 if level == 0 else -1))
    if level != STRINGER:
        return
    for frame in range(hook):
        aft, fore = across(frame, level, side), across(frame + 1, level, side)
        span = f"stringer, side {side}" if frame >= BULKHEAD else ""
        for row in (0, 1):
            corners = [aft[row], aft[row + 1], fore[row + 1], fore[row]]
            panels.add(STRINGER_WEB, corners, span, takes_hole=bool(span and row))
        if BULKHEAD in (frame, frame + 1):  # a bracket takes over from the flange
            panels.add(STRINGER_WEB, [aft[2], across(BULKHEAD, level, side)[3], fore[2]])
        else:
            add_flange(panels, aft[2], fore[2])
    add_flange(panels, *across(hook, level, side)[2:])


def add_flange(panels: Panels, start: Point, end: Point) -> None:
    for half in (-FLANGE_WIDTH / 2, FLANGE_WIDTH / 2):
        edge = [(x, y, z + half) for x, y, z in (end, start)]
        panels.add(STRINGER_FLANGE, [start, end, *edge])


def fore_peak() -> Mesh:
    panels = Panels(ELEMENT_SIZE)
    for side in (1, -1):
        add_shell_and_frames(panels, side)
        for level in range(DECK + 1):
            add_level(panels, level, side)
    stem = [
        (across(STEM_FOOT + level, level, 1)[0], across(STEM_FOOT + level - 1, level, 1)[-1])
        for level in range(DECK + 1)
    ]
    for low, high in pairwise(stem):
        panels.add(STEM_WEB, [*low, *high[::-1]])
    return panels.mesh()


def card(*fields: object) -> str:
    texts = [f"{x:.7f}"[:8] if isinstance(x, float) else str(x) for x in fields]
    return (texts[0].ljust(8) + "".join(text.rjust(8) for text in texts[1:])).rstrip()


def bulk_data(mesh: Mesh) -> Iterator[str]:
    yield "$ Fore peak of a PC7 ship, with net scantlings. Units: m, N, Pa."
    yield "$ Written by scripts/fore_peak_mesh.py."
    yield from ("SOL 101", "CEND", "$ Elements for group : OUTER_SHELL")
    outer = [str(n) for n, x in enumerate(mesh.shells, start=1) if "SHELL" in x.plate.name]
    yield from textwrap.wrap(f"SET 1 = {', '.join(outer)}", 72, subsequent_indent=" " * 8)
    yield from ("BEGIN BULK", card("MAT1", 1, "2.06+11", "", 0.3, 7850.0))
    plates = mesh.plates()
    for number, plate in enumerate(plates, start=1):
        yield f"$ Elements and Element Properties for region : {plate.name}"
        yield card("PSHELL", number, 1, plate.thickness / 1000, 1, "", 1)
        for element, shell in enumerate(mesh.shells, start=1):
            if shell.plate == plate:
                name = "CQUAD4" if len(shell.nodes) == 4 else "CTRIA3"
                yield card(name, element, number, *shell.nodes)
    for number, name in enumerate(sorted({x.name for x in mesh.beams}), start=len(plates) + 1):
        yield f"$ Elements and Element Properties for region : {name}"
        yield card("PBEAML", number, 1, "", "BAR")
        yield card("", BEAM_THICKNESS / 1000, BEAM_DEPTH / 1000)
        for element, beam in enumerate(mesh.beams, start=10_001):
            if beam.name == name:
                yield card("CBEAM", element, number, *beam.nodes, *map(float, beam.up))
                yield card("", "", "", *[each * BEAM_DEPTH / 2000 for each in beam.up] * 2)
    for number, point in sorted(mesh.nodes.items()):
        yield card("GRID", number, "", *(float(value) / 1000 for value in point))
    yield "ENDDATA"


if __name__ == "__main__":
    model = fore_peak()
    path = finish(model, __doc__, "fore-peak.bdf")
    path.write_text("\n".join(bulk_data(model)) + "\n", encoding="ascii", newline="\n")
