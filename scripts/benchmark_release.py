"""This code beside the last release, on one thread: the CPU time of a whole `run`.

python scripts/benchmark_release.py cases/midbody.toml
python scripts/benchmark_release.py cases/tanker.toml --patch web-frame-midspan
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

from benchmark_tools import ROOT, fepipe, warm_up

RELEASE = "6cea5b3"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=Path, help="one that the release reads too")
    options, more = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as scratch:
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x"], input=archive, cwd=scratch, check=True)
        seconds = []
        for name, source in (("the release", Path(scratch)), ("this code", ROOT)):
            warm_up(source)
            cost, result = fepipe(["run", options.case.resolve(), *more], 1, source=source)
            steps = sum(patch["solver"]["steps"] for patch in result["patches"])
            paths = f"{len(result['patches'])} full paths with {steps} steps"
            print(f"{name}: {cost}; {paths}; {result['verdict']}", flush=True)
            seconds.append(cost.seconds)
    print(f"This code takes {seconds[1] / seconds[0]:.2f} times as long.")


if __name__ == "__main__":
    main()
