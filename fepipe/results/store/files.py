"""Small operations on files, and the list that tells the program's files from the user's."""

import hashlib
import json
import os
import shutil
from collections.abc import Collection, Iterable
from pathlib import Path

from fepipe.results.store.whole_file import replacing

STATE_FOLDER = ".fepipe"


def digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def digests(folder: Path) -> dict[str, str]:
    """Return the hash of every file in a folder and below it, by name."""
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): digest(path) for path in files}


def link_or_copy(file: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        os.link(file, target)
    except FileExistsError:  # to write there could change another link's file
        raise
    except OSError:  # a file system without hard links
        shutil.copyfile(file, target)


def flush_to_disk(path: Path) -> None:
    with path.open("r+b") as file:
        os.fsync(file.fileno())


def list_name(record: str) -> str:
    """Return the name of the list of the files that came with this kind of record."""
    return f"{STATE_FOLDER}/files-{record}"


def listed_files(file_list: Path) -> list[tuple[str, str]]:
    try:
        return [(str(name), known) for name, known in json.loads(file_list.read_bytes())]
    except (OSError, ValueError, TypeError):
        return []


def own_digests(folder: Path, record: str) -> dict[str, str]:
    """Return the hashes, by name, of this record's files that nobody has changed."""
    listed = listed_files(folder / list_name(record))
    root = folder.resolve()
    return {
        name: known
        for name, known in listed
        if (path := folder / name).is_file()
        and not path.is_symlink()
        and path.resolve().is_relative_to(root)
        and digest(path) == known
    }


def is_among(folder: Path, name: str, names: Collection[str]) -> bool:
    """Say whether a file is listed, also under another letter case that names the same file."""
    path, folded = folder / name, name.casefold()
    twins = (other for other in names if other.casefold() == folded)
    return name in names or any(path.exists() and path.samefile(folder / twin) for twin in twins)


def write_list(files: Iterable[tuple[str, str]], file_list: Path) -> None:
    with replacing(file_list) as draft:
        draft.write_text(json.dumps(sorted(set(files))), encoding="ascii")
        flush_to_disk(draft)
