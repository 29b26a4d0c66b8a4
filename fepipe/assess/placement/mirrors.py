"""Which patches are the same, or are mirror images of each other on a symmetric side."""

from itertools import product

from fepipe.assess.placement.following import followed, following
from fepipe.layout.patch import Patch
from fepipe.side import Side
from fepipe.side.symmetry import is_symmetric

Point = tuple[float, float]


class Mirrors:
    def __init__(self, side: Side) -> None:
        self._side = side
        choices = ((False, True) if is_symmetric(side, axis) else (False,) for axis in ("x", "z"))
        self._flips = list(product(*choices))

    def key(self, patch: Patch) -> tuple[object, ...]:
        """It is the same for a patch and its mirror images, each with the image of its member."""
        return min(self._keys(patch))

    def own_key(self, patch: Patch) -> tuple[object, ...]:
        """It is the same only for patches of one size and centre, on one member."""
        return self._keys(patch)[0]

    def fold(self, x: float, z: float) -> Point:
        """The image of a point that is aft and low."""
        return min(map(_rounded, self._images((x, z))))

    def images(self, patch: Patch) -> list[Patch]:
        """The patch itself first, and then its mirror images."""
        side = self._side
        images = (
            following(side, patch.moved_to(*centre), side.nearest(patch.member, *on_member))
            for centre, on_member in self._with_member(patch)[1:]
        )
        return [patch, *images]

    def _keys(self, patch: Patch) -> list[tuple[object, ...]]:
        return [
            (patch.member, _rounded(centre), _rounded(on_member), patch.width_m, patch.height_m)
            for centre, on_member in self._with_member(patch)
        ]

    def _with_member(self, patch: Patch) -> list[tuple[Point, Point]]:
        """The images of the patch's centre, each with that of its member's middle."""
        member = followed(self._side, patch)
        middle = member.place((member.start + member.end) / 2)
        return list(zip(self._images(patch.centre_mm), self._images(middle), strict=True))

    def _images(self, point: Point) -> list[Point]:
        x, z = point
        return [
            (self._side.length - x if in_x else x, self._side.height - z if in_z else z)
            for in_x, in_z in self._flips
        ]


def _rounded(point: Point) -> Point:
    """To a tenth of a millimetre. The odd shift keeps round numbers clear of where that turns."""
    return round(point[0] + 0.0123, 1), round(point[1] + 0.0123, 1)
