"""The formulas of Part II, 3.10, applied to a side."""
