"""A structure's drawings: an elevation with the patches, and the sections of its description."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch
from matplotlib.patheffects import withStroke
from scipy.optimize import isotonic_regression

from fepipe.layout.description import Cell, Description, Outline, Section
from fepipe.layout.directions import Point
from fepipe.layout.layout import Layout
from fepipe.messages import message
from fepipe.output.language.wording import Wording
from fepipe.output.side_maps import draw_side, patch_outline
from fepipe.results.governing import governing_position
from fepipe.results.position import PatchResult
from fepipe.units import MM_PER_M

_WIDTH_INCHES, _TALLEST_INCHES, _TALLEST_SECTION_INCHES = 9.0, 6.0, 2.3
_LARGEST_SCALE = 1.3e-3  # inches to the mm
_LABELS_IN_A_TIER, _TIER_INCHES = 5, 0.22
_OF_THE_SEARCH = ("place", "screened")  # origins of positions
_BELT, _PATCH, _SEAM = "#cbe1f4", "#b00020", "#0b5394"
_SHIFTS = [(0, 0), *((n * x, n * y) for n in (1, 2, 3) for x in (26, -26) for y in (-13, 13))]
_LEADER = {"arrowstyle": "-", "color": _SEAM, "linewidth": 0.6, "shrinkA": 0, "shrinkB": 0}
_HALO = [withStroke(linewidth=2.5, foreground="white")]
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
    scale = min(
        0.85 * _WIDTH_INCHES / layout.length, _TALLEST_INCHES / layout.height, _LARGEST_SCALE
    )
    figure = Figure((_WIDTH_INCHES, max(scale * layout.height, 1.6) + 1.1), layout="constrained")
    axes, metres = figure.subplots(), layout.axes.drawing_m
    draw_side(axes, layout, words)
    _name_areas(axes, layout, words)
    tags = _Tags(axes, 72 * scale * MM_PER_M)
    _number_patches(tags, layout, patches)
    for each in described.elevation:
        x, z = zip(*map(metres, each.x, each.y), strict=True)
        _draw(axes, Outline(each.style, x, z, each.radius / MM_PER_M), zorder=1)
        if len(x) == 1:
            tags.add(each.mark, (x[0], z[0]), "k")
        else:
            tags.add(each.mark, (min(x) + 14 / tags.scale, max(z) - 10 / tags.scale), _SEAM)
    _dimension(axes, layout, words, scale)
    return figure


class _Tags:
    """Labels in boxes. One that would cover another moves aside, and gets a line to its point."""

    def __init__(self, axes: Axes, scale: float) -> None:
        self.axes, self.scale = axes, scale  # in printer's points to the metre
        self._taken: list[tuple[float, float, float]] = []  # centres, and half their widths

    def add(self, text: str, at: Point, colour: str) -> None:
        x, y, half = self.scale * at[0], self.scale * at[1], 2.8 * len(text) + 3

        def is_free(shift: Point) -> bool:
            return all(
                abs(x + shift[0] - u) > half + other or abs(y + shift[1] - v) > 12
                for u, v, other in self._taken
            )

        shift = next(filter(is_free, _SHIFTS), _SHIFTS[0])
        self._taken.append((x + shift[0], y + shift[1], half))
        line = _LEADER | {"color": colour} if any(shift) else None
        tag = self.axes.annotate(text, at, shift, "data", "offset points", line, color=colour)
        tag.set(bbox=_TAG | {"edgecolor": colour}, ha="center", va="center", size=8, zorder=6)


def _name_areas(axes: Axes, layout: Layout, words: Wording) -> None:
    """Shade the ice belt, and write each hull area's label in its upper fore corner."""
    metres, belt = layout.axes.drawing_m, layout.areas[0]
    (aft, bottom), (fore, top) = metres(belt.aft, belt.bottom), metres(belt.fore, belt.top)
    axes.fill_between((aft, fore), bottom, top, color=_BELT, linewidth=0, zorder=0.5)
    for area in layout.areas:
        name = words.name(area.region)
        if area == belt:
            name = f"{words.phrase(message('place.belt'))},\n{name}"
        label = axes.annotate(name, metres(area.fore, area.top), (-4, -4), "data", "offset points")
        label.set(ha="right", va="top", color=_SEAM, weight="bold", size=8, path_effects=_HALO)


def _number_patches(tags: _Tags, layout: Layout, patches: Sequence[PatchResult]) -> None:
    """Outline each patch, with its number on its centre. Of the search's, only one that governs."""
    governing, numbers = governing_position(patches), dict[Point, list[str]]()
    for number, patch in enumerate(patches, 1):
        if patch is governing or patch.origin not in _OF_THE_SEARCH:
            shown = tags.axes.add_patch(patch_outline(layout, patch))
            shown.set(edgecolor=_PATCH, linewidth=2 if patch is governing else 0.9)
            centre = layout.axes.drawing_m(*patch.patch.centre_mm)
            numbers.setdefault(centre, []).append(str(number))
    for centre, labels in numbers.items():
        tags.add(", ".join(labels), centre, _PATCH)


