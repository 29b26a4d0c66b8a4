"""Nominal element sizes, and the least counts of elements, for every source of models."""

import math
from dataclasses import dataclass, replace

from fepipe.errors import InputError
from fepipe.inputs.limits import MOST_ELEMENTS
from fepipe.readings import FOLD_THICKNESSES

ELEMENTS_OVER_PRIMARY_WEB = 5  # 1.2.17.2
ELEMENTS_OVER_LOADED_FRAME = 3
ELEMENTS_BETWEEN_LOADED_FRAMES = 4
ELEMENTS_OVER_LOADED_PANEL = 6  # of a stiffened web, over the shorter side

# The fine zone reaches this many frame spacings past the patch, and on to the end of a block.
MARGIN_SPACINGS = 0.25
# A span that has less than this share of the patch, or of itself, under load stays coarse.
LOADED_SHARE = 0.15
# The fine zone reaches half a depth past a support, but no further than this.
HINGE_MM = 500.0
# The inner side, and all that is further than this from the fine zone, is coarser still.
NEAR_MM = 1500.0
LENGTH_OVER_LOWEST_ROW = 2.9
BESIDE_A_HOLE = 0.75  # of the size in a loaded web, since hinges form in the ligaments
# A primary web cripples within this many of its thicknesses from the shell.
CRIPPLING_THICKNESSES = 60.0
# The inner side, and all that is far from the fine zone, takes this multiple of the coarse size.
REMOTE_OVER_COARSE = 2.0
# A length is given one element more only when it overruns by this share of an element.
OVERRUN = 0.2


@dataclass(frozen=True)
class Subdivision:
    """Multiplies the counts of elements that the sizes and the rule's minima have led to.

    A smaller nominal size would leave alone the many elements that something else has sized.
    """

    factor: float
    blocks: frozenset[int] | None = None  # None for all


@dataclass(frozen=True)
class MeshSettings:
    """Nominal element sizes in mm."""

    fine: float
    coarse: float
    beams_outside_belt: bool = True
    subdivision: Subdivision | None = None

    def refined(self, fine: float, coarse: float = 1.0) -> "MeshSettings":
        """Return the settings with each size multiplied by its factor."""
        return replace(self, fine=fine * self.fine, coarse=coarse * self.coarse)

    @property
    def uniform(self) -> bool:
        return self.coarse <= self.fine


def mesh_sizes(frame_spacing: float, fine: float | None, coarse: float | None) -> MeshSettings:
    """Return the sizes that the case gives, or else the defaults."""
    if fine is None:
        fine = min(max(frame_spacing / 5, 50.0), 100.0, coarse or math.inf)
    return MeshSettings(fine, 3 * fine if coarse is None else coarse)


def loaded_web_share(thickness: float, frame_spacing: float) -> float:
    """Return the share of the fine size for a loaded primary web, which may buckle anywhere."""
    usual = mesh_sizes(frame_spacing, None, None).fine
    return min(max(FOLD_THICKNESSES * thickness / usual, 0.5), 1.0)


def count_along(length: float, size: float, overrun: float = OVERRUN) -> int:
    return max(1, math.ceil(length / size - overrun - 1e-6))


def too_many(elements: float, sizes: MeshSettings) -> InputError:
    return InputError(
        f"mesh.size_mm: elements of {sizes.fine:g} to {sizes.coarse:g} mm would number "
        f"{float(f'{elements:.3g}'):,.0f} or more, which is too many: the limit is "
        f"{MOST_ELEMENTS:,}. Give a larger size_mm or coarse_size_mm, or model a shorter part of "
        "the side."
    )
