"""The beams, rods and rigid links of a file, as the bars that a `Structure` can hold."""

from dataclasses import dataclass

import numpy as np

from fepipe.fem.structure import BeamSection, Flags, Floats, Indices, Rectangle
from fepipe.mesh_files.mesh import FileMesh, FileSection
from fepipe.yard_model.edges import unit

# A rigid link is an elastic bar of this side, in mm. Its area and inertia are far above those of
# the plate that one node stands for.
_LINK_SIDE = 300.0
_LINK = BeamSection(((-_LINK_SIDE / 2, _LINK_SIDE / 2) * 2,))
_SHORTEST_LINK_MM = 1.0
ROD_SLENDERNESS = 10.0  # the height over the thickness of the flat bar that a rod stands for
# Of an offset's length: by so much may it differ at the other end, sideways or upwards, and along
# the beam. The last is larger, since the offsets of a curved beam fan out.
_EVEN_OFFSET = np.array([0.2, 0.2, 0.5])


@dataclass(frozen=True, eq=False)
class Bars:
    """A beam of more than two rectangles is several bars on the same nodes."""

    nodes: Indices  # (bars, 2)
    up: Floats  # (bars, 3)
    section: Indices  # into `sections`, whose rectangles are placed from the line of the nodes
    sections: tuple[BeamSection, ...]
    rows: Indices  # of each bar's beam in the file's arrays; -1 for a rigid link
    labels: tuple[str, ...]  # the file's number of each beam, and the card of each link

    @property
    def is_link(self) -> Flags:
        return self.rows < 0

    @property
    def is_rod(self) -> Flags:
        return np.array([each.rod for each in self.sections], bool)[self.section]

    @property
    def areas(self) -> Floats:
        """Each bar's area of steel, which is zero for a rigid link."""
        each = [sum((b - a) * (d - c) for a, b, c, d in s.rectangles) for s in self.sections]
        return np.asarray(np.array(each)[self.section] * ~self.is_link)


_Bar = tuple[list[int], Floats, BeamSection, int, str]


def bars_of(mesh: FileMesh, moves: Floats) -> Bars:
    """`moves` takes the nodes to the shells' mid-surfaces, and the beams stay where they are."""
    carried = _carried_by_links(mesh)
    found = [*_beams(mesh, carried, moves), *_links(mesh, carried)]
    number = {each: n for n, each in enumerate(dict.fromkeys(bar[2] for bar in found))}
    return Bars(
        nodes=np.array([bar[0] for bar in found], np.int64).reshape(-1, 2),
        up=np.array([bar[1] for bar in found]).reshape(-1, 3),
        section=np.array([number[bar[2]] for bar in found], np.int64),
        sections=tuple(number),
        rows=np.array([bar[3] for bar in found], np.int64),
        labels=tuple(bar[4] for bar in found),
    )


def _carried_by_links(mesh: FileMesh) -> Indices:
    """Return the node that carries each node: itself, or a plate's node if a link is an offset.

    Programs put an eccentric beam on nodes of its own, and tie those to the plate.
    """
    links, count = mesh.links, len(mesh.coordinates)
    is_taken = mesh.supports.fixed.any(axis=1) | (np.bincount(links.follower, minlength=count) > 1)
    is_taken[mesh.shells.nodes] = is_taken[links.leader] = True
    is_offset = links.tied.all(axis=1) & ~is_taken[links.follower]
    carried = np.arange(count)
    carried[links.follower[is_offset]] = links.leader[is_offset]
    return carried


def _beams(mesh: FileMesh, carried: Indices, moves: Floats) -> list[_Bar]:
    beams, points, found = mesh.beams, mesh.coordinates, list[_Bar]()
    nodes = carried[beams.nodes]
    offsets = beams.offsets + points[beams.nodes] - points[nodes]
    along = unit(points[nodes[:, 1]] - points[nodes[:, 0]])
    sideways = unit(np.cross(beams.up, along))
    up = np.cross(along, sideways)
    axes = np.stack([sideways, up, along], axis=2)
    shifts, moved = offsets @ axes, moves[nodes].mean(axis=1)[:, None] @ axes
    for row in np.flatnonzero(nodes[:, 0] != nodes[:, 1]).tolist():
        label, section = beams.numbers.label(row), beams.sections[beams.section[row]]
        if fault := _fault(section, *shifts[row]):
            raise mesh.refusal(beams.places[row], f"element {label}", fault)
        shift = shifts[row, :, :2].mean(axis=0).round(1)
        is_rod = section.rod and not shift.any()
        side, rise = (shift if is_rod else (shift - moved[row, 0, :2]).round(1)).tolist()
        placed = [(a + side, b + side, c + rise, d + rise) for a, b, c, d in _shape(section)]
        for start in range(0, len(placed), 2):
            for piece in _touching(placed[start : start + 2]):
                found.append((nodes[row].tolist(), up[row], BeamSection(piece, is_rod), row, label))
    return found


def _fault(section: FileSection, first: Floats, last: Floats) -> str:
    """Say why a beam cannot be modelled. `first` and `last` are its offsets, in its own axes."""
    if section.shape and not section.rectangles:
        return (
            f"its section {section.shape} is round, and only beams of flat plates can be modelled. "
            "Give it a BOX or a bar that is no stronger, or model it with shells."
        )
    if not (section.rectangles or section.rod):
        return (
            "its section has an area and inertias, but no shape, so its plastic strength is "
            "unknown. Give it a shape, with PBEAML, PBARL or *BEAM SECTION."
        )
    size = np.linalg.norm((first + last)[:2]) / 2
    if (abs(last - first) > np.maximum(_EVEN_OFFSET * size, 2.0)).any():
        return "its two ends have different offsets. Give it one offset, or model it with shells."
    return ""


def _shape(section: FileSection) -> tuple[Rectangle, ...]:
    half = section.area**0.5 / 2
    return section.rectangles or ((-half, half, -half, half),)


def _touching(pair: list[Rectangle]) -> list[tuple[Rectangle, ...]]:
    """Return two rectangles as one section if they share a side, and otherwise as two."""
    (a, b, c, d), (e, f, g, h) = pair[0], pair[-1]
    shared = sorted((min(b, f) - max(a, e), min(d, h) - max(c, g)))
    return [tuple(pair)] if shared[0] > -1e-6 and shared[1] > 1e-6 else [(each,) for each in pair]


def _links(mesh: FileMesh, carried: Indices) -> list[_Bar]:
    links, found = mesh.links, list[_Bar]()
    for row in np.flatnonzero(carried[links.follower] == links.follower).tolist():
        ends, label = [int(links.leader[row]), int(links.follower[row])], links.cards[row]
        along = mesh.coordinates[ends[1]] - mesh.coordinates[ends[0]]
        if not links.tied[row].all():
            raise mesh.refusal(
                links.places[row],
                label,
                "it ties only some of the six freedoms, which cannot be modelled. "
                "Tie all six, or weld the parts with shared nodes.",
            )
        if np.linalg.norm(along) < _SHORTEST_LINK_MM:
            raise mesh.refusal(
                links.places[row], label, "it joins two nodes at one point. Merge the nodes."
            )
        up = unit(np.cross(along, np.eye(3)[abs(along).argmin()]))
        found.append((ends, up, _LINK, -1, label))
    return found
