"""The errors whose messages are written for the user."""


class InputError(Exception):
    """Input that cannot be used. The message names the cause and the cure; the exit status is 2."""


class UnfinishedError(RuntimeError):
    """Work that broke off, for a cause that the message gives in full. The exit status is 3."""
