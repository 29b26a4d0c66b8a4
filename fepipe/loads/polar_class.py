"""The design ice load on a case's web frames and stringers."""

from dataclasses import dataclass, replace

from fepipe.case.bases import load_table
from fepipe.case.schema.root import Case, Ship
from fepipe.errors import InputError
from fepipe.loads.ice_class import OtherLoad, other_load
from fepipe.rules.polar import hull, ice_load, peak_pressure
from fepipe.rules.polar.area_factor import area_factor
from fepipe.rules.standing import RuleValue
from fepipe.side import Side, build_side
from fepipe.units import MM_PER_M


@dataclass(frozen=True)
class DesignLoad:
    """The rule's patch and factors. `values` repeats them, each with its clause and standing."""

    region: hull.Region  # differs from the case's at the stern of a ship that works stern first
    force_mn: float
    line_load_mn_per_m: float
    width_m: float
    height_m: float
    average_pressure_mpa: float
    area_factor: float
    peak_pressure_factor: float
    web_frame_spacing_m: float
    values: tuple[RuleValue, ...]
    warnings: tuple[str, ...]
    unapplied: tuple[str, ...] = ()  # the warnings about another load that the area has to bear

    @property
    def required_mpa(self) -> float:
        """AF x PPFs x Pavg, which the capacity has to reach."""
        return self.area_factor * self.peak_pressure_factor * self.average_pressure_mpa


def design_load(case: Case) -> DesignLoad:
    """The load of the case's first basis on the ice belt, or on the first other area that has one.

    Raises InputError where no area of the side needs strengthening.
    """
    for zone in build_side(case).zones:
        if load := area_load(case, zone.region):
            return load
    ship = case.ship
    raise InputError(
        f"ship.region: area {ship.region} of a {ship.polar} ship needs no ice "
        "strengthening (1.2.3.5), so it has no ice load and there is nothing to assess. "
        "If the panel reaches into another area, name that one."
    )


def area_load(case: Case, region: hull.Region) -> DesignLoad | None:
    """As `region_load`, but a stern that goes first takes the bow's load where that is higher."""
    if table := load_table(case):
        return _without_factors(case, other_load(case, table))
    regions = hull.design_regions(region, stern_first=case.ship.stern_first)
    loads = [load for each in regions if (load := region_load(case, each)) is not None]
    governing = max(loads, key=lambda load: load.required_mpa, default=None)
    if governing is None or len(regions) == 1:
        return governing
    choice = (
        "The ship works stern first, so the stern meets the demands on the bow and the bow "
        f"intermediate area too (1.2.2.6). Area {governing.region} has the highest pressure and "
        "is applied, with ship.bow_station read as the stern's angles."
    )
    unapplied = tuple(
        f"Area {load.region} has a lower pressure but a larger force. Run the case with "
        f'region = "{load.region}" and stern_first = false as well.'
        for load in loads
        if _factored_force(load) > _factored_force(governing) * (1 + 1e-9)
    )
    warnings = (*governing.warnings, choice, *unapplied)
    return replace(governing, warnings=warnings, unapplied=unapplied)


def region_load(case: Case, region: hull.Region, side: Side | None = None) -> DesignLoad | None:
    """The load of one hull area, or None if it needs no strengthening.

    `side` saves building it again, for a case that differs in its class alone.
    """
    ship = case.ship
    area = area_factor(
        ship.polar,
        region,
        icebreaker=ship.icebreaker,
        azimuth_thrusters=ship.azimuth_thrusters,
    )
    if area is None:
        return None
    if hull.takes_bow_patch(ship.polar, region):
        # At the stern the stations describe the stern, which has neither the bulb nor the stem.
        patch, warnings = bow_patch(ship, at_bow=not hull.is_stern(ship.region))
    else:
        patch = ice_load.non_bow_patch(ship.polar, ship.displacement_t)
        warnings = ()
    side = side or build_side(case)
    # The least spacing gives the largest PPFs.
    spacing_m = side.least_web_frame_spacing(*side.strengthened) / MM_PER_M
    peak = peak_pressure.primary_member(spacing_m, patch.width_m)
    return DesignLoad(
        region=region,
        force_mn=patch.force_mn,
        line_load_mn_per_m=patch.line_load_mn_per_m,
        width_m=patch.width_m,
        height_m=patch.height_m,
        average_pressure_mpa=patch.average_pressure_mpa,
        area_factor=area.value,
        peak_pressure_factor=peak.value,
        web_frame_spacing_m=spacing_m,
        values=(*patch.values, area, peak),
        warnings=warnings,
    )


def _without_factors(case: Case, load: OtherLoad) -> DesignLoad:
    """Area and peak pressure factors belong to the Polar Class."""
    side, line_load = build_side(case), load.pressure_mpa * load.height_m
    return DesignLoad(
        region=case.ship.region,
        force_mn=line_load * load.length_m,
        line_load_mn_per_m=line_load,
        width_m=load.length_m,
        height_m=load.height_m,
        average_pressure_mpa=load.pressure_mpa,
        area_factor=1.0,
        peak_pressure_factor=1.0,
        web_frame_spacing_m=side.least_web_frame_spacing(*side.strengthened) / MM_PER_M,
        values=load.values,
        warnings=load.warnings,
    )


def bow_patch(ship: Ship, *, at_bow: bool) -> tuple[ice_load.IcePatch, tuple[str, ...]]:
    """The patch of the ship's stations, and warnings. Raises BowNotCovered."""
    stations = [
        ice_load.Station(each.x_over_l, each.waterline_angle_deg, each.normal_frame_angle_deg)
        for each in ship.bow_station
    ]
    form = ice_load.bow_form(
        ship.polar,
        [station.normal_frame_angle_deg for station in stations],
        bulbous=at_bow and ship.bulbous_bow,
        stem_angle_deg=ship.stem_angle_deg if at_bow else None,
    )
    warnings = []
    if form is ice_load.BowForm.MIXED:
        warnings.append(
            "The bow is partly sloping and partly vertical-sided, which the rule does not "
            "provide for in so many words. Each station takes the formulas for its own frame angle."
        )
    slopes = form in (ice_load.BowForm.SLOPING, ice_load.BowForm.MIXED)
    if slopes and at_bow and ship.stem_angle_deg is None:
        warnings.append(
            f"The bow load holds for a stem angle below {ice_load.STEM_ANGLE_LIMIT_DEG:g} degrees "
            "(1.2.3.1.5). Give ship.stem_angle_deg to have that checked."
        )
    patch = ice_load.bow_patch(ship.polar, ship.displacement_t, stations, form)
    return patch, tuple(warnings)


def _factored_force(load: DesignLoad) -> float:
    return load.required_mpa * load.width_m * load.height_m
