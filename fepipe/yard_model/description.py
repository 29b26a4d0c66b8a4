"""What was found in a yard's mesh, as the tables of the report and of `fepipe mesh`."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from fepipe.fem.structure import Floats
from fepipe.inputs.profiles.profile import Profile
from fepipe.layout.description import Cell, Description
from fepipe.layout.mass import Mass
from fepipe.messages import clauses, message
from fepipe.model.quality import areas
from fepipe.side import Steel
from fepipe.side.mass import STEEL_T_PER_MM3
from fepipe.units import MM_PER_M
from fepipe.yard_model.found.members import MeshMember, holes, slots
from fepipe.yard_model.found.structure import FoundStructure
from fepipe.yard_model.measured.side import YardSide
from fepipe.yard_model.supports import freedoms

Row = tuple[Cell, ...]

_MASS_GROUPS = {"frame": "frames", "web_frame": "web_frames", "deck": "decks"}


def describe(side: YardSide, file_name: str, takes_file_supports: bool) -> Description:
    return Description(
        extent=tuple(_extent(side, file_name)),
        plates=tuple(_plates(side)),
        members=tuple(_members(side)),
        supports=() if takes_file_supports else tuple(dict.fromkeys(_supports(side.found))),
    )


def mass_of(found: FoundStructure, is_as_built: bool) -> Mass:
    """Return the mass of all the steel in the mesh, with the file's own thicknesses."""
    work, masses = found.work, defaultdict[str, float](float)
    shells = areas(work.points[work.shells]) * work.thickness * STEEL_T_PER_MM3
    lengths = np.linalg.norm(np.diff(work.points[work.bars.nodes], axis=1)[:, 0], axis=1)
    bars = lengths * work.bars.areas * STEEL_T_PER_MM3
    masses["plating"], shells[found.is_shell] = shells[found.is_shell].sum(), 0.0
    for member in found.members:
        web, group = member.web, _MASS_GROUPS.get(member.plain.kind, "stringers")
        own = np.concatenate([web.elements, web.flange, web.brackets])
        masses[group] += shells[own].sum() + bars[web.bars].sum()
        shells[own] = bars[web.bars] = 0.0
    masses["other"] = shells.sum() + bars.sum()
    groups = {group: round(float(mass), 6) for group, mass in masses.items() if mass}
    scantlings = "as-built" if is_as_built else "net"
    return Mass(
        mass_t=round(sum(groups.values()), 6), mass_by_group_t=groups, mass_scantlings=scantlings
    )


def _box(points: Floats) -> str:
    """Return the ship's coordinates between which some points lie."""
    ends = (np.array([points.min(axis=0), points.max(axis=0)]).T / MM_PER_M).round(3) + 0.0
    return clauses(
        message("yard.reach", axis=axis, first=first, last=last)
        if first < last
        else message(f"place.{axis}", metres=first)
        for axis, (first, last) in zip("xyz", ends.tolist(), strict=True)
    )


def _scantling(side: YardSide, given: Profile | float, net: Profile | float, steel: Steel) -> Row:
    thick, thin = (s.web_thickness_mm if isinstance(s, Profile) else s for s in (given, net))
    shown = [str(s.rounded()) if isinstance(s, Profile) else s for s in (given, net)]
    name = steel.grade or message("detail.steel", mpa=steel.yield_mpa)
    if side.net.is_as_built:
        return shown[0], round(thick - thin, 3), shown[1], name
    return None, None, shown[1], name


def _extent(side: YardSide, file_name: str) -> Iterator[Row]:
    found, work = side.found, side.found.work
    counts = {"nodes": len(work.points), "shells": len(work.shells)}
    beams = len(np.unique(work.bars.rows[~work.bars.is_link]))
    yield message("yard.mesh"), message("yard.counts", file=file_name, **counts, beams=beams)
    corners = work.points[work.shells[found.flat.elements]]
    yield message("yard.loaded_shell"), _box(corners.reshape(-1, 3))
    normals, sizes = -found.normals[found.flat.elements], areas(corners)
    facing = (sizes @ normals / sizes.sum()).round(2) + 0.0
    yield message("yard.wetted"), message("yard.towards", x=facing[0], y=facing[1], z=facing[2])
    stations = found.flat.stations[..., 1]
    for zone in side.zones:
        heights = [np.interp(at, *_by_station(stations, corners)) for at in (zone.bottom, zone.top)]
        first, last = (round(float(each) / MM_PER_M, 3) + 0.0 for each in heights)
        reach = message("yard.reach", axis="z", first=first, last=last)
        yield message("detail.area", region=zone.region), reach
    outlines: dict[str, list[Floats]] = {}
    for cut in found.cuts:
        edge = message(
            "yard.centre_plane" if cut.is_centre_plane else "yard.cut",
            edge=message(f"edge.{cut.name}"),
        )
        outlines.setdefault(edge, []).append(work.points[cut.outline])
    yield from ((edge, _box(np.vstack(points))) for edge, points in outlines.items())


def _by_station(stations: Floats, corners: Floats) -> tuple[Floats, Floats]:
    order = np.argsort(stations, axis=None)
    return stations.ravel()[order], corners[..., 2].ravel()[order]


def _plates(side: YardSide) -> Iterator[Row]:
    work, elements = side.found.work, side.found.flat.elements
    for number, strake in enumerate(side.strakes):
        box = _box(work.points[work.shells[elements[side.strake_of == number]]].reshape(-1, 3))
        sizes = _scantling(side, strake.given_thickness, strake.thickness, strake.steel)
        yield f"P{number + 1}", strake.name, box, *sizes, None


def _members(side: YardSide) -> Iterator[Row]:
    members = side.found.members
    for number in sorted(range(len(members)), key=lambda n: not members[n].plain.is_primary):
        member = members[number]
        own = side.pieces_of[number]
        sizes = dict.fromkeys(_scantling(side, m.given, m.section, m.steel) for m in own)
        extent = message("list.lines", items=(_box(member.web.line), *_remarks(member)))
        for each in sizes or [(None, None, message("yard.of_beams"), None)]:
            yield member.plain.id, member.plain.name, extent, *each


def _remarks(member: MeshMember) -> Iterator[str]:
    lengths = [span.end - span.start for span in member.spans]
    lengths = lengths or np.diff([girth for girth, share in member.supports if share == 1]).tolist()
    spans = (message("detail.number", value=round(each / MM_PER_M, 2)) for each in lengths)
    yield message("yard.spans", spans=tuple(spans))
    if count := len(holes(member.web)):
        yield message("yard.holes", count=count)
    if count := len(slots(member.web)):
        yield message("yard.slots", count=count)


def _supports(found: FoundStructure) -> Iterator[Row]:
    for cut in found.cuts:
        held = (message("edge.held" if is_held else "edge.free") for is_held in freedoms(cut))
        on = message("boundary.centre_plane" if cut.is_centre_plane else "boundary.cut")
        yield message(f"edge.{cut.name}"), on, *held
    if any(each.plain.kind == "deck" and each.web.longest_free_edge for each in found.members):
        yield message("edge.decks"), message("boundary.cut"), *[message("edge.free")] * 6