def _dimension(axes: Axes, layout: Layout, words: Wording, scale: float) -> None:
    """Put ticks on the primary members, the lengths between them, and the frames' numbers."""
    metres, primaries = layout.axes.drawing_m, [m for m in layout.members if m.is_primary]
    upright = [m.middle[0] for m in primaries if m.direction == "vertical"]
    level = [m.middle[1] for m in primaries if m.direction == "horizontal"]
    xs = sorted({metres(x, 0)[0] for x in (0, *upright, layout.length)})
    zs = sorted({metres(0, z)[1] for z in (0, *level, layout.height)})
    belt = [metres(0, z)[1] for z in layout.areas[0].along("vertical")]
    inch = 1 / (scale * MM_PER_M)  # in metres
    xs = _apart((round(x, 3) for x in xs), 0.45 * inch)
    zs = _apart((round(z, 3) for z in zs), 0.34 * inch)
    clear = [round(z, 3) for z in belt if min(abs(z - other) for other in zs) > 0.16 * inch]
    axes.set_xticks(xs)
    axes.set_yticks(sorted([*zs, *clear]))
    arrow, gap = _ARROW | {"shrinkA": 0, "shrinkB": 0}, 0.012 * max(layout.length, layout.height)
    for is_x, stations in ((True, xs), (False, zs)):
        along = ("data", "axes fraction") if is_x else ("axes fraction", "data")
        out = 1 + gap / (layout.height if is_x else layout.length)
        for ends in pairwise(stations):
            first, last, middle = ((a, out) if is_x else (out, a) for a in (*ends, sum(ends) / 2))
            axes.annotate("", first, last, along, along, arrow, annotation_clip=False)
            mm = words.number(MM_PER_M * (ends[1] - ends[0]), ".0f")
            label = axes.annotate(mm, middle, (0, 2) if is_x else (3, 0), along, "offset points")
            label.set(annotation_clip=False, size=8, **(_ABOVE if is_x else _BESIDE))
    if layout.axes.frame_runs:
        aft, fore = (layout.axes.frame_at(x) or 0.0 for x in (0, layout.length))
        numbers = range(math.ceil(aft - 1e-6), math.floor(fore + 1e-6) + 1)
        frames = _thinned(numbers, scale * layout.length / 0.45)
        numbering = axes.secondary_xaxis("bottom")
        numbering.spines["bottom"].set_position(("outward", 20))
        ticks = [metres(layout.axes.x_of_frame(frame), 0)[0] for frame in frames]
        numbering.set_xticks(ticks, [f"#{frame:g}" for frame in frames], size=8)
        numbering.set_xlabel(f"{words.say('column.x')}; {words.say('picture.frame_numbers')}")
        axes.set_xlabel("")


def _thinned(values: Iterable[float], most: float) -> list[float]:
    every = list(values)
    return every[:: math.ceil(len(every) / max(most, 2)) or 1]


def scantlings(described: Description) -> tuple[dict[str, Cell], str]:
    """Return the size of each mark, and the catalogue's key of the words for such sizes."""
    rows = (*described.plates, *described.members)
    is_as_built = any(row[4] is not None for row in rows)  # only then are there additions
    sizes = {str(row[0]): row[3] or row[5] for row in rows}
    return sizes, "picture.as_built" if is_as_built else "picture.net"


def section(drawn: Section, sizes: Mapping[str, Cell], layout: Layout, words: Wording) -> Figure:
    """Draw a section to scale, with its scantlings, and its stations as the drawing has them."""
    is_z, marked = drawn.direction == "vertical", [each for each in drawn.outlines if each.mark]
    length = layout.height if is_z else layout.length
    levels = [y for each in drawn.outlines for y in each.y]
    low, high = min(levels) - length / 200, max(levels) + length / 200
    scale = min(0.88 * _WIDTH_INCHES / (1.02 * length), _TALLEST_SECTION_INCHES / (high - low))
    tiers = math.ceil(len(marked) / _LABELS_IN_A_TIER)
    width, height = 1.02 * length * scale, (high - low) * scale
    whole = height + 0.6 + _TIER_INCHES * tiers
    figure = Figure((_WIDTH_INCHES, whole))
    share = width / _WIDTH_INCHES
    axes = figure.add_axes((0.53 - share / 2, 0.48 / whole, share, height / whole))
    for outline in drawn.outlines:
        _draw(axes, outline)
    marked.sort(key=lambda each: each.x[0])
    across = _spread([0.53 + share * (each.x[0] / length - 0.5) for each in marked])
    for number, each in enumerate(marked):
        size = sizes.get(each.mark)
        text = words.formula(size) if isinstance(size, str) else f"t = {words.number(size)}"
        rise = 0.48 + height + _TIER_INCHES * (0.6 + number % tiers)
        at = across[number], rise / whole
        label = f"{each.mark}: {text}"
        axes.annotate(label, (each.x[0], each.y[0]), at, "data", "figure fraction", _LEADER).set(
            ha="center", size=8, bbox=_TAG | {"edgecolor": "none"}, zorder=9 - number % tiers
        )
        axes.plot(each.x, each.y, ".", color=_SEAM, markersize=4)
    axes.set(xlim=(-0.01 * length, 1.01 * length), ylim=(low, high))
    ticks, stations = _apart(drawn.y_ticks, 0.13 / scale), _apart(drawn.x_ticks, 0.45 / scale)
    axes.set_yticks(ticks, [words.number(level, ".0f") for level in ticks])
    metres = [layout.axes.drawing_m(at, at)[is_z] for at in stations]
    axes.set_xticks(stations, [words.number(round(each, 3), ".7g") for each in metres])
    axes.set(xlabel=words.say("column.z" if is_z else "column.x"), ylabel=words.unit("mm"))
    axes.tick_params(labelsize=8)
    axes.spines[["top", "right"]].set_visible(False)
    return figure


def _spread(wanted: Sequence[float]) -> list[float]:
    """Return where labels stand across the figure: as near their parts as leaves room for each."""
    gap = 0.9 / max(len(wanted), _LABELS_IN_A_TIER)
    steps = gap * (np.arange(len(wanted)) + 0.5)
    starts = isotonic_regression(np.array(wanted) - steps).x
    return list(np.clip(starts, 0.08, 0.98 - gap * len(wanted)) + steps)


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
    return kept[::-1]
