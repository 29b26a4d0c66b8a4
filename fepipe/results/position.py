"""What one position finds, as plain frozen data. Attribute names are the keys of result.json."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Literal, NamedTuple

from fepipe.audit_item import AuditItem
from fepipe.layout.patch import Patch
from fepipe.verdicts import Verdict

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Mode = Literal["web_shear", "bending", "web_buckling", "tripping", "local_frames", "plating"]
AllowableBy = Literal["capacity", "reserve", "strain", "limit", "frames"]
# Stored files hold their numbers, so a new one goes last.
GROUPS = ("shell", "inner-side", "web-frames", "stringers", "frames", "flanges", "other")


@dataclass(frozen=True)
class Curve:
    """The loading path, from the origin."""

    pressure_mpa: tuple[float, ...] = (0.0,)
    deflection_mm: tuple[float, ...] = (0.0,)


@dataclass(frozen=True)
class CurvePoint:
    """A point in the plane of a curve."""

    deflection_mm: float
    pressure_mpa: float


@dataclass(frozen=True)
class Spot:
    """A point on a part, in the model's axes."""

    x_m: float
    z_m: float
    part: str


@dataclass(frozen=True, kw_only=True)
class SolverSummary:
    """The work that one path took."""

    linear_solver: str
    unknowns: int
    tolerance: float  # on the residual force, relative
    steps: int
    iterations: int
    factorisations: int
    cut_backs: int
    force_balance: float  # reactions less load, over the load


@dataclass(frozen=True, kw_only=True)
class PatchResult:
    """One patch position. The defaults describe a position where nothing was found."""

    name: str
    member: str  # "web_frame", "stringer", "deck" or "bulkhead"
    x_m: float
    z_m: float
    width_m: float
    height_m: float
    member_z_m: float | None = None  # of the member, where it is not the nearest of its kind
    member_x_m: float | None = None  # likewise
    member_id: str = ""  # in the layout
    across_seam: bool = False  # it takes the pressures of the areas under it, weighted by area
    origin: str = ""  # the rule's position or the search that gave it; empty for any other
    span_m: float | None = None
    elements: int = 0
    required_mpa: float
    capacity_mpa: float | None = None
    capacity_lower_bound_mpa: float = 0.0
    held_mpa: float | None = None  # the highest before a collapse, where the formulas decide
    capacity_early_mpa: float | None = None  # the construction at half the two points
    twice_elastic_slope_mpa: float | None = None
    capacity_error_mpa: float | None = None  # how far the capacity, or its bound, may be too high
    capacity_error_method: Literal["measured", "bound"] | None = None
    finer_capacity_mpa: float | None = None  # from which the error was measured
    allowable_mpa: float | None = None  # the highest required pressure that would pass
    allowable_by: AllowableBy | None = None
    allowables_mpa: dict[AllowableBy, float] = field(default_factory=dict)  # by each condition
    finest_capacity_mpa: float | None = None  # of a further mesh, if the finer was much stronger
    other_bows_capacity_mpa: float | None = None  # the least with other shapes of the imperfection
    governing_member: str
    governing_web_parts: tuple[int, ...] = ()  # the numbers of that member's web in the fields
    verdict: Verdict
    reason: str  # one sentence that explains the verdict
    marginal: bool = False
    lost_stability: bool = False
    stability_note: str | None = None  # what lost stability
    stop_reason: str
    plastic_strain_at_required: float | None = None  # the largest at a mid-surface
    mean_plastic_strain_at_required: float | None = None  # the same, over the gauge length
    largest_plastic_strain_at_required: float | None = None  # anywhere in the thickness
    permanent_set_mm: float | None = None  # after unloading from the required pressure
    permanent_set_percent: float | None = None  # of the span
    permanent_set_out_of_plane_mm: float | None = None  # of the webs, from their feet
    frame_set_mm: float | None = None  # of the local frame that is nearest to its limit
    frame_set_limit_mm: float | None = None
    governing_mode: Mode | None = None
    governing_place: Spot | None = None
    governed_by: str | None = None  # the two above, as a sentence
    warnings: tuple[str, ...] = ()
    # k0 and the two points of the second tangent belong to governing_curve where there is one.
    elastic_stiffness_mpa_per_mm: float | None = None
    tangent_points: tuple[CurvePoint, ...] = ()
    curve: Curve = Curve()
    governing_curve: Curve | None = None  # another member's curve, when that member governs
    audit: tuple[AuditItem, ...] = ()
    solver: SolverSummary | None = None

    @property
    def patch(self) -> Patch:
        return Patch(**{each.name: getattr(self, each.name) for each in fields(Patch)})

    @property
    def frame_usage(self) -> float:
        """The permanent set of the worst frame, over its limit."""
        return (self.frame_set_mm or 0.0) / (self.frame_set_limit_mm or 1.0)

    @property
    def is_proved(self) -> bool:
        """Whether the position passes on a lower bound, with no P_ult."""
        return self.verdict == "pass" and self.capacity_mpa is None


class FieldStep(NamedTuple):
    """The fields at one point of the curve, for n nodes and m elements."""

    pressure_mpa: float
    displacement_mm: NDArray[np.float32]  # (n, 3)
    von_mises_mpa: NDArray[np.float32]  # (m,), the largest through the thickness
    plastic_strain: NDArray[np.float32]  # (m,), the largest through the thickness
    mid_plastic_strain: NDArray[np.float32]  # (m,), at the mid-surface


@dataclass(frozen=True, kw_only=True)
class Fields:
    """The mesh of one position and its fields. These go to VTU files, not to result.json."""

    coordinates_mm: NDArray[np.float64]  # (n, 3)
    quads: NDArray[np.int64]  # (m, 4); a triangle repeats its third node
    thickness_mm: NDArray[np.float64]  # (m,)
    element_part: NDArray[np.int64]  # (m,), into part_names
    part_names: tuple[str, ...]
    part_groups: tuple[str, ...]  # each one of GROUPS
    fixed: NDArray[np.bool_]  # (n, 6), in the axes of each node's support
    support_axes: NDArray[np.float64] | None = None  # (n, 3, 3), as rows; None for the ship's
    load_n_per_mpa: NDArray[np.float64]  # (n, 3)
    beams: NDArray[np.int64] | None = None  # (k, 2), the nodes of each beam and rod
    beam_webs_mm: NDArray[np.float64] | None = None  # (k, 3), from a beam's foot to its free edge
    # Of a yard's mesh: the element of its file that each shell is a piece of.
    file_elements: NDArray[np.int64] | None = None  # (m, 2), the number and the instance
    file_instances: tuple[str, ...] = ("",)  # each instance in an Abaqus assembly numbers its own
    outline_mm: NDArray[np.float64] | None = None  # (j, 3), round the patch; no file holds it
    steps: tuple[FieldStep, ...] = ()  # one for each point of the curve after the origin


def stored_order(quads: NDArray[np.int64]) -> NDArray[np.int64]:
    """Return the shells in the order of a stored file, which has the triangles last."""
    return (quads[:, 2] == quads[:, 3]).argsort(kind="stable")
