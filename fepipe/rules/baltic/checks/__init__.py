"""The Finnish-Swedish formulas, applied to a side."""
