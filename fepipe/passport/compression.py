"""Whether the midship side bears each sea's ice compression."""

from collections.abc import Sequence

from fepipe.passport.result import CompressionCheck, SeaCheck, SectionStrength
from fepipe.passport.seas import SEAS, Sea
from fepipe.results.position import PatchResult
from fepipe.verdicts import Verdict, with_deviations

_DOUBTS = (
    "The source's pressures exceed its line load over its height by up to 30 %, although its text "
    "equates them. The higher, printed pressures are kept.",
    "The line load that the source's check names has no column in its table. Column 10, at 5 % "
    "exceedance, is used.",
    "The source's tables 2 and 3 differ on the limiting thickness ({}). Table 3 is shown, and "
    "the check uses neither.".format(
        ", ".join(
            f"{sea.name} {sea.thickness_in_table_2_m:g} and {sea.thickness_m:g} m"
            for sea in SEAS
            if sea.thickness_in_table_2_m != sea.thickness_m
        )
    ),
    *(f"{sea.name}: {sea.doubt}" for sea in SEAS if sea.doubt),
    "There are no loads for Ob Bay, or for a sloping side.",
    "The doubts on this section's strength bear on each capacity here.",
)
_NO_PRIMARIES = "Web frames and stringers are not checked; that takes [section.solver]."


def check_compression(
    strength: SectionStrength, solved: Sequence[PatchResult], in_service: Sequence[str]
) -> CompressionCheck:
    checks = tuple(_check(sea, strength, solved, sea.name in in_service) for sea in SEAS)
    return CompressionCheck(strength.name, checks, _DOUBTS + (() if solved else (_NO_PRIMARIES,)))


def _check(
    sea: Sea, strength: SectionStrength, solved: Sequence[PatchResult], in_service: bool
) -> SeaCheck:
    here = [point for point in strength.points if point.height_m == sea.height_m]
    borne = {point: point.ultimate_mpa for point in here if point.ultimate_mpa}
    plating = next((p for point, p in borne.items() if point.member == "plating"), None)
    framing = [p * sea.height_m for point, p in borne.items() if point.member != "plating"]
    frames = next(
        (p * sea.height_m for point, p in borne.items() if point.member == "frames"), None
    )
    patches = {result.verdict for result in solved if result.height_m == sea.height_m}
    if solved and not patches:  # the solver was asked, and has nothing to say of this sea
        patches = {"inconclusive"}
    outcomes = {
        "plating": _compare(plating, sea.pressure_mpa),
        "frames": _compare(frames, sea.line_load_mn_per_m),
        "primary members": next((v for v in ("fail", "inconclusive") if v in patches), "pass"),
    }
    verdict: Verdict = "pass"
    reason = "The side bears it."
    if failed := [name for name, outcome in outcomes.items() if outcome == "fail"]:
        verdict, reason = "fail", f"Too weak: {', '.join(failed)}."
    elif unknown := [name for name, outcome in outcomes.items() if outcome != "pass"]:
        verdict, reason = "inconclusive", f"Strength not known: {', '.join(unknown)}."
    elif (verdict := with_deviations(verdict, strength.deviations)) != "pass":
        reason = "A deviation bars a pass."
    return SeaCheck(
        sea=sea.name,
        in_service=in_service,
        limiting_thickness_m=sea.thickness_m,
        height_m=sea.height_m,
        pressure_mpa=sea.pressure_mpa,
        plating_capacity_mpa=plating,
        line_load_mn_per_m=sea.line_load_mn_per_m,
        framing_capacity_mn_per_m=min(framing, default=None),
        verdict=verdict,
        reason=reason,
    )


def _compare(capacity: float | None, load: float) -> Verdict:
    if capacity is None:
        return "inconclusive"
    return "pass" if capacity >= load else "fail"
