"""Sets, and the names that preprocessors give to sets and properties in their comments."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from fepipe.fem.structure import Indices
from fepipe.mesh_files.draft import named_set, ranks
from fepipe.mesh_files.mesh import NamedSet
from fepipe.mesh_files.nastran.bulk import Bulk
from fepipe.mesh_files.nastran.cards import Card, ranges
from fepipe.mesh_files.numbering import Numbering
from fepipe.mesh_files.sources import Passage

# Comments that give a number and a name, wherever they stand: Femap, HyperMesh, Simcenter, ANSA.
_NAMED_PROPERTY = re.compile(
    r"^\$(?: *Femap[\w ]{0,30} Property (\d{1,12}) *:(.+)"
    r'|HMNAME PROP\w* +(\d{1,12}) *"([^"\n]+)"'
    r'|HMNAME COMP\w* +\d+ *"(?=[^"\n]+" *(\d{1,12}))([^"\n]+)'
    r"|\* +Property: +(\d{1,12}) +name:(.+)"
    r"|ANSA_NAME_COMMENT;(\d{1,12});P\w+;([^;\n]+))",
    re.I | re.M,
)
_NAMED_SET = re.compile(r'^\$HMSET +(\d{1,12}) +(\d) +"([^"\n]+)"', re.M)
# Comments that name the card below them: from Patran and Simcenter.
_PROPERTY_ABOVE = re.compile(
    r"(?:Element Properties for region :|^\* +Property:(?! +\d+ +name:))(.+?)(?:::|$)"
)
_SET_ABOVE = re.compile(r"(?:for group :|Group \(\w+\):|Femap[\w ]{0,30} Group \d+ :)(.+)")
_CONTROL_SET = re.compile(r"\s*SET\s+(\d{1,12})\s*=(.*)", re.I)


def read_sets(
    bulk: Bulk,
    passages: list[Passage],
    control: list[tuple[int, str]],
    elements: Numbering,
    properties: Indices,
) -> dict[str, NamedSet]:
    """Return the sets of elements. `properties` has the number of each element's property."""
    by_property = Numbering(bulk.sources, "property", properties, elements.places)
    found: dict[str, list[Indices]] = defaultdict(list)
    for number, name in _property_names(bulk, passages):
        found[name.strip().upper()].append(by_property.all_of(number))

    named = {int(m[1]): (m[2], m[3]) for each in passages for m in _NAMED_SET.finditer(each.text)}
    for card in (*_control_sets(control), *bulk.lists["sets"]):
        try:
            number, kind = card.whole(0), card.text(1) if card.name != "SET1" else ""
            singles, spans = ranges(card.fields[1 + bool(kind) + (card.text(2) == "LIST") :])
            rows = np.concatenate([elements.find(singles), *(elements.between(*x) for x in spans)])
        except ValueError:  # a list of frequencies, or one with ALL or EXCEPT
            bulk.remarks.ignored["SET"] += 1
            continue
        names = [f"SET {number}"]
        for match in filter(None, map(_SET_ABOVE.search, card.comments[-3:])):
            names[1:] = [match[1]]
            kind = kind or ("GRID" if re.search(r"^ *Nodes|\(nodes", match.string) else "ELEM")
        if number in named:
            names.append(named[number][1])
            kind = kind or {"1": "GRID", "2": "ELEM"}.get(named[number][0], "")
        if kind == "PROP":
            chosen = np.isin(properties, singles)
            for span in spans:
                chosen |= (properties >= span[0]) & (properties <= span[1])
            rows, kind = np.flatnonzero(chosen), "ELEM"
        for name in names if kind in ("", "ELEM") else ():
            found[name.strip().upper()].append(rows[rows >= 0])

    is_shell = np.arange(len(elements)) < len(bulk.shell_offsets)
    shell_of, beam_of = ranks(is_shell), ranks(~is_shell)
    return {name: named_set(np.concatenate(x), shell_of, beam_of) for name, x in found.items()}


def _property_names(bulk: Bulk, passages: list[Passage]) -> Iterator[tuple[int, str]]:
    for passage in passages:
        for match in _NAMED_PROPERTY.finditer(passage.text):
            number, name = filter(None, match.groups())
            yield int(number), name
    for key, card in bulk.tables["property"].items():
        for above in filter(None, map(_PROPERTY_ABOVE.search, card.comments[-3:])):
            yield key, above[1]


def _control_sets(control: list[tuple[int, str]]) -> Iterator[Card]:
    """Yield each SET of the case control as a SET1. A line that ends in a comma goes on."""
    comments: list[str] = []
    lines = iter(control)
    for place, whole_line in lines:
        line, _, comment = whole_line.partition("$")
        if match := _CONTROL_SET.match(line):
            parts = [match[2]]
            while parts[-1].rstrip().upper().endswith((",", "THRU")):
                parts.append(next(lines, (0, ""))[1].partition("$")[0])
            words = " ".join(parts).upper().replace(",", " ").split()
            yield Card("SET1", [match[1], *words], place, comments)
        comments = [] if line.strip() else [*comments[-2:], comment]
