"""Draw the manual's sketches of geometry into docs/images. They are not to scale."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch, Polygon, Rectangle

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
STEEL, PALE, BLUE, ORANGE = "#39424e", "#dfe4ea", "#0b5394", "#d9541e"

Point = tuple[float, float]


def sheet(count: int, width: float, height: float) -> list[Axes]:
    panels = Figure(figsize=(width, height), layout="constrained").subplots(1, count, squeeze=False)
    for axes in panels[0]:
        axes.set_aspect("equal")
        axes.set_axis_off()
    return list(panels[0])


def line(
    axes: Axes, *points: Point, width: float = 2, colour: str = STEEL, style: str = "-"
) -> None:
    axes.plot(*zip(*points, strict=True), style, lw=width, color=colour, solid_capstyle="butt")


def box(axes: Axes, x: float, y: float, width: float, height: float, colour: str = STEEL) -> None:
    axes.add_patch(Rectangle((x, y), width, height, color=colour, lw=0))
    axes.autoscale_view()


def say(axes: Axes, at: Point, text: str, colour: str = "black", **style: object) -> None:
    axes.text(*at, text, **{"size": 9, "color": colour, "ha": "center", "va": "center", **style})


def size(axes: Axes, start: Point, end: Point, text: str, aside: Point = (0, 0)) -> None:
    arrow = {"arrowstyle": "<->", "color": BLUE, "lw": 0.8, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", start, end, arrowprops=arrow, annotation_clip=False)
    axes.update_datalim([start, end])
    axes.autoscale_view()
    middle = np.mean([start, end], axis=0) + aside
    say(axes, middle, text, BLUE, rotation=90 * (start[0] == end[0]))


def side() -> Axes:
    (axes,) = sheet(1, 8, 4.3)
    box(axes, 0, 0.6, 8, 3.2, "#e3f1fb")
    for x in np.arange(0.5, 8, 0.5):
        line(axes, (x, 0), (x, 4.4), width=3 if x % 2 == 0 else 0.5)
    line(axes, (0, 3), (8, 3), width=3)
    line(axes, (0, 0), (8, 0), (8, 4.4), (0, 4.4), (0, 0), (1, 0), width=4)
    patches = {
        "belt-top": (4, 3.6),
        "belt-bottom": (4, 0.8),
        "web-frame-midspan": (4, 1.5),
        "stringer-midspan": (3, 3),
    }
    for name, (x, z) in patches.items():
        axes.add_patch(Rectangle((x - 0.95, z - 0.2), 1.9, 0.4, fc="w", ec=ORANGE, zorder=3))
        say(axes, (x, z), name, ORANGE, zorder=4)
    size(axes, (0, -0.3), (8, -0.3), "length_m, along x from aft", (0, -0.2))
    size(axes, (-0.3, 0), (-0.3, 4.4), "height_m, along z", (-0.2, 0))
    size(axes, (8.3, 0.6), (8.3, 3.8), "ice_belt_m", (0.2, 0))
    size(axes, (0.5, 4.6), (1, 4.6), "frames.spacing_m", (0, 0.2))
    say(axes, (4, 4.65), "web frame")
    say(axes, (6.9, 4.65), "deck")
    say(axes, (7, 3.25), "stringer", backgroundcolor="#e3f1fb")
    say(axes, (8.25, 4.3), "bulkhead", rotation=90, size=8)
    return axes


def places() -> Axes:
    (axes,) = sheet(1, 8, 4)
    box(axes, 0, 0.6, 8, 2.8, "#e3f1fb")
    line(axes, (0, 0), (8, 0), (8, 4.4), (0, 4.4), (0, 0), (1, 0), width=4)
    for x in (2.7, 5.3):
        line(axes, (x, 0), (x, 4.4), width=3)
    for z in (1.8, 3.9):
        line(axes, (0, z), (8, z), width=3)
    along = np.concatenate([np.linspace(1, 2.7, 3), np.linspace(2.7, 5.3, 5)])
    along = np.union1d(along, 8 - along)
    heights = np.concatenate([np.linspace(0.85, 1.8, 5), np.linspace(1.8, 3.15, 7)])
    rows = [(along, 1.8), (along, 3.15), (2.7, heights), (5.3, heights)]
    for x, z in rows:
        axes.plot(*np.broadcast_arrays(x, z), "o", color=ORANGE, ms=4, mec="w", mew=0.5, zorder=4)
    for x, z in ((1, 1.8), (7, 3.15), (5.3, 0.85)):
        axes.add_patch(Rectangle((x - 1, z - 0.25), 2, 0.5, fill=False, ec=ORANGE, zorder=3))
    size(axes, (8.3, 0.6), (8.3, 3.4), "the strengthened area", (0.2, 0))
    say(axes, (1.3, 2.25), "a stringer in the area")
    say(axes, (6.65, 4.12), "a stringer beside it")
    say(axes, (6.65, 2.7), "that stringer's places", ORANGE)
    say(axes, (2.7, 4.62), "web frame")
    return axes


def zones() -> Axes:
    (axes,) = sheet(1, 8, 4.4)
    box(axes, 0, 0.9, 8, 2.6, "#e3f1fb")
    box(axes, 2.85, 1.5, 2.3, 0.8, "#fbdcc9")
    box(axes, 3.8, 0, 0.4, 3.3, "#fbdcc9")
    for x in np.arange(0.5, 8, 0.5):
        line(axes, (x, 0), (x, 4.4), width=0.5, style="--")
        line(axes, (x, 0 if abs(x - 4) <= 1.5 else 0.9), (x, 3.5), width=0.7)
    for x in (2, 4, 6):
        line(axes, (x, 0), (x, 4.4), width=3)
    line(axes, (0, 3), (8, 3), width=3)
    line(axes, (0, 0), (8, 0), (8, 4.4), (0, 4.4), (0, 0), (1, 0), width=4)
    axes.add_patch(Rectangle((3, 1.65), 2, 0.5, fc="w", ec=ORANGE, zorder=3))
    say(axes, (4, 1.9), "patch", ORANGE, zorder=4)
    say(axes, (4.95, 0.45), "fine zone", ORANGE, backgroundcolor="w")
    say(axes, (1, 1.9), "frames as shells", backgroundcolor="#e3f1fb")
    say(axes, (1, 3.95), "frames as beams", backgroundcolor="w")
    for z in (-0.25, 4.65):
        size(axes, (3.4, z), (4.6, z), "free along x", (1.3, 0))
    for x in (-0.25, 8.25):
        size(axes, (x, 1.2), (x, 2.2), "free along z", (0, 1.2))
    return axes


def profiles() -> Axes:
    panels = sheet(4, 8, 2.5)
    names = "FB h x t", "T h x t + b x f", "L h x t + b x f", "rolled L h x b x t; HP h x t"
    for number, (axes, name) in enumerate(zip(panels, names, strict=True)):
        box(axes, -1.1, -0.15, 2.4, 0.15, "#9aa5b1")
        box(axes, -0.08, 0, 0.16, 2)
        size(axes, (-0.8, 0), (-0.8, 2.2 if number == 3 else 2), "h", (-0.18, 0))
        say(axes, (0.25, 1), "t", BLUE)
        if number:
            left = -0.55 if number == 1 else -0.08
            box(axes, left, 2, 1.1, 0.2)
            size(axes, (left, 2.4), (left + 1.1, 2.4), "b", (0, 0.18))
            say(axes, (left + 1.25, 2.1), "f" * (number < 3), BLUE)
        say(axes, (0.1, -0.45), name)
        axes.set(xlim=(-1.2, 1.4), ylim=(-0.7, 2.8))
    return panels[0]


def details() -> Axes:
    web, across = sheet(2, 9.5, 3.3)
    web.get_gridspec().set_width_ratios([2.6, 1])
    box(web, 0, 0, 9, 2.2, PALE)
    line(web, (0, 3.6), (0, 0), (9, 0), width=4)
    line(web, (0, 2.2), (9, 2.2), width=3)
    web.add_patch(Polygon([(0, 2.2), (1.3, 2.2), (0, 3.3)], fc=PALE, ec=STEEL))
    size(web, (0, 2.0), (1.3, 2.0), "length_mm", (0.1, -0.2))
    size(web, (-0.25, 2.2), (-0.25, 3.3), "height_mm", (-0.2, 0))
    say(web, (1.6, 3.0), "end_bracket")
    web.add_patch(FancyBboxPatch((2.9, 1.1), 0.8, 1e-3, "round,pad=0.4", fc="w", ec=STEEL))
    size(web, (2.5, 1.65), (4.1, 1.65), "length_mm", (0, 0.2))
    size(web, (4.3, 0.7), (4.3, 1.5), "width_mm", (0.2, 0))
    size(web, (3.3, 0), (3.3, 1.1), "")
    say(web, (2.4, 0.35), "from_shell_mm", BLUE)
    say(web, (3.3, 2.5), "opening")
    for x, name in ((5.4, "slot"), (7.4, "slot with a lug")):
        box(web, x, 0.03, 0.8, 1.1, "w")
        if "lug" in name:
            box(web, x, 0.2, 0.8, 0.5, "#aab6c3")
        line(web, (x, 0), (x, 0.85), (x + 0.5, 0.85))
        say(web, (x + 0.4, -0.3), name)
    size(web, (5.4, 1.3), (6.2, 1.3), "width_mm", (0, 0.2))
    size(web, (6.4, 0), (6.4, 1.13), "depth_mm", (0.2, 0))
    line(web, (7.4, 1.13), (7.4, 2.2), colour=ORANGE)
    say(web, (7.4, 2.5), "web_stiffener", ORANGE)
    say(web, (0.6, -0.3), "shell")

    box(across, -0.8, 0, 3, 0.85, PALE)
    across.add_patch(Polygon([(0, 0.85), (1.4, 0.85), (0, 2.2)], fc="#aab6c3", ec=STEEL))
    line(across, (-0.8, 0), (2.2, 0), width=4)
    line(across, (0, 0), (0, 2.2), (-0.5, 2.2), (0.5, 2.2), width=3)
    size(across, (0, 0.65), (1.4, 0.65), "length_mm", (0, -0.2))
    say(across, (1.5, 1.8), "tripping_bracket")
    say(across, (1.8, 0.2), "frame")
    across.set(xlim=(-1, 2.6), ylim=(-0.2, 3.8))
    return web


def hull() -> Axes:
    plan, section, double = sheet(3, 9.5, 3)
    line(plan, (0, 0), (4, 0), width=0.8, style="-.")
    line(plan, (0, 2.6), (4, 1), width=3)
    line(plan, (0, 2.6), (4, 2.6), width=0.8, colour=BLUE, style="--")
    line(plan, (1.2, 2.12), (1.2, 1.1))
    line(plan, (3, 1.4), (2.63, 0.47))
    say(plan, (2.9, 2.3), "waterline_angle_deg", BLUE)
    say(plan, (1, 0.9), "ship-axes")
    say(plan, (3.4, 0.55), "normal")
    say(plan, (2, -0.4), "from above, with the bow to the right")
    line(section, (0, 0), (0, 2.8), width=0.8, style="-.")
    line(section, (1.8, 0), (3.6, 2.8), width=3)
    line(section, (1.8, 0), (1.8, 2.8), width=0.8, colour=BLUE, style="--")
    say(section, (2.6, 2.95), "flare_angle_deg", BLUE)
    size(section, (0, 1), (2.44, 1), "half_breadth_m", (-0.3, 0.2))
    say(section, (1.8, -0.4), "in section")
    line(double, (3, 0), (3, 2.8), width=3)
    line(double, (0.4, 0), (0.4, 0.4), (1.7, 1.6), (1.7, 2.8))
    line(double, (1.7, 2.2), (3, 2.2), width=1)
    size(double, (1.7, 2.5), (3, 2.5), "distance_m", (0, 0.2))
    for knuckle in ((0.4, 0.4), (1.7, 1.6)):
        double.plot(*knuckle, "o", color=BLUE)
        say(double, (knuckle[0] - 0.4, knuckle[1] + 0.1), "z_m", BLUE)
    say(double, (1.6, -0.4), "an inner side with a hopper")
    for axes in (plan, section, double):
        axes.set(xlim=(-0.3, 4.3), ylim=(-0.6, 3.2))
    return plan


def imperfection() -> Axes:
    bow, sweep, along = sheet(3, 8, 2.2)
    along.get_gridspec().set_width_ratios([1, 1, 2.6])
    rise = np.linspace(0, 1, 41)
    for axes, name, move in ((bow, "bow", np.sin(np.pi * rise)), (sweep, "sweep", rise)):
        line(axes, (-1, 0), (1, 0), width=3)
        line(axes, (0, 0), (0, 2), width=0.8, style="--")
        top = 0.35 * move[-1]
        line(axes, *zip(0.35 * move, 2 * rise, strict=True), (top - 0.5, 2), (top + 0.5, 2))
        size(axes, (-0.8, 0), (-0.8, 2), "d", (-0.15, 0))
        say(axes, (0, -0.3), name)
    line(along, (0, 1), (5, 1), width=0.8, style="--")
    line(along, *zip(5 * rise, 1 + 0.25 * np.sin(3 * np.pi * rise), strict=True))
    line(along, *zip(5 * rise, 1 + 0.6 * np.sin(np.pi * rise), strict=True), colour=ORANGE)
    for x in (0, 5):
        line(along, (x, 0.3), (x, 1.9), width=3)
    size(along, (0, 0.4), (5, 0.4), "a", (0, -0.15))
    say(along, (2.5, 1.85), "sweep", ORANGE)
    say(along, (2.5, 1.15), "bow, n = 3")
    return bow


def tangents() -> Axes:
    (axes,) = sheet(1, 6, 3.6)
    axes.set_aspect("auto")
    plastic = np.linspace(0, 1.15, 300)

    def pressure(share):
        return (1 + 0.3 * share) * np.tanh(9 * np.sqrt(share) / 2.2)

    line(axes, (0, 1.5), (0, 0), (1.9, 0), width=0.8)
    line(axes, *zip(plastic + pressure(plastic) / 2, pressure(plastic), strict=True))
    near, far = pressure(0.5), pressure(1.0)
    capacity = 2 * near - far
    line(axes, (0, 0), (0.7, 1.4), width=1, colour=BLUE)
    line(axes, (capacity / 2, capacity), (1 + far / 2, far), width=1, colour=ORANGE)
    for share, name in ((0.5, "x"), (1.0, "2x")):
        at = share + pressure(share) / 2, pressure(share)
        line(axes, (share, 0), at, width=0.8, colour=BLUE, style="--")
        axes.plot(*at, "o", color=ORANGE)
        say(axes, (at[0], at[1] + 0.1), f"P*({name})")
        say(axes, (share, -0.08), f"{name} l")
    axes.plot(capacity / 2, capacity, "o", color=ORANGE)
    say(axes, (capacity / 2 - 0.14, capacity), "P_ult")
    for at, text in (((0.72, 1.46), "k0"), ((-0.06, 1.45), "P"), ((1.87, -0.08), "δ")):
        say(axes, at, text)
    return axes


def architecture() -> Axes:
    (axes,) = sheet(1, 9, 4.2)
    boxes = {
        "case": (0, 3.2, "the file, read"),
        "rules": (2.3, 3.2, "loads and checks"),
        "side": (4.6, 3.2, "plates and members"),
        "side_model": (6.9, 3.2, "the mesher"),
        "planning": (0, 1.9, "Plan"),
        "LoadCase": (2.3, 1.9, "areas, positions, criteria"),
        "Layout": (4.6, 1.9, "surface and members"),
        "ModelSource": (6.9, 1.9, "a Model for a patch"),
        "fem": (0, 0.2, "load paths"),
        "assess": (2.3, 0.2, "search and verdict"),
        "results": (4.6, 0.2, "the folder"),
        "output": (6.9, 0.2, "report and view"),
    }
    for name, (x, y, job) in boxes.items():
        colour = "#fbe3d6" if name[0].isupper() else PALE
        axes.add_patch(Rectangle((x, y), 1.9, 0.8, fc=colour, ec=STEEL, lw=0.8))
        say(axes, (x + 0.95, y + 0.54), name, weight="bold")
        say(axes, (x + 0.95, y + 0.24), job, size=8)
    across = [((x + 1.9, y), (x + 2.3, y)) for y in (3.6, 0.6) for x in (0, 2.3, 4.6)]
    down = [((x + 0.95, 3.2), (x + 0.95, 2.7)) for x in (0, 2.3, 4.6, 6.9)]
    into = [((x + 0.95, 1.9), (2.8 + x / 7, 1.0)) for x in (0, 2.3, 4.6, 6.9)]
    for start, end in (*across, *down, *into):
        axes.annotate("", end, start, arrowprops={"arrowstyle": "->", "color": BLUE})
    line(axes, (-0.2, 1.45), (9, 1.45), width=0.8, colour=ORANGE, style="--")
    say(axes, (9, 1.28), "Nothing below this line knows a case or a side.", ORANGE, ha="right")
    axes.set(xlim=(-0.2, 9), ylim=(0, 4.1))
    return axes


if __name__ == "__main__":
    for draw in (
        side,
        places,
        zones,
        profiles,
        details,
        hull,
        imperfection,
        tangents,
        architecture,
    ):
        draw().figure.savefig(IMAGES / f"{draw.__name__}.png", dpi=100, bbox_inches="tight")
