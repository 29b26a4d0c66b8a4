"""A yard's own mesh as a source of models: the structure found in it, and its subdivision."""
