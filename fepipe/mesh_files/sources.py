"""The text of a mesh file and of the files that it includes, and places in that text."""

import hashlib
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from fepipe.errors import InputError, input_from
from fepipe.inputs.limits import DEEPEST_INCLUDE, LARGEST_MESH_BYTES, MOST_INCLUDES
from fepipe.inputs.text import decode, read_bytes
from fepipe.mesh_files.mesh import LINES_PER_FILE, SourceFile, where


@dataclass(frozen=True)
class Passage:
    """Lines of one file that no include interrupts."""

    start: int  # the place of the first line
    text: str

    def lines(self) -> Iterator[tuple[int, str]]:
        return enumerate(self.text.split("\n"), self.start)


class Sources:
    def __init__(self, main: Path) -> None:
        self.files: list[SourceFile] = []
        self._bytes = self._includes = 0
        self.main_text = self._read(main)[1]

    def passages(self, include: re.Pattern[str]) -> list[Passage]:
        """Return all the text, in order. What `include` matches gives way to the file `name`.

        The pattern's group `kept`, if it has one, stays in the text.
        """
        return list(self._expand(0, self.main_text, include, ()))

    def where(self, place: int) -> str:
        return where(self.files, place)

    def refusal(self, place: int, subject: str, reason: str) -> InputError:
        return InputError(f"{self.where(place)}: {subject}: {reason}")

    def sha256(self) -> str:
        """Return the one file's hash, or else the hash of all the files' hashes."""
        hashes = [hashlib.sha256(file.content).hexdigest() for file in self.files]
        return hashlib.sha256("".join(hashes).encode()).hexdigest() if hashes[1:] else hashes[0]

    def _read(self, path: Path) -> tuple[int, str]:
        content = read_bytes(path, largest=LARGEST_MESH_BYTES)
        self._bytes += len(content)
        if self._bytes > LARGEST_MESH_BYTES:
            raise InputError(
                f"with {path.name}, the mesh is over {LARGEST_MESH_BYTES / 1e6:g} MB. "
                "Export only the part of the ship that is to be assessed."
            )
        paths = [file.path for file in self.files]
        if path not in paths:
            self.files.append(SourceFile(path, content))
        text = decode(content, path).text.replace("\r\n", "\n").replace("\r", "\n")
        # A stray zero byte makes plain text pass for UTF-16, in which its line ends are lost.
        if content.count(b"\n") > 2 * text.count("\n"):
            raise InputError(f"{path}: is damaged or is not a text file. Export the mesh again.")
        return [*paths, path].index(path), text

    def _expand(
        self, file: int, text: str, include: re.Pattern[str], outer: tuple[Path, ...]
    ) -> Iterator[Passage]:
        chain = (*outer, self.files[file].path)
        place, done = file * LINES_PER_FILE + 1, 0
        for match in include.finditer(text):
            yield Passage(place, text[done : match.start()] + (match.groupdict().get("kept") or ""))
            place += text.count("\n", done, match.start())
            with input_from(self.where(place)):
                inner = self._read(self._included(match["name"], chain))
            yield from self._expand(*inner, include, chain)
            place += match[0].count("\n")
            done = match.end()
        yield Passage(place, text[done:])

    def _included(self, written: str, chain: tuple[Path, ...]) -> Path:
        """Find an included file. Solvers start at the main file, and some at the including one."""
        name = "".join(part.strip() for part in written.strip().strip("'\"").split("\n"))
        tried = [each.parent / name.replace("\\", "/") for each in (chain[0], chain[-1])]
        # Unlike Path.is_file, this function takes a name that the system refuses.
        path = next(filter(os.path.isfile, tried), None)
        if path is None:
            raise InputError(
                f"the included file '{name[:200]}' is missing. Check its name, with its capitals. "
                f"Its path starts at the folder of {chain[0].name}."
            )
        if any(path.samefile(each) for each in chain):
            loop = ", which includes ".join(each.name for each in (*chain[1:], path))
            raise InputError(f"the includes form a loop: {chain[0].name} includes {loop}.")
        self._includes += 1
        if self._includes > MOST_INCLUDES or len(chain) > DEEPEST_INCLUDE:
            raise InputError(
                f"a mesh may have {MOST_INCLUDES:,} includes, nested {DEEPEST_INCLUDE} deep. "
                "Export it as one file."
            )
        return path


def in_one_file(first: int, second: int) -> bool:
    return first // LINES_PER_FILE == second // LINES_PER_FILE
