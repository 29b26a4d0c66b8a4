"""How P_ult changes with the modelled width of a deck that carries on.

Each line gives P_ult at several widths, in lengths of the model. The exit status is 1 if more
than the width that fepipe takes lowers any capacity by 2 % or more.
"""

import argparse
import sys
from unittest.mock import patch

from fepipe.assess.placement.patches import rule_patch
from fepipe.case import parse_case
from fepipe.planning.plans import plan_of
from fepipe.rules.load_cases import load_cases
from fepipe.side import plated_structures

SIDE = """
format = 1
ship = {{ polar_class = "PC7", displacement_t = 1000, region = "Mi" }}
material = {{ yield_mpa = 355 }}
[grillage]
length_m = {length}
height_m = 3.0
framing = "transverse"
ice_belt_m = [1.2, 1.8]
scantlings = "net"
plating = {{ thickness_mm = 14 }}
frames = {{ spacing_m = 0.4, profile = "FB 160x12" }}
deck = [{{ z_m = 1.5, thickness_mm = {thickness}, width_m = 0.6 }}]
{more}
"""
BEAMS = 'web_stiffener = [{{ member = "deck", every = 1, profile = "{}" }}]'
ALONG = 'web_stiffener = [{ member = "deck", from_shell_mm = [400], profile = "FB 100x8" }]'
WEB_FRAME = 'web_frames = { x_m = [2.4], profile = "T 350x10 + 120x14" }'
# The model's length, the deck's thickness, further tables, and the member under the patch
SIDES = {
    "bare, 7 mm": (2.4, 7, "", "deck"),
    "bare, 14 mm": (2.4, 14, "", "deck"),
    "bare, 10 mm, 4.8 m long": (4.8, 10, "", "deck"),
    "10 mm, one longitudinal": (2.4, 10, ALONG, "deck"),
    "10 mm, beams FB 60x6": (2.4, 10, BEAMS.format("FB 60x6"), "deck"),
    "10 mm, beams HP 100x6": (2.4, 10, BEAMS.format("HP 100x6"), "deck"),
    "10 mm, beams FB 160x10": (2.4, 10, BEAMS.format("FB 160x10"), "deck"),
    "bare, 10 mm, patch on a web frame": (4.8, 10, WEB_FRAME, "web_frame"),
}
WIDTHS = (0.5, 1.0, 2.0, 4.0)


def capacity(name: str, width: float) -> float:
    length, thickness, more, member = SIDES[name]
    case = parse_case(SIDE.format(length=length, thickness=thickness, more=more))
    with patch.object(plated_structures, "WIDTH_OVER_LENGTH", width):
        load_case = load_cases(case)[0]
        job = plan_of(load_case).job_at(rule_patch(load_case, "p", member, length / 2, 1.5), None)
    result, _ = job.perform(1, None)
    return result.capacity_mpa or result.capacity_lower_bound_mpa


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="?", default="", help="only sides with these in their name")
    words, worst = parser.parse_args().words, 0.0
    for name in (each for each in SIDES if words in each):
        found = {width: capacity(name, width) for width in WIDTHS}
        taken = plated_structures.WIDTH_OVER_LENGTH
        loss = 1 - min(mpa for width, mpa in found.items() if width >= taken) / found[taken]
        worst = max(worst, loss)
        figures = "  ".join(f"{width:g}: {mpa:.3f}" for width, mpa in found.items())
        print(f"{name:36}{figures}  loss {loss:.1%}", flush=True)
    return int(worst >= 0.02)


if __name__ == "__main__":
    sys.exit(main())
