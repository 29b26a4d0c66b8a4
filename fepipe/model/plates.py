"""The side as flat rectangular plates in (x, y, z), each with the lines that cut it into blocks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Literal

from fepipe.model.sections import Section
from fepipe.side import Direction, Member, Side

X, Y, Z = 0, 1, 2
ALONG: dict[Direction, int] = {"vertical": Z, "horizontal": X}
ACROSS: dict[Direction, int] = {"vertical": X, "horizontal": Z}

_THIN_STRIP_MM = 60.0

Point = tuple[float, float, float]


@dataclass(frozen=True)
class Part:
    """A piece of steel that people can name."""

    name: str  # "web of the web frame at x = 4.8 m"
    role: Literal["plating", "inner_plating", "web", "flange", "bracket", "stiffener", "collar"]
    member: Member | None


@dataclass(frozen=True)
class Plate:
    """A rectangle with its own axes u and v, which are two of x, y and z.

    Plates are welded where the corners of their blocks lie on one line, so each must be cut
    wherever another passes through it. One that ends against it only leaves its corners there.
    """

    part: Part
    thickness: float
    axes: tuple[int, int]
    offset: float  # on the third axis
    u_cuts: tuple[float, ...]  # rising, with both ends
    v_cuts: tuple[float, ...]
    v_ends: tuple[float, float] | None = None  # the true edges, where the end cuts bend to them
    narrow: bool = False  # no room in v to change the count along u

    def point(self, u: float, v: float) -> Point:
        point = [self.offset] * 3
        point[self.axes[0]], point[self.axes[1]] = u, v
        return point[0], point[1], point[2]


def side_plates(
    side: Side, sections: Sequence[Section], stations: dict[Direction, Sequence[float]]
) -> list[Plate]:
    """Plating, webs and flanges. Where plates overlap in one plane, the earlier one counts."""
    cuts = {ACROSS[direction]: tuple(lines) for direction, lines in stations.items()}
    plating = Part("shell plating", "plating", None)
    plates = [Plate(plating, side.strakes[0].thickness, (X, Z), 0.0, cuts[X], cuts[Z])]
    for section in sections:
        plates += _web(section, sections, cuts[ALONG[section.member.direction]])
    flanged = [section for section in sections if section.has_flange]
    for section in sorted(flanged, key=lambda s: -s.flange_thickness):
        plates.append(_flange(section, [s for s in flanged if s.depth == section.depth], cuts))
    return plates


def _web(section: Section, sections: Sequence[Section], stations: Sequence[float]) -> list[Plate]:
    """A web is cut at the depth of each shallower member, which keeps crossing webs' rows in line.

    A cut that leaves a thin strip needs small elements, so it runs only where its member crosses.
    """
    member = section.member
    throughout = {0.0, section.depth}
    local: list[Section] = []
    for other in sorted(sections, key=lambda s: s.member.is_primary):
        if other.depth < section.depth and other.depth not in throughout:
            if all(abs(other.depth - level) >= _THIN_STRIP_MM for level in throughout):
                throughout.add(other.depth)
            elif other.member.direction != member.direction:
                local.append(other)

    def levels(column: tuple[float, float]) -> tuple[float, ...]:
        start, end = column
        met = (s for s in local if s.edges[0].grid_line <= end and s.edges[1].grid_line >= start)
        return tuple(sorted(throughout.union(s.depth for s in met)))

    part = Part(f"web of the {member.name}", "web", member)
    axes = ALONG[member.direction], Y
    plates = []
    for heights, columns in groupby(pairwise(stations), key=levels):
        run = tuple(sorted({station for column in columns for station in column}))
        plates.append(Plate(part, member.web_thickness, axes, member.position, run, heights))
    return plates


def _flange(
    section: Section, coplanar: Sequence[Section], cuts: dict[int, tuple[float, ...]]
) -> Plate:
    # Flanges in one plane share their cuts, so that an overlap is the same blocks in both.
    lines = {axis: set(stations) for axis, stations in cuts.items()}
    for other in coplanar:
        lines[ACROSS[other.member.direction]].update(edge.grid_line for edge in other.edges)
    member = section.member
    along, across = ALONG[member.direction], ACROSS[member.direction]
    low, high = section.edges
    return Plate(
        Part(f"flange of the {member.name}", "flange", member),
        section.flange_thickness,
        (along, across),
        section.depth,
        tuple(sorted(lines[along])),
        _between(lines[across], low.grid_line, high.grid_line),
        v_ends=(low.position, high.position),
        narrow=True,
    )


def _between(lines: Iterable[float], low: float, high: float) -> tuple[float, ...]:
    return tuple(sorted(line for line in lines if low <= line <= high))
