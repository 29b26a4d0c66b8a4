"""The page: the drawing library, the page's own script, and as many positions as fit."""

import base64
import functools
import hashlib
import itertools
import json
import re
from collections.abc import Iterable, Iterator
from importlib import metadata, resources
from typing import Any

import jinja2
import trame_client
import trame_vtk
from markupsafe import Markup

from fepipe.errors import InputError
from fepipe.output.language.wording import Wording
from fepipe.output.picture import scales, scene
from fepipe.output.viewer.browser.content import outcome_key, position_content
from fepipe.output.viewer.state import State
from fepipe.output.viewer.subject import Subject
from fepipe.results.position import PatchResult
from fepipe.results.store.outdated import MODEL_MARK

# With the libraries' 2 MB, the file stays under 10 MB. These also limit the time to write it.
MOST_CONTENT_BYTES, MOST_POSITIONS = 7_600_000, 12

_OWN_SCRIPTS = ("unpack.js", "geometry.js", "camera.js", "curve.js", "app.js")
_SHARED_TEXTS = ("picture.elastic", "picture.patch", "picture.beams")


def model_page(title: str, first: State, words: Wording, others: Iterable[Subject] = ()) -> bytes:
    """Return the page, which opens as `first` is set. `others` are a ship's further sides."""
    subjects, contents, notes = _chosen(first, others, words)
    about = {
        "title": title,
        "sides": [_side(each, found, words) for each, found in subjects],
        "quantity": first.quantity,
        "hidden": sorted(first.hidden),
        "magnification": first.magnification,
        "closeUp": first.close_up,
        "colours": {
            "patch": scene.PATCH_COLOUR,
            "beam": scene.BEAM_COLOUR,
            "beamWeb": scene.BEAM_WEB_COLOUR,
        },
        "units": {name: words.unit(unit) for name, unit in scales.UNITS.items()},
        "texts": {
            key.partition(".")[2]: words.say(key, *(f"{{{n}}}" for n in range(3)))
            for key in (*words.keys("viewer"), *_SHARED_TEXTS)
        },
    }
    about["notes"] = [*notes, *[words.say("viewer.untranslated")] * bool(words.untranslated)]
    page = _template().render(
        title=title, words=words, about=_script_data(about), contents=contents, **_fixed_parts()
    )
    return page.encode("utf-8", errors="replace")


def _chosen(
    first: State, others: Iterable[Subject], words: Wording
) -> tuple[list[tuple[Subject, dict[str, int]]], list[Markup], list[str]]:
    """Return each side with the numbers of its positions' contents, those contents, and notes."""
    content = _script_data(position_content(first, words))
    notes = []
    if len(content) > MOST_CONTENT_BYTES and len(first.points) > 1:
        content = _script_data(position_content(first, words, every_step=False))
        notes.append(words.say("viewer.steps_left_out"))
    contents, size = [content], len(content)
    sides = {first.subject.folder: (first.subject, {first.position.name: 0})}
    for subject, name in _in_turn(first, others):
        if len(contents) < MOST_POSITIONS and size < MOST_CONTENT_BYTES:
            try:
                content = _script_data(position_content(State(subject, name), words))
            except InputError:
                notes.append(words.say("viewer.damaged", words.name(name), subject.title))
                continue
            if (size := size + len(content)) <= MOST_CONTENT_BYTES:
                sides.setdefault(subject.folder, (subject, {}))[1][name] = len(contents)
                contents.append(content)
                continue
        left_out = "positions" if subject.folder in sides else "sides"
        notes.append(words.say(f"viewer.{left_out}_left_out"))
        break
    return list(sides.values()), contents, notes


def _in_turn(first: State, others: Iterable[Subject]) -> Iterator[tuple[Subject, str]]:
    """Yield the worst position of each further side, then the next of every side, and so on."""
    rest = [name for name in first.subject.worst_first if name != first.position.name]
    queues = [[(first.subject, name) for name in rest]]
    for subject in others:
        worst, *rest = subject.worst_first
        yield subject, worst
        queues.append([(subject, name) for name in rest])
    yield from filter(None, itertools.chain.from_iterable(itertools.zip_longest(*queues)))


def _side(subject: Subject, contents: dict[str, int], words: Wording) -> dict[str, Any]:
    outcomes = {
        each.name: f" – {words.say(f'outcome.{outcome_key(each)}')}"
        for each in subject.positions
        if isinstance(each, PatchResult)
    }
    return {
        "title": subject.title,
        "shift": subject.shift_m,
        "isImported": subject.is_imported,
        "notices": [words.sentence(each) for each in subject.notices],
        "first": min(contents.values()),
        "positions": [
            {"name": words.name(name) + outcomes.get(name, ""), "content": contents.get(name)}
            for name in subject.worst_first
        ],
    }


def _script_data(data: object) -> Markup:
    """Return JSON in which no user's text can end the script element that holds it."""
    text = json.dumps(data, separators=(",", ":"), allow_nan=False)
    return Markup(text.replace("<", r"\u003c"))


@functools.cache
def _template() -> jinja2.Template:
    return jinja2.Template(_own("page.html.j2"), autoescape=True, trim_blocks=True)


@functools.cache
def _fixed_parts() -> dict[str, Any]:
    """Return what every page holds. The browser runs only the scripts whose hashes it is told."""
    libraries = (
        resources.files(trame_client) / "module/vue3-www/vue.global.js",
        resources.files(trame_vtk) / "modules/common/serve/trame-vtk.js",
    )
    sources = [each.read_text("utf-8") for each in libraries]
    sources.append("\n".join(['"use strict";', *map(_own, _OWN_SCRIPTS)]))
    # HTML gives these a meaning even inside a script's strings.
    scripts = [re.sub("<(?=!--|/?script)", r"\\x3C", each) for each in sources]
    hashes = (base64.b64encode(hashlib.sha256(each.encode()).digest()).decode() for each in scripts)
    files = metadata.files("trame-vtk") or ()
    return {
        "mark": MODEL_MARK,
        "scripts": list(map(Markup, scripts)),
        "hashes": Markup(" ".join(f"'sha256-{each}'" for each in hashes)),
        "licence": "".join(each.read_text() for each in files if each.name == "LICENSE"),
        "style": Markup(_own("style.css")),
        "layouts": {name: Markup(_own(f"{name}.html")) for name in ("app", "curve")},
    }


def _own(name: str) -> str:
    return (
        resources.files("fepipe.output.viewer.browser")
        .joinpath("templates", name)
        .read_text("utf-8")
    )
