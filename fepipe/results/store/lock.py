"""The lock that keeps two runs out of one folder."""

import contextlib
import errno
from collections.abc import Iterator
from pathlib import Path

import filelock

LEASE_S = 10.0  # a lease that nobody renews for so long belongs to a run that has died
_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, errno.ENOTSUP, errno.EINVAL)


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Hold the folder's lock, or raise filelock's Timeout if another run holds it.

    Some network drives have no locks. There the run keeps renewing a lease instead, so that
    any machine can take the folder over after a kill.
    """
    with contextlib.ExitStack() as stack:
        try:
            # The library's own fallback is a plain marker, which only its own machine can break.
            stack.enter_context(filelock.FileLock(folder / "lock", 0, fallback_to_soft=False))
        except OSError as error:
            if error.errno not in _NO_LOCKS:
                raise
            lease = filelock.SoftFileLease(
                folder / "lease",
                lease_duration=LEASE_S,
                heartbeat_interval=LEASE_S / 5,
                timeout=1.5 * LEASE_S,
            )
            stack.enter_context(lease)
        yield
