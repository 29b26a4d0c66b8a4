"""A tested girder's model, by the rules for a side's webs. Nothing here is fitted to a test.

x runs along the girder, y down its web from the loaded flange, and z sideways. The load is 1 kN.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fepipe.fem.structure import Flags, Floats, Indices, Shells, Steel, Structure
from fepipe.model.imperfection import bow, sweep
from fepipe.model.quality import MAX_ASPECT_RATIO
from fepipe.model.sizes import CRIPPLING_THICKNESSES, count_along
from fepipe.readings import BOW_RATIO, FOLD_THICKNESSES, HARDENING_RATIO
from fepipe.verify.girders.specimens import Specimen
from fepipe.verify.plate_mesh import RX, RY, RZ, UX, UY, UZ

_YOUNGS_MODULUS_MPA, _POISSON = 206_000.0, 0.3
_KILONEWTON = 1000.0


@dataclass(frozen=True)
class Assumptions:
    """What the tables of tests leave out."""

    name: str
    hardening_ratio: float  # Young's modulus over the tangent modulus
    imperfection_scale: float | None  # None for the measured bow, or else a fifth of the default

    def scale_for(self, girder: Specimen) -> float:
        if self.imperfection_scale is not None:
            return self.imperfection_scale
        default = min(girder.panel_length_mm, girder.depth_mm) / BOW_RATIO
        return girder.bow_mm / default if girder.bow_mm else 0.2


DEFAULT = Assumptions("default", HARDENING_RATIO, 1.0)
REALISTIC = Assumptions("realistic", 100, None)


def girder_structure(girder: Specimen, assumed: Assumptions) -> tuple[Structure, Floats]:
    """Return a girder's whole panel and its load. The default bow need not be symmetric."""
    stations, levels, strips = _grid_lines(girder)
    web = (stations, levels, np.zeros(1))
    plates = [web, (stations, levels[:1], strips), (stations, levels[-1:], strips)]
    if girder.loaded_length_mm is None:  # an end post, of the flanges' width and thickness
        plates.append((stations[:1], levels, strips))
    flat, quads = _welded(plates)
    is_flange = np.repeat([plate is not web for plate in plates], list(map(len, quads)))

    length, depth = girder.panel_length_mm, girder.depth_mm
    bay = np.array(length), np.pi * flat[:, 0] / length, flat[:, 1] / depth
    sideways = assumed.scale_for(girder) * (bow(np.array(depth), *bay) + sweep(*bay))
    tangent_modulus = _YOUNGS_MODULUS_MPA / assumed.hardening_ratio
    fixed, load = _supports_and_load(girder, flat)
    structure = Structure(
        coordinates=flat + np.outer(sideways, (0, 0, 1)),
        shells=Shells(
            np.vstack(quads),
            np.where(is_flange, girder.flange_mm, girder.web_mm),
            is_flange.astype(np.int64),
        ),
        steels=tuple(
            Steel(_YOUNGS_MODULUS_MPA, _POISSON, stress, tangent_modulus)
            for stress in (girder.web_yield_mpa, girder.flange_yield_mpa)
        ),
        fixed=fixed,
    )
    return structure, load


def _grid_lines(girder: Specimen) -> tuple[Floats, Floats, Floats]:
    """Return grid lines that are fine where the web may fold, which in shear is anywhere."""
    fine, reach = FOLD_THICKNESSES * girder.web_mm, CRIPPLING_THICKNESSES * girder.web_mm
    coarse, length, depth = MAX_ASPECT_RATIO * fine, girder.panel_length_mm, girder.depth_mm

    def divided(*pieces: tuple[float, float]) -> Floats:
        """Divide each (end, size) piece from zero on, but skip one shorter than an element."""
        last, lines = pieces[-1][0], [0.0]
        for end, size in pieces:
            if lines[-1] < last:
                end = last if end > last - fine else end
                count = count_along(end - lines[-1], size)
                lines += np.linspace(lines[-1], end, count + 1)[1:].tolist()
        return np.array(lines)

    def mirrored(half: Floats) -> Floats:
        return np.concatenate([-half[:0:-1], half])

    strips = mirrored(divided((girder.flange_width_mm / 2, 2 * fine)))
    if girder.loaded_length_mm is None:
        return divided((length, fine)), divided((depth, fine)), strips
    edge = girder.loaded_length_mm / 2
    half = divided((edge, fine), (edge + reach, fine), (length / 2, coarse))
    return length / 2 + mirrored(half), divided((reach, fine), (depth, coarse)), strips


def _welded(plates: list[tuple[Floats, Floats, Floats]]) -> tuple[Floats, list[Indices]]:
    """Return the nodes of grids on the axes, each node once, and each grid's elements."""
    grids = [np.stack(np.meshgrid(*lines, indexing="ij"), -1).squeeze() for lines in plates]
    points = np.vstack([grid.reshape(-1, 3) for grid in grids])
    nodes, numbers = np.unique(points.round(6) + 0.0, axis=0, return_inverse=True)
    starts = np.cumsum([0, *(grid.size // 3 for grid in grids)])
    quads = []
    for grid, (start, end) in zip(grids, pairwise(starts), strict=True):
        node = numbers[start:end].reshape(grid.shape[:2])
        corners = [node[:-1, :-1], node[1:, :-1], node[1:, 1:], node[:-1, 1:]]
        quads.append(np.stack(corners, axis=-1).reshape(-1, 4))
    return nodes, quads


def _supports_and_load(girder: Specimen, flat: Floats) -> tuple[Flags, Floats]:
    x, y, z = flat.T
    aft, fore = x == 0, x == x.max()
    fixed, load = np.zeros((len(flat), 6), bool), np.zeros((len(flat), 6))

    def hold(nodes: Flags, *unknowns: int) -> None:
        fixed[np.ix_(nodes, np.array(unknowns))] = True

    if girder.loaded_length_mm is None:  # half of a girder that is loaded on its middle stiffener
        hold(aft & (z == 0), UY, UZ)
        hold(fore, UX, UZ, RX, RY, RZ)
        loaded, along = fore & (z == 0), y
    else:
        under = abs(x - x.max() / 2) < girder.loaded_length_mm / 2 + 1e-3
        loaded, along = under & (y == 0) & (z == 0), x
        hold(aft | fore, UY, UZ)
        hold(loaded, UZ, RX)
        fixed[np.flatnonzero(loaded)[loaded.sum() // 2], UX] = True
    lengths = np.diff(along[loaded])
    shares = (np.append(lengths, 0) + np.append(0, lengths)) / (2 * lengths.sum())
    load[loaded, UY] = _KILONEWTON * shares
    return fixed, load
