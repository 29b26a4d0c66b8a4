"""`fepipe.deck_supports`."""

import contextlib
import hashlib
from pathlib import Path

import fepipe
from fepipe.api import PathLike
from fepipe.deck import files
from fepipe.deck.assess import judge, solve_deck
from fepipe.deck.reader import parse_deck_case
from fepipe.deck.result import DeckResult
from fepipe.errors import input_from
from fepipe.inputs.kinds import DECK
from fepipe.inputs.text import read_file
from fepipe.results.store.folder import open_folder
from fepipe.workers.events import Event, Listener, ignore
from fepipe.workers.kernels import prepare_kernels
from fepipe.workers.resources import usable_cores


def deck_supports(
    case: PathLike, *, out: PathLike | None = None, progress: Listener | None = None
) -> DeckResult:
    """Check the deck under mooring, towing and anchor fittings. Bad input raises `InputError`.

    `out` is a folder for the result and the stress fields. Without it, nothing is written.
    """
    path, listener = Path(case), progress or ignore
    source, text = read_file(path, DECK.start)
    parsed = parse_deck_case(text, str(path))
    with (
        contextlib.nullcontext() if out is None else open_folder(Path(out), files.RESULT_FILE)
    ) as folder:
        if folder is not None:
            fields = (f"{fitting.name}+*.vtu" for fitting in parsed.fitting)
            folder.reserve([files.RESULT_FILE, *fields], {files.CASE_FILE: source})
        prepare_kernels(listener)
        with input_from(path):
            model, solved = solve_deck(parsed, usable_cores())
        digest = hashlib.sha256(source).hexdigest()
        result = judge(parsed, model, [each.result for each in solved], fepipe.__version__, digest)
        for warning in result.warnings:
            listener(Event("warning", warning))
        if folder is not None:
            files.write_json(result, folder.staging)
            for each in solved:
                files.write_fields(model, each, folder.staging)
            folder.publish()
    return result
