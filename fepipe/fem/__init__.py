"""Mechanics, in N, mm and MPa. Importing the package itself loads no compiled code."""
