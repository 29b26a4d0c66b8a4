"""The formulas of Part II, 3.10, in its own units.

Pressures are in kPa and stresses in MPa. Spans and spacings are in m, the heights of profiles in
cm, and thicknesses in mm.
"""
