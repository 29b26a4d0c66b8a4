"""P_ult on default settings, beside Newton's method with a new factor at every iteration.

python scripts/plain_newton.py [NAME ...]     of the sides in accuracy.py
"""

import argparse
from dataclasses import replace

from accuracy import job_of, studied

from fepipe.results.governing import proved_mpa


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*")
    names = parser.parse_args().names
    for name, side in studied():
        if names and name not in names:
            continue
        job = job_of(*side)
        settings = replace(job.settings, reuse_factors=False)
        usual, plain = (
            proved_mpa(each.perform(1, None)[0]) for each in (job, replace(job, settings=settings))
        )
        print(
            f"{name}: {usual:.4f}, {plain:.4f} MPa, {100 * (usual / plain - 1):+.2f} %", flush=True
        )


if __name__ == "__main__":
    main()
