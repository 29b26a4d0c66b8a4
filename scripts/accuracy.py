"""How far P_ult lies from that of an infinitely fine mesh, and whether its error bar covers that.

python scripts/accuracy.py study --out DIR    the sides from which the bounds are taken
python scripts/accuracy.py check --out DIR    other sides, with the error that the program states

Each side is solved on its default mesh, and with every edge's elements multiplied by the root of
two and by two. The extrapolated value is where the least-squares line through the three, over the
element size, meets size zero. It resumes from what is in DIR; names after the set choose sides.
"""

import argparse
import json
import math
import random
import re
import statistics
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from planted_weakness import KINDS, side, transverse

from fepipe.assess.position import PositionJob
from fepipe.case import Case, parse_case, read_case
from fepipe.planning.plans import plan_of
from fepipe.results.governing import proved_mpa
from fepipe.rules.load_cases import load_cases
from fepipe.verify.grillages import REFERENCES

ROOT = Path(__file__).parents[1]
FACTORS = (1, math.sqrt(2), 2)
CHECK_SEEDS = range(600, 610)
MIDSPAN = "web-frame-midspan"


def on_default_mesh(name: str, *change: str) -> tuple[Case, str]:
    text = re.sub(r"\[mesh\][^[]*", "", (REFERENCES / f"{name}.toml").read_text())
    return parse_case(text.replace(*change or ("", "")), name), "centre"


def small(text: str, member: str = "web_frame", x: float = 1.0, z: float = 1.0) -> tuple[Case, str]:
    text += f'\n[[patch]]\nname = "own"\nmember = "{member}"\nx_m = {x}\nz_m = {z}\n'
    return parse_case(text.replace("PRESSURE", "1"), "a small side"), "own"


def studied() -> Iterator[tuple[str, tuple[Case, str]]]:
    hole = '[[grillage.opening]]\nmember = "web_frame"\nat_m = [0.5]\nlength_mm = 350\n'
    hole += "width_mm = 150\nfrom_shell_mm = 275\n"
    deck = '[[grillage.deck]]\nz_m = 1.0\nthickness_mm = 9\nwidth_m = 0.6\nends_on = "girder"\n'
    stringer = '[grillage.stringers]\nz_m = [1.0]\nprofile = "T 220x12 + 90x14"\n'
    yield "slender web", small(side("", web="T 500x5 + 140x16"))
    yield "thin web", small(side("", web="T 400x8 + 140x16"))
    yield "stocky web", small(side("", web="T 260x14 + 140x20", frame=200))
    yield "hole", small(side(hole))
    yield "flat bar", small(side("", web="FB 330x16"))
    yield "angle", small(side("", web="L 300x11 + 90x16"))
    yield "weak frames", small(side("", web="T 500x20 + 140x16", frame=70))
    stout = side("", web="T 500x24 + 140x16", frame=250)
    yield "weak plating", small(stout.replace("thickness_mm = 20", "thickness_mm = 9"))
    yield "deck", small(transverse(deck), "deck", 2.0)
    yield "stringer", small(transverse(stringer), "stringer", 2.0)
    yield "s1", on_default_mesh("s1")
    yield "s2", on_default_mesh("s2")
    yield "s2, 12 mm web", on_default_mesh("s2", "712x7", "712x12")
    yield "s2, 14 mm web", on_default_mesh("s2", "712x7", "712x14")
    narrow = read_case(ROOT / "scripts" / "data" / "narrow-double-side.toml")
    yield "narrow double side", (narrow, MIDSPAN)
    for name in ("longitudinal",):
        yield name, (read_case(ROOT / "cases" / f"{name}.toml"), MIDSPAN)


def checked() -> Iterator[tuple[str, tuple[Case, str]]]:
    """Random sides with a weakness, and the patch at a random place near it."""
    for seed in CHECK_SEEDS:
        rng, kind = random.Random(seed), KINDS[seed % len(KINDS)]
        planted, share = kind(rng), rng.random()
        place = np.round(np.average([planted.start, planted.end], 0, [share, 1 - share]), 2)
        name = f"{seed}, {kind.__name__.replace('_', ' ')}"
        yield name, small(planted.text, planted.member, *place)


def job_of(case: Case, patch_name: str) -> PositionJob:
    load_case = load_cases(case)[0]
    plan = plan_of(load_case, [load_case.prefix + patch_name])
    return plan.job_at(*plan.positions.patches, None)


def solved(job: PositionJob, file: Path) -> dict:
    if not file.exists():
        start, (result, _) = time.process_time(), job.perform(1, None)
        member = job.source.layout.member(job.patch.member_id)
        found = {
            "mpa": proved_mpa(result),
            "is_bound": result.capacity_mpa is None,
            "error": result.capacity_error_mpa,
            "mode": result.governing_mode,
            "elements": result.elements,
            "thicknesses": job.source.mesh.fine / member.web_thickness,
            "seconds": time.process_time() - start,
            "curve": vars(result.curve),
        }
        file.write_text(json.dumps(found))
    return json.loads(file.read_text())


def percent(share: float) -> str:
    return f"{100 * share:+.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", choices=("study", "check"))
    parser.add_argument("names", nargs="*")
    parser.add_argument("--out", type=Path, required=True)
    options = parser.parse_args()
    options.out.mkdir(exist_ok=True)
    is_study, stated = options.set == "study", []
    last = "Quarter step, %" if is_study else "Stated error, %"
    print(
        f"| Side | Mode | Size/t | Elements | P_ult | x 1.41, % | x 2, % | Over limit, % | {last} |"
    )
    for name, (case, patch_name) in studied() if is_study else checked():
        if options.names and name not in options.names:
            continue
        job = job_of(case, patch_name)
        jobs = [replace(job, source=job.source.with_subdivision(factor)) for factor in FACTORS[1:]]
        quarter = replace(job, settings=replace(job.settings, step_scale=0.25))
        jobs = [job, *jobs, quarter if is_study else replace(job, measures_error=True)]
        runs = [solved(each, options.out / f"{name}-{n}.json") for n, each in enumerate(jobs)]
        first, finer, finest, other = runs
        sizes = [run["elements"] ** -0.5 for run in runs[:3]]
        limit = np.polyfit(sizes, [run["mpa"] for run in runs[:3]], 1)[1]
        stated.append(other["error"] / other["mpa"])
        shares = [finer["mpa"] / first["mpa"] - 1, finest["mpa"] / first["mpa"] - 1]
        shares += [
            1 - limit / first["mpa"],
            other["mpa"] / first["mpa"] - 1 if is_study else stated[-1],
        ]
        cells = [name, first["mode"], f"{first['thicknesses']:.1f}", f"{first['elements']:,}"]
        cells += [f"{first['mpa']:.3f}", *map(percent, shares)]
        notes = " (a path has no P_ult)" * any(run["is_bound"] for run in runs)
        seconds = sum(run["seconds"] for run in runs)
        print(f"| {' | '.join(cells)} | {seconds:.0f} s{notes}", flush=True)
    if not is_study:
        print(f"The median stated error is {100 * statistics.median(stated):.1f} %.")


if __name__ == "__main__":
    main()
