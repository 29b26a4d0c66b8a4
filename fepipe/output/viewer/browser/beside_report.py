"""The page that stands beside a report."""

import os
from collections.abc import Iterator
from pathlib import Path

from fepipe.output.language.wording import Wording
from fepipe.output.stored import Stored, StoredShip
from fepipe.output.viewer.state import State
from fepipe.output.viewer.subject import Subject, side_subjects, solved_subject, weakest_first
from fepipe.results.store.outdated import MODEL_FILE, is_model_page
from fepipe.workers.events import Event, Listener, ignore


def stage_model(
    stored: Stored | StoredShip, lang: str, staging: Path, folder: Path, listener: Listener
) -> bool:
    """Stage the page for `folder`, and say if there is one. A fault must not cost the report."""
    if os.path.lexists(target := folder / MODEL_FILE) and not is_model_page(target):
        text = f"{target} is not fepipe's own, so the view for a browser was not written there."
        listener(Event("warning", text))
        return False
    try:
        page = _page(stored, lang)
    except Exception as error:
        listener(Event("warning", f"No {MODEL_FILE} was written. {error}"))
        return False
    if page:
        (staging / MODEL_FILE).write_bytes(page)
    return bool(page)


def _page(stored: Stored | StoredShip, lang: str) -> bytes | None:
    """Return None if no fields are stored. The report itself says which of them are missing."""
    from fepipe.output.viewer.browser.page import model_page

    subjects: Iterator[Subject]
    if isinstance(stored, Stored):
        subjects = iter([found] if (found := solved_subject(stored, ignore)) else [])
    else:
        subjects = side_subjects(stored, weakest_first(stored.result), ignore)
    if (first := next(subjects, None)) is None:
        return None
    words = Wording(lang, stored.result.rules)
    return model_page(stored.result.name, State(first, first.worst_first[0]), words, subjects)
