"""What a process of our own does first. A script that imports the package is left alone."""

import atexit
import gc

_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def spare_the_collector() -> None:
    """Imports make a million objects that stay alive, and searching them is much of a short run."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
