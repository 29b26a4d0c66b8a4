"""Does a pass hold wherever the patch lies? A plain grid of patches judges `run` on random sides.

The grid knows nothing of the run's places. At each of its patches the path goes on until P_ult is
known, or until its lower bound is above what the run says that it has proved. On the way the
required pressure is taken off again, to read the permanent set.

python scripts/patch_grid.py --seeds 500 515 --out grid-results

Each seed's answer is stored in data/patch-grid, and is only printed if it is already there.
With --again, each `run` is made anew and judged by the stored grid, which takes far less time.
"""

import argparse
import json
import math
import random
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path

import numpy as np
import psutil
from uneven_sides import write_side

import fepipe
from fepipe.assess.capacity.criteria import Criterion, Proof, TwoTangents
from fepipe.assess.capacity.history import History
from fepipe.assess.capacity.tracing import Tracer
from fepipe.fem.path import LoadPath
from fepipe.fem.prepared import PreparedStructure
from fepipe.fem.structure import Floats
from fepipe.layout.patch import Patch
from fepipe.layout.rectangle import Rectangle
from fepipe.model.patch_load import contact_of
from fepipe.planning.plans import CasePlan, make_plan

STORED = Path(__file__).parent / "data" / "patch-grid"
STEP_X_MM, STEP_Z_MM = 400, 300
ALLOWED_SHORTFALL = 0.03
_BEYOND = 1.05  # a path goes this far past the proved pressure, to show how near the next one is


@dataclass
class _Unload(Criterion):
    path: LoadPath
    mpa: float
    left: list[Floats | None] = field(default_factory=list)

    def stops(self) -> tuple[float, ...]:
        return (self.mpa,)

    def reason_to_stop(self, history: History) -> None:
        if not self.left and history.pressure >= self.mpa:
            self.left.append(self.path.unloaded())


def _centres(rng: random.Random, low: float, high: float, step: float) -> list[float]:
    """Both ends, and even steps from a random start."""
    inner = np.arange(low + rng.uniform(0.3, 1.0) * step, high - 0.2 * step, step)
    return sorted({low, *inner.tolist(), high})


def grid(plan: CasePlan, rng: random.Random) -> Iterator[tuple[Patch, float]]:
    """Every patch of the grid that lies whole on strengthened shell, with its pressure."""
    side, loads = plan.side, plan.load_case.loaded_areas
    bottom, top = side.strengthened
    primaries = [member for member in plan.layout.members if member.is_primary]
    for size in sorted({load.size_m for load in loads.values()}):
        w, h = (500 * each for each in size)
        xs = _centres(rng, w, side.length - w, STEP_X_MM)
        for x, z in product(xs, _centres(rng, bottom + h, top - h, STEP_Z_MM)):
            under = Rectangle(x - w, x + w, z - h, z + h)
            parts = [(under.within(a).area, load) for a, load in loads.items() if a.meets(under)]
            is_whole = math.isclose(sum(area for area, _ in parts), under.area, rel_tol=1e-4)
            if is_whole and any(load.size_m == size for _, load in parts):
                near = sorted(primaries, key=lambda member: member.distance(x, z))
                member = rng.choice([near[0], *near[:2]])
                patch = Patch("grid", member.kind, x / 1000, z / 1000, *size, member.id)
                mpa = sum(area * load.required_mpa for area, load in parts) / under.area
                yield patch, mpa


