"""The side as a drawing: an elevation with the patches, and a section along each kind of member."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch, Rectangle

from fepipe.messages import message
from fepipe.output.language.wording import Wording
from fepipe.output.report.structure_tables import marked_members, marked_strakes
from fepipe.output.side_maps import draw_side, patch_outline
from fepipe.results.position import PatchResult
from fepipe.side import Member, Side
from fepipe.units import MM_PER_M

_WIDTH_INCHES, _TALLEST_INCHES = 9.0, 4.6
_STEEL, _FITTING, _PATCH, _SEAM = "#dfe4ea", "#b9c6d6", "#b00020", "#0b5394"
_BELT = "#cbe1f4"
_MOST_TICKS = 24
_TAG = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0.5}


def elevation(side: Side, patches: Sequence[PatchResult], words: Wording) -> Figure:
    """The patches are numbered in their order."""
    height = min(max(0.8 * _WIDTH_INCHES * side.height / side.length, 2.2), _TALLEST_INCHES) + 1.0
    figure = Figure((_WIDTH_INCHES, height), layout="constrained")
    axes = figure.subplots()
    draw_side(axes, side, words)
    place = side.axes.drawing_m
    belt = side.zones[0]
    aft, bottom = place(belt.aft, belt.bottom)
    fore, top = place(belt.fore, belt.top)
    axes.fill_between((aft, fore), bottom, top, color=_BELT, linewidth=0, zorder=0.5)
    for zone in side.zones:
        axes.annotate(
            f"{words.phrase(message('place.belt'))}, " * (zone == belt) + zone.region,
            place(zone.fore, zone.top),
            (-4, -4),
            textcoords="offset points",
            ha="right",
            va="top",
            color=_SEAM,
            weight="bold",
        )
    for mark, strake in marked_strakes(side).items():
        if strake in side.strakes:
            size = (strake.fore - strake.aft) / MM_PER_M, (strake.top - strake.bottom) / MM_PER_M
            axes.add_patch(
                Rectangle(
                    place(strake.aft, strake.bottom),
                    *size,
                    fill=False,
                    edgecolor=_SEAM,
                    linestyle="-.",
                    linewidth=0.8,
                )
            )
            axes.annotate(
                mark,
                place(strake.aft, strake.top),
                (5, -5),
                textcoords="offset points",
                va="top",
                size=8,
                bbox=_TAG | {"edgecolor": _SEAM},
            )
    for number, (mark, group) in enumerate(marked_members(side).items()):
        if not (member := group[-1]).on_inner_side:
            station = member.start + (member.end - member.start) * (0.1 + 0.07 * (number % 4))
            axes.annotate(
                mark,
                place(*member.point_at(station)),
                ha="center",
                va="center",
                size=8,
                bbox=_TAG,
                zorder=5,
            )
    numbers: dict[tuple[float, float], list[str]] = {}
    for number, patch in enumerate(patches, 1):
        axes.add_patch(patch_outline(side, patch)).set(edgecolor=_PATCH, linewidth=1.1)
        x, z = place(*patch.patch.centre_mm)
        centre = x + patch.patch.width_m / 4, z  # clear of the mark of a web frame under it
        room = abs(np.diff(axes.get_xlim())[0]) / 30  # nearer tags would hide each other
        near = (other for other in numbers if math.dist(other, centre) < room)
        numbers.setdefault(next(near, centre), []).append(str(number))
    for centre, labels in numbers.items():
        axes.annotate(
            ", ".join(labels),
            centre,
            ha="center",
            va="center",
            size=8,
            color=_PATCH,
            bbox=_TAG | {"edgecolor": _PATCH},
            zorder=6,
        )
    _dimension(axes, side, words)
    return figure


def _dimension(axes: Axes, side: Side, words: Wording) -> None:
    """Ticks on the primary members, the lengths between them, and the frames' numbers."""
    upright = [m.position for m in side.members if m.is_primary and m.direction == "vertical"]
    level = [m.position for m in side.members if m.is_primary and m.direction == "horizontal"]
    xs = sorted({side.axes.drawing_m(x, 0)[0] for x in (0, *upright, side.length)})
    zs = sorted({side.axes.drawing_m(0, z)[1] for z in (0, *level, side.height)})
    belt = [side.axes.drawing_m(0, z)[1] for z in side.ice_belt]
    room = (zs[-1] - zs[0]) / _MOST_TICKS
    axes.set_xticks(_thinned(xs))
    axes.set_yticks(
        sorted([*_thinned(zs), *(z for z in belt if min(abs(z - o) for o in zs) > room)])
    )
    arrow = {
        "arrowstyle": "<|-|>",
        "color": "0.2",
        "linewidth": 0.6,
        "shrinkA": 0,
        "shrinkB": 0,
        "mutation_scale": 7,
    }
    for is_x, stations in ((True, xs), (False, zs)):
        along = ("data", "axes fraction") if is_x else ("axes fraction", "data")
        extent = axes.get_ylim() if is_x else axes.get_xlim()
        out = 1 + 0.012 * max(xs[-1] - xs[0], zs[-1] - zs[0]) / (extent[1] - extent[0])
        for ends in pairwise(_thinned(stations)):
            first, last, middle = (
                (at, out) if is_x else (out, at) for at in (*ends, sum(ends) / 2)
            )
            axes.annotate("", first, last, along, along, arrow, annotation_clip=False)
            axes.annotate(
                words.number(MM_PER_M * (ends[1] - ends[0]), ".0f"),
                middle,
                (0, 2) if is_x else (3, 0),
                along,
                "offset points",
                annotation_clip=False,
                size=8,
                rotation=90 * (not is_x),
                ha="center" if is_x else "left",
                va="bottom" if is_x else "center",
            )
    if side.axes.frame_runs:
        aft, fore = (side.axes.frame_at(x) or 0.0 for x in (0, side.length))
        frames = _thinned(range(math.ceil(aft - 1e-6), math.floor(fore + 1e-6) + 1))
        numbering = axes.secondary_xaxis("bottom")
        numbering.spines["bottom"].set_position(("outward", 20))
        places = [side.axes.drawing_m(side.axes.x_of_frame(frame), 0)[0] for frame in frames]
        numbering.set_xticks(places, [f"#{frame:g}" for frame in frames], size=8)
        numbering.set_xlabel(f"{words.say('column.x')}; {words.say('picture.frame_numbers')}")
        axes.set_xlabel("")


