"""The report's plot of a curve, as lines that the page draws and can put its marker on."""

from typing import Any

import numpy as np
from matplotlib.axis import Axis
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from fepipe.output.curve_plot import draw_curve, plain_style
from fepipe.output.language.wording import Wording
from fepipe.results.position import PatchResult

_DASHES = {"--": "5 3", "-.": "7 3 1.5 3", ":": "1.5 3"}


def curve_content(result: PatchResult, words: Wording) -> dict[str, Any]:
    """Return the axes, lines and bands. Points are shares of the plot's width and height."""
    with plain_style():
        axes = Figure().add_subplot()
        draw_curve(axes, result, words)
    to_shares = axes.transAxes.inverted()

    def shown(artist: Any, points: Any, colour: Any) -> dict[str, Any]:
        label = artist.get_label()
        return {
            "points": np.round((artist.get_transform() + to_shares).transform(points), 4).tolist(),
            "colour": to_hex(colour),
            "label": "" if label.startswith("_") else label,
        }

    lines = [
        shown(line, line.get_xydata(), line.get_color())
        | {
            "width": 0 if line.get_linestyle() == "None" else line.get_linewidth(),
            "dashes": _DASHES.get(str(line.get_linestyle())),
            "marker": line.get_marker(),
        }
        for line in axes.get_lines()
    ]
    bands = [shown(each, each.get_path().vertices, each.get_facecolor()) for each in axes.patches]
    x, y = (_axis(each, words) for each in (axes.xaxis, axes.yaxis))
    return {"x": x, "y": y, "lines": lines, "bands": bands}


def _axis(axis: Axis, words: Wording) -> dict[str, Any]:
    low, high = axis.get_view_interval()
    ticks = (value for value in axis.get_majorticklocs() if low <= value <= high)
    return {
        "title": axis.get_label_text(),
        "range": (low, high),
        "ticks": [(value, words.number(value, "g")) for value in ticks],
    }
