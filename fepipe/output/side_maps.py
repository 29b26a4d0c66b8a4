"""A sweep's utilisations and a run's coverage, over the side as the drawings show it."""

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Polygon, Rectangle
from matplotlib.patheffects import withStroke
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D

from fepipe.layout import rectangle
from fepipe.layout.footprint import lean, outline
from fepipe.layout.layout import Layout
from fepipe.output.curve_plot import number_ticks, plain_style
from fepipe.output.language.wording import Wording
from fepipe.results.position import PatchResult
from fepipe.results.run import CoveredPlace
from fepipe.results.store.whole_file import draft_of
from fepipe.results.sweep import SweepResult, SweptPosition, known_weakest
from fepipe.units import MM_PER_M

_WIDTH_INCHES = 10.0
_MARKERS = {  # and their sizes
    "web_frame": ("o", 110),
    "stringer": ("s", 70),
    "deck": ("D", 70),
    "bulkhead": ("^", 90),
}
_STATUS_MARKERS = {"twin": "d", "proved": "s", "run": "o"}
_DOT: dict[str, Any] = {"edgecolor": "0.2", "linewidth": 0.6, "zorder": 3}
_COLOURS, _GREY = colormaps["YlOrRd"], (0.75, 0.75, 0.75, 1.0)
_LEAST_RANGE = 0.1  # of the colours, so that equal positions do not look different
_Rows = Sequence[SweptPosition | CoveredPlace]


def write_sweep_map(result: SweepResult, layout: Layout, path: Path) -> None:
    with plain_style(), draft_of(path) as draft:
        sweep_map(result, layout, Wording("en")).savefig(draft, dpi=130, bbox_inches="tight")


def sweep_map(result: SweepResult, layout: Layout, words: Wording) -> Figure:
    """Draw each position of a sweep in the colour of its utilisation, and the weakest patch."""
    figure, axes = _side_figure(layout, words)
    solved = [p for p in result.positions if p.utilisation is not None]
    values = [p.utilisation or 0.0 for p in solved]
    highest = max(values, default=1.0)
    norm = Normalize(min([*values, highest - _LEAST_RANGE]), highest)
    for member, (marker, size) in _MARKERS.items():
        if found := [p for p in solved if p.member == member]:
            colours = [_COLOURS(norm(p.utilisation or 0.0)) for p in found]
            axes.scatter(*_centres(layout, found), size, colours, marker=marker, **_DOT)
            axes.scatter([], [], 60, "w", marker=marker, label=words.say(f"map.{member}"), **_DOT)
    if proved := [p for p in result.positions if p.verdict == "pass" and p.utilisation is None]:
        axes.scatter(*_centres(layout, proved), 45, [_GREY], label=words.say("map.proved"), **_DOT)
    for verdict in ("fail", "inconclusive"):
        found = [p for p in result.positions if p.verdict == verdict]
        _signs(axes, layout, found, verdict, words.say(f"map.{verdict}"))
    if solved:
        _colour_bar(axes, norm, words, "map.utilisation")
    _draw_weakest(axes, result, layout, words)
    axes.set_title(textwrap.fill(result.name, 90), loc="left")
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    return figure


def coverage_map(places: Sequence[CoveredPlace], layout: Layout, words: Wording) -> Figure:
    """Draw each place of a run with a marker that says how the place was cleared."""
    figure, axes = _side_figure(layout, words)
    # A proof stops early, so its colour would show where it stopped and not a weakness.
    proofs = {place.by for place in places if place.status == "proved"}
    for status, marker in _STATUS_MARKERS.items():
        if found := [p for p in places if p.status == status]:
            used = [(p, 1 / (p.cleared_share or 1)) for p in found]
            colours = [_GREY if p.by in proofs else _COLOURS(share) for p, share in used]
            axes.scatter(*_centres(layout, found), 45, colours, marker=marker, **_DOT)
            axes.scatter([], [], 60, "w", marker=marker, label=words.say(f"place.{status}"), **_DOT)
    left_open = [p for p in places if p.status == "open"]
    _signs(axes, layout, left_open, "inconclusive", words.say("place.open"))
    _colour_bar(axes, Normalize(0.0, 1.0), words, "map.cleared")
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return figure


def _centres(layout: Layout, rows: _Rows) -> tuple[list[float], list[float]]:
    """Return the x and the z of these patches' centres, in the drawing's coordinates."""
    points = [layout.axes.drawing_m(row.x_m * MM_PER_M, row.z_m * MM_PER_M) for row in rows]
    return [x for x, _ in points], [z for _, z in points]


