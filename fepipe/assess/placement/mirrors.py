"""Which patches are the same, or are mirror images of each other on a symmetric structure."""

from dataclasses import replace
from itertools import product

from fepipe.layout.directions import Point
from fepipe.layout.layout import Layout
from fepipe.layout.patch import Patch


class Mirrors:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        in_x, in_z = layout.is_symmetric("x"), layout.is_symmetric("z")
        self._flips = list(product(sorted({False, in_x}), sorted({False, in_z})))

    def key(self, patch: Patch) -> tuple[object, ...]:
        """Return a key that a patch shares with its mirror images on the images of its member."""
        return min(self._keys(patch))

    def own_key(self, patch: Patch) -> tuple[object, ...]:
        """Return a key that only patches of one size and centre, on one member, share."""
        return self._keys(patch)[0]

    def fold(self, point: Point) -> Point:
        """Return the image of a point that is aft and low."""
        return min(map(_rounded, self._images(point)))

    def images(self, patch: Patch) -> list[Patch]:
        """Return the patch itself, and then its mirror images."""
        images = (
            replace(patch.moved_to(*centre), member_id=self._layout.nearest(patch.member, *on).id)
            for centre, on in self._with_member(patch)[1:]
        )
        return [patch, *images]

    def _keys(self, patch: Patch) -> list[tuple[object, ...]]:
        return [
            (patch.member, _rounded(centre), _rounded(on_member), *patch.size_m)
            for centre, on_member in self._with_member(patch)
        ]

    def _with_member(self, patch: Patch) -> list[tuple[Point, Point]]:
        """Return the images of the patch's centre, each with that of its member's middle."""
        middle = self._layout.member(patch.member_id).middle
        return list(zip(self._images(patch.centre_mm), self._images(middle), strict=True))

    def _images(self, point: Point) -> list[Point]:
        (x, z), layout = point, self._layout
        return [
            (layout.length - x if in_x else x, layout.height - z if in_z else z)
            for in_x, in_z in self._flips
        ]


def _rounded(point: Point) -> Point:
    """Round to a tenth of a millimetre. The odd shift keeps round numbers clear of a tie."""
    return round(point[0] + 0.0123, 1), round(point[1] + 0.0123, 1)
