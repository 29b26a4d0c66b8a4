"""The sizes that the closed-form checks need, as they are measured on a mesh."""
