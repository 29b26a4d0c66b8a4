"""The deviations and warnings that qualify a verdict, short enough for the first page."""

from collections.abc import Iterable, Iterator, Sequence, Set
from typing import NamedTuple

from fepipe.output.coverage import lowered_reserve
from fepipe.output.language.wording import Wording
from fepipe.output.stored import Stored
from fepipe.results.governing import severity
from fepipe.results.run import RunResult
from fepipe.rules.standing import Standing

_STATIONS = "yard.stations_"
# These only record how the input was read, or how the rule's plain cases were applied. They stay in
# the solver's record. Any other warning, known or not, is taken to qualify the verdict.
_RECORDS = (
    *("placing.moved", "placing.midspan_outside", _STATIONS, "load.for_formulas_alone"),
    *("warning.retired", "warning.side_of_ship", "warning.windows_1251", "warning.earlier_kept"),
    *("mesh_file.unused_nodes", "mesh_file.quadratic", "table.totals"),
    *("baltic.reading_sections", "baltic.reading_m", "baltic.reading_web_frames"),
)
_MOST_NAMES = 3


class Remark(NamedTuple):
    text: str
    kind: str  # remarks of one kind differ only in their place and their numbers
    subject: str = ""  # the position or the side, if it is not the whole report's


def deviations(stored: Stored, words: Wording) -> Iterator[Remark]:
    for text in stored.result.deviations:
        finding = getattr(text, "arguments", {}).get("text")  # of a model's audit
        yield Remark(words.sentence(text), getattr(finding, "id", text))


def warnings(stored: Stored, words: Wording) -> Iterator[Remark]:
    """Yield what qualifies the verdict, with the warnings of the weakest position first."""
    result = stored.result
    marginal = ", ".join(words.name(patch.name) for patch in stored.solved if patch.marginal)
    values = (value for each in result.bases for value in each.loads.values)
    standings = {each.standing for each in values} | {each.standing for each in result.checks}
    own = (
        *map(words.sentence, stored.notices),
        result.eased and words.say("text.eased"),
        lowered_reserve(result, words),
        marginal and words.say("text.marginal", marginal),
        *map(words.sentence, filter(_qualifies, result.warnings)),
        Standing.UNCONFIRMED in standings and words.say("text.unverified"),
    )
    yield from (Remark(text, text) for text in own if text)
    for patch in sorted(stored.solved, key=severity):
        for text in filter(_qualifies, patch.warnings):
            yield Remark(words.sentence(text), getattr(text, "id", text), words.name(patch.name))


def stations(result: RunResult, words: Wording) -> str:
    """Return the note that a patch's coordinates are not the ship's, where that is so."""
    found = (text for text in result.warnings if getattr(text, "id", "").startswith(_STATIONS))
    return " ".join(map(words.sentence, found))


def _qualifies(warning: str) -> bool:
    return not getattr(warning, "id", "").startswith(_RECORDS)


def lines(remarks: Iterable[Remark], words: Wording, everyone: Set[str] = frozenset()) -> list[str]:
    """Return one line for each kind of remark: the first of them, and how many others there are.

    A remark that holds for `everyone` names no subject.
    """
    kinds: dict[str, list[Remark]] = {}
    for remark in dict.fromkeys(remarks):
        kinds.setdefault(remark.kind, []).append(remark)
    found = []
    for first, *others in kinds.values():
        same = [each.subject for each in (first, *others) if each.text == first.text]
        is_named = first.subject and set(same) != everyone
        line = f"{_listed(same, words)}: {first.text}" if is_named else first.text
        more = 1 + len(others) - len(same)
        found.append(f"{line} {words.say('text.similar', more)}" if more else line)
    return found


def _listed(names: Sequence[str], words: Wording) -> str:
    shown, more = ", ".join(names[:_MOST_NAMES]), len(names) - _MOST_NAMES
    return words.say("row.members", shown, more) if more > 0 else shown
