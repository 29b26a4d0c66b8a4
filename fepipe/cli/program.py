"""Run one command, and turn its end into an exit status."""

import io
import sys
import tempfile
import traceback
from collections.abc import Sequence

import fepipe
from fepipe.cli.arguments import NOT_IN_THIS_VERSION, parser
from fepipe.cli.text import printable
from fepipe.errors import InputError

EXIT_STATUS = {"pass": 0, "fail": 1, "inconclusive": 3}
BAD_INPUT, INTERNAL_ERROR, INTERRUPTED = 2, 3, 130


def main(argv: Sequence[str] | None = None) -> int:
    """The `fepipe` program. Returns its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        return _dispatch(words)
    except InputError as error:
        _complain(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        _complain("interrupted.")
        return INTERRUPTED
    except Exception as error:
        what = "stopped by the system" if isinstance(error, OSError) else "internal error"
        _complain(f"{what}: {type(error).__name__}: {error}\n{_where_logged(error)}".strip())
        return INTERNAL_ERROR


def _dispatch(words: list[str]) -> int:
    if words and words[0] in NOT_IN_THIS_VERSION:
        raise InputError(
            f"the command `{words[0]}` is not in version {fepipe.__version__}, "
            "which has init, mesh and run."
        )
    try:
        options = parser().parse_args(words)
    except SystemExit as stop:  # argparse has printed the help, or what is wrong
        return BAD_INPUT if stop.code else 0

    if options.command == "init":
        path = fepipe.init(options.template, out=options.out)
        print(printable(f'Wrote {path}. Edit it, then: fepipe run "{path}"'))
        return 0

    from fepipe.api import results_folder
    from fepipe.cli import progress, tables

    if options.command == "mesh":
        with progress.display() as listener:
            meshes = fepipe.mesh(
                options.case, out=options.out, patches=options.patch, progress=listener
            )
        tables.print_meshes(meshes)
        met = all(item.ok for mesh in meshes for item in mesh.audit)
        return EXIT_STATUS["pass" if met else "inconclusive"]

    out = results_folder(options.case, options.out)
    with progress.display() as listener:
        result = fepipe.run(
            options.case, out=out, patches=options.patch, jobs=options.jobs, progress=listener
        )
    tables.print_result(result, out)
    return EXIT_STATUS[result.verdict]


def _complain(message: str) -> None:
    print(printable(f"fepipe: {message}"), file=sys.stderr)


def _where_logged(error: Exception) -> str:
    """Name the log that has the traceback. Outside a run there is none yet, so write one."""
    from fepipe.results.log import LOG_NOTE

    for note in getattr(error, "__notes__", ()):
        if note.startswith(LOG_NOTE):
            return str(note)
    try:
        with tempfile.NamedTemporaryFile(prefix="fepipe-", suffix=".log", delete=False) as log:
            log.write("".join(traceback.format_exception(error)).encode("utf-8", "replace"))
    except OSError:
        return ""
    return f"{LOG_NOTE}{log.name}"
