"""The curves of two revisions, one over the other."""

import math
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

from fepipe.output.comparison import Revision, paired
from fepipe.output.curve_plot import plain_style
from fepipe.output.target import named_target, set_aside
from fepipe.results.governing import severity
from fepipe.results.store.whole_file import draft_of

MOST_CURVES = 6
_COLOURS = ("#777777", "#0b5394")
_MARK = {"Software": "fepipe compare"}


def write_comparison_plot(a: Revision, b: Revision, path: Path) -> None:
    """Plot the curves of the weakest positions. Those that both revisions have come first."""
    pairs = sorted(
        paired(a, b), key=lambda pair: (None in pair, min(map(severity, filter(None, pair))))
    )
    pairs = pairs[:MOST_CURVES]
    columns = min(len(pairs), 2)
    rows = math.ceil(len(pairs) / columns)
    with plain_style():
        figure = Figure(figsize=(11, 3.8 * rows + 0.6), layout="constrained")
        figure.suptitle(f"A: {a.path}\nB: {b.path}", x=0.01, ha="left", size=10)
        for number, pair in enumerate(pairs, 1):
            axes = figure.add_subplot(rows, columns, number)
            for letter, colour, patch in zip("AB", _COLOURS, pair, strict=True):
                if patch is None:
                    continue
                curve, capacity = patch.governing_curve or patch.curve, patch.capacity_mpa
                label = f"{letter}: {patch.verdict}" + (
                    f", P_ult = {capacity:.3f} MPa" if capacity else ""
                )
                axes.plot(curve.deflection_mm, curve.pressure_mpa, ".-", color=colour, label=label)
                axes.axhline(patch.required_mpa, color="#c0392b", linewidth=1)
                if capacity:
                    axes.axhline(capacity, color=colour, linewidth=0.8, linestyle=":")
                axes.set_title(patch.name, loc="left")
            axes.plot([], [], color="#c0392b", linewidth=1, label="Required")
            axes.set(xlabel="Deflection δ, mm", ylabel="Pressure P, MPa", xlim=0, ylim=0)
            axes.grid(color="#e6e6e6")
            axes.legend(loc="lower right")
        with draft_of(target := named_target(path, "--out")) as draft:
            figure.savefig(draft, format="png", dpi=110, metadata=_MARK)
            set_aside(target, _is_comparison)


def _is_comparison(path: Path) -> bool:
    with Image.open(path) as image:
        return _MARK.items() <= image.info.items()
