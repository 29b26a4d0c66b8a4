"""The finished model, measured against 1.2.17.2."""
