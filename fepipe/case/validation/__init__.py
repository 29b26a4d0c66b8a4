"""Checks between the values of a case file."""
