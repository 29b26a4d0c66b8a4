"""The closed-form clauses of a Polar Class, applied to a side."""
