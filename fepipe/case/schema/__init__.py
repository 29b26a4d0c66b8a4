"""The tables and keys of a case file, each value checked on its own."""
