"""Patch positions, capacities, verdicts and batches."""
