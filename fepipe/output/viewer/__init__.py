"""A window onto a case or its results, and a picture of the same that needs no screen."""
