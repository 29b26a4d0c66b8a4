"""fepipe and CalculiX side by side: whole process, same mesh, load range and thread count.

With no case, it runs patch `web` of g1-timing.toml against a deck that was meshed independently,
and CalculiX takes several minutes. Any other case goes to CalculiX through `fepipe export`, with
every frame as shells, and is loaded to the highest pressure that fepipe reached.
"""

import argparse
import json
import lzma
import shutil
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

import numpy as np
from benchmark_tools import (
    DATA,
    REFERENCES,
    Cost,
    calculix_curve,
    fepipe,
    measure,
    warm_up,
    with_mesh,
)

_TIMING_MPA = 3.4  # the last pressure of g1-timing.inp


def main() -> None:
    options = _options()
    if not options.only_fepipe and shutil.which("ccx") is None:
        sys.exit("ccx is not on the path. Install calculix-ccx, or give --only-fepipe.")
    warm_up()
    with tempfile.TemporaryDirectory() as scratch:
        folder, case = Path(scratch), REFERENCES / "g1-timing.toml"
        if options.case is not None:
            case = with_mesh(options.case, folder / "case.toml", beams_outside_belt=False)
        words = ["run", case, "--patch", options.patch]
        ours, result = fepipe(words, options.threads, options.repeats)
        (patch,) = result["patches"]
        print(f"{result['name']}, patch {options.patch}, threads: {options.threads}")
        print(f"{patch['elements']} elements; {patch['solver']}")
        print(f"fepipe:   {ours} (median of {options.repeats})", flush=True)

        subject = {
            "case": result["case_sha256"],
            "patch": options.patch,
            "threads": options.threads,
        }
        if not options.only_fepipe:
            peak_mpa = max(patch["curve"]["pressure_mpa"])
            theirs = subject | _calculix(options, case, folder, peak_mpa)
            if options.calculix_record:
                options.calculix_record.write_text(json.dumps(theirs, indent=1))
        elif options.calculix_record:
            theirs = json.loads(options.calculix_record.read_bytes())
            if not subject.items() <= theirs.items():
                sys.exit(f"{options.calculix_record} is of another case, patch or thread count.")
        else:
            if options.case is None:
                stored = REFERENCES / "g1-timing.calculix.csv"
                _compare(patch["curve"], np.loadtxt(stored, delimiter=",", skiprows=3).tolist())
            return
    cost, reached = Cost(**theirs["cost"]), theirs["curve"][-1][0]
    print(f"CalculiX: {cost}, to {reached:.3f} of {theirs['asked_mpa']:.3f} MPa")
    print(f"ratio:    {cost.seconds / ours.seconds:.1f}")
    if reached < theirs["asked_mpa"] * (1 - 1e-5):
        print("CalculiX stopped early, so the ratio is not for the same load range.")
    _compare(patch["curve"], theirs["curve"])


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", nargs="?", type=Path)
    parser.add_argument("--patch", default="web")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--repeats", type=int, default=3, help="of fepipe; CalculiX runs once")
    parser.add_argument("--only-fepipe", action="store_true", help="do not run CalculiX")
    parser.add_argument(
        "--calculix-record",
        metavar="JSON",
        type=Path,
        help="save CalculiX's time and curve here; with --only-fepipe, read them from here",
    )
    return parser.parse_args()


def _calculix(options: argparse.Namespace, case: Path, folder: Path, peak_mpa: float) -> dict:
    from fepipe import export
    from fepipe.planning.plans import make_plan

    deck, pressure = folder / "job.inp", _TIMING_MPA if options.case is None else peak_mpa
    if options.case is None:
        deck.write_bytes(lzma.decompress((DATA / "g1-timing.inp.xz").read_bytes()))
    else:
        export(case, "calculix", patch=options.patch, out=deck, up_to_mpa=pressure)
        # Fields at every increment would count against CalculiX.
        deck.write_text(deck.read_text().partition("*NODE FILE")[0] + "*END STEP\n")
    cost, printed = measure(["ccx", "job"], folder, options.threads)

    surface = make_plan(case, [options.patch]).side.surface
    curve = [[at * pressure, deflection] for at, deflection in calculix_curve(deck, surface)]
    if not curve:
        sys.exit(f"CalculiX finished no increment:\n{printed[-2000:]}")
    return {"cost": asdict(cost), "asked_mpa": pressure, "curve": curve}


def _compare(ours: dict, theirs: list[list[float]]) -> None:
    """Pressure at equal deflection, as far as both curves go."""
    pressures, deflections = np.array(theirs).T
    shared = deflections <= max(ours["deflection_mm"])
    if not shared.any():
        sys.exit("The curves have no deflection in common.")
    found = np.interp(deflections[shared], ours["deflection_mm"], ours["pressure_mpa"])
    differences = 100 * (found / pressures[shared] - 1)
    worst = differences[np.abs(differences).argmax()]
    print(f"curves:   {worst:+.2f} % at worst, up to {deflections[shared].max():.1f} mm")


if __name__ == "__main__":
    main()
