"""P_ult on default settings, beside that of the whole model in tight steps of a quarter the length.

python scripts/fine_steps.py [NAME ...]     of the sides in accuracy.py, or the tanker's positions

The fine steps take ten minutes, so their answers are stored in data/fine-steps.json. Delete that
file after a change to the element or the mesh.
"""

import argparse
import json
from dataclasses import replace

from accuracy import ROOT, job_of, studied

from fepipe.planning.plans import make_plan
from fepipe.results.governing import proved_mpa

STORED = ROOT / "scripts" / "data" / "fine-steps.json"
POSITIONS = ("web-frame-midspan", "belt-top", "belt-bottom", "stringer-midspan")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*")
    names = parser.parse_args().names
    stored = json.loads(STORED.read_bytes()) if STORED.exists() else {}
    tanker = make_plan(ROOT / "cases" / "tanker.toml")
    jobs = {name: job_of(*side) for name, side in studied()}
    jobs |= {p.name: tanker.job(p) for p in tanker.positions.patches if p.name in POSITIONS}
    print("| Side | Fine steps, MPa | Default, MPa | Difference, % | Stated error, % |")
    for name, usual in jobs.items():
        if names and name not in names:
            continue
        job = replace(usual, measures_error=False)
        if name not in stored:
            fine = replace(job, settings=replace(job.settings, is_cautious=True, step_scale=0.25))
            stored[name] = round(proved_mpa(fine.perform(1, None)[0]), 4)
            STORED.write_text(json.dumps(stored, indent=1) + "\n")
        result, _ = job.perform(1, None)
        mpa, kind = proved_mpa(result), "" if result.capacity_mpa else ", a lower bound"
        print(
            f"| {name} | {stored[name]:.3f} | {mpa:.3f}{kind} "
            f"| {100 * (mpa / stored[name] - 1):+.2f} "
            f"| {100 * result.capacity_error_mpa / mpa:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
