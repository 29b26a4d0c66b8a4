"""Plates cut into blocks that share their edges."""
