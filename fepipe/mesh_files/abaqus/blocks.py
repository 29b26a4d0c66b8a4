"""From lines to blocks, each of which is a keyword with its parameters and its data."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from fepipe.mesh_files.numbering import to_real
from fepipe.mesh_files.sources import Passage, Sources

# *INCLUDE gives way to its file. Another keyword with INPUT stays, and has its data there.
_INCLUDE = re.compile(
    r"^(?=[ \t]*\*[ \t]*(?:INCLUDE|NODE|ELEMENT|NSET|ELSET|MPC|BOUNDARY)\b[^\n]*,\s*"
    r'INPUT[ \t]*=[ \t]*(?P<name>"[^"\n]*"|[^,\n]*))'
    r"(?:[ \t]*\*[ \t]*INCLUDE[ \t]*,\s*.*|(?P<kept>.*))",
    re.I | re.M,
)
# A keyword line that ends in a comma goes on if a parameter follows.
_KEYWORD = re.compile(
    r"^[ \t]*\*(?!\*)(.*(?:,[ \t]*\n[ \t]*(?:[a-z][\w ]*=|generate\b).*)+|.*)", re.I | re.M
)
_FIELD = re.compile(r'(?:"[^"]*"|[^,])+')


@dataclass
class Block:
    """Keywords and parameters are in capitals and without spaces. Errors are ValueErrors."""

    title: str  # the keyword as the file spells it
    keyword: str
    parameters: dict[str, str]
    start: int
    data: list[Passage] = field(default_factory=list)
    options: list["Block"] = field(default_factory=list)  # the blocks that belong to it
    place: int = 0  # of the line that is being read

    def lines(self) -> Iterator[list[str]]:
        """Yield the fields of each line of data, without the empty ones at its end."""
        for passage in self.data:
            for self.place, line in passage.lines():
                line = line.strip()
                if line and not line.startswith("**"):
                    yield line.rstrip(", \t").split(",")
        self.place = self.start

    def numbers(self) -> list[list[float]]:
        return [[to_real(x) if x.strip() else 0.0 for x in fields] for fields in self.lines()]

    def need(self, parameter: str) -> str:
        if not self.parameters.get(parameter):
            raise ValueError(f"it needs the parameter {parameter}.")
        return self.parameters[parameter]

    def allow(self, parameters: str) -> None:
        for name in sorted(self.parameters.keys() - set(parameters.split())):
            raise ValueError(
                f"its parameter {name[:40]} may change the structure and cannot be read."
            )

    @contextmanager
    def blamed(self, sources: Sources) -> Iterator[None]:
        self.place = self.start
        try:
            yield
        except ValueError as error:
            raise sources.refusal(self.place, self.title, str(error)) from None


def plain(name: str) -> str:
    return name.replace('"', "").strip().upper()


def padded(values: list[float], count: int) -> list[float]:
    return (values + [0.0] * count)[:count]


def read_blocks(sources: Sources) -> list[Block]:
    blocks = [Block("the text above the first keyword", "", {}, 1)]
    for passage in sources.passages(_INCLUDE):
        text, place, done = passage.text, passage.start, 0
        for match in _KEYWORD.finditer(text):
            blocks[-1].data.append(Passage(place, text[done : match.start()]))
            place += text.count("\n", done, match.start())
            title, *parameters = _FIELD.findall(match[1]) or [""]
            pairs = (each.partition("=") for each in parameters if each.strip())
            values = {"".join(name.upper().split()): plain(value) for name, _, value in pairs}
            keyword = "".join(title.upper().split())
            blocks.append(Block("*" + " ".join(title.upper().split())[:40], keyword, values, place))
            place += match[0].count("\n")
            done = match.end()
        blocks[-1].data.append(Passage(place, text[done:]))
    return blocks[1:]
