"""Elastic estimates that choose the positions worth a full path."""
