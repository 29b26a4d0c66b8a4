"""The load cases of a side, and the design patch of each."""