def solve(plan: CasePlan, patch: Patch, required: float, proved: float) -> dict[str, object]:
    model, reading = plan.source.model([patch]), TwoTangents()
    contact = contact_of(model, plan.layout, patch)
    with PreparedStructure(model.structure) as prepared:
        path = prepared.path(contact.forces)
        unload = _Unload(path, required)
        criteria = (unload, reading, Proof(_BEYOND * proved))
        history = Tracer(model, contact, path, criteria).trace(None)
    capacity = reading.weakest(history).capacity(reading.near, reading.far)
    row = {
        "x_m": patch.x_m,
        "z_m": patch.z_m,
        "width_m": patch.width_m,
        "member": contact.member.name,
        "strength": (capacity or reading.lower_bound(history)) / proved,
        "has_capacity": capacity is not None,
        "frame_usage": math.inf,  # until an unloading has shown otherwise
    }
    if unload.left and unload.left[0] is not None:
        kept = (unload.left[0][:, :3] * model.normals).sum(axis=1)
        row["shell_set_mm"] = kept[model.parametric[:, 1] == 0].max()
        row["primary_set_mm"] = max(kept[member.foot].max() for member in model.members)
        row["frame_set_mm"] = kept[model.frame_feet].max()
        row["frame_usage"] = max(kept[s.nodes].max() / s.allowed_set for s in model.frame_spans)
    return {key: round(each, 4) if isinstance(each, float) else each for key, each in row.items()}


def _cpu_seconds() -> float:
    times = psutil.Process().cpu_times()
    return time.process_time() + times.children_user + times.children_system


def study(seed: int, folder: Path) -> dict:
    folder.mkdir(parents=True, exist_ok=True)
    write_side(seed, case := folder / "side.toml")
    if (kept := STORED / f"{seed}.json").exists():
        return json.loads(kept.read_text())
    start = _cpu_seconds()
    run = fepipe.run(case, out=folder / "run", report=False, jobs=1)
    answer = {"seed": seed, "verdict": run.verdict, "margin": run.margin_percent, "grid": []}
    answer |= {"places": len(run.coverage), "run_seconds": _cpu_seconds() - start}
    if run.verdict == "pass":
        plan, share = make_plan(case), 1 + run.margin_percent / 100
        patches = grid(plan, random.Random(seed))
        answer["grid"] = [solve(plan, patch, mpa, share * mpa) for patch, mpa in patches]
    answer["seconds"] = _cpu_seconds() - start
    STORED.mkdir(exist_ok=True)
    kept.write_text(json.dumps(answer) + "\n")
    return answer


def run_again(answer: dict, folder: Path) -> dict:
    """Return the answer with a new run's margin. The grid's strengths are shares of that."""
    start = _cpu_seconds()
    run = fepipe.run(folder / "side.toml", out=folder / "again", report=False, jobs=1)
    rows = answer["grid"] if run.verdict == "pass" else []
    scale = (100 + answer["margin"]) / (100 + run.margin_percent) if rows else 1
    rows = [row | {"strength": scale * row["strength"]} for row in rows]
    found = {"verdict": run.verdict, "margin": run.margin_percent, "places": len(run.coverage)}
    return found | {"grid": rows, "seconds": _cpu_seconds() - start}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--seeds", type=int, nargs=2, default=(0, 20), metavar=("FIRST", "END"))
    parser.add_argument("--out", type=Path, default=Path("grid-results"))
    parser.add_argument("--again", action="store_true")
    options, misses = parser.parse_args(), 0
    print("seed, verdict, margin %, places, patches, least strength over proved, frame usage,")
    print("largest set in mm of the primary members, frames and shell, CPU seconds")
    for seed in range(*options.seeds):
        answer = study(seed, options.out / str(seed))
        if options.again:
            answer = run_again(answer, options.out / str(seed))
        cells = [seed, answer["verdict"], answer["margin"], answer["places"]]
        if rows := answer["grid"]:
            least, usage = min(r["strength"] for r in rows), max(r["frame_usage"] for r in rows)
            keys = ("primary_set_mm", "frame_set_mm", "shell_set_mm")
            sets = (f"{max(r.get(key, math.inf) for r in rows):.1f}" for key in keys)
            is_miss = bool(least < 1 - ALLOWED_SHORTFALL or usage > 1)
            misses += is_miss
            cells += [len(rows), f"{least:.3f}", f"{usage:.2f}", *sets, *["MISS"] * is_miss]
        print(*cells, f"{answer['seconds']:.0f}", flush=True)
    raise SystemExit(misses > 0)


if __name__ == "__main__":
    main()
