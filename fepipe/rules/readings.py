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

COLLAPSE_FALL = 0.05  # of the peak
STRAIN_LIMIT = 0.20  # plastic, at a mid-surface: the small-strain shell means nothing beyond it
STRAIN_GUARD = 0.05  # plastic, at a mid-surface, at the required pressure

# Elements longer than this many thicknesses overstate the load at which a web folds.
FOLD_THICKNESSES = 4.0
# A pass with less capacity over the required pressure is tried on a finer model. Each is about
# twice the most that refining took off such a capacity; see docs/theory/verification.md.
MARGIN_UNSTABLE = 1.25
MARGIN_BUCKLED = 1.12
