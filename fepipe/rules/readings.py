"""The product's own numbers, where clause 1.2.17 is silent.

The calculation and the report's method statement both take them from here.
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
STRAIN_LIMIT = 0.20  # plastic, at a mid-surface: the small-strain shell means nothing beyond it
STRAIN_GUARD = 0.05  # plastic, at a mid-surface, at the required pressure

# Elements longer than this many thicknesses overstate the load at which a web folds.
FOLD_THICKNESSES = 4.0
# A pass with less capacity over the required pressure is tried on a finer model. Each is about
# twice the most that refining took off such a capacity; see docs/theory/verification.md.
MARGIN_UNSTABLE = 1.25
MARGIN_BUCKLED = 1.12
# A place that is cleared to less than this, over the required pressure, has others put round it.
CLOSE_LOOK = 1.25
# A path may stop once its lower bound is this far over the required pressure: it then needs no
# finer model, and no closer look even with the mesh's error taken off.
PROOF_FACTOR = CLOSE_LOOK * MARGIN_BUCKLED
TWIN_ALLOWANCE = 1.1  # on what a place is cleared to, for its mirror image's other imperfection
