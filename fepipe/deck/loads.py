"""The equipment number, and each fitting's design loads with the directions that they can take."""

from collections.abc import Iterator
from dataclasses import dataclass

from fepipe.deck import formulas
from fepipe.deck.schema import DeckCase, Fitting, Ship

Range = tuple[float, float]

_ALL_ROUND, _UP_AND_DOWN, _LEVEL = (0.0, 360.0), (-90.0, 90.0), (0.0, 0.0)


@dataclass(frozen=True)
class Equipment:
    """Attribute names are keys of the JSON."""

    number: float
    height_m: float  # h
    funnel_area_m2: float  # S_fun
    side_area_m2: float  # A


@dataclass(frozen=True)
class FittingLoad:
    name: str  # "mooring", "towing", "winch", "chain" or "sea"
    clause: str
    force_kn: float
    height_m: float  # above the fitting's base
    heading_deg: Range  # from forward, towards port
    elevation_deg: Range  # above the deck


def equipment(ship: Ship) -> Equipment:
    quarter, funnel = ship.breadth_m / 4, ship.funnel
    bulwarks = [each for each in ship.bulwark if each.height_m >= formulas.BULWARK_COUNTS_FROM_M]
    height = ship.freeboard_m + sum(t.height_m for t in ship.tier if t.breadth_m > quarter)
    height += max((each.height_m for each in bulwarks if each.on_top), default=0.0)
    side = ship.side_area_m2 + sum(each.side_area_m2 for each in bulwarks)
    front = 0.0
    if funnel and funnel.breadth_m > quarter:
        front = funnel.front_area_m2 - funnel.shielded_area_m2
    number = formulas.equipment_number(
        displacement_t=ship.displacement_t,
        breadth_m=ship.breadth_m,
        height_m=height,
        funnel_m2=front,
        side_m2=side,
    )
    return Equipment(number, height, front, side)


def doubts(case: DeckCase) -> Iterator[str]:
    yield (
        "The rule sets no element size. Stress at a corner grows as elements shrink, and these "
        f"are at most {case.mesh.size_mm:g} mm near the fittings."
    )
    bulwarks = case.ship.bulwark if case.ship else ()
    if any(each.height_m == formulas.BULWARK_COUNTS_FROM_M for each in bulwarks):
        yield "A bulwark of exactly 1.5 m is counted, though Part III, 3.2.1 reads both ways."
    if any(fitting.towing_load_kn for fitting in case.fitting):
        yield (
            "The copy of the circular lacks Part III, 5.3.5 to 5.3.7. The towing load is the "
            "case's own, and acts where a mooring line would."
        )
    if any(fitting.sea_load_kn for fitting in case.fitting):
        yield (
            "2.11.5.1 does not say how the sea load joins the chain's. It acts alone here: level, "
            "from any heading, at the chain's height."
        )


def design_loads(fitting: Fitting) -> Iterator[FittingLoad]:
    height = fitting.height_m
    if fitting.kind == "bollard":
        height = fitting.fins_height_m or formulas.bollard_load_height(height)
    sector = fitting.heading_deg or _ALL_ROUND, fitting.elevation_deg or _UP_AND_DOWN

    def of_line(name: str, clause: str, force_kn: float) -> FittingLoad:
        if fitting.turn_deg is not None:
            turned = formulas.resultant(force_kn, fitting.turn_deg)
            # A line may also end on a bollard, and then brings its whole load.
            force_kn = max(turned, force_kn) if fitting.kind == "bollard" else turned
        return FittingLoad(name, clause, force_kn, height, *sector)

    if breaking := fitting.line_breaking_load_kn:
        yield of_line("mooring", "Part III, 4.3.4", formulas.mooring_load(breaking))
    if fitting.towing_load_kn:
        yield of_line("towing", "Part III, 5.3.7", fitting.towing_load_kn)
    if fitting.design_load_kn:
        yield FittingLoad("winch", "Part III, 4.3.4", fitting.design_load_kn, height, *sector)
    if breaking := fitting.chain_breaking_load_kn:
        force = formulas.chain_load(breaking, behind_a_stopper=fitting.separate_stopper)
        yield FittingLoad("chain", "2.11.5.1", force, height, *sector)
    if fitting.sea_load_kn:
        yield FittingLoad("sea", "Part IX, 6.3.5", fitting.sea_load_kn, height, _ALL_ROUND, _LEVEL)
