"""Solve sides that only just meet the formulas of an ice class: see docs/theory/verification.md.

python scripts/class_sides.py [NAME ...]
"""

import sys
import time
from pathlib import Path

from fepipe.sizing.choice import Chooser
from fepipe.sizing.scantlings import find_scantlings, written
from fepipe.sizing.variant import Variant

CASE = """\
format = 1
[ship]
displacement_t = {displacement}
breadth_m = 18
power_kw = 5000
[ice_class]
{ice_class}
[material]
yield_mpa = 355
[grillage]
length_m = {length}
height_m = {height}
framing = "{framing}"
ice_belt_m = [0.4, {top}]
scantlings = "as-built"
internal_corrosion_mm = 1.3
[grillage.plating]
thickness_mm = 16
[grillage.frames]
spacing_m = 0.4
profile = "HP 200x10"
[grillage.web_frames]
x_m = {web_frames}
profile = "T 500x12 + 150x14"
"""
STRINGERS = '[grillage.stringers]\nz_m = {}\nprofile = "T 400x10 + 120x12"\n'
REGISTER = 'name = "{}"\nregion = "B"\ncompartment = "general_cargo"'
BALTIC = 'name = "{}"\nregion = "{}"'


def case(ice_class, displacement, spacing, height, stringers, bays=3):
    text = CASE.format(
        ice_class=ice_class,
        displacement=displacement,
        length=round(bays * spacing, 3),
        height=height,
        top=round(height - 0.4, 3),
        framing="transverse" if stringers else "longitudinal",
        web_frames=[round(n * spacing, 3) for n in range(1, bays)],
    )
    return text + (STRINGERS.format(stringers) if stringers else "")


SIDES = {
    "Arc4": case(REGISTER.format("Arc4"), 8000, 2.0, 4.0, [2.0]),
    "Arc5": case(REGISTER.format("Arc5"), 24000, 2.4, 6.0, [2.0, 4.0]),
    "Arc7": case(REGISTER.format("Arc7"), 6000, 2.0, 4.0, [2.0]),
    "IA-Super": case(BALTIC.format("IA Super", "bow"), 12000, 2.4, 4.8, [2.4]),
    "IA": case(BALTIC.format("IA", "midbody"), 12000, 2.4, 3.2, []),
}


def lightest(text):
    """Return the lightest side that the formulas alone allow, and its sizes."""
    start = Variant(text, Path("side.toml"))
    free = [each for each in find_scantlings(start.plans) if each.kept_by is None]
    chooser = Chooser(start, free, Path("side.toml"))
    design = chooser.lightest_by_formulas()
    return chooser.variant(design), design


def main():
    for name in sys.argv[1:] or SIDES:
        started = time.process_time()
        variant, design = lightest(SIDES[name])
        sizes = ", ".join(str(written(size)) for size in design)
        unmet = [check.id for check in variant.unmet]
        print(f"{name}: {sizes}; not met: {unmet}; {time.process_time() - started:.0f} s")
        for plan in variant.plans:
            for patch in plan.positions.patches:
                if patch.origin.endswith("midspan"):
                    result, _ = plan.job(patch, measures_error=False).perform(1, None)
                    p = result.required_mpa
                    print(
                        f"  {patch.name}: P_ult {(result.capacity_mpa or 0) / p:.2f} p, held "
                        f"{result.held_mpa / p:.2f} p, set of a frame {result.frame_set_mm} of "
                        f"{result.frame_set_limit_mm} mm, {result.verdict}",
                        flush=True,
                    )


if __name__ == "__main__":
    main()
