"""Where the members stand."""
