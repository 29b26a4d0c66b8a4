"""Every place of the patch in the strengthened area, and how each is cleared."""
