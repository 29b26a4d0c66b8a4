"""Export a parametric side, read it back as a yard's own mesh, and compare the two.

python scripts/round_trip.py cases/undersized.toml --run DIR

Both formats must give one model. So must a copy of the mesh that is in metres and mirrored, with
shuffled numbers and reversed normals. Only that copy is therefore run.
"""

import argparse
import json
import re
import tempfile
from collections import Counter, defaultdict
from itertools import count, pairwise, product
from pathlib import Path

import numpy as np
import tomlkit

import fepipe
from fepipe.case.reader import read_whole
from fepipe.layout.directions import other_way, point_on
from fepipe.mesh_files.reader import read_mesh
from fepipe.planning.plans import CasePlan, make_plan
from fepipe.side import Member


def read_back(case: Path, to: str, folder: Path, patch: str | None = None) -> Path:
    """Export the case without its imperfection, and return a case that has that mesh."""
    document, plan = tomlkit.parse(read_whole(case).text), make_plan(case)
    perfect = {**document.unwrap(), "analysis": {"imperfection": "none"}}
    perfect["mesh"] = perfect.get("mesh", {}) | {"beams_outside_belt": False}
    (source := folder / "perfect.toml").write_text(tomlkit.dumps(perfect), "utf-8")
    deck = fepipe.export(source, to, patch=patch, out=folder / f"side.{to}")
    opening = re.sub(r"\n(\$|\*\*)", "", deck.read_text()[:2000])
    shell = re.search(r"has\s+the\s+properties\s+(\[.*?\])", opening)
    assert shell
    # An export has the panel's own corner as its origin, and one steel for each yield stress.
    own = {key: value for key, value in document.unwrap().items() if key not in _OF_A_GRILLAGE}
    for key in [key for key in own["ship"] if key.endswith("ice_waterline_m")]:
        own["ship"][key] = round(own["ship"][key] - plan.layout.axes.origin_z / 1000, 6)
    own["model"] = {
        "file": deck.name,
        "units": "mm",
        "scantlings": "net",
        "shell": json.loads(shell[1]),
        "ice_belt_m": [z / 1000 for z in plan.side.ice_belt],
        "plating_nodes": "inner-face",
    }
    if any(member.given.is_bulb or member.given.is_rolled for member in plan.side.members):
        own["model"]["member"] = [{"sets": _properties(deck, to), "rolled": True}]
    (path := folder / f"{to}.toml").write_text(tomlkit.dumps(own), "utf-8")
    return path


_OF_A_GRILLAGE = ("grillage", "steel", "patch", "sizing", "mesh")


def _properties(deck: Path, to: str) -> list[int]:
    last = deck.read_text().count("PSHELL" if to == "nastran" else "*SHELL SECTION")
    return list(range(1, last + 1))


def members(plan: CasePlan) -> Counter[tuple[object, ...]]:
    """Count the members by their kind, direction and position, and a primary one's supports."""
    return Counter(
        (m.kind, m.direction, round(m.across(*m.middle)), tuple(map(round, m.supports)))
        for m in plan.layout.members
    )


def disguised(case: Path, wear: float = 0.0, internal: float = 0.0) -> Path:
    """Write the case's mesh of shells again, in every other way that should change nothing.

    With the additions of the shell and of the other steel, it has as-built scantlings.
    """
    document, dice = tomlkit.parse(case.read_text("utf-8")).unwrap(), np.random.default_rng(1)
    mesh = read_mesh(case.parent / document["model"]["file"], "mm")
    shells, points = mesh.shells, mesh.coordinates * (1, -1, 1) / 1000
    assert not len(mesh.beams.nodes)
    numbers, labels = (dice.permutation(len(each)) + 1 for each in (points, shells.nodes))
    lines = ["*MATERIAL, NAME=STEEL", "*ELASTIC", "2.06e11, 0.3", "*NODE"]
    lines += [", ".join(map(str, (numbers[n], *points[n]))) for n in np.argsort(numbers)]
    for number in np.unique(shells.property):
        rows = dice.permutation(np.flatnonzero(shells.property == number))
        corners = len(set(shells.nodes[rows[0]]))
        lines.append(f"*ELEMENT, TYPE=S{corners}, ELSET=P{number}")
        for row in rows:
            nodes = np.roll(shells.nodes[row, :corners], dice.integers(4))[:: dice.choice([1, -1])]
            lines.append(", ".join(map(str, (labels[row], *numbers[nodes]))))
        lines.append(f"*SHELL SECTION, ELSET=P{number}, MATERIAL=STEEL")
        addition = wear if number in document["model"]["shell"] else internal
        lines.append(str((shells.thickness[rows[0]] + addition) / 1000))
    case.with_name("disguised.inp").write_text("\n".join(lines))
    document["model"] |= {"file": "disguised.inp", "units": "m"}
    if wear:
        document["model"] |= {"scantlings": "as-built", "internal_corrosion_mm": internal}
    (path := case.with_name("disguised.toml")).write_text(tomlkit.dumps(document), "utf-8")
    return path


