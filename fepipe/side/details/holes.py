"""The openings and slots that one table puts in one web."""

from collections.abc import Iterator
from itertools import pairwise

from fepipe.case.schema import details as tables
from fepipe.errors import OWN_MESH
from fepipe.side.context import USUAL_SIGN, Refused
from fepipe.side.details.kinds import Collar, Opening, Slot
from fepipe.side.details.site import Site
from fepipe.side.members import Member
from fepipe.side.net import member_section, net_thickness

_SLOT_CLEARANCE_MM = 40.0
_NARROWEST_RING_MM = 50.0
_LUG_SHARE = 0.7  # of the frame's depth


def openings(site: Site, table: tables.Opening) -> Iterator[Opening]:
    key, member = site.key, site.member
    length, width = table.length_mm, table.width_mm
    if table.diameter_mm and not (length or width):
        length = width = table.diameter_mm
    elif table.diameter_mm or not (length and width):
        raise Refused(key, "takes diameter_mm, or both length_mm and width_mm. Give one form.")
    if not table.at_m and not table.in_each:
        raise Refused(key, 'has no place. Add at_m, or in_each = "bay" or "frame_space".')
    if table.every and table.in_each == "bay":
        raise Refused((*key, "every"), 'counts frame spaces. Write in_each = "frame_space".')
    ring = table.ring
    if ring and (ring.kind != "FB" or ring.web_height_mm < _NARROWEST_RING_MM):
        raise Refused(
            (*key, "ring"),
            f"only a flat bar at least {_NARROWEST_RING_MM:g} mm wide is supported, such as "
            f'"FB 100x12". {OWN_MESH}',
        )
    net_ring = ring and member_section(ring, member.corrosion_addition, None, None, (*key, "ring"))
    lines = set(site.side.bay_ends(member))
    if table.in_each == "frame_space":
        lines |= set(site.frames)
    middles = [round((a + b) / 2, 3) for a, b in pairwise(sorted(lines))]
    for station in site.stations(table, middles):
        depth = site.side.depth_at(member, station)
        if member.is_plated_structure:  # the model may take it further than it is drawn
            depth = min(depth, member.given.web_height_mm)
        level = table.from_shell_mm or depth / 2
        name = site.name("opening", station)
        yield Opening(name, member, station, level, length, width, net_ring, ring, table.for_pipe)


def slots(site: Site, table: tables.Slot) -> Iterator[Slot]:
    key, member = site.key, site.member
    if table.collar_thickness_mm and table.collar == "none":
        raise Refused((*key, "collar_thickness_mm"), 'needs collar = "lug" or "full".')
    if table.collar_height_mm and table.collar != "lug":
        raise Refused((*key, "collar_height_mm"), 'needs collar = "lug".')
    frames = site.frames
    if table.frames == "inner_side":
        ends = site.side.bay_ends(member)
        frames = {at: frame for at, frame in site.inner_frames.items() if at not in ends}
    for station in site.stations(table, list(frames), only="frame"):
        frame = frames[station]
        is_tee = frame.is_flanged and not frame.flange_side
        if is_tee and table.collar == "none":
            raise Refused(
                (*key, "collar"),
                f"the {frame.name} is a tee, which touches neither edge of its slot. "
                'Write collar = "lug" or "full".',
            )
        width = table.width_mm or frame.flange_width + _SLOT_CLEARANCE_MM * (2 if is_tee else 1)
        depth = table.depth_mm or round(frame.depth + _SLOT_CLEARANCE_MM, 3)
        sign = frame.flange_side or USUAL_SIGN[frame.direction]
        reach = sign * width / site.side.stretch(member, station)
        far = round(station + (reach / 2 if is_tee else reach), 3)
        near = round(2 * station - far, 3) if is_tee else station
        stations = min(near, far), max(near, far)
        collar = None
        if table.collar != "none":
            piece = next(each for each in member.sections if each.covers(station))
            thicknesses = piece.web_thickness, piece.given.web_thickness_mm
            if given := table.collar_thickness_mm:
                thicknesses = net_thickness(given, piece.corrosion_addition, None, key), given
            collar = Collar(stations, _from_skin(site, frame, 0.0, depth), *thicknesses)
            if table.collar == "lug":
                half = (table.collar_height_mm or _LUG_SHARE * frame.depth) / 2
                levels = _from_skin(site, frame, frame.depth / 2 - half, frame.depth / 2 + half)
                collar = Collar((min(station, far), max(station, far)), levels, *thicknesses)
        levels = _from_skin(site, frame, 0.0, depth)
        yield Slot(site.name("slot", station), member, frame, stations, levels, collar)


def _from_skin(site: Site, frame: Member, near: float, far: float) -> tuple[float, float]:
    """Return the web's levels at two distances from the skin that the frame stands on."""
    if frame.on_inner_side:
        near, far = (site.side.depth_at(site.member, frame.position) - each for each in (far, near))
    return round(near, 3), round(far, 3)
