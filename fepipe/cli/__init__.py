"""The command line: arguments in, one call, print."""

from fepipe.cli.program import main

__all__ = ["main"]
