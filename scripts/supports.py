"""What the reading of the rule's supports does to P_ult.

python scripts/supports.py axes     an inclined side with its supports in three sets of axes
python scripts/supports.py hinge    the loss with a hinge at the top, as estimated and as solved
python scripts/supports.py bow      the example bow, on its default mesh and with halved elements
"""

import argparse
from dataclasses import replace

import numpy as np
from accuracy import ROOT, job_of, small
from planted_weakness import side

from fepipe.assess.capacity.history import History
from fepipe.assess.capacity.solve import solve
from fepipe.assess.position import PositionJob
from fepipe.case import parse_case, read_case
from fepipe.model.patch_load import contact_of
from fepipe.results.position import PatchResult
from fepipe.side_model.build import build_model
from fepipe.side_model.model import SideModel
from fepipe.side_model.supports import support_axes

INCLINED = """
format = 1
[ship]
polar_class = "PC7"
displacement_t = 1000
region = "Mi"
[material]
yield_mpa = 355
[grillage]
length_m = 2.4
height_m = 1.6
framing = "longitudinal"
ice_belt_m = [0.0, 1.6]
scantlings = "net"
[grillage.shape]
waterline_angle_deg = 30
webs = "WEBS"
[grillage.plating]
thickness_mm = 20
[grillage.frames]
spacing_m = 0.4
profile = "FB 160x16"
[grillage.web_frames]
x_m = [1.2]
profile = "T 300x14 + 140x20"
"""
STOCKY = {"web": "T 260x14 + 140x20", "frame": 200}
TALL = {"height": 4.0, "top": 3.8, "web": "T 300x16 + 100x16", "frame": 200}


def solved(job: PositionJob, model: SideModel) -> tuple[PatchResult, History]:
    return solve(model, contact_of(model, job.source.layout, job.patch), job.settings, job.criteria)


def capacity(job: PositionJob, model: SideModel, **supports: object) -> float:
    changed = replace(model, structure=replace(model.structure, **supports))
    return solved(job, changed)[0].capacity_mpa


def axes() -> None:
    print("| Webs | Axes | P_ult, MPa | x 2, % |")
    for webs in ("normal", "ship-axes"):
        job = job_of(parse_case(INCLINED.replace("WEBS", webs)), "web-frame-midspan")
        models = [
            build_model(job.source.with_subdivision(factor), [job.patch]) for factor in (1, 2)
        ]
        readings = {"grillage": [model.structure.support_axes for model in models]}
        if webs == "normal":
            readings["ship"] = [None, None]
        else:
            readings["plating"] = [support_axes(m.side, m.parametric, ()) for m in models]
        for name, each in readings.items():
            pairs = zip(models, each, strict=True)
            first, finer = (capacity(job, model, support_axes=own) for model, own in pairs)
            print(f"| {webs} | {name} | {first:.3f} | {100 * (finer / first - 1):+.1f} |")


def bow() -> None:
    print("| Position | Mode | Elements | P_ult, MPa | x 2, % |")
    for name in ("web-frame-midspan", "belt-top"):
        job = job_of(read_case(ROOT / "cases" / "bow.toml"), name)
        first = solved(job, build_model(job.source, [job.patch]))[0]
        finer = capacity(job, build_model(job.source.with_subdivision(2), [job.patch]))
        cells = f"{name} | {first.governing_mode} | {first.elements:,} | {first.capacity_mpa:.3f}"
        print(f"| {cells} | {100 * (finer / first.capacity_mpa - 1):+.1f} |", flush=True)


def hinge() -> None:
    print("| Side | Mode | Estimated loss, % | Solved loss, % |")
    sides = {
        "flat bar": small(side("", web="FB 330x16")),
        "stocky web": small(side("", **STOCKY)),
        "thin web": small(side("", web="T 400x8 + 140x16")),
        "span of 4 m, patch in the middle": small(side("", **TALL), z=2.0),
        "span of 4 m, patch near the top": small(side("", **TALL), z=3.4),
    }
    for name, case in sides.items():
        job = job_of(*case)
        model = build_model(job.source, [job.patch])
        result, history = solved(job, model)
        clamped, pressures = result.capacity_mpa, np.maximum.accumulate(history.own.pressure)
        estimated = np.interp(clamped, pressures, [0.0, *history.upper_deck_mpa])
        fixed, (_, level, z) = model.structure.fixed.copy(), model.parametric.T
        fixed[(z == z.max()) & (level > 0), 2] = fixed[z == z.max(), 3] = False
        losses = 100 * np.array([estimated, clamped - capacity(job, model, fixed=fixed)]) / clamped
        print(f"| {name} | {result.governing_mode} | {losses[0]:.1f} | {losses[1]:.1f} |")


if __name__ == "__main__":
    studies = {"axes": axes, "hinge": hinge, "bow": bow}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", choices=studies)
    studies[parser.parse_args().study]()
