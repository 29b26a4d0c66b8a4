"""The viewer's content as a PNG. It is drawn like the report's pictures, without OpenGL."""

import io
import textwrap
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from PIL import Image

from fepipe.output.curve_plot import draw_curve, plain_style
from fepipe.output.picture import scene
from fepipe.output.picture.drawing import Drawing, marks, oblique
from fepipe.output.picture.scales import Scale
from fepipe.output.viewer.state import WORDS, State

_SIZE_IN, _DPI = (13, 7), 120
_MODEL_PIXELS = (1800, 1250)


def screenshot(state: State) -> bytes:
    fields, elements, points = state.fields, state.elements, state.coordinates
    strokes = marks(fields, elements, points, supports=True)
    drawing = Drawing(fields, elements, points, oblique(fields), _MODEL_PIXELS, strokes)
    with plain_style():
        figure = Figure(figsize=_SIZE_IN)
        model = figure.add_axes((0.005, 0.115, 0.66, 0.765))
        model.imshow(np.asarray(drawing.paint(state.values, state.scale).convert("RGB")))
        model.set_axis_off()
        _draw_scale(figure.add_axes((0.08, 0.04, 0.52, 0.028)), state.scale, state.quantity)
        title = textwrap.shorten(state.subject.title, 120, placeholder="…")
        figure.text(0.015, 0.98, title, size=12, weight="bold", va="top")
        figure.text(0.015, 0.94, state.summary(), size=10, va="top", linespacing=1.4)
        figure.text(0.715, 0.89, textwrap.fill(state.heading(), 36), size=11, weight="bold")
        _draw_side_panel(figure, state)
        file = io.BytesIO()
        figure.savefig(file, format="png", dpi=_DPI)
    return file.getvalue()


def is_screenshot(path: Path) -> bool:
    """Say whether a PNG is one of the viewer's, by its size and the program that saved it."""
    with Image.open(path, formats=["PNG"]) as image:
        is_ours = image.size == (_SIZE_IN[0] * _DPI, _SIZE_IN[1] * _DPI)
        return is_ours and image.info.get("Software", "").startswith("Matplotlib")


def _draw_scale(axes: Axes, scale: Scale, quantity: str) -> None:
    bands = np.arange(len(scale.colours))
    axes.bar(bands, 1, 1, align="edge", color=scale.colours)
    axes.set(xlim=(0, len(bands)), ylim=(0, 1), yticks=[])
    axes.set_xticks(bands + (0 if scale.labels_at_edges else 0.5), scale.labels)
    axes.set_title(WORDS.say(f"quantity.{quantity}"), size=10)
    if quantity == "plastic-strain":
        axes.text(0.5, 0.45, WORDS.say("picture.elastic"), size=9, ha="center", va="center")


def _draw_side_panel(figure: Figure, state: State) -> None:
    keys = [Line2D([], [], color=scene.PATCH_COLOUR, lw=2.5, label=WORDS.say("picture.patch"))]
    if len(scene.shown_beams(state.fields, state.elements)):
        keys.append(Line2D([], [], color=scene.BEAM_COLOUR, label=WORDS.say("picture.beams")))
    for flags, _, colour in scene.supports(state.fields):
        label = WORDS.say("picture.held", scene.freedoms(flags))
        keys.append(Line2D([], [], color=colour, marker="s", ls="", label=label))
    if state.result is not None and state.marker is not None:
        axes = figure.add_axes((0.715, 0.43, 0.27, 0.44))
        draw_curve(axes, state.result, WORDS)
        axes.plot(*state.marker, "o", ms=13, mfc="none", mec="#f0622a", mew=2, label="Step shown")
        keys = [*axes.get_legend_handles_labels()[0], *keys]  # type: ignore[list-item]
    top = 0.86 if state.marker is None else 0.355
    figure.legend(
        handles=keys, loc="upper left", bbox_to_anchor=(0.705, top), fontsize=9, frameon=False
    )
