"""A structure's drawings: an elevation with the patches, and the sections of its description."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from fepipe.layout.description import Description, Outline, Section
from fepipe.layout.directions import Point
from fepipe.layout.layout import Layout
from fepipe.messages import message
from fepipe.output.language.wording import Wording
from fepipe.output.side_maps import draw_side, patch_outline
from fepipe.results.position import PatchResult
from fepipe.units import MM_PER_M

_WIDTH_INCHES, _TALLEST_INCHES = 9.0, 4.6
_BELT, _PATCH, _SEAM = "#cbe1f4", "#b00020", "#0b5394"
_MOST_TICKS = 24
_TAG = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0.5}
_ARROW = {"arrowstyle": "<|-|>", "color": "0.2", "linewidth": 0.6, "mutation_scale": 7}
_ABOVE, _BESIDE = {"ha": "center", "va": "bottom"}, {"va": "center", "rotation": "vertical"}
_FILLS = {"plate": "#dfe4ea", "fitting": "#b9c6d6", "hole": "white", "rimmed": "white"}
_WIDTHS = {"seam": 0.8, "medium": 1.5, "red": 1.5, "thick": 2, "rimmed": 2, "shell": 2.5}
_STROKES = {"red": (_PATCH, "-"), "dashed": (_SEAM, "--"), "seam": (_SEAM, "-.")}


def elevation(
    described: Description, layout: Layout, patches: Sequence[PatchResult], words: Wording
) -> Figure:
    """Draw the shell with its hull areas and marks, and the patches numbered in their order."""
    height = min(max(0.8 * _WIDTH_INCHES * layout.height / layout.length, 2.2), _TALLEST_INCHES)
    figure = Figure((_WIDTH_INCHES, height + 1.0), layout="constrained")
    axes, metres = figure.subplots(), layout.axes.drawing_m
    draw_side(axes, layout, words)
    _name_areas(axes, layout, words)
    for each in described.elevation:
        x, z = zip(*map(metres, each.x, each.y), strict=True)
        _draw(axes, Outline(each.style, x, z, each.radius / MM_PER_M), zorder=1)
        if len(x) == 1:
            _tag(axes, each.mark, (x[0], z[0]), "k", zorder=5)
        else:
            _tag(axes, each.mark, (min(x), max(z)), _SEAM, (5, -5), ha="left", va="top")
    _number_patches(axes, layout, patches)
    _dimension(axes, layout, words)
    return figure


def _name_areas(axes: Axes, layout: Layout, words: Wording) -> None:
    """Shade the ice belt, and write each hull area's label in its upper fore corner."""
    metres, belt = layout.axes.drawing_m, layout.areas[0]
    (aft, bottom), (fore, top) = metres(belt.aft, belt.bottom), metres(belt.fore, belt.top)
    axes.fill_between((aft, fore), bottom, top, color=_BELT, linewidth=0, zorder=0.5)
    for area in layout.areas:
        name = words.name(area.region)
        if area == belt:
            name = f"{words.phrase(message('place.belt'))}, {name}"
        label = axes.annotate(name, metres(area.fore, area.top), (-4, -4), "data", "offset points")
        label.set(ha="right", va="top", color=_SEAM, weight="bold")


def _number_patches(axes: Axes, layout: Layout, patches: Sequence[PatchResult]) -> None:
    numbers: dict[Point, list[str]] = {}
    room = layout.length / MM_PER_M / 30  # nearer tags would hide each other
    for number, patch in enumerate(patches, 1):
        axes.add_patch(patch_outline(layout, patch)).set(edgecolor=_PATCH, linewidth=1.1)
        x, z = layout.axes.drawing_m(*patch.patch.centre_mm)
        centre = x + patch.width_m / 4, z  # clear of the mark of a web frame under it
        near = (other for other in numbers if math.dist(other, centre) < room)
        numbers.setdefault(next(near, centre), []).append(str(number))
    for centre, labels in numbers.items():
        _tag(axes, ", ".join(labels), centre, _PATCH, color=_PATCH, zorder=6)


def _tag(axes: Axes, text: str, at: Point, edge: str, shift: Point = (0, 0), **style: Any) -> None:
    tag = axes.annotate(text, at, shift, "data", "offset points", bbox=_TAG | {"edgecolor": edge})
    tag.set(**{"ha": "center", "va": "center", "size": 8} | style)


