"""The Register's own ice classes: Part II, 3.10."""
