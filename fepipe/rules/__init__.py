"""The clauses of the Polar Class rule, as pure functions of numbers."""
