"""From lines in small, large or free fields to cards."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from operator import itemgetter

from fepipe.errors import InputError
from fepipe.mesh_files.draft import Remarks
from fepipe.mesh_files.numbering import to_real, to_whole
from fepipe.mesh_files.sources import Sources, in_one_file

_SMALL = itemgetter(*(slice(start, start + 8) for start in range(8, 72, 8)))
_LARGE = itemgetter(*(slice(start, start + 16) for start in range(8, 72, 16)))
_PLAIN_NUMBER = re.compile(r"-?[\d.][\d.ED+-]*")


@dataclass(slots=True)
class Card:
    """Fields count from 0 after the name, with eight to a line. Their errors are ValueErrors."""

    name: str
    fields: list[str]
    place: int
    comments: list[str]  # those just above it

    def text(self, index: int) -> str:
        return self.fields[index] if index < len(self.fields) else ""

    def whole(self, index: int, default: int | None = None) -> int:
        text = self.fields[index] if index < len(self.fields) else ""
        return to_whole(text) if text or default is None else default

    def real(self, index: int, default: float | None = None) -> float:
        text = self.fields[index] if index < len(self.fields) else ""
        return to_real(text) if text or default is None else default

    def reals(self, first: int, count: int) -> list[float]:
        return [self.real(index, 0.0) for index in range(first, first + count)]

    def refusal(self, sources: Sources, reason: object) -> InputError:
        return sources.refusal(self.place, f"{self.name} {self.text(0)}"[:40].strip(), str(reason))

    @contextmanager
    def blamed(self, sources: Sources) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            raise self.refusal(sources, error) from None


def read_cards(
    lines: Iterable[tuple[int, str]], sources: Sources, remarks: Remarks
) -> Iterator[Card]:
    card: Card | None = None
    comments: list[str] = []
    marker = ""  # the name that the last line gave to its continuation
    apart: set[str] = set()  # such names, where the two lines did not follow each other
    end = None
    for place, whole_line in lines:
        line, dollar, comment = whole_line.partition("$")
        if not line or line.isspace() or line.startswith(("#", "//")):
            if dollar:
                comments.append(comment)
            continue
        head, fields, tail = _split(line.upper())
        if head.startswith("ENDDATA"):
            end = place
        elif end is not None:
            if not in_one_file(end, place):
                raise sources.refusal(
                    end, "ENDDATA", "it ends the deck, but another file has more cards. Delete it."
                )
            remarks.counts["after_end"] += 1
        elif head and head[0] not in "+*":
            if marker:
                _note_apart(marker, apart, "card", place, sources)
            if card:
                yield card
            card, comments = Card(head.rstrip("* "), fields, place, comments), []
        elif card is None:
            raise sources.refusal(place, repr(line.strip()[:20]), "this line continues no card.")
        else:
            if head[1:].strip() not in ("", marker):
                _note_apart(head[1:].strip(), apart, "line", place, sources)
            if len(fields) > 4:
                card.fields += [""] * (-len(card.fields) % 8)
            card.fields += fields
        marker = tail[1:].strip()
    if card:
        yield card


def _note_apart(marker: str, apart: set[str], half: str, place: int, sources: Sources) -> None:
    if ("line" if half == "card" else "card") + marker in apart:
        raise sources.refusal(
            place,
            f"continuation +{marker}",
            "it must stand directly below its card. Move it there.",
        )
    apart.add(half + marker)


def _split(line: str) -> tuple[str, list[str], str]:
    """Return a line's first field, its data, and its continuation field."""
    if "," not in line[:72]:
        line = line.expandtabs(8)
        head = line[:8].strip()
        return head, list(map(str.strip, (_LARGE if "*" in head else _SMALL)(line))), line[72:80]
    head, *fields = map(str.strip, line.split(","))
    width, tail = 4 if "*" in head else 8, ""
    # A free line may run on past its last field, without a continuation.
    if len(fields) > width and not _PLAIN_NUMBER.fullmatch(fields[width]):
        if not any(fields[width + 1 :]):
            fields, tail = fields[:width], fields[width]
        elif fields[width] == "+":
            del fields[width]
    return head, fields + [""] * (-len(fields) % width), tail


def ranges(fields: Iterable[str]) -> tuple[list[int], list[tuple[int, int, int]]]:
    """Read a list such as 1 2 5 THRU 9 BY 2, as its single numbers and its ranges."""
    singles: list[int] = []
    spans: list[tuple[int, int, int]] = []
    words = filter(None, fields)
    for word in words:
        if word == "THRU" and singles:
            spans.append((singles.pop(), to_whole(next(words, "")), 1))
        elif word == "BY" and spans:
            spans[-1] = (*spans[-1][:2], to_whole(next(words, "")))
        else:
            singles.append(to_whole(word))
    return singles, spans
