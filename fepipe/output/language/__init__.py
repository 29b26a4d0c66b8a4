"""English and Russian."""
