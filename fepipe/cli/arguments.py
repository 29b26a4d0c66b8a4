"""The commands and their options."""

import argparse
import importlib

import fepipe
from fepipe.cli.commands import COMMANDS


def parser() -> argparse.ArgumentParser:
    """Return the parser. Abbreviations are off, since a new option would change what one means."""
    top = argparse.ArgumentParser(
        prog="fepipe",
        description="Ultimate capacity of a Polar Class side grillage, and the rule's verdict.",
        epilog="Exit status: 0 pass, 1 fail, 2 bad input, 3 inconclusive or an internal error.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"fepipe {fepipe.__version__}")
    commands = top.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name in COMMANDS:
        module = importlib.import_module(f"fepipe.cli.commands.{name}")
        command = commands.add_parser(
            name, help=module.SUMMARY, description=module.SUMMARY, allow_abbrev=False
        )
        module.add_arguments(command)
        command.set_defaults(execute=module.execute)
    return top
