"""Load whole sides whose frames just meet the rule, and read the set that those frames keep.

The limits on a frame's set in fepipe/readings.py have to lie well above these.

    python scripts/frame_sets.py
"""

import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import fepipe
from fepipe.assess.capacity.criteria import StopAt
from fepipe.assess.placement.patches import rule_patch
from fepipe.planning.plans import make_plan

_SIDE = """\
format = 1
[ship]
polar_class = "{polar_class}"
displacement_t = {displacement_t}
region = "Mi"
[material]
yield_mpa = 355
[grillage]
length_m = {length}
height_m = {height}
framing = "{framing}"
ice_belt_m = [0, {height}]
scantlings = "net"
[grillage.plating]
thickness_mm = {plating}
[grillage.frames]
spacing_m = {spacing}
profile = "{profile}"
[grillage.{carriers}]
{places}
profile = "T 700x22 + 250x25"
"""
_END_SPAN = 0.6  # of the loaded one


@dataclass(frozen=True)
class Brief:
    """Frames that run over two strong primary members, and all but their web's height."""

    polar_class: str
    displacement_t: int
    framing: str
    spacing: float
    span: float
    profile: str  # with {} for the height

    @property
    def middle(self) -> tuple[float, float]:
        along = round((0.5 + _END_SPAN) * self.span, 3)
        across = self.spacing * round((2.0 if self.framing == "transverse" else 1.2) / self.spacing)
        return (across, along) if self.framing == "transverse" else (along, across)

    def text(self, plating: float, web: float) -> str:
        supports = [round(share * self.span, 3) for share in (_END_SPAN, 1 + _END_SPAN)]
        is_transverse, (x, z) = self.framing == "transverse", self.middle
        return _SIDE.format(
            **vars(self) | {"profile": self.profile.format(web)},
            length=round(2 * x, 3),
            height=round(2 * z, 3),
            plating=plating,
            carriers="stringers" if is_transverse else "web_frames",
            places=f"{'z_m' if is_transverse else 'x_m'} = {supports}",
        )


BRIEFS = (
    Brief("PC7", 1_000, "transverse", 0.5, 2.0, "FB {}x13"),
    Brief("PC7", 1_000, "transverse", 0.7, 3.0, "T {}x9 + 80x10"),
    Brief("PC6", 20_000, "transverse", 0.4, 2.0, "FB {}x14"),
    Brief("PC6", 20_000, "transverse", 0.6, 2.4, "L {}x11 + 80x13"),
    Brief("PC4", 10_000, "transverse", 0.6, 1.4, "FB {}x20"),
    Brief("PC7", 1_000, "transverse", 0.6, 4.0, "L {}x9 + 60x12"),
    Brief("PC7", 1_000, "transverse", 0.8, 1.0, "FB {}x13"),
    Brief("PC7", 1_000, "longitudinal", 0.6, 1.2, "FB {}x19"),
    Brief("PC7", 1_000, "longitudinal", 0.6, 2.0, "FB {}x19"),
    Brief("PC7", 1_000, "longitudinal", 0.6, 4.0, "L {}x12 + 80x14"),
    Brief("PC7", 1_000, "longitudinal", 0.45, 2.1, "FB {}x15"),
    Brief("PC7", 1_000, "longitudinal", 0.9, 2.1, "FB {}x20"),
    Brief("PC6", 60_000, "longitudinal", 0.6, 3.0, "FB {}x24"),
    Brief("PC6", 20_000, "longitudinal", 0.4, 2.4, "T {}x12 + 80x12"),
    Brief("PC6", 20_000, "longitudinal", 0.7, 3.0, "L {}x15 + 100x16"),
    Brief("PC4", 10_000, "longitudinal", 0.35, 1.6, "T {}x16 + 90x14"),
)


def just_enough(brief: Brief, path: Path) -> tuple[float, float]:
    """The least plating and web height, to 0.1 mm, that pass the checks of their strength."""

    def least(low: float, high: float, ids: tuple[str, ...], plating: float | None) -> float:
        while high - low > 0.11:
            size = round((low + high) / 2, 1)
            path.write_text(brief.text(*(plating, size) if plating else (size, 300)))
            checks = fepipe.check(path).checks
            holds = all(check.verdict == "pass" for check in checks if check.id in ids)
            low, high = (low, size) if holds else (size, high)
        return high

    plating = least(6, 50, ("plating.net_thickness",), None)
    web = least(60, 540, ("frame.plastic_modulus", "frame.shear_area"), plating)
    path.write_text(brief.text(plating, web))
    return plating, web


def main() -> None:
    print("| Class | Framing | s, m | a, m | Profile | Plating, mm | Set, mm | Limit, mm |")
    print("|---|---|---|---|---|---|---|---|")
    for brief in BRIEFS:
        with tempfile.TemporaryDirectory() as folder:
            plating, web = just_enough(brief, path := Path(folder, "side.toml"))
            plan = make_plan(path)
        kind = "stringer" if brief.framing == "transverse" else "web_frame"
        patch = rule_patch(plan.load_case, "mid-span", kind, *brief.middle)
        job = plan.job(patch, measures_error=False)
        result, _ = replace(job, criteria=(*job.criteria, StopAt(job.required_mpa))).perform(
            1, None
        )
        print(
            f"| {brief.polar_class} | {brief.framing} | {brief.spacing} | {brief.span} "
            f"| {brief.profile.format(web)} | {plating} | {result.frame_set_mm:.1f} "
            f"| {result.frame_set_limit_mm:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