def _thinned(values: Iterable[float]) -> list[float]:
    every = list(values)
    return sorted({*every[:: math.ceil(len(every) / _MOST_TICKS) or 1], *every[-1:]})


def typical_members(side: Side) -> list[Member]:
    """Of each kind, the one nearest the middle of the ice belt."""
    centre = side.length / 2, sum(side.ice_belt) / 2
    kinds = (kind for kind in ("web_frame", "stringer", "deck", "frame") if side.of_kind(kind))
    return [side.nearest(kind, *centre) for kind in kinds]


def section(side: Side, member: Member, words: Wording) -> Figure:
    """In the plane of its web, with the shell drawn straight along the bottom."""
    figure = Figure((_WIDTH_INCHES, 1), layout="constrained")
    axes = figure.subplots()
    knuckles = side.inner.line.heights if side.inner and member.direction == "vertical" else ()
    stations = sorted({member.start, member.end, *(z for z in knuckles if member.covers(z))})
    tops = [side.depth_at(member, at) for at in stations]
    axes.fill_between(stations, tops, facecolor=_STEEL, edgecolor="0.2", linewidth=0.6)
    axes.plot(stations, tops, "k", linewidth=2.0 if member.is_flanged else 0.6)
    axes.plot([0, side.length_of(member)], [0, 0], "k", linewidth=2.5)
    levels = {0.0, *tops, *_draw_details(axes, side, member), *_draw_crossing(axes, side, member)}
    if side.inner:
        whole = sorted({0, side.length_of(member), *knuckles})
        inner = [side.inner.line.at(member.point_at(at)[1]) for at in whole]
        axes.plot(whole, inner, "k", linewidth=2)
        levels |= set(inner)
    axes.set_aspect("equal")
    axes.autoscale_view()
    (low, high), length = axes.get_ylim(), side.length_of(member)
    axes.set_xlim(-0.01 * length, 1.01 * length)
    figure.set_figheight(
        min(0.9 * _WIDTH_INCHES * (high - low) / length, _TALLEST_INCHES / 2) + 0.65
    )
    axes.set_yticks(_apart(levels, length / 55))
    axes.yaxis.set_major_formatter(lambda value, _: words.number(value, ".0f"))
    holes = (hole.station for hole in side.openings if hole.member == member)
    is_z = member.direction == "vertical"
    axes.set_xticks(_apart({*side.bay_ends(member), *holes}, length / 20))
    axes.xaxis.set_major_formatter(
        lambda at, _: words.number(side.axes.drawing_m(at, at)[is_z], ".7g")
    )
    axes.set(xlabel=words.say("column.z" if is_z else "column.x"), ylabel=words.unit("mm"))
    axes.tick_params(labelsize=8)
    axes.spines[["top", "right"]].set_visible(False)
    return figure


