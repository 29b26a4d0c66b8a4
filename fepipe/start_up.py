"""What a process of our own does first. A script that imports the package is left alone."""

import atexit
import ctypes
import gc
import sys

_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def override_exit_status(status: int) -> None:
    """Whoever calls C's `exit`, the process ends with the status that was given here last."""
    if sys.platform != "win32":  # whose exit handlers take no argument
        libc = ctypes.CDLL(None)
        libc["__cxa_atexit"](libc["_exit"], ctypes.c_void_p(status), None)


def spare_the_collector() -> None:
    """Imports make a million objects that stay alive, and searching them is much of a short run."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
