"""The shell, laid out flat on a rectangle.

The station z is the ship's own height wherever that can be, so that an ice belt is a rectangle.
Towards a bottom it follows the girth. The station x is the ship's own between two transverse ends.
Towards a stem it is a share of the waterline's length, and on a whole bow it runs forward along
the starboard side and aft along the port side.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.interpolate import LinearNDInterpolator
from scipy.sparse.linalg import spsolve

from fepipe.errors import InputError
from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.layout.axes import Axes
from fepipe.layout.surface import Surface
from fepipe.model.quality import areas
from fepipe.yard_model.edges import dot, unit
from fepipe.yard_model.found.lines import girths
from fepipe.yard_model.found.shell import EdgeName, Half
from fepipe.yard_model.steelwork import ON_PLANE_MM, Steelwork

_FLAT_SINE = np.sin(np.radians(15))  # shell that slopes less than this is bottom
_MOST_STRETCH = 1.3  # of true girth over height, before the station z leaves the ship's own
_BLUNT = 0.8  # the x of a normal beyond which the ship's x is no use as a station
_ACROSS_WATERLINES = 0.05  # how much one waterline's stations follow those of the next
_SURFACE_MM = 5.0  # the spline is refined until it lies this near the mesh
_MOST_FLATTENED = 0.002  # of the shell's area
_MOST_LINES = 65


@dataclass(frozen=True, eq=False)
class FlatShell:
    """The loaded shell, and the stations of each corner of its elements."""

    elements: Indices
    stations: Floats  # (elements, 4, 2). A node on the keel of a whole bow has two.
    length: float
    height: float
    surface: Surface
    axes: Axes
    has_ship_x: bool  # whether the station x is the ship's own

    def stations_at_height(self, work: Steelwork, z: float) -> tuple[float, float]:
        """Return the least and the greatest station z along the waterline at this height."""
        heights, stations = work.points[work.shells[self.elements], 2] - z, self.stations[..., 1]
        if heights.min() >= -ON_PLANE_MM or heights.max() <= ON_PLANE_MM:
            return (0.0, 0.0) if heights.min() >= -ON_PLANE_MM else (self.height, self.height)
        following = np.roll(heights, -1, axis=1)
        crosses = (heights < 0) != (following < 0)
        share = heights[crosses] / (heights - following)[crosses]
        found = stations[crosses] + share * (np.roll(stations, -1, axis=1) - stations)[crosses]
        return round(float(found.min()), 3), round(float(found.max()), 3)


def flat_shell(
    work: Steelwork, halves: list[Half], normals: Floats, joined_at: EdgeName | None = None
) -> FlatShell:
    """Lay out one half, or two halves that are `joined_at` a stem or a stern."""
    points = work.points
    is_loaded = np.any([half.elements for half in halves], axis=0)
    edge = {name: np.concatenate([h.nodes[name] for h in halves]) for name in halves[0].nodes}
    z, origin_z = _girth_stations(work, is_loaded, normals, edge["bottom"], edge["top"])

    ends = [points[edge[name], 0] for name in ("aft", "fore")]
    has_ship_x = max(map(np.ptp, ends)) < ON_PLANE_MM and abs(normals[is_loaded, 0]).max() < _BLUNT
    bottom, top = (girths(points[halves[0].nodes[name]])[-1] for name in ("bottom", "top"))
    length = round(
        float(ends[1].min() - ends[0].max() if has_ship_x else (bottom + 2 * top) / 3), 3
    )
    origin_x = float(ends[0].max()) if has_ship_x and not joined_at else 0.0
    x = np.zeros(work.shells.shape)
    for number, half in enumerate(halves):
        own = points[:, 0] - ends[0].max() if has_ship_x else length * _shares(work, half, z)
        own = np.clip(own, 0, length)
        own[half.nodes["aft"]], own[half.nodes["fore"]] = 0.0, length
        if joined_at:
            from_joint = length - own if joined_at == "fore" else own
            own = length + (from_joint if number else -from_joint)
        x[half.elements] = own[work.shells[half.elements]]
    elements = np.flatnonzero(is_loaded)
    stations = np.stack([x, z[work.shells]], axis=-1)[elements].round(6)
    sign = _handedness(work, elements, stations, normals[elements])
    length, height = stations.max(axis=(0, 1)).round(3).tolist()
    return FlatShell(
        elements=elements,
        stations=stations,
        length=length,
        height=height,
        surface=_surface(points[work.shells[elements]], stations, sign),
        axes=Axes(round(origin_x, 3), round(origin_z, 3)),
        has_ship_x=bool(has_ship_x) and joined_at is None,
    )


def _girth_stations(
    work: Steelwork, is_loaded: Flags, normals: Floats, bottom: Indices, top: Indices
) -> tuple[Floats, float]:
    """Return each node's station z, and the ship's z that the station 0 stands for."""
    shells, z = work.shells[is_loaded], work.points[:, 2]
    sizes, middles = areas(work.points[shells]), z[shells].mean(axis=1)
    slopes = np.linalg.norm(normals[is_loaded, :2], axis=1)
    is_bottom = (slopes < _FLAT_SINE) & (middles < (z[shells].min() + z[top].min()) / 2)
    low, high = max(z[bottom].max(), z[shells[is_bottom]].max(initial=-np.inf)), z[top].min()
    length = sum(np.ptp(work.points[each, 0]) for each in (bottom, top)) / 2
    length *= 1 + (np.ptp(np.sign(work.points[top, 1])) > 1)  # a whole bow has two sides
    known = np.full(len(z), np.nan)
    if high - low < 0.1 * np.ptp(z[shells]) + ON_PLANE_MM:  # no waterline runs from end to end
        known[bottom], known[top] = 0.0, sizes.sum() / length
        return _harmonic(work.points, shells, known), float(z[top].mean() - known[top[0]])

    levels = np.linspace(low, high, 41)
    band = np.clip(np.searchsorted(levels, middles) - 1, 0, 39)
    weights = sizes * (middles > low) * (middles < high)
    upright, whole = (np.bincount(band, each, 40) for each in (weights * slopes, weights))
    has = np.flatnonzero(whole) if whole.any() else np.zeros(1, int)
    stretch = np.interp(range(40), has, whole[has] / np.maximum(upright[has], 1e-9))
    steps = np.maximum(stretch / _MOST_STRETCH, 1.0) * np.diff(levels)
    stations = high - np.append(np.cumsum(steps[::-1])[::-1], 0.0)

    in_band = (z > low - ON_PLANE_MM) & (z < high + ON_PLANE_MM)
    in_band &= np.isin(np.arange(len(z)), shells[~is_bottom])
    known[in_band] = np.interp(z[in_band], levels, stations)
    for nodes, limit, sign in ((bottom, low, -1), (top, high, 1)):
        # A sloping edge is laid out straight, a little beyond its furthest point.
        beyond = sizes[(sign * (middles - limit) > 0) | (is_bottom & (sign < 0))].sum() / length
        rise = float((sign * (z[nodes] - limit)).max())
        known[nodes] = np.interp(limit, levels, stations) + sign * max(beyond, rise * (rise > 1))
    origin = float(known[bottom[0]])
    return _harmonic(work.points, shells, known - origin), origin


def _shares(work: Steelwork, half: Half, z: Floats) -> Floats:
    """Return each node's share of the way along its waterline, from aft."""
    known = np.full(len(z), np.nan)
    for nodes in (half.nodes["bottom"], half.nodes["top"]):
        along = girths(work.points[nodes])
        known[nodes] = along / along[-1]
    known[half.nodes["aft"]], known[half.nodes["fore"]] = 0.0, 1.0
    return _harmonic(work.points, work.shells[half.elements], known, z)


