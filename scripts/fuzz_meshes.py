"""Damage mesh files at random. Each must be read and surveyed, or be refused, within 5 seconds.

A file that ends in a traceback or a warning is kept, and the exit status is then 1.
"""

import argparse
import faulthandler
import random
import re
import sys
import tempfile
import time
import traceback
import warnings
from collections import Counter
from pathlib import Path

import numpy as np

from fepipe.errors import InputError
from fepipe.mesh_files.reader import read_mesh
from fepipe.mesh_files.survey import survey
from fepipe.yard_model.steelwork import steelwork_of

ROOT = Path(__file__).parents[1]
LONGEST_SECONDS = 5
WORDS = [
    *("", "0", "1", "2", "5", "9", "-1", "0.", "-3.", "1e29", "1e-300", "1e999", "nan", "9" * 11),
    *("9" * 5000, "²", "я", "THRU", "BY", "YES", "GOO", "+", "*", ",", ",,,", '"', "'", "=", "\n"),
    *("Edge", "Panel-1", "Panel-1.2", "Tee", "\t", "\0", "$", "generate", "composite"),
]


def borrowed_lines(suffix: str) -> list[str]:
    """Return the cards that the readers' tests add, so that every kind of card is tried."""
    name = {".bdf": "test_nastran.py", ".inp": "test_abaqus.py"}[suffix]
    text = (ROOT / "tests" / "mesh_files" / name).read_text("utf-8")
    found = re.findall(r'"((?:\*[A-Z]|[A-Z][A-Z0-9*]+,)[^"]*)"', text)
    return [each.replace("\\n", "\n") for each in found]


def damaged(text: str, borrowed: list[str], chance: random.Random) -> str:
    for _ in range(chance.choice([1, 1, 2, 3, 5])):
        lines, kind = text.split("\n"), chance.randrange(8)
        at = chance.randrange(len(lines))
        if kind < 4 and (words := list(re.finditer(r"[\w.+-]+", text))):
            start, end = chance.choice(words).span()
            new = chance.choice(WORDS) if kind < 3 else chance.choice(words)[0]
            text = text[:start] + new.ljust(end - start) + text[end:]
            continue
        if kind == 4:
            lines[at] = lines[at][: chance.randrange(len(lines[at]) + 1) * chance.randrange(2)]
        elif kind == 5:
            lines.insert(at, chance.choice(lines))
        else:
            starts = [row for row, line in enumerate(lines) if re.match(r"\*?[A-Z]", line)]
            lines.insert(chance.choice(starts or [0]), chance.choice(borrowed))
        text = "\n".join(lines)
    return text


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=120, help="of CPU time")
    parser.add_argument("--seed", type=int, default=0, help="of the first trial")
    options = parser.parse_args()
    warnings.simplefilter("error")
    samples = [
        (path.suffix, path.read_text("utf-8"), borrowed_lines(path.suffix))
        for path in sorted((ROOT / "tests" / "fixtures" / "meshes").iterdir())
    ]
    folder, outcomes, seed = Path(tempfile.mkdtemp(prefix="meshes-")), Counter[str](), options.seed
    while time.process_time() < options.seconds:
        chance, seed = random.Random(seed), seed + 1
        suffix, text, borrowed = chance.choice(samples)
        path = folder / f"{seed - 1}{suffix}"
        path.write_text(damaged(text, borrowed, chance), "utf-8")
        faulthandler.dump_traceback_later(LONGEST_SECONDS, exit=True)
        try:
            mesh = read_mesh(path, "mm")
            assert np.isfinite(mesh.coordinates).all() and (mesh.shells.thickness > 0).all()
            assert np.allclose(np.linalg.norm(mesh.beams.up, axis=1), 1)
            survey(mesh)
            steelwork_of(mesh)
            outcomes["read"] += 1
        except InputError:
            outcomes["refused"] += 1
        except Exception:
            outcomes["failed"] += 1
            print(path, traceback.format_exc(limit=-2))
            continue
        path.unlink()
    faulthandler.cancel_dump_traceback_later()
    print(dict(outcomes))
    if not outcomes["failed"]:
        folder.rmdir()
    return int(outcomes["failed"] > 0)


if __name__ == "__main__":
    sys.exit(main())
