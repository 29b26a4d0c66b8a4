"""The error that stands for bad input."""


class InputError(Exception):
    """Input that cannot be used. The message names the cause and the cure; the exit status is 2."""