def _harmonic(points: Floats, shells: Indices, known: Floats, z: Floats | None = None) -> Floats:
    """Fill in the values that are NaN as evenly as can be. With `z`, mainly along its contours."""
    is_free = np.isnan(known) & np.isin(np.arange(len(known)), shells)
    values = np.nan_to_num(known)
    if not is_free.any():
        return values
    # Both ways of halving a quadrilateral are taken, so that no diagonal is favoured.
    triangles = shells[:, [[0, 1, 2], [0, 2, 3], [0, 1, 3], [1, 2, 3]]].reshape(-1, 3)
    corners = points[triangles]
    normal = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    doubled = np.linalg.norm(normal, axis=1)
    solid = doubled > 1e-3 * np.ptp(corners, axis=1).max(axis=1) ** 2
    triangles, corners, normal, doubled = (a[solid] for a in (triangles, corners, normal, doubled))
    opposite = np.roll(corners, -2, axis=1) - np.roll(corners, -1, axis=1)
    gradients = np.cross(normal[:, None], opposite) / doubled[:, None, None] ** 2
    blocks = gradients @ gradients.swapaxes(1, 2)
    if z is not None:
        contour = unit(np.cross(normal, np.einsum("tn,tnc->tc", z[triangles], gradients)))
        along = dot(gradients, contour[:, None])
        blocks = _ACROSS_WATERLINES * blocks + along[:, :, None] * along[:, None]
    where = np.repeat(triangles, 3, axis=1).ravel(), np.tile(triangles, 3).ravel()
    entries = (blocks * doubled[:, None, None]).ravel()
    matrix = sparse.csr_array((entries, where), (len(known),) * 2)[is_free]
    values[is_free] = spsolve(matrix[:, is_free].tocsc(), -(matrix @ values))
    return values


