"""A load that the case file gives as a pressure on a patch."""
