"""Holes, brackets and stiffeners on the members."""
