"""From a passport's case, and the strength of its solved sides, to its figures and verdict."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fepipe.passport.compression import check_compression
from fepipe.passport.performance import performance, safe_distances
from fepipe.passport.result import CompressionCheck, PassportResult, SectionStrength
from fepipe.passport.schema import PassportCase, Section
from fepipe.passport.seas import SEAS, Sea
from fepipe.passport.speeds import safe_speeds
from fepipe.passport.strength import closed_forms
from fepipe.results.position import PatchResult
from fepipe.verdicts import Verdict


class Contacts(NamedTuple):
    """The ice that a section meets."""

    thicknesses: tuple[float, ...]  # that it strikes
    seas: tuple[Sea, ...]  # that press on it


class SolvedSide(NamedTuple):
    strength: SectionStrength
    patches: Sequence[PatchResult]
    framing: str


def contacts(case: PassportCase, section: Section) -> Contacts:
    is_pressed = case.compression and case.compression.section == section.name
    strikes = section.waterline_angle_deg is not None
    return Contacts(case.ice.thicknesses_m if strikes else (), SEAS if is_pressed else ())


def assess_passport(
    case: PassportCase, solved: Mapping[str, SolvedSide], version: str, sha256: str
) -> PassportResult:
    """`solved` is by the name of the section."""
    warnings: list[str] = []
    going = performance(case, warnings.append)
    strength, longitudinal, compression = {}, {}, None
    for section in case.section:
        name, side = section.name, solved.get(section.name)
        strength[name] = _strength(case, section, side)
        framings = {each.framing for each in (section.scantlings, side) if each}
        if len(framings) > 1:
            warnings.append(f"{name}: the scantlings and the side's case differ in their framing.")
        longitudinal[name] = framings == {"longitudinal"}
        if case.compression and case.compression.section == name:
            patches = side.patches if side else ()
            compression = check_compression(strength[name], patches, case.compression.seas)

    sections = tuple(strength.values())
    verdict, reason = _judge(compression, sections)
    return PassportResult(
        fepipe=version,
        name=case.name,
        case_sha256=sha256,
        verdict=verdict,
        reason=reason,
        deviations=tuple(f"{each.name}: {text}" for each in sections for text in each.deviations),
        warnings=tuple(warnings),
        thicknesses_m=case.ice.thicknesses_m,
        performance=going,
        safe_distance=safe_distances(case),
        strength=sections,
        safe_speed=safe_speeds(case, strength, longitudinal),
        compression=compression,
    )


def _strength(case: PassportCase, section: Section, side: SolvedSide | None) -> SectionStrength:
    found = side.strength if side else SectionStrength(section.name, (), ())
    if (scantlings := section.scantlings) is None:
        return found
    thicknesses, seas = contacts(case, section)
    heights = sorted({*thicknesses, *(sea.height_m for sea in seas)})
    return dataclasses.replace(
        found,
        points=(*closed_forms.strengths(scantlings, heights), *found.points),
        doubts=(*closed_forms.doubts(scantlings), *found.doubts),
    )


def _judge(
    compression: CompressionCheck | None, sections: Sequence[SectionStrength]
) -> tuple[Verdict | None, str]:
    """Speeds are limits to keep, so only the compression can fail."""
    seas = [sea for sea in compression.seas if sea.in_service] if compression else []

    def named(verdict: Verdict) -> str:
        return ", ".join(sea.sea for sea in seas if sea.verdict == verdict)

    if failed := named("fail"):
        return "fail", f"The side does not bear the ice compression of these seas: {failed}."
    if unsolved := [text for section in sections for text in section.unsolved]:
        return "inconclusive", f"No strength was found at {unsolved[0].rstrip('.')}."
    if unknown := named("inconclusive"):
        return "inconclusive", f"No verdict was reached on the compression of: {unknown}."
    if any(section.deviations for section in sections):
        return "inconclusive", "A deviation in a side's case may overstate its strength."
    if not seas:
        return None, "There is no [compression] table, so there is nothing to pass or fail."
    return "pass", f"The side bears the ice compression of these seas: {named('pass')}."
