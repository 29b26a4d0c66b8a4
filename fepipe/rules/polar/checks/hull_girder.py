"""The hull girder under ramming (1.2.13), at each section that the case gives."""

from collections.abc import Iterator

from fepipe.case import Case
from fepipe.case.schema.chapter import GirderSection, HullGirder
from fepipe.errors import InputError
from fepipe.messages import message
from fepipe.rules.finding import Finding, round_up, with_remedy
from fepipe.rules.polar.checks.overrides import rule_value
from fepipe.rules.polar.formulas import hull_girder
from fepipe.rules.polar.formulas.ice_load import STEM_ANGLE_LIMIT_DEG
from fepipe.rules.result import Check, Remedy, Statement
from fepipe.rules.standing import RuleValue, Standing
from fepipe.rules.statements import statement
from fepipe.rules.working import Working


def girder_checks(case: Case) -> Iterator[Check | Statement]:
    girder, stem_angle_deg = case.hull_girder, case.ship.stem_angle_deg
    if stem_angle_deg is not None and stem_angle_deg >= STEM_ANGLE_LIMIT_DEG:
        yield statement("no_ramming", "1.2.13.1.2")
    elif girder is None:
        yield statement("needs_hull_girder", "1.2.13")
    elif stem_angle_deg is None:
        raise InputError(
            "ship.stem_angle_deg: is missing, and [hull_girder] needs it. Add the stem's angle "
            "from the horizontal at the upper ice waterline."
        )
    else:
        ramming = _Ramming(case, girder, stem_angle_deg)
        for section in girder.section:
            yield from ramming.bending(section)
            yield from ramming.shear(section)
        yield statement("girder_buckling", "1.2.13.1.3")


class _Ramming:
    def __init__(self, case: Case, girder: HullGirder, stem_angle_deg: float) -> None:
        self._case, self._girder, self._stem_angle_deg = case, girder, stem_angle_deg
        shape = _bow_shape(girder, stem_angle_deg)
        kf = rule_value(case.rule, "bow_shape_coefficient", shape.value)
        force = hull_girder.bow_force(
            case.ship.polar,
            displacement_t=case.ship.displacement_t,
            waterplane_area_m2=girder.waterplane_area_m2,
            stem_angle_deg=stem_angle_deg,
            kf=kf.value,
        )
        self._force_mn = force.value
        self._workings = (force,) if kf.standing is Standing.USER else (shape, force)
        self._values = (
            kf,
            RuleValue(message("value.FIB"), force.value, "MN", "1.2.13.2.1", Standing.TEXT),
        )

    def bending(self, section: GirderSection) -> list[Check]:
        length_m, modulus = self._girder.length_m, section.section_modulus_m3
        moment = hull_girder.bending_moment(
            x_over_l=section.x_from_aft_m / length_m,
            length_m=length_m,
            stem_angle_deg=self._stem_angle_deg,
            force_mn=self._force_mn,
        )
        still = section.still_water_moment_mn_m
        stress = Working(MI=moment.value, Msw=still, Z=modulus)
        stress.let("sigma", "(MI + Msw)/Z", (moment.value + still) / modulus, "MPa")
        return self._check("bending", section, moment, stress, modulus, "m3")

    def shear(self, section: GirderSection) -> list[Check]:
        """Check the shear stress, with the ice acting the same way as still water does."""
        x_over_l, area = section.x_from_aft_m / self._girder.length_m, section.shear_area_m2
        force = max(
            (
                hull_girder.shear_force(x_over_l=x_over_l, force_mn=self._force_mn, positive=sign)
                for sign in (True, False)
            ),
            key=lambda work: abs(work.value),
        )
        still = section.still_water_shear_mn
        stress = Working(FI=force.value, Fsw=still, As=area)
        stress.let("tau", "(abs(FI) + Fsw)/As", (abs(force.value) + still) / area, "MPa")
        return self._check("shear", section, force, stress, area, "m2")

    def _check(
        self,
        kind: str,
        section: GirderSection,
        load: Working,
        stress: Working,
        size: float,
        size_unit: str,
    ) -> list[Check]:
        table = hull_girder.permissible_stress(
            sy=self._girder.yield_mpa,
            su=self._girder.tensile_mpa,
            icebreaker=self._case.ship.icebreaker,
            shear=kind == "shear",
        )
        permitted = rule_value(self._case.rule, f"girder_{kind}_stress_mpa", table.value)
        tabulated = () if permitted.standing is Standing.USER else (table,)
        finding = Finding(
            f"hull_girder.{kind}_stress",
            "1.2.13.5",
            permitted.value,
            stress.value,
            "MPa",
            (*self._workings, load, stress, *tabulated),
            (*self._values, permitted),
            (message("place.x", metres=section.x_from_aft_m),),
            limit="greatest",
        )
        enough = round_up(size * stress.value / permitted.value, 0.001)
        return with_remedy([finding.check()], Remedy("value", enough, size_unit))


def _bow_shape(girder: HullGirder, stem_angle_deg: float) -> Working:
    if girder.waterline_angle_deg is not None:
        return hull_girder.wedge_bow_coefficient(
            waterline_angle_deg=girder.waterline_angle_deg, stem_angle_deg=stem_angle_deg
        )
    # The table demands all three of a blunt bow.
    assert girder.breadth_m and girder.bow_length_m and girder.bow_shape_exponent is not None
    return hull_girder.blunt_bow_coefficient(
        breadth_m=girder.breadth_m,
        bow_length_m=girder.bow_length_m,
        exponent=girder.bow_shape_exponent,
        stem_angle_deg=stem_angle_deg,
    )
