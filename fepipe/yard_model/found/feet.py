"""The lines along which plates and beams are welded to the loaded shell."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.yard_model.edges import Edges, components, dot, groups, unit
from fepipe.yard_model.found.shell import bar_centres
from fepipe.yard_model.found.stations import FlatShell
from fepipe.yard_model.steelwork import Steelwork

BEAM = -1  # in place of a plate's label
_WIDEST_SLOT_MM = 500.0  # a foot carries on past a slot or scallop of this width
_SLOT_COSINE = np.cos(np.radians(20))
_CORNER_COSINE = np.cos(np.radians(40))  # a sharper turn, as at a stem or a chine, ends a foot


@dataclass(frozen=True, eq=False)
class Foot:
    """One line of weld. Each piece lies between two of its nodes."""

    plate: int
    nodes: Indices
    stations: Floats  # (nodes, 2)
    up: Floats  # (nodes, 3), the unit vector up the web
    inboard: Floats  # (nodes, 3), the shell's normal
    edges: Indices  # for each piece; -1 where it bridges a slot

    def part(self, first: int, last: int) -> "Foot":
        """Return the foot from one of its nodes to another, both given by their places in it."""
        return self._chosen(slice(first, last + 1), slice(first, last))

    def reversed(self) -> "Foot":
        return self._chosen(slice(None, None, -1), slice(None, None, -1))

    def _chosen(self, nodes: slice, pieces: slice) -> "Foot":
        vectors = self.stations[nodes], self.up[nodes], self.inboard[nodes]
        return Foot(self.plate, self.nodes[nodes], *vectors, self.edges[pieces])

    @property
    def axis(self) -> int:
        """The station that changes more along it: 0 for x, and 1 for z."""
        x, z = abs(self.stations[-1] - self.stations[0])
        return int(z > x)


def plate_labels(edges: Edges, is_shell: Flags) -> Indices:
    """Label the elements, so that those of one flat or gently curved plate are alike."""
    first, second = (each // 4 for each in edges.pairs)
    joined = edges.is_smooth & ~is_shell[first] & ~is_shell[second]
    return components(len(is_shell), first[joined], second[joined])


def find_feet(
    work: Steelwork, edges: Edges, flat: FlatShell, normals: Floats, plates: Indices, skip: Flags
) -> list[Foot]:
    """Return every foot, by rising station. `plates` is -1 on the shell, and `skip` has edges."""
    # Of the two elements beside a weld, the one with the lower x gives its stations.
    sides = (4 * np.argsort(-flat.stations[..., 0].mean(axis=1))[:, None] + range(4)).ravel()
    under = np.full(len(edges) + 1, -1)
    under[edges.of_shell[flat.elements].ravel()[sides]] = sides
    under[-1] = under[:-1][skip] = -1

    uses, bars = edges.uses_of(plates >= 0), work.bars
    is_beam = ~bars.is_link
    edge = np.append(edges.of_use[uses], edges.find(*bars.nodes[is_beam].T))
    plate = np.append(plates[uses // 4], np.full(is_beam.sum(), BEAM))
    up = np.vstack([edges.inwards[uses], unit(bar_centres(work)[is_beam])])
    inboard = normals[flat.elements[under[edge] // 4]]
    up[plate == BEAM] = inboard[plate == BEAM]
    welds = np.flatnonzero((under[edge] >= 0) & (dot(up, inboard) > 0.05))
    # A bar along the foot of a web is a part of that member.
    welds = welds[(plate[welds] != BEAM) | ~np.isin(edge[welds], edge[welds][plate[welds] != BEAM])]
    welds = welds[np.unique(np.stack([plate[welds], edge[welds]]), axis=1, return_index=True)[1]]

    element, corner = np.divmod(under[edge[welds]], 4)
    corners = element[:, None], (corner[:, None] + range(2)) % 4
    ends, stations = work.shells[flat.elements][corners], flat.stations[corners]
    found = []
    for label, own in groups(plate[welds]).items():
        runs = [
            _foot(label, ends[own], stations[own], up[welds[own]], inboard[welds[own]], run)
            for run in _runs(work.points, ends[own], stations[own])
        ]
        runs = [replace(run, edges=edges.find(run.nodes[:-1], run.nodes[1:])) for run in runs]
        found += runs if label == BEAM else _bridged(work.points, runs)
    return [f if np.diff(f.stations[[0, -1], f.axis])[0] > 0 else f.reversed() for f in found]


def _runs(points: Floats, ends: Indices, stations: Floats) -> Iterator[Indices]:
    """Yield each run of welds that follow each other, as 2 x weld + the end that comes first."""
    leaving = unit(points[ends[:, ::-1]] - points[ends]).reshape(-1, 3)
    at_node: dict[tuple[int, float], list[int]] = defaultdict(list)
    for end, key in enumerate(zip(ends.ravel().tolist(), stations[..., 0].ravel(), strict=True)):
        at_node[key].append(end)
    following: dict[int, int] = {}
    for here in at_node.values():
        cosines = {(a, b): -leaving[a] @ leaving[b] for a in here for b in here if a < b}
        for first, second in sorted(cosines, key=cosines.__getitem__, reverse=True):
            if cosines[first, second] > _CORNER_COSINE and not {first, second} & following.keys():
                following[first], following[second] = second, first
    is_done = np.zeros(len(ends), bool)
    for start in sorted(range(2 * len(ends)), key=following.__contains__):
        run, end = [], start
        while end >= 0 and not is_done[end // 2]:
            is_done[end // 2] = True
            run.append(end)
            end = following.get(end ^ 1, -1)
        if run:
            yield np.array(run)


def _foot(
    plate: int, ends: Indices, stations: Floats, up: Floats, inboard: Floats, run: Indices
) -> Foot:
    order = np.append(run, run[-1] ^ 1)
    beside = np.append(run[0], run) // 2, np.append(run, run[-1]) // 2
    up, inboard = (unit(each[beside[0]] + each[beside[1]]) for each in (up, inboard))
    return Foot(plate, ends.ravel()[order], stations.reshape(-1, 2)[order], up, inboard, run)


def _bridged(points: Floats, runs: list[Foot]) -> list[Foot]:
    """Join the runs of one plate that are in line, and have only a slot between them."""
    tips = np.array([points[run.nodes[[0, 1, -1, -2]]] for run in runs]).reshape(-1, 2, 3)
    stations = np.concatenate([run.stations[[0, -1]] for run in runs])
    outwards, following = unit(tips[:, 0] - tips[:, 1]), dict[int, int]()
    pairs = KDTree(tips[:, 0]).query_pairs(_WIDEST_SLOT_MM, output_type="ndarray")
    gaps = tips[pairs[:, 1], 0] - tips[pairs[:, 0], 0]
    in_line = np.minimum(
        *(dot(s * unit(gaps), outwards[p]) for s, p in zip((1, -1), pairs.T, strict=True))
    )
    in_line *= np.linalg.norm(np.diff(stations[pairs], axis=1), axis=2)[:, 0] < 5 * _WIDEST_SLOT_MM
    for row in np.lexsort((*pairs.T, dot(gaps, gaps).round())).tolist():
        first, second = pairs[row].tolist()
        if in_line[row] > _SLOT_COSINE and not {first, second} & following.keys():
            following[first], following[second] = second, first
    found, done = [], set[int]()
    for start in sorted(range(2 * len(runs)), key=following.__contains__):
        line, end = list[Foot](), start
        while end >= 0 and end // 2 not in done:
            done.add(end // 2)
            line.append(runs[end // 2].reversed() if end % 2 else runs[end // 2])
            end = following.get(end ^ 1, -1)
        if line:
            own = ((each.nodes, each.stations, each.up, each.inboard) for each in line)
            edges = np.concatenate([np.append(each.edges, -1) for each in line])[:-1]
            nodes, on_shell, up, inboard = map(np.concatenate, zip(*own, strict=True))
            found.append(Foot(line[0].plate, nodes, on_shell, up, inboard, edges))
    return found


def split_at(foot: Foot, places: list[int]) -> list[Foot]:
    marks = sorted({0, *places, len(foot.nodes) - 1})
    return [foot.part(first, last) for first, last in pairwise(marks)]
