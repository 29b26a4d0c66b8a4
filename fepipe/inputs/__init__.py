"""Reading any input file, and saying what is wrong with it."""
