"""Run one command, and turn its end into an exit status."""

import contextlib
import io
import os
import sys
import tempfile
import traceback
from collections.abc import Callable, Sequence
from pathlib import Path

from fepipe.cli.arguments import parser
from fepipe.cli.status import BAD_INPUT, INTERNAL_ERROR, INTERRUPTED
from fepipe.cli.text import printable
from fepipe.errors import InputError, UnfinishedError
from fepipe.start_up import override_exit_status, spare_the_collector


def as_process() -> None:
    """Run the program so that a library's exit with status 1 does not read as a fail."""
    override_exit_status(INTERNAL_ERROR)
    # The solver makes its own threads. OpenBLAS would take a buffer for each core as it loads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    status = main()
    override_exit_status(status)
    sys.exit(status)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the `fepipe` program, and return its exit status."""
    spare_the_collector()
    # Nothing here draws on a screen, and matplotlib refuses to load with Jupyter's choice.
    os.environ.pop("MPLBACKEND", None)
    words = list(sys.argv[1:] if argv is None else argv)
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # closed by the caller, or under pythonw
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        return status_of(_dispatch, words)
    except KeyboardInterrupt:
        _complain("interrupted.")
        return INTERRUPTED


def status_of(command: Callable[..., int], *arguments: object) -> int:
    """Return the command's exit status. If it raises an error, say what went wrong."""
    try:
        return command(*arguments)
    except InputError as error:
        _complain(str(error))
        return BAD_INPUT
    except Exception as error:
        _complain("\n".join([_cause(error), *_notes(error)]))
        return INTERNAL_ERROR


def _dispatch(words: list[str]) -> int:
    try:
        options = parser().parse_args(words)
    except SystemExit as stop:  # argparse has printed the help, or what is wrong
        return BAD_INPUT if stop.code else 0
    return int(options.execute(options))


def _cause(error: Exception) -> str:
    if isinstance(error, UnfinishedError):
        return str(error)
    what = "stopped by the system" if isinstance(error, OSError | MemoryError) else "internal error"
    return f"{what}: {type(error).__name__}: {error}"


def _complain(message: str) -> None:
    with contextlib.suppress(OSError):  # Python would exit with status 1, which here is a fail
        print(printable(f"fepipe: {message}"), file=sys.stderr)


def _notes(error: Exception) -> list[str]:
    """Return an error's notes, which name its log. Outside a run the log is written here."""
    from fepipe.results.store.log import LOG_NOTE

    notes = list(getattr(error, "__notes__", ()))
    if any(note.startswith(LOG_NOTE) for note in notes):
        return notes
    try:
        with tempfile.NamedTemporaryFile(prefix="fepipe-", suffix=".log", delete=False) as log:
            log.write("".join(traceback.format_exception(error)).encode("utf-8", "replace"))
    except OSError:
        return notes
    return [*notes, f"{LOG_NOTE}{log.name}"]
