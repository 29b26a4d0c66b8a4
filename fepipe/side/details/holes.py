"""The openings and slots that one table puts in one web."""

from collections.abc import Iterator
from itertools import pairwise

from fepipe.case.schema import details as tables
from fepipe.side.context import USUAL_SIGN, Refused
from fepipe.side.details.kinds import Collar, Opening, Slot
from fepipe.side.details.site import Site
from fepipe.side.net import net_thickness

_SLOT_CLEARANCE_MM = 40.0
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
    lines = set(site.side.bay_ends(member))
    if table.in_each == "frame_space":
        lines |= set(site.frames)
    middles = [round((a + b) / 2, 3) for a, b in pairwise(sorted(lines))]
    for station in site.stations(table, middles):
        level = table.from_shell_mm or member.depth / 2
        name = site.name("opening", station)
        yield Opening(name, member, station, level, length, width)


def slots(site: Site, table: tables.Slot) -> Iterator[Slot]:
    key, member = site.key, site.member
    if table.collar_thickness_mm and table.collar == "none":
        raise Refused((*key, "collar_thickness_mm"), 'needs collar = "lug" or "full".')
    if table.collar_height_mm and table.collar != "lug":
        raise Refused((*key, "collar_height_mm"), 'needs collar = "lug".')
    for station in site.stations(table, list(site.frames), only="frame"):
        frame = site.frames[station]
        is_tee = frame.is_flanged and not frame.flange_side
        if is_tee and table.collar == "none":
            raise Refused(
                (*key, "collar"),
                f"the {frame.name} is a tee, which touches neither edge of its slot. "
                'Write collar = "lug" or "full".',
            )
        width = table.width_mm or frame.flange_width + _SLOT_CLEARANCE_MM * (1 + is_tee)
        depth = table.depth_mm or round(frame.depth + _SLOT_CLEARANCE_MM, 3)
        sign = frame.flange_side or USUAL_SIGN[frame.direction]
        reach = sign * width / site.side.stretch(member, station)
        far = round(station + (reach / 2 if is_tee else reach), 3)
        near = round(2 * station - far, 3) if is_tee else station
        stations = min(near, far), max(near, far)
        collar = None
        if table.collar != "none":
            thickness = member.web_thickness
            if table.collar_thickness_mm:
                addition = member.corrosion_addition
                thickness = net_thickness(table.collar_thickness_mm, addition, None, key)
            collar = Collar(stations, (0.0, depth), thickness)
            if table.collar == "lug":
                half = (table.collar_height_mm or _LUG_SHARE * frame.depth) / 2
                levels = round(frame.depth / 2 - half, 3), round(frame.depth / 2 + half, 3)
                collar = Collar((min(station, far), max(station, far)), levels, thickness)
        yield Slot(site.name("slot", station), member, frame, stations, depth, collar)
