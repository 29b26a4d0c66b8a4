"""The consistent nodal forces of a patch, from its exact overlap with the plating."""

import numpy as np

from fepipe.fem.structure import Floats, Indices
from fepipe.layout.footprint import footprint, lean
from fepipe.layout.layout import Layout
from fepipe.layout.patch import Patch
from fepipe.layout.rectangle import Rectangle
from fepipe.model.model import Contact, Model, X, Z
from fepipe.model.quality import areas
from fepipe.units import MM_PER_M

_XI = np.array([-1.0, 1.0, 1.0, -1.0])
_ETA = np.array([-1.0, -1.0, 1.0, 1.0])
# Six points on a triangle, exact to degree four (Dunavant 1985).
_A, _B = 0.445948490915965, 0.091576213509771
_TRIANGLE_POINTS = np.array([np.roll([1 - 2 * c, c, c], k) for c in (_A, _B) for k in range(3)])
_TRIANGLE_WEIGHTS = np.repeat([0.223381589678011, 1 / 3 - 0.223381589678011], 3)
_NEWTON_STEPS = 12
_WIDTH_ROUNDS, _SAME_AREA = 3, 0.005

_Polygon = list[tuple[float, float]]


def contact_of(model: Model, layout: Layout, patch: Patch) -> Contact:
    """Lay a patch on a model, with a pressure of 1 MPa."""
    return Contact(patch, model.member(patch.member_id), patch_load(model, layout, patch))


def patch_load(model: Model, layout: Layout, patch: Patch) -> Floats:
    """Return the forces (nodes, 6) of 1 MPa, whose sizes add up to the patch's whole force."""
    flat, plating = model.parametric, model.structure.shells.nodes[model.elements_of("plating")]
    part = footprint(layout.surface, layout.length, layout.height, patch)
    if model.plating_map:
        return _on_facets(model, layout, part, patch.width_m * patch.height_m * MM_PER_M**2)
    aft, fore, low, high = part.edges
    shares = loaded_areas(flat[:, [X, Z]], plating, (aft, low), (fore, high))
    x, _, z = flat[loaded := np.flatnonzero(shares)].T
    shares[loaded] *= np.linalg.norm(layout.surface.area_vector(x, z), axis=-1)
    shares *= patch.width_m * patch.height_m * MM_PER_M**2 / shares.sum()
    return np.pad(shares[:, None] * model.normals, ((0, 0), (0, 3)))


def _on_facets(model: Model, layout: Layout, part: Rectangle, area: float) -> Floats:
    """Return the forces of 1 MPa on this area, each square to its own element."""
    assert model.plating_map
    stations, normals = model.plating_map
    plating = model.structure.shells.nodes[model.elements_of("plating")]
    stations = squared_stations(stations, layout, part)
    corners = np.arange(plating.size).reshape(-1, 4)
    middle, half = (part.aft + part.fore) / 2, (part.fore - part.aft) / 2
    # The surface rounds a knuckle off, so the mesh's own area corrects the width.
    for _ in range(_WIDTH_ROUNDS):
        low, high = (middle - half, part.bottom), (middle + half, part.top)
        shares = loaded_areas(stations.reshape(-1, 2), corners, low, high).reshape(-1, 4)
        loaded = np.flatnonzero(shares.any(axis=1))
        in_stations = areas(np.pad(stations[loaded], ((0, 0), (0, 0), (0, 1))))
        stretch = areas(model.structure.coordinates[plating[loaded]]) / in_stations
        shares = shares[loaded] * stretch[:, None]
        if abs(shares.sum() / area - 1) < _SAME_AREA:
            break
        half *= area / shares.sum()
    forces = np.zeros(model.structure.fixed.shape)
    np.add.at(forces[:, :3], plating[loaded], shares[..., None] * normals[loaded, None])
    return np.asarray(forces * area / shares.sum())


