"""Whole processes, timed from outside, for the benchmark scripts. Needs Linux or macOS."""

import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "scripts" / "data"
REFERENCES = ROOT / "fepipe" / "verify" / "references"
sys.path.insert(0, str(ROOT))

_THREAD_VARIABLES = ("OMP", "MKL", "OPENBLAS", "NUMBA")


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float  # the peak resident size of the largest process

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def measure(command: list[object], folder: Path, threads: int) -> tuple[Cost, str]:
    """Run a command in a folder. Returns its cost, and what it printed."""
    limits = {f"{name}_NUM_THREADS": str(threads) for name in _THREAD_VARIABLES}
    with tempfile.TemporaryFile("w+", errors="replace") as printed:
        start = time.perf_counter()
        process = subprocess.Popen(
            [str(word) for word in command],
            cwd=folder,
            env=os.environ | limits | {"PYTHONPATH": str(ROOT)},
            stdout=printed,
            stderr=printed,
        )
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        printed.seek(0)
        unit = 1 if sys.platform == "darwin" else 1024
        return Cost(seconds, usage.ru_maxrss * unit / 1e6), printed.read()


def fepipe(words: list[object], threads: int, repeats: int = 1) -> tuple[Cost, dict]:
    """The median time and the largest memory of `run` or `sweep`, and its result."""
    costs = []
    for _ in range(repeats):
        with tempfile.TemporaryDirectory() as scratch:  # a new one, so that nothing is resumed
            command = [sys.executable, "-m", "fepipe", *words, "--out", "out", "--no-report"]
            cost, printed = measure(command, Path(scratch), threads)
            record = Path(scratch, "out", "result.json" if words[0] == "run" else "sweep.json")
            if not record.exists():
                sys.exit(printed)
            result = json.loads(record.read_bytes())
        costs.append(cost)
    seconds = statistics.median(cost.seconds for cost in costs)
    return Cost(seconds, max(cost.megabytes for cost in costs)), result


def warm_up() -> None:
    """Fill the kernel cache in another process, whose memory is then not counted."""
    fill = "from fepipe.assess.kernels import prepare_kernels; prepare_kernels(print)"
    subprocess.run([sys.executable, "-c", fill], cwd=ROOT, check=True)


def with_mesh(case: Path, copy: Path, **settings: object) -> Path:
    """Write a copy of a case with other keys in its [mesh] table."""
    from fepipe.case import read_source

    text = read_source(case)
    if not re.search(r"(?m)^\[mesh\]", text):
        text += "\n[mesh]\n"
    for key, value in settings.items():
        text = re.sub(rf"(?m)^{key}\s*=.*$", "", text)
        text = re.sub(r"(?m)^\[mesh\].*$", f"[mesh]\n{key} = {json.dumps(value)}", text)
    copy.write_text(text, encoding="utf-8")
    return copy
