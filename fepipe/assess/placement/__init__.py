"""Where the patch goes: the rule's positions, a sweep's grid, or the user's table."""
