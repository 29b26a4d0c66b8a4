"""What the checks of every kind of part share."""

from collections.abc import Callable, Iterable

from fepipe.inputs.profiles.profile import Profile
from fepipe.rules.baltic.formulas import frames, section
from fepipe.rules.baltic.formulas.section import Layer
from fepipe.rules.baltic.keys import Keys
from fepipe.rules.finding import Finding, Requirement
from fepipe.rules.working import Working
from fepipe.side import Strake

_LONGITUDINAL_UP_TO_DEG, _DIAGONAL_DEG, _TRANSVERSE_FROM_DEG = 20.0, 45.0, 70.0


def worked(*workings: Working) -> Requirement:
    """Return the result of the last working, with all that lead to it."""
    return Requirement(workings[-1].value, workings, ())


def compared(
    check_id: str,
    clause: str,
    required: Requirement,
    fitted: Requirement,
    members: tuple[str, ...],
    region: str,
) -> Finding:
    unit = required.workings[-1].unit
    workings = (*required.workings, *fitted.workings)
    values = (*required.values, *fitted.values)
    return Finding(
        check_id, clause, required.value, fitted.value, unit, workings, values, members, region
    )


def by_framing(
    angle_deg: float, longitudinal: Callable[[], Requirement], transverse: Callable[[], Requirement]
) -> Requirement:
    """Return the requirement for frames at this angle to the waterline.

    The rule has nothing for oblique frames. They need at least what the nearer system does, and at
    45 degrees the more of the two.
    """
    is_across = angle_deg >= _DIAGONAL_DEG
    nearer, farther = (transverse, longitudinal) if is_across else (longitudinal, transverse)
    pure = _TRANSVERSE_FROM_DEG if is_across else _LONGITUDINAL_UP_TO_DEG
    own, share = nearer(), (angle_deg - pure) / (_DIAGONAL_DEG - pure)
    if share <= 0 or (other := farther()).value <= own.value:
        return own
    work, last = Working(X1=own.value, X2=other.value, w=share), own.workings[-1].steps[-1]
    work.let(
        last.symbol, "X1 + (X2 - X1)*w", own.value + (other.value - own.value) * share, last.unit
    )
    return worked(*own.workings, *other.workings, work)


def is_transverse(angle_deg: float) -> bool:
    return angle_deg >= _DIAGONAL_DEG


def boundary_factor(
    keys: Keys, fixities: Iterable[float], brackets_m: Iterable[float], span: float
) -> Working:
    """Work out m. The case may only lower it."""
    work = frames.boundary_factor(fixity=min(fixities), bracket=min(brackets_m), span=span)
    if keys.boundary_factor and keys.boundary_factor < work.value:
        work = Working()
        work.let("m", "m", keys.boundary_factor)
    return work


def layers(profile: Profile) -> list[Layer]:
    """Return the web, and then the flange if there is one."""
    web = Layer(0.0, profile.web_height_mm, profile.web_thickness_mm)
    flange = Layer(web.high, profile.height_mm, profile.flange_width_mm)
    return [web, flange] if profile.has_flange else [web]


def fitted_modulus(
    member: list[Layer],
    yield_mpa: float,
    breadth: Working,
    strakes: Iterable[Strake],
    angle_deg: float,
) -> Requirement:
    """Work out the modulus with the net thickness of whichever strake gives the least."""
    moduli = (
        section.elastic_modulus(
            member,
            breadth=breadth.value,
            shell=strake.thickness,
            yield_ratio=strake.steel.yield_mpa / yield_mpa,
            angle_deg=angle_deg,
        )
        for strake in strakes
    )
    return worked(breadth, min(moduli, key=lambda work: work.value))