def _handedness(work: Steelwork, elements: Indices, stations: Floats, normals: Floats) -> int:
    """Return `Surface.inboard`, or refuse a layout in which the shell folds over itself."""
    corners = work.points[work.shells[elements]]
    facing = dot(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]), normals)
    first, second = stations[:, 2] - stations[:, 0], stations[:, 3] - stations[:, 1]
    turning = (first[:, 1] * second[:, 0] - first[:, 0] * second[:, 1]) / facing
    sign = 1 if np.median(turning) > 0 else -1
    # A flattened element takes no load. That is harmless only in a few along the layout's edges.
    is_flattened = abs(turning) < 1e-3
    is_sound = sign * turning > -1e-6
    if abs(facing[is_flattened]).sum() > _MOST_FLATTENED * abs(facing).sum():
        is_sound &= ~is_flattened
    if not is_sound.all():
        raise InputError(
            f"the shell cannot be laid out flat at {work.shell_label(elements[is_sound.argmin()])}"
            ", where its waterlines or its outline turn back. Cut the model into simpler parts."
        )
    return sign


def _surface(corners: Floats, stations: Floats, sign: int) -> Surface:
    """Return a spline through the mesh, with no more lines each way than it needs."""
    flat, first = np.unique(stations.reshape(-1, 2), axis=0, return_index=True)
    points, far = corners.reshape(-1, 3)[first], flat.max(axis=0)
    read = LinearNDInterpolator(flat, points)
    # Points between the nodes are checked too, since a spline swings out beside a knuckle.
    checked = np.vstack([flat, stations.mean(axis=1)]).clip(1e-5, far - 1e-5)
    checked = checked[:: len(checked) // 5000 + 1]
    wanted = read(checked)

    def fitted(counts: tuple[int, int]) -> tuple[float, Surface]:
        x, z = (np.linspace(0, end, count).round(6) for end, count in zip(far, counts, strict=True))
        inside = np.meshgrid(*(a.clip(1e-5, a[-1] - 1e-5) for a in (x, z)), indexing="ij")
        grid = read(*inside).round(3)
        rows = tuple(tuple(map(tuple, row)) for row in grid.tolist())
        surface = Surface(tuple(x.tolist()), tuple(z.tolist()), rows, inboard=sign)
        misses = np.linalg.norm(surface.point(*checked.T) - wanted, axis=1)
        return float(np.mean(misses**4) ** 0.25), surface

    counts = (2, 2)
    miss, surface = fitted(counts)
    while miss > _SURFACE_MM / 2:
        finer = [(2 * counts[0] - 1, counts[1]), (counts[0], 2 * counts[1] - 1)]
        tried = {each: fitted(each) for each in finer if max(each) <= _MOST_LINES}
        if not tried:
            break
        best = min(tried, key=lambda each: (round(tried[each][0], 3), max(each)))
        if tried[best][0] > 0.97 * miss and max(counts) == _MOST_LINES:
            break
        counts, (miss, surface) = best, tried[best]
    return surface
