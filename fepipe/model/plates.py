"""The side as flat rectangular plates in (x, y, z), each with the lines that cut it into blocks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from fepipe.model.sections import Section
from fepipe.model.side import Direction, Member, Side

X, Y, Z = 0, 1, 2
ALONG: dict[Direction, int] = {"vertical": Z, "horizontal": X}
ACROSS: dict[Direction, int] = {"vertical": X, "horizontal": Z}

_THIN_STRIP_MM = 60.0

Point = tuple[float, float, float]


@dataclass(frozen=True)
class Part:
    """A piece of steel that people can name."""

    name: str  # "web of the web frame at x = 4.8 m"
    role: Literal["plating", "web", "flange"]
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
    regular: bool = False  # too narrow for a change of element size across it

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
    plates = [Plate(plating, side.plating_thickness, (X, Z), 0.0, cuts[X], cuts[Z])]
    for section in sections:
        member = section.member
        along = ALONG[member.direction]
        web = Part(f"web of the {member.name}", "web", member)
        heights = _web_levels(section, sections)
        plates.append(
            Plate(web, member.web_thickness, (along, Y), member.position, cuts[along], heights)
        )
    flanged = [section for section in sections if section.has_flange]
    for section in sorted(flanged, key=lambda s: -s.flange_thickness):
        plates.append(_flange(section, [s for s in flanged if s.depth == section.depth], cuts))
    return plates


def _web_levels(section: Section, sections: Sequence[Section]) -> tuple[float, ...]:
    """Cuts at the depths of crossing members, and of others where that leaves no thin strip.

    The others keep the rows of crossing webs in line, and so the elements rectangular.
    """
    direction = section.member.direction
    levels = {0.0, section.depth, *(s.depth for s in sections if s.member.direction != direction)}
    for depth in sorted({other.depth for other in sections}):
        if all(abs(depth - level) >= _THIN_STRIP_MM for level in levels):
            levels.add(depth)
    return _between(levels, 0.0, section.depth)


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
        regular=True,
    )


def _between(lines: Iterable[float], low: float, high: float) -> tuple[float, ...]:
    return tuple(sorted(line for line in lines if low <= line <= high))
