"""The net scantlings that the model is built from (1.2.11)."""

from dataclasses import dataclass, replace

from fepipe.case.profiles import Profile
from fepipe.case.schema import Case
from fepipe.errors import InputError
from fepipe.rules import hull, wear
from fepipe.rules.standing import RuleValue, Standing

# Less than this is a slip in the input, not a structure.
_LEAST_NET_THICKNESS_MM = 1.0


@dataclass(frozen=True)
class NetScantlings:
    """Net thicknesses. `values` holds the additions that were taken off, if any."""

    plating_mm: float
    frames: Profile
    web_frames: Profile
    stringers: Profile | None
    values: tuple[RuleValue, ...] = ()
    warnings: tuple[str, ...] = ()


def net_scantlings(case: Case) -> NetScantlings:
    """Take the additions off as-built thicknesses. Web heights and flange widths stay as given."""
    grillage = case.grillage
    given = NetScantlings(
        grillage.plating.thickness_mm,
        grillage.frames.profile,
        grillage.web_frames.profile,
        grillage.stringers.profile if grillage.stringers else None,
    )
    if grillage.scantlings == "net":
        return given
    internal_mm = grillage.internal_corrosion_mm
    assert internal_mm is not None  # the reader demands it with as-built scantlings
    shell = _shell_addition(case)
    warnings = []
    if shell.standing is Standing.UNCONFIRMED:
        warnings.append(
            f"The shell's wear addition of {shell.value:g} mm ({shell.clause}) is unconfirmed: "
            "it was not checked against the rule's text. Look it up, and give it as "
            "grillage.plating.wear_addition_mm."
        )
    internal = RuleValue(
        "internal corrosion addition", internal_mm, "mm", "1.2.11.3", Standing.USER
    )
    return NetScantlings(
        _net_mm(given.plating_mm, shell.value, "plating.thickness_mm"),
        _net_profile(given.frames, internal_mm, "frames.profile"),
        _net_profile(given.web_frames, internal_mm, "web_frames.profile"),
        given.stringers and _net_profile(given.stringers, internal_mm, "stringers.profile"),
        (shell, internal),
        tuple(warnings),
    )


def _shell_addition(case: Case) -> RuleValue:
    ship = case.ship
    tabulated = max(
        (
            wear.shell_addition(ship.polar_class, region, coated=ship.ice_coating)
            for region in hull.design_regions(ship.region, stern_first=ship.stern_first)
        ),
        key=lambda addition: addition.value,
    )
    override_mm = case.grillage.plating.wear_addition_mm
    if override_mm is None:
        return tabulated
    return replace(tabulated, value=override_mm, standing=Standing.USER)


def _net_profile(profile: Profile, addition_mm: float, key: str) -> Profile:
    flange_mm = profile.flange_thickness_mm
    return replace(
        profile,
        web_thickness_mm=_net_mm(profile.web_thickness_mm, addition_mm, key),
        flange_thickness_mm=_net_mm(flange_mm, addition_mm, key) if profile.has_flange else 0.0,
    )


def _net_mm(as_built_mm: float, addition_mm: float, key: str) -> float:
    net_mm = as_built_mm - addition_mm
    if net_mm < _LEAST_NET_THICKNESS_MM:
        raise InputError(
            f"grillage.{key}: an addition of {addition_mm:g} mm leaves less than "
            f"{_LEAST_NET_THICKNESS_MM:g} mm of the as-built {as_built_mm:g} mm. "
            'Check both, or write scantlings = "net" if the thicknesses are net already.'
        )
    return net_mm
