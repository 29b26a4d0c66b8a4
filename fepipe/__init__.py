"""Direct calculation of ice-strengthened side grillages."""

__version__ = "0.1.0"
