"""A lock on a file that the operating system releases however its process ends."""

import errno
import sys
from typing import BinaryIO

_HELD_BY_ANOTHER = (errno.EACCES, errno.EAGAIN, errno.EDEADLK)


def try_lock(file: BinaryIO) -> bool:
    """Lock the file until it is closed. False if another run holds it."""
    try:
        if sys.platform == "win32":
            import msvcrt

            file.seek(0)
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        # Any other error is a file system without locks, which must not stop the run.
        return error.errno not in _HELD_BY_ANOTHER
    return True
