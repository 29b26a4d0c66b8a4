"""A small flat side as a yard would mesh it, with one element between frames."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

# The side of fixtures/small-side.toml. Each plate has a set, a thickness, and its own property.
PLATES = {"SHELL": 18, "FRAMES": 20, "WEB": 16, "FLANGE": 20}
XS, ZS = range(0, 2401, 400), range(0, 1601, 400)
FRAME, DEPTH = 200, 310

CASE = """format = 1
[ship]
polar_class = "PC7"
displacement_t = 1000
region = "Mi"
[material]
yield_mpa = 355
[model]
file = "side.inp"
units = "mm"
scantlings = "net"
shell = ["SHELL"]
ice_belt_m = [0.4, 1.2]
plating_nodes = "inner-face"
"""
ARC4 = CASE.replace('polar_class = "PC7"', "").replace('region = "Mi"', "power_kw = 1000")
ARC4 += '[ice_class]\nname = "Arc4"\nregion = "B"\n'


def small_side(frames=ZS[1:-1], xs=XS):
    """Return the elements of each set, as lists of corners."""
    sets = defaultdict(list)
    for aft, fore in pairwise(xs):
        for low, high in pairwise(ZS):
            sets["SHELL"].append([(aft, 0, low), (fore, 0, low), (fore, 0, high), (aft, 0, high)])
        for z in frames:
            sets["FRAMES"].append([(aft, 0, z), (fore, 0, z), (fore, FRAME, z), (aft, FRAME, z)])
    for low, high in pairwise(ZS):
        for a, b in pairwise((0, FRAME, DEPTH)):
            sets["WEB"].append([(1200, a, low), (1200, b, low), (1200, b, high), (1200, a, high)])
        for x in (1100, 1300):
            ends = [(1200, low), (x, low), (x, high), (1200, high)]
            sets["FLANGE"].append([(x, DEPTH, z) for x, z in ends])
    return sets


def write_case(folder, sets, case=CASE, *, plates=PLATES, move=None, shuffle=False, more=""):
    """Write the mesh and its case. `move` maps each point, and `more` is added to the mesh.

    In `more`, a point such as {400,0,800} stands for the number of the node there.
    """
    dice = np.random.default_rng(1)
    points = list(dict.fromkeys(p for elements in sets.values() for e in elements for p in e))
    order = dice.permutation(len(points)) if shuffle else range(len(points))
    number = {point: int(n) + 1 for point, n in zip(points, order, strict=True)}
    scale = 1e-3 if 'units = "m"' in case else 1.0
    lines, count = ["*NODE"], 0
    for point, n in sorted(number.items(), key=lambda each: each[1]):
        lines.append(f"{n}, " + ", ".join(f"{scale * c:.12g}" for c in (move or tuple)(point)))
    for name, elements in sets.items():
        lines.append(f"*ELEMENT, TYPE=S4, ELSET={name}")
        for corners in elements[:: -1 if shuffle else 1]:
            nodes = [number[corner] for corner in corners]
            if shuffle:
                nodes = np.roll(nodes, dice.integers(4))[:: dice.choice([1, -1])].tolist()
            count += 1
            lines.append(", ".join(map(str, (count, *nodes))))
        lines += [f"*SHELL SECTION, ELSET={name}, MATERIAL=STEEL", f"{scale * plates[name]:g}"]
    lines += ["*MATERIAL, NAME=STEEL", "*ELASTIC", f"{206_000 / scale**2:g}, 0.3"]
    for point, n in number.items():
        more = more.replace("{" + ",".join(map(str, point)) + "}", str(n))
    folder.mkdir(exist_ok=True)
    (folder / "side.inp").write_text("\n".join([*lines, more]))
    (folder / "side.toml").write_text(case)
    return folder / "side.toml"


def beams(pairs, section="RECT", sizes="20, 200", first=9001):
    """Return the keywords of beams between pairs of points. They run along x."""
    names = ("{" + ",".join(map(str, point)) + "}" for pair in pairs for point in pair)
    rows = [f"{first + n}, {a}, {b}" for n, (a, b) in enumerate(zip(names, names, strict=True))]
    head = f"*BEAM SECTION, ELSET=BEAMS, MATERIAL=STEEL, SECTION={section}"
    return "\n".join(["*ELEMENT, TYPE=B31, ELSET=BEAMS", *rows, head, sizes, "0, 0, 1", ""])
