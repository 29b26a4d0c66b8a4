"""The product's own numbers, where clause 1.2.17 is silent.

The calculation takes them from here. A result stores those that its method statement quotes.
"""

# Plastic deflection over the span, by default. The method statement takes one as twice the other.
CAPACITY_POINTS_PERCENT = (0.5, 1.0)
LOWER_BOUND_SHARE = 0.0005  # of the span: plastic deflection that is still nearly elastic
LONGEST_SPAN_DEPTHS = 10
HARDENING_RATIO = 1000  # Young's modulus over the tangent modulus, by default

BOW_RATIO = 200.0  # the lesser of bay and depth, over the imperfection's bow
SWEEP_RATIO = 1000.0  # the bay over the imperfection's sweep

SUPPORT_FROM_DEPTH = 0.8  # of a member's depth: a shallower crossing member does not support it
# P*(0.5 %) over the required pressure, by default. Where a web collapses, P_ult is the peak itself.
RESERVE_FACTOR = 1.1
COLLAPSE_FALL = 0.05  # of the peak
# Such a fall is a collapse if a mid-surface had this plastic strain, the proof strain, at the peak.
COLLAPSE_STRAIN = 0.002
# Plastic strains of a mid-surface are limited as means over the gauge length. That is the largest
# default element in the fine zone, so a strain that gathers in one row reads alike on any mesh.
STRAIN_GAUGE_MM = 100.0
STRAIN_LIMIT = 0.20  # the small-strain shell means nothing beyond it
STRAIN_GUARD = 0.05  # at the required pressure
# The set that a frame may keep after the required pressure, as a share of its span. It is taken
# from frames that just meet the rule: see docs/theory/verification.md.
FRAME_SET_SHARE = 0.004
# The rule lets a longitudinal shed load to its neighbours through the plating, which it does only
# as it yields. So it may keep this share of its spacing, if that is more.
LONGITUDINAL_SET_SHARE = 0.03
# Where the formulas decide, a frame has collapsed at this multiple of that set. That is 1 % of its
# span, as for a primary member.
COLLAPSED_FRAME_FACTOR = 2.5

FOLD_THICKNESSES = 4.0  # the size of elements where a web folds, by default
# The worst error of P_ult in docs/theory/accuracy.md, by governing mode, rounded up to 3 % or more.
ERROR_BOUNDS = {
    "web_buckling": 0.05,
    "tripping": 0.03,
    "web_shear": 0.06,
    "bending": 0.03,
    "local_frames": 0.03,
    "plating": 0.06,
}
WORST_ERROR = max(ERROR_BOUNDS.values())
# By how much another shape of the imperfection has lowered P_ult, where a web buckles
SHAPE_ERROR = 0.15
STUDIED_THICKNESSES = 20.0  # that study's coarsest mesh: the fine size over the web's thickness
# To measure it, the blocks with this share of the plastic work get this many times the elements
# along each edge. That shows a third of an error of first order, and Roache adds a quarter.
REFINED_WORK, REFINEMENT = 0.95, 1.5
ERROR_FACTOR = 1.25 * REFINEMENT / (REFINEMENT - 1)
LEAST_ERROR = 0.01  # of P_ult, added for the load step and for what is not refined

# A path may stop once its lower bound is this far over the required pressure. A place that is not
# cleared so far has others put round it.
PROOF_FACTOR = 1.4
LEAST_PROVED = 1.25  # what a path that stops has to make allowable, for what lies between places
TWIN_ALLOWANCE = 1.1  # on what a place is cleared to, for its mirror image's other imperfection
# A place that uses no more of each limit on strain or set clears its mirror image. What is left
# after unloading grows much faster than the load.
CLEAR_OF_A_LIMIT = 0.5
# A place that uses more of the strain guard, or of a limit on strain or set, is checked on a finer
# mesh. One that uses less would pass that check even if its value grew by 40 %.
SAFE_ON_ANY_MESH = 0.4


def proof_factor(reserve: float = RESERVE_FACTOR, error: float = WORST_ERROR) -> float:
    """Return the lower bound over the pressure that it makes allowable."""
    return max(reserve, 1 / (1 - error))


def method_constants() -> dict[str, float]:
    """Return the numbers that the method statement quotes, by their keys in a result."""
    numbers = {
        "first_point_percent": CAPACITY_POINTS_PERCENT[0],
        "second_point_percent": CAPACITY_POINTS_PERCENT[1],
        "lower_bound_percent": 100 * LOWER_BOUND_SHARE,
        "longest_span_depths": LONGEST_SPAN_DEPTHS,
        "hardening_ratio": HARDENING_RATIO,
        "bow_ratio": BOW_RATIO,
        "sweep_ratio": SWEEP_RATIO,
        "collapse_fall_percent": 100 * COLLAPSE_FALL,
        "strain_limit_percent": 100 * STRAIN_LIMIT,
        "strain_guard_percent": 100 * STRAIN_GUARD,
        "frame_set_percent": 100 * FRAME_SET_SHARE,
        "longitudinal_set_percent": 100 * LONGITUDINAL_SET_SHARE,
        "collapsed_frame_factor": COLLAPSED_FRAME_FACTOR,
        "support_depth_percent": 100 * SUPPORT_FROM_DEPTH,
        "reserve_factor": RESERVE_FACTOR,
        "proof_percent": 100 * (PROOF_FACTOR - 1),
        "mirror_allowance": TWIN_ALLOWANCE,
        "fold_thicknesses": FOLD_THICKNESSES,
        "strain_gauge_mm": STRAIN_GAUGE_MM,
        "error_factor": ERROR_FACTOR,
        "least_error_percent": 100 * LEAST_ERROR,
        "worst_error_percent": 100 * WORST_ERROR,
    }
    return {key: round(float(value), 9) for key, value in numbers.items()}
