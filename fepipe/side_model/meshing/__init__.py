"""Blocks filled with elements."""
