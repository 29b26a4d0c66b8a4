"""Linear solutions for unit forces on a fitting, and the stresses that the rule reads."""

from collections.abc import Iterator, Sequence

import numpy as np

from fepipe.deck.mesh import STEEL, DeckModel, outline
from fepipe.deck.panel import Seat, members_under
from fepipe.fem.membrane import MembraneStress
from fepipe.fem.structure import DOFS_PER_NODE, Floats
from fepipe.side_model.geometry.plates import Point
from fepipe.units import MM_PER_M

# Rows are forward, port and up, in the model's axes.
SHIP_AXES = np.array([[1.0, 0.0, 0.0], [0.0, 0.0, 1.0], [0.0, -1.0, 0.0]])


def load_points(seat: Seat, height_m: float) -> Iterator[Floats]:
    """Over the footprint's centre, or on each post of a double bollard."""
    fitting = seat.fitting
    centre = np.array([sum(seat.x) / 2, -seat.height - height_m * MM_PER_M, sum(seat.y) / 2])
    if fitting.post_spacing_m is None:
        yield centre
        return
    # The posts stand along the longer side. On a square they could stand along either.
    for axis, size in ((0, fitting.length_m), (1, fitting.breadth_m)):
        if size == max(fitting.length_m, fitting.breadth_m):
            half = SHIP_AXES[axis] * fitting.post_spacing_m * MM_PER_M / 2
            yield from (centre - half, centre + half)


def unit_loads(model: DeckModel, seat: Seat, point: Floats) -> Floats:
    """Nodal forces, (3, nodes, 6), of 1 N at a point: forward, to port and up.

    They vary linearly along the lines that carry the fitting, which adds no stiffness.
    """
    points = model.structure.coordinates
    edges = np.vstack([model.edges_on(*line) for line in _bearing_lines(model, seat)])
    weights = np.zeros(len(points))
    lengths = np.linalg.norm(points[edges[:, 1]] - points[edges[:, 0]], axis=1)
    np.add.at(weights, edges, lengths[:, None])
    weights /= weights.sum()
    centroid = weights @ points
    arms = points - centroid
    spread = (arms.T * weights) @ arms
    inertia = np.trace(spread) * np.eye(3) - spread
    loads = np.zeros((3, len(points), DOFS_PER_NODE))
    for load, force in zip(loads, SHIP_AXES, strict=True):
        turn = np.linalg.solve(inertia, np.cross(point - centroid, force))
        load[:, :3] = weights[:, None] * (force + np.cross(turn, arms))
    return loads


class Gauges:
    """Every shell's centre, then a rod of no area on each flat bar's free edge (2.11.4.2.4)."""

    def __init__(self, model: DeckModel) -> None:
        self._structure, self._membrane = model.structure, MembraneStress(model.structure)
        points = model.structure.coordinates
        rods, rod_plates = [np.zeros((0, 2), np.int64)], []
        flanged = {plate.part.member for plate in model.plates if plate.part.role == "flange"}
        for index, plate in enumerate(model.plates):
            if plate.part.role == "web" and plate.part.member not in flanged:
                (start, end), (_, edge) = plate.box
                rods.append(model.edges_on(plate.point(start, edge), plate.point(end, edge)))
                rod_plates += [index] * len(rods[-1])
        self._rods, self._plates = np.vstack(rods), model.plates
        self.shells = len(model.element_plate)
        self._plate = np.concatenate([model.element_plate, np.array(rod_plates, np.int64)])
        centres = (
            points[nodes].mean(axis=1) for nodes in (model.structure.shells.nodes, self._rods)
        )
        self.places = np.vstack(list(centres)) @ SHIP_AXES.T
        self.yield_mpa = np.array([plate.yield_mpa for plate in model.plates])[self._plate]

    def part(self, gauge: int) -> str:
        name = self._plates[self._plate[gauge]].part.name
        return name if gauge < self.shells else name.replace("web", "free edge", 1)

    def stresses(self, displacement: Floats) -> Floats:
        """sxx, syy and sxy, (solutions, gauges, 3)."""
        points, (first, second) = self._structure.coordinates, self._rods.T
        chords = points[second] - points[first]
        moves = displacement[:, second, :3] - displacement[:, first, :3]
        axial = np.zeros((len(displacement), len(chords), 3))
        axial[..., 0] = STEEL.youngs_modulus * (moves * chords).sum(-1) / (chords**2).sum(-1)
        return np.concatenate([self._membrane(displacement), axial], axis=1)


def _bearing_lines(model: DeckModel, seat: Seat) -> Sequence[tuple[Point, Point]]:
    """The top edges of the foundation's walls, or else the members under the footprint."""
    if seat.height:
        return outline(seat, -seat.height)
    ends = (
        map(member.point_at, stretch)
        for member, stretch in members_under(model.panel.side, seat.x, seat.y)
    )
    return [((x0, 0.0, y0), (x1, 0.0, y1)) for (x0, y0), (x1, y1) in ends]
