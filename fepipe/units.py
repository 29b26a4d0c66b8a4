"""The model works in N, mm and MPa; case files and results give coordinates in metres."""

MM_PER_M = 1000.0
ROUNDING_MM = 1e-3  # lengths this close differ only by floating-point error