def _dimension(axes: Axes, layout: Layout, words: Wording) -> None:
    """Put ticks on the primary members, the lengths between them, and the frames' numbers."""
    metres, primaries = layout.axes.drawing_m, [m for m in layout.members if m.is_primary]
    upright = [m.middle[0] for m in primaries if m.direction == "vertical"]
    level = [m.middle[1] for m in primaries if m.direction == "horizontal"]
    xs = sorted({metres(x, 0)[0] for x in (0, *upright, layout.length)})
    zs = sorted({metres(0, z)[1] for z in (0, *level, layout.height)})
    belt = [metres(0, z)[1] for z in layout.areas[0].along("vertical")]
    room = (zs[-1] - zs[0]) / _MOST_TICKS
    axes.set_xticks(_thinned(xs))
    clear = [z for z in belt if min(abs(z - other) for other in zs) > room]
    axes.set_yticks(sorted([*_thinned(zs), *clear]))
    arrow, gap = _ARROW | {"shrinkA": 0, "shrinkB": 0}, 0.012 * max(layout.length, layout.height)
    for is_x, stations in ((True, xs), (False, zs)):
        along = ("data", "axes fraction") if is_x else ("axes fraction", "data")
        out = 1 + gap / (layout.height if is_x else layout.length)
        for ends in pairwise(_thinned(stations)):
            first, last, middle = ((a, out) if is_x else (out, a) for a in (*ends, sum(ends) / 2))
            axes.annotate("", first, last, along, along, arrow, annotation_clip=False)
            mm = words.number(MM_PER_M * (ends[1] - ends[0]), ".0f")
            label = axes.annotate(mm, middle, (0, 2) if is_x else (3, 0), along, "offset points")
            label.set(annotation_clip=False, size=8, **(_ABOVE if is_x else _BESIDE))
    if layout.axes.frame_runs:
        aft, fore = (layout.axes.frame_at(x) or 0.0 for x in (0, layout.length))
        frames = _thinned(range(math.ceil(aft - 1e-6), math.floor(fore + 1e-6) + 1))
        numbering = axes.secondary_xaxis("bottom")
        numbering.spines["bottom"].set_position(("outward", 20))
        ticks = [metres(layout.axes.x_of_frame(frame), 0)[0] for frame in frames]
        numbering.set_xticks(ticks, [f"#{frame:g}" for frame in frames], size=8)
        numbering.set_xlabel(f"{words.say('column.x')}; {words.say('picture.frame_numbers')}")
        axes.set_xlabel("")


def _thinned(values: Iterable[float]) -> list[float]:
    every = list(values)
    return sorted({*every[:: math.ceil(len(every) / _MOST_TICKS) or 1], *every[-1:]})


def section(drawn: Section, layout: Layout, words: Wording) -> Figure:
    """Draw a section to scale, with its stations in the drawing's coordinates."""
    figure = Figure((_WIDTH_INCHES, 1), layout="constrained")
    axes, is_z = figure.subplots(), drawn.direction == "vertical"
    for outline in drawn.outlines:
        _draw(axes, outline)
    axes.set_aspect("equal")
    axes.autoscale_view()
    (low, high), length = axes.get_ylim(), layout.height if is_z else layout.length
    axes.set_xlim(-0.01 * length, 1.01 * length)
    height = min(0.9 * _WIDTH_INCHES * (high - low) / length, _TALLEST_INCHES / 2)
    figure.set_figheight(height + 0.65)
    levels, stations = _apart(drawn.y_ticks, length / 55), _apart(drawn.x_ticks, length / 20)
    axes.set_yticks(levels, [words.number(level, ".0f") for level in levels])
    metres = [layout.axes.drawing_m(at, at)[is_z] for at in stations]
    axes.set_xticks(stations, [words.number(each, ".7g") for each in metres])
    axes.set(xlabel=words.say("column.z" if is_z else "column.x"), ylabel=words.unit("mm"))
    axes.tick_params(labelsize=8)
    axes.spines[["top", "right"]].set_visible(False)
    return figure


def _draw(axes: Axes, outline: Outline, **style: Any) -> None:
    x, y, fill = outline.x, outline.y, _FILLS.get(outline.style)
    style["linewidth"] = _WIDTHS.get(outline.style, 0.6 if fill else 1)
    if fill is None:
        colour, dashes = _STROKES.get(outline.style, ("k", "-"))
        axes.plot(x, y, dashes, color=colour, **style)
    elif outline.radius:
        box = (min(x), min(y)), max(x) - min(x), max(y) - min(y)
        corners = f"round,pad=0,rounding_size={outline.radius}"
        axes.add_patch(FancyBboxPatch(*box, corners, facecolor=fill, **style))
    else:
        axes.fill(x, y, facecolor=fill, edgecolor="0.2", **style)


def _apart(values: Iterable[float], room: float) -> list[float]:
    """Return the values, less each one whose label would touch that of the next."""
    kept: list[float] = []
    for value in sorted(values, reverse=True):
        if not kept or kept[-1] - value >= room:
            kept.append(value)
    return kept
