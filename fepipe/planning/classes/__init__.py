"""The highest class that a side takes: by the formulas, and by the direct calculation."""