def coarse(case: Path, read: Path) -> Path:
    """Mesh a flat single side with one element between frames. `read` is its case, read back."""
    plan, sets = make_plan(case), defaultdict(list)
    side, step = plan.side, 1000 * plan.case.grillage.frames.spacing_m
    lines = {}
    for way, far in (("vertical", side.length), ("horizontal", side.height)):
        marks = sorted({0.0, far, *(m.position for m in side.members if m.direction == way)})
        steps = (np.linspace(a, b, round((b - a) / step) + 1) for a, b in pairwise(marks))
        lines[way] = np.unique(np.concatenate(list(steps))).tolist()
    for (a, b), (c, d) in product(*map(pairwise, lines.values())):
        sets["SHELL", side.strakes[0].thickness].append(
            [(a, 0, c), (b, 0, c), (b, 0, d), (a, 0, d)]
        )
    levels = sorted({0.0, *(member.depth for member in side.members)})
    for member in side.members:

        def at(along: float, level: float, aside: float = 0.0, own: Member = member) -> tuple:
            x, z = point_on(own.direction, own.position + aside, along)
            return x, level, z

        top, half = member.depth, member.flange_width / 2
        for a, b in pairwise(lines[other_way(member.direction)]):
            for low, high in pairwise(each for each in levels if each <= top):
                web = [at(a, low), at(b, low), at(b, high), at(a, high)]
                sets["WEB", member.web_thickness].append(web)
            for aside in (-half, half) if half else ():
                flange = [at(a, top), at(b, top), at(b, top, aside), at(a, top, aside)]
                sets["FLANGE", member.flange_thickness].append(flange)

    points = dict.fromkeys(point for own in sets.values() for each in own for point in each)
    number, labels = {point: n for n, point in enumerate(points, 1)}, count(1)
    text = ["*MATERIAL, NAME=STEEL", "*ELASTIC", "206000, 0.3", "*NODE"]
    text += [", ".join(map(str, (n, *point))) for point, n in number.items()]
    for n, ((_, thickness), own) in enumerate(sets.items()):
        text.append(f"*ELEMENT, TYPE=S4, ELSET=P{n}")
        text += [", ".join(map(str, (next(labels), *map(number.get, each)))) for each in own]
        text += [f"*SHELL SECTION, ELSET=P{n}, MATERIAL=STEEL", str(thickness)]
    read.with_name("coarse.inp").write_text("\n".join(text))
    document = tomlkit.parse(read.read_text("utf-8")).unwrap()
    document["model"] |= {"file": "coarse.inp", "units": "mm", "shell": ["P0"]}
    (path := read.with_name("coarse.toml")).write_text(tomlkit.dumps(document), "utf-8")
    return path


def difference_mm(first: CasePlan, second: CasePlan) -> float:
    """Return how far the nodes of two models lie apart, or infinity if anything else differs."""
    a, b = (plan.source.model(plan.positions.patches[-1:]).structure for plan in (first, second))
    pairs = [(x.shells.nodes, x.shells.thickness, x.fixed) for x in (a, b)]
    if members(first) != members(second) or not all(map(np.array_equal, *pairs)):
        return np.inf
    return min(abs(a.coordinates * (1, y, 1) - b.coordinates).max() for y in (1, -1))


def compare(case: Path, folder: Path) -> Path:
    """Print how the meshes differ from the case and from each other. Return the disguised one."""
    own = make_plan(case)
    patch = next(p.name for p in own.positions.patches if p.name.endswith("web-frame-midspan"))
    paths = [read_back(case, to, folder, patch) for to in ("nastran", "abaqus")]
    # An export is net, and a Baltic class judges members as they are built.
    additions = own.side.strakes[0].addition, own.side.members[0].corrosion_addition
    paths.append(disguised(paths[-1], *(additions if own.case.ice_class else ())))
    nastran, *others = map(make_plan, paths)
    lost, new = members(own) - members(nastran), members(nastran) - members(own)
    print(f"{case}: {len(own.layout.members)} members; lost {list(lost)}; new {list(new)}")
    for path, plan in zip(paths[1:], others, strict=True):
        print(f"  {path.stem} differs from nastran by {difference_mm(nastran, plan):.2g} mm")
    return paths[-1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="+", type=Path)
    parser.add_argument("--run", type=Path, metavar="DIR", help="compare whole runs, kept there")
    parser.add_argument("--coarse", action="store_true", help="also one element between frames")
    options = parser.parse_args()
    for case in options.cases:
        with tempfile.TemporaryDirectory() as scratch:
            folder = options.run / case.stem if options.run else Path(scratch)
            folder.mkdir(parents=True, exist_ok=True)
            back = compare(case, folder)
            paths = [back, case, *([coarse(case, back)] if options.coarse else [])]
        for path in paths if options.run else ():
            result = fepipe.run(path, out=folder / f"{path.stem}-results", jobs=1, report=False)
            found = {p.name: round(p.capacity_mpa or 0, 3) for p in result.patches}
            print(f"  {path.stem}: {result.verdict}; P_ult {found}", flush=True)


if __name__ == "__main__":
    main()
