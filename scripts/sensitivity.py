"""How P_ult moves with the load step, the element size and the web's thickness.

Usage: sensitivity.py [step] [mesh] [grading] [webs] [strip]
"""

import sys
from pathlib import Path

from fepipe.assess.placement.rule import find_positions, required_pressure
from fepipe.assess.position import position_job
from fepipe.case import Case, read_case
from fepipe.inputs.profiles.notation import parse_profile
from fepipe.loads.load_case import load_cases
from fepipe.model.meshing.sizes import mesh_sizes
from fepipe.patch import Patch
from fepipe.verify.grillages import GRILLAGES, REFERENCES, solve_own_patch
from fepipe.verify.plasticity import clamped_strip


def changed(case: Case, table: str, **values: object) -> Case:
    return case.model_copy(update={table: getattr(case, table).model_copy(update=values)})


def with_web(name: str, height: int, thickness: int) -> Case:
    case, profile = GRILLAGES[name].case, parse_profile(f"T {height}x{thickness} + 160x16")
    frames = case.grillage.web_frames.model_copy(update={"profile": profile})
    return changed(case, "grillage", web_frames=frames)


def report(label: str, case: Case, base: float | None = None, patch: Patch | None = None) -> float:
    if patch is None:
        result = solve_own_patch(case)
    else:
        load_case = load_cases(case)[0]
        job = position_job(load_case, patch, required_pressure(load_case, patch))
        result = job.perform(1, None)[0]
    capacity = result.capacity_mpa or float("nan")
    change = f"{100 * (capacity / base - 1):+.2f} %" if base else ""
    print(f"| {label} | {result.elements} | {capacity:.4f} | {change} | {result.stop_reason} |")
    sys.stdout.flush()
    return capacity


def step() -> None:
    for name in ("s1-small", "s1", "s2", "g1-uniform"):
        case = GRILLAGES[name].case
        base = report(name, case)
        report(f"{name}, half steps", changed(case, "analysis", step_scale=0.5), base)
    for thickness in (14, 12):  # these buckle after they have yielded
        case = with_web("s2", 712, thickness)
        base = report(f"s2, web {thickness} mm", case)
        for scale in (0.5, 0.25):
            report(f"the same, steps x {scale}", changed(case, "analysis", step_scale=scale), base)


def mesh() -> None:
    for name in ("s1", "s2"):
        case = changed(GRILLAGES[name].case, "mesh", size_mm=None, coarse_size_mm=None)
        sizes = mesh_sizes(1000 * case.grillage.frames.spacing_m, None, None)
        base = report(f"{name}, default {sizes.fine:g} mm", case)
        halved = changed(case, "mesh", size_mm=sizes.fine / 2, coarse_size_mm=sizes.coarse / 2)
        report(f"{name}, {sizes.fine / 2:g} mm", halved, base)


def grading() -> None:
    double_side = Path(__file__).parents[1] / "cases" / "double-side.toml"
    # The finest size of the default mesh is four thicknesses of these sides' primary webs.
    for path, size in ((REFERENCES / "g1.toml", 4 * 14), (double_side, 4 * 12)):
        case = read_case(path)
        for patch in find_positions(load_cases(case)[0]).patches:
            if patch.name == "belt-bottom":
                continue  # the mirror image of belt-top, or nearly
            label = f"{path.stem}, {patch.name}"
            uniform = changed(
                case, "mesh", size_mm=size, coarse_size_mm=size, beams_outside_belt=False
            )
            base = report(f"{label}, uniform {size:g} mm", uniform, patch=patch)
            report(f"{label}, default", case, base, patch)


def webs() -> None:
    for name, height, thicknesses in (
        ("s1", 392, (14, 12, 10, 8, 7, 6, 5, 4, 3)),
        ("s2", 712, (14, 12, 10, 9, 8, 7, 6, 5, 4)),
    ):
        previous = None
        for thickness in thicknesses:
            thinner = with_web(name, height, thickness)
            previous = report(f"{name}, web {thickness} mm", thinner, previous)


def strip() -> None:
    for divisions in (16, 32, 64, 128):
        print(f"clamped strip, {divisions}: {100 * clamped_strip(divisions)[0].error:+.2f} %")


if __name__ == "__main__":
    studies = {study.__name__: study for study in (step, mesh, grading, webs, strip)}
    print("| Case | Elements | P_ult, MPa | Change | Stop |\n|---|---|---|---|---|")
    for chosen in sys.argv[1:] or studies:
        studies[chosen]()
