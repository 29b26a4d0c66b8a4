"""What table 1.2.17.2-2 fixes on each boundary, in the grillage's own axes."""

import numpy as np

# ux, uy, uz and the three rotations. The shell's normal is y.
TOP_AND_BOTTOM = np.array([False, True, True, True, True, True])
FORE_AND_AFT = np.array([True, True, False, True, True, True])
