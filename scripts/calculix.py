"""A position's curve from CalculiX's layered quadratic shells, on a mesh refined where it yields.

python scripts/calculix.py CASE PATCH --factors 1 2 --out DIR

Each factor multiplies the elements along both edges of the blocks that take most of fepipe's
plastic work. On a case's own mesh, the elements there are 200 mm over the factor, and grow
with the distance.
Load steps stop at the first peak. A run takes from minutes to hours; set CCX to use a build with a
faster linear solver. It writes DIR/<case>-<factor>.csv.
"""

import argparse
import os
import subprocess
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from benchmark_tools import calculix_curve
from scipy.spatial import KDTree

from fepipe.assess.capacity.criteria import TwoTangents
from fepipe.assess.capacity.deflections import gauges
from fepipe.assess.capacity.solve import solve
from fepipe.assess.error_bar import work_density
from fepipe.fem.settings import Settings
from fepipe.model.modelling import working_blocks
from fepipe.model.patch_load import contact_of
from fepipe.output.export.input_deck import InputDeck
from fepipe.output.export.keywords import calculix_deck
from fepipe.planning.plans import make_plan
from fepipe.yard_model.build import build_model

# A step is usually 0.05 of the time, so the elastic range takes few.
TIMES, LOADS = (0, 0.05, 0.1, 0.15, 0.2, 1), (0, 0.3, 0.45, 0.55, 0.62, 1)
AMPLITUDE = "\n".join(["*AMPLITUDE,NAME=RISE", *map("{},{}".format, TIMES, LOADS)])
# An increment that fails near the peak ends the run once it is under about 0.1 % of the load.
STEPS = "{0},1,0.002,{0}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=Path)
    parser.add_argument("patch")
    parser.add_argument("--factors", type=float, nargs="+", default=[1])
    parser.add_argument("--work-share", type=float, default=0.8, help="that the blocks hold")
    parser.add_argument("--up-to", type=float, default=1.2, help="times P_ult: the last pressure")
    parser.add_argument("--step", type=float, default=0.05, help="of the time, which ends at 1")
    parser.add_argument("--s4", action="store_true", help="four-node shells, for comparison")
    parser.add_argument("--out", type=Path, required=True)
    options = parser.parse_args()
    options.out.mkdir(exist_ok=True)

    plan = make_plan(options.case, [options.patch])
    (patch,), source = plan.positions.patches, plan.source
    source = replace(source, mesh=replace(source.mesh, beams_outside_belt=False))
    model = source.model([patch])
    result, history = solve(
        model, contact_of(model, source.layout, patch), Settings(), [TwoTangents()]
    )
    near = TwoTangents().near
    last = len(history.steps) - 1
    density = work_density(history.steps[min(int(history.own.reached(near / 2) or last), last)])
    pressure = round(options.up_to * result.capacity_mpa, 1)

    for factor in options.factors:
        if plan.mesh_sha256:
            blocks = working_blocks(model, model.parent, density, options.work_share)
            edges = source.found.edges
            working = KDTree(edges.points[np.unique(edges.shells[sorted(blocks)])])
            far = working.query(edges.points[edges.nodes])[0].mean(axis=1)
            counts = np.ceil(edges.lengths / (200 / factor + far / 3) - 0.3).clip(min=1)
            finer = build_model(source, [patch], counts.astype(np.int64))
        else:
            blocks = working_blocks(model, model.element_block, density, options.work_share)
            finer = source.with_subdivision(factor, blocks).model([patch])
        contact = contact_of(finer, source.layout, patch)
        line = gauges(finer, contact)[0].nodes
        deck = InputDeck(finer.structure, contact.forces, pressure, line, ())
        text = "\n".join(calculix_deck(deck, quadratic=not options.s4)).partition("*NODE FILE")[0]
        before, _, after = text.partition("*STEP")
        opening, _, _, _, loads = after.split("\n", 4)
        static = STEPS.format(options.step)
        step = f"*STEP{opening}\n*STATIC\n{static}\n*CLOAD,AMPLITUDE=RISE\n{loads}*END STEP\n"
        job = options.out / f"{options.case.stem}-{factor:g}.inp"
        job.write_text(f"{before}{AMPLITUDE}\n{step}")
        kind = "S4" if options.s4 else "S8R in two layers"
        heading = f"# CalculiX 2.20, {len(finer.element_part)} {kind}"
        print(heading, flush=True)
        start = time.perf_counter()
        with job.with_suffix(".log").open("w") as log:
            command = [os.environ.get("CCX", "ccx"), job.stem]
            subprocess.run(command, cwd=options.out, stdout=log, check=False)
        rows = [
            f"{pressure * np.interp(at, TIMES, LOADS):.5f},{deflection:.4f}"
            for at, deflection in calculix_curve(job, None, finer.normals)
        ]
        lines = [heading, "pressure_mpa,deflection_mm", "0,0", *rows, ""]
        job.with_suffix(".csv").write_text("\n".join(lines))
        print(f"{job.stem}: to {rows[-1]} in {time.perf_counter() - start:.0f} s", flush=True)


if __name__ == "__main__":
    main()
