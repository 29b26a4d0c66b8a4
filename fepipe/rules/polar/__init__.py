"""The Polar Class chapter: Part XVII, 1.2."""
