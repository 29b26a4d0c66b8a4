"""How fine each element of the yard's mesh is wanted. The sizes are the parametric side's."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from fepipe.fem.structure import Flags, Floats, Indices
from fepipe.layout.footprint import footprint
from fepipe.layout.layout import Layout
from fepipe.layout.patch import Patch
from fepipe.layout.rectangle import Interval
from fepipe.model import sizes as usual
from fepipe.model.patch_load import squared_stations
from fepipe.model.quality import areas
from fepipe.model.sizes import MeshSettings
from fepipe.readings import FOLD_THICKNESSES
from fepipe.yard_model.edges import Edges
from fepipe.yard_model.found.lines import at
from fepipe.yard_model.found.members import MeshMember, holes
from fepipe.yard_model.found.panels import plate_fields, web_panels
from fepipe.yard_model.found.structure import FoundStructure

_NEAR_THICKNESSES = 100.0  # a wide plate is fine to so many of its thicknesses from the shell
_WIDEST_FINE_MM = 2500.0  # a plate across a double side is fine over this whole width
_UNDIVIDED = 1.5  # an edge that is shorter than so many sizes is nearer to one than its halves are
_FEW = 0.15  # of the area of the loaded webs, of the fine zone, and of the whole mesh
_STEP_MM = 25.0  # between the points that mark out a fine zone
_GRID = np.array(
    [
        [(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v]
        for u in np.linspace(0.02, 0.98, 5)
        for v in np.linspace(0.02, 0.98, 5)
    ]
)


class Grading:
    """The fine zones of some patches. With no patch there are none."""

    def __init__(
        self,
        found: FoundStructure,
        edges: Edges,
        layout: Layout,
        sizes: MeshSettings,
        patches: Sequence[Patch],
    ) -> None:
        self._found, self._edges, self._layout, self._sizes = found, edges, layout, sizes
        self._spacing, self._patches = found.frame_spacing, patches
        self._scale = sizes.fine / usual.mesh_sizes(self._spacing, None, None).fine
        self._fields = plate_fields(edges)
        self._margin = usual.MARGIN_SPACINGS * self._spacing
        self._footprints = {
            patch: footprint(layout.surface, layout.length, layout.height, patch)
            for patch in patches
        }
        self._spans = {member: list(self._loaded_spans(member)) for member in found.members}
        self._corners = edges.points[edges.shells]
        self._least = np.ones(edges.shells.shape)  # for each side of each element
        self.is_even = np.zeros(len(edges.shells), bool)  # those that may have no triangles
        self.is_fine = self.is_even.copy()  # those in the fine zone

    def counts(self) -> Indices:
        """Return the least number of elements on each edge."""
        edges, size = self._edges, self._zone_sizes()
        for member in self._found.members:
            if not member.web.is_beam:
                self._refine(member, size)
        if self._sizes.uniform:
            size[:] = self._sizes.fine
        lengths = np.where(edges.of_shell < 0, np.nan, edges.lengths[edges.of_shell])
        lengths = np.where(
            np.isnan(lengths).any(axis=1, keepdims=True),
            lengths,
            (lengths + np.roll(lengths, 2, axis=1)) / 2,
        )
        shares = lengths / size[:, None]
        wanted = np.ceil(shares - np.where(shares < _UNDIVIDED, 0.5, usual.OVERRUN + 1e-6))
        wanted = np.fmax(wanted, self._least)
        self.is_fine = size <= self._sizes.fine
        if self._is_fine_enough(wanted.max(axis=1)):
            wanted[:] = 1
        counts = np.ones(len(edges), np.int64)
        np.maximum.at(counts, edges.of_use[edges.uses], wanted.ravel()[edges.uses].astype(np.int64))
        return counts

    def _is_fine_enough(self, wanted: Floats) -> bool:
        """Say whether the mesh has the sizes already, but for a few elements of up to twice them.

        To halve those few would spoil the shapes of many.
        """
        sizes = areas(self._corners)
        zones = (self.is_even, self.is_fine, np.ones_like(self.is_fine))
        shares = (sizes[z & (wanted > 1)].sum() / max(sizes[z].sum(), 1.0) for z in zones)
        return bool(wanted[self.is_fine].max(initial=1) <= 2 and max(shares) < _FEW)

    def _under(self, stations: Floats, patch: Patch, margin: float = 0.0) -> Flags:
        """Say which groups of points, (groups, points, 2), reach under a patch or its margin."""
        layout, part = self._layout, self._footprints[patch]
        stations = squared_stations(stations, layout, part)
        ways = ("horizontal", "vertical")
        reach = [margin / layout.surface.girth_per_station(way, patch.centre_mm) for way in ways]  # type: ignore[arg-type]
        low, high = np.reshape(part.edges, (2, 2)).T + np.outer([-1, 1], reach)
        return np.asarray(((stations.max(axis=1) >= low) & (stations.min(axis=1) <= high)).all(1))

    def _covered(self, member: MeshMember, patch: Patch, margin: float = 0.0) -> Floats:
        """Return girths, close together, of the part of a member's foot that is under a patch."""
        web = member.web
        stations = at(web.cuts, web.foot_girths, web.foot.stations)
        return np.asarray(web.cuts[self._under(stations[:, None], patch, margin)])

    def _loaded_spans(self, member: MeshMember) -> Iterator[Interval]:
        """Yield the girths of the loaded spans. They reach past the supports to take in hinges."""
        web, plain = member.web, member.plain
        hinge = min(web.depth / 2, usual.HINGE_MM)
        spans = [(span.start, span.end) for span in member.spans]
        spans = spans or list(pairwise(girth for girth, share in member.supports if share == 1))
        for patch in self._patches:
            covered, is_own = self._covered(member, patch), plain.id == patch.member_id
            if not (is_own or len(covered)):
                continue
            centre = np.interp(plain.along(*patch.centre_mm), member.stations, web.foot_girths)
            step = web.length / len(web.cuts)
            for first, last in spans:
                overlap = step * ((covered > first) & (covered < last)).sum()
                share = overlap / max(min(step * len(covered), last - first), step)
                if first - 1 <= centre <= last + 1 or share > usual.LOADED_SHARE:
                    yield first - hinge, last + hinge

    def _zone_sizes(self) -> Floats:
        """Return each element's size by the place on the shell where it stands."""
        found, sizes, flat = self._found, self._sizes, self._found.flat
        size = np.full(len(self._corners), sizes.coarse)
        if not self._patches:
            return size
        fine = min(sizes.fine, self._spacing / usual.ELEMENTS_BETWEEN_LOADED_FRAMES)
        is_fine = np.any([self._under(flat.stations, p, self._margin) for p in self._patches], 0)
        marks = [(_GRID @ self._corners[flat.elements[is_fine]]).reshape(-1, 3)]
        feet = [
            member.web.point_at(np.arange(first, last, _STEP_MM))
            for member, spans in self._spans.items()
            if member.plain.is_primary and not member.web.is_plate
            for first, last in spans
        ]
        far = KDTree(np.vstack([*marks, *feet])).query(self._corners.mean(axis=1))[0]
        far -= np.linalg.norm(np.ptp(self._corners, axis=1), axis=1) / 2
        is_near = far < usual.NEAR_MM
        strengthened = [area for area in self._layout.areas if area.is_strengthened]
        heights = flat.stations[..., 1].mean(axis=1)
        is_near[flat.elements] |= np.any(
            [(a.bottom < heights) & (heights < a.top) for a in strengthened], 0
        )
        size[~is_near] *= usual.REMOTE_OVER_COARSE
        if feet:
            near = flat.elements[far[flat.elements] < 2 * self._margin]
            beside = KDTree(np.vstack(feet)).query(_GRID @ self._corners[near])[0].min(axis=1)
            size[near[beside < 2 * self._margin]] = sizes.fine
        size[flat.elements[is_fine]] = fine

        # Brackets and stiffeners are as fine as the loaded web that they stand on.
        is_loaded, is_other = np.zeros(len(self._edges.points), bool), ~found.is_shell
        for member, spans in self._spans.items():
            web = member.web
            is_other[web.elements] = is_other[web.flange] = False
            is_inside = _meets(web.girths, spans) & self._is_near_shell(member)
            is_loaded[self._edges.shells[web.elements[is_inside]]] = True
        is_touched = is_other & is_loaded[self._edges.shells].any(axis=1)
        low, high = (np.full((self._fields.max() + 1, 3), each) for each in (np.inf, -np.inf))
        np.minimum.at(low, self._fields, self._corners.min(axis=1))
        np.maximum.at(high, self._fields, self._corners.max(axis=1))
        is_small = np.sort(high - low, axis=1)[:, 1] < usual.HINGE_MM * 2
        size[is_other & ~is_small[self._fields]] = usual.REMOTE_OVER_COARSE * sizes.coarse
        size[is_touched & is_small[self._fields]] = sizes.fine
        return size

    def _is_near_shell(self, member: MeshMember, times: float = 1.0) -> Flags:
        web = member.web
        reach = _NEAR_THICKNESSES * member.plain.web_thickness + usual.HINGE_MM
        if not web.is_plate or (web.is_on_skin and web.depth < _WIDEST_FINE_MM):
            reach = np.inf
        return np.asarray(web.levels.min(axis=1) < times * reach)

    def _refine(self, member: MeshMember, size: Floats) -> None:
        web, sizes, spans = member.web, self._sizes, self._spans[member]
        under = [(c[0], c[-1]) for p in self._patches if len(c := self._covered(member, p))]
        round_ = [
            (c[0], c[-1]) for p in self._patches if len(c := self._covered(member, p, self._margin))
        ]
        is_near, is_loaded = self._is_near_shell(member), _meets(web.girths, spans)
        is_fine = _meets(web.girths, round_) & is_near
        own = np.where(is_fine, sizes.fine, size[web.elements])
        own[~self._is_near_shell(member, 2.0)] = usual.REMOTE_OVER_COARSE * sizes.coarse
        fine_flange = [*round_, *(spans if member.plain.is_primary else ())]
        size[web.flange[_meets(web.flange_girths, fine_flange)]] = sizes.fine

        rises = abs(np.roll(web.rises, -1, axis=1) - web.rises)
        if not member.plain.is_primary:
            rows = rises * usual.ELEMENTS_OVER_LOADED_FRAME * (is_fine | is_loaded)[:, None]
        else:
            rows, thickness = rises * usual.ELEMENTS_OVER_PRIMARY_WEB, member.plain.web_thickness
            fold = sizes.fine * usual.loaded_web_share(thickness, self._spacing)
            crippling = FOLD_THICKNESSES * thickness * self._scale
            is_loaded &= is_near
            own[is_loaded] = fold
            self.is_even[web.elements[is_loaded]] = True
            for panel in web_panels(member, self._fields):
                rows_in = panel.rows[own[panel.rows] <= sizes.fine]
                by_panel = self._scale * min(panel.size) / usual.ELEMENTS_OVER_LOADED_PANEL
                own[rows_in] = np.minimum(own[rows_in], max(by_panel, crippling))
            beside = _meets(web.girths, [hole[:2] for hole in holes(web)])
            own[is_loaded & beside] *= usual.BESIDE_A_HOLE
            is_pressed = _meets(web.girths, under)
            if web.is_plate:
                is_pressed &= web.levels.min(axis=1) < usual.CRIPPLING_THICKNESSES * thickness
            heights = abs(np.roll(web.levels, -1, axis=1) - web.levels) * is_pressed[:, None]
            lowest = np.floor(heights * usual.LENGTH_OVER_LOWEST_ROW / fold)
            rows = np.maximum(
                rows, np.minimum(np.ceil(heights / crippling - usual.OVERRUN), lowest)
            )
        size[web.elements] = own
        # A mesh that has the rows already, though uneven ones, keeps them.
        self._least[web.elements] = np.ceil(rows - np.where(rows < 1.5, 0.5, 0.02))


def _meets(corners: Floats, intervals: Sequence[Interval]) -> Flags:
    found = np.zeros(len(corners), bool)
    for first, last in intervals if len(corners) else ():
        found |= (corners.max(axis=1) > first) & (corners.min(axis=1) < last)
    return found
