"""Does P_ult fall as steel is added? Fine steps of a web's thickness and a stringer's depth."""

import tempfile
from collections.abc import Iterable
from itertools import accumulate
from pathlib import Path

from fepipe.planning.plans import make_plan

FAULTS = Path(__file__).parents[1] / "tests" / "fixtures" / "faults"
# The stringer is 80 % as deep as the web frame at 286.8 mm, and as deep at 360 mm.
DEPTHS_MM = (286, 287, 288, 320, 321, 353, 354, 355, 358, 359, 360, 361)


def series(name: str, usual: str, profiles: Iterable[str]) -> None:
    capacities = []
    with tempfile.TemporaryDirectory() as folder:
        for profile in profiles:
            case = Path(folder, "side.toml")
            case.write_text((FAULTS / f"{name}.toml").read_text().replace(usual, profile))
            plan = make_plan(case, ["web-frame-midspan"])
            result, _ = plan.job(plan.positions.patches[0], with_fields=False).perform(1, None)
            capacities.append(result.capacity_mpa or 0.0)
            print(f"{profile}: {capacities[-1]:.3f} MPa", flush=True)
    peaks = accumulate(capacities, max)
    fall = max(1 - capacity / peak for capacity, peak in zip(capacities, peaks, strict=True))
    print(f"{name}: the largest fall is {100 * fall:.2f} %")


if __name__ == "__main__":
    series("web-series", "T 500x7.4", (f"T 500x{tenths / 10:g}" for tenths in range(70, 86)))
    series("stringer-depth", "T 359x9", (f"T {depth}x9" for depth in DEPTHS_MM))
