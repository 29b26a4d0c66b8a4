"""The run's log, and where it goes when the run does not finish."""

import contextlib
import shutil
import traceback
from collections.abc import Callable, Iterator
from datetime import datetime
from pathlib import Path

from fepipe.errors import InputError

LOG_FILE = "run.log"
LOG_NOTE = "The details are in "


@contextlib.contextmanager
def open_log(path: Path, keep_in: Path) -> Iterator[Callable[[str], None]]:
    """Give a function that logs a message.

    After an internal error the log moves to `keep_in`, and a note on the exception names it.
    """
    try:
        with path.open("w", encoding="utf-8", errors="backslashreplace") as file:

            def log(message: str) -> None:
                print(f"{datetime.now():%Y-%m-%d %H:%M:%S} {message}", file=file, flush=True)

            yield log
    except InputError:
        raise
    except Exception as error:
        kept = keep_in / f"failed-{datetime.now():%Y%m%d-%H%M%S-%f}.log"
        with contextlib.suppress(OSError):  # a full disk must not hide the error itself
            with path.open("a", encoding="utf-8", errors="backslashreplace") as file:
                traceback.print_exception(error, file=file)
            shutil.move(path, kept)
            error.add_note(f"{LOG_NOTE}{kept}")
        raise
