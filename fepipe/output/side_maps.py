"""A sweep's utilisations and a run's coverage, over the side as the drawings show it."""

import textwrap
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Rectangle
from matplotlib.patheffects import withStroke
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D
from numpy.typing import NDArray

from fepipe.layout import rectangle
from fepipe.layout.footprint import outline
from fepipe.layout.layout import Layout
from fepipe.output.curve_plot import number_ticks, plain_style
from fepipe.output.language.wording import Wording
from fepipe.results.position import PatchResult
from fepipe.results.run import CoveredPlace
from fepipe.results.store.whole_file import draft_of
from fepipe.results.sweep import SweepResult, SweptPosition, known_weakest
from fepipe.units import MM_PER_M

_WIDTH_INCHES = 10.0
_MARKERS = {"web_frame": "o", "stringer": "s", "deck": "D"}
_GREY = (0.75, 0.75, 0.75, 1.0)
_STATUS_MARKERS = {"twin": "d", "proved": "s", "run": "o"}
_LEAST_COLOUR_RANGE = 0.1  # so that equal positions do not look different


def write_sweep_map(result: SweepResult, layout: Layout, path: Path) -> None:
    with plain_style(), draft_of(path) as draft:
        sweep_map(result, layout, Wording("en")).savefig(draft, dpi=130, bbox_inches="tight")


def sweep_map(result: SweepResult, layout: Layout, words: Wording) -> Figure:
    figure, axes = _side_figure(layout, words)
    values = [p.utilisation for p in result.positions if p.utilisation is not None]
    highest = max(values, default=1.0)
    scale = Normalize(min([*values, highest - _LEAST_COLOUR_RANGE]), highest)

    def places(positions: list[SweptPosition]) -> tuple[list[float], list[float]]:
        xs = [position.x_m + result.origin_x_m for position in positions]
        return xs, [position.z_m + result.origin_z_m for position in positions]

    dots = None
    for member, marker in _MARKERS.items():
        found = [p for p in result.positions if p.member == member and p.utilisation is not None]
        if not found:
            continue
        colours = [p.utilisation or 0.0 for p in found]
        size = 110 if member == "web_frame" else 70
        dots = axes.scatter(*places(found), size, colours, marker=marker, norm=scale, cmap="YlOrRd")
        dots.set(edgecolor="0.2", linewidth=0.6, zorder=3)
        label = words.say(f"map.{member}")
        axes.scatter([], [], 60, "white", marker=marker, edgecolor="0.2", label=label)
    if dots is not None:
        bar = figure.colorbar(dots, ax=axes, label=words.say("map.utilisation"))
        number_ticks(words, bar.ax.yaxis)
    if proved := [p for p in result.positions if p.verdict == "pass" and p.utilisation is None]:
        label = words.say("map.proved")
        axes.scatter(*places(proved), 45, color=_GREY, edgecolor="0.2", label=label, zorder=3)
    signs = (("fail", MarkerStyle("x"), "black"), ("inconclusive", _question_mark(), "tab:blue"))
    for verdict, sign, colour in signs:
        if marked := [p for p in result.positions if p.verdict == verdict]:
            label = words.say(f"map.{verdict}")
            shown = axes.scatter(*places(marked), 40, colour, marker=sign, label=label, zorder=4)
            shown.set_path_effects([withStroke(linewidth=3.5, foreground="white")])

    _draw_weakest(axes, result, layout, words)
    axes.set_title(textwrap.fill(result.name, 90), loc="left")
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    return figure


def coverage_map(places: Sequence[CoveredPlace], layout: Layout, words: Wording) -> Figure:
    figure, axes = _side_figure(layout, words)

    # A proof stops early, so its colour would show where it stopped and not a weakness.
    proofs = {place.by for place in places if place.status == "proved"}

    def centres(status: str) -> NDArray[np.float64]:
        """Return x, z and the ratio of the required to the cleared pressure of these places."""
        rows = [
            (
                *layout.axes.drawing_m(p.x_m * MM_PER_M, p.z_m * MM_PER_M),
                np.nan if p.by in proofs else p.required_mpa / (p.cleared_to_mpa or 1),
            )
            for p in places
            if p.status == status
        ]
        return np.reshape(rows, (-1, 3)).T

    colours = ScalarMappable(Normalize(0.0, 1.0), "YlOrRd")
    for status, marker in _STATUS_MARKERS.items():
        x, z, used = centres(status)
        if len(x):
            colour = np.where(np.isnan(used)[:, None], _GREY, colours.to_rgba(used))
            axes.scatter(x, z, 70, colour, marker=marker, edgecolor="0.2", zorder=3)
            label = words.say(f"place.{status}")
            axes.scatter([], [], 60, "white", marker=marker, edgecolor="0.2", label=label)
    x, z, _ = centres("open")
    if len(x):
        label = words.say("place.open")
        axes.scatter(x, z, 60, "tab:blue", marker=_question_mark(), label=label, zorder=4)
    bar = figure.colorbar(colours, ax=axes, label=words.say("map.cleared"))
    number_ticks(words, bar.ax.yaxis)
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    return figure


def _side_figure(layout: Layout, words: Wording) -> tuple[Figure, Axes]:
    height = min(max(0.85 * _WIDTH_INCHES * layout.height / layout.length, 2.5), 3.6) + 1.5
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
    place = layout.axes.drawing_m
    (aft, low), (fore, high) = place(0, 0), place(layout.length, layout.height)
    for number, area in enumerate(area for area in layout.areas if area.is_strengthened):
        label = None if number else words.say("map.strengthened")
        shown = axes.add_patch(_drawn(layout, area))
        shown.set(fill=True, facecolor="#e3f0fa", edgecolor="#9fc3df", label=label, zorder=0)
    for is_primary, width, colour in ((False, 0.4, "0.75"), (True, 1.6, "0.35")):
        members = (member for member in layout.members if member.is_primary == is_primary)
        lines = [[place(*point) for point in member.line] for member in members]
        axes.add_collection(LineCollection(lines, linewidths=width, colors=colour, zorder=1))
    axes.set(xlim=(aft, fore), ylim=(low, high), aspect="equal")
    axes.set(xlabel=words.say("column.x"), ylabel=words.say("column.z"))
    number_ticks(words, axes.xaxis, axes.yaxis)


def _draw_weakest(axes: Axes, result: SweepResult, layout: Layout, words: Wording) -> None:
    if (patch := known_weakest(result)) is None:
        return
    x, z = patch.x_m + result.origin_x_m, patch.z_m + result.origin_z_m
    label = words.say("map.weakest", words.number(x, ".2f"), words.number(z, ".2f"))
    if patch.capacity_mpa:
        label += f": {words.number(patch.required_mpa / patch.capacity_mpa, '.3f')}"
    shown = axes.add_patch(patch_outline(layout, patch))
    shown.set(label=label, edgecolor="#b00020", linewidth=1.8, linestyle="--", zorder=2)


def patch_outline(layout: Layout, patch: PatchResult) -> Rectangle:
    """Return the rectangle that a patch covers on the maps and on the elevation."""
    return _drawn(layout, outline(layout.surface, patch.patch.centre_mm, patch.patch.size_m))


def _drawn(layout: Layout, part: rectangle.Rectangle) -> Rectangle:
    size = (part.fore - part.aft) / MM_PER_M, (part.top - part.bottom) / MM_PER_M
    return Rectangle(layout.axes.drawing_m(part.aft, part.bottom), *size, fill=False, zorder=2)
