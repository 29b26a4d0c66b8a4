"""What there is to show in a position's fields: groups of parts, supports and the patch."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from fepipe.errors import InputError
from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.layout.footprint import lean, outline
from fepipe.layout.layout import Layout
from fepipe.layout.patch import Patch
from fepipe.results.position import GROUPS, Fields, FieldStep

HIDDEN_AT_FIRST = ("inner-side",)  # seen from inboard, it covers all the rest
FREEDOMS = ("δx", "δy", "δz", "θx", "θy", "θz")
PATCH_COLOUR = "#000000"
BEAM_COLOUR, BEAM_WEB_COLOUR = "#5a6675", "#b4bcc6"
SUPPORT_COLOURS = ("#00843d", "#0033cc", "#e6007e", "#8a4b00")

_OUTLINE_POINTS = 24  # along each side of the patch, to follow a curved or dented shell
_MARGIN_MM = 700.0


def groups_in(fields: Fields) -> list[str]:
    return [group for group in GROUPS if group in fields.part_groups]


def shown_elements(fields: Fields, hidden: Collection[str]) -> Flags:
    shown = np.array([group not in hidden for group in fields.part_groups])
    return shown[fields.element_part]


def shown_beams(fields: Fields, elements: Flags) -> Indices:
    """Return the beams that stand on the given shells."""
    if fields.beams is None:
        return np.empty((0, 2), np.int64)
    return fields.beams[nodes_of(fields, elements)[fields.beams].all(axis=1)]


def nodes_of(fields: Fields, elements: Flags) -> Flags:
    used = np.zeros(len(fields.coordinates_mm), bool)
    used[fields.quads[elements]] = True
    return used


def loaded_nodes(fields: Fields) -> Flags:
    loaded = np.asarray(fields.load_n_per_mpa.any(axis=1))
    if not loaded.any():
        raise InputError("the stored fields hold no load, so the patch cannot be found.")
    return loaded


def near_the_damage(fields: Fields, step: FieldStep | None, share: float = 0.0) -> Flags:
    """Select a box of elements round the patch and the yielding beyond a share of its peak."""
    wanted = loaded_nodes(fields)
    if step is not None:
        wanted = wanted | nodes_of(fields, step.plastic_strain > share * step.plastic_strain.max())
    plan = np.delete(fields.coordinates_mm, abs(inboard(fields)).argmax(), axis=1)
    low, high = plan[wanted].min(axis=0) - _MARGIN_MM, plan[wanted].max(axis=0) + _MARGIN_MM
    centres = plan[fields.quads].mean(axis=1)
    return ((centres >= low) & (centres <= high)).all(axis=1)


def deformed(fields: Fields, step: FieldStep | None, magnification: float) -> Floats:
    if step is None:
        return fields.coordinates_mm
    return fields.coordinates_mm + magnification * step.displacement_mm


def supports(fields: Fields) -> list[tuple[tuple[bool, ...], Indices, str]]:
    """Return the six flags, the nodes and the colour of each kind of support, the freest first."""
    held = np.flatnonzero(fields.fixed.any(axis=1))
    kinds, kind = np.unique(fields.fixed[held], axis=0, return_inverse=True)
    order = sorted(range(len(kinds)), key=lambda index: kinds[index].sum())
    return [
        (
            tuple(kinds[index].tolist()),
            held[kind.ravel() == index],
            SUPPORT_COLOURS[rank % len(SUPPORT_COLOURS)],
        )
        for rank, index in enumerate(order)
    ]


def inboard(fields: Fields) -> Floats:
    """Return the shell's normal under the patch, which is the way that the ice pushes."""
    force = fields.load_n_per_mpa[loaded_nodes(fields)].sum(axis=0)
    return force / np.linalg.norm(force)


def round_rectangle(aft: float, fore: float, low: float, high: float) -> tuple[Floats, Floats]:
    """Return the two coordinates of the points of a closed line round a rectangle."""
    corner = np.linspace(0, 4, 4 * _OUTLINE_POINTS + 1)
    along = np.interp(corner, range(5), (aft, fore, fore, aft, aft))
    return along, np.interp(corner, range(5), (low, low, high, high, low))


def with_outline(fields: Fields, layout: Layout, patch: Patch) -> Fields:
    """Return the fields with the outline of the patch on the undeformed shell."""
    part = outline(layout.surface, patch.centre_mm, patch.size_m)
    x, z = round_rectangle(*part.edges)
    x -= lean(layout, part) * (z - (part.bottom + part.top) / 2)
    return replace(fields, outline_mm=layout.surface.point(x, z))


def outline_nodes(fields: Fields) -> Indices:
    """Return the loaded node with which each point of the patch's outline moves."""
    if (line := fields.outline_mm) is None:
        return np.empty(0, np.int64)
    loaded = np.flatnonzero(loaded_nodes(fields))
    gaps = np.linalg.norm(line[:, None] - fields.coordinates_mm[loaded], axis=2)
    return np.asarray(loaded[gaps.argmin(axis=1)])


def patch_outline(fields: Fields, points: Floats) -> Floats:
    """Return the outline of the patch, moved with the nodes to `points`."""
    if (line := fields.outline_mm) is None:
        return np.empty((0, 3))
    return np.asarray(line + (points - fields.coordinates_mm)[outline_nodes(fields)])


def part_edges(fields: Fields) -> Flags:
    """Say which of each element's four sides lie on the edge of its part."""
    starts, ends = fields.quads, np.roll(fields.quads, -1, axis=1)
    count = len(fields.coordinates_mm)
    sides = (fields.element_part[:, None] * count + np.minimum(starts, ends)) * count
    _, side, uses = np.unique(
        sides + np.maximum(starts, ends), return_inverse=True, return_counts=True
    )
    return np.asarray((uses[side].reshape(-1, 4) == 1) & (starts != ends))


def freedoms(held: tuple[bool, ...]) -> str:
    return " ".join(name for name, flag in zip(FREEDOMS, held, strict=True) if flag)
