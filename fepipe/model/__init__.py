"""A finite-element model and its load, whatever source it comes from."""
