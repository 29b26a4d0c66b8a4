"""Plain result data, and its folder on disk."""
