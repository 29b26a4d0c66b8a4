"""The sections of a mesh's members, as the profiles that the rules' formulas take."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fepipe.fem.structure import Floats
from fepipe.inputs.profiles.profile import Profile
from fepipe.side import Steel
from fepipe.yard_model.edges import dot
from fepipe.yard_model.found.lines import Chords, largest
from fepipe.yard_model.found.members import MeshMember, holes, slots
from fepipe.yard_model.scantlings import NetScantlings
from fepipe.yard_model.steelwork import Steelwork

_EVEN_DEPTH = 1.1  # a web whose depth varies more than this has no one section
_UNFLANGED_DEPTHS = 2.0
_END_DEPTHS = 1.0  # so far from its end, a member may be sniped or cut at a slant


class Measured(NamedTuple):
    net: Profile
    given: Profile
    steel: Steel  # the weakest
    is_even: bool  # it has one depth, and no holes


def measured_section(
    member: MeshMember, net: NetScantlings, work: Steelwork, reach: tuple[float, float], lost: float
) -> Measured:
    """Return the least sizes of a member of shells between two girths.

    `lost` is the part of the web's depth that lies inside the plating.
    """
    web = member.web
    clear = min(_END_DEPTHS * web.depth, web.length / 4)
    is_inside = (web.cuts > reach[0]) & (web.cuts < reach[1])
    is_whole = is_inside & (web.cuts > clear) & (web.cuts < web.length - clear)
    is_whole = is_whole if is_whole.any() else is_inside
    in_web = web.elements[web.chords.element[is_inside[web.chords.cut]]]
    in_web = in_web if len(in_web) else web.elements
    on_flange = web.flange_chords.element[is_inside[web.flange_chords.cut]]
    in_flange = web.flange[on_flange]
    depths = web.depths[is_whole]
    gaps = holes(web) + ([] if member.plain.is_primary else slots(web))
    has_holes = any(gap.start < reach[1] and gap.end > reach[0] for gap in gaps)
    is_even = bool(depths.max() <= _EVEN_DEPTH * depths.min()) and not has_holes
    # A primary member is judged here only by its slenderness, if its depth varies.
    depth = float(depths.max() if member.plain.is_primary and not is_even else depths.min())
    widths = _widths(web.flange_chords, len(web.cuts))[is_whole]
    # A primary member's flange may give way to a bracket, or to a plate that holds its edge.
    if member.plain.is_primary and web.longest_free_edge < _UNFLANGED_DEPTHS * web.depth:
        is_even &= bool(widths.all() or not widths.any())
        widths = widths[widths >= np.median(widths)]
    width = round(float(widths.min()), 1)

    def profile(thickness: Floats) -> Profile:
        bar = Profile("FB", round(depth - lost, 1), float(thickness[in_web].min()))
        if not width:
            return bar
        flange = float(thickness[in_flange].min())
        up = web.up_at(web.flange_girths[on_flange].mean(axis=1))
        offset = float(dot(work.offsets[in_flange], up).min())
        return replace(
            bar,
            kind="L" if member.toe else "T",
            web_height_mm=round(depth - lost + offset - flange / 2, 1),
            flange_width_mm=width,
            flange_thickness_mm=flange,
            is_rolled=member.is_rolled and bool(member.toe),
        )

    steels = (net.steels[n] for n in np.unique(net.shell_steel[np.append(in_web, in_flange)]))
    weakest = min(steels, key=lambda steel: steel.yield_mpa)
    return Measured(profile(net.thickness), profile(work.thickness), weakest, is_even)


def _widths(found: Chords, count: int) -> Floats:
    """Return the flange's width on each cut. Where flanges cross, the plate is wider."""
    return largest(found.cut, found.high, count) + largest(found.cut, -found.low, count)
