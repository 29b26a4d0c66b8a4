"""What the two example meshes share: panels meshed by gmsh, and faults planted in the result.

It uses nothing of fepipe, so that the examples stand for the work of another program.
"""

import argparse
import random
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import gmsh
import numpy as np

Point = tuple[float, float, float]  # in mm

FAULTS = ("thin-web", "hole", "unwelded-edge")
THIN_SHARE = 0.35
UNWELDED_GAP_MM = 0.5


@dataclass(frozen=True)
class Plate:
    name: str
    thickness: float


@dataclass(frozen=True)
class Shell:
    nodes: tuple[int, ...]
    plate: Plate
    span: str  # of the web that it belongs to, if faults may be planted there
    takes_hole: bool


@dataclass(frozen=True)
class Beam:
    nodes: tuple[int, int]
    name: str
    up: Point  # from the plate towards the flange


@dataclass
class Mesh:
    nodes: dict[int, Point]
    shells: list[Shell]
    beams: list[Beam]

    def plates(self) -> list[Plate]:
        return list(dict.fromkeys(shell.plate for shell in self.shells))

    def centre(self, nodes: Sequence[int]) -> Point:
        x, y, z = np.mean([self.nodes[node] for node in nodes], axis=0).tolist()
        return x, y, z


class Panels:
    """Panels that share their points and edges. Each edge is one element long."""

    def __init__(self, size_mm: float) -> None:
        gmsh.initialize(readConfigFiles=False, interruptible=False)
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.option.setNumber("Mesh.MeshSizeMax", size_mm)
        gmsh.option.setNumber("Mesh.RecombinationAlgorithm", 0)
        gmsh.option.setNumber("Mesh.Smoothing", 5)
        self._points: dict[Point, int] = {}
        self._lines: dict[tuple[int, int], int] = {}
        self._panels: list[tuple[int, Plate, str, bool]] = []
        self._beams: list[Beam] = []

    def add(
        self, plate: Plate, corners: Sequence[Point], span: str = "", takes_hole: bool = False
    ) -> None:
        """A panel of three or four corners is one element. gmsh fills a flat one with more."""
        geo, points = gmsh.model.geo, list(dict.fromkeys(map(self._point, corners)))
        loop = geo.addCurveLoop([self._line(*ends) for ends in pairwise([*points, points[0]])])
        if len(points) > 4:
            surface = geo.addPlaneSurface([loop])
        else:
            surface = geo.addSurfaceFilling([loop])
            geo.mesh.setTransfiniteSurface(surface)
        geo.mesh.setRecombine(2, surface)
        self._panels.append((surface, plate, span, takes_hole))

    def stiffen(self, name: str, line: Sequence[Point], up: Point) -> None:
        self._beams += [Beam(ends, name, up) for ends in pairwise(map(self._point, line))]

    def mesh(self) -> Mesh:
        gmsh.model.geo.synchronize()
        gmsh.model.mesh.generate(2)
        tags, coordinates, _ = gmsh.model.mesh.getNodes()
        points = map(tuple, coordinates.reshape(-1, 3).tolist())
        mesh = Mesh(dict(zip(tags.tolist(), points, strict=True)), [], [])
        for surface, *rest in self._panels:
            _, elements, blocks = gmsh.model.mesh.getElements(2, surface)
            for numbers, nodes in zip(elements, blocks, strict=True):
                rows = nodes.reshape(len(numbers), -1).tolist()
                mesh.shells += [Shell(tuple(row), *rest) for row in rows]
        for beam in self._beams:
            first, second = (int(gmsh.model.mesh.getNodes(0, end)[0][0]) for end in beam.nodes)
            mesh.beams.append(replace(beam, nodes=(first, second)))
        gmsh.finalize()
        return mesh

    def _point(self, point: Point) -> int:
        x, y, z = (round(value, 2) for value in point)
        if (x, y, z) not in self._points:
            self._points[x, y, z] = gmsh.model.geo.addPoint(x, y, z)
        return self._points[x, y, z]

    def _line(self, first: int, second: int) -> int:
        if (first, second) not in self._lines:
            line = gmsh.model.geo.addLine(first, second)
            gmsh.model.geo.mesh.setTransfiniteCurve(line, 2)
            self._lines[first, second], self._lines[second, first] = line, -line
        return self._lines[first, second]


def plant(mesh: Mesh, fault: str, seed: int) -> Point:
    """Plant one of `FAULTS` in a web on the outer shell, and return where it is."""
    chance = random.Random(seed)
    if fault == "hole":
        shell = chance.choice([each for each in mesh.shells if each.takes_hole])
        mesh.shells.remove(shell)
        return mesh.centre(shell.nodes)
    if fault == "thin-web":
        span = chance.choice(sorted({each.span for each in mesh.shells} - {""}))
        for row, shell in enumerate(mesh.shells):
            if shell.span == span:
                thin = Plate(f"{shell.plate.name}_B", THIN_SHARE * shell.plate.thickness)
                mesh.shells[row] = replace(shell, plate=thin)
        return mesh.centre([n for each in mesh.shells if each.span == span for n in each.nodes])
    return _unweld(mesh, chance)


def _unweld(mesh: Mesh, chance: random.Random) -> Point:
    """Give a web a node of its own where it alone meets the outer shell."""
    owners: dict[int, set[str]] = defaultdict(set)
    for shell in mesh.shells:
        for node in shell.nodes:
            owners[node].add("shell" if "SHELL" in shell.plate.name else shell.span)
    joints = [n for n, x in owners.items() if len(x) == 2 and "shell" in x and "" not in x]
    node, own = chance.choice(sorted(joints)), max(mesh.nodes) + 1
    rows = [row for row, each in enumerate(mesh.shells) if each.span and node in each.nodes]
    inward = np.subtract(mesh.centre(mesh.shells[rows[0]].nodes), mesh.nodes[node])
    mesh.nodes[own] = tuple(mesh.nodes[node] + UNWELDED_GAP_MM * inward / np.linalg.norm(inward))
    for row in rows:
        nodes = tuple(own if each == node else each for each in mesh.shells[row].nodes)
        mesh.shells[row] = replace(mesh.shells[row], nodes=nodes)
    return mesh.nodes[node]


def finish(mesh: Mesh, description: str, name: str) -> Path:
    """Plant the fault that the command line asks for, and return the file to write."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--out", type=Path, help=f"by default cases/{name}")
    parser.add_argument("--plant", choices=FAULTS, help="a fault to plant at a random place")
    parser.add_argument("--seed", type=int, default=1, help="chooses that place")
    options = parser.parse_args()
    if options.plant and not options.out:
        parser.error("--plant needs --out, so that the example stays sound")
    if options.plant:
        x, y, z = (value / 1000 for value in plant(mesh, options.plant, options.seed))
        print(f"{options.plant} at x = {x:.3f} m, y = {y:.3f} m, z = {z:.3f} m")
    return options.out or Path(__file__).parents[1] / "cases" / name