def _apart(values: Iterable[float], room: float) -> list[float]:
    """Without those whose labels would touch the next one's."""
    kept: list[float] = []
    for value in sorted(values, reverse=True):
        if not kept or kept[-1] - value >= room:
            kept.append(value)
    return kept


def _draw_crossing(axes: Axes, side: Side, member: Member) -> set[float]:
    """The members that the section cuts. Returns their depths."""
    found = set()
    for other in side.all_members:
        if other.direction == member.direction or not other.covers(member.position):
            continue
        foot, way = 0.0, 1
        if side.inner and other.on_inner_side:
            foot = side.inner.line.at(member.point_at(other.position)[1])
            way = 1 if side.inner.frames_inboard else -1
        top, width = foot + way * side.depth_at(other, member.position), 1.0 + other.is_primary / 2
        if other.kind == "deck" and not side.inner:  # its whole width would dwarf the member
            axes.plot(
                [other.position] * 2, [foot, min(top, 2.5 * member.depth)], "k", linewidth=width
            )
            continue
        axes.plot([other.position] * 2, [foot, top], "k", linewidth=width)
        axes.plot(np.add(other.position, other.flange_edges), [top] * 2, "k", linewidth=width)
        found.add(top)
    return found


def _draw_details(axes: Axes, side: Side, member: Member) -> set[float]:
    """Those in or on its web. Returns the levels of its holes."""

    def box(stations: tuple[float, float], levels: tuple[float, float], colour: str) -> None:
        axes.fill_between(stations, *levels, facecolor=colour, edgecolor="0.2", linewidth=0.4)

    for insert in (each for each in side.web_inserts if each.member == member):
        box(insert.stations, insert.levels, _FITTING)
    for slot in (each for each in side.slots if each.member == member):
        box(slot.stations, slot.levels, "white")
        if slot.collar:
            box(slot.collar.stations, slot.collar.levels, _FITTING)
    holes = [each for each in side.openings if each.member == member]
    for hole in holes:
        corner = hole.station - hole.length / 2, hole.level - hole.width / 2
        style = f"round,pad=0,rounding_size={hole.radius}"
        axes.add_patch(
            FancyBboxPatch(
                corner,
                hole.length,
                hole.width,
                style,
                facecolor="white",
                linewidth=2 if hole.ring else 0.6,
            )
        )
    for end in (each for each in side.end_brackets if each.member == member):
        toe, top = end.station + end.towards * end.length, member.depth
        corners = [end.station, toe, end.station], [top, top, top + end.height]
        axes.fill(*corners, facecolor=_FITTING, edgecolor="0.2", linewidth=0.6)
    for each in (each for each in side.tripping_brackets if each.member == member):
        axes.plot([each.station] * 2, [each.base_level, member.depth], color=_PATCH, linewidth=1.5)
    for bar in (each for each in side.web_stiffeners if each.member == member):
        axes.plot(bar.stations, bar.levels, "--", color=_SEAM, linewidth=1)
    return {hole.level for hole in holes}
