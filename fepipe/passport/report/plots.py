"""The passport's plots, as PNG files that need no screen."""

import io
import textwrap
from collections.abc import Iterator, Sequence
from math import ceil, nan

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from fepipe.output.curve_plot import plain_style
from fepipe.passport.resistance import LEAST_STEADY_SPEED
from fepipe.passport.result import (
    CompressionCheck,
    Distances,
    Limit,
    PassportResult,
    Performance,
    SafeSpeeds,
    SectionStrength,
)

_GREEN, _RED, _BLUE, _GREY = "#14692e", "#b3150f", "#0b5394", "#666666"
_MEMBER_COLOURS = {"plating": _BLUE, "frames": "#e69f00", "primary members": "#7b3294"}
_TOP_SPEED_KNOTS = 20.0  # of the plot, for a ship whose own is not given


def draw(result: PassportResult) -> dict[str, bytes]:
    """By the names that the chapters know them by."""
    pictures = {}
    with plain_style():
        for name, figure in _figures(result):
            file = io.BytesIO()
            figure.savefig(file, format="png", dpi=120)
            pictures[name] = file.getvalue()
    return pictures


def _figures(result: PassportResult) -> Iterator[tuple[str, Figure]]:
    if result.performance:
        yield "attainable-speed", _attainable(result.performance, result.thicknesses_m)
    if result.safe_distance:
        yield "safe-distance", _distance(result.safe_distance)
    if result.strength:
        yield "strength", _strength(result.strength)
    if result.safe_speed:
        yield "safe-speed", _safe_speed(result.safe_speed, result.thicknesses_m, result.performance)
    if result.compression:
        yield "compression", _compression(result.compression)


def _figure(height: float = 4.2) -> Figure:
    return Figure(figsize=(8.5, height), layout="constrained")


def _finish(axes: Axes, x_label: str, y_label: str, top: float | None = None) -> None:
    axes.set(xlabel=x_label, ylabel=y_label, xlim=(0, None), ylim=(0, top), axisbelow=True)
    axes.grid(color="#e6e6e6")
    axes.legend(fontsize=8.5, framealpha=0.9)


def _level_ice(axes: Axes, part: Performance, label: str, colour: str, style: str) -> None:
    speeds = [part.open_water_speed_knots, LEAST_STEADY_SPEED]
    axes.plot([0, part.limiting_thickness_m], speeds, style, color=colour, label=label)


def _attainable(part: Performance, thicknesses: Sequence[float]) -> Figure:
    figure = _figure()
    axes = figure.add_subplot()
    _level_ice(axes, part, "Level ice", "black", ".-")
    for going in part.conditions[1:]:
        speeds = [nan if speed is None else speed for speed in going.speed_knots]
        axes.plot(thicknesses, speeds, "o-", markersize=4, label=going.label)
    axes.axhline(LEAST_STEADY_SPEED, color=_GREY, linestyle=":", label="Least steady speed")
    _finish(axes, "Ice thickness, m", "Attainable speed, knots")
    return figure


def _distance(part: Distances) -> Figure:
    figure = _figure()
    axes = figure.add_subplot()
    for speed in sorted({point.speed_knots for point in part.points}, reverse=True):
        points = [(p.thickness_m, p.safe_distance_m) for p in part.points if p.speed_knots == speed]
        axes.plot(*zip(*points, strict=True), "o-", markersize=4, label=f"{speed:g} knots")
    axes.axhline(part.margin_m, color=_GREY, linestyle=":", label="Margin")
    _finish(axes, "Thickness of the ice in the channel, m", "Safe distance, m")
    return figure


def _strength(sections: Sequence[SectionStrength]) -> Figure:
    columns = min(len(sections), 2)
    rows = ceil(len(sections) / columns)
    figure = _figure(3.8 * rows)
    for number, section in enumerate(sections, start=1):
        axes = figure.add_subplot(rows, columns, number)
        for member, colour in _MEMBER_COLOURS.items():
            for key, word, style in (
                ("ultimate_mpa", "ultimate", "o-"),
                ("first_yield_mpa", "first yield", ".--"),
            ):
                least: dict[float, float] = {}
                for point in section.points:
                    if point.member == member and (pressure := getattr(point, key)):
                        least[point.height_m] = min(pressure, least.get(point.height_m, pressure))
                if least:
                    curve = zip(*sorted(least.items()), strict=True)
                    axes.plot(*curve, style, color=colour, markersize=4, label=f"{member}, {word}")
        axes.set_title(textwrap.shorten(section.name, 45, placeholder="…"), fontsize=10)
        _finish(axes, "Contact height b, m", "Pressure p, MPa")
    return figure


def _safe_speed(
    part: SafeSpeeds, thicknesses: Sequence[float], going: Performance | None
) -> Figure:
    # The curves are near power laws, and straight lines between their points would read too fast.
    between = np.union1d(np.geomspace(thicknesses[0], thicknesses[-1], 200), thicknesses)
    solved = np.searchsorted(between, thicknesses).tolist()

    def knots(limits: Sequence[Limit | None]) -> NDArray[np.float64]:
        speeds = [nan if limit is None else limit.speed_knots for limit in limits]
        return np.exp(np.interp(np.log(between), np.log(thicknesses), np.log(speeds)))

    figure = _figure()
    axes = figure.add_subplot()
    permissible, dangerous = knots(part.ship.permissible), knots(part.ship.dangerous)
    top = 1.2 * (going.open_water_speed_knots if going else _TOP_SPEED_KNOTS)
    axes.fill_between(between, 0, permissible, color=_GREEN, alpha=0.12, lw=0)
    axes.fill_between(between, permissible, dangerous, color="#e69f00", alpha=0.15, lw=0)
    axes.fill_between(between, dangerous, np.maximum(dangerous, top), color=_RED, alpha=0.1, lw=0)
    axes.plot(between, dangerous, "s-", color=_RED, ms=4, markevery=solved, label="Dangerous")
    axes.plot(between, permissible, "o-", color=_GREEN, ms=4, markevery=solved, label="Permissible")
    axes.set_title("Interpolated between the marked thicknesses", fontsize=9, color=_GREY)
    if going:
        _level_ice(axes, going, "Attainable in level ice", _GREY, "--")
    _finish(axes, "Ice thickness, m", "Ship's speed, knots", top)
    return figure


def _compression(part: CompressionCheck) -> Figure:
    figure = _figure(3.6)
    panels = (
        ("Pressure on the plating, MPa", "pressure_mpa", "plating_capacity_mpa"),
        ("Line load on the framing, MN/m", "line_load_mn_per_m", "framing_capacity_mn_per_m"),
    )
    locations = np.arange(len(part.seas))
    for number, (label, load_key, capacity_key) in enumerate(panels, start=1):
        axes = figure.add_subplot(1, 2, number)
        loads = [getattr(sea, load_key) for sea in part.seas]
        capacities = [getattr(sea, capacity_key) or nan for sea in part.seas]
        axes.barh(locations - 0.2, loads, 0.4, color="#aab2bc", label="Ice load")
        axes.barh(locations + 0.2, capacities, 0.4, color=_BLUE, label="Capacity")
        axes.set_yticks(locations, [sea.sea for sea in part.seas])
        axes.set(xlabel=label, axisbelow=True)
        axes.invert_yaxis()
        axes.grid(axis="x", color="#e6e6e6")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return figure
