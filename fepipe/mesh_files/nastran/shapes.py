"""The sections of PBARL and PBEAML.

Each is drawn as Nastran's manual draws it, with z to the right and y upwards, and with its origin
at the shear centre of thin-walled theory.
"""

from collections.abc import Callable

from fepipe.mesh_files.mesh import FileSection
from fepipe.mesh_files.sections import angle, bar, box, flanged, moved, of_rectangles, tube

_NONE = 0.0, 0.0


def _tee(width: float, height: float, flange: float, web: float) -> FileSection:
    return moved(flanged("T", height, web, _NONE, (width, flange)), 0.0, flange / 2 - height)


def _inverted_tee(width: float, height: float, flange: float, web: float) -> FileSection:
    return moved(flanged("T2", height, web, (width, flange), _NONE), 0.0, -flange / 2)


def _lying_tee(height: float, reach: float, flange: float, web: float) -> FileSection:
    return of_rectangles(
        "T1",
        (-reach - flange / 2, -flange / 2, -web / 2, web / 2),
        (-flange / 2, flange / 2, -height / 2, height / 2),
    )


def _i_beam(
    height: float, lower: float, upper: float, web: float, foot: float, top: float
) -> FileSection:
    section = flanged("I", height, web, (lower, foot), (upper, top))
    share = top * upper**3 / (top * upper**3 + foot * lower**3)
    return moved(section, 0.0, -foot / 2 - share * (height - (foot + top) / 2))


def _even_i_beam(overhangs: float, web: float, inner: float, height: float) -> FileSection:
    flange = overhangs + web, (height - inner) / 2
    return moved(flanged("I1", height, web, flange, flange), 0.0, -height / 2)


def _channel(width: float, height: float, web: float, flange: float) -> FileSection:
    half, reach = height / 2, width - web / 2
    section = of_rectangles(
        "CHAN",
        (0.0, web, flange - half, half - flange),
        (0.0, width, -half, flange - half),
        (0.0, width, half - flange, half),
    )
    behind = 3 * reach**2 * flange / (6 * reach * flange + (height - flange) * web)
    return moved(section, behind - web / 2, 0.0)


def _channel_by_overhang(overhang: float, web: float, inner: float, height: float) -> FileSection:
    return _channel(overhang + web, height, web, (height - inner) / 2)


# By the name of the shape: how many dimensions it has, and the function that takes them.
SHAPES: dict[str, tuple[int, Callable[..., FileSection]]] = {
    "BAR": (2, lambda width, height: bar("BAR", width, height)),
    "T": (4, _tee),
    "T1": (4, _lying_tee),
    "T2": (4, _inverted_tee),
    "L": (4, lambda *sizes: angle("L", *sizes)),
    "I": (6, _i_beam),
    "I1": (4, _even_i_beam),
    "CHAN": (4, _channel),
    "CHAN1": (4, _channel_by_overhang),
    "BOX": (4, lambda width, height, top, side: box("BOX", width, height, side, top, side, top)),
    "ROD": (1, lambda radius: tube("ROD", radius)),
    "TUBE": (2, lambda outer, inner: tube("TUBE", outer, inner)),
    "TUBE2": (2, lambda outer, wall: tube("TUBE2", outer, outer - wall)),
}
