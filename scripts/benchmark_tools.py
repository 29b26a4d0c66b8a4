"""Whole processes, timed from outside, for the benchmark scripts. Needs Linux."""

import contextlib
import json
import os
import re
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import psutil

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "scripts" / "data"
REFERENCES = ROOT / "fepipe" / "verify" / "references"
sys.path.insert(0, str(ROOT))

_THREAD_VARIABLES = ("OMP", "MKL", "OPENBLAS", "NUMBA")
_SAMPLE_SECONDS = 0.1


@dataclass(frozen=True)
class Cost:
    seconds: float  # of the CPU, in the process and its workers
    elapsed: float
    megabytes: float  # the peak resident size of the process and its workers together

    def __str__(self) -> str:
        return f"{self.seconds:.2f} CPU s, {self.elapsed:.2f} s, {self.megabytes:.0f} MB"


def measure(
    command: list[object], folder: Path, threads: int, source: Path = ROOT
) -> tuple[Cost, str]:
    """Run a command on as many cores as threads. Returns its cost, and what it printed."""
    limits = {f"{name}_NUM_THREADS": str(threads) for name in _THREAD_VARIABLES}
    cores = sorted(os.sched_getaffinity(0))[:threads]
    with tempfile.TemporaryFile("w+", errors="replace") as printed:
        start = time.perf_counter()
        process = subprocess.Popen(
            [str(word) for word in command],
            cwd=folder,
            env=os.environ | limits | {"PYTHONPATH": str(source)},
            stdout=printed,
            stderr=printed,
            preexec_fn=lambda: os.sched_setaffinity(0, cores),
        )
        sizes: list[int] = []
        sampler = threading.Thread(target=_sample_memory, args=(psutil.Process(process.pid), sizes))
        sampler.start()
        _, process.returncode, usage = os.wait4(process.pid, 0)
        elapsed = time.perf_counter() - start
        sampler.join()
        printed.seek(0)
        megabytes = max([usage.ru_maxrss * 1024, *sizes]) / 1e6
        return Cost(usage.ru_utime + usage.ru_stime, elapsed, megabytes), printed.read()


def _sample_memory(process: psutil.Process, sizes: list[int]) -> None:
    while process.is_running():
        with contextlib.suppress(psutil.NoSuchProcess):
            family = (process, *process.children(recursive=True))
            sizes.append(sum(member.memory_info().rss for member in family))
        time.sleep(_SAMPLE_SECONDS)


def fepipe(
    words: list[object], threads: int, repeats: int = 1, source: Path = ROOT
) -> tuple[Cost, dict]:
    """The cost of the median run of `run` or `sweep`, and its result."""
    costs = []
    for _ in range(repeats):
        with tempfile.TemporaryDirectory() as scratch:  # a new one, so that nothing is resumed
            command = [sys.executable, "-m", "fepipe", *words, "--out", "out", "--no-report"]
            cost, printed = measure(command, Path(scratch), threads, source)
            record = Path(scratch, "out", "result.json" if words[0] == "run" else "sweep.json")
            if not record.exists():
                sys.exit(printed)
            result = json.loads(record.read_bytes())
        costs.append(cost)
    return sorted(costs, key=lambda cost: cost.seconds)[repeats // 2], result


def calculix_curve(
    deck: Path, surface: object, normals: np.ndarray | None = None
) -> list[tuple[float, float]]:
    """Each increment's time, and the largest deflection of the nodes that the deck prints.

    It is normal to the `surface` of a parametric side, or else along each node's own of `normals`.
    """
    lines = deck.read_text().splitlines()
    first = next(n for n, line in enumerate(lines) if line.startswith("*NODE")) + 1
    curve = []
    for block in deck.with_suffix(".dat").read_text().split("displacements")[1:]:
        heading, *rows = filter(str.strip, block.splitlines())
        table = np.loadtxt(rows, ndmin=2)
        nodes = np.loadtxt([lines[first + int(n) - 1] for n in table[:, 0]], delimiter=",", ndmin=2)
        if normals is None:
            deflections = (table[:, 1:] * surface.normal(nodes[:, 1], nodes[:, 3])).sum(axis=1)
        else:
            deflections = (table[:, 1:] * normals[table[:, 0].astype(int) - 1]).sum(axis=1)
        curve.append((float(heading.split()[-1]), float(deflections.max())))
    return curve


def warm_up(source: Path = ROOT) -> None:
    """Fill the caches of kernels and bytecode."""
    fepipe(["run", REFERENCES / "s1-small.toml", "--patch", "centre"], 1, source=source)


def with_mesh(case: Path, copy: Path, **settings: object) -> Path:
    """Write a copy of a case with other keys in its [mesh] table."""
    from fepipe.case.reader import read_whole

    text = read_whole(case).text
    if not re.search(r"(?m)^\[mesh\]", text):
        text += "\n[mesh]\n"
    for key, value in settings.items():
        text = re.sub(rf"(?m)^{key}\s*=.*$", "", text)
        text = re.sub(r"(?m)^\[mesh\].*$", f"[mesh]\n{key} = {json.dumps(value)}", text)
    copy.write_text(text, encoding="utf-8")
    return copy
