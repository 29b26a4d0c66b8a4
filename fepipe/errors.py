"""The errors whose messages are written for the user."""

from collections.abc import Iterator
from contextlib import contextmanager

# It ends each refusal of a shape that a ship may have, but that [grillage] cannot draw.
OWN_MESH = "If the ship is built so, give your own mesh of it in [model]."


class InputError(Exception):
    """Input that cannot be used. The message names the cause and the cure; the exit status is 2."""


class UnfinishedError(RuntimeError):
    """Work that broke off, for a cause that the message gives in full. The exit status is 3."""


@contextmanager
def input_from(place: object) -> Iterator[None]:
    """Put the file's name, or another place, before the message of an InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from error


def is_lack_of_memory(error: Exception) -> bool:
    """A library that does not fit in the address space fails to load, in these words."""
    return isinstance(error, MemoryError) or "failed to map segment" in str(error)
