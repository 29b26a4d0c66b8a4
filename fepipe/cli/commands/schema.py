"""`fepipe schema`."""

import argparse

SUMMARY = "print an input file's JSON Schema, for an editor"
KINDS = ("side", "model", "ship", "deck", "power", "passport")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "kind",
        metavar="KIND",
        nargs="?",
        choices=KINDS,
        default=KINDS[0],
        help="side (default), ship, deck, power or passport",
    )


def execute(options: argparse.Namespace) -> int:
    from fepipe.api.schema import schema_text

    print(schema_text(options.kind), end="")
    return 0
