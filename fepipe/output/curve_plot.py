"""A patch's P-delta curve, with the construction that gives its capacity."""

import contextlib
import textwrap
import warnings
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from fepipe.output.language.wording import Wording
from fepipe.results.position import PatchResult
from fepipe.results.store.whole_file import draft_of

_CURVE, _TANGENT, _REQUIRED, _CAPACITY = "#0b5394", "#666666", "#c0392b", "#000000"
_LINE_LENGTH = 105  # characters of the caption that fit across the figure


@contextlib.contextmanager
def plain_style() -> Iterator[None]:
    """Draw alike whatever style the user's matplotlib is set to, and take no text for TeX."""
    own = {"text.parse_math": False, "svg.hashsalt": "fepipe"}
    with style.context(["default", own]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a name in another script
        yield


def number_ticks(words: Wording, *each: Axis) -> None:
    """Label the ticks with the language's decimal mark."""
    for axis in each:
        axis.set_major_formatter(lambda value, _: words.number(value, "g"))


def write_curve_plot(result: PatchResult, path: Path) -> None:
    """Save the plot as a PNG."""
    with plain_style(), draft_of(path) as draft:
        curve_figure(result).savefig(draft, dpi=120, pil_kwargs={"compress_level": 3})


def draw_curve(axes: Axes, result: PatchResult, words: Wording) -> None:
    """Draw the curve, the required pressure, both tangents and the capacity."""
    _draw_curves(axes, result, words)
    label = words.say("curve.required", words.number(result.required_mpa, ".3f"))
    axes.axhline(result.required_mpa, color=_REQUIRED, linewidth=1.2, label=label)
    _draw_construction(axes, result, words)
    if held := result.held_mpa:
        label = words.say("curve.held", words.number(held, ".3f"))
        axes.axhline(held, color=_CAPACITY, linewidth=1, label=label)
        if error := result.capacity_error_mpa:
            label = words.say("curve.held_error", words.number(error, ".3f"))
            axes.axhspan(held - error, held, color=_CAPACITY, alpha=0.15, lw=0, label=label)
    if allowable := result.allowable_mpa:
        label = words.say("curve.allowable", words.number(allowable, ".3f"))
        axes.axhline(allowable, color=_REQUIRED, linewidth=1, linestyle="--", label=label)
    axes.set_xlabel(words.say("curve.deflection"))
    axes.set_ylabel(words.say("curve.pressure"))
    number_ticks(words, axes.xaxis, axes.yaxis)
    axes.grid(color="#e6e6e6")


def curve_figure(result: PatchResult) -> Figure:
    """Return the curve's figure, which needs no screen."""
    figure = Figure(figsize=(8, 5.6))
    axes = figure.add_axes((0.085, 0.1, 0.89, 0.74))
    draw_curve(axes, result, Wording("en"))
    axes.legend(loc="best" if _is_low(result) else "lower right", fontsize=9, framealpha=0.9)

    name = textwrap.shorten(result.name, 55, placeholder="…")
    title = f"{name}: {result.verdict}{', MARGINAL' if result.marginal else ''}"
    caption = " ".join(filter(None, [result.reason, result.stability_note]))
    caption = textwrap.fill(caption, _LINE_LENGTH, max_lines=3, placeholder=" …")
    figure.text(0.085, 0.975, title, size=13, weight="bold", va="top", parse_math=False)
    figure.text(0.085, 0.928, caption, size=9, va="top", parse_math=False)
    return figure


def _is_low(result: PatchResult) -> bool:
    """Say whether the curve may end in the corner where the legend usually goes."""
    pressures = result.curve.pressure_mpa
    return pressures[-1] < 0.55 * max(result.required_mpa, *pressures)


def _draw_curves(axes: Axes, result: PatchResult, words: Wording) -> None:
    """Draw the paths, and fix the axes to them so that the tangents run off the edge."""
    main = result.governing_curve or result.curve
    label = words.sentence(result.governing_member)
    axes.plot(main.deflection_mm, main.pressure_mpa, ".-", color=_CURVE, label=label, zorder=3)
    if result.governing_curve is not None:
        own = result.curve
        label = words.say(f"curve.own_{result.member}")
        axes.plot(own.deflection_mm, own.pressure_mpa, ".-", color="#8fb4d9", label=label)
    deflections = [*main.deflection_mm, *result.curve.deflection_mm]
    deflections += [point.deflection_mm for point in result.tangent_points]
    axes.set_xlim(min(deflections), 1.05 * max(deflections) or 1.0)
    axes.set_ylim(0, 1.15 * max(result.required_mpa, *main.pressure_mpa))
    # The first peak, since a curve may stiffen again and end higher.
    falls = (n for n, (this, after) in enumerate(pairwise(main.pressure_mpa)) if after < this)
    if result.lost_stability and (peak := next(falls, None)) is not None:
        where = main.deflection_mm[peak], main.pressure_mpa[peak]
        label = words.say("curve.peak", words.number(where[1], ".3f"))
        axes.plot(*where, "v", color="#e69f00", markersize=9, label=label, zorder=4)


def _draw_construction(axes: Axes, result: PatchResult, words: Wording) -> None:
    stiffness, capacity = result.elastic_stiffness_mpa_per_mm, result.capacity_mpa
    right = axes.get_xlim()[1]
    if stiffness:
        label = words.say("curve.first_tangent", words.number(stiffness, ".3g"))
        axes.plot([0, right], [0, stiffness * right], "--", color=_TANGENT, lw=1, label=label)
    if len(result.tangent_points) == 2:
        first, second = ((p.deflection_mm, p.pressure_mpa) for p in result.tangent_points)
        if second[0] != first[0]:
            slope = (second[1] - first[1]) / (second[0] - first[0])
            ends = [first[1] + slope * (x - first[0]) for x in (0, right)]
            label = words.say("curve.second_tangent")
            axes.plot([0, right], ends, "-.", color=_TANGENT, lw=1, label=label)
        axes.plot(*zip(first, second, strict=True), "s", color=_TANGENT, mfc="white", zorder=4)
    if capacity is not None and stiffness:
        label = words.say("curve.capacity", words.number(capacity, ".3f"))
        axes.plot(capacity / stiffness, capacity, "o", color=_CAPACITY, label=label, zorder=5)
        axes.axhline(capacity, color=_CAPACITY, linewidth=0.6, linestyle=":")
        if (error := result.capacity_error_mpa) and result.held_mpa is None:
            label = words.say("curve.error", words.number(error, ".3f"))
            axes.axhspan(capacity - error, capacity, color=_CAPACITY, alpha=0.15, lw=0, label=label)
    elif result.capacity_lower_bound_mpa > 0:
        bound = result.capacity_lower_bound_mpa
        label = words.say("curve.bound", words.number(bound, ".3f"))
        axes.axhline(bound, color=_CAPACITY, linewidth=1, linestyle=":", label=label)
