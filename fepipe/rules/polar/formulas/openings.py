"""Where an opening may lie in the web of a web frame or a load-carrying stringer.

Clause 1.2.8.2 of the Register's Rules of 2026 refers to Part II, 3.10.2.4.8. That also keeps an
opening as far from a frame's cut-out as the frame is high. UR I2 has neither limit.
"""

CLAUSE = "1.2.8.2"
LEAST_FROM_SHELL_MM = 500.0