def squared_stations(stations: Floats, layout: Layout, part: Rectangle) -> Floats:
    """Shear stations, so that the patch is a rectangle in them."""
    slant, z = lean(layout, part), (part.bottom + part.top) / 2
    return np.stack([stations[..., 0] + slant * (stations[..., 1] - z), stations[..., 1]], axis=-1)


def loaded_areas(
    points: Floats, elements: Indices, low: tuple[float, float], high: tuple[float, float]
) -> Floats:
    """Return each node's share of the rectangle from `low` to `high`, (nodes,).

    `points` (nodes, 2) are coordinates on the shell. The shares add up to the area and have its
    centre whatever the elements' shape, and whichever way their nodes run.
    """
    # Each node has a bit for each edge of the rectangle that it is not inside.
    u, v = points.T
    bits = (u <= low[0]) + 2 * (v <= low[1]) + 4 * (u >= high[0]) + 8 * (v >= high[1])
    beyond = bits[elements.T]
    is_cut, is_near = beyond.any(axis=0), np.bitwise_and.reduce(beyond) == 0
    whole, cut = np.flatnonzero(~is_cut), np.flatnonzero(is_near & is_cut)
    owners, pieces = np.repeat(whole, 2).tolist(), []
    for element, outline in zip(cut.tolist(), points[elements[cut]].tolist(), strict=True):
        overlap = _clip(list(map(tuple, outline)), low, high)
        for second in range(1, len(overlap) - 1):
            owners.append(element)
            pieces.append((overlap[0], overlap[second], overlap[second + 1]))

    halves = points[elements[whole][:, [0, 1, 2, 0, 2, 3]]]
    triangles = np.append(halves, pieces).reshape(-1, 3, 2)
    first, last = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    area = abs(first[:, 0] * last[:, 1] - first[:, 1] * last[:, 0]) / 2
    solid = area > 1e-9
    nodes = elements[np.array(owners, dtype=np.int64)[solid]].T
    samples = _TRIANGLE_POINTS @ triangles[solid].T
    shares = _TRIANGLE_WEIGHTS @ _shape_functions(points.T[:, nodes], samples) * area[solid]
    return np.bincount(nodes.ravel(), shares.ravel(), len(points)).astype(np.float64)


def _clip(polygon: _Polygon, low: tuple[float, float], high: tuple[float, float]) -> _Polygon:
    """Return the part of a convex polygon inside a rectangle (Sutherland and Hodgman)."""
    for axis, limit, sign in ((0, low[0], 1), (0, high[0], -1), (1, low[1], 1), (1, high[1], -1)):
        inside = [sign * (point[axis] - limit) for point in polygon]
        if min(inside, default=0.0) >= 0:
            continue
        clipped = []
        for index, point in enumerate(polygon):
            before, was, now = polygon[index - 1], inside[index - 1], inside[index]
            if was * now < 0:
                t = was / (was - now)
                clipped.append(
                    (before[0] + t * (point[0] - before[0]), before[1] + t * (point[1] - before[1]))
                )
            if now >= 0:
                clipped.append(point)
        polygon = clipped
    return polygon


def _shape_functions(corners: Floats, samples: Floats) -> Floats:
    """Return the four bilinear functions at points of each element, by Newton's method.

    `corners` is (2, 4, elements), `samples` (2, points, elements), and the result (4, points,
    elements).
    """
    centre, by_xi, by_eta, twist = (
        (weights / 4 @ corners)[:, None] for weights in (np.ones(4), _XI, _ETA, _XI * _ETA)
    )
    xi, eta = np.zeros(samples.shape)
    for _ in range(_NEWTON_STEPS):
        a, b = by_xi + twist * eta, by_eta + twist * xi
        miss = samples - centre - a * xi - by_eta * eta
        if abs(miss).max(initial=0.0) < 1e-7:
            break
        determinant = a[0] * b[1] - a[1] * b[0]
        xi += (miss[0] * b[1] - miss[1] * b[0]) / determinant
        eta += (miss[1] * a[0] - miss[0] * a[1]) / determinant
    return (1 + np.multiply.outer(_XI, xi)) * (1 + np.multiply.outer(_ETA, eta)) / 4
