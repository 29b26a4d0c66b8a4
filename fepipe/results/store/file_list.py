"""The list of the files that the program wrote into a folder, which tells them from the user's."""

import json
from collections.abc import Collection, Iterable
from pathlib import Path

from fepipe.results.store.files import digest, flush_to_disk


def own_files(folder: Path, file_list: Path) -> dict[str, str]:
    """Hashes, by name, of the listed files that nobody has changed."""
    try:
        listed = [(str(name), known) for name, known in json.loads(file_list.read_bytes())]
    except (OSError, ValueError, TypeError):
        return {}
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
    """Also in another letter case, where the file system takes both spellings for one file."""
    path, folded = folder / name, name.casefold()
    twins = (other for other in names if other.casefold() == folded)
    return name in names or any(path.exists() and path.samefile(folder / twin) for twin in twins)


def write_list(files: Iterable[tuple[str, str]], file_list: Path) -> None:
    draft = file_list.with_suffix(".new")
    draft.write_text(json.dumps(sorted(set(files))), encoding="ascii")
    flush_to_disk(draft)
    draft.replace(file_list)
