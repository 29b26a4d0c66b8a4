"""The Polar Class clauses, as pure functions of numbers."""
