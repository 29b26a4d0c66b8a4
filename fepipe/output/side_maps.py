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

from fepipe.output.curve_plot import number_ticks, plain_style
from fepipe.output.language.wording import Wording
from fepipe.results.position import PatchResult
from fepipe.results.run import CoveredPlace
from fepipe.results.store.whole_file import draft_of
from fepipe.results.sweep import SweepResult, SweptPosition, known_weakest
from fepipe.side import Side
from fepipe.units import MM_PER_M

_WIDTH_INCHES = 10.0
_MARKERS = {"web_frame": "o", "stringer": "s", "deck": "D"}
_GREY = (0.75, 0.75, 0.75, 1.0)
_STATUS_MARKERS = {"twin": "d", "proved": "s", "run": "o"}
_LEAST_COLOUR_RANGE = 0.1  # so that equal positions do not look different


def write_sweep_map(result: SweepResult, side: Side, path: Path) -> None:
    with plain_style(), draft_of(path) as draft:
        sweep_map(result, side, Wording("en")).savefig(draft, dpi=130, bbox_inches="tight")


def sweep_map(result: SweepResult, side: Side, words: Wording) -> Figure:
    figure, axes = _side_figure(side, words)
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
    signs = (("fail", MarkerStyle("x"), "black"), ("inconclusive", _question_mark(), "tab:blue"))
    for verdict, sign, colour in signs:
        if marked := [p for p in result.positions if p.verdict == verdict]:
            label = words.say(f"map.{verdict}")
            shown = axes.scatter(*places(marked), 40, colour, marker=sign, label=label, zorder=4)
            shown.set_path_effects([withStroke(linewidth=3.5, foreground="white")])

    _draw_weakest(axes, result, side, words)
    axes.set_title(textwrap.fill(result.name, 90), loc="left")
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    return figure


def coverage_map(places: Sequence[CoveredPlace], side: Side, words: Wording) -> Figure:
    figure, axes = _side_figure(side, words)

    # A proof stops early, so its colour would show where it stopped and not a weakness.
    proofs = {place.by for place in places if place.status == "proved"}

    def centres(status: str) -> NDArray[np.float64]:
        """x, z and the required pressure over that cleared to."""
        rows = [
            (
                *side.axes.drawing_m(p.x_m * MM_PER_M, p.z_m * MM_PER_M),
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


def _side_figure(side: Side, words: Wording) -> tuple[Figure, Axes]:
    height = min(max(0.85 * _WIDTH_INCHES * side.height / side.length, 2.5), 3.6) + 1.5
    figure = Figure((_WIDTH_INCHES, height), layout="compressed")
    axes = figure.subplots()
    draw_side(axes, side, words)
    return figure, axes


def _question_mark() -> MarkerStyle:
    """As an outline, since matplotlib's own way needs TeX, which `plain_style` turns off."""
    glyph = TextPath((0, 0), "?")
    box = glyph.get_extents()
    to_centre = Affine2D().translate(-(box.x0 + box.x1) / 2, -(box.y0 + box.y1) / 2)
    return MarkerStyle(glyph.transformed(to_centre))


def draw_side(axes: Axes, side: Side, words: Wording) -> None:
    (aft, low), (fore, high) = (
        side.axes.drawing_m(0, 0),
        side.axes.drawing_m(side.length, side.height),
    )
    for number, zone in enumerate(zone for zone in side.zones if zone.is_strengthened):
        label = None if number else words.say("map.strengthened")
        size = (zone.fore - zone.aft) / MM_PER_M, (zone.top - zone.bottom) / MM_PER_M
        area = Rectangle(side.axes.drawing_m(zone.aft, zone.bottom), *size, label=label, zorder=0)
        axes.add_patch(area).set(facecolor="#e3f0fa", edgecolor="#9fc3df")
    for is_primary, width, colour in ((False, 0.4, "0.75"), (True, 1.6, "0.35")):
        lines = [
            [side.axes.drawing_m(*member.point_at(end)) for end in (member.start, member.end)]
            for member in side.members
            if member.is_primary == is_primary
        ]
        axes.add_collection(LineCollection(lines, linewidths=width, colors=colour, zorder=1))
    axes.set(xlim=(aft, fore), ylim=(low, high), aspect="equal")
    axes.set(xlabel=words.say("column.x"), ylabel=words.say("column.z"))
    number_ticks(words, axes.xaxis, axes.yaxis)


def _draw_weakest(axes: Axes, result: SweepResult, side: Side, words: Wording) -> None:
    if (patch := known_weakest(result)) is None:
        return
    x, z = patch.x_m + result.origin_x_m, patch.z_m + result.origin_z_m
    label = words.say("map.weakest", words.number(x, ".2f"), words.number(z, ".2f"))
    if patch.capacity_mpa:
        label += f": {words.number(patch.required_mpa / patch.capacity_mpa, '.3f')}"
    outline = axes.add_patch(patch_outline(side, patch))
    outline.set(label=label, edgecolor="#b00020", linewidth=1.8, linestyle="--", zorder=2)


def patch_outline(side: Side, patch: PatchResult) -> Rectangle:
    """The patch's sizes are true lengths, which a sloping shell foreshortens."""
    centre = patch.patch.centre_mm
    x, z = side.axes.drawing_m(*centre)
    width = patch.width_m * float(side.surface.tangent("horizontal", *centre)[0])
    height = patch.height_m * float(side.surface.tangent("vertical", *centre)[2])
    return Rectangle((x - width / 2, z - height / 2), width, height, fill=False, zorder=2)