def _colour_bar(axes: Axes, norm: Normalize, words: Wording, key: str) -> None:
    bar = axes.figure.colorbar(ScalarMappable(norm, _COLOURS), ax=axes, label=words.say(key))
    number_ticks(words, bar.ax.yaxis)


def _signs(axes: Axes, layout: Layout, rows: _Rows, verdict: str, label: str) -> None:
    """Put a cross on each position that fails, or a question mark on each that is in doubt."""
    if rows:
        sign, colour = ("x", "black") if verdict == "fail" else (_question_mark(), "tab:blue")
        shown = axes.scatter(
            *_centres(layout, rows),
            40 if verdict == "fail" else 110,
            colour,
            marker=sign,
            label=label,
        )
        shown.set(zorder=4, path_effects=[withStroke(linewidth=3.5, foreground="white")])


def _side_figure(layout: Layout, words: Wording) -> tuple[Figure, Axes]:
    height = min(max(0.85 * _WIDTH_INCHES * layout.height / layout.length, 2.5), 4.6) + 1.5
    figure = Figure((_WIDTH_INCHES, height), layout="compressed")
    axes = figure.subplots()
    draw_side(axes, layout, words)
    return figure, axes


def _question_mark() -> MarkerStyle:
    """Return a question mark as an outline, since matplotlib's own marker needs TeX."""
    glyph = TextPath((0, 0), "?")
    box = glyph.get_extents()
    to_centre = Affine2D().translate(-(box.x0 + box.x1) / 2, -(box.y0 + box.y1) / 2)
    return MarkerStyle(glyph.transformed(to_centre))


def draw_side(axes: Axes, layout: Layout, words: Wording) -> None:
    """Draw the strengthened areas and the members, in the drawing's coordinates."""
    metres = layout.axes.drawing_m
    (aft, low), (fore, high) = metres(0, 0), metres(layout.length, layout.height)
    for number, area in enumerate(area for area in layout.areas if area.is_strengthened):
        label = None if number else words.say("map.strengthened")
        shown = axes.add_patch(_drawn(layout, area))
        shown.set(fill=True, facecolor="#e3f0fa", edgecolor="#9fc3df", label=label, zorder=0)
    for is_primary, width, colour in ((False, 0.4, "0.75"), (True, 1.6, "0.35")):
        members = (member for member in layout.members if member.is_primary == is_primary)
        lines = [[metres(*point) for point in member.line] for member in members]
        axes.add_collection(LineCollection(lines, linewidths=width, colors=colour, zorder=1))
    axes.set(xlim=(aft, fore), ylim=(low, high), aspect="equal")
    axes.set(xlabel=words.say("column.x"), ylabel=words.say("column.z"))
    number_ticks(words, axes.xaxis, axes.yaxis)


def _draw_weakest(axes: Axes, result: SweepResult, layout: Layout, words: Wording) -> None:
    if (patch := known_weakest(result)) is None:
        return
    x, z = layout.axes.drawing_m(*patch.patch.centre_mm)
    label = words.say("map.weakest", words.number(x, ".2f"), words.number(z, ".2f"))
    if patch.capacity_mpa:
        label += f": {words.number(patch.required_mpa / patch.capacity_mpa, '.3f')}"
    shown = axes.add_patch(patch_outline(layout, patch))
    shown.set(label=label, edgecolor="#b00020", linewidth=1.8, linestyle="--")


def patch_outline(layout: Layout, patch: PatchResult) -> Polygon:
    """Return what a patch covers on the maps and on the elevation."""
    part = outline(layout.surface, patch.patch.centre_mm, patch.patch.size_m)
    shift = lean(layout, part) * (part.top - part.bottom) / 2
    low = [(x + shift, part.bottom) for x in (part.aft, part.fore)]
    high = [(x - shift, part.top) for x in (part.fore, part.aft)]
    return Polygon([layout.axes.drawing_m(*each) for each in (*low, *high)], fill=False, zorder=2)


def _drawn(layout: Layout, part: rectangle.Rectangle) -> Rectangle:
    size = (part.fore - part.aft) / MM_PER_M, (part.top - part.bottom) / MM_PER_M
    return Rectangle(layout.axes.drawing_m(part.aft, part.bottom), *size, fill=False, zorder=2)
